"""Parcels as polygons. An arc stays an arc, so that the area is exact."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsWkbTypes

from ...core.arrays import Indices
from ...core.files import Progress
from ...formats.tables.table import BLOCK
from ...formats.vfk.boundaries import Ring
from ...formats.vfk.parcels import Parcels
from ..axes import Axes
from ..geometry.shapes import Shapes, curve_polygon, listed, polygon


def parcel_shapes(
    parcels: Parcels, axes: Axes, progress: Progress, *, as_curves: bool = False
) -> tuple[Indices, Shapes]:
    """Returns the parcels that do not reach beyond the export, and their shapes.

    Fails each one whose rings make no valid polygon. Without any arc, the layer has plain polygons, unless they
    are wanted `as_curves`.
    """
    has_arcs, places = as_curves or parcels.has_arcs, parcels.definition_points
    geometries, invalid = [QgsGeometry() for _rings in parcels.rings], []
    is_beyond = parcels.notes.only("vfk_open_boundary", "vfk_no_boundary").failed & (places is not None)
    for row, rings in enumerate(parcels.rings):
        if row % BLOCK == 0:
            progress(row / len(geometries))
        if not rings:
            continue
        if len(rings) > 1:
            rings = sorted(rings, key=lambda ring: -_polygon([ring], axes, True).area())
        if places is not None and np.isfinite(places[row]).all():
            # Of a parcel around the exported ones, the file may have just the holes.
            place = QgsPointXY(*axes.to_layer(places[row]).tolist())
            is_beyond[row] = not _polygon(rings[:1], axes, has_arcs).contains(place)
        if (outline := _polygon(rings, axes, has_arcs)).isGeosValid():
            geometries[row] = outline
        else:
            invalid.append(row)
    parcels.notes.fail(invalid, "vfk_invalid_boundary")
    rows, kinds = np.flatnonzero(~is_beyond), QgsWkbTypes.Type
    return rows, listed(axes.crs, kinds.CurvePolygon if has_arcs else kinds.Polygon, [geometries[row] for row in rows])


def _polygon(rings: list[Ring], axes: Axes, is_curved: bool) -> QgsGeometry:
    """The first ring is the outer one."""
    if is_curved:
        return curve_polygon(
            [
                [(axes.to_layer(np.array([point.yx for point in line.points])), line.is_arc) for line in ring]
                for ring in rings
            ]
        )
    outlines = ([ring[0].points[0].yx, *[point.yx for line in ring for point in line.points[1:]]] for ring in rings)
    return polygon([axes.to_layer(np.array(corners)) for corners in outlines])

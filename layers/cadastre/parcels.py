"""Parcels as polygons. An arc stays an arc, so that the area is exact."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...core.files import Progress
from ...formats.tables.table import BLOCK
from ...formats.vfk.boundaries import Ring
from ...formats.vfk.parcels import Parcels
from ..axes import Axes
from ..geometry.shapes import Shapes, curve_polygon, listed, polygon


def parcel_shapes(parcels: Parcels, axes: Axes, progress: Progress) -> Shapes:
    """Fails each parcel whose rings make no valid polygon. Without any arc, the layer has plain polygons."""
    has_arcs = parcels.has_arcs
    geometries, invalid = [QgsGeometry() for _rings in parcels.rings], []
    for row, rings in enumerate(parcels.rings):
        if row % BLOCK == 0:
            progress(row / len(geometries))
        if len(rings) > 1:
            rings = sorted(rings, key=lambda ring: -_polygon([ring], axes, True).area())
        if rings and (outline := _polygon(rings, axes, has_arcs)).isGeosValid():
            geometries[row] = outline
        else:
            invalid.append(row)
    parcels.notes.fail(invalid, "vfk_invalid_boundary")
    return listed(axes.crs, QgsWkbTypes.Type.CurvePolygon if has_arcs else QgsWkbTypes.Type.Polygon, geometries)


def _polygon(rings: list[Ring], axes: Axes, is_curved: bool) -> QgsGeometry:
    """The first ring is the outer one."""
    if is_curved:
        return curve_polygon(
            [[(axes.to_layer(np.array(line.corners)), line.is_arc) for line in ring] for ring in rings]
        )
    outlines = ([ring[0].corners[0], *(corner for line in ring for corner in line.corners[1:])] for ring in rings)
    return polygon([axes.to_layer(np.array(corners)) for corners in outlines])

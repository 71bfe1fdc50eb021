"""Parcels as polygons. An arc stays an arc, so that the area is exact."""

from __future__ import annotations

from struct import Struct

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...core.files import Progress
from ...formats.tables.table import BLOCK
from ...formats.vfk.boundaries import Corner, Ring
from ...formats.vfk.parcels import Parcels
from ..axes import Axes
from ..shapes import Shapes, listed

_LINE, _POLYGON, _ARC, _COMPOUND_CURVE, _CURVE_POLYGON = 2, 3, 8, 9, 10
_HEADER, _COUNT = Struct("<BII"), Struct("<I")


def parcel_shapes(parcels: Parcels, axes: Axes, progress: Progress) -> Shapes:
    """Fails each parcel whose rings make no valid polygon. Without any arc, the layer has plain polygons."""
    has_arcs = parcels.has_arcs
    geometries, invalid = [QgsGeometry() for _rings in parcels.rings], []
    for row, rings in enumerate(parcels.rings):
        if row % BLOCK == 0:
            progress(row / len(geometries))
        if len(rings) > 1:
            rings = sorted(rings, key=lambda ring: -_polygon([ring], axes, True).area())
        if rings and (polygon := _polygon(rings, axes, has_arcs)).isGeosValid():
            geometries[row] = polygon
        else:
            invalid.append(row)
    parcels.notes.fail(invalid, "vfk_invalid_boundary")
    return listed(axes.crs, QgsWkbTypes.Type.CurvePolygon if has_arcs else QgsWkbTypes.Type.Polygon, geometries)


def _polygon(rings: list[Ring], axes: Axes, is_curved: bool) -> QgsGeometry:
    """The first ring is the outer one."""
    parts = [_HEADER.pack(1, _CURVE_POLYGON if is_curved else _POLYGON, len(rings))]
    for ring in rings:
        if is_curved:
            parts.append(_HEADER.pack(1, _COMPOUND_CURVE, len(ring)))
            for line in ring:
                kind = _ARC if line.is_arc else _LINE
                parts += [_HEADER.pack(1, kind, len(line.corners)), _ordinates(line.corners, axes)]
        else:
            corners = [ring[0].corners[0], *(corner for line in ring for corner in line.corners[1:])]
            parts += [_COUNT.pack(len(corners)), _ordinates(corners, axes)]
    polygon = QgsGeometry()
    polygon.fromWkb(b"".join(parts))
    return polygon


def _ordinates(corners: list[Corner], axes: Axes) -> bytes:
    return axes.to_layer(np.array(corners)).astype("<f8").tobytes()

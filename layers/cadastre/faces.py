"""The faces of a plan as polygons. An arc stays an arc, so that the area is exact."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...core.cadastre.faces import sides_around
from ...core.cadastre.plan import Face
from ..axes import Axes
from ..geometry.shapes import Shapes, curve_polygon, listed


def face_shapes(rows: Sequence[Sequence[Face]], axes: Axes) -> Shapes:
    """Each row is made of some faces. Without any arc, the layer has plain polygons."""
    has_arcs = any(side.is_arc for faces in rows for face in faces for side in sides_around(face))
    is_multi = any(len(faces) > 1 for faces in rows)
    geometries = []
    for faces in rows:
        polygons = [_polygon(face, axes, has_arcs) for face in faces]
        geometries.append(QgsGeometry.collectGeometry(polygons) if is_multi else polygons[0])
        if is_multi:
            geometries[-1].convertToMultiType()
    kind = QgsWkbTypes.Type.CurvePolygon if has_arcs else QgsWkbTypes.Type.Polygon
    return listed(axes.crs, QgsWkbTypes.multiType(kind) if is_multi else kind, geometries)


def _polygon(face: Face, axes: Axes, is_curved: bool) -> QgsGeometry:
    rings = [
        [(axes.to_layer(np.array([each.yx for each in side.points])), side.is_arc) for side in ring]
        for ring in face.rings
    ]
    polygon = curve_polygon(rings)
    return polygon if is_curved else QgsGeometry(polygon.constGet().segmentize())

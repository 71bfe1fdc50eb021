"""The area that a point field covers: the user's polygons, or else the convex hull of its points."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsLineString, QgsPoint, QgsWkbTypes

from ....core.arrays import Mask, Points
from ....core.problems import RowNotes, SurveyError
from ....formats.tables.table import BLOCK
from ....i18n import _
from ....layers.axes import axes_of_layer, require_same_system
from ...frame.reading.points import PointLayer
from ...frame.reading.tables import InputTable
from ...frame.run import Run
from ...frame.writing.outputs import AS_POLYGONS

BOUNDARY = InputTable("BOUNDARY", _("Boundary of the area"), optional=True, geometry=AS_POLYGONS, keep_features=True)


def covered_area(run: Run, layer: PointLayer, placed: Mask) -> tuple[float, Mask, list[Points]]:
    """The area in m², the points within it or on its edge, and its outlines as y, x."""
    if not run.is_set(BOUNDARY.name):
        hull = QgsGeometry(QgsLineString(*layer.points.yx[placed].T.tolist())).convexHull()
        return (hull.area(), placed, _rings(hull)) if placed.sum() > 2 else (0.0, placed, [])

    rows = run[BOUNDARY]
    name, polygons = rows.source.name, []
    for row, feature in enumerate(rows.content.features):
        polygon = feature.geometry()
        if polygon.type() != QgsWkbTypes.GeometryType.PolygonGeometry or polygon.isEmpty() or not polygon.isGeosValid():
            raise SurveyError("bad_boundary", layer=name, row=row + 1)
        polygons.append(polygon)
    whole = QgsGeometry.unaryUnion(polygons)
    rings = _rings(whole)
    corners = np.concatenate(rings)
    axes = axes_of_layer(rows.source.crs, corners, name, RowNotes(len(corners)), run.warn)
    require_same_system(layer.axes, layer.name, axes, name)

    engine = QgsGeometry.createGeometryEngine(whole.constGet())
    engine.prepareGeometry()
    inside, progress = placed.copy(), run.step(0.2)
    positions = np.flatnonzero(placed)
    for start in range(0, len(positions), BLOCK):
        chunk = positions[start : start + BLOCK]
        inside[chunk] = [engine.intersects(QgsPoint(*pair)) for pair in axes.to_layer(layer.points.yx[chunk]).tolist()]
        progress(start / len(positions))
    if not inside.any():
        raise SurveyError("empty_boundary", layer=name, points=layer.name)
    return whole.area(), inside, [axes.to_survey(ring) for ring in rings]


def _rings(geometry: QgsGeometry) -> list[Points]:
    if geometry.type() != QgsWkbTypes.GeometryType.PolygonGeometry:
        return []
    parts = geometry.asMultiPolygon() if geometry.isMultipart() else [geometry.asPolygon()]
    return [np.array([(corner.x(), corner.y()) for corner in ring]) for part in parts for ring in part]

"""The rings of polygon features as arrays, with circular arcs kept as arcs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsWkbTypes

from ...core.arrays import Mask, Points, texts
from ...core.files import Progress
from ...core.office.areas import Rings
from ...core.problems import RowNotes, SurveyError, problem
from ...core.reading.gate import admit_given
from ...formats.tables.table import BLOCK
from ..axes import Axes, Warn, axes_of_layer
from .shapes import Shapes
from .wkb import SURFACES, WkbVertices


def read_rings(
    features: Sequence[QgsFeature],
    crs: QgsCoordinateReferenceSystem,
    layer: str,
    notes: RowNotes,
    warn: Warn,
    progress: Progress,
) -> tuple[Axes, Rings]:
    """A feature that is not a valid polygon fails its row, and has no rings."""
    empty, others, invalid = [], {}, {}

    def valid_polygons() -> Iterator[QgsGeometry]:
        nothing, polygonal = QgsGeometry(), set()
        for row, feature in enumerate(features):
            if row % BLOCK == 0:
                progress(row / len(features))
            geometry = feature.geometry()
            kind = geometry.wkbType()
            if geometry.isEmpty():
                empty.append(row)
            elif kind not in polygonal and not _is_polygon(geometry):
                others[row] = QgsWkbTypes.displayString(kind)
            elif not geometry.isGeosValid():
                invalid[row] = geometry
            else:
                polygonal.add(kind)
                yield geometry
                continue
            yield nothing

    found = WkbVertices(valid_polygons())
    notes.fail(empty, "no_polygon")
    notes.fail(list(others), "not_a_polygon", kind=texts(list(others.values())))

    sizes, parcels, holes = found.rings()
    corners, outer = np.full((len(features), 2), np.nan), ~holes & (sizes > 0)
    corners[parcels[outer]] = found.ordinates[np.cumsum(sizes)[outer] - 1]
    axes = _axes(crs, corners, layer, notes, warn)
    _note_faults(invalid, axes, notes, progress)
    return axes, Rings(axes.to_survey(found.ordinates), sizes, parcels, holes, found.arc_middles)


def polygon_shapes(
    features: Sequence[QgsFeature], crs: QgsCoordinateReferenceSystem, wkb_type: Any, failed: Mask
) -> Shapes:
    """The features' own geometries. A stray point or line, whose row has failed, gets none: a sink would refuse it."""

    def between(start: int, stop: int) -> Iterator[QgsGeometry]:
        for feature, suspect in zip(features[start:stop], failed[start:stop].tolist()):
            geometry = feature.geometry()
            yield QgsGeometry() if suspect and not _is_polygon(geometry) else geometry

    return Shapes(crs, wkb_type, between)


def _axes(crs: QgsCoordinateReferenceSystem, corners: Points, layer: str, notes: RowNotes, warn: Warn) -> Axes:
    """`axes_of_layer`, with a remedy for mirrored numbers that suits polygons."""
    mirrored = RowNotes(len(notes))
    try:
        axes = axes_of_layer(crs, corners, layer, mirrored, warn)
    except SurveyError as error:
        if error.problem.code == "mirrored_layer":
            raise SurveyError("mirrored_polygons", **error.problem.values) from None
        raise
    notes.fail(mirrored.failed, "mirrored_polygon", first=corners[:, 0], second=corners[:, 1])
    # An area needs no place on the map, so a local drawing that has been lent the project's CRS will do.
    if axes.system.holds_none(yx := axes.to_survey(corners)):
        warn(problem("layer_outside_system", layer=layer, crs=axes.name, count=int(axes.system.outside(yx).sum())))
    else:
        admit_given(axes.system, yx, notes)
    return axes


def _is_polygon(geometry: QgsGeometry) -> bool:
    return int(QgsWkbTypes.flatType(geometry.wkbType())) in SURFACES


def _note_faults(invalid: dict[int, QgsGeometry], axes: Axes, notes: RowNotes, progress: Progress) -> None:
    faults = {}
    for row, geometry in invalid.items():
        progress(1.0)
        errors = geometry.validateGeometry(Qgis.GeometryValidationEngine.Geos)
        if errors and errors[0].hasWhere():
            faults[row] = (errors[0].what(), errors[0].where().x(), errors[0].where().y())
    reasons = texts([fault[0] for fault in faults.values()])
    y, x = axes.to_survey(np.array([fault[1:] for fault in faults.values()]).reshape(-1, 2)).T
    placed = np.isfinite(y + x)
    rows = np.array(list(faults), dtype=np.intp)
    notes.fail(rows[placed], "invalid_polygon_at", reason=reasons[placed], y=y[placed], x=x[placed])
    notes.fail(list(invalid), "invalid_polygon")

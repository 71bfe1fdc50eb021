"""The rings of polygon features as arrays, with circular arcs kept as arcs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from struct import Struct
from typing import Any

import numpy as np
from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsWkbTypes

from ..core.arrays import Indices, Mask, Points, texts
from ..core.files import Progress
from ..core.gate import admit_given
from ..core.office.areas import Rings
from ..core.problems import RowNotes, SurveyError, problem
from ..formats.tables.table import BLOCK
from .axes import Axes, Warn, axes_of_layer
from .shapes import Shapes

_POLYGON, _CIRCULAR_STRING, _COMPOUND_CURVE, _CURVE_POLYGON, _TRIANGLE = 3, 8, 9, 10, 17
_COLLECTIONS = (6, 12)
"""MultiPolygon and MultiSurface."""
_FLAG_25D = 0x80000000
_HEADER, _COUNT = Struct("=xII"), Struct("=I")
"""QGIS writes WKB in the machine's byte order. A header is the type, and the number of members."""


class _Collector:
    """Walks WKB. Each method takes the position to read at, and gives the position after what it read."""

    def __init__(self) -> None:
        self.ordinates = bytearray()
        self.ring_ends: list[int] = []
        """In bytes of `ordinates`, which has 16 for a vertex."""
        self.parcels: list[int] = []
        self.holes: list[bool] = []
        self.arc_middles: list[int] = []

    def surface(self, wkb: bytes, at: int, row: int) -> int:
        kind, width, count = _header(wkb, at)
        at += _HEADER.size
        for member in range(count):
            if kind in _COLLECTIONS:
                at = self.surface(wkb, at, row)
                continue
            if kind == _CURVE_POLYGON:
                at = self._curve(wkb, at)
            else:
                at = self._vertices(wkb, at + _COUNT.size, _COUNT.unpack_from(wkb, at)[0], width)
            self.ring_ends.append(len(self.ordinates))
            self.parcels.append(row)
            self.holes.append(member > 0)
        return at

    def _curve(self, wkb: bytes, at: int) -> int:
        kind, width, count = _header(wkb, at)
        at += _HEADER.size
        if kind == _COMPOUND_CURVE:
            for _ in range(count):
                at = self._curve(wkb, at)
            return at
        if kind == _CIRCULAR_STRING:
            first = len(self.ordinates) // 16
            self.arc_middles += range(first + 1, first + count - 1, 2)
        return self._vertices(wkb, at, count, width)

    def _vertices(self, wkb: bytes, at: int, count: int, width: int) -> int:
        if width == 2:
            self.ordinates += wkb[at : at + 16 * count]
        else:
            self.ordinates += np.frombuffer(wkb, float, count * width, at).reshape(count, width)[:, :2].tobytes()
        return at + 8 * width * count


def _header(wkb: bytes, at: int) -> tuple[int, int, int]:
    """The flat type, the ordinates of a vertex, and the number of members."""
    code, count = _HEADER.unpack_from(wkb, at)
    if code & _FLAG_25D:
        return code - _FLAG_25D, 3, count
    return code % 1000, (2, 3, 3, 4)[code // 1000], count


def read_rings(
    features: Sequence[QgsFeature],
    crs: QgsCoordinateReferenceSystem,
    layer: str,
    notes: RowNotes,
    warn: Warn,
    progress: Progress,
) -> tuple[Axes, Rings]:
    """A feature that is not a valid polygon fails its row, and has no rings."""
    collector, polygonal = _Collector(), set()
    empty, others, invalid = [], {}, {}
    for row, feature in enumerate(features):
        if row % BLOCK == 0:
            progress(row / len(features))
        geometry = feature.geometry()
        wkb = geometry.asWkb().data()
        if geometry.isEmpty():
            empty.append(row)
        elif wkb[1:5] not in polygonal and not _is_polygon(geometry):
            others[row] = QgsWkbTypes.displayString(geometry.wkbType())
        elif not geometry.isGeosValid():
            invalid[row] = geometry
        else:
            polygonal.add(wkb[1:5])
            collector.surface(wkb, 0, row)
    notes.fail(empty, "no_polygon")
    notes.fail(list(others), "not_a_polygon", kind=texts(list(others.values())))

    ordinates = np.frombuffer(collector.ordinates, float).reshape(-1, 2)
    ends, parcels = _indices(collector.ring_ends) // 16, _indices(collector.parcels)
    sizes, holes = np.diff(ends, prepend=0), np.array(collector.holes, dtype=bool)
    corners, outer = np.full((len(features), 2), np.nan), ~holes & (sizes > 0)
    corners[parcels[outer]] = ordinates[ends[outer] - 1]
    axes = _axes(crs, corners, layer, notes, warn)
    _note_faults(invalid, axes, notes, progress)
    return axes, Rings(axes.to_survey(ordinates), sizes, parcels, holes, _indices(collector.arc_middles))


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


def _indices(values: list[int]) -> Indices:
    return np.array(values, dtype=np.intp)


def _is_polygon(geometry: QgsGeometry) -> bool:
    return int(QgsWkbTypes.flatType(geometry.wkbType())) in (_POLYGON, _CURVE_POLYGON, _TRIANGLE, *_COLLECTIONS)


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
    notes.fail(_indices(list(faults))[placed], "invalid_polygon_at", reason=reasons[placed], y=y[placed], x=x[placed])
    notes.fail(list(invalid), "invalid_polygon")

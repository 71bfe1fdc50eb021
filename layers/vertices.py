"""All the vertices that define some geometries, read from their WKB."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from struct import Struct

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsWkbTypes

from ..core.arrays import Indices, Points
from .source import CHUNK, Progress

_POINT, _STRINGS, _RINGS = 1, (2, 8), (3, 17)
"""WKB types: a point; a line or a string of arcs; a polygon or a triangle. The rest hold whole geometries."""
_OLD_Z = 0x80000000
_WIDTHS = (2, 3, 3, 4)
"""The ordinates of a vertex, by the type's thousands: plain, Z, M, ZM."""
_NOWHERE = np.full(2, np.nan).tobytes()
_number_at = Struct("=I").unpack_from  # QGIS writes WKB in the machine's own byte order


@dataclass(frozen=True)
class Vertices:
    ordinates: Points
    """First and second ordinate, as stored: a ring ends with its first vertex again."""
    feature: Indices
    """The row that each belongs to. A feature with no geometry has one vertex, of NaN."""


def read_vertices(features: Sequence[QgsFeature], progress: Progress) -> Vertices:
    """An arc gives its three defining points."""
    blocks = []
    for row, feature in enumerate(features):
        blocks.append(b"".join(_strings(feature.geometry())) or _NOWHERE)
        if row % CHUNK == 0:
            progress(row / len(features))
    ordinates = _as_points(b"".join(blocks)).copy()
    ordinates[~np.isfinite(ordinates).all(axis=1)] = np.nan
    return Vertices(ordinates, np.repeat(np.arange(len(blocks)), [len(block) // len(_NOWHERE) for block in blocks]))


def outlines(features: Sequence[QgsFeature], progress: Progress) -> list[Points]:
    """Every line and ring, for drawing: arcs are cut into short chords."""
    strings = []
    for row, feature in enumerate(features):
        geometry = feature.geometry()
        if QgsWkbTypes.isCurvedType(geometry.wkbType()):
            geometry.convertToStraightSegment()
        strings += [_as_points(string) for string in _strings(geometry) if len(string) > len(_NOWHERE)]
        if row % CHUNK == 0:
            progress(row / len(features))
    return strings


def _as_points(packed: bytes) -> Points:
    return np.frombuffer(packed).reshape(-1, 2)


def _strings(geometry: QgsGeometry) -> list[bytes]:
    """The packed plane ordinates of each point, line and ring."""
    found: list[bytes] = []
    if wkb := geometry.asWkb().data():
        _walk(wkb, 0, found)
    return found


def _walk(wkb: bytes, at: int, found: list[bytes]) -> int:
    """Reads the geometry that starts at `at`, and gives its end."""
    (code,) = _number_at(wkb, at + 1)
    thousands, kind = (1, code - _OLD_Z) if code & _OLD_Z else divmod(code, 1000)
    width, at = _WIDTHS[thousands], at + 5
    if kind == _POINT:
        return _string(wkb, at, 1, width, found)
    (count,) = _number_at(wkb, at)
    at += 4
    if kind in _STRINGS:
        return _string(wkb, at, count, width, found)
    for _part in range(count):
        at = _string(wkb, at + 4, _number_at(wkb, at)[0], width, found) if kind in _RINGS else _walk(wkb, at, found)
    return at


def _string(wkb: bytes, at: int, count: int, width: int, found: list[bytes]) -> int:
    end = at + 8 * width * count
    found.append(wkb[at:end] if width == 2 else np.frombuffer(wkb[at:end]).reshape(-1, width)[:, :2].tobytes())
    return end

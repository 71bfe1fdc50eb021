"""All the vertices that define some geometries, read from their WKB."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsWkbTypes

from ..core.arrays import Indices, Points
from .source import CHUNK, Progress
from .wkb import find_runs

_NOWHERE = np.full(2, np.nan).tobytes()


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
    wkb, runs = geometry.asWkb().data(), list[int]()
    if wkb:
        find_runs(wkb, 0, runs)
    return [_plane_ordinates(wkb, *runs[at : at + 3]) for at in range(0, len(runs), 3)]


def _plane_ordinates(wkb: bytes, start: int, count: int, stride: int) -> bytes:
    run = wkb[start : start + count * stride]
    return run if stride == len(_NOWHERE) else np.frombuffer(run).reshape(-1, stride // 8)[:, :2].tobytes()

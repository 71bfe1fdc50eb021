"""Moves the geometries of features in the plane. Z, M, curves and parts stay as they are."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence

import numpy as np
from qgis.core import Qgis, QgsFeature, QgsGeometry, QgsRectangle
from qgis.PyQt.QtGui import QTransform

from ..core.arrays import Floats, Indices, Points, spans

_POINT, _VERTEX_LISTS, _RING_LISTS = 1, (2, 8), (3, 17)
_OLD_Z_FLAG = 0x80000000
_COUNT = struct.Struct("=I").unpack_from
_HEADER = 5


class Vertices:
    """The first two ordinates of all vertices of some features, read from their WKB and written back to it."""

    def __init__(self, features: Sequence[QgsFeature]) -> None:
        self._features = features
        blobs = [feature.geometry().asWkb().data() for feature in features]
        self._data = data = bytearray().join(blobs)
        self._bounds = np.cumsum([0, *map(len, blobs)]).tolist()
        runs: list[int] = []
        position = 0
        while position < len(data):
            position = _find_runs(data, position, runs)
        starts, counts, strides = np.array(runs, dtype=np.intp).reshape(-1, 3).T
        self._offsets = np.repeat(starts, counts) + np.repeat(strides, counts) * spans(0 * counts, counts)
        # A pair of numbers at every byte, since WKB does not align them.
        self._pairs: Points = np.ndarray((max(len(data) - 15, 0), 2), float, data, strides=(1, 8))
        self.ordinates: Points = self._pairs[self._offsets]
        self.owners: Indices = np.searchsorted(self._bounds, self._offsets, side="right") - 1

    def greatest(self, values: Floats) -> Floats:
        """For each feature, among the values of its vertices. NaN for one that has none."""
        result = np.full(len(self._features), np.nan)
        np.fmax.at(result, self.owners, values)
        return result

    def of_points(self, pairs: Points) -> Points:
        """For each feature, the pair of its only vertex. NaN for one that has several, or none."""
        result = np.full((len(self._features), 2), np.nan)
        single = np.bincount(self.owners)[self.owners] == 1
        result[self.owners[single]] = pairs[single]
        return result

    def move_to(self, ordinates: Points) -> None:
        self._pairs[self._offsets] = ordinates
        data, geometry = bytes(self._data), QgsGeometry()
        for feature, start, stop in zip(self._features, self._bounds, self._bounds[1:]):
            if stop > start:
                geometry.fromWkb(data[start:stop])
                feature.setGeometry(geometry)


def _find_runs(data: bytearray, position: int, runs: list[int]) -> int:
    """Adds the start, count and stride of each run of vertices in one geometry, and gives the geometry's end."""
    (code,) = _COUNT(data, position + 1)
    dimensions, kind = (1, code - _OLD_Z_FLAG) if code >= _OLD_Z_FLAG else divmod(code, 1000)
    stride = (16, 24, 24, 32)[dimensions]
    position += _HEADER
    if kind == _POINT:
        runs += (position, 1, stride)
        return position + stride
    members = 1
    if kind not in _VERTEX_LISTS:
        (members,) = _COUNT(data, position)
        position += 4
    for _ in range(members):
        if kind in _VERTEX_LISTS or kind in _RING_LISTS:
            (count,) = _COUNT(data, position)
            runs += (position + 4, count, stride)
            position += 4 + count * stride
        else:
            position = _find_runs(data, position, runs)
    return position


def move_linearly(features: Sequence[QgsFeature], matrix: Floats, shift: Floats, box: Points) -> list[int]:
    """To matrix · ordinates + shift. Features that reach out of `box` are left as they are, and their rows given."""
    transform = QTransform(*matrix.T.ravel().tolist(), *shift.tolist())
    holds: Callable[[QgsRectangle], bool] = QgsRectangle(*box.min(axis=0).tolist(), *box.max(axis=0).tolist()).contains
    left, done = [], Qgis.GeometryOperationResult.Success
    for row, feature in enumerate(features):
        geometry = feature.geometry()
        if holds(geometry.boundingBox()) and geometry.transform(transform) == done:
            feature.setGeometry(geometry)
        else:
            left.append(row)
    return left


def append_numbers(features: Sequence[QgsFeature], first_column: int, pairs: Points) -> None:
    """Two more attributes for each feature. They stay empty for NaN."""
    for feature, (first, second) in zip(features, pairs.tolist()):
        feature.resizeAttributes(first_column + 2)
        if first == first:
            feature.setAttribute(first_column, first)
            feature.setAttribute(first_column + 1, second)

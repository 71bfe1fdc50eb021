"""The vertices of many geometries, read from their WKB at once."""

from __future__ import annotations

from collections.abc import Iterable
from struct import Struct

import numpy as np
from qgis.core import QgsGeometry

from ..core.arrays import Floats, Indices, Points, spans

_POINT, _VERTEX_LISTS, _RING_LISTS = 1, (2, 8), (3, 17)
"""WKB types: a point; a line or a string of arcs; a polygon or a triangle. The rest hold whole geometries."""
_OLD_Z_FLAG = 0x80000000
_COUNT = Struct("=I").unpack_from  # QGIS writes WKB in the machine's own byte order
_HEADER = 5
_STRIDES = (16, 24, 24, 32)
"""The bytes of a vertex that is plain, has Z, has M, or has both."""


class WkbVertices:
    """The first two ordinates of every vertex, and the geometry that each belongs to."""

    def __init__(self, geometries: Iterable[QgsGeometry]) -> None:
        blobs = [geometry.asWkb().data() for geometry in geometries]
        self._data = data = bytearray().join(blobs)
        self._bounds = np.cumsum([0, *map(len, blobs)]).tolist()
        starts, counts, dimensions = _all_runs(data, self._bounds).T
        strides, self._has_z = np.take(_STRIDES, dimensions), np.repeat(dimensions % 2 == 1, counts)
        self._offsets = np.repeat(starts, counts) + np.repeat(strides, counts) * spans(0 * counts, counts)
        # A pair of numbers at every byte, since WKB does not align them.
        self._pairs: Points = np.ndarray((max(len(data) - 15, 0), 2), float, data, strides=(1, 8))
        self.ordinates: Points = self._pairs[self._offsets]
        self.owners: Indices = np.searchsorted(self._bounds, self._offsets, side="right") - 1
        self.run_sizes: Indices = counts
        """How many vertices each point, line and ring has."""

    @property
    def z(self) -> Floats:
        """NaN for a vertex that has none."""
        z = np.full(len(self._offsets), np.nan)
        z[self._has_z] = self._pairs[self._offsets[self._has_z] + 8, 1]
        return z

    def moved(self, ordinates: Points, z: Floats | None = None) -> list[bytes]:
        """The WKB of each geometry, with these vertices. It is empty for a null one."""
        self._pairs[self._offsets] = ordinates
        if z is not None:
            self._pairs[self._offsets[self._has_z] + 8, 1] = z[self._has_z]
        data = bytes(self._data)
        return [data[start:stop] for start, stop in zip(self._bounds, self._bounds[1:])]


def _all_runs(data: bytearray, bounds: list[int]) -> Indices:
    runs: list[int] = []
    position = _find_runs(data, 0, runs) if data else 0
    if runs[:1] == [_HEADER] and len(data) == position * (len(bounds) - 1):
        # Points of one type need no walk.
        headers = np.frombuffer(data, np.uint8).reshape(-1, position)[:, :_HEADER]
        if (headers == headers[0]).all():
            return np.array(runs) + np.outer(np.arange(0, len(data), position), (1, 0, 0))
    while position < len(data):
        position = _find_runs(data, position, runs)
    return np.array(runs, dtype=np.intp).reshape(-1, 3)


def _find_runs(data: bytearray, position: int, runs: list[int]) -> int:
    """Adds the start, count and dimensions of each run of vertices in one geometry, and gives the geometry's end."""
    (code,) = _COUNT(data, position + 1)
    dimensions, kind = (1, code - _OLD_Z_FLAG) if code >= _OLD_Z_FLAG else divmod(code, 1000)
    stride = _STRIDES[dimensions]
    position += _HEADER
    if kind == _POINT:
        runs += (position, 1, dimensions)
        return position + stride
    members = 1
    if kind not in _VERTEX_LISTS:
        (members,) = _COUNT(data, position)
        position += 4
    for _ in range(members):
        if kind in _VERTEX_LISTS or kind in _RING_LISTS:
            (count,) = _COUNT(data, position)
            runs += (position + 4, count, dimensions)
            position += 4 + count * stride
        else:
            position = _find_runs(data, position, runs)
    return position

"""The vertices of many geometries, read from their WKB at once."""

from __future__ import annotations

from collections.abc import Iterable
from struct import Struct

import numpy as np
from qgis.core import QgsGeometry

from ..core.arrays import Indices, Points, spans

_POINT, _VERTEX_LISTS, _RING_LISTS = 1, (2, 8), (3, 17)
"""WKB types: a point; a line or a string of arcs; a polygon or a triangle. The rest hold whole geometries."""
_OLD_Z_FLAG = 0x80000000
_COUNT = Struct("=I").unpack_from  # QGIS writes WKB in the machine's own byte order
_HEADER = 5


class WkbVertices:
    """The first two ordinates of every vertex, and the geometry that each belongs to."""

    def __init__(self, geometries: Iterable[QgsGeometry]) -> None:
        blobs = [geometry.asWkb().data() for geometry in geometries]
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
        self.run_sizes: Indices = counts
        """How many vertices each point, line and ring has."""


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

"""The one place that reads WKB: the vertices, rings and arcs of many geometries at once. `shapes.py` builds it."""

from __future__ import annotations

from collections.abc import Iterable
from struct import Struct

import numpy as np
from qgis.core import QgsGeometry, QgsLineString

from ...core.arrays import Floats, Indices, Mask, Points, spans

_POINT, _LINE, _POLYGON, _MULTIPOLYGON, _ARCS, _CURVE_POLYGON, _MULTISURFACE, _TRIANGLE = 1, 2, 3, 6, 8, 10, 12, 17
_SINGLE_SURFACES = (_POLYGON, _CURVE_POLYGON, _TRIANGLE)
SURFACES = (*_SINGLE_SURFACES, _MULTIPOLYGON, _MULTISURFACE)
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
        self._walk = _Walk(data)
        starts, counts, dimensions = self._walk.all_runs(len(blobs)).T
        strides, self._has_z = np.take(_STRIDES, dimensions), np.repeat(dimensions % 2 == 1, counts)
        self._offsets = np.repeat(starts, counts) + np.repeat(strides, counts) * spans(0 * counts, counts)
        # A pair of numbers at every byte, since WKB does not align them.
        self._pairs: Points = np.ndarray((max(len(data) - 15, 0), 2), float, data, strides=(1, 8))
        self.ordinates: Points = self._pairs[self._offsets]
        self.owners: Indices = self._owners_at(self._offsets)
        self.run_sizes: Indices = counts
        """How many vertices each point, line and ring has."""

    @property
    def z(self) -> Floats:
        """NaN for a vertex that has none."""
        z = np.full(len(self._offsets), np.nan)
        z[self._has_z] = self._pairs[self._offsets[self._has_z] + 8, 1]
        return z

    @property
    def arc_middles(self) -> Indices:
        """The vertices that lie in the middle of a circular arc."""
        return np.searchsorted(self._offsets, self._walk.arc_middles)

    def rings(self) -> tuple[Indices, Indices, Mask]:
        """For each ring of a polygon: how many vertices it has, its geometry, and whether it is a hole."""
        starts, ends, members = np.array(self._walk.rings, dtype=np.intp).reshape(-1, 3).T
        sizes = np.searchsorted(self._offsets, ends) - np.searchsorted(self._offsets, starts)
        return sizes, self._owners_at(starts), members > 0

    def moved(self, ordinates: Points, z: Floats | None = None) -> list[bytes]:
        """The WKB of each geometry, with these vertices. It is empty for a null one."""
        self._pairs[self._offsets] = ordinates
        if z is not None:
            self._pairs[self._offsets[self._has_z] + 8, 1] = z[self._has_z]
        data = bytes(self._data)
        return [data[start:stop] for start, stop in zip(self._bounds, self._bounds[1:])]

    def _owners_at(self, positions: Indices) -> Indices:
        return np.searchsorted(self._bounds, positions, side="right") - 1


class _Walk:
    """Finds where things lie in the WKB of geometries that follow each other. All positions are in bytes."""

    def __init__(self, data: bytearray) -> None:
        self._data = data
        self._runs: list[int] = []
        self.rings: list[int] = []
        """The start and end of each ring, and its place in its polygon."""
        self.arc_middles: list[int] = []

    def all_runs(self, geometries: int) -> Indices:
        """The start, count and dimensions of each run of vertices."""
        data = self._data
        position = self._geometry(0) if data else 0
        if self._runs[:1] == [_HEADER] and len(data) == position * geometries:
            # Points of one type need no walk.
            headers = np.frombuffer(data, np.uint8).reshape(-1, position)[:, :_HEADER]
            if (headers == headers[0]).all():
                return np.array(self._runs) + np.outer(np.arange(0, len(data), position), (1, 0, 0))
        while position < len(data):
            position = self._geometry(position)
        runs, self._runs = self._runs, []
        return np.array(runs, dtype=np.intp).reshape(-1, 3)

    def _geometry(self, position: int) -> int:
        """Walks the geometry that starts here, and gives its end."""
        (code,) = _COUNT(self._data, position + 1)
        dimensions, kind = (1, code - _OLD_Z_FLAG) if code >= _OLD_Z_FLAG else divmod(code, 1000)
        stride = _STRIDES[dimensions]
        position += _HEADER
        if kind == _POINT:
            self._runs += (position, 1, dimensions)
            return position + stride
        (count,) = _COUNT(self._data, position)
        position += 4
        if kind in (_LINE, _ARCS):
            self._runs += (position, count, dimensions)
            if kind == _ARCS:
                self.arc_middles += range(position + stride, position + (count - 1) * stride, 2 * stride)
            return position + count * stride
        for member in range(count):
            start = position
            if kind in (_POLYGON, _TRIANGLE):  # their rings are bare lists of vertices, with no header
                (size,) = _COUNT(self._data, position)
                self._runs += (position + 4, size, dimensions)
                position += 4 + size * stride
            else:
                position = self._geometry(position)
            if kind in _SINGLE_SURFACES:
                self.rings += (start, position, member)
        return position


def line_ordinates(line: QgsLineString) -> Points:
    """The vertices of one line that has no Z or M."""
    return np.frombuffer(bytes(line.asWkb())[_HEADER + 4 :]).reshape(-1, 2)

"""Where the vertices stand in a geometry's WKB."""

from __future__ import annotations

from struct import Struct

_POINT, _VERTEX_LISTS, _RING_LISTS = 1, (2, 8), (3, 17)
"""WKB types: a point; a line or a string of arcs; a polygon or a triangle. The rest hold whole geometries."""
_OLD_Z_FLAG = 0x80000000
_COUNT = Struct("=I").unpack_from  # QGIS writes WKB in the machine's own byte order
_HEADER = 5


def find_runs(data: bytes | bytearray, position: int, runs: list[int]) -> int:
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
            position = find_runs(data, position, runs)
    return position

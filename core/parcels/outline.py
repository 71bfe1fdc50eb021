"""The boundary of a parcel as directed sides, and such sides joined into polygons again.

A corner is the complex number x + iy, so the phase of a difference is its bearing. Every side has the parcel on its
right: outer rings run clockwise on the map, and holes the other way.
"""

from __future__ import annotations

from cmath import phase
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..angles import FULL
from ..arrays import spans

Ring = list[complex]
"""Its first corner is not repeated."""
Piece = list[Ring]
"""The outer ring, and then its holes."""
Side = tuple[complex, complex]

_TOUCHING = 1e-7
"""Metres."""


class TangledError(ArithmeticError):
    """Sides lie so close together that they do not join into rings."""


def turn(first: complex, second: complex) -> float:
    """The cross product: positive when `second` points to the right of `first`."""
    return first.real * second.imag - first.imag * second.real


def sides_of(ring: Ring) -> Iterator[Side]:
    return zip(ring, ring[1:] + ring[:1])


def signed_area(ring: Ring) -> float:
    """Positive for a clockwise ring."""
    origin = ring[0]
    return sum(turn(start - origin, end - origin) for start, end in zip(ring[1:], ring[2:])) / 2


def directed_sides(rings: Sequence[Ring], is_hole: Sequence[bool]) -> list[Side]:
    """The sides of rings that run either way, and may repeat corners."""
    sides: list[Side] = []
    for ring, hole in zip(rings, is_hole):
        if ring:
            directed = ring if (signed_area(ring) < 0) == hole else ring[::-1]
            sides += [(start, end) for start, end in sides_of(directed) if start != end]
    return _broken_where_touched(sides) if len(rings) > 1 else sides


def _broken_where_touched(sides: list[Side]) -> list[Side]:
    """A hole may touch a side between its ends. A part can fall in two there, so the place must be a corner."""
    starts, ends = np.array(sides).T
    corners = np.unique(starts)
    first = np.searchsorted(corners.real, np.minimum(starts.real, ends.real) - _TOUCHING)
    counts = np.searchsorted(corners.real, np.maximum(starts.real, ends.real) + _TOUCHING) - first
    side, near = np.repeat(np.arange(len(sides)), counts), corners[spans(first, counts)]
    lengths = np.abs(ends - starts)[side]
    local = (near - starts[side]) / (ends - starts)[side] * lengths
    touches = (np.abs(local.imag) < _TOUCHING) & (local.real > _TOUCHING) & (local.real < lengths - _TOUCHING)
    broken = list(sides)
    for number in np.unique(side[touches])[::-1].tolist():
        start, end = sides[number]
        own = touches & (side == number)
        corners_on = [start, *near[own][np.argsort(local.real[own])].tolist(), end]
        broken[number : number + 1] = zip(corners_on, corners_on[1:])
    return broken


def pieces_of(sides: Iterable[Side]) -> list[Piece]:
    """The polygons that the sides enclose. Two that meet only at a corner are two pieces."""
    outer: list[tuple[float, Piece]] = []
    holes = []
    for ring in _rings(sides):
        area = signed_area(ring)
        if area > 0:
            outer.append((area, [ring]))
        elif area < 0:
            holes.append(ring)
    # The smallest first, since an island lies within the piece that surrounds it too.
    pieces = [piece for _area, piece in sorted(outer, key=lambda each: each[0])]
    for hole in holes:
        on_hole = (hole[0] + hole[1]) / 2
        around = next((piece for piece in pieces if len(pieces) == 1 or _encloses(piece[0], on_hole)), None)
        if around is None:
            raise TangledError
        around.append(hole)
    return pieces[::-1]


def _rings(sides: Iterable[Side]) -> Iterator[Ring]:
    """Walks along the sides, always by the sharpest turn to the right. No ring passes a corner twice."""
    onward: dict[complex, list[complex]] = {}
    for start, end in sides:
        onward.setdefault(start, []).append(end)
    walked: set[Side] = set()
    for start, ends in onward.items():
        for end in ends:
            if (start, end) not in walked:
                yield from _loops(_walk((start, end), onward, walked))


def _walk(first: Side, onward: dict[complex, list[complex]], walked: set[Side]) -> Ring:
    corners, side = [], first
    while side not in walked:
        walked.add(side)
        behind, here = side
        corners.append(behind)
        ways = onward.get(here)
        if not ways:
            raise TangledError
        side = here, ways[0] if len(ways) == 1 else _rightmost(behind, here, ways)
    if side != first:
        raise TangledError
    return corners


def _rightmost(behind: complex, here: complex, ways: list[complex]) -> complex:
    return min(ways, key=lambda ahead: phase((behind - here) / (ahead - here)) % FULL)


def _loops(corners: Ring) -> Iterator[Ring]:
    """A closed walk, parted wherever it comes back to a corner."""
    path: dict[complex, None] = {}
    for corner in corners:
        if corner in path:
            loop = [path.popitem()[0]]
            while loop[-1] != corner:
                loop.append(path.popitem()[0])
            yield loop[::-1]
        path[corner] = None
    yield list(path)


def _encloses(ring: Ring, point: complex) -> bool:
    return abs(sum(phase((end - point) * (start - point).conjugate()) for start, end in sides_of(ring))) > FULL / 2

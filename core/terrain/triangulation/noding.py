"""Splits the sides that are to be forced, until none crosses another or runs through a point."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Floats, Indices, Points
from ...files import Progress
from ..boxes import BoxTree, all_pairs
from ..surface import turns

_MOST_ROUNDS = 40
"""A crossing is rounded, which can make new ones in a bundle of lines. Real break lines settle in three rounds."""


def _no_pairs() -> Indices:
    return np.zeros((0, 2), dtype=np.intp)


@dataclass
class Noding:
    points: Indices
    """Whole numbers. Each crossing is added at the end."""
    sides: Indices
    """(n, 2), each with its lower point first."""
    origins: Indices
    """The given side that each is a piece of."""
    reach: float
    """A side is led through a point that lies so near."""
    crossed: Indices = field(default_factory=_no_pairs)
    """For each added point, the two given sides that cross in it."""
    dropped: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    """The given sides of which a piece is lost, because it would not settle."""
    passed: Indices = field(default_factory=_no_pairs)
    """Pairs of a given side and a point that it has been led through."""
    _tree: tuple[int, BoxTree] | None = None

    def settle(self, progress: Progress) -> None:
        def watch(_done: float) -> None:
            progress(0.0)

        self._keep_distinct()
        for rounds_left in range(_MOST_ROUNDS, -1, -1):
            if not len(self.sides):
                return
            progress(0.0)
            while len((through := self._points_on_sides(watch))[0]):
                self.passed = np.r_[self.passed, np.c_[self.origins[through[0]], through[1]]]
                self._split(*through)
            first, second, places = self._crossings(watch)
            if not len(first):
                return
            if rounds_left:
                self._add_crossings(first, second, places)
            else:
                self.dropped, kept = np.unique(self.origins[second]), ~np.isin(np.arange(len(self.sides)), second)
                self.sides, self.origins = self.sides[kept], self.origins[kept]

    def _keep_distinct(self) -> None:
        sides = np.sort(self.sides, axis=1)
        firsts = np.unique(sides[:, 0] * len(self.points) + sides[:, 1], return_index=True)[1]
        firsts = firsts[sides[firsts, 0] != sides[firsts, 1]]
        self.sides, self.origins = sides[firsts], self.origins[firsts]

    def _points_on_sides(self, watch: Progress) -> tuple[Indices, Indices]:
        if self._tree is None or self._tree[0] != len(self.points):
            self._tree = len(self.points), BoxTree(self.points, self.points, watch)
        starts, ends = self.points[self.sides.T]
        side, point = all_pairs(self._tree[1].along(starts, ends, self.reach, watch))
        # Both pieces are shorter than the side if the point sees it under a blunt angle, so the splitting ends.
        is_between = ((starts[side] - self.points[point]) * (ends[side] - self.points[point])).sum(axis=1) < 0
        return side[is_between], point[is_between]

    def _crossings(self, watch: Progress) -> tuple[Indices, Indices, Points]:
        starts, ends = self.points[self.sides.T]
        found = [(np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp), np.zeros((0, 2)))]
        for first, second in BoxTree(np.minimum(starts, ends), np.maximum(starts, ends)).along(starts, ends, 1, watch):
            one, other = first[first < second], second[first < second]
            a, b, c, d = starts[one], ends[one], starts[other], ends[other]
            of_a, of_b = _turn(c, d, a), _turn(c, d, b)
            crosses = (np.sign(of_a) * np.sign(of_b) < 0) & (np.sign(_turn(a, b, c)) * np.sign(_turn(a, b, d)) < 0)
            share = of_a[crosses] / (of_a[crosses].astype(float) - of_b[crosses])
            found.append((one[crosses], other[crosses], a[crosses] + share[:, None] * (b - a)[crosses]))
        first, second, places = (np.concatenate(each) for each in zip(*found))
        return first, second, places

    def _add_crossings(self, first: Indices, second: Indices, places: Points) -> None:
        """Several lines that cross in one place share one point, and so does a crossing that rounds to a point."""
        count, rounded = len(self.points), np.rint(places).astype(np.int64)
        _cells, leader, cell = np.unique(_keys(np.rint(places / self.reach)), return_index=True, return_inverse=True)
        firsts = first_of_same(np.r_[self.points, rounded[leader]])[count:]
        # Two crossings on either hand of a cell's edge may round to one point, and the mesh cannot take it twice.
        is_new = firsts == count + np.arange(len(firsts))
        numbers = np.r_[np.arange(count), count + np.cumsum(is_new) - 1][firsts]
        self.points = np.r_[self.points, rounded[leader][is_new]]
        self.crossed = np.r_[self.crossed, self.origins[np.c_[first, second][leader][is_new]]]
        self._split(np.r_[first, second], np.tile(numbers[cell], 2))

    def _split(self, side: Indices, point: Indices) -> None:
        count, (starts, ends) = len(self.sides), self.points[self.sides.T]
        along = ((self.points[point] - starts[side]) * (ends - starts)[side]).sum(axis=1).astype(float)
        owner = np.r_[np.arange(count), side, np.arange(count)]
        order = np.lexsort((np.r_[np.full(count, -np.inf), along, np.full(count, np.inf)], owner))
        stops, owner = np.r_[self.sides[:, 0], point, self.sides[:, 1]][order], owner[order]
        is_piece = owner[1:] == owner[:-1]
        self.sides, self.origins = np.c_[stops[:-1], stops[1:]][is_piece], self.origins[owner[1:][is_piece]]
        self._keep_distinct()


def _turn(a: Indices, b: Indices, c: Indices) -> Indices:
    return turns(b - a, c - a)


def _keys(points: Floats) -> Indices:
    whole = points.astype(np.int64)
    return whole[:, 0] * 2**31 + whole[:, 1]


def first_of_same(points: Floats) -> Indices:
    """Returns for each pair of whole numbers the first row that has it."""
    _distinct, firsts, inverse = np.unique(_keys(points), return_index=True, return_inverse=True)
    return firsts[inverse]

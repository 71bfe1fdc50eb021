"""Cuts a parcel along lines. Neighbouring parts share the very same corners, so they have no gap and no overlap."""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence

from .outline import Side, TangledError
from .sweeps import Sweep


class _Cutter:
    """A corner's level is 2k on the cut at which part k begins, and 2k + 1 within that part.

    Round a pivot the levels go on past the last part, or under the first, for a side across the opening ray.
    """

    def __init__(self, sweep: Sweep, positions: Sequence[float], snap: float) -> None:
        self._sweep, self._count, self._snap = sweep, len(positions), snap
        self._bounds = [*positions, sweep.last]
        self._most_snap = min(after - before for before, after in zip(positions, self._bounds[1:])) / 4
        self.sides: list[list[Side]] = [[] for _ in positions]
        self._entries: list[defaultdict[complex, int]] = [defaultdict(int) for _ in positions]
        """The corners on each cut. Followed backwards, it enters the parcel at 1 and leaves it at −1."""

    def _level(self, corner: complex, position: float) -> int:
        rounds = (position > self._sweep.last) - (position < self._sweep.first)
        position -= rounds * (self._sweep.last - self._sweep.first)
        part = min(max(bisect(self._bounds, position), 1), self._count) - 1
        snap = min(self._snap / self._sweep.metres_per_unit(corner), self._most_snap)
        step = 0 if position - self._bounds[part] <= snap else 2 if self._bounds[part + 1] - position <= snap else 1
        return 2 * (part + rounds * self._count) + step

    def add_side(self, start: complex, end: complex) -> None:
        sweep = self._sweep
        one, other = sweep.span(start, end)
        level = self._level(end if start == sweep.pivot else start, one)
        last = self._level(start if end == sweep.pivot else end, other)
        corner, step = start, 1 if last > level else -1
        for crossed in range(level + step, last, step) if level != last else ():
            if crossed % 2 == 0:
                crossing = sweep.crossing(start, end, self._bounds[crossed // 2 % self._count])
                self._add(corner, crossing, level, crossed)
                corner, level = crossing, crossed
        self._add(corner, end, level, last)

    def _add(self, start: complex, end: complex, level: int, last: int) -> None:
        """A stretch of the boundary that crosses no cut."""
        part = (level + last) // 4
        own_cut = 2 * part
        if (
            level == last == own_cut
            and ((end - start) / self._sweep.line(self._bounds[part % self._count])[1]).real < 0
        ):
            # It runs along the cut with the parcel on the earlier side.
            part, own_cut = part - 1, own_cut - 2
        self.sides[part % self._count].append((start, end))
        for corner, at, change in ((start, level, 1), (end, last, -1)):
            if at % 2 == 0:
                self._entries[at // 2 % self._count][corner] += change if at == own_cut else 0

    def add_cuts(self) -> None:
        """Gives each stretch of a cut that lies within the parcel to the parts on both its sides."""
        pivot = self._sweep.pivot
        for part, entries in enumerate(self._entries):
            anchor, direction = self._sweep.line(self._bounds[part])
            corners = [corner for corner in entries if corner != pivot]
            corners.sort(key=lambda corner: -((corner - anchor) / direction).real)
            inside = 0
            for far, near in zip(corners, corners[1:] if pivot is None else [*corners[1:], pivot]):
                inside += entries[far]
                if inside == 1:
                    self.sides[part].append((near, far))
                    self.sides[part - 1].append((far, near))
                elif inside:
                    raise TangledError


def cut_up(sweep: Sweep, sides: Sequence[Side], positions: Sequence[float], snap: float) -> list[list[Side]]:
    """The sides of each part, which begins at its position. A cut goes through a corner within `snap` metres of it."""
    cutter = _Cutter(sweep, positions, snap)
    for start, end in sides:
        cutter.add_side(start, end)
    cutter.add_cuts()
    return cutter.sides

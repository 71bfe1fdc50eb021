"""A line that moves across a parcel from left to right, and where it has passed over a given area."""

from __future__ import annotations

import math
from bisect import bisect
from cmath import phase, rect
from collections.abc import Sequence
from itertools import accumulate

from ..angles import FULL
from .outline import Side, turn

_SOLVED = 1e-7
_AS_GOOD = 1e-6
"""Both are square metres. Coordinates in the millions blur an area by nearly as much as the second."""
_MOST_STEPS = 70


class Sweep:
    """The line's position is a number that grows from `first` to `last`."""

    first: float
    last: float
    pivot: complex | None = None

    def position(self, corner: complex) -> float:
        raise NotImplementedError

    def line(self, position: float) -> tuple[complex, complex]:
        """A point of the line, and its unit vector."""
        raise NotImplementedError

    def span(self, start: complex, end: complex) -> tuple[float, float]:
        """The positions of the ends of a side."""
        return self.position(start), self.position(end)

    def swept(self, start: complex, end: complex) -> float:
        """A side's signed share of the area. The shares of a ring add up to its area, and a cut has none."""
        raise NotImplementedError

    def rate(self, point: complex) -> float:
        """How fast that share grows with the position, where the line meets the side."""
        raise NotImplementedError

    def metres_per_unit(self, corner: complex) -> float:
        """How far the line moves at a corner when its position grows by one."""
        return 1.0

    def crossing(self, start: complex, end: complex, position: float) -> complex:
        anchor, direction = self.line(position)
        before, after = turn(direction, start - anchor), turn(direction, end - anchor)
        share = before / (before - after) if before != after else 0.0
        return start + min(max(share, 0.0), 1.0) * (end - start)


class Parallel(Sweep):
    """The position is the offset in metres to the right of a corner, looking along the bearing."""

    def __init__(self, sides: Sequence[Side], bearing: float) -> None:
        self._origin, self._direction = sides[0][0], rect(1, bearing)
        self._back = self._direction.conjugate()
        offsets = [self.position(start) for start, _end in sides]
        self.first, self.last = min(offsets) - 1, max(offsets) + 1

    def position(self, corner: complex) -> float:
        return ((corner - self._origin) * self._back).imag

    def line(self, position: float) -> tuple[complex, complex]:
        return self._origin + 1j * position * self._direction, self._direction

    def swept(self, start: complex, end: complex) -> float:
        return (self.rate(start) + self.rate(end)) / 2 * ((end - start) * self._back).imag

    def rate(self, point: complex) -> float:
        return ((point - self._origin) * self._back).real


class Fan(Sweep):
    """The position is the clockwise angle at the pivot from the bearing `opening`."""

    pivot: complex
    first, last = 0.0, FULL

    def __init__(self, pivot: complex, opening: float) -> None:
        self.pivot, self._opening = pivot, opening

    def position(self, corner: complex) -> float:
        return (phase(corner - self.pivot) - self._opening) % FULL

    def line(self, position: float) -> tuple[complex, complex]:
        return self.pivot, rect(1, self._opening + position)

    def span(self, start: complex, end: complex) -> tuple[float, float]:
        """The second lies outside the circle's 0 to 2π if the side crosses the opening ray."""
        if self.pivot in (start, end):
            return (self.position(end if start == self.pivot else start),) * 2
        one, other = self.position(start), self.position(end)
        return one, other + FULL * round((one - other) / FULL)

    def swept(self, start: complex, end: complex) -> float:
        return turn(start - self.pivot, end - self.pivot) / 2

    def rate(self, point: complex) -> float:
        return abs(point - self.pivot) ** 2 / 2

    def metres_per_unit(self, corner: complex) -> float:
        return abs(corner - self.pivot)


def free_bearing(sides: Sequence[Side], pivot: complex) -> float | None:
    """The middle of the widest angle at the pivot that holds none of the parcel. None if the parcel surrounds it."""
    fan, covered = Fan(pivot, 0.0), []
    for side in sides:
        low, high = sorted(fan.span(*side))
        covered += [(low + shift, high + shift) for shift in (-FULL, 0.0, FULL)]
    covered.sort()
    reached = accumulate((high for _low, high in covered), max)
    gaps = [(low - end, (low + end) / 2) for end, (low, _high) in zip(reached, covered[1:]) if 0 <= low <= FULL]
    width, middle = max(gaps, default=(0.0, 0.0))
    return middle if width > 1e-9 else None


class _PassedArea:
    """The area of the parcel that lies before a position of the line."""

    def __init__(self, sweep: Sweep, sides: Sequence[Side]) -> None:
        self._sweep = sweep
        self._stretches: list[tuple[float, float, complex, complex, int, float]] = []
        for start, end in sides:
            one, other = sweep.span(start, end)
            low, high, left, right, sign = (one, other, start, end, 1) if one < other else (other, one, end, start, -1)
            # A side across the opening ray is met at the beginning of the sweep, and again at its end.
            again = (FULL,) if low < sweep.first else (-FULL,) if high > sweep.last else ()
            for shift in (0.0, *again):
                self._stretches.append((low + shift, high + shift, left, right, sign, sweep.swept(start, end)))
        self.corners = sorted({end for stretch in self._stretches for end in stretch[:2]})
        self._before = 0.0
        self._before = self.at(sweep.first)[0]

    def at(self, position: float) -> tuple[float, float]:
        """The area, and its derivative."""
        sweep, area, rate = self._sweep, -self._before, 0.0
        for low, high, left, right, sign, whole in self._stretches:
            if high <= position:
                area += whole
            elif low < position:
                point = sweep.crossing(left, right, position)
                area += sign * sweep.swept(left, point)
                rate += sign * sweep.rate(point)
        return area, rate

    def position_of(self, wanted: float, low: float, guess: float) -> float:
        """Newton's method, which halves the interval instead wherever its step would leave it."""
        high, position, rate = self._sweep.last, guess, 0.0
        for _ in range(_MOST_STEPS):
            area, rate = self.at(position)
            if abs(area - wanted) < _SOLVED:
                break
            low, high = (position, high) if area < wanted else (low, position)
            step = position + (wanted - area) / rate if rate > 0 else math.inf
            position = step if low < step < high else (low + high) / 2
        # Near a tip the area hardly changes, and a cut just short of it would leave a crumb.
        after = bisect(self.corners, position)
        for corner in self.corners[max(after - 1, 0) : after + 1]:
            if abs(corner - position) * rate < 10 * _AS_GOOD and abs(self.at(corner)[0] - wanted) < _AS_GOOD:
                return corner
        return position


def cut_positions(sweep: Sweep, sides: Sequence[Side], areas: Sequence[float]) -> list[float]:
    """The position at which each part begins. `areas` add up to the parcel's."""
    passed, positions, left = _PassedArea(sweep, sides), [sweep.first], sum(areas)
    for area, wanted in zip(areas[:-1], accumulate(areas)):
        low = positions[-1]
        positions.append(passed.position_of(wanted, low, low + (sweep.last - low) * area / left))
        left -= area
    return positions

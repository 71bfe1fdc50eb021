"""The geometry of one side of a line: a straight piece, or a circular arc through three points."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..office.quality import least_accurate
from ..rounding import round_half_up
from .map import Corner, MapLine

ON_LINE = 0.012
"""Metres. Rounding to centimetres puts a point up to 7 mm off its line, and a list in millimetres adds a little."""
_SAGITTA = 0.001
"""Metres by which the chords that stand in for an arc may miss it."""
_LONGEST_RADIUS = 1e6
SideKey = tuple[Corner, ...]


def sides_of(line: MapLine) -> list[MapLine]:
    """Returns its pieces from corner to corner. Each keeps the line's ID."""
    step = 2 if line.is_arc else 1
    pieces = (line.points[start : start + step + 1] for start in range(0, len(line.points) - 1, step))
    return [line._replace(points=piece) for piece in pieces if piece[0].yx != piece[-1].yx]


def turned(side: MapLine) -> MapLine:
    return side._replace(points=side.points[::-1])


def key_of(side: MapLine) -> SideKey:
    """It is the same in either direction."""
    corners = tuple(point.yx for point in side.points)
    return min(corners, corners[::-1])


def quality_of(sides: Iterable[MapLine]) -> str:
    """Returns the least accurate code among their points. Points with no code count as the worst."""
    return least_accurate({point.quality or "8" for side in sides for point in side.points}) or "8"


def as_place(corner: Corner) -> complex:
    return complex(*corner)


def as_corner(place: complex) -> Corner:
    """Rounded half up to centimetres (§ 82)."""
    y, x = round_half_up(np.array([place.real, place.imag]), 2).tolist()
    return y, x


def cross(first: complex, second: complex) -> float:
    return (first.conjugate() * second).imag


class Course(NamedTuple):
    """The way of a side. A place is y + ix, and a share runs from 0 at the start to 1 at the end."""

    start: complex
    end: complex
    centre: complex = 0j
    sweep: float = 0.0
    """Radians round the centre. A straight side has none."""

    @classmethod
    def of(cls, side: MapLine) -> Course:
        start, middle, end = (as_place(side.points[index].yx) for index in (0, len(side.points) // 2, -1))
        first, second = middle - start, end - start
        if not side.is_arc or not (bend := cross(first, second)):
            return cls(start, end)
        centre = start + (abs(first) ** 2 * second - abs(second) ** 2 * first) / (2j * bend)
        if abs(start - centre) > _LONGEST_RADIUS:
            return cls(start, end)
        return cls(start, end, centre, cmath.phase((end - centre) / (start - centre)) % math.copysign(math.tau, bend))

    @property
    def length(self) -> float:
        return abs(self.sweep * (self.start - self.centre) if self.sweep else self.end - self.start)

    def at(self, share: float) -> complex:
        if self.sweep:
            return self.centre + (self.start - self.centre) * cmath.rect(1, self.sweep * share)
        return self.start + share * (self.end - self.start)

    def heading(self, share: float) -> complex:
        return 1j * self.sweep * (self.at(share) - self.centre) if self.sweep else self.end - self.start

    def share_of(self, place: complex) -> float:
        """Returns that of the foot of the perpendicular. It is outside 0 to 1 beyond the ends."""
        if self.sweep:
            return 0.5 + cmath.phase((place - self.centre) / (self.at(0.5) - self.centre)) / self.sweep
        return ((place - self.start) / (self.end - self.start)).real

    def distance_to(self, place: complex) -> float:
        return abs(place - self.at(min(max(self.share_of(place), 0.0), 1.0)))

    def meetings(self, origin: complex, towards: complex) -> list[tuple[complex, float]]:
        """Returns where the endless line through two places meets it, each with its share of the way between them."""
        way = towards - origin
        if self.sweep:
            foot = (self.centre - origin) / way
            room = abs((self.start - self.centre) / way) ** 2 - foot.imag**2
            shares = [foot.real - math.sqrt(room), foot.real + math.sqrt(room)] if room > 0 else []
        else:
            slant = cross(way, self.end - self.start)
            shares = [cross(self.start - origin, self.end - self.start) / slant] if slant else []
        places = ((origin + share * way, share) for share in shares)
        return [(place, share) for place, share in places if 0 <= self.share_of(place) <= 1]

    def chords(self) -> list[complex]:
        """Returns places along it, with both ends."""
        count = math.ceil(math.sqrt(abs(self.sweep) * self.length / (8 * _SAGITTA)))
        return [self.start, *(self.at(step / count) for step in range(1, count)), self.end]


class Outline:
    """Closed sides in any order and direction, for asking what lies within them."""

    def __init__(self, sides: Iterable[MapLine]) -> None:
        ways = [Course.of(side).chords() for side in sides]
        self.starts = np.array([place for way in ways for place in way[:-1]], dtype=complex)
        self.ends = np.array([place for way in ways for place in way[1:]], dtype=complex)

    def crossings(self, x: float) -> Floats:
        """Returns, in order, each y at which it crosses the line of that x."""
        crosses = (self.starts.imag > x) != (self.ends.imag > x)
        starts, ways = self.starts[crosses], (self.ends - self.starts)[crosses]
        return np.sort(starts.real + (x - starts.imag) * ways.real / ways.imag)

    def contains(self, place: complex) -> bool:
        return bool((self.crossings(place.imag) > place.real).sum() % 2)

    def distance_to(self, place: complex) -> float:
        ways = self.ends - self.starts
        shares = np.clip(((place - self.starts) / ways).real, 0, 1)
        return float(np.abs(self.starts + shares * ways - place).min())

    def clearance(self, place: complex) -> float:
        """Returns the distance to the outline, which is negative outside it."""
        return self.distance_to(place) * (1 if self.contains(place) else -1)

"""The made-up village that simulate_village.py surveys. A place is a complex number: metres north + 1j * metres east.

So the phase of a difference is a bearing, and a product with 1j turns it to the right.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

STREET_LENGTH = 400.0
LEFT, RIGHT = -1, 1
PLOT_BORDERS = (
    (LEFT, (14, 46, 75, 108, 137, 166)),
    (LEFT, (262, 293, 326, 355, 386)),
    (RIGHT, (22, 55, 86, 120, 152, 181)),
    (RIGHT, (248, 281, 313, 347, 380)),
)
"""Chainages. The gap in the middle is the green, with the church on the left and the pond on the right."""
FENCE_OFFSET = 6.5
CHURCH_OUTLINE = (-11 - 4.5j, 7 - 4.5j, 11 - 2j, 11 + 2j, 7 + 4.5j, -11 + 4.5j)
SPIRE_HEIGHT = 31.0

Outline = list[complex]


@dataclass
class Village:
    details: list[tuple[complex, str]] = field(default_factory=list)
    """Each with its code."""
    buildings: list[Outline] = field(default_factory=list)
    spire: complex = 0j
    lines: list[tuple[str, Outline]] = field(default_factory=list)
    rings: list[tuple[str, Outline]] = field(default_factory=list)
    """What the details make, each with its code."""

    def add(self, code: str, *places: complex) -> None:
        self.details += [(place, code) for place in places]

    def build(self, code: str, outline: Outline) -> None:
        self.buildings.append(outline)
        self.rings.append((code, outline))
        self.add(code, *outline)

    def is_clear(self, start: complex, end: complex) -> bool:
        """No wall stands in the way. The sight stops just short, since its end may be a corner of that wall."""
        end -= 0.05 * (end - start) / abs(end - start)
        return not any(
            _cross(start, end, first, second)
            for outline in self.buildings
            for first, second in zip(outline, [*outline[1:], outline[0]])
        )


def _cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    def parts(start: complex, end: complex, one: complex, other: complex) -> bool:
        return ((one - start) / (end - start)).imag * ((other - start) / (end - start)).imag < 0

    return parts(a, b, c, d) and parts(c, d, a, b)


def _axis(chainage: float) -> complex:
    return complex(0.18 * chainage + 24 * math.sin(chainage / 68), 0.95 * chainage)


def heading(chainage: float) -> complex:
    step = _axis(chainage + 0.5) - _axis(chainage - 0.5)
    return step / abs(step)


def beside(chainage: float, offset: float) -> complex:
    """The place `offset` to the right of the street's axis."""
    return _axis(chainage) + 1j * offset * heading(chainage)


def ground(place: complex) -> float:
    """A shallow valley that rises to the east."""
    across = place.real - 0.18 * place.imag
    return 396.0 + 0.021 * place.imag + 14 * (1 - math.cos(across / 170)) + 0.5 * math.sin(place.imag / 45)


def lay_out(chance: np.random.RandomState) -> Village:
    village = Village()
    for side, borders in PLOT_BORDERS:
        for border in borders:
            depth = chance.uniform(33, 37)
            village.add("mezník", beside(border, side * FENCE_OFFSET), beside(border, side * depth))
            village.add("plot", beside(border, side * 16), beside(border, side * 26))
            village.lines.append(("plot", [beside(border, side * each) for each in (FENCE_OFFSET, 16, 26, depth)]))
        for start, end in zip(borders, borders[1:]):
            _add_homestead(village, chance, side, start, end)
    for side in (LEFT, RIGHT):
        for chainage in _steps(4, 13):
            village.add("silnice", beside(chainage + chance.uniform(-1, 1), side * chance.normal(2.75, 0.04)))
        village.lines.append(("silnice", [place for place, _code in village.details[-len([*_steps(4, 13)]) :]]))
    village.add("sloup", *(beside(chainage, 5.4) for chainage in _steps(30, 44)))
    village.add("šachta", *(beside(chainage, -1.1) for chainage in _steps(38, 66)))
    _add_green(village, chance)
    return village


def _steps(first: float, step: float) -> Iterator[float]:
    return (first + step * count for count in range(int((STREET_LENGTH - first) / step) + 1))


def _add_homestead(village: Village, chance: np.random.RandomState, side: int, start: float, end: float) -> None:
    middle = (start + end) / 2 + chance.uniform(-3, 1)
    width, depth = chance.uniform(9, 14), chance.uniform(7, 10)
    front = beside(middle, side * chance.uniform(9, 11.5))
    along = heading(middle) * cmath.rect(1, chance.normal(0, 0.04))
    half, back = along * width / 2, along * 1j * side * depth
    village.build("dům", [front - half, front + half, front + half + back, front - half + back])
    village.add("vrata", beside(end - 7.5, side * FENCE_OFFSET), beside(end - 4, side * FENCE_OFFSET))
    village.add("strom", beside(end - chance.uniform(3, 6), side * chance.uniform(21, 30)))


def _add_green(village: Village, chance: np.random.RandomState) -> None:
    church, along = beside(200, -30), heading(200)
    village.build("kostel", [church + along * corner for corner in CHURCH_OUTLINE])
    village.spire = church - 8 * along
    for step in range(14):
        turn = math.tau * step / 14
        shore = complex(16 * math.cos(turn), 9 * math.sin(turn)) * chance.uniform(0.94, 1.06)
        village.add("rybník", beside(212, 24) + along * shore)
    village.rings.append(("rybník", [place for place, code in village.details if code == "rybník"]))
    village.add("strom", *(beside(chainage, -11 + chance.uniform(-1, 1)) for chainage in (176, 188, 226, 239, 252)))
    village.add("kříž", beside(236, -20))
    village.add("studna", beside(189, 12))

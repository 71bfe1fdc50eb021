"""A small SVG sheet with a surveyor's symbols. Qt draws only SVG Tiny, so there are no markers and no style sheets."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

Spot = complex
"""Pixels to the right and down, so that a growing phase turns clockwise."""

WIDTH = 220
INK, FAINT, ANGLE, LENGTH, NEW, PAPER = "#202020", "#808080", "#0b57b0", "#0a6b35", "#c62828", "#fbfbf8"
UP, DOWN = -1j, 1j


def unit(vector: Spot) -> Spot:
    return vector / abs(vector)


def _xy(spot: Spot) -> str:
    return f"{spot.real:.3f},{spot.imag:.3f}"


class Sheet:
    """It has its own paper, for dark themes. An arc or a length carries its column's name as its id."""

    def __init__(self, height: int, narrow: Sequence[str] = ()) -> None:
        """The `narrow` labels have little room: a translation of several words takes two lines."""
        self.height, self._narrow = height, narrow
        self._lines: list[str] = []
        self._marks: list[str] = []
        self._names: list[str] = []

    def svg(self) -> str:
        size = f'width="{WIDTH}" height="{self.height}" viewBox="0 0 {WIDTH} {self.height}"'
        head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="Arial, sans-serif" font-size="11">'
        paper = f'<rect width="{WIDTH}" height="{self.height}" rx="5" fill="{PAPER}"/>'
        return "\n".join([head, paper, *self._lines, *self._marks, "</svg>\n"])

    def text(self, words: str, middle: Spot, colour: str = INK) -> None:
        place = f'x="{middle.real:.1f}" y="{middle.imag + 4:.1f}"'
        kind = ' class="narrow"' if words in self._narrow else ""
        self._marks.append(f'<text{kind} {place} text-anchor="middle" fill="{colour}">{words}</text>')

    def line(self, *spots: Spot, colour: str = INK, dashed: bool = False, name: str = "") -> None:
        self._stroke("M" + " L".join(map(_xy, spots)), colour, dashed, name)

    def guide(self, *spots: Spot) -> None:
        self.line(*spots, colour=FAINT, dashed=True)

    def arrow(self, start: Spot, end: Spot, colour: str = INK, name: str = "") -> None:
        self.line(start, end, colour=colour, name=name)
        self._head(end, end - start, colour)

    def length(self, name: str, start: Spot, end: Spot, label: Spot) -> None:
        self.line(start, end, colour=LENGTH, name=name)
        self.text(name, label, LENGTH)

    def angle(
        self, name: str, vertex: Spot, rays: Sequence[Spot], radius: float, label: Spot, *, directed: bool = True
    ) -> None:
        """Clockwise from the ray through one spot to the ray through the other."""
        first, last = (unit(spot - vertex) for spot in rays)
        large = int(cmath.phase(last / first) < 0)
        end = vertex + radius * last
        self._stroke(f"M{_xy(vertex + radius * first)} A{radius},{radius} 0 {large} 1 {_xy(end)}", ANGLE, False, name)
        if directed:
            self._head(end, last * 1j * cmath.rect(1, -3.5 / radius), ANGLE)
        self.text(name, label, ANGLE)

    def right_angle(self, foot: Spot, along: Spot, across: Spot) -> None:
        first, second = 6 * unit(along - foot), 6 * unit(across - foot)
        self.line(foot + first, foot + first + second, foot + second, colour=FAINT)

    def axis(self, origin: Spot, direction: Spot, name: str) -> None:
        self.arrow(origin, origin + direction, FAINT)
        self.text(name, origin + direction + 10 * unit(direction))

    def ellipse(self, centre: Spot, a: Spot, b: float, colour: str = FAINT, dashed: bool = False) -> None:
        """`a` leads from the centre to the end of the first semi-axis."""
        half = f"A{abs(a):.3f},{b:.3f} {math.degrees(cmath.phase(a)):.3f} 0 1"
        self._stroke(f"M{_xy(centre + a)} {half} {_xy(centre - a)} {half} {_xy(centre + a)}", colour, dashed, "")

    def known(self, name: str, spot: Spot, offset: Spot) -> None:
        corners = " ".join(_xy(spot + 6 * UP * cmath.rect(1, third * math.tau / 3)) for third in range(3))
        self._marks.append(f'<polygon{self._id(name)} points="{corners}" fill="{INK}"/>')
        if name:
            self.text(name, spot + offset)

    def new(self, name: str, spot: Spot, offset: Spot) -> None:
        self._ring(name, spot, 4, NEW)
        if name:
            self.text(name, spot + offset, NEW)

    def dot(self, spot: Spot) -> None:
        self._ring("", spot, 2, FAINT)

    def _id(self, name: str) -> str:
        """The second use of a name gets the id name-2."""
        self._names.append(name)
        count = self._names.count(name)
        suffix = f"-{count}" if count > 1 else ""
        return f' id="{name}{suffix}"' if name else ""

    def _ring(self, name: str, spot: Spot, radius: int, colour: str) -> None:
        place = f'cx="{spot.real:.3f}" cy="{spot.imag:.3f}" r="{radius}"'
        self._marks.append(f'<circle{self._id(name)} {place} fill="{PAPER}" stroke="{colour}" stroke-width="1.8"/>')

    def _stroke(self, path: str, colour: str, dashed: bool, name: str) -> None:
        style = f'fill="none" stroke="{colour}" stroke-width="{1 if colour == FAINT else 1.4}"'
        dashes = ' stroke-dasharray="4 3"' if dashed else ""
        self._lines.append(f'<path{self._id(name)} d="{path}" {style}{dashes}/>')

    def _head(self, tip: Spot, direction: Spot, colour: str) -> None:
        corners = " ".join(_xy(tip + corner * unit(direction)) for corner in (0, -7 + 3j, -7 - 3j))
        self._marks.append(f'<polygon points="{corners}" fill="{colour}"/>')

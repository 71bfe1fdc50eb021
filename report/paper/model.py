"""A paper: pages of strokes, texts and labels. Lengths are millimetres from the top left corner of the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Union

from ...core.cadastre.map import Box, Corner

Spot = tuple[float, float]
"""To the right, and down."""
Path = Sequence[Spot]
BLACK, RED, BLUE, WHITE = "#000000", "#e00000", "#0040e0", "#ffffff"
HAIR, THIN, THICK = 0.1, 0.18, 0.35
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
A4 = (210.0, 297.0)


class Stroke(NamedTuple):
    path: Path
    colour: str = BLACK
    width: float = THIN
    dashes: Sequence[float] = ()
    """The lengths of a dash and a gap, in turn."""
    fill: str = ""
    is_hatching: bool = False
    """It lies under all else, and is left out behind a label."""


class Text(NamedTuple):
    """One line that the user cannot touch."""

    text: str
    at: Spot
    """Halfway up its digits, at the place that `align` says."""
    size: float
    """Of the type. A digit is 0.72 as high."""
    align: float = LEFT
    is_bold: bool = False
    colour: str = BLACK
    angle: float = 0.0
    """Degrees, clockwise."""


class Label(NamedTuple):
    """A text that the user may move, turn, reword or delete."""

    key: str
    """It names the label by what it stands for, and so stays the same when the paper is made again."""
    text: str
    at: Spot
    """Its middle."""
    size: float
    colour: str = BLACK
    angle: float = 0.0
    anchor: Spot | None = None
    """The point or side that it names. A moved label keeps its distance from that, or else its place on the ground."""
    box: Spot | None = None
    """The width and height of a form's field. The text is then set from the left, and shrinks to fit."""
    is_ringed: bool = False
    is_struck: bool = False
    sign: str = ""
    """A key of `SIGNS`. It stands above the text, or in its place if there is none."""
    sign_colour: str = BLACK
    outline: Sequence[Path] = ()
    target: Spot | None = None
    """Of the area that it names, and a spot within it. From outside the outline, an arrow points there."""


Item = Union[Stroke, Text, Label]


class View(NamedTuple):
    """A window on the ground in S-JTSK, with north up."""

    middle: Corner
    scale: int
    """500 for 1:500."""
    frame: Box
    """Its left, top, right and bottom on the page."""

    def spot(self, corner: Corner) -> Spot:
        (left, top, right, bottom), per_metre = self.frame, 1000 / self.scale
        west, south = corner[0] - self.middle[0], corner[1] - self.middle[1]
        return (left + right) / 2 - west * per_metre, (top + bottom) / 2 + south * per_metre

    def ground(self, spot: Spot) -> Corner:
        (left, top, right, bottom), metres = self.frame, self.scale / 1000
        east, south = spot[0] - (left + right) / 2, spot[1] - (top + bottom) / 2
        return self.middle[0] - east * metres, self.middle[1] + south * metres

    def shows(self, spot: Spot, inset: float = 0.0) -> bool:
        left, top, right, bottom = self.frame
        return left + inset <= spot[0] <= right - inset and top + inset <= spot[1] <= bottom - inset

    @property
    def window(self) -> Box:
        left, top, right, bottom = self.frame
        return (*self.ground((right, top)), *self.ground((left, bottom)))


class Page(NamedTuple):
    size: Spot
    items: Sequence[Item]
    view: View | None = None
    """Of its drawing, if it has one."""

    @property
    def labels(self) -> list[Label]:
        return [item for item in self.items if isinstance(item, Label)]


class Paper(NamedTuple):
    title: str
    """It also names the print layout, so it tells one plan from another."""
    pages: Sequence[Page]


def lowered(items: Iterable[Item], by: float) -> list[Item]:
    """Returns the items of a form or a table further down the page."""
    return [
        item._replace(path=[(x, y + by) for x, y in item.path])
        if isinstance(item, Stroke)
        else item._replace(at=(item.at[0], item.at[1] + by))
        for item in items
    ]


def rectangle(left: float, top: float, width: float, height: float) -> Path:
    right, bottom = left + width, top + height
    return (left, top), (right, top), (right, bottom), (left, bottom), (left, top)

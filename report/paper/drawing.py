"""A drawing of the ground on a page of its own: its scale and format, its lines and signs, and its labels."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

from ...core.cadastre.map import Box, Corner, box_around
from .forms import MARGIN, TOP
from .model import A4, BLACK, HAIR, LEFT, THIN, Item, Label, Page, Path, Spot, Stroke, Text, View
from .placing import FAINT, LINE, TAKEN, Room
from .shapes import between, clipped, direction, hatching, seen_from, sides_of
from .signs import BREAK, sign_strokes

NUMBER, SMALL = 3.0, 2.4
"""The sizes of a parcel's number, and of a point's number or a length."""
_FORMATS = (A4, (297.0, 420.0), (420.0, 594.0), (594.0, 841.0))
_SCALES = (250, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 1_000_000, 10_000_000)
_USUAL, _COARSEST = 1000, 2000
_CLEAR = 18.0
"""Millimetres between what must be seen and the frame, for labels and for some of the surroundings."""
_LEGIBLE_SIDE = 9.0
_CAPTION, _FARTHEST, _APART = 8.0, 60.0, 2.5


def sheet_for(
    needed: Sequence[Corner], wanted: Sequence[Corner] = (), lengths: Sequence[float] = (), foot: float = 0.0
) -> tuple[Spot, View]:
    """Returns the smallest page that shows the `needed` corners at a legible round scale, and the view on it.

    At that scale most of the `lengths`, in metres, have room for their labels. The view takes in the `wanted`
    corners too if that needs no larger page. `foot` millimetres at the bottom stay free.
    """
    short = sorted(lengths)[len(lengths) // 4] if lengths else _LEGIBLE_SIDE
    coarsest = min(max(1000 * short / _LEGIBLE_SIDE, _SCALES[0]), _COARSEST)
    legible = [scale for scale in _SCALES if scale <= coarsest]
    whole, least = box_around([*needed, *wanted]), box_around(needed)
    # A part of the whole is not enlarged more than it must be, so that its surroundings are seen.
    tries = [(whole, scale) for scale in legible]
    tries += [(least, scale) for scale in legible if scale >= min(legible[-1], _USUAL)]
    choices = [(size, box, scale) for size in _FORMATS for box, scale in tries]
    choices += [(_FORMATS[-1], least, scale) for scale in _SCALES if scale > coarsest]
    for size, box, scale in choices:
        for width, height in (size, size[::-1]):
            frame = MARGIN, TOP + _CAPTION, width - TOP, height - TOP - foot
            view = View(between(box[:2], box[2:]), scale, frame)
            if _holds(view, box):
                return (width, height), view
    return (width, height), view


def _holds(view: View, box: Box) -> bool:
    return view.shows(view.spot(box[:2]), _CLEAR) and view.shows(view.spot(box[2:]), _CLEAR)


class Drawing:
    """Takes corners on the ground, and leaves out what its view does not show. `page` places the labels."""

    def __init__(self, size: Spot, view: View) -> None:
        self.size, self.view = size, view
        self._room = Room(view.frame)
        self._lines: list[Stroke] = []
        self._signs: list[Stroke] = []
        self._on_lines: dict[str, list[Spot]] = {}
        self._labels: dict[str, tuple[int, Callable[[], Label | None]]] = {}
        """By its key, the turn of each and how to place it. Those with the least choice go first."""

    def shows(self, corner: Corner) -> bool:
        return self.view.shows(self.view.spot(corner))

    def line(
        self,
        corners: Sequence[Corner],
        colour: str = BLACK,
        width: float = THIN,
        dashes: Sequence[float] = (),
        *,
        is_faint: bool = False,
    ) -> None:
        """A line that `is_faint` lies under the others, and a label would rather cover it than go far."""
        for piece in clipped(self._path(corners), self.view.frame):
            self._lines.insert(0 if is_faint else len(self._lines), Stroke(piece, colour, width, dashes))
            self._room.draw(piece, FAINT if is_faint else LINE)

    def hatch(self, outline: Sequence[Sequence[Corner]], colour: str = BLACK) -> None:
        for path in hatching([self._path(corners) for corners in outline], 1.6, -45.0):
            self._lines += [Stroke(piece, colour, HAIR, is_hatching=True) for piece in clipped(path, self.view.frame)]

    def sign(self, sign: str, corner: Corner, colour: str = BLACK) -> None:
        self._sign(sign, self.view.spot(corner), colour, 0.0)

    def sign_on(self, sign: str, corners: Sequence[Corner], colour: str = BLACK, shortest: float = 0.0) -> None:
        """In the middle of what is seen of a line, unless that is under `shortest` millimetres.

        A run of very short lines has it on some of them only.
        """
        others = self._on_lines.setdefault(sign, [])
        for piece in clipped(self._path(corners), self.view.frame):
            start, end = piece[len(piece) // 2 - 1 : len(piece) // 2 + 1]
            is_apart = all(math.dist(between(start, end), other) > _APART for other in others)
            if is_apart and sum(map(math.dist, piece, piece[1:])) >= shortest:
                others.append(between(start, end))
                self._sign(sign, between(start, end), colour, direction(start, end))

    def brought_in(self, corner: Corner, seen_from: Corner, colour: str = BLACK) -> Corner | None:
        """Returns where to draw a point. A far one stands at the frame, behind a break in the line that leads to it."""
        if self.shows(corner):
            return corner
        pieces = clipped(self._path([seen_from, corner]), self.view.frame)
        if not pieces or (length := math.dist(pieces[0][0], pieces[0][-1])) < 10:
            return None
        start, end = pieces[0]
        self._sign(BREAK, between(start, end, 1 - 6 / length), colour, direction(start, end))
        return self.view.ground(between(start, end, 1 - 0.01 / length))

    def name_point(self, key: str, text: str, corner: Corner, colour: str = BLACK) -> None:
        """Here and below, a key that has a label already keeps it."""
        if self.shows(corner):
            label = Label(f"point {key}", text, self.view.spot(corner), SMALL, colour)
            self._labels.setdefault(label.key, (2, partial(self._room.by_point, label)))

    def name_side(self, key: str, text: str, start: Corner, end: Corner, colour: str = BLACK) -> None:
        for piece in clipped(self._path([start, end]), self.view.frame):
            label = Label(f"length {key}", text, piece[0], SMALL, colour)
            self._labels.setdefault(label.key, (1, partial(self._room.by_side, label, *piece)))

    def name_area(self, label: Label, outline: Sequence[Sequence[Corner]], *, is_needed: bool = True) -> None:
        """`label.at` is its best place on the page."""
        place = partial(self._room.in_area, label, [self._path(corners) for corners in outline], is_needed=is_needed)
        self._labels.setdefault(label.key, (3 if is_needed else 5, place))

    def name_spot(self, label: Label, bounds: Sequence[Sequence[Corner]]) -> None:
        """For an area whose own outline is not known: it reaches from `label.at` to the nearest of the `bounds`."""
        if self.view.shows(label.at):
            outline = [seen_from(label.at, sides_of([self._path(corners) for corners in bounds]), _FARTHEST)]
            self._labels.setdefault(label.key, (5, partial(self._room.in_area, label, outline, is_needed=False)))

    def put(self, label: Label) -> None:
        """Just where it is, unless another label is there."""
        if self.view.shows(label.at, 3.0):
            self._labels.setdefault(label.key, (4, partial(self._room.if_free, label)))

    def page(self, caption: str, further: Sequence[Item] = ()) -> Page:
        labels = [place() for _turn, place in sorted(self._labels.values(), key=lambda each: each[0])]
        heading = Text(f"{caption}, 1 : {self.view.scale}", (MARGIN, TOP + 2), NUMBER, LEFT)
        return Page(self.size, [*self._lines, *self._signs, *filter(None, labels), heading, *further], self.view)

    def _path(self, corners: Sequence[Corner]) -> Path:
        return [self.view.spot(corner) for corner in corners]

    def _sign(self, sign: str, at: Spot, colour: str, angle: float) -> None:
        if self.view.shows(at):
            for stroke in sign_strokes(sign, at, colour, angle):
                self._signs.append(stroke)
                self._room.draw(stroke.path, TAKEN)

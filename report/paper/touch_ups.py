"""What the user has changed in a paper's labels. It is kept apart, and laid over the paper each time that is made."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ...core.cadastre.map import Corner
from .model import BLACK, Label, Page, Paper, Spot

ADDED = "added "
"""How the key of a label of the user's own begins."""
_UNSEEN = 0.05
"""A change under this, in millimetres or degrees, is the layout's rounding."""


class TouchUp(NamedTuple):
    """What is None stays as Smernik has it."""

    ground: Corner | None = None
    """Where a label with no anchor stands in a drawing."""
    shift: Spot | None = None
    """Of any other: from its anchor, from its own place in a form, or from the corner of the page if it is added."""
    angle: float | None = None
    size: float | None = None
    colour: str | None = None
    text: str | None = None
    in_place_of: str = ""
    """The text that was reworded. Once the computation gives another, such as a new length, that one is shown."""
    is_deleted: bool = False
    page: int = 0
    """Of an added label that is not in a drawing."""


TouchUps = Mapping[str, TouchUp]
"""By the label's key."""


def touched_up(paper: Paper, touch_ups: TouchUps) -> Paper:
    """A touch-up whose label the paper does not have waits for it to come back."""
    pages = []
    for number, page in enumerate(paper.pages):
        own = [_blank(key) for key, each in touch_ups.items() if key.startswith(ADDED) and _page(paper, each) == number]
        items = []
        for item in (*page.items, *own):
            if not isinstance(item, Label) or item.key not in touch_ups:
                items.append(item)
            elif not touch_ups[item.key].is_deleted:
                items.append(_changed(item, touch_ups[item.key], page))
        pages.append(page._replace(items=items))
    return paper._replace(pages=pages)


def _blank(key: str) -> Label:
    return Label(key, "", (0.0, 0.0), 3.0, BLACK)


def _page(paper: Paper, touch_up: TouchUp) -> int:
    drawings = [number for number, page in enumerate(paper.pages) if page.view]
    return drawings[0] if touch_up.ground and drawings else min(touch_up.page, len(paper.pages) - 1)


def _changed(label: Label, touch_up: TouchUp, page: Page) -> Label:
    at = label.at
    if touch_up.ground and page.view:
        # A number whose place the drawing has left goes back to its parcel.
        if page.view.shows(spot := page.view.spot(touch_up.ground)) or label.key.startswith(ADDED):
            at = spot
    elif touch_up.shift:
        start = label.anchor or label.at
        at = start[0] + touch_up.shift[0], start[1] + touch_up.shift[1]
    return label._replace(
        at=(min(max(at[0], 3.0), page.size[0] - 3.0), min(max(at[1], 3.0), page.size[1] - 3.0)),
        angle=label.angle if touch_up.angle is None else touch_up.angle,
        size=touch_up.size or label.size,
        colour=touch_up.colour or label.colour,
        text=touch_up.text if touch_up.text is not None and touch_up.in_place_of == label.text else label.text,
    )


def with_changes(paper: Paper, touch_ups: TouchUps, found: Iterable[tuple[int, Label]]) -> dict[str, TouchUp]:
    """Returns the touch-ups after the user's work on a paper that was shown with `touch_ups`.

    `found` are its labels as they are now, each with its page.
    """
    made = {label.key: label for page in paper.pages for label in page.labels}
    shown = {
        label.key: (row, label) for row, page in enumerate(touched_up(paper, touch_ups).pages) for label in page.labels
    }
    changed, now = dict(touch_ups), {label.key: (number, label) for number, label in found}
    for key in shown.keys() - now.keys():
        if key in made:
            changed[key] = changed.get(key, TouchUp())._replace(is_deleted=True)
        else:
            del changed[key]
    for key, (number, label) in now.items():
        first = made.get(key) or _blank(key)
        earlier, before = (changed.get(key, TouchUp()), shown[key]) if key in shown else (TouchUp(), (number, first))
        touch_up = _restyled(earlier, first, before[1], label)
        if math.dist(label.at, before[1].at) > _UNSEEN or number != before[0]:
            touch_up = _moved(touch_up, first, label.at, paper.pages[number], number)
        changed[key] = touch_up
    return {key: touch_up for key, touch_up in changed.items() if touch_up != TouchUp()}


def _restyled(touch_up: TouchUp, first: Label, before: Label, now: Label) -> TouchUp:
    if now.text != before.text:
        is_own = now.text != first.text
        touch_up = touch_up._replace(text=now.text if is_own else None, in_place_of=first.text if is_own else "")
    if abs((now.angle - before.angle + 180) % 360 - 180) > _UNSEEN:
        touch_up = touch_up._replace(angle=round(now.angle, 2))
    if abs(now.size - before.size) > _UNSEEN:
        touch_up = touch_up._replace(size=round(now.size, 2))
    return touch_up._replace(colour=now.colour) if now.colour != before.colour else touch_up


def _moved(touch_up: TouchUp, first: Label, at: Spot, page: Page, number: int) -> TouchUp:
    if page.view and page.view.shows(at) and not (first.anchor or first.box):
        y, x = page.view.ground(at)
        return touch_up._replace(ground=(round(y, 3), round(x, 3)), shift=None, page=0)
    start = first.anchor or first.at
    shift = round(at[0] - start[0], 2), round(at[1] - start[1], 2)
    return touch_up._replace(ground=None, shift=shift, page=number if first.key.startswith(ADDED) else 0)


def as_plain(touch_ups: TouchUps) -> dict[str, dict[str, Any]]:
    """For JSON."""
    usual = TouchUp()._asdict()
    return {
        key: {name: value for name, value in each._asdict().items() if value != usual[name]}
        for key, each in touch_ups.items()
    }


def from_plain(plain: Mapping[str, Mapping[str, Any]]) -> dict[str, TouchUp]:
    return {key: TouchUp(**{name: frozen(value) for name, value in each.items()}) for key, each in plain.items()}


def frozen(value: Sequence[Any] | object) -> Any:
    """JSON gives lists for tuples."""
    return tuple(map(frozen, value)) if isinstance(value, list) else value

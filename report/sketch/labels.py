"""Places point numbers where they cover neither each other nor a mark."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Mask, Points
from ..markup import escape
from .view import MARGIN, WIDTH

_LETTER, _LINE, _MARK, _GAP = 7, 13, 4, 7
_MOST_LABELS = 120
_LONGEST = 24


def place_labels(ids: Sequence[str], positions: Points, important: Mask, height: int) -> tuple[list[str], bool]:
    """The labels that found room, and whether all did. An important one goes first, and may cover a mark."""
    labels = np.zeros((WIDTH, height), dtype=bool)
    labels[WIDTH - 34 :, : MARGIN - 8] = True  # the north arrow
    labels[:, height - 20 :] = True  # the scale bar or the longitudes
    marks = np.zeros_like(labels)
    spots = np.rint(positions).astype(int).tolist()
    for across, down in spots:
        marks[across - _MARK : across + _MARK, down - _MARK : down + _MARK] = True
    # A point that several rows give is named once.
    wanted = {(ids[index], *spots[index]): index for index in np.argsort(~important, kind="stable") if ids[index]}
    placed: list[str] = []
    for (name, across, down), index in wanted.items():
        text = name if len(name) <= _LONGEST else "…" + name[1 - _LONGEST :]
        width = _LETTER * len(text) + 2 * sum(letter.isupper() for letter in text) + 2
        boxes = [box for box in _boxes(across, down, width, height) if not labels[box].any()]
        boxes = [box for box in boxes if not marks[box].any()] or (boxes if important[index] else [])
        if boxes and len(placed) < _MOST_LABELS:
            columns, rows = boxes[0]
            labels[columns, rows] = True
            middle = columns.start + width // 2
            placed.append(
                f'<text class="id" x="{middle}" y="{rows.stop - 3}" text-anchor="middle">{escape(text)}</text>'
            )
    return placed, len(placed) == len(wanted)


def _boxes(across: int, down: int, width: int, height: int) -> list[tuple[slice, slice]]:
    """The places around a mark, first those away from the middle of the figure, where its lines run."""
    lefts = [across + _GAP, across - _GAP - width][:: 1 if across >= WIDTH / 2 else -1]
    tops = [down - _LINE - 2, down + 2][:: 1 if down <= height / 2 else -1]
    corners = [(left, top) for left in lefts for top in (*tops, down - _LINE // 2)]
    corners += [(across - width // 2, top) for top in (down - _GAP - _LINE, down + _GAP)]
    return [
        (slice(left, left + width), slice(top, top + _LINE))
        for left, top in corners
        if 0 <= left <= WIDTH - width and 0 <= top <= height - _LINE
    ]

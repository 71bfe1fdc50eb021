"""Fits a table to the printed page: by smaller type if that will do, else by splitting it."""

from __future__ import annotations

from collections.abc import Sequence

from ..i18n import tr
from .layout import Column, Grid

# In ems of the tables' 7.5 pt type, on the 180 mm that the margins leave of A4.
_PAGE = 68.0
_SMALLEST_TYPE = 0.78
_DIGIT, _LETTER, _WIDE_LETTER, _PADDING = 0.57, 0.55, 0.75, 0.8
_HEADER_LINES = 3
_LONGEST_UNBROKEN = 24
_WRAPPED = 12.0
_MOST_KEYS = 4


def wraps(column: Column) -> bool:
    """Numbers and ids stay on one line; sentences do not."""
    return max(map(len, column.cells)) > _LONGEST_UNBROKEN


def split(grid: Grid) -> list[list[Column]]:
    """The columns of each part, without the status, which every part ends with."""
    room = _PAGE / _SMALLEST_TYPE - _status_width(grid)
    columns = list(grid.columns)
    if sum(map(_width, columns)) <= room:
        return [columns]
    keys = [column for column in columns if column.identifies][:_MOST_KEYS]
    # Repeated columns take up to a quarter of the page, or half where the rows cannot be told apart with fewer.
    while sum(map(_width, keys)) > room / (4 if _tell_apart(keys[:-1]) else 2):
        keys.pop()
    groups = _keep_pairs(columns[len(keys) :])
    keys = keys or [Column(tr("Row"), [str(number) for number in grid.row_numbers], numeric=True)]
    room -= sum(map(_width, keys))
    widths = [sum(map(_width, group)) for group in groups]
    parts = _fill(widths, room)
    # The least room that needs no further part evens them out.
    while room > max(widths) and len(tighter := _fill(widths, room - 1)) == len(parts):
        parts, room = tighter, room - 1
    return [keys + [column for index in part for column in groups[index]] for part in parts]


def type_size(grid: Grid, columns: Sequence[Column]) -> float:
    """Of the usual one."""
    return min(1.0, _PAGE / (sum(map(_width, columns)) + _status_width(grid)))


def _status_width(grid: Grid) -> float:
    return _width(grid.status) + 1.5 if grid.status else 0.0


def _tell_apart(keys: Sequence[Column]) -> bool:
    return bool(keys) and len(set(zip(*(key.cells for key in keys)))) == len(keys[0].cells)


def _keep_pairs(columns: Sequence[Column]) -> list[list[Column]]:
    """A y and its x are read together."""
    groups: list[list[Column]] = []
    for column in columns:
        before = groups[-1][-1].name if groups else ""
        if "y" in before and before.replace("y", "x") == column.name:
            groups[-1].append(column)
        else:
            groups.append([column])
    return groups


def _fill(widths: Sequence[float], room: float) -> list[list[int]]:
    parts: list[list[int]] = []
    used = 0.0
    for index, width in enumerate(widths):
        if not parts or used + width > room:
            parts.append([])
            used = 0.0
        parts[-1].append(index)
        used += width
    return parts


def _width(column: Column) -> float:
    if wraps(column):
        cells = _WRAPPED
    elif column.numeric:
        cells = _DIGIT * max(map(len, column.cells))
    else:
        cells = max(map(_text_width, set(column.cells)))
    words = f"{column.label} {column.limit} [{column.unit}]".split()
    return max(cells, *map(_text_width, words), _text_width(column.label) / _HEADER_LINES) + _PADDING


def _text_width(text: str) -> float:
    return sum(_WIDE_LETTER if letter.isupper() or letter in "mw" else _LETTER for letter in text)

"""A table as lines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest

from ...core.problems import FAILED, OK, WARNING
from ..layout import Column, Grid, status_cells
from ..style import FAILURE_TINT, HEADER_TINT, WARNING_TINT
from ..widths import wraps
from .lines import MM, WIDTH, Line, Type, Words

INK, FAINT = "#111111", "#d8d8d8"
TABLE_POINTS = 7.5
_TINTS = {OK: "", WARNING: WARNING_TINT, FAILED: FAILURE_TINT}
_PADDING, _WRAPPED, _MOST_SLACK = 0.4, 12.0, 3.0
"""Ems: beside a cell, the least width of one that wraps, and what a column gains at most on a roomy page."""
_ROWS_TOGETHER, _SHORT_TABLE = 2, 10
"""So many rows stay together at each end of a table, and a short one is never parted."""


class _Setting:
    """The type and the columns' places."""

    def __init__(self, family: str, columns: Sequence[Column], points: float) -> None:
        self.plain, self.bold = Type(family, points), Type(family, points, bold=True)
        self.italic, self.padding = Type(family, points, italic=True), _PADDING * self.plain.size
        self.columns = columns
        self.widths = [self._least_width(column) + 2 * self.padding for column in columns]
        self.needs = sum(self.widths)

    def _least_width(self, column: Column) -> float:
        words = [*column.label.split(), *column.limit.split(), f"[{column.unit}]"]
        header = max(self.bold.width(column.label) / 3, *map(self.bold.width, words))
        if wraps(column):
            return max(header, _WRAPPED * self.plain.size)
        # Figures are all as wide as each other.
        cells = [max(column.cells, key=len)] if column.numeric else set(column.cells)
        return max(header, *(self.plain.width(" ".join(cell.split())) for cell in cells)) + 1

    def spread(self) -> None:
        """Gives the room that is left to the cells that wrap, then to the headers, and then to all alike."""
        texts = [max(map(self.plain.width, set(own.cells))) if wraps(own) else 0.0 for own in self.columns]
        headers = [max(self.bold.width(own.label), self.italic.width(own.limit)) for own in self.columns]
        for wanted in (texts, headers):
            lacks = [max(0.0, own + 2 * self.padding + 1 - width) for own, width in zip(wanted, self.widths)]
            share = min(1.0, max(0.0, WIDTH - sum(self.widths)) / max(sum(lacks), 1.0))
            self.widths = [width + share * lack for width, lack in zip(self.widths, lacks)]
        slack = min(max(0.0, WIDTH - sum(self.widths)) / len(self.widths), _MOST_SLACK * self.plain.size)
        self.widths = [width + slack for width in self.widths]
        # A text would stick to the number on its left.
        self._indents = [0.0, *(slack / 2 * column.numeric for column in self.columns)]
        self.edges = [0.0, *accumulate(self.widths)]

    def in_cell(self, place: int, text: str, style: Type) -> Words:
        if self.columns[place].numeric:
            return Words(self.edges[place + 1] - self.padding - style.width(text), text, style)
        return Words(self.edges[place] + self.padding + self._indents[place], text, style)

    def room(self, place: int) -> float:
        return self.widths[place] - 2 * self.padding + 1 - (not self.columns[place].numeric) * self._indents[place]


def table_lines(
    grid: Grid, columns: Sequence[Column], notes: dict[int, str], family: str, continued: list[Line]
) -> Iterator[Line]:
    """`continued` stands above the header on further pages."""
    status = status_cells(grid)
    columns = [*columns, status] if status else columns
    setting = _Setting(family, columns, TABLE_POINTS)
    if setting.needs > WIDTH:
        setting = _Setting(family, columns, 0.99 * TABLE_POINTS * WIDTH / setting.needs)
    setting.spread()
    width, height = WIDTH if notes else setting.edges[-1], setting.plain.height
    header = _header(setting, width)
    yield from header
    count, repeated = len(grid.row_numbers), [*continued, *header]
    for row in range(count):
        tint = _TINTS[grid.status_codes[row]] if grid.status else ""
        above = [
            *["…"] * (row == grid.gap),
            *(setting.bold.wrapped(grid.bands[row], width) if row in grid.bands else ()),
        ]
        lines = [Line(height, [Words(setting.padding, text, setting.bold)]) for text in above]
        lines += [Line(2.5 * height)] if grid.is_to_sign else []
        lines += [Line(height, words, tint=tint) for words in _cells(setting, row)]
        for text in setting.italic.wrapped(notes[row], width - 6 * MM) if row in notes else ():
            lines.append(Line(height, [Words(4 * MM, text, setting.italic)], tint=tint))
        for line in lines:
            line.width, line.header, line.keeps_next = width, repeated, True
        lines[-1].rule_below = FAINT
        lines[-1].keeps_next = row < count - 1 and not (
            count > _SHORT_TABLE and _ROWS_TOGETHER <= row + 1 <= count - _ROWS_TOGETHER
        )
        yield from lines


def _cells(setting: _Setting, row: int) -> Iterator[list[Words]]:
    plain = setting.plain
    stacks = [
        [column.cells[row]] if column.numeric else plain.wrapped(column.cells[row], setting.room(place))
        for place, column in enumerate(setting.columns)
    ]
    for texts in zip_longest(*stacks):
        yield [setting.in_cell(place, text, plain) for place, text in enumerate(texts) if text]


def _header(setting: _Setting, width: float) -> list[Line]:
    stacks = []
    for place, column in enumerate(setting.columns):
        parts = (column.label, setting.bold), (column.unit and f"[{column.unit}]", setting.plain)
        stacks.append(
            [
                setting.in_cell(place, line, style)
                for text, style in (*parts, (column.limit, setting.italic))
                if text
                for line in style.wrapped(text, setting.room(place))
            ]
        )
    lines = [
        Line(setting.plain.height, list(filter(None, words)), width=width, tint=HEADER_TINT, keeps_next=True)
        for words in zip_longest(*stacks)
    ] or [Line(0.0, keeps_next=True)]
    lines[0].rule_above, lines[0].space_above, lines[-1].rule_below = INK, 0.6 * MM, INK
    return lines

"""A table of cells: its header, and its rows in blocks."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ...core.files import Progress, unwatched
from ...core.problems import Problem
from .cells import SPACES, Row, is_number, shown, words
from .headings import Header, is_position, meanings_of, spaced_headings
from .layouts import Layout, Reading, Sample, Wanted

SAMPLE = 500
"""The rows from which a layout is worked out."""
BLOCK = 2000
"""Rows between two looks at the cancel button."""
_ROWS_TO_HEADER = 50
_CELLS_JUDGED = 100
_WORDS = re.compile(r"[^\W_]")
_UNIT_ALONE = re.compile(r"[\[(]?(m|cm|mm|km|m2|m²|gon|g|°|deg)[\])]?|[\[(](-?)[\])]|-?", re.IGNORECASE)


@dataclass(frozen=True)
class Block:
    """Some rows of a file or of a layer."""

    header: Header
    size: int
    columns: Mapping[int, Sequence[Any]]
    """The cells under each heading. A layer gives only those that are read."""
    lines: Sequence[int] = ()
    """Empty for a layer."""
    failures: Mapping[int, Problem] = field(default_factory=dict)
    doubts: Mapping[int, Problem] = field(default_factory=dict)
    """Both by the row's position in the block."""


class _Gathered:
    """The rows of a block, as they come."""

    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self.lines: list[int] = []
        self.failures: dict[int, Problem] = {}
        self.doubts: dict[int, Problem] = {}

    def add(self, line: int, reading: Reading) -> None:
        if reading.failure:
            self.failures[len(self.rows)] = reading.failure
        if reading.doubt:
            self.doubts[len(self.rows)] = reading.doubt
        self.rows.append(reading.cells)
        self.lines.append(line)

    def blocks(self, header: Header) -> Iterator[Block]:
        if self.rows:
            columns = dict(enumerate(zip(*self.rows)))
            yield Block(header, len(self.rows), columns, self.lines, self.failures, self.doubts)


class Title(NamedTuple):
    line: int
    text: str
    among_rows: bool
    is_comment: bool
    """So is a rule, and a header that is repeated."""


@dataclass(frozen=True)
class Sheet:
    """The rows of a text with one separator, or of one sheet of a workbook."""

    rows: Callable[[], Iterator[Row]]
    last_line: int
    separator: str
    lines: Sequence[str] = ()
    """Of a text."""


class Table:
    """`header` is that of the first rows of data. Joined files may have others further down."""

    def __init__(self, sheet: Sheet, wanted: Wanted) -> None:
        self.sheet, self.wanted = sheet, wanted
        self.titles: list[Title] = []
        self.warnings: list[Problem] = []
        """Both are complete once the blocks have been read."""
        self._head = [row for row in islice(sheet.rows(), 2 * SAMPLE) if any(row[1])][:SAMPLE]
        self._above = wanted.layout(None, self._sample(0))
        self._header_lines: tuple[int, ...] = ()
        self._first = self._find_header()
        self.header = (self._first or self._above).header

    @property
    def has_header(self) -> bool:
        return self._first is not None

    @property
    def headings(self) -> Sequence[str]:
        """For a message. Where no header is found, the first of the widest rows stands for it."""
        rows = (self._headings(cells) for _line, cells in self._head[:_ROWS_TO_HEADER])
        return self.header.headings if self.has_header else max(rows, key=lambda row: sum(map(bool, row)), default=[])

    def blocks(self, progress: Progress = unwatched) -> Iterator[Block]:
        self.titles, layout, started = [], self._above, False
        rows = self.sheet.rows()
        while chunk := list(islice(rows, BLOCK)):
            gathered = _Gathered()
            for line, cells in chunk:
                if row := layout.usual(cells):
                    gathered.rows.append(row)
                    gathered.lines.append(line)
                    continue
                started |= bool(gathered.rows)
                if (following := self._examine(line, cells, layout, gathered, started)) is not layout:
                    yield from gathered.blocks(layout.header)
                    layout, gathered = following, _Gathered()
            started |= bool(gathered.rows)
            self.warnings += [each for each in layout.warnings if each not in self.warnings]
            yield from gathered.blocks(layout.header)
            progress(min(chunk[-1][0] / self.sheet.last_line, 1.0))

    def _examine(self, line: int, cells: list[str], layout: Layout, gathered: _Gathered, started: bool) -> Layout:
        """Takes a row that is not plainly data as what it is. Gives the layout of the rows that follow."""
        if not any(cells):
            return layout
        following = self._layout_from(line, cells, layout)
        is_comment = layout.is_comment(cells) or line in self._header_lines[1:]
        if not (following or is_comment) and (reading := layout.read(cells, started)):
            gathered.add(line, reading)
        elif started or not following:
            text = shown(" ".join(cells))
            self.titles.append(Title(line, text, started, bool(following) or is_comment or not _WORDS.search(text)))
        return following or layout

    def _sample(self, after_line: int) -> Sample:
        return Sample(self.sheet.separator, [cells for line, cells in self._head if line > after_line])

    def _headings(self, cells: list[str]) -> list[str]:
        return spaced_headings(cells[0]) if self.sheet.separator == SPACES else cells

    def _header_in(self, cells: list[str]) -> Header | None:
        parts = (words(cells[0]) if self.sheet.separator == SPACES else cells)[:_CELLS_JUDGED]
        if sum(map(is_number, parts)) > max(1, len(parts) // 3):
            return None
        header = self.wanted.header(self._headings(cells))
        named = [name for name in header.places if not is_position(self.wanted.chosen.get(name, ""))]
        # A sentence in a comment may name two columns. A header there names nothing else.
        is_sentence = self.sheet.separator == SPACES and self._above.is_comment(cells)
        if is_sentence and len(header.places) < len(header.headings):
            return None
        by_position = len(named) < len(header.places) and sum(bool(meanings_of(cell)) for cell in header.headings) > 1
        return header if (named or by_position) and self.wanted.is_header(header.places) else None

    def _find_header(self) -> Layout | None:
        """Among the first rows, the one that names most of the wanted columns."""
        rows = self._head[:_ROWS_TO_HEADER]
        found = [(place, header) for place, (_line, cells) in enumerate(rows) if (header := self._header_in(cells))]
        if not found:
            return None
        place, header = max(found, key=lambda each: len(each[1].places))
        self._header_lines, headings = (rows[place][0],), list(header.headings)
        below = self._head[place + 1 :]
        if below and (units := _units(below[0][1])) and len(units) <= len(headings):
            self._header_lines += (below.pop(0)[0],)
            headings[: len(units)] = [f"{name} [{unit}]" if unit else name for name, unit in zip(headings, units)]
        if self.sheet.separator == ";" and not headings[0] and below and len(below[0][1]) == len(headings) - 1:
            # The semicolon before this header makes it a comment, and is no empty cell.
            del headings[0]
        return self.wanted.layout(self.wanted.header(headings), self._sample(self._header_lines[-1]))

    def _layout_from(self, line: int, cells: list[str], layout: Layout) -> Layout | None:
        """The layout that starts at this row, if it is a header. One that only repeats the first changes nothing."""
        if self._first and line == self._header_lines[0]:
            return self._first
        header = self._header_in(cells)
        if header is None or len(header.places) < 2 or any(map(is_number, header.headings)):
            return None
        if self._first and line < self._header_lines[0] and not self._above.header.places:
            return None
        same = [{name: place.column for name, place in each.places.items()} for each in (header, layout.header)]
        if layout is not self._above and same[0] == same[1] and not any(unit for _, unit in header.places.values()):
            return layout
        return self.wanted.layout(header, self._sample(line))


def _units(cells: list[str]) -> list[str]:
    """Of a second row of the header, which holds nothing but units. Empty for any other row."""
    found = [_UNIT_ALONE.fullmatch(cell) for cell in cells]
    units = [unit[1] or "" for unit in found if unit]
    return units if all(found) and any(cells) else []

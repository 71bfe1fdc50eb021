"""How the rows of a table are laid out: which are data, which are titles, and which do not fit their header."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.problems import Problem, problem
from ...core.table import Kind
from .cells import SPACES, CommentCell, is_number, words
from .headings import Header, match, meanings_of
from .vocabulary import MEASUREMENTS, POINT_NUMBERS

IN_CELLS = ""
"""The separator of a workbook's sheet."""
_PHRASE = re.compile(r"[^\W\d_]{3}.*[\s:]|[\s:].*[^\W\d_]{3}|^#|^\W+$|^[^\W\d_]{5,}$")


class Reading(NamedTuple):
    """A row that is, or should be, data."""

    cells: list[str]
    failure: Problem | None = None
    doubt: Problem | None = None


@dataclass(frozen=True)
class Sample:
    """The first rows under a header, from which the details of a layout are worked out."""

    separator: str
    rows: Sequence[list[str]]


class Layout:
    """Of the rows from one header to the next. The rows that it gives have a cell for each of its headings."""

    header: Header
    warnings: Sequence[Problem] = ()

    def usual(self, cells: list[str]) -> list[str] | None:
        """The row, if a glance shows that it is data. The others are looked at one by one, which is slower."""
        return None

    def is_comment(self, cells: list[str]) -> bool:
        return isinstance(cells[0], CommentCell)

    def read(self, cells: list[str], started: bool) -> Reading | None:
        """None for a title. `started` is true once a row of data has been read."""
        raise NotImplementedError


@dataclass(frozen=True)
class Wanted:
    """The columns that a task looks for. A subclass may know further layouts."""

    kinds: Mapping[str, Kind]
    chosen: Mapping[str, str] = field(default_factory=dict)
    """The headings that the user named."""
    required: frozenset[str] = frozenset()

    def header(self, headings: Sequence[str]) -> Header:
        return match(headings, self.kinds, self.chosen)

    def is_header(self, names: Collection[str]) -> bool:
        """True if a row that names these columns may be the header."""
        return bool(names)

    def is_whole(self, names: Collection[str]) -> bool:
        """True if these columns are enough to compute with. It tells the right sheet of a workbook from the others."""
        measured = [name for name in self.kinds if name in MEASUREMENTS]
        has_measurement = not measured or any(name in names for name in measured)
        return self.is_header(names) and self.required <= set(names) and has_measurement

    def beside_geometry(self) -> Wanted:
        """For a layer whose geometry gives the positions, so that no column need."""
        return Wanted(self.kinds, self.chosen, self.required)

    def layout(self, header: Header | None, sample: Sample) -> Layout:
        """`header` is None for the rows above the first one."""
        return AboveHeader() if header is None else Headed(header, sample)


class AboveHeader(Layout):
    header = Header([], {}, {})

    def read(self, cells: list[str], started: bool) -> Reading | None:
        parts = [part for part in (words(cells[0]) if len(cells) == 1 else cells) if part]
        numbers = sum(map(is_number, parts))
        return Reading([], problem("above_header")) if numbers > 2 and 2 * numbers > len(parts) else None


class Headed(Layout):
    """Each cell stands under its heading."""

    def __init__(self, header: Header, sample: Sample) -> None:
        self.header, self.separator = header, sample.separator
        self.width = len(header.headings)
        self.named_width = max(column for column, heading in enumerate(header.headings) if heading) + 1
        self.columns = {name: place.column for name, place in header.places.items()}
        self.ends_in_text = "code" in meanings_of(header.headings[self.named_width - 1])
        counts = Counter(map(len, sample.rows))
        self._usual_width = max([self.width, *(width for width, _count in counts.most_common(1))])
        numeric = [column for name, column in self.columns.items() if name in (*MEASUREMENTS, "x", "lon")]
        self._telling = max(
            numeric or self.columns.values(),
            key=lambda column: sum(cells[column][-1:].isdigit() for cells in sample.rows if column < len(cells)),
        )
        """The column that most surely ends in a digit in a row of data."""

    def usual(self, cells: list[str]) -> list[str] | None:
        fits = len(cells) == self.width == self.named_width and self.separator != SPACES
        return cells if fits and cells[self._telling][-1:].isdigit() and cells[0][:1] not in "#/;" else None

    def read(self, cells: list[str], started: bool) -> Reading | None:
        if self.separator == SPACES:
            cells = words(cells[0])
        if self.is_title(cells, started):
            return None
        count, padding = len(cells), [""] * self.width
        cells = self.joined(cells)
        failure = None if self._fits(cells) else problem("cell_count", count=count, expected=self.named_width)
        return Reading((cells + padding)[: self.width], failure)

    def is_title(self, cells: list[str], started: bool) -> bool:
        if self.separator == SPACES:
            return len(cells) != self.width and not any(map(is_number, cells)) and bool(_PHRASE.search(" ".join(cells)))
        filled = [column for column, cell in enumerate(cells) if cell]
        if all(column >= self.named_width for column in filled):
            return True
        is_point = len(self.columns) == 1 and not POINT_NUMBERS.keys().isdisjoint(self.columns)
        return len(filled) == 1 and not is_point and bool(_PHRASE.search(cells[filled[0]]))

    def joined(self, cells: list[str]) -> list[str]:
        """Between spaces, a description in the last column takes the rest of the line, or is left out."""
        last = self.width - 1
        if self.separator == SPACES and self.ends_in_text and len(cells) >= last:
            return [*cells[:last], " ".join(cells[last:])]
        return cells

    def _fits(self, cells: list[str]) -> bool:
        if self.separator == SPACES:
            # A missing value leaves no trace, and moves the others to the wrong columns.
            return len(cells) == self.width
        beyond = cells[self.named_width :]
        if beyond and is_number(beyond[0]):
            return False
        if self.separator == IN_CELLS or len(cells) <= self.width:
            return True
        # A decimal comma between commas moves the cells, even where it pushes only an empty one over the edge.
        return not any(beyond) and (self.separator != "," or len(cells) <= self._usual_width)

"""Finds the table in a text or a workbook: its separator or its sheet."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from ...core.files import Progress, unwatched
from ...core.problems import SurveyError, problem
from ...core.table import Kind
from ..text import read_text, split_lines
from ..vfk.blocks import is_vfk
from .cells import DELIMITERS, SPACES, Row, is_number, shown, text_rows
from .headings import meanings_of
from .layouts import IN_CELLS, Wanted
from .table import SAMPLE, Sheet, Table
from .vocabulary import POINT_NUMBERS
from .workbook import is_workbook, read_sheets

_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?[;,\t]*', re.IGNORECASE)
_LONGEST_SAMPLE = 200_000
"""Characters, so that a file of long lines is judged as quickly as any."""


def read_file(
    path: Path,
    wanted: Wanted,
    progress: Progress = unwatched,
    *,
    encoding: str = "",
    likely_encoding: str = "",
    sheet: str | int | None = None,
) -> Table:
    """`sheet` is a name or a position. Without one, the first sheet that holds such a table is read."""
    if is_workbook(path):
        return table_in_sheets(read_sheets(path, progress), wanted, path.name, sheet)
    if is_vfk(path):
        raise SurveyError("vfk_as_table", name=path.name)
    return table_in_lines(split_lines(read_text(path, encoding, likely_encoding), progress), wanted)


def table_in_lines(lines: Sequence[str], wanted: Wanted) -> Table:
    first = next((place for place, line in enumerate(lines) if line.strip()), 0)
    if lines and (hint := _SEPARATOR_HINT.fullmatch(lines[first].strip(" "))):
        lines = [*lines[:first], " ", *lines[first + 1 :]]
        if hint[1] in DELIMITERS:
            return _table(lines, hint[1], wanted)
    return _table(lines, _separator(_first_lines(lines), wanted), wanted)


def headed_table(lines: Sequence[str], wanted: Wanted) -> Table | None:
    """None for lines with no header. That is told first, since weighing the separators of such lines takes long."""
    sample = _first_lines(lines)
    marks = (mark for mark in DELIMITERS if any(mark in line for line in sample))
    if not any(_table(lines, mark, wanted).has_header for mark in (*marks, SPACES)):
        return None
    return found if (found := table_in_lines(lines, wanted)).has_header else None


def table_in_sheets(
    sheets: Mapping[str, Sequence[Row]], wanted: Wanted, name: str, chosen: str | int | None = None
) -> Table:
    """A warning of the table names the other sheets that hold one too."""
    if chosen is not None:
        sheets = {sheet: rows for place, (sheet, rows) in enumerate(sheets.items()) if chosen in (sheet, place)}
    tables = {sheet: _table_in_sheet(rows, wanted) for sheet, rows in sheets.items() if rows}
    if not tables:
        return table_in_lines([], wanted)
    scores = {sheet: _score(table) for sheet, table in tables.items()}
    fitting = [sheet for sheet in tables if scores[sheet][0] and wanted.is_whole(tables[sheet].header.places)]
    fitting = [sheet for sheet in fitting if not _is_headed_otherwise(tables[sheet])]
    # Three numbers on a cover sheet are no list where another sheet has a header.
    fitting.sort(key=lambda sheet: not tables[sheet].has_header and scores[sheet][0] < 2)
    best = fitting[0] if fitting else max(scores, key=scores.__getitem__)
    if len(fitting) > 1:
        others = shown(", ".join(fitting[1:]))
        tables[best].warnings.append(problem("other_sheets", name=name, sheet=best, others=others))
    return tables[best]


def _is_headed_otherwise(table: Table) -> bool:
    """Under a header of other columns, three numbers in a row are no point."""
    return not table.has_header and sum(bool(meanings_of(heading)) for heading in table.headings) > 2


def _table(lines: Sequence[str], separator: str, wanted: Wanted) -> Table:
    return Table(Sheet(partial(text_rows, lines, separator), len(lines), separator, lines), wanted)


def _table_in_sheet(rows: Sequence[Row], wanted: Wanted) -> Table:
    if any(sum(map(bool, cells)) > 1 for _line, cells in rows):
        return Table(Sheet(partial(iter, rows), rows[-1][0], IN_CELLS), wanted)
    # A text that was pasted into one column.
    lines = [""] * rows[-1][0]
    for line, cells in rows:
        lines[line - 1] = " ".join("".join(cells).splitlines())
    return table_in_lines(lines, wanted)


def _first_lines(lines: Sequence[str]) -> list[str]:
    sample, size = [], 0
    for line in islice((line for line in lines if line and not line.startswith("; ")), SAMPLE):
        sample.append(line[:_LONGEST_SAMPLE])
        if (size := size + len(line)) > _LONGEST_SAMPLE:
            break
    return sample


def _separator(sample: list[str], wanted: Wanted) -> str:
    """The one that gives most sound rows. Between equals the shorter ids win: a wrong separator makes long ones."""
    candidates = [mark for mark in DELIMITERS if any(mark in line for line in sample)]
    if not candidates:
        return SPACES
    scores = {mark: _score(_table(sample, mark, wanted)) for mark in (*candidates, SPACES)}
    tabs = {line.count("\t") for line in sample if sum(map(is_number, line.split())) > 1}
    if len(tabs) == 1 and any(scores.get("\t", ())):
        # As many tabs on every line: they are columns, and an empty one must not close up.
        del scores[SPACES]
    best = max(scores, key=scores.__getitem__)
    if any(scores[best]):
        return best
    # Nothing is readable. The likeliest separator gives the most helpful message.
    return next((mark for mark in ";\t," if 2 * sum(line.count(mark) > 1 for line in sample) > len(sample)), SPACES)


def _score(table: Table) -> tuple[int, int, int]:
    """Of the first rows: how many are sound, how many columns their header names, and how short their ids are."""
    block = next((block for block in table.blocks() if block.size > len(block.failures)), None)
    named = len(table.header.places) if table.has_header else 0
    if block is None:
        return 0, named, 0
    kinds, places = table.wanted.kinds, block.header.places
    numbers = [place.column for name, place in places.items() if kinds.get(name, Kind.TEXT) is not Kind.TEXT]
    ids = [place.column for name, place in places.items() if name in POINT_NUMBERS]
    needed = [place.column for name, place in places.items() if name in ("y", "x")]
    rows = [
        row
        for place, row in enumerate(islice(zip(*block.columns.values()), SAMPLE))
        if place not in block.failures
        and all(is_number(row[column]) for column in needed)
        and (any(row[column] for column in numbers) if numbers else all(row[column] for column in ids))
    ]
    return len(rows), named, -sum(len(row[column]) for row in rows for column in ids)

"""Works out how a coordinate list is laid out, and reads it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..text import split_lines
from .cells import DELIMITERS, SPACES, Rows, delimited_rows, is_decimal, is_number
from .entries import Entries
from .headers import roles_of_cells
from .spaced import COMMENT, read_spaced
from .tabular import SAMPLE, read_table

_SEPARATOR_HINT = re.compile(r'"?sep=.', re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"\d\D+\d")


def read_list(text: str) -> Entries:
    lines = split_lines(text)
    if lines and _SEPARATOR_HINT.match(lines[0]):
        lines[0] = ""
    return _read(lines, _separator(lines))


def read_sheet(rows: Rows) -> Entries:
    if all(sum(map(bool, cells)) == 1 for _line, cells in rows):
        # A list that was pasted into one column.
        by_line = {line: "".join(cells).replace("\n", " ").replace("\r", " ") for line, cells in rows}
        return read_list("\n".join(by_line.get(line, "") for line in range(1, max(by_line, default=0) + 1)))
    return read_table(rows)


def _read(lines: Sequence[str], separator: str) -> Entries:
    if separator == SPACES:
        return read_spaced(lines)
    rows = list(delimited_rows(lines, separator))
    marked = {line for line, _cells in rows if COMMENT.match(lines[line - 1].lstrip())}
    if separator == ";":
        # A leading semicolon starts a comment, or follows an empty first cell.
        points = [cells for line, cells in rows if line not in marked and sum(map(is_number, cells)) > 1]
        header = next(filter(None, (roles_of_cells(cells) for _line, cells in rows[:SAMPLE])), ["id"])
        if not points or header[0] != "id":
            marked = {line for line, cells in rows if line in marked and (cells[0] or len(cells) < 4)}
        marked -= {line for line, cells in rows if len(cells) > 2 and not cells[0] and is_decimal(cells[1])}
    kept = [(line, _header_in_comment(cells) if line in marked else cells) for line, cells in rows]
    return read_table(kept)


def _header_in_comment(cells: list[str]) -> list[str]:
    names = cells if cells[0] else cells[1:]
    return names if not any(map(is_number, names)) and roles_of_cells(names) else []


def _separator(lines: Sequence[str]) -> str:
    """The one that reads most points. Between equals the shorter ids win: a wrong separator makes long ones."""
    sample: list[str] = []
    likely = 0
    for line in lines:
        sample += [line] if line else []
        likely += bool(_TWO_NUMBERS.search(line)) and not line.startswith("; ")
        if likely == SAMPLE:
            break
    candidates = [mark for mark in DELIMITERS if any(mark in line for line in sample)]
    if not candidates:
        return SPACES
    scores = {mark: _score(_read(sample, mark)) for mark in (*candidates, SPACES)}
    tabs = {line.count("\t") for line in sample if sum(map(is_number, line.split())) > 1}
    if len(tabs) == 1 and scores.get("\t", (0, 0))[0]:
        # As many tabs on every line: they are columns, and an empty one must not close up.
        del scores[SPACES]
    best = max(scores, key=scores.__getitem__)
    if scores[best][0]:
        return best
    # Nothing is readable. The likeliest separator gives the most helpful message.
    return next((mark for mark in ";\t" if 2 * sum(line.count(mark) > 1 for line in sample) > len(sample)), SPACES)


def _score(entries: Entries) -> tuple[int, int]:
    sound = [entry for row, entry in enumerate(entries.rows) if row not in entries.failures]
    return len(sound), -sum(len(entry.id) for entry in sound)

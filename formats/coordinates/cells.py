"""Cells and numbers of a line, and the quoting that keeps any text in one cell."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence

from ...core.parsing import parse_number

SPACES = " "
"""The separator that stands for any run of spaces and tabs."""
DELIMITERS = "\t;,|"
QUOTED = r'"[^"]*(?:""[^"]*)*"'
WORD = re.compile(rf"{QUOTED}(?![^ \t])|[^ \t]+")
_QUOTED = re.compile(QUOTED)
_CELLS = {mark: re.compile(rf"( *{QUOTED} *|[^{mark}]*)[{mark}]") for mark in DELIMITERS}
_PLAIN = re.compile(r"-?\d{1,15}(?:\.\d*)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?\d{1,3}([,.'’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_FORMULA = re.compile(r"'*[=+\-@]")
_LINES_IN_CELL = 20
_LARGEST = 1e15

Rows = Sequence[tuple[int, list[str]]]
"""The number of each line, and its cells."""


def number(cell: str) -> float:
    """NaN for what is no number. A lone comma or point is the decimal mark; `612,410.25` has both, and is clear."""
    if _PLAIN.fullmatch(plain := cell.replace(",", ".")):
        return float(plain)
    cell = cell.removesuffix("m").strip().replace("–", "-")
    grouped = _GROUPED.fullmatch(cell)
    value = parse_number(cell)
    if math.isnan(value) and grouped:
        value = parse_number(cell.replace(grouped[1], ""))
    return value if abs(value) < _LARGEST else math.nan


def is_number(cell: str) -> bool:
    return not math.isnan(number(cell))


def is_decimal(cell: str) -> bool:
    return ("." in cell or "," in cell) and is_number(cell)


def is_quoted(cell: str) -> bool:
    return cell.startswith('"') and bool(_QUOTED.fullmatch(cell))


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"').strip() if is_quoted(cell) else cell


def guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula. `split` takes it off again."""
    return "'" + text if _FORMULA.match(text) and not _PLAIN.fullmatch(text) else text


def split(line: str, delimiter: str) -> list[str]:
    if '"' not in line and "'" not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    return [_unguarded(unquoted(cell.strip())) for cell in _CELLS[delimiter].findall(line + delimiter)]


def delimited_rows(lines: Sequence[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """A quoted cell may run over several lines, but a stray quote never swallows a point."""
    start = 0
    while start < len(lines):
        stop = _end_of_row(lines, start, delimiter) if lines[start].count('"') % 2 else start + 1
        yield start + 1, split(" ".join(lines[start:stop]), delimiter)
        start = stop


def _end_of_row(lines: Sequence[str], start: int, delimiter: str) -> int:
    for last in range(start + 1, min(start + _LINES_IN_CELL, len(lines))):
        if sum(map(is_number, lines[last].split(delimiter))) > 1:
            break
        if lines[last].count('"') % 2:
            cells = _CELLS[delimiter].findall("\n".join(lines[start : last + 1]) + delimiter)
            if all(is_quoted(cell.strip()) for cell in cells if "\n" in cell):
                return last + 1
            break
    return start + 1


def _unguarded(cell: str) -> str:
    if cell.startswith("=") and is_quoted(cell[1:]):
        # ="007" is how programs keep a spreadsheet from dropping the zeros.
        return unquoted(cell[1:])
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell

"""The cells of a line of text, the numbers in them, and the quoting that keeps any text in one cell."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence

from ...core.reading.parsing import parse_number

SPACES = " "
"""The separator that stands for any run of spaces and tabs."""
DELIMITERS = "\t;,|"
QUOTED = r'"[^"]*(?:""[^"]*)*"'
_COMMENT = re.compile(r";|(?:#+|//)(?:\s|$)")
_WORD = re.compile(rf"{QUOTED}(?![^ \t])|[^ \t]+")
_QUOTED = re.compile(QUOTED)
_OPEN_CELL = re.compile(r'"+ ?[\w(]')
_CELLS = {mark: re.compile(rf"( *{QUOTED} *|[^{mark}]*)[{mark}]") for mark in DELIMITERS}
_PLAIN = re.compile(r"-?\d{1,15}(?:\.\d*)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?\d{1,3}([,.'’])\d{3}(?:\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)
_FORMULA = re.compile(r"'*[=+\-@]")
_LINES_IN_CELL = 20
_LARGEST = 1e15
_SHOWN = 80

Row = tuple[int, list[str]]
"""The number of a line, and its cells. A line that is parted by spaces is one cell until its layout is known."""


class NumberCell(str):
    """A cell that a workbook stores as a number."""


class DateCell(str):
    """A cell that a workbook stores as a date. What was typed into it is lost."""


class CommentCell(str):
    """The first cell of a line that starts with the mark of a comment."""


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


def thousands_mark(cell: str) -> str:
    """The comma of `1,944.811`, or the point of `1.944,811`. Empty for a cell that does not have both."""
    grouped = _GROUPED.fullmatch(cell)
    return grouped[1] if grouped and grouped[2] else ""


def is_number(cell: str) -> bool:
    return not math.isnan(number(cell))


def is_decimal(cell: str) -> bool:
    return ("." in cell or "," in cell) and is_number(cell)


def shown(text: str) -> str:
    """As much of a cell or a line as a message quotes."""
    text = " ".join(text[: 10 * _SHOWN].split())
    return text if len(text) <= _SHOWN else text[:_SHOWN] + "…"


def is_quoted(cell: str) -> bool:
    return cell.startswith('"') and bool(_QUOTED.fullmatch(cell))


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"').strip() if is_quoted(cell) else cell


def guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula. `split` takes it off again."""
    return "'" + text if _FORMULA.match(text) and not _PLAIN.fullmatch(text) else text


def words(line: str) -> list[str]:
    """The cells of a line that is parted by spaces."""
    return [unquoted(word) for word in _WORD.findall(line)]


def split(line: str, delimiter: str) -> list[str]:
    if '"' not in line and "'" not in line:
        cells = line.split(delimiter)
        return [cell.strip() for cell in cells] if " " in line or not line.isascii() else cells
    return [_unguarded(unquoted(cell.strip())) for cell in _CELLS[delimiter].findall(line + delimiter)]


def text_rows(lines: Sequence[str], separator: str) -> Iterator[Row]:
    """A row for each line that is not empty. A quoted cell may run over several, but a stray quote swallows no row."""
    taken = 0
    for place, line in enumerate(lines, 1):
        if not line or place <= taken:
            continue
        if separator != SPACES and '"' in line and line.count('"') % 2 and _OPEN_CELL.match(line, line.rfind('"')):
            taken = _end_of_row(lines, place - 1, separator)
            line = " ".join(lines[place - 1 : taken])
        cells = [_with_plain_spaces(line.strip())] if separator == SPACES else split(line, separator)
        if line[0] in " ;#/" and cells[0] and _COMMENT.match(line.lstrip()):
            cells[0] = CommentCell(cells[0])
        yield place, cells


def _with_plain_spaces(line: str) -> str:
    """A hard space parts thousands, unless the line has no other spaces."""
    return line if " " in line or "\t" in line else line.replace("\u00a0", " ")


def _end_of_row(lines: Sequence[str], start: int, delimiter: str) -> int:
    for last in range(start + 1, min(start + _LINES_IN_CELL, len(lines))):
        closes = lines[last].count('"') % 2
        cells = lines[last].partition('"')[0].split(delimiter)
        if len(cells) > 1 and any(map(is_number, cells)):
            break
        if closes:
            cells = _CELLS[delimiter].findall("\n".join(lines[start : last + 1]) + delimiter)
            broken = [cell for cell in cells if "\n" in cell]
            if all(is_quoted(cell.strip()) for cell in broken):
                return last + 1
            break
    return start + 1


def _unguarded(cell: str) -> str:
    if cell.startswith("=") and is_quoted(cell[1:]):
        # ="007" is how programs keep a spreadsheet from dropping the zeros.
        return unquoted(cell[1:])
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell

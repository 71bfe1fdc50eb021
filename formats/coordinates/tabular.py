"""Lists whose cells keep their columns: delimited text, and the sheets of a workbook."""

from __future__ import annotations

from collections import Counter

from ...core.problems import problem
from .cells import Rows, is_decimal, is_number
from .entries import Entries, is_blank, is_quality, shown
from .headers import roles_of_cells
from .spaced import COMMENT, tail_by_shape

SAMPLE = 500
"""The lines from which a layout is worked out."""


def read_table(rows: Rows) -> Entries:
    entries = Entries()
    start = _first_column(rows)
    columns, width = {"id": start, "y": start + 1, "x": start + 2}, 0
    heights = [cells[start + 3 :] for _line, cells in rows if len(cells) > start + 3 and is_decimal(cells[start + 3])]
    has_quality = any(len(tail) > 1 and is_quality(tail[1]) for tail in heights)
    for line, cells in rows:
        if not any(cells):
            continue
        named = {role: cells[column] for role, column in columns.items() if column < len(cells)}
        point_id, y, x = named.get("id", ""), named.get("y", ""), named.get("x", "")
        if not (is_number(y) and is_number(x)):
            if sum(map(is_number, cells)) < 2 and (roles := roles_of_cells(cells)):
                columns, width = {role: column for column, role in enumerate(roles) if role}, len(roles)
                entries.unread_columns = [shown(name) for name, role in zip(cells, roles) if name and not role]
                continue
            if (COMMENT.match(cells[0]) and not any(cells[1:])) or entries.take_title(line, cells):
                continue
        if width and any(cells[width:]) and columns.get("code") != width - 1:
            entries.fail(line, point_id, problem("column_count", count=len(cells), expected=width))
        elif width:
            code = ", ".join(filter(None, [named.get("code", ""), *cells[width:]]))
            entries.add(line, point_id, y, x, named.get("z", ""), named.get("quality", ""), code)
        else:
            tail = cells[start + 3 :]
            height, quality, code = _tail(tail, bool(heights), has_quality)
            entries.add(line, point_id, y, x, height, quality, code)
            if not height and tail and tail[0][:3].isdigit():
                entries.doubt(problem("height_or_code", value=shown(tail[0])))
    return entries


def _first_column(rows: Rows) -> int:
    """A table may stand to the right of empty columns."""
    points = (cells for _line, cells in rows[:SAMPLE] if sum(map(is_number, cells)) > 1)
    starts = Counter(next(column for column, cell in enumerate(cells) if cell) for cells in points)
    return min(starts, default=0)


def _tail(cells: list[str], has_heights: bool, has_quality: bool) -> tuple[str, str, str]:
    """A spreadsheet writes the height 412.00 as 412, so the rest of its column decides what a whole number is."""
    first, second = (*cells, "", "")[:2]
    if len(cells) == 1 and " " in first and not is_number(first):
        return tail_by_shape(first)
    lone_quality = is_quality(first) and first != "0" and not is_quality(second) and (has_quality or not has_heights)
    whole_height = is_number(first) and not lone_quality and (has_heights or is_quality(second))
    height, rest = (first, cells[1:]) if is_decimal(first) or is_blank(first) or whole_height else ("", cells)
    # A table that has been through a program may have 3.0 for 3.
    grade = rest[0].removesuffix(".0").removesuffix(",0") if rest else ""
    quality, rest = (grade, rest[1:]) if is_quality(grade) else ("", rest)
    return height, quality, " ".join(filter(None, rest))

"""Title blocks, tables and paragraphs, and how they fill A4 pages."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from .lettering import BOLD, LEADING, fitted, lines_of, text_width, wrapped
from .model import A4, CENTRE, HAIR, LEFT, THICK, THIN, Item, Label, Page, Stroke, Text, lowered, rectangle

MARGIN, WIDTH = 15.0, 185.0
"""The wider left margin is for binding the paper to a deed."""
TOP, BOTTOM = 10.0, 287.0
CAPTION, ENTRY = 2.3, 2.9
"""The sizes of what a form has printed, and of what is filled in."""
_INSET, _GAP = 1.0, 6.0
_DOTTED = (0.3, 0.6)


class Strip(NamedTuple):
    """What the end of a page cannot part. Its items are measured from its own top."""

    height: float
    items: Sequence[Item] = ()
    heading: Strip | None = None
    """Of its table. It is set before the first row on each page."""


class Cell(NamedTuple):
    """A box of a form, measured from the form's top left corner."""

    left: float
    top: float
    width: float
    height: float
    caption: str = ""
    key: str = ""
    value: str = ""
    """With a `key` it is a field that the user can type in: beside the caption in a low cell, else under it."""
    size: float = CAPTION
    align: float = LEFT
    is_bold: bool = False
    is_framed: bool = True


class Typed(str):
    """A table's cell that the user can type in."""

    key: str

    def __new__(cls, text: str, key: str) -> Typed:
        cell = super().__new__(cls, text)
        cell.key = key
        return cell


class Column(NamedTuple):
    width: float
    align: float = CENTRE
    rule: float = THIN
    """The width of the line on its left. A `HAIR` is dotted."""


def form(cells: Sequence[Cell]) -> Strip:
    """A title block, or the heading of a table."""
    width, height = max(cell.left + cell.width for cell in cells), max(cell.top + cell.height for cell in cells)
    items = [item for cell in cells for item in _cell(cell)]
    return Strip(height, [*items, Stroke(rectangle(MARGIN, 0.0, width, height), width=THICK)])


def _cell(cell: Cell) -> Iterator[Item]:
    left, room = MARGIN + cell.left + _INSET, cell.width - 2 * _INSET
    if cell.is_framed:
        yield Stroke(rectangle(MARGIN + cell.left, cell.top, cell.width, cell.height))
    lines, size = fitted(cell.caption, cell.size, room / (BOLD if cell.is_bold else 1), cell.height - 0.4)
    taken = len(lines) * size * LEADING
    is_on_top = cell.align == LEFT and cell.height > taken + 4
    top = cell.top + (0.7 if is_on_top else (cell.height - taken) / 2)
    for row, line in enumerate(lines):
        at = left + cell.align * room, top + (row + 0.5) * size * LEADING
        yield Text(line, at, size, cell.align, cell.is_bold)
    if cell.key:
        beside = 0.0 if is_on_top or not cell.caption else max(text_width(line, size) for line in lines) + 1.5
        under = taken + 0.7 if is_on_top and cell.caption else 0.0
        box = room - beside, cell.height - under - 0.4
        at = left + beside + box[0] / 2, cell.top + (under + cell.height) / 2
        yield Label(f"field {cell.key}", cell.value, at, ENTRY, box=box)


def table(heading: Strip, columns: Sequence[Column], groups: Iterable[Sequence[Sequence[str]]]) -> list[Strip]:
    """Each group is some rows with a rule under them. A cell may have several lines."""
    edges = list(accumulate((column.width for column in columns), initial=MARGIN))
    strips = []
    for rows in groups:
        for number, row in enumerate(rows, 1):
            height = 1.8 + ENTRY * LEADING * max(len(lines_of(cell)) for cell in row)
            items: list[Item] = [Stroke([(edges[-1], 0.0), (edges[-1], height)], width=THICK)]
            for left, column, cell in zip(edges, columns, row):
                width = THICK if left == MARGIN else column.rule
                items.append(Stroke([(left, 0.0), (left, height)], width=width, dashes=_DOTTED * (width == HAIR)))
                items += _entry(cell, left, column, height)
            if number == len(rows):
                items.append(Stroke([(MARGIN, height), (edges[-1], height)]))
            strips.append(Strip(height, items, heading))
    return [*strips, Strip(_GAP)] if strips else []


def _entry(cell: str, left: float, column: Column, height: float) -> Iterator[Item]:
    lines, room = lines_of(cell), column.width - 1.4
    if isinstance(cell, Typed):
        yield Label(f"field {cell.key}", str(cell), (left + column.width / 2, height / 2), ENTRY, box=(room, height))
        return
    for row, line in enumerate(lines):
        if line:
            at = left + 0.7 + column.align * room, height / 2 + (row - (len(lines) - 1) / 2) * ENTRY * LEADING
            yield Text(line, at, min(ENTRY, room / text_width(line, 1.0)), column.align)


def simple_table(title: str, columns: Sequence[tuple[str, Column]], rows: Sequence[Sequence[str]]) -> list[Strip]:
    """One with a title, and a name over each column."""
    edges = list(accumulate((column.width for _name, column in columns), initial=0.0))
    names = [Cell(left, 7, column.width, 7, name, align=CENTRE) for left, (name, column) in zip(edges, columns)]
    heading = form([Cell(0, 0, edges[-1], 7, title, size=3.4, align=CENTRE, is_bold=True), *names])
    return table(heading, [column for _name, column in columns], [rows])


def paragraph(text: str, size: float = 2.6) -> list[Strip]:
    lines = [Text(line, (MARGIN, size * LEADING / 2), size) for line in wrapped(text, size, WIDTH)]
    return [*(Strip(size * LEADING, [line]) for line in lines), Strip(_GAP / 2)]


def with_note(rows: Sequence[Strip], note: str) -> list[Strip]:
    """Returns a table with a paragraph close under it."""
    return [*rows[:-1], Strip(1.5), *paragraph(note), Strip(_GAP / 2)] if note else list(rows)


def pages_of(strips: Iterable[Strip], foot: Strip | None = None) -> list[Page]:
    """Fills A4 pages. The first has the `foot` at its bottom."""
    items: list[Item] = lowered(foot.items, BOTTOM - foot.height) if foot else []
    pages, top, end = [Page(A4, items)], TOP, BOTTOM - (foot.height + _GAP / 2 if foot else 0.0)
    heading = None
    for strip in strips:
        opening = strip.heading if strip.heading is not heading else None
        if strip.items and top + strip.height + (opening.height if opening else 0.0) > end:
            items, top, end, opening = [], TOP, BOTTOM, strip.heading
            pages.append(Page(A4, items))
        for each in filter(None, (opening, strip)):
            items += lowered(each.items, top)
            top += each.height
        heading = strip.heading
    return pages

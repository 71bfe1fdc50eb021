"""The protocol as one self-contained HTML page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..core.problems import FAILED, OK, WARNING
from ..i18n import current_language, tr
from .layout import Column, Fact, FactList, Grid, blocks
from .markup import element, escape
from .model import Heading, Paragraph, Protocol, Sketch
from .sketch import draw
from .style import STYLE
from .widths import split, wraps

_SIGNS = {OK: "", WARNING: "! ", FAILED: "× "}
_SHORT_TABLE = 12
"""A table of no more rows is never broken across pages."""


def render(protocol: Protocol) -> str:
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="{escape(current_language())}">',
        '<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
        element("title", protocol.title),
        f"<style>{STYLE}</style></head><body>",
        element("h1", protocol.title),
        _facts([Fact(label, value, "", False) for label, value in protocol.facts]),
        *_sections(protocol),
        "</body></html>\n",
    ]
    return "\n".join(filter(None, lines))


def _sections(protocol: Protocol) -> Iterator[str]:
    level = "h2"
    for block in blocks(protocol):
        if isinstance(block, Heading):
            level = "h3"
            yield element("h2", block.text, "chapter")
        elif isinstance(block, Paragraph):
            yield element("p", block.text, "warning" if block.warning else "")
        else:
            title = element(level, block.title) if block.title else ""
            if isinstance(block, Sketch):
                yield draw(block, title)
            elif isinstance(block, FactList):
                yield f'<section class="short">{title}{_facts(block.facts)}</section>'
            else:
                yield from ("<section>", title, *_grid(block), "</section>")


def _facts(facts: Sequence[Fact]) -> str:
    rows = []
    for label, value, unit, numeric in facts:
        if numeric:
            cells = element("td", value, "n") + element("td", unit, "unit") + "<td></td>"
        else:
            cells = f'<td colspan="3">{escape(value)}</td>'
        rows.append(f"<tr>{element('th', label)}{cells}</tr>")
    return f'<table class="facts">{"".join(rows)}</table>' if rows else ""


def _grid(grid: Grid) -> Iterator[str]:
    if grid.caption:
        yield element("p", grid.caption, "caption")
    parts = split(grid)
    for number, columns in enumerate(parts, 1):
        if len(parts) > 1:
            yield element("p", tr("Part {number} of {count}", number=number, count=len(parts)), "caption")
        full = " full" if len(parts) > 1 or grid.notes or len(columns) > 5 else ""
        short = " short" if len(grid.row_numbers) <= _SHORT_TABLE else ""
        headers = "".join(map(_header, [*columns, grid.status] if grid.status else columns))
        yield f'<table class="grid{full}{short}"><thead><tr>{headers}</tr></thead>'
        yield from _rows(grid, columns, grid.notes if number == 1 else {})
        yield "</table>"
    if grid.footer:
        yield element("p", grid.footer, "footer")


def _header(column: Column) -> str:
    unit = element("small", f"[{column.unit}]") if column.unit else ""
    limit = element("small", column.limit, "limit") if column.limit else ""
    opening = '<th class="n">' if column.numeric else "<th>"
    return f"{opening}{escape(column.label)}{unit}{limit}</th>"


def _rows(grid: Grid, columns: Sequence[Column], notes: dict[int, str]) -> Iterator[str]:
    cells = []
    for column in columns:
        style = "long" if wraps(column) else "n" if column.numeric else ""
        cells.append([element("td", cell, style) for cell in column.cells])
    if grid.status:
        statuses = zip(grid.status_codes, grid.status.cells)
        cells.append([element("td", _SIGNS[code] + name, "status") for code, name in statuses])
    in_body = False
    for index, row in enumerate(zip(*cells)):
        code = grid.status_codes[index] if grid.status else OK
        opening = "<tr>" if code == OK else f'<tr class="{code}">'
        line = f"{opening}{''.join(row)}</tr>"
        if in_body and (index in notes or index == grid.gap):
            yield "</tbody>"
            in_body = False
        if index == grid.gap:
            yield f'<tbody><tr><td class="gap" colspan="{len(row)}">…</td></tr></tbody>'
        if index in notes:
            # A body of its own keeps a row and its note on one page.
            note = f'{opening}<td class="note" colspan="{len(row)}">{escape(notes[index])}</td></tr>'
            yield f'<tbody class="noted">{line}{note}</tbody>'
        else:
            yield line if in_body else "<tbody>" + line
            in_body = True
    if in_body:
        yield "</tbody>"

"""The protocol as one self-contained HTML page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..core.problems import OK
from ..i18n import current_language, tr
from .layout import Column, Fact, FactList, FilledCard, Grid, blocks, status_cells
from .markup import element, escape
from .model import Heading, Paragraph, Protocol, Sketch
from .sketch import SYMBOL_BOX, Drawn, draw
from .style import STYLE
from .widths import split, type_size, wraps

_SHORT_TABLE = 10
"""A table of no more rows is never broken across pages."""


def render(protocol: Protocol) -> str:
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="{escape(current_language())}">',
        '<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
        element("title", protocol.title),
        f"<style>{STYLE}</style></head><body>",
        element("h1", protocol.title),
        _particulars(protocol.particulars),
        *_sections(protocol),
        "</body></html>\n",
    ]
    return "\n".join(filter(None, lines))


def _particulars(particulars: Sequence[tuple[str, str]]) -> str:
    if not particulars:
        return ""
    cells = [element("th", label) + element("td", value) for label, value in particulars]
    rows = "".join(f"<tr>{''.join(cells[first : first + 2])}</tr>" for first in range(0, len(cells), 2))
    to_sign = f'<tr class="sign">{element("th", tr("Signature and stamp"))}<td colspan="3"></td></tr>'
    return f'<table class="particulars">{rows}{to_sign}</table>'


def _sections(protocol: Protocol) -> Iterator[str]:
    level = "h2"
    for block in blocks(protocol):
        if isinstance(block, Heading) and block.is_minor:
            level = "h4"
            yield element("h3", block.text, "minor")
        elif isinstance(block, Heading):
            level = "h3"
            yield element("h2", block.text, "chapter")
        elif isinstance(block, Paragraph):
            yield element("p", block.text, "warning" if block.warning else "")
        elif isinstance(block, FilledCard):
            yield _card(block)
        else:
            title = element(level, block.title) if block.title else ""
            if isinstance(block, Sketch):
                yield _figure(block, title)
            elif isinstance(block, FactList) and block.in_line:
                yield title + element("p", block, "facts")
            elif isinstance(block, FactList):
                yield f'<section class="short">{title}{_facts(block.facts)}</section>'
            else:
                yield from ("<section>", title, *_grid(block), "</section>")


def _figure(sketch: Sketch, heading: str) -> str:
    drawn = draw(sketch)
    if drawn is None:
        return ""
    legend = "".join(
        f'<span><svg width="24" height="14" viewBox="{SYMBOL_BOX}">{symbol}</svg>{escape(name)}</span>'
        for name, symbol in drawn.legend
    )
    remarks = element("p", drawn.remarks) if drawn.remarks else ""
    return f"<figure>{heading}{_picture(drawn, sketch.title)}<figcaption>{legend}{remarks}</figcaption></figure>"


def _picture(drawn: Drawn, title: str = "") -> str:
    label = escape(title or tr("Sketch"))
    return f'<svg viewBox="0 0 {drawn.width} {drawn.height}" role="img" aria-label="{label}">\n{drawn.shapes}\n</svg>'


def _card(card: FilledCard) -> str:
    ties = f"<section>{element('h3', card.ties.title)}{_facts(card.ties.facts)}</section>" if card.ties.facts else ""
    note = element("p", card.note.text, "warning" if card.note.warning else "") if card.note.text else ""
    columns = f'<div class="record">{_facts(card.facts)}{ties}</div><div>{_picture(card.sketch)}</div>'
    return f'<article class="card">{element("h2", card.title)}<div>{columns}</div>{note}</article>'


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
    yield from (element("p", remark, "caption") for remark in grid.remarks)
    parts = split(grid)
    for number, columns in enumerate(parts, 1):
        if len(parts) > 1:
            yield element("p", tr("Part {number} of {count}", number=number, count=len(parts)), "caption")
        full = " full" if len(parts) > 1 or grid.notes or len(columns) > 5 else ""
        short = " short" if len(grid.row_numbers) <= _SHORT_TABLE else ""
        signed = " signed" if grid.is_to_sign else ""
        headers = "".join(map(_header, [*columns, grid.status] if grid.status else columns))
        smaller = f' style="font-size: {0.85 * size:.2f}rem"' if (size := type_size(grid, columns)) < 1 else ""
        yield f'<table class="grid{full}{short}{signed}"{smaller}><thead><tr>{headers}</tr></thead>'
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
    if status := status_cells(grid):
        cells.append([element("td", cell, "status") for cell in status.cells])
    in_body = False
    for index, row in enumerate(zip(*cells)):
        code = grid.status_codes[index] if grid.status else OK
        opening = "<tr>" if code == OK else f'<tr class="{code}">'
        line = f"{opening}{''.join(row)}</tr>"
        if index in grid.bands:
            line = f'<tr class="band"><td colspan="{len(row)}">{escape(grid.bands[index])}</td></tr>{line}'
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

"""Sections as finished texts: the step that the page and the plain text share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Union

import numpy as np

from ..core.angles import AngleUnit
from ..core.arrays import Indices
from ..core.problems import RowNotes
from ..core.table import Kind, unit_of
from ..i18n import describe_all, field_label, limit_name, source_name, status_name, tr
from .cells import format_cells
from .model import Facts, Heading, LimitsUsed, Paragraph, Protocol, Sketch, Table


@dataclass(frozen=True)
class Column:
    label: str
    cells: Sequence[str]
    numeric: bool = False
    unit: str = ""
    limit: str = ""
    name: str = ""
    identifies: bool = False


@dataclass(frozen=True)
class Grid:
    """The shown rows of a table. `notes` and `gap` count among the shown rows."""

    title: str
    columns: Sequence[Column]
    row_numbers: Sequence[int]
    caption: str = ""
    status: Column | None = None
    status_codes: Sequence[str] = ()
    notes: dict[int, str] = field(default_factory=dict)
    gap: int | None = None
    """From this row on, only failed and warned rows are listed."""
    footer: str = ""


class Fact(NamedTuple):
    label: str
    value: str
    unit: str
    numeric: bool


@dataclass(frozen=True)
class FactList:
    title: str
    facts: Sequence[Fact]


Block = Union[Grid, FactList, Paragraph, Heading, Sketch]


def blocks(protocol: Protocol) -> Iterator[Block]:
    """The sections that have something to show."""
    for section in protocol.sections:
        block: Block | None
        if isinstance(section, Table):
            block = _grid(section, protocol.angle_unit, max(protocol.max_rows, 1))
        elif isinstance(section, Facts):
            block = _fact_list(section, protocol.angle_unit)
        elif isinstance(section, LimitsUsed):
            block = _legend(section)
        else:
            block = section
        if block is not None:
            yield block


def _grid(table: Table, angle_unit: AngleUnit, max_rows: int) -> Grid | None:
    count = len(table.columns[table.fields[0].name]) if table.fields else 0
    if not count:
        return None
    rows = _shown_rows(count, table.notes, max_rows)
    columns = _columns(table, rows, angle_unit)
    if not columns and table.notes is None:
        return None
    numbers = (rows + 1).tolist()
    footer = _left_out(count, rows, table.notes, max_rows) if len(rows) < count else ""
    if table.notes is None:
        return Grid(table.title, columns, numbers, table.caption, footer=footer)
    shown = table.notes.select(rows)
    codes = shown.status().tolist()
    names = {code: status_name(code) for code in set(codes)}
    status = Column(tr("Status"), [names[code] for code in codes])
    notes = {row: describe_all(problems, angle_unit) for row, problems in shown.problems().items()}
    gap = max_rows if max_rows < len(rows) < count else None
    return Grid(table.title, columns, numbers, table.caption, status, codes, notes, gap, footer)


def _shown_rows(count: int, notes: RowNotes | None, max_rows: int) -> Indices:
    first = np.arange(min(count, max_rows))
    if notes is None:
        return first
    # Failures go first, so that a flood of warnings cannot push one out.
    flagged = np.concatenate([np.flatnonzero(mask[max_rows:]) for mask in (notes.failed, notes.warned)])
    return np.concatenate([first, np.sort(flagged[:max_rows]) + max_rows])


def _columns(table: Table, rows: Indices, angle_unit: AngleUnit) -> list[Column]:
    columns = []
    leading = True
    for item in table.fields:
        leading = leading and item.kind in (Kind.TEXT, Kind.INTEGER)
        cells = format_cells(item, np.asarray(table.columns[item.name])[rows], angle_unit)
        if any(cells):
            unit, limit = unit_of(item, angle_unit), table.limits.get(item.name, "")
            columns.append(
                Column(field_label(item), cells, item.kind is not Kind.TEXT, unit, limit, item.name, leading)
            )
    return columns


def _left_out(count: int, rows: Indices, notes: RowNotes | None, max_rows: int) -> str:
    sentences = [tr("Rows left out: {left} of {count}.", left=count - len(rows), count=count)]
    if notes is not None and len(rows) > max_rows:
        sentences.append(tr("After row {row}, only failed rows and rows with a warning are listed.", row=max_rows))
        failed, warned = (int(mask.sum() - mask[rows].sum()) for mask in (notes.failed, notes.warned))
        if failed or warned:
            sentences.append(
                tr("Among those left out, failed: {failed}, with a warning: {warned}.", failed=failed, warned=warned)
            )
    sentences.append(tr("The output layers hold all rows; the advanced parameter REPORT_ROWS raises this cap."))
    return " ".join(sentences)


def _fact_list(section: Facts, angle_unit: AngleUnit) -> FactList | None:
    facts = []
    for item, value in section.items:
        (text,) = format_cells(item, [value], angle_unit)
        if text:
            facts.append(Fact(field_label(item), text, unit_of(item, angle_unit), item.kind is not Kind.TEXT))
    return FactList(section.title, facts) if facts else None


def _legend(section: LimitsUsed) -> Grid | None:
    limits = list(dict.fromkeys(section.limits))
    if not limits:
        return None
    columns = [
        Column(tr("Check"), [limit_name(limit.key) for limit in limits], identifies=True),
        Column(tr("Limit"), [str(limit) for limit in limits]),
        Column(tr("Source"), [source_name(limit.source) for limit in limits]),
    ]
    footer = tr("Smernik compares the results with these limits; it does not certify legal compliance.")
    return Grid(tr("Limits used"), columns, range(1, len(limits) + 1), footer=footer)

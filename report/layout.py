"""Sections as finished texts: the step that the page, the PDF and the plain text share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from string import ascii_uppercase
from typing import NamedTuple, Union

import numpy as np

from ..core.angles import AngleUnit
from ..core.arrays import Indices
from ..core.plane import distance
from ..core.problems import FAILED, OK, WARNING, Problem, RowNotes
from ..core.table import Field, Kind, unit_of
from ..i18n import describe_all, field_label, limit_name, source_name, status_name, tr, value_name
from .cells import format_cells
from .model import Card, Facts, Heading, LimitsUsed, Notes, Paragraph, Protocol, Sketch, Table
from .remarks import Remarks
from .sketch import Drawn, draw_location

_SIGNS = {OK: "", WARNING: "! ", FAILED: "× "}
_TIE = Field("distance", "", Kind.LENGTH, 2)
_LONGEST_ON_CARD, _LONGEST_TARGET, _LONGEST_NOTE = 300, 60, 1000
"""Letters. Longer texts are cut, so that a card fits on a page."""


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
    bands: dict[int, str] = field(default_factory=dict)
    remarks: Sequence[str] = ()
    """Those that many rows share, and that no earlier table has given."""
    is_to_sign: bool = False


class Fact(NamedTuple):
    label: str
    value: str
    unit: str
    numeric: bool

    def __str__(self) -> str:
        return f"{self.label}: {self.value} {self.unit}".rstrip()


@dataclass(frozen=True)
class FactList:
    title: str
    facts: Sequence[Fact]
    in_line: bool = False

    def __str__(self) -> str:
        return " · ".join(map(str, self.facts))


@dataclass(frozen=True)
class FilledCard:
    title: str
    facts: Sequence[Fact]
    ties: FactList
    sketch: Drawn
    note: Paragraph


Block = Union[Grid, FactList, Paragraph, Heading, Sketch, FilledCard]


def blocks(protocol: Protocol) -> Iterator[Block]:
    """The sections that have something to show, from the run's facts on."""
    if protocol.facts:
        yield FactList("", [Fact(label, value, "", False) for label, value in protocol.facts], in_line=True)
    unit, max_rows = protocol.angle_unit, max(protocol.max_rows, 1)
    shown = {id(table): _Shown.of(table, max_rows) for table in protocol.sections if isinstance(table, Table)}
    remarks = Remarks((own for table in shown.values() for own in table.problems.values()), unit)
    for section in protocol.sections:
        block: Block | None
        if isinstance(section, Table):
            block = _grid(section, shown[id(section)], remarks, section.angle_unit or unit, max_rows)
        elif isinstance(section, Facts):
            block = _fact_list(section, unit)
        elif isinstance(section, Notes):
            block = Paragraph(describe_all(section.problems, unit), section.warning)
        elif isinstance(section, LimitsUsed):
            block = _legend(section)
            if block and section.is_chapter:
                yield Heading(block.title)
                block = replace(block, title="")
        elif isinstance(section, Card):
            block = _filled_card(section, unit)
        else:
            block = section
        if block is not None:
            yield block


def status_cells(grid: Grid) -> Column | None:
    """With a sign that still tells a doubtful row in black and white."""
    if grid.status is None:
        return None
    return replace(grid.status, cells=[_SIGNS[code] + name for code, name in zip(grid.status_codes, grid.status.cells)])


class _Shown(NamedTuple):
    total: int
    rows: Indices
    codes: list[str]
    problems: dict[int, list[Problem]]

    @classmethod
    def of(cls, table: Table, max_rows: int) -> _Shown:
        count = len(table.columns[table.fields[0].name]) if table.fields else 0
        rows = _shown_rows(count, table.notes, max_rows)
        if table.notes is None:
            return cls(count, rows, [], {})
        notes = table.notes.select(rows)
        return cls(count, rows, notes.status().tolist(), notes.problems())


def _grid(table: Table, shown: _Shown, remarks: Remarks, angle_unit: AngleUnit, max_rows: int) -> Grid | None:
    count, rows = shown.total, shown.rows
    columns = _columns(table, rows, angle_unit) if count else []
    if not (columns or shown.problems):
        return None
    footer = _left_out(count, rows, table.notes, max_rows) if len(rows) < count else ""
    bands = {place: table.bands[row] for place, row in enumerate(rows.tolist()) if row in table.bands}
    grid = Grid(
        table.title,
        columns,
        (rows + 1).tolist(),
        table.caption,
        footer=footer,
        bands=bands,
        is_to_sign=table.is_to_sign,
    )
    if not shown.problems:
        return grid
    names = {code: status_name(code) for code in set(shown.codes)}
    cells, notes = [names[code] for code in shown.codes], {}
    for row, problems in sorted(shown.problems.items()):
        marks, own = remarks.of_row(problems)
        cells[row] = " ".join([cells[row], *marks])
        if own:
            notes[row] = own
    gap = max_rows if max_rows < len(rows) < count else None
    status = Column(tr("Status"), cells)
    return replace(grid, status=status, status_codes=shown.codes, notes=notes, gap=gap, remarks=remarks.take_new())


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
            cells = [value_name(item.name, cell) for cell in cells] if item.kind is Kind.TEXT else cells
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
    sentences.append(
        tr("The output layers hold all rows; “Most rows in a table of the protocol” (REPORT_ROWS) raises this cap.")
    )
    return " ".join(sentences)


def _fact_list(section: Facts, angle_unit: AngleUnit) -> FactList | None:
    facts = []
    for item, value in section.items:
        (text,) = format_cells(item, [value], angle_unit)
        if text:
            text = value_name(item.name, text)
            facts.append(Fact(field_label(item), text, unit_of(item, angle_unit), item.kind is not Kind.TEXT))
    return FactList(section.title, facts, section.in_line) if facts else None


def _filled_card(card: Card, angle_unit: AngleUnit) -> FilledCard:
    facts = []
    for item, value in card.facts:
        text = _shortened(format_cells(item, [value], angle_unit)[0], _LONGEST_ON_CARD)
        is_number = bool(text) and item.kind is not Kind.TEXT
        facts.append(Fact(field_label(item), text, unit_of(item, angle_unit) if text else "", is_number))
    lengths = format_cells(_TIE, distance(card.sketch.yx, card.sketch.corners), angle_unit)
    ties = [
        Fact(f"{letter} – {_shortened(target, _LONGEST_TARGET)}", length, "m", True)
        for letter, target, length in zip(ascii_uppercase, card.targets, lengths)
    ]
    note = _shortened(describe_all(card.notes.problems, angle_unit), _LONGEST_NOTE)
    return FilledCard(
        _shortened(card.title, _LONGEST_ON_CARD),
        facts,
        FactList(tr("Ties to corners"), ties),
        draw_location(card.sketch, ascii_uppercase, lengths),
        Paragraph(note, card.notes.warning),
    )


def _shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"


def _legend(section: LimitsUsed) -> Grid | None:
    limits = list(dict.fromkeys(section.limits))
    if not limits:
        return None
    columns = [
        Column(tr("Check"), [limit_name(limit.key) for limit in limits], identifies=True),
        Column(tr("Limit value"), [str(limit) for limit in limits]),
        Column(tr("Source"), [source_name(limit.source) for limit in limits]),
    ]
    footer = tr("Smernik compares the results with these limits; it does not certify legal compliance.")
    return Grid(tr("Limits used"), columns, range(1, len(limits) + 1), footer=footer)

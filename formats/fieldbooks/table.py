"""A plain table of sightings, under a header that names the observation table's columns."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.angles import AngleUnit
from ...core.arrays import Floats, Mask, Texts, number_distinct, texts
from ...core.fieldwork.books.corrections import USE
from ...core.fieldwork.observations import (
    DETAIL,
    MEASURED_COLUMNS,
    NUMBER_COLUMNS,
    ORIENTATION,
    TEXT_COLUMNS,
    Observations,
)
from ...core.files import Progress
from ...core.problems import FAILED, OK, WARNING, RowNotes, SurveyError, problem
from ...core.reading.parsing import parse_number, plain
from ...core.table import Columns, Kind
from ..tables.cells import SPACES, shown, split
from ..tables.columns import Request, read_columns
from ..tables.headings import Header, meanings_of
from ..tables.layouts import Wanted
from ..tables.reader import table_in_lines
from ..tables.table import Table
from .book import UNNAMED, FieldBook, LineNote

NAME = "table"
_ROLES = {
    **dict.fromkeys(("orientation", "orientace", "orientacia"), ORIENTATION),
    **dict.fromkeys(("detail", "podrobny", "podrobny bod", "detail point"), DETAIL),
}
_USES = {
    **dict.fromkeys(("", "1", "true", "yes", "y", "ano", "a", "pravda"), True),
    **dict.fromkeys(("0", "false", "no", "n", "ne", "nie", "nepravda"), False),
}


@dataclass(frozen=True)
class _Sightings(Wanted):
    def header(self, headings: Sequence[str]) -> Header:
        """Beside staff readings, a point and a length are those of a levelled setup, and no sighting."""
        found, meant = super().header(headings), {name for each in headings for name in meanings_of(each)}
        is_levelled = {"back", "fore"} <= meant and found.places.keys().isdisjoint(("direction", "zenith"))
        return replace(found, places={}) if is_levelled else found

    def is_header(self, names: Collection[str]) -> bool:
        return "target" in names and any(name in names for name in MEASURED_COLUMNS)


SIGHTINGS = _Sightings(
    dict.fromkeys((*TEXT_COLUMNS, USE), Kind.TEXT)
    | dict.fromkeys((*NUMBER_COLUMNS, "level_dh", "level_len"), Kind.LENGTH)
    | dict.fromkeys(("direction", "zenith"), Kind.ANGLE)
)


def with_known_roles(roles: Floats) -> Floats:
    """The core's words for the roles that are written in any of the three languages. Others stay as they are."""
    numbers, distinct = number_distinct(roles.tolist())
    return texts([_ROLES.get(plain(word), word) for word in distinct])[numbers]


def is_in_use(word: str) -> bool | None:
    """What a cell of the column `use` says. None if it is no such word. Excel writes NEPRAVDA, and a workbook 0.0."""
    number = parse_number(word)
    return bool(number) if number in (0, 1) else _USES.get(plain(word) or word)


def rows_in_use(words: Texts, notes: RowNotes) -> Mask:
    """A row whose word is not understood fails."""
    numbers, distinct = number_distinct(words.tolist())
    said = [is_in_use(word) for word in distinct]
    notes.fail(np.array([each is None for each in said], dtype=bool)[numbers], "bad_use", value=words)
    return np.array([each is not False for each in said], dtype=bool)[numbers]


def is_only_levelled(columns: Columns) -> Mask:
    return np.isfinite(columns["level_dh"]) & np.isnan([columns[name] for name in MEASURED_COLUMNS]).all(axis=0)


def take_stations_from_above(columns: dict[str, Floats], notes: RowNotes) -> None:
    """People write a station once, or merge its cells."""
    station, setup = columns["station"], columns["setup"]
    filled = []
    for row in (np.flatnonzero(station[1:] == "") + 1).tolist():
        if station[row - 1]:
            station[row], setup[row] = station[row - 1], setup[row] or setup[row - 1]
            filled.append(row)
    notes.warn(filled, "book_station_from_above", id=station[filled])


def _filled_down(setups: Floats) -> Floats:
    return setups[np.maximum.accumulate(np.where(setups != "", np.arange(len(setups)), 0))]


def read(table: Table, name: str, angle_unit: AngleUnit, progress: Progress) -> FieldBook:
    """`angle_unit` holds for a column whose heading and cells name none."""
    for column, repeat in table.header.repeats.items():
        first, second = (table.header.headings[each] for each in (table.header.places[column].column, repeat))
        raise SurveyError("column_twice", layer=name, first=shown(first), second=shown(second))
    request = Request(SIGHTINGS.kinds, angle_unit, names_unused=True, plain_ids=True, cells_may_name_unit=True)
    typed = read_columns(table.blocks(progress), request, name)
    progress(1.0)
    columns, notes, lines = typed.columns, typed.notes, typed.lines
    warnings, is_used = [*table.warnings, *typed.warnings], rows_in_use(columns.pop(USE), notes)
    if "station" in typed.present:
        take_stations_from_above(columns, notes)
        notes.fail(columns["station"] == "", "empty_value", column="station")
    else:
        columns["setup"] = _filled_down(columns["setup"])
        setups = number_distinct(columns["setup"].tolist())[0]
        columns["station"] = texts([f"{UNNAMED}{number + 1}" for number in setups.tolist()])
    columns["role"] = roles = with_known_roles(columns["role"])
    notes.fail(~np.isin(roles, ("", ORIENTATION, DETAIL)), "bad_role", value=roles)
    notes.fail(columns["target"] == "", "empty_value", column="target")
    is_levelled = is_only_levelled(columns) & ~notes.failed
    del columns["level_dh"], columns["level_len"]
    notes.fail(
        np.isnan([columns[column] for column in MEASURED_COLUMNS]).all(axis=0) & ~is_levelled, "nothing_measured"
    )
    for column in ("slope_dist", "distance", "grid_dist"):
        # A distance of 0 is how instruments say that none was measured.
        columns[column][columns[column] == 0] = np.nan

    progress(1.0)
    told = [LineNote(title.line, OK, problem("book_title", text=title.text)) for title in table.titles]
    for row, causes in notes.problems().items():
        if is_used[row]:
            told += [LineNote(int(lines[row]), FAILED if notes.failed[row] else WARNING, cause) for cause in causes]
    told += [LineNote(line, OK, problem("level_no_sighting")) for line in lines[is_levelled].tolist()]
    kept = np.flatnonzero((~notes.failed | ~is_used) & ~is_levelled)
    observations, told = Observations(**columns).select(kept), sorted(told, key=lambda note: note.line)
    return FieldBook(NAME, observations, lines[kept], [], [], told, "", warnings, is_used[kept])


def read_text_table(
    table: Table, lines: Sequence[str], is_open: bool, name: str, angle_unit: AngleUnit, progress: Progress
) -> FieldBook:
    """`is_open` says that no line break ends the text, so a cut may have taken the end of its last line."""
    if not (is_open and _is_cut_off(lines, table.sheet.separator)):
        return read(table, name, angle_unit, progress)
    book = read(table_in_lines(lines[:-1], SIGHTINGS), name, angle_unit, progress)
    lost = LineNote(len(lines), FAILED, problem("book_open_line", text=shown(lines[-1])))
    return replace(book, notes=[*book.notes, lost], warnings=[problem("book_cut_off", line=len(lines)), *book.warnings])


def _is_cut_off(lines: Sequence[str], separator: str) -> bool:
    """True if the last row is shorter than the row of data before it, or stops inside a quote."""
    filled = [line for line in lines[-20:] if line.strip()]
    if len(filled) < 3 or not lines[-1].strip(" \t;,"):
        return False
    before, last = (line.split() if separator == SPACES else split(line, separator) for line in filled[-2:])
    return len(last) < len(before) or filled[-1].count('"') % 2 > filled[-2].count('"') % 2

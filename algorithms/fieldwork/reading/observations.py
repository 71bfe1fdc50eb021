"""The observation table, as every algorithm that reads one has it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core.arrays import Mask, repeated
from ....core.fieldwork.books.records import Records
from ....core.fieldwork.books.reduced import Book, Origin
from ....core.fieldwork.observations import LEVELLED_ROW, MEASURED_COLUMNS, Observations
from ....core.fieldwork.reduction import reduce_observations
from ....core.fieldwork.settings import FieldSettings
from ....core.points import PointSet
from ....core.problems import RowNotes, SurveyError
from ....core.table import Kind
from ....formats.fieldbooks.book import FieldBook
from ....formats.fieldbooks.table import (
    NAME,
    is_only_levelled,
    rows_in_use,
    take_stations_from_above,
    with_known_roles,
)
from ....i18n import _
from ....report.fields import common as fields
from ....report.fields.fieldwork import (
    DIRECTION,
    GRID_DIST,
    H_STATION,
    H_TARGET,
    OFF_ALONG,
    OFF_RIGHT,
    ROLE,
    SETUP,
    SLOPE_DIST,
    USE,
    ZENITH,
)
from ....report.fields.levelling import LEVEL_DH, LEVEL_LEN
from ...frame.reading.tables import Column, InputTable, Rows
from ...frame.reading.verdicts import EARLIER_VERDICT, with_earlier_verdict
from ...frame.run import Run
from .book_settings import BookSettings
from .books import BookInput

USED = Column(replace(USE, kind=Kind.TEXT), required=False)
OBSERVATIONS = InputTable(
    "OBSERVATIONS",
    _("Observations"),
    (
        Column(SETUP, _("tells two occupations of one station apart; else a run of rows is a setup"), False),
        Column(fields.STATION, _("the point under the instrument")),
        Column(fields.TARGET, _("the sighted point")),
        Column(fields.CODE, _("a description, which the new point keeps"), False),
        Column(ROLE, _("orientation or detail; if empty, a known target is an orientation"), False),
        Column(DIRECTION, _("the reading of the horizontal circle, clockwise"), False),
        Column(ZENITH, _("the reading of the vertical circle, 0 straight up; over 200 gon in face II"), False),
        Column(SLOPE_DIST, _("as measured"), False),
        Column(fields.DISTANCE, _("horizontal, as measured"), False),
        Column(GRID_DIST, _("in the plane of the coordinates; it wins over the other two and is never scaled"), False),
        Column(H_STATION, required=False),
        Column(H_TARGET, required=False),
        Column(OFF_ALONG, _("from the prism, away from the station"), False),
        Column(OFF_RIGHT, _("from the prism, right of the sight"), False),
    ),
    further=(
        *EARLIER_VERDICT,
        USED,
        Column(LEVEL_DH, required=False),
        Column(LEVEL_LEN, required=False),
        Column(fields.FILE, required=False),
        Column(fields.FILE_LINE, required=False, is_dispensable=True),
    ),
)


def read_observations(run: Run) -> tuple[Observations, RowNotes, Origin]:
    rows = run[OBSERVATIONS]
    recorded, notes, is_used = _observations_in(rows)
    return recorded, notes.skipping(~is_used, "switched_off"), _origin(rows)


def read_book(run: Run, known: PointSet, settings: FieldSettings) -> Book:
    recorded, notes, origin = read_observations(run)
    survey = reduce_observations(recorded, known, notes, settings)
    for warning in survey.warnings:
        run.warn(warning)
    return Book(recorded, notes, survey, origin)


def table_as_book(rows: Rows, settings: BookSettings) -> BookInput:
    """So that it can be joined with field books. A row that has no line in any file goes by its own number."""
    (recorded, notes, is_used), origin = _observations_in(rows), _origin(rows)
    every, nothing = np.arange(len(recorded)), np.zeros(0, dtype=np.intp)
    files, lines = (
        np.where(origin.files == "", rows.source.name, origin.files),
        np.where(origin.lines, origin.lines, every + 1),
    )
    records = Records(files, lines, recorded.target.copy(), notes, every, nothing, nothing)
    return BookInput(
        FieldBook(NAME, recorded, lines, [], [], [], is_used=is_used), records, True, rows.source.name, settings
    )


def _observations_in(rows: Rows) -> tuple[Observations, RowNotes, Mask]:
    notes, columns = rows.notes, rows.columns | {"role": with_known_roles(rows.columns["role"])}
    if rows.source.is_file:
        notes = notes.without("empty_value")
        take_stations_from_above(columns, notes)
    notes = with_earlier_verdict(notes, rows) if "status" in rows.present else notes
    if not rows.present & {*MEASURED_COLUMNS, LEVEL_DH.name}:
        raise SurveyError("no_measured_column", layer=rows.source.name, columns=", ".join(MEASURED_COLUMNS))
    is_used = rows_in_use(columns[USE.name], notes) if USE.name in rows.present else np.ones(len(rows), dtype=bool)
    notes = notes.skipping(is_only_levelled(columns) & is_used & ~notes.failed, LEVELLED_ROW)
    return Observations(**{column.name: columns[column.name] for column in OBSERVATIONS.columns}), notes, is_used


def _origin(rows: Rows) -> Origin:
    """An imported table knows the lines of the field book that it comes from."""
    imported = np.nan_to_num(rows.columns["file_line"]).astype(np.intp)
    if imported.any():
        return Origin(rows.columns["file"], imported)
    return Origin(repeated(rows.source.name, len(rows)), rows.lines if len(rows.lines) else imported)

"""The fields and the protocol of the polar method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Indices
from ...core.fieldwork.jobs.polar import PolarJob
from ...core.fieldwork.observations import ORIENTATION
from ...core.fieldwork.polar.result import CHECK
from ...core.fieldwork.polar.walk import FREE_STATION, RESECTION
from ...core.problems import RowNotes
from ...core.table import Columns, Field, Kind
from ...i18n import _, describe_all, tr
from ...report import Facts, Heading, Paragraph, Section, Table
from ..frame import fields
from ..frame.run import Run
from .book_sections import sighting_columns
from .inputs import CODE, DH, DIRECTION, GRID_DIST, H_STATION, SCALE_FIELD, SCALE_HEIGHT, SETUP

REPEAT_FIELDS = (Field("count", _("Determinations"), Kind.INTEGER), fields.DP, fields.S_XY, fields.DZ)
SHIFT = Field("shift", _("Orientation shift"), Kind.DIRECTION)
STATION_FACTS = (
    fields.Y,
    fields.X,
    fields.Z,
    H_STATION,
    SCALE_FIELD,
    SCALE_HEIGHT,
    SHIFT,
    Field("m0", _("Mean error of a direction"), Kind.ANGLE),
)
STATION_FIELDS = (fields.STATION, SETUP, fields.METHOD, *STATION_FACTS, Field("count", _("Orientations"), Kind.INTEGER))
LENGTH_TEST = (Field("dd", _("Δd"), Kind.LENGTH), replace(fields.LIMIT, name="dd_lim"))
ORIENTATION_TESTS = (
    Field("residual", _("Residual"), Kind.ANGLE),
    Field("res_lim", _("Limit"), Kind.ANGLE),
    *LENGTH_TEST,
)
DP_LIMIT = replace(fields.LIMIT, name="dp_lim")
_SIGHT = (fields.TARGET, DIRECTION, fields.BEARING, GRID_DIST)


def rows_table(title: str, shown: Sequence[Field], columns: Columns, notes: RowNotes, rows: Indices) -> Table:
    return Table(title, shown, {field.name: columns[field.name][rows] for field in shown}, notes.select(rows))


def setup_sections(run: Run, job: PolarJob, most_rows: int) -> Iterator[Section]:
    """A chapter for each setup, as far as `most_rows` reach; then one table for the rest."""
    survey, used_as, stations = job.survey, job.polar.sightings.used_as, vars(job.polar.stations)
    columns = sighting_columns(survey) | vars(job.polar.sightings)
    shown = int(np.searchsorted(np.cumsum(survey.by_setup.sizes + len(STATION_FACTS)), most_rows)) + 1
    problems = job.setup_notes.problems()
    for setup in range(min(shown, len(stations["station"]))):
        is_free = stations["method"][setup] in (FREE_STATION, RESECTION)
        name = stations["station"][setup]
        yield Heading(tr("Free station {id}", id=name) if is_free else tr("Station {id}", id=name))
        if setup in problems:
            yield Paragraph(describe_all(problems[setup], run.angle_unit), warning=True)
        if job.setup_notes.failed[setup]:
            continue
        yield Facts("", [(field, stations[field.name][setup]) for field in STATION_FACTS])
        rows = survey.by_setup[setup]
        orientations, checks = used_as[rows] == ORIENTATION, used_as[rows] == CHECK
        for title, own, chosen in (
            (tr("Orientation"), (*ORIENTATION_TESTS, fields.DZ), orientations),
            (tr("Checks on points with coordinates"), (fields.Y, fields.X, fields.DP, DP_LIMIT, fields.DZ), checks),
            (tr("Detail points"), (DH, fields.Y, fields.X, fields.Z), ~orientations & ~checks),
        ):
            yield rows_table(title, (*_SIGHT, *own), columns, survey.notes, rows[chosen])

    rest = np.arange(shown, len(stations["station"]))
    if len(rest):
        yield Heading(tr("Further stations"))
        yield rows_table("", (fields.STATION, *STATION_FACTS), stations, job.setup_notes, rest)
        flagged = np.flatnonzero((survey.sightings.setup >= shown) & (survey.notes.failed | survey.notes.warned))
        yield rows_table(tr("Their sightings with a note"), (fields.STATION, *_SIGHT), columns, survey.notes, flagged)


def measured_twice(job: PolarJob) -> Table:
    rows = np.flatnonzero(job.points.count > 1)
    columns = job.points.columns() | {"dp_lim": np.full(len(job.points), job.polar.dp_limit)}
    return rows_table(
        tr("Points measured twice"), (fields.ID, *REPEAT_FIELDS, DP_LIMIT), columns, job.point_notes, rows
    )


def new_points(columns: Columns, notes: RowNotes, *more: Field) -> Table:
    return Table(tr("New points"), (fields.ID, fields.Y, fields.X, fields.Z, fields.M_XY, *more, CODE), columns, notes)

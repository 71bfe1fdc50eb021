"""The protocol of the polar method: each setup with its readings, and beside them what they gave."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....core.arrays import Floats, Groups
from ....core.fieldwork.books.reduced import Book, taken
from ....core.fieldwork.jobs.polar import PolarJob
from ....core.fieldwork.observations import ORIENTATION
from ....core.fieldwork.polar.result import CHECK
from ....core.fieldwork.polar.walk import FREE_STATION, RESECTION
from ....core.limits import Limit
from ....core.points import PointSet
from ....i18n import tr
from ...fields import common as fields
from ...fields.fieldwork import AS_READ, DH, DP_LIMIT, GRID_DIST, OF_STATION, ORIENTATION_TESTS, REPEATS
from ...model import Facts, Heading, LimitsUsed, Marks, Notes, Section, Sketch, Table
from ..common import given_marks, given_points, new_points, rows_table
from .book import not_used, repeats

_SIGHT = (fields.TARGET, *AS_READ, GRID_DIST)
_LINES_OF_A_HEADING = 8


def polar_sections(
    job: PolarJob, book: Book, known: PointSet, is_sjtsk: bool, limits: Sequence[Limit], most_rows: int
) -> list[Section]:
    sightings, used = job.survey.sightings, job.polar.sightings.used_as != ""
    given = known.among(sightings.station, sightings.target)
    sights = job.polar.points.yx[np.column_stack([sightings.station[used], sightings.target[used]])]
    return [
        new_points(job.points.columns(), job.point_notes),
        measured_twice(job),
        Sketch(
            given_marks(known, given), Marks(job.points.id, job.points.yx, job.point_notes.warned), sights, is_sjtsk
        ),
        given_points(known, given),
        not_used(book, book.notes.unused),
        *setup_sections(job, book, most_rows),
        repeats(job.survey),
        LimitsUsed(limits),
    ]


def setup_sections(job: PolarJob, book: Book, most_rows: int) -> Iterator[Section]:
    """A chapter for each setup, as far as `most_rows` reach; then one table for the rest."""
    survey, stations, columns = job.survey, vars(job.polar.stations), _by_recorded_row(job, book)
    rows, count = np.flatnonzero(~book.notes.unused), len(stations["station"])
    setup_of, used_as = survey.sightings.setup[survey.of_row[rows]], job.polar.sightings.used_as[survey.of_row[rows]]
    by_setup, problems = Groups(setup_of, count), job.setup_notes.problems()
    shown = int(np.searchsorted(np.cumsum(by_setup.sizes + _LINES_OF_A_HEADING), most_rows)) + 1
    for setup in range(min(shown, count)):
        is_free, name = stations["method"][setup] in (FREE_STATION, RESECTION), stations["station"][setup]
        yield Heading(tr("Free station {id}", id=name) if is_free else tr("Station {id}", id=name))
        if setup in problems:
            yield Notes(problems[setup], bool(job.setup_notes.failed[setup] | job.setup_notes.warned[setup]))
        if job.setup_notes.failed[setup]:
            continue
        yield Facts("", [(field, stations[field.name][setup]) for field in OF_STATION], in_line=True)
        own = by_setup[setup]
        orientations, checks = used_as[own] == ORIENTATION, used_as[own] == CHECK
        for title, results, chosen in (
            (tr("Orientation"), (fields.BEARING, *ORIENTATION_TESTS, fields.DZ), orientations),
            (tr("Checks on points with coordinates"), (fields.Y, fields.X, fields.DP, DP_LIMIT, fields.DZ), checks),
            (tr("Detail points"), (DH, fields.Y, fields.X, fields.Z), ~orientations & ~checks),
        ):
            yield rows_table(title, (*_SIGHT, *results), columns, book.notes, rows[own[chosen]])

    rest = np.arange(shown, count)
    if len(rest):
        yield Heading(tr("Further stations"))
        yield rows_table("", (fields.STATION, *OF_STATION), stations, job.setup_notes, rest)
        flagged = rows[(setup_of >= shown) & book.notes.warned[rows]]
        yield rows_table(tr("Their sightings with a note"), (fields.STATION, *_SIGHT), columns, book.notes, flagged)


def _by_recorded_row(job: PolarJob, book: Book) -> dict[str, Floats]:
    """What a sighting gave stands beside the first of its readings."""
    survey, first = job.survey, np.full(len(book.recorded), -1)
    first[survey.first_row] = np.arange(len(survey.sightings))
    recorded = book.recorded.columns()
    results = taken(vars(job.polar.sightings), first)
    # A distance that was recorded in the grid is a reading, and the protocol must hold it as it was.
    grid = np.where(np.isnan(recorded["grid_dist"]), results["grid_dist"], recorded["grid_dist"])
    return recorded | results | {"grid_dist": grid}


def measured_twice(job: PolarJob) -> Table:
    rows = np.flatnonzero(job.points.count > 1)
    columns = job.points.columns() | {"dp_lim": np.full(len(job.points), job.polar.dp_limit)}
    return rows_table(tr("Points measured twice"), (fields.ID, *REPEATS, DP_LIMIT), columns, job.point_notes, rows)

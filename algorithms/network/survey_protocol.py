"""The one protocol of a whole survey: the result first, then how it came about."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Floats, Indices, Points
from ...core.fieldwork.control.whole_survey import WholeSurvey
from ...core.fieldwork.orthogonal import OrthogonalResult
from ...core.limits import Limit
from ...core.points import PointSet
from ...core.problems import RowNotes
from ...core.table import Columns
from ...i18n import tr
from ...layers.axes import Axes
from ...report import Heading, LimitsUsed, Marks, Section, Sketch, Table
from ..fieldwork import book_sections, orthogonal_sections, polar_sections
from ..fieldwork.files.book_file import Records, note_table
from ..fieldwork.inputs import Book
from ..frame import fields, sections
from ..frame.common import REPORT_ROWS
from ..frame.run import Run
from ..point_field.common import ACC_CLASS
from . import protocol
from .view import NetworkView

_SKETCH_MARGIN, _LEAST_MARGIN = 0.08, 10.0
"""Around the computed points: a share of their extent, and metres."""
_MOST_SIGHTS = 100
"""Past so many, the sights to detail points would hide the points."""


@dataclass(frozen=True)
class Job:
    """A computed survey, with what it was computed from."""

    axes: Axes
    known: PointSet
    book: Book
    records: Records
    whole: WholeSurvey
    taped: OrthogonalResult | None
    taped_rows: Columns
    taped_notes: RowNotes
    limits: Sequence[Limit]

    @cached_property
    def yx(self) -> Points:
        return np.column_stack([self.whole.points["y"], self.whole.points["x"]])

    @cached_property
    def sights(self) -> tuple[Indices, Indices]:
        survey, placed = self.whole.survey, self.whole.polar.yx
        seen = survey.sightings
        drawn = ~survey.notes.failed & np.isfinite(placed[seen.station, 0] + placed[seen.target, 0])
        return sections.distinct_sights(seen.station[drawn], seen.target[drawn])


def survey_sections(run: Run, job: Job) -> list[Section]:
    whole, known, seen = job.whole, job.known, job.whole.survey.sightings
    given = sections.used_points(known, seen.station, seen.target, known.index.find(job.taped_rows["target"]))
    return [
        _sketch(job, given),
        sections.given_points(known, given),
        Table(tr("Points not computed"), (fields.ID,), {"id": whole.survey.ids[whole.missing]}, whole.missing_notes),
        note_table(tr("Records not used"), job.records, np.flatnonzero(job.records.notes.failed)),
        *_control(job),
        *polar_sections.setup_sections(run, whole.survey, whole.polar, int(run[REPORT_ROWS])),
        *_orthogonal(job),
        Heading(tr("Result")),
        polar_sections.measured_twice(whole.polar),
        polar_sections.new_points(whole.points, whole.point_notes, ACC_CLASS),
        Heading(tr("Field book")),
        book_sections.measurements(job.book),
        book_sections.repeats(whole.survey),
        LimitsUsed(list({limit.key: limit for limit in job.limits}.values())),
    ]


def _sketch(job: Job, given: Indices) -> Sketch:
    """Framed on the stations and the computed points. A sight to a far orientation ends at the frame."""
    whole = job.whole
    ends = np.column_stack(job.sights)
    if len(ends) > _MOST_SIGHTS:
        ends = ends[(ends < len(whole.survey.known)).all(axis=1)]
    sights = whole.polar.yx[ends]
    if len(job.yx):
        framed = np.vstack([job.yx, whole.polar.yx[whole.survey.setups.station]])
        low, high = np.nanmin(framed, axis=0), np.nanmax(framed, axis=0)
        margin = max(_SKETCH_MARGIN * float((high - low).max()), _LEAST_MARGIN)
        low, high = low - margin, high + margin
        given = given[((job.known.yx[given] >= low) & (job.known.yx[given] <= high)).all(axis=1)]
        sights = _cut(_cut(sights, low, high)[:, ::-1], low, high)
    new = Marks(whole.points["id"], job.yx, whole.point_notes.warned)
    return Sketch(sections.given_marks(job.known, given), new, sights, job.axes.is_sjtsk)


def _cut(sights: Floats, low: Floats, high: Floats) -> Floats:
    """Each end that lies outside the frame is drawn back to it, along the sight."""
    start, ray = sights[:, 0], sights[:, 1] - sights[:, 0]
    inside = np.clip(sights[:, 1], low, high) - start
    share = np.divide(inside, ray, out=np.ones_like(ray), where=ray != 0).min(axis=1, keepdims=True)
    return np.stack([start, start + np.clip(share, 0, 1) * ray], axis=1)


def _control(job: Job) -> Iterator[Section]:
    if job.whole.plane:
        view = NetworkView(job.whole.plane, job.axes)
        yield Heading(tr("Adjustment of the control"))
        yield replace(view.sketch(), title=tr("Control"))
        yield protocol.summary(view)
        yield from (*protocol.point_tables(view), *protocol.measurement_tables(view))
    if job.whole.heights:
        view = NetworkView(job.whole.heights, job.axes)
        yield Heading(tr("Adjustment of the heights"))
        yield protocol.summary(view)
        yield from (*protocol.point_tables(view), *protocol.measurement_tables(view))


def _orthogonal(job: Job) -> Iterator[Section]:
    if job.taped:
        yield Heading(tr("Orthogonal survey"))
        yield from orthogonal_sections.tables(job.taped, job.taped_rows, job.taped_notes)

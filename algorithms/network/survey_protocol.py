"""The one protocol of a whole survey: the result first, then how it came about."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Floats, Indices, Texts
from ...core.fieldwork.jobs.whole import WholeJob
from ...core.limits import Limit
from ...core.points import PointSet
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
class ComputedBook:
    """A computed survey, with what it was computed from."""

    axes: Axes
    known: PointSet
    book: Book
    records: Records
    job: WholeJob
    classes: Texts
    """Of the accuracy of its points."""
    taped_rows: Columns
    limits: Sequence[Limit]

    @property
    def point_columns(self) -> Columns:
        return self.job.points.columns() | {"acc_class": self.classes}

    @cached_property
    def sights(self) -> tuple[Indices, Indices]:
        survey, placed = self.job.survey, self.job.polar.points.yx
        sightings = survey.sightings
        drawn = ~survey.notes.failed & np.isfinite(placed[sightings.station, 0] + placed[sightings.target, 0])
        return sections.distinct_sights(sightings.station[drawn], sightings.target[drawn])


def survey_sections(run: Run, computed: ComputedBook) -> list[Section]:
    job, known, sightings = computed.job, computed.known, computed.job.survey.sightings
    used = known.index.find(job.survey.ids[np.union1d(sightings.station, sightings.target)], exactly=True)
    given = sections.used_points(known, used, known.index.find(computed.taped_rows["target"]))
    return [
        _sketch(computed, given),
        sections.given_points(known, given),
        Table(tr("Points not computed"), (fields.ID,), {"id": job.missing}, job.missing_notes),
        note_table(tr("Records not used"), computed.records, np.flatnonzero(computed.records.notes.failed)),
        *_control(computed),
        *polar_sections.setup_sections(run, job, int(run[REPORT_ROWS])),
        *_orthogonal(computed),
        Heading(tr("Result")),
        polar_sections.measured_twice(job),
        polar_sections.new_points(computed.point_columns, job.point_notes, ACC_CLASS),
        Heading(tr("Field book")),
        book_sections.measurements(computed.book),
        book_sections.repeats(job.survey),
        LimitsUsed(list({limit.key: limit for limit in computed.limits}.values())),
    ]


def _sketch(computed: ComputedBook, given: Indices) -> Sketch:
    """Framed on the stations and the computed points. A sight to a far orientation ends at the frame."""
    job = computed.job
    ends = np.column_stack(computed.sights)
    if len(ends) > _MOST_SIGHTS:
        ends = ends[(ends < len(job.survey.known)).all(axis=1)]
    sights = job.polar.points.yx[ends]
    if len(job.points.yx):
        framed = np.vstack([job.points.yx, job.polar.points.yx[job.survey.setups.station]])
        low, high = np.nanmin(framed, axis=0), np.nanmax(framed, axis=0)
        margin = max(_SKETCH_MARGIN * float((high - low).max()), _LEAST_MARGIN)
        low, high = low - margin, high + margin
        given = given[((computed.known.yx[given] >= low) & (computed.known.yx[given] <= high)).all(axis=1)]
        sights = _cut(_cut(sights, low, high)[:, ::-1], low, high)
    new = Marks(job.points.id, job.points.yx, job.point_notes.warned)
    return Sketch(sections.given_marks(computed.known, given), new, sights, computed.axes.is_sjtsk)


def _cut(sights: Floats, low: Floats, high: Floats) -> Floats:
    """Each end that lies outside the frame is drawn back to it, along the sight."""
    start, ray = sights[:, 0], sights[:, 1] - sights[:, 0]
    inside = np.clip(sights[:, 1], low, high) - start
    share = np.divide(inside, ray, out=np.ones_like(ray), where=ray != 0).min(axis=1, keepdims=True)
    return np.stack([start, start + np.clip(share, 0, 1) * ray], axis=1)


def _control(computed: ComputedBook) -> Iterator[Section]:
    if computed.job.control.plane:
        view = NetworkView(computed.job.control.plane, computed.axes)
        yield Heading(tr("Adjustment of the control"))
        yield replace(view.sketch(), title=tr("Control"))
        yield protocol.summary(view)
        yield from (*protocol.point_tables(view), *protocol.measurement_tables(view))
    if computed.job.control.heights:
        view = NetworkView(computed.job.control.heights, computed.axes)
        yield Heading(tr("Adjustment of the heights"))
        yield protocol.summary(view)
        yield from (*protocol.point_tables(view), *protocol.measurement_tables(view))


def _orthogonal(computed: ComputedBook) -> Iterator[Section]:
    if computed.job.taped and computed.job.taped_notes:
        yield Heading(tr("Orthogonal survey"))
        yield from orthogonal_sections.tables(computed.job.taped, computed.taped_rows, computed.job.taped_notes)

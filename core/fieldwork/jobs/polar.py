"""A book computed by the polar method alone, as it stands: a mistake is named, and stays in."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...files import Progress, unwatched
from ...points import PointSet
from ...problems import Problem, RowNotes
from ..findings import StoppedByFinding
from ..judging import evidence, rules
from ..judging.record import Notes, Record
from ..judging.status import give_status, tested
from ..observations import Observations
from ..polar.result import PointTable, PolarResult
from ..polar.survey import polar_survey
from ..settings import FieldSettings
from .job import Diagnosed, Job, diagnosed


@dataclass(frozen=True)
class PolarJob(Job):
    polar: PolarResult
    points: PointTable
    """The new ones."""
    point_notes: RowNotes
    setup_notes: RowNotes


def compute_polar(
    recorded: Observations,
    known: PointSet,
    settings: FieldSettings | None = None,
    notes: RowNotes | None = None,
    progress: Progress = unwatched,
) -> PolarJob:
    settings = settings or FieldSettings()
    book = diagnosed(recorded, known, notes, settings, lambda share: progress(0.3 * share), leaves_out=False)
    pole = book.diagnosis.in_plane.pole
    result = polar_survey(book.survey, settings, lambda share: progress(0.3 + 0.7 * share), pole=pole)
    return judged(book, result, Notes.on(result.survey), [])


@np.errstate(all="ignore")
def judged(book: Diagnosed, result: PolarResult, doubts: Notes, warnings: list[Problem]) -> PolarJob:
    """`doubts` and `warnings` are those of what came before the polar method."""
    doubts.take_over(tested(result, evidence.TESTS))
    verdicts = give_status(Record.of_polar(result), book.diagnosis, doubts, tested(result, rules.TESTS))
    mistyped = book.mistyped(result.survey, result.points.yx, result.given, result)
    job = book.job(result.survey, verdicts, [*warnings, *result.warnings], mistyped)
    if job.findings and job.row_notes.unused.all():
        raise StoppedByFinding(job.findings)
    # A known point that was set aside is no new point. Its finding says where it lies.
    new = np.flatnonzero(result.is_computed)
    new = new[~np.isin(result.points.id[new], book.diagnosis.mending.ids_set_aside)]
    notes = verdicts.notes
    return PolarJob(
        **vars(job),
        polar=result,
        points=result.points.select(new),
        point_notes=notes.points.select(new),
        setup_notes=notes.setups,
    )

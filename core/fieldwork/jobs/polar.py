"""A book computed by the polar method alone, as it stands: a mistake is named, and stays in."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Indices
from ...files import Progress, unwatched
from ...points import PointSet
from ...problems import RowNotes
from ..findings import StoppedByFinding
from ..judging import evidence, rules
from ..judging.consequences import consequences
from ..judging.record import Record
from ..judging.subjects import SurveySubjects, tested
from ..observations import Observations
from ..polar.result import PolarResult
from ..polar.survey import polar_survey
from ..settings import FieldSettings
from .job import Diagnosed, Job, diagnosed


@dataclass(frozen=True)
class PolarJob(Job):
    polar: PolarResult
    points: PointSet
    """The new ones."""
    setup_notes: RowNotes

    @property
    def point_notes(self) -> RowNotes:
        return self.points.notes


@np.errstate(all="ignore")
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
    subjects = tested_polar(book, result)
    findings = [*book.findings, *book.mistyped(result.survey, result.points.yx, result.given, result)]
    verdicts = subjects.verdicts()
    job = book.job(subjects, verdicts[subjects.sightings], findings, result.warnings)
    if job.findings and job.row_notes.unused.all():
        raise StoppedByFinding(job.findings)
    points = result.points.changed(notes=verdicts[subjects.points]).select(new_points(book, result))
    return PolarJob(**vars(job), polar=result, points=points, setup_notes=verdicts[subjects.setups])


def tested_polar(book: Diagnosed, result: PolarResult) -> SurveySubjects:
    """Returns the sightings, setups and points with what the findings and the tests say of them."""
    subjects, record = SurveySubjects(result.survey), Record.of_polar(result)
    subjects.findings.take_over(consequences(record, book.diagnosis, book.slips))
    subjects.evidence.take_over(tested(result, evidence.TESTS))
    subjects.breaches.take_over(tested(result, rules.TESTS))
    subjects.add_polar(record)
    return subjects


def new_points(book: Diagnosed, result: PolarResult) -> Indices:
    """A given point that was set aside is no new point. Its finding says where it lies."""
    new = np.flatnonzero(result.is_computed)
    return new[~np.isin(result.points.ids[new], book.diagnosis.mending.ids_set_aside)]

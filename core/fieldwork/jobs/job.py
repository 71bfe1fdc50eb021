"""What every computation from the field begins and ends with: the diagnosis, and the rows' verdicts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Mask, Points, take
from ...files import Progress
from ...points import PointSet
from ...problems import Problem, RowNotes, SurveyError, problem
from ..diagnosis.context import context_of
from ..diagnosis.diagnose import Diagnosis, diagnose
from ..diagnosis.mending import Mending
from ..diagnosis.numbering import misspelt_numbers, mistyped_numbers, part_moved_stations
from ..findings import Finding, StoppedByFinding
from ..judging.status import Verdicts
from ..observations import Observations
from ..polar.result import PolarResult
from ..reduction import Survey, reduce_observations
from ..settings import FieldSettings

_WORTH_SAYING = 0.003
"""Metres of error in the known points."""


@dataclass(frozen=True)
class Job:
    """A computation's account of its data."""

    survey: Survey
    """As it was computed. Its notes are the verdicts on its sightings."""
    findings: list[Finding]
    """The best established first."""
    row_notes: RowNotes
    """One for each recorded row."""
    explained: Mask
    """The rows whose note only follows from a finding."""
    warnings: list[Problem]
    information: list[Problem]


@dataclass(frozen=True)
class Diagnosed:
    """A book that is ready to be computed."""

    survey: Survey
    """Mended. Its known points have the errors that they state, or else that the data show."""
    diagnosis: Diagnosis
    findings: list[Finding]
    row_notes: RowNotes
    own_names: frozenset[str]
    """The points that the mending has named, or has made new."""

    def refusal(self, error: SurveyError) -> SurveyError:
        """A computation that a mistake stops is refused with that mistake."""
        return StoppedByFinding(self.findings) if self.findings and error.problem.code != "cancelled" else error

    def job(self, survey: Survey, verdicts: Verdicts, warnings: list[Problem], mistyped: list[Finding]) -> Job:
        survey, notes = replace(survey, notes=verdicts.notes.sightings), self.row_notes.copy()
        survey.tell_rows(notes)
        error = self.diagnosis.in_plane.known_points
        information = [problem("known_not_exact", error=error)] if error > _WORTH_SAYING else []
        explained = take(verdicts.explained, survey.of_row, False)
        return Job(survey, [*self.findings, *mistyped], notes, explained, [*survey.warnings, *warnings], information)

    def mistyped(self, survey: Survey, yx: Points, given: int, polar: PolarResult | None = None) -> list[Finding]:
        return mistyped_numbers(survey, yx, given, polar, self.own_names)


@np.errstate(all="ignore")
def diagnosed(
    recorded: Observations,
    known: PointSet,
    notes: RowNotes | None,
    settings: FieldSettings,
    progress: Progress,
    *,
    leaves_out: bool,
    holds_known: bool = True,
    with_heights: bool = True,
) -> Diagnosed:
    """`notes` are what a reader has said of the rows. With `leaves_out`, what is wrong is kept from the computation."""
    before = RowNotes(len(recorded)) if notes is None else notes

    def reduced(rows: Observations, points: PointSet, left_out: Mask | None = None) -> tuple[Survey, RowNotes]:
        own = before.copy()
        return reduce_observations(rows, points, own, settings, left_out=left_out), own

    survey, row_notes = reduced(recorded, known)
    context = context_of(recorded, known, before, survey, settings)
    parting = Mending(context)
    misspelt, moved = misspelt_numbers(survey), part_moved_stations(context, parting)
    if moved:
        survey, row_notes = reduced(recorded := parting.recorded(), known)
        context = context_of(recorded, known, before, survey, settings)
    diagnosis = diagnose(
        replace(context, holds_known=holds_known),
        leaves_out=leaves_out,
        with_heights=with_heights,
        check_cancel=lambda: progress(0.5),
    )
    mending, agreement = diagnosis.mending, diagnosis.in_plane
    if mending.has_changed:
        survey, row_notes = reduced(mending.recorded(), mending.known(), mending.left_out)
    errors = np.where(np.isnan(survey.known.errors), agreement.known_points, survey.known.errors)
    survey = replace(survey, known=survey.known.with_errors(errors))
    names = frozenset((*parting.new_names, *mending.new_names, *mending.ids_set_aside))
    return Diagnosed(survey, diagnosis, [*misspelt, *diagnosis.findings, *moved], row_notes, names)

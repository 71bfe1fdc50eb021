"""What every computation from the field begins and ends with: the diagnosis, and the rows' verdicts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Mask, Points, take
from ...files import Progress
from ...gnss.occupations import Occupations
from ...levelling.network import LevelNetwork
from ...points import PointSet
from ...problems import Problem, RowNotes, SurveyError, problem
from ..control.rover import KnownPoints, with_rover
from ..diagnosis.context import Context, context_of
from ..diagnosis.diagnose import Diagnosis, diagnose
from ..diagnosis.mending import Mending
from ..diagnosis.numbering import misspelt_numbers, mistyped_numbers, part_moved_stations
from ..diagnosis.plain.failed_checks import doubts_of_given, failed_checks
from ..diagnosis.plain.reuse import Reuse, reuse_slips
from ..diagnosis.plain.reused_by_rover import RoverNumbers
from ..diagnosis.plain.reused_numbers import part_reused_numbers
from ..diagnosis.plain.slip import Slip
from ..diagnosis.plain.whole_books import books_that_do_not_fit, with_right_angles
from ..findings import Finding, StoppedByFinding
from ..judging.subjects import SurveySubjects
from ..observations import LEVELLED_ROW, Observations
from ..polar.result import PolarResult
from ..reduction import reduce_observations
from ..settings import FieldSettings
from ..sightings import Survey

_WORTH_SAYING = 0.003
"""Metres of error in the known points."""


@dataclass(frozen=True)
class Job:
    """A computation's account of its data."""

    survey: Survey
    """As it was computed. Its notes are the verdicts on its sightings."""
    findings: list[Finding]
    """Of all its records. The best established come first."""
    row_notes: RowNotes
    """One for each recorded row."""
    explained: Mask
    """The rows whose note only follows from a finding."""
    warnings: list[Problem]
    information: list[Problem]
    levelling: LevelNetwork | None


@dataclass(frozen=True)
class Diagnosed:
    """A book that is ready to be computed."""

    survey: Survey
    """Mended. Its known points have the errors that they state, or else that the data show."""
    known: KnownPoints
    """Without the occupations that are left out."""
    slips: list[Slip]
    diagnosis: Diagnosis
    findings: list[Finding]
    """Those of the slips, and of the diagnosis."""
    row_notes: RowNotes
    does_not_fit: Mask
    """The sightings of the books that the known points are not of. No adjustment can make sense of them."""
    own_names: frozenset[str]
    """The points that the mending has named, or has made new."""

    def refusal(self, error: SurveyError) -> SurveyError:
        """A computation that a mistake stops is refused with that mistake."""
        return StoppedByFinding(self.findings) if self.findings and error.problem.code != "cancelled" else error

    def job(
        self,
        subjects: SurveySubjects,
        sighting_notes: RowNotes,
        findings: list[Finding],
        warnings: list[Problem],
        levelling: LevelNetwork | None = None,
    ) -> Job:
        """Passes the verdicts on the sightings to the rows that they were reduced from."""
        survey, setup = replace(subjects.survey, notes=sighting_notes), subjects.survey.sightings.setup
        notes = self.row_notes.without(LEVELLED_ROW) if levelling else self.row_notes.copy()
        survey.tell_rows(notes)
        if levelling:
            notes.absorb(levelling.book.notes, levelling.book.rows_in_table())
        error = self.diagnosis.in_plane.known_points
        is_assumed = np.isnan(self.known.points.m_xy).any()
        information = [problem("known_not_exact", error=error)] if is_assumed and error > _WORTH_SAYING else []
        is_blamed = subjects.findings.sightings.warned | subjects.findings.sightings.failed
        has_finding = subjects.findings.setups.warned | (np.bincount(setup, is_blamed, len(subjects.setups)) > 0)
        explained = take(has_finding[setup] & ~subjects.survey.notes.failed, survey.of_row, False)
        return Job(survey, findings, notes, explained, [*survey.warnings, *warnings], information, levelling)

    def mistyped(self, survey: Survey, yx: Points, given: int, polar: PolarResult | None = None) -> list[Finding]:
        return [] if self.does_not_fit.any() else mistyped_numbers(survey, yx, given, polar, self.own_names)


@np.errstate(all="ignore")
def diagnosed(
    recorded: Observations,
    given: PointSet,
    notes: RowNotes | None,
    settings: FieldSettings,
    progress: Progress,
    *,
    leaves_out: bool,
    holds_known: bool = True,
    with_heights: bool = True,
    occupations: Occupations | None = None,
) -> Diagnosed:
    """`notes` are what a reader has said of the rows. With `leaves_out`, what is wrong is kept from the computation."""
    notes = RowNotes(len(recorded)) if notes is None else notes
    book = _Book(recorded, given, occupations or Occupations.none(), notes, settings, progress)
    slips = book.with_right_angles() if holds_known else []
    reuses = book.settle_rover()
    misspelt = misspelt_numbers(book.survey)
    misfits = books_that_do_not_fit(book.survey, settings) if holds_known else []
    does_not_fit = np.isin(np.arange(len(recorded)), [row for slip in misfits for row in slip.rows.tolist()])
    context = book.context(does_not_fit)
    parting = Mending(context)
    reuses += part_reused_numbers(context, parting)
    moved = part_moved_stations(context, parting)
    if parting.has_changed:
        book.reduce(parting.recorded(), book.known.points)
        context = book.context(does_not_fit)
    slips += [*misfits, *reuse_slips(reuses, context)]
    diagnosis = diagnose(
        replace(context, holds_known=holds_known, is_wary=bool(slips)),
        leaves_out=leaves_out,
        with_heights=with_heights,
        check_cancel=lambda: progress(0.5),
    )
    mending = diagnosis.mending
    if mending.occupations_left_out.any():
        book.take_occupations(diagnosis.without_wrong(book.occupations))
    if mending.has_changed:
        book.reduce(mending.recorded(), mending.known(book.known.points), mending.left_out)
    stated = book.survey.known.m_xy
    errors = np.where(np.isnan(stated), diagnosis.in_plane.known_allowed_for, stated)
    return Diagnosed(
        replace(book.survey, known=book.survey.known.changed(m_xy=errors)),
        book.known,
        slips,
        diagnosis,
        [*misspelt, *(slip.finding for slip in slips), *diagnosis.findings, *moved],
        book.row_notes,
        does_not_fit[book.survey.first_row],
        frozenset((*(each.name for each in reuses), *parting.new_names, *mending.new_names, *mending.ids_set_aside)),
    )


class _Book:
    """The recorded rows with their reduction, which is made anew whenever they are mended."""

    def __init__(
        self,
        recorded: Observations,
        given: PointSet,
        occupations: Occupations,
        notes: RowNotes,
        settings: FieldSettings,
        progress: Progress,
    ) -> None:
        self._given, self._as_read, self._settings, self._progress = given, notes, settings, progress
        self.take_occupations(occupations)
        self.reduce(recorded, self.known.points)

    def take_occupations(self, occupations: Occupations) -> None:
        self.occupations = occupations
        self.known = with_rover(self._given, occupations, self._settings.rules.limits, self._progress)

    def settle_rover(self) -> list[Reuse]:
        """Doubts the given points that it contradicts, and parts the numbers that it shares with other places."""
        if not len(self.occupations):
            return []
        numbers = RoverNumbers(self._recorded, self.occupations, self._given, self._settings)
        numbers.part()
        if is_contradicted := failed_checks(self.known).warned.any():
            doubts = doubts_of_given(self._given, self.known, self.context(np.zeros(len(self._recorded), dtype=bool)))
            self._given = self._given.changed(notes=self._given.notes.copy())
            self._given.notes.take_over(doubts)
        if numbers.reuses or is_contradicted:
            self.take_occupations(numbers.occupations)
            self.reduce(numbers.recorded, self.known.points)
        return numbers.reuses

    def reduce(self, recorded: Observations, known: PointSet, left_out: Mask | None = None) -> None:
        self._recorded, self.row_notes = recorded, self._as_read.copy()
        self.survey = reduce_observations(recorded, known, self.row_notes, self._settings, left_out=left_out)

    def with_right_angles(self) -> list[Slip]:
        def reduced(recorded: Observations) -> Survey:
            return reduce_observations(recorded, self.known.points, self._as_read.copy(), self._settings)

        recorded, slips = with_right_angles(self._recorded, self.survey, self._settings, reduced)
        if slips:
            self.reduce(recorded, self.known.points)
        return slips

    def context(self, passed_over: Mask) -> Context:
        """The search does not look at the rows that are `passed_over`."""
        context = context_of(self._recorded, self.known.points, self._as_read, self.survey, self._settings)
        survey = replace(context.survey, notes=context.survey.notes.copy())
        survey.notes.fail(passed_over[survey.first_row], "nothing_for_network")
        return replace(context, survey=survey, occupations=self.known.rover.occupations, occupied=self.known.occupied)

"""All the sightings of a book, adjusted as one network."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Indices, texts
from ...files import Progress, unwatched
from ...levelling.book import LevelBook
from ...levelling.doubts import doubts_of_places
from ...levelling.network import LevelNetwork
from ...network.adjustment import Adjustment, Options, adjust
from ...network.attempt import attempt
from ...network.model import HEIGHT, NEEDS, Network
from ...network.naming import amount, measurement_name
from ...network.solver.equations import sight_lengths
from ...points import PointSet
from ...problems import Problem, RowNotes, SurveyError, problem
from ...verdict import Pairs
from ..control.levelled import (
    JointHeights,
    checked_by_sightings,
    levelled_differences,
    levelled_network,
    points_of_places,
)
from ..control.networks import Datum, NetworkBuilder, Sighted, of_sightings
from ..diagnosis.doubts import NOTICEABLE
from ..findings import Cause, Finding, RecordKind, StoppedByFinding
from ..judging.consequences import consequences
from ..judging.levelling import judge_levelled
from ..judging.record import Record
from ..judging.subjects import SurveySubjects
from ..observations import Observations
from ..settings import FieldSettings
from ..sightings import Survey
from .job import Diagnosed, Job, diagnosed

_FOUND = ("left_out", "suspects")
_NO_MISTAKE = ("m0_too_large", "no_redundancy")
"""Of an adjustment's warnings: those that findings say instead, and those that are only information."""


@dataclass(frozen=True)
class SurveyNetwork:
    network: Network
    sighted: Sighted
    scales: Floats
    """Of the setups."""
    warnings: list[Problem]


@dataclass(frozen=True)
class NetworkJob(Job):
    built: SurveyNetwork
    adjustment: Adjustment
    """Its notes on the points are the verdicts."""
    listed: Indices
    """The survey's points, less the known ones that were set aside: those are adjusted, but are no new points."""
    known_error: float
    """The mean error that the known points state, and that all adjusted points share."""


@np.errstate(all="ignore")
def whole_network(
    survey: Survey,
    settings: FieldSettings,
    datum: Datum,
    with_heights: bool,
    progress: Progress,
    levelling: LevelNetwork | None = None,
) -> SurveyNetwork:
    """Sightings that give no measurement fail in the survey's notes. A levelled difference is of no sighting."""
    builder = NetworkBuilder(survey, settings, np.ones(len(survey.sightings), dtype=bool), datum)
    sighted, warnings = builder.plane(), list(builder.warnings)
    if with_heights:
        yx = survey.known_positions()[0]
        if builder.bare_zeniths().any():
            plane = attempt(builder.network(sighted), ~sighted.left_out, lambda: progress(0.5)).solution
            if plane and plane.converged:
                yx = np.where(plane.adjusted[: len(yx), :2], plane.coordinates[: len(yx), :2], yx)
        heights = builder.heights(yx)
        if levelling:
            levelled = levelled_differences(levelling, points_of_places(levelling, survey.ids))
            heights = Sighted.joined(
                Sighted(levelled, np.full(len(levelled), -1), np.zeros(len(levelled), dtype=bool)), heights
            )
        if builder.has_known_height(heights):
            sighted = Sighted.joined(sighted, heights)
        elif len(heights.sighting):
            warnings.append(problem("no_known_height"))
    survey.notes.fail(
        np.bincount(sighted.sighting[sighted.sighting >= 0], minlength=len(survey.notes)) == 0, "nothing_for_network"
    )
    return SurveyNetwork(builder.network(sighted), sighted, builder.scales.scale, warnings)


@np.errstate(all="ignore")
def compute_network(
    recorded: Observations,
    known: PointSet,
    settings: FieldSettings,
    notes: RowNotes | None = None,
    progress: Progress = unwatched,
    *,
    options: Options | None = None,
    datum: Datum = Datum.FIXED,
    with_heights: bool = True,
    levelling: LevelBook | None = None,
) -> NetworkJob:
    """What is found wrong is left out if `options` ask for a search, or if no adjustment is possible with it."""
    asked = options = options or Options()
    leaves_out, holds_known = bool(np.isfinite(options.leave_out_from)), datum is not Datum.FREE
    book = diagnosed(
        recorded,
        known,
        notes,
        settings,
        lambda share: progress(0.3 * share),
        leaves_out=leaves_out,
        holds_known=holds_known,
        with_heights=with_heights,
    )
    if book.does_not_fit.any() and datum is Datum.FIXED:
        raise StoppedByFinding(book.findings)
    levelled = levelled_network(levelling, known, settings, lambda _share: progress(0.3))
    book = replace(book, survey=with_levelled_places(book.survey, levelled)) if levelled else book
    survey = book.survey
    if not (len(survey.sightings) or levelled):
        raise SurveyError("nothing_determined", causes=book.row_notes.problems()[0][0])
    built = whole_network(survey, settings, datum, with_heights, lambda share: progress(0.3 + 0.1 * share), levelled)
    options = replace(
        _as_the_data_allow(options, book, settings, datum),
        known_blunders=tuple(np.flatnonzero(built.sighted.left_out).tolist()),
    )
    try:
        adjustment = adjust(built.network, None, options, lambda share: progress(0.4 + 0.6 * share))
    except SurveyError as error:
        if leaves_out or not book.diagnosis.unmended or error.problem.code == "cancelled":
            raise book.refusal(error) from None
        searching = replace(asked, leave_out_from=settings.least_mistake)
        return compute_network(
            recorded,
            known,
            settings,
            notes,
            progress,
            options=searching,
            datum=datum,
            with_heights=with_heights,
            levelling=levelling,
        )

    known_error = _stated_error(known, survey) if datum is Datum.FIXED else 0.0
    checked = None
    if levelled and with_heights and not options.tests_residuals:
        checked = checked_by_sightings(survey, levelled, settings, lambda _share: progress(1.0))
    return _judged(book, built, adjustment, levelled, checked, known_error, lambda: progress(1.0))


def with_levelled_places(survey: Survey, levelling: LevelNetwork) -> Survey:
    """The points that are only levelled are new points too. A known height that the closures refute is adjusted."""
    points = points_of_places(levelling, survey.ids)
    ids = np.r_[survey.ids, texts([place.name for place, point in zip(levelling.places, points) if point < 0])]
    wrong = [point for at, point in enumerate(points.tolist()) if levelling.is_wrong(True, at)]
    z = np.where(np.isin(np.arange(len(survey.known)), wrong), np.nan, survey.known.z)
    return replace(survey, ids=ids, known=survey.known.changed(z=z))


def _judged(
    book: Diagnosed,
    built: SurveyNetwork,
    adjustment: Adjustment,
    levelling: LevelNetwork | None,
    checked: JointHeights | None,
    known_error: float,
    check_cancel: Callable[[], None],
) -> NetworkJob:
    """`checked` are the levelled heights against the sighted ones, where the adjustment has not tested them."""
    survey, sighted, subjects = book.survey, built.sighted, SurveySubjects(book.survey)
    # After the survey's points, the network has the instruments of unknown height.
    points, record = np.arange(len(survey.ids)), Record.of_network(survey, adjustment)
    still_in = np.where(sighted.left_out, -1, sighted.sighting)
    subjects.findings.take_over(consequences(record, book.diagnosis, book.slips))
    subjects.sightings.evidence.take_over(survey.notes)
    gives = np.flatnonzero(record.gives_point)
    subjects.given_by.append(Pairs(subjects.points, survey.sightings.target[gives], subjects.sightings, gives))
    subjects.add_adjustment(adjustment, still_in, points, check_cancel)
    # The adjustment's own tests have worked out which points their doubts reach.
    subjects.points.evidence.take_over(adjustment.point_notes.select(points))
    subjects.sightings.findings.take_over(of_sightings(adjustment.notes, still_in, len(survey.sightings)))
    if levelling:
        of_places = doubts_of_places(levelling).without("level_unchecked")
        subjects.points.breaches.absorb(of_places, points_of_places(levelling, survey.ids))
    _mark_blamed(adjustment, sighted, book)

    findings = [
        *book.findings,
        *([] if book.diagnosis.unmended else _of_the_tests(adjustment, sighted, survey, levelling)),
    ]
    findings += book.mistyped(survey, adjustment.coordinates[points, :2], len(survey.known))
    findings += levelling.findings if levelling else []
    if checked and (of_heights := judge_levelled(checked, subjects, np.zeros(len(points), dtype=bool))):
        # The difference has stayed in the adjustment, which has spread it.
        is_moved = np.abs(adjustment.coordinates[points, 2] - checked.z) > NOTICEABLE
        subjects.points.evidence.warn(
            is_moved & ~checked.differences.warned, "height_may_be_any", cause=of_heights[0].what
        )
        findings += of_heights
    warnings = [warning for warning in adjustment.warnings if warning.code not in (*_FOUND, *_NO_MISTAKE)]
    verdicts = subjects.verdicts()
    job = book.job(subjects, verdicts[subjects.sightings], findings, [*built.warnings, *warnings], levelling)
    if job.findings:
        # One mistake strains all its neighbours.
        job = replace(job, explained=job.explained | job.row_notes.warned & ~book.row_notes.warned)
    else:
        job.information.extend(warning for warning in adjustment.warnings if warning.code in _NO_MISTAKE)
    point_notes = RowNotes(len(adjustment.point_notes))
    point_notes.absorb(verdicts[subjects.points], points)
    listed = np.flatnonzero(~np.isin(survey.ids, book.diagnosis.mending.ids_set_aside))
    adjustment = replace(adjustment, point_notes=point_notes)
    return NetworkJob(**vars(job), built=built, adjustment=adjustment, listed=listed, known_error=known_error)


def _stated_error(known: PointSet, survey: Survey) -> float:
    """The root mean square of the m_xy that the used known points state."""
    used = np.union1d(survey.sightings.station, survey.sightings.target)
    stated = known.m_xy[known.index.find(survey.ids[used[used < len(survey.known)]], exactly=True)]
    return float(np.sqrt(np.mean(np.nan_to_num(stated) ** 2))) if len(stated) else 0.0


def _as_the_data_allow(options: Options, book: Diagnosed, settings: FieldSettings, datum: Datum) -> Options:
    """The adjustment's own tests see finer errors than the diagnosis, but take known points and poles as exact."""
    plane, heights = book.diagnosis.in_plane, book.diagnosis.in_height
    stated = book.known.points.m_xy
    is_rough = np.where(np.isnan(stated), plane.known_points, stated).any() or heights.known_points
    is_strained = datum is Datum.FIXED and bool(is_rough)
    if is_strained:
        return replace(options, leave_out_from=np.inf, tests_residuals=False)
    least = settings.least_mistake if plane.pole or heights.pole else 0.0
    # Beside a mistake that stays in, a search would leave out sound measurements in its place.
    leave_out_from = np.inf if book.diagnosis.unmended else max(options.leave_out_from, least)
    return replace(options, leave_out_from=leave_out_from, negligible=least)


def _mark_blamed(adjustment: Adjustment, sighted: Sighted, book: Diagnosed) -> None:
    """The measurements of a sighting that a finding is about, and that are still in."""
    for finding in book.diagnosis.findings:
        if (
            finding.row >= 0
            and finding.record is RecordKind.SIGHTING
            and finding.cause in (Cause.READING, Cause.TARGET_NUMBER, Cause.UNRESOLVED, Cause.HEIGHT)
        ):
            is_height = NEEDS[sighted.measurements.kind, HEIGHT]
            own = (sighted.sighting == book.survey.of_row[finding.row]) & (is_height == (finding.cause is Cause.HEIGHT))
            if own.any() and not sighted.left_out[own].any():
                worst = np.flatnonzero(own)[adjustment.solution.significance[own].argmax()]
                adjustment.notes.warn([worst], "touched_by_finding", cause=finding.what)


def _of_the_tests(
    adjustment: Adjustment, sighted: Sighted, survey: Survey, levelling: LevelNetwork | None
) -> list[Finding]:
    """What the adjustment's own tests have left out; or else the worst measurement that fails them.

    Where a closure has failed, it has said more of the levelled differences than their residuals can.
    """
    network, solution = adjustment.network, adjustment.solution
    rows = adjustment.left_out[~sighted.left_out[adjustment.left_out]].tolist()
    errors = -adjustment.misfit
    remarks: tuple[Problem, ...] = (problem("reading_left_out"),)
    if not rows and any(warning.code == "suspects" for warning in adjustment.warnings):
        rows, errors, remarks = [int(np.argmax(solution.significance * adjustment.notes.warned))], solution.error, ()
    findings, across = [], sight_lengths(network.measurements, solution.coordinates)
    for row in (row for row in rows if sighted.sighting[row] >= 0 or not (levelling and levelling.findings)):
        sighting, is_height = sighted.sighting[row], NEEDS[network.measurements.kind[row], HEIGHT]
        what = problem(
            "measurement_is_off", name=measurement_name(network, row), error=amount(network, row, errors[row])
        )
        ends, size = network.measurements if sighting < 0 else survey.sightings, float(abs(errors[row]) * across[row])
        station, target = network.ids[[side[row if sighting < 0 else sighting] for side in (ends.station, ends.target)]]
        first_row = int(survey.first_row[sighting]) if sighting >= 0 else -1
        cause = Cause.HEIGHT if is_height and sighting >= 0 else Cause.READING
        findings.append(
            Finding(cause, what, problem("check_reading"), station, target, size, first_row, remarks=remarks)
        )
    return findings

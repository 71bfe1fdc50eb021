"""A whole survey: the control by least squares, the detail points from it by the polar method, then the taped ones."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Mask, Texts, take
from ...files import Progress, unwatched
from ...network.adjustment import Options
from ...network.view import ADJUSTMENT
from ...points import PointSet, some_ids
from ...precision import mean_errors
from ...problems import RowNotes, SurveyError, problem
from ..control.adjusting import Control, adjust_control
from ..control.selection import control_sightings, linking_sightings
from ..findings import StoppedByFinding
from ..judging.record import Notes
from ..observations import Observations
from ..orthogonal import OrthogonalResult, Taped, orthogonal_survey
from ..polar.result import PolarResult
from ..polar.survey import polar_survey
from ..polar.walk import KNOWN
from ..settings import FieldSettings
from .job import Diagnosed, diagnosed
from .polar import PolarJob, judged

USUAL_SETTINGS = FieldSettings(centring=0.002)


@dataclass(frozen=True)
class TapedRows:
    """A book's orthogonal tasks."""

    rows: Taped
    codes: Texts


@dataclass(frozen=True)
class WholeJob(PolarJob):
    control: Control
    missing: Texts
    """The points that got no coordinates."""
    missing_notes: RowNotes
    taped: OrthogonalResult | None = None
    taped_notes: RowNotes | None = None


@np.errstate(all="ignore")
def compute_survey(
    recorded: Observations,
    known: PointSet,
    settings: FieldSettings = USUAL_SETTINGS,
    notes: RowNotes | None = None,
    progress: Progress = unwatched,
    *,
    leaves_out: bool = True,
    options: Options | None = None,
    taped: TapedRows | None = None,
) -> WholeJob:
    """`notes` are what a reader has said of the rows. With `leaves_out`, what is found wrong does not count."""
    book = diagnosed(recorded, known, notes, settings, lambda share: progress(0.3 * share), leaves_out=leaves_out)
    options = replace(options or Options(), leave_out_from=np.inf, mean_error_limit=np.inf, tests_residuals=False)
    chosen = control_sightings(book.survey)
    control, result = _computed(book, chosen, settings, options, lambda share: progress(0.3 + 0.6 * share))
    if (links := linking_sightings(book.survey, result.setup_notes.failed) & ~chosen).any():
        control, result = _computed(book, chosen | links, settings, options, lambda share: progress(0.9 + 0.1 * share))

    doubts = Notes.on(result.survey)
    doubts.points.take_over(control.point_notes, ~control.point_notes.failed)
    job = judged(book, result, doubts, control.warnings)
    missing = np.flatnonzero(np.isnan(result.points.y) & (np.arange(len(result.points)) >= len(result.survey.known)))
    missing = missing[~np.isin(result.survey.ids[missing], book.diagnosis.mending.ids_set_aside)]
    whole = WholeJob(
        **vars(job),
        control=control,
        missing=result.survey.ids[missing],
        missing_notes=_why_missing(job, control).select(missing),
    )
    return _concluded(_with_taped(whole, book.survey.known, taped, settings) if taped else whole)


def _computed(
    book: Diagnosed, chosen: Mask, settings: FieldSettings, options: Options, progress: Progress
) -> tuple[Control, PolarResult]:
    diagnosis, given = book.diagnosis, len(book.survey.known)
    control = adjust_control(
        book.survey, chosen, settings, options, diagnosis.in_height.known_points, lambda share: progress(0.6 * share)
    )
    result = polar_survey(
        control.survey,
        settings,
        lambda share: progress(0.6 + 0.4 * share),
        pole=diagnosis.in_plane.pole,
        adjusted=control.setup_covariances,
    )
    adjusted = slice(given, len(control.survey.known))
    points = {
        name: column.astype(object if column.dtype == object else float)
        for name, column in result.points.columns().items()
    }
    for name, values in {
        **mean_errors(control.covariances),
        "m_z": control.m_z,
        "method": ADJUSTMENT,
        "count": np.nan,
    }.items():
        points[name][adjusted] = values
    method = np.where(
        (control.survey.setups.station >= given) & (result.stations.method == KNOWN), ADJUSTMENT, result.stations.method
    )
    stations = replace(result.stations, method=method)
    return control, replace(
        result, given=given, points=replace(result.points, **points), stations=stations, can_intersect=True
    )


def _why_missing(job: PolarJob, control: Control) -> RowNotes:
    survey, why = job.survey, control.point_notes.copy()
    for end in (survey.sightings.station, survey.sightings.target):
        why.absorb(survey.notes, np.where(survey.notes.failed, end, -1))
    why.fail(np.isnan(job.polar.points.y), "single_sight", id=survey.ids)
    return why


def _with_taped(whole: WholeJob, given: PointSet, taped: TapedRows, settings: FieldSettings) -> WholeJob:
    """The lines may stand on computed points, and inherit their errors and their warnings."""
    usable, computed, notes = given.usable(), whole.points, RowNotes(len(taped.codes))
    base = PointSet(np.r_[given.ids[usable], computed.id], np.vstack([given.yx[usable], computed.yx]))
    errors, doubtful = (
        np.r_[given.errors[usable], computed.m_xy],
        np.r_[np.zeros(len(usable), dtype=bool), whole.point_notes.warned],
    )
    result = orthogonal_survey(taped.rows, base, notes, settings, known_errors=errors, doubtful=doubtful)
    points = computed.followed_by(result.points | {"code": take(taped.codes, result.points["row"], "")})
    point_notes = whole.point_notes.followed_by(result.point_notes)
    return replace(whole, points=points, point_notes=point_notes, taped=result, taped_notes=notes)


def _concluded(whole: WholeJob) -> WholeJob:
    """Refuses a book that gives nothing but failures."""
    warnings = list(whole.warnings)
    if not len(whole.points):
        if whole.findings and whole.row_notes.failed.any():
            raise StoppedByFinding(whole.findings)
        if failures := whole.row_notes.select(np.flatnonzero(whole.row_notes.failed)[:1]).problems():
            raise SurveyError(
                "nothing_determined", causes=whole.control.warnings[0] if whole.control.warnings else failures[0][0]
            )
        warnings.append(problem("no_new_points"))
    if len(whole.missing):
        warnings.append(problem("points_not_computed", count=len(whole.missing), ids=some_ids(whole.missing)))
    return replace(whole, warnings=warnings)

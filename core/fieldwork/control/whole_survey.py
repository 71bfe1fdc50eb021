"""A whole survey: the control by least squares, then the detail points from it by the polar method."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Indices, Mask, first_of_group, repeated, take, texts
from ...network.adjustment import Adjustment, Options, adjust
from ...network.model import FREE, Measured
from ...points import PointSet
from ...problems import Problem, RowNotes, SurveyError, problem
from ..observations import ORIENTATION
from ..polar.survey import AdjustedControl, PolarResult, polar_survey
from ..reduction import Survey
from ..settings import FieldSettings
from .networks import Datum, NetworkBuilder, Sighted, tell_sightings
from .selection import control_sightings, with_moved_stations_apart

ADJUSTMENT = "adjustment"
Progress = Callable[[float], None]


@dataclass(frozen=True)
class WholeSurvey:
    plane: Adjustment | None
    heights: Adjustment | None
    """Adjusted apart, so that a wrong target height cannot spoil a position or its deviation. None with no unknown."""
    survey: Survey
    """With the adjusted control among its known points."""
    polar: PolarResult
    points: dict[str, Floats]
    """The adjusted points, then those of the polar method: its columns, with `m_z, a, b, theta`."""
    point_notes: RowNotes
    missing: Indices
    """The points of `survey` that got no coordinates."""
    missing_notes: RowNotes
    warnings: list[Problem]


@np.errstate(all="ignore")
def whole_survey(
    survey: Survey, settings: FieldSettings, options: Options, centring: float, progress: Progress = lambda _share: None
) -> WholeSurvey:
    """The sightings' problems go to `survey.notes`."""
    survey, warnings = with_moved_stations_apart(survey, settings)
    chosen = control_sightings(survey)
    control = _Control(NetworkBuilder(survey, settings, chosen, centring, Datum.FIXED), options, progress)
    based, place = control.as_known(chosen)
    adjusted = AdjustedControl(control.setup_covariances(), control.point_notes.warned[place])
    polar = polar_survey(based, settings, lambda share: progress(0.7 + 0.3 * share), adjusted)
    if control.heights:
        # After the polar method, which would take a doubtful height for a doubtful orientation.
        undetermined = control.heights.notes.failed & ~control.left_out(control.heights)
        tell_sightings(control.heights.notes, np.where(undetermined, -1, control.of_heights), survey.notes, fail=False)

    control_notes = control.point_notes.select(control.new)
    target, apart = based.sightings.target, polar.sightings["dp"]
    missed = (apart > polar.dp_limit) & (target >= len(survey.known)) & (target < len(based.known))
    values = {"id": based.ids[target[missed]], "apart": apart[missed], "limit": polar.dp_limit}
    control_notes.warn(target[missed] - len(survey.known), "check_differs", **values)
    points, notes = stacked((control.columns(), control_notes), (polar.points, polar.point_notes))

    missing = np.flatnonzero(np.isnan(polar.yx[:, 0]) & (np.arange(len(place)) >= len(based.known)))
    why = control.point_notes.select(place)
    why.absorb(survey.notes, np.where(survey.notes.failed, based.sightings.station, -1))
    why.absorb(survey.notes, np.where(survey.notes.failed, based.sightings.target, -1))
    why.fail(missing, "not_polar", id=based.ids[missing])
    warnings += [*control.warnings, *polar.warnings]
    return WholeSurvey(
        control.plane, control.heights, based, polar, points, notes, missing, why.select(missing), warnings
    )


def stacked(*tables: tuple[dict[str, Floats], RowNotes]) -> tuple[dict[str, Floats], RowNotes]:
    """One table of points from several. A number that one of them lacks is NaN there."""
    names = dict.fromkeys(name for columns, _ in tables for name in columns)
    joined = {
        name: np.concatenate([columns.get(name, np.full(len(own), np.nan)) for columns, own in tables])
        for name in names
    }
    notes, first = RowNotes(len(joined["id"])), 0
    for _, own in tables:
        notes.absorb(own, first + np.arange(len(own)))
        first += len(own)
    return joined, notes


class _Control:
    def __init__(self, builder: NetworkBuilder, options: Options, progress: Progress) -> None:
        self._builder, self._options, self.survey = builder, options, builder.survey
        survey, count = self.survey, len(self.survey.ids)
        self.warnings: list[Problem] = []
        self.point_notes = RowNotes(count)
        self.yx, self.z = survey.known_positions()
        self.new: Indices = np.zeros(0, dtype=np.intp)

        sighted = builder.plane()
        self.plane = self._adjusted(sighted, lambda share: progress(0.5 * share), is_plane=True)
        if self.plane:
            self.new = self.plane.adjusted
            self.yx[self.new] = self.plane.coordinates[self.new, :2]
            self.point_notes.absorb(self.plane.point_notes, self._in_survey(np.ones(count, dtype=bool)))
            # The polar method may yet solve what the control alone does not, from detail points.
            waiting = np.isnan(self.yx[sighted.measurements.ends, 0]).any(axis=1) & ~self.left_out(self.plane)
            survey.notes.absorb(self.plane.notes, np.where(waiting, -1, sighted.sighting))

        sighted = builder.heights(self.yx)
        self.of_heights, self.heights = sighted.sighting, None
        if builder.has_known_height(sighted):
            self.heights = self._adjusted(sighted, lambda share: progress(0.5 + 0.2 * share), is_plane=False)
        if self.heights:
            self.z = np.where(np.isnan(self.z), self.heights.coordinates[:count, 2], self.z)
            notes = self.heights.point_notes
            self.point_notes.absorb(notes, self._in_survey(notes.warned[:count]))

    def _in_survey(self, kept: Mask) -> Indices:
        """For the points of a network, which go on past the survey's."""
        beyond = np.full(len(self._builder.ids) - len(kept), -1)
        return np.r_[np.where(kept, np.arange(len(kept)), -1), beyond]

    def _adjusted(self, sighted: Sighted, progress: Progress, *, is_plane: bool) -> Adjustment | None:
        network = self._builder.network(sighted)
        if not (network.roles >= FREE).any():
            return None
        try:
            adjustment = adjust(network, None, self._options, progress)
        except SurveyError as error:
            if error.problem.code == "cancelled" or (is_plane and error.problem.code != "nothing_determined"):
                raise
            code = "control_not_adjusted" if is_plane else "heights_not_adjusted"
            self.warnings.append(Problem(code, {"cause": error.problem}))
            return None
        # What stays undetermined after the polar method is listed then.
        told = [warning for warning in adjustment.warnings if warning.code != "points_not_determined"]
        self.warnings += told if is_plane else [problem("in_heights", cause=warning) for warning in told]
        return adjustment

    @staticmethod
    def left_out(adjustment: Adjustment) -> Mask:
        return np.isin(np.arange(len(adjustment.notes)), adjustment.left_out)

    def as_known(self, chosen: Mask) -> tuple[Survey, Indices]:
        """The survey with the adjusted points known, and the number that each of its points had before."""
        survey, seen = self.survey, self.survey.sightings
        known = np.r_[np.arange(len(survey.known)), self.new]
        place = np.r_[known, np.setdiff1d(np.arange(len(survey.ids)), known)]
        number = np.argsort(place)
        wrong = np.zeros(len(seen), dtype=bool)
        if self.heights:
            wrong[self.of_heights[self.heights.left_out]] = True
        sightings = replace(
            seen,
            station=number[seen.station],
            target=number[seen.target],
            role=np.where(chosen & np.isin(seen.station, known) & np.isin(seen.target, known), ORIENTATION, seen.role),
            dh=np.where(wrong, np.nan, seen.dh),
            lift=np.where(wrong, np.nan, seen.lift),
        )
        points = PointSet(survey.ids[known], self.yx[known], self.z[known])
        setups = replace(survey.setups, station=number[survey.setups.station])
        return replace(survey, known=points, ids=survey.ids[place], setups=setups, sightings=sightings), place

    def setup_covariances(self) -> Floats:
        covariances = np.full((len(self.survey.setups.station), 3, 3), np.nan)
        if self.plane:
            measured, solution = self.plane.network.measurements, self.plane.solution
            read = solution.screened.used & (measured.kind == Measured.DIRECTION)
            circles = np.unique(measured.circle[read & np.isfinite(self.yx[measured.ends, 0]).all(axis=1)])
            covariances[circles] = self.plane.scale**2 * solution.circle_covariance[circles]
        return covariances

    def columns(self) -> dict[str, Floats]:
        seen, new = self.survey.sightings, self.new
        columns = {name: column[new] for name, column in self.plane.point_columns().items()} if self.plane else {}
        coded = np.flatnonzero(seen.code != "")
        columns["code"] = take(seen.code[coded], first_of_group(seen.target[coded], len(self.z))[new], "")
        columns["m_z"] = self.heights.point_columns()["m_z"][new] if self.heights else np.full(len(new), np.nan)
        ids = texts(self.survey.ids[new].tolist())
        return columns | {"id": ids, "z": self.z[new], "method": repeated(ADJUSTMENT, len(new))}

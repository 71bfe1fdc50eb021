"""A whole survey: the control by least squares, then the detail points from it by the polar method."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Indices, Mask, first_text, repeated, texts
from ...files import Progress
from ...network.adjustment import Adjustment, Options
from ...network.model import FREE, Measured
from ...points import PointSet, some_ids
from ...problems import Problem, RowNotes, SurveyError, problem
from ..observations import ORIENTATION
from ..polar.control import AdjustedControl
from ..polar.survey import PolarResult, polar_survey
from ..polar.walk import KNOWN
from ..reduction import Survey
from ..settings import FieldSettings
from .doubts import checked_circles, misfitting_known, outvoted_setups, twins
from .known_errors import adjust_on_known, left_out
from .networks import Datum, NetworkBuilder, Sighted, tell_sightings
from .selection import control_sightings, with_moved_stations_apart

ADJUSTMENT = "adjustment"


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
    survey: Survey,
    settings: FieldSettings,
    options: Options,
    centring: float,
    known_error: float,
    progress: Progress = lambda _share: None,
) -> WholeSurvey:
    """The sightings' problems go to `survey.notes`. `known_error` is the largest sigma of a known point."""
    survey, warnings = with_moved_stations_apart(survey, settings)
    chosen = control_sightings(survey)
    control = _Control(NetworkBuilder(survey, settings, chosen, centring, Datum.FIXED), options, known_error, progress)
    based, place = control.as_known(chosen)
    polar = polar_survey(based, settings, lambda share: progress(0.7 + 0.3 * share), control.for_polar(place))
    if control.heights:
        # After the polar method, which would take a doubtful height for a doubtful orientation.
        undetermined = control.heights.notes.failed & ~left_out(control.heights)
        tell_sightings(control.heights.notes, np.where(undetermined, -1, control.of_heights), survey.notes, fail=False)

    control_notes = control.point_notes.select(control.new)
    target, apart = based.sightings.target, polar.sightings["dp"]
    missed = (apart > polar.dp_limit) & (target >= len(survey.known)) & (target < len(based.known))
    values = {"id": based.ids[target[missed]], "apart": apart[missed], "limit": polar.dp_limit}
    control_notes.warn(target[missed] - len(survey.known), "check_differs", **values)
    _tell_stations(based, polar, control.point_notes.warned[place], len(survey.known), control_notes)
    points, notes = stacked((control.columns(), control_notes), (polar.points, polar.point_notes))
    point, other, apart = twins(polar.yx, based, len(survey.known))
    row = np.searchsorted(np.r_[np.arange(len(survey.known), len(based.known)), polar.new], point)
    notes.warn(row, "lies_on_point", id=based.ids[point], other=based.ids[other], apart=apart)
    on_adjusted = (based.setups.station >= len(survey.known)) & (polar.stations["method"] == KNOWN)
    polar.stations["method"][on_adjusted] = ADJUSTMENT

    missing = np.flatnonzero(np.isnan(polar.yx[:, 0]) & (np.arange(len(place)) >= len(based.known)))
    why = control.point_notes.select(place)
    why.absorb(survey.notes, np.where(survey.notes.failed, based.sightings.station, -1))
    why.absorb(survey.notes, np.where(survey.notes.failed, based.sightings.target, -1))
    why.fail(missing, "single_sight", id=based.ids[missing])
    warnings += [*control.warnings, *polar.warnings]
    return WholeSurvey(
        control.plane, control.heights, based, polar, points, notes, missing, why.select(missing), warnings
    )


def _tell_stations(based: Survey, polar: PolarResult, doubtful: Mask, given: int, control_notes: RowNotes) -> None:
    """A limit that a setup passes is also a note of the adjusted point that it stands on."""
    station = based.setups.station
    adjusted = (station >= given) & (station < len(based.known)) & ~doubtful[station]
    control_notes.absorb(polar.station_notes, np.where(adjusted, station - given, -1), failures=False)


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
    def __init__(self, builder: NetworkBuilder, options: Options, known_error: float, progress: Progress) -> None:
        self._known_error, self._allowed = known_error, 0.0
        self._builder, self._options, self.survey = builder, options, builder.survey
        survey, count = self.survey, len(self.survey.ids)
        self.warnings: list[Problem] = []
        self.point_notes = RowNotes(count)
        self.yx, self.z = survey.known_positions()
        self.new: Indices = np.zeros(0, dtype=np.intp)

        sighted = builder.plane()
        self.of_plane = sighted.sighting
        self.plane = self._adjusted(sighted, lambda share: progress(0.5 * share), is_plane=True)
        if self.plane:
            self.new = self.plane.adjusted
            self.yx[self.new] = self.plane.coordinates[self.new, :2]
            self.point_notes.absorb(self.plane.point_notes, self._in_survey(np.ones(count, dtype=bool)))
            # The polar method may yet solve what the control alone does not, from detail points.
            waiting = np.isnan(self.yx[sighted.measurements.ends, 0]).any(axis=1) & ~left_out(self.plane)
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
            adjustment, allowed = adjust_on_known(network, self._options, self._known_error, progress)
        except SurveyError as error:
            if error.problem.code == "cancelled" or (is_plane and error.problem.code != "nothing_determined"):
                raise
            code = "control_not_adjusted" if is_plane else "heights_not_adjusted"
            self.warnings.append(Problem(code, {"cause": error.problem}))
            return None
        # What stays undetermined after the polar method is listed then.
        told = [warning for warning in adjustment.warnings if warning.code != "points_not_determined"]
        if allowed:
            told.append(problem("known_not_exact", error=allowed))
        if len(misfits := misfitting_known(adjustment, self.survey)):
            told.insert(0, problem("known_misfit", ids=some_ids(self.survey.ids[misfits])))
        if is_plane:
            self._allowed = allowed
        self.warnings += told if is_plane else [problem("in_heights", cause=warning) for warning in told]
        return adjustment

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

    def for_polar(self, place: Indices) -> AdjustedControl:
        survey, stations = self.survey, self.survey.setups.station
        notes, (checked, stripped) = RowNotes(len(stations)), np.zeros((2, len(stations)), dtype=bool)
        if self.plane:
            checked = checked_circles(self.plane, len(stations))
            stripped[survey.sightings.setup[self.of_plane[self.plane.left_out]]] = True
            notes.warn(outvoted_setups(self.plane, self.of_plane, survey), "ties_left_out")
            misfit = np.isin(stations, misfitting_known(self.plane, survey))
            notes.warn(misfit, "known_misfit", ids=survey.ids[stations])
        if self.heights:
            notes.warn(outvoted_setups(self.heights, self.of_heights, survey), "heights_disagree")
        free = np.isin(stations, self.new) & ~np.isin(stations, survey.sightings.target)
        points = RowNotes(len(place))
        points.absorb(self.point_notes, np.argsort(place), failures=False)
        return AdjustedControl(self._setup_covariances(), checked, stripped, free, notes, points, self._known_error)

    def _setup_covariances(self) -> Floats:
        covariances = np.full((len(self.survey.setups.station), 3, 3), np.nan)
        if self.plane:
            measured, solution = self.plane.network.measurements, self.plane.solution
            read = solution.screened.used & (measured.kind == Measured.DIRECTION)
            circles = np.unique(measured.circle[read & np.isfinite(self.yx[measured.ends, 0]).all(axis=1)])
            covariances[circles] = self.plane.scale**2 * solution.circle_covariance[circles]
            covariances[self.survey.setups.station < len(self.survey.known)] += np.diag([1, 1, 0]) * self._allowed**2
        return covariances

    def columns(self) -> dict[str, Floats]:
        seen, new = self.survey.sightings, self.new
        columns = {name: column[new] for name, column in self.plane.point_columns().items()} if self.plane else {}
        columns["code"] = first_text(seen.target, seen.code, len(self.z))[new]
        columns["m_z"] = self.heights.point_columns()["m_z"][new] if self.heights else np.full(len(new), np.nan)
        ids = texts(self.survey.ids[new].tolist())
        return columns | {"id": ids, "z": self.z[new], "method": repeated(ADJUSTMENT, len(new))}

"""Computes the traverses of a survey, and says what became of every sighting."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...angles import GON, signed, wrap
from ...arrays import Floats, Indices, Mask, Points, repeated, texts
from ...limits import exceeds
from ...plane import COINCIDENT, bearing, distance
from ...points import PointSet
from ...points.codes import all_codes
from ...precision import mean_errors
from ...problems import Problem, RowNotes, SurveyError, problem
from ...reading.gate import doubts_of_new
from ...verdict import Pairs, Subjects, give_status
from ..observations import ORIENTATION
from ..orientation import orient
from ..places import SetupScales, setup_scales
from ..rays import direction_sigmas, distance_sigmas
from ..settings import FieldSettings
from ..sightings import Survey
from .closure import Distribution
from .errors import covariances
from .measurements import Readings
from .route import Route, found_routes, given_routes, named
from .solution import OPEN, Traverse, Verdict, solve

TRAVERSE, CHECK = "traverse", "check"


@dataclass(frozen=True)
class TraverseResult:
    points: PointSet
    """The new ones, along the routes."""
    verdicts: list[Verdict]
    """One for each traverse that was solved."""
    traverses: dict[str, Floats]
    """The same as columns: `route, kind, suspect`, and those of `Verdict.summary`."""
    traverse_notes: RowNotes
    sightings: dict[str, Floats]
    """Each sighting: `used_as, scale, grid_dist, dh, shift, bearing, residual, res_lim, dd, dd_lim, y, x, z`."""
    own_notes: RowNotes
    """Each sighting's notes, without those of its whole traverse."""
    scales: SetupScales
    yx: Points
    """Of every point of the survey. NaN for one that was not computed."""
    new: Indices
    """The numbers of `points` in the survey."""
    warnings: list[Problem]


@np.errstate(all="ignore")
def traverse_survey(
    survey: Survey,
    settings: FieldSettings,
    route: str = "",
    distribution: Distribution = Distribution.DIFFERENCES,
    progress: Callable[[float], None] = lambda _share: None,
) -> TraverseResult:
    """With an empty `route` the routes are found. The sightings' problems go to `survey.notes`."""
    routes = given_routes(survey, route) if route.strip() else found_routes(survey)
    yx, z = survey.known_positions()
    # The first pass only places the stations, so that the second has each one's own scale.
    for _pass in range(2 if settings.scale.varies else 1):
        scales = setup_scales(survey, settings.scale, yx, z)
        ends = yx[survey.sightings.station], yx[survey.sightings.target]
        readings = Readings(survey, scales.scale, settings.scale.arc_to_chord(*ends))
        solved, failures = _solve_all(readings, routes, distribution, partial(progress, 0.0))
        for traverse in solved:
            points = traverse.legs.route[traverse.new]
            yx[points], z[points] = traverse.closure.yx[traverse.new], traverse.z[traverse.new]
    return _Review(readings, settings, solved, yx, z).result(scales, failures, progress)


def _solve_all(
    readings: Readings, routes: list[Route], distribution: Distribution, tick: Callable[[], None]
) -> tuple[list[Traverse], list[tuple[Route, Problem]]]:
    solved, failures = [], []
    for route in routes:
        tick()
        try:
            solved.append(solve(readings, route, distribution))
        except SurveyError as error:
            failures.append(
                (route, problem("traverse_failed", route=named(readings.survey, route), cause=error.problem))
            )
    if not solved:
        raise SurveyError.of(failures[0][1])
    return solved, failures


def rows_of(traverse: Traverse) -> Indices:
    """The sightings that a traverse was computed from."""
    legs = traverse.legs
    return np.array(sorted({row for one in (*legs.angles, *legs.sides, *legs.rises) for row in one.parts}), np.intp)


def _warn(notes: RowNotes, where: Indices, problems: Sequence[Problem]) -> None:
    for one in problems:
        notes.warn(where, one.code, **one.values)


class _Review:
    """The misclosures are spread over a whole traverse, so a doubt about any of its sightings warns all its points."""

    def __init__(
        self, readings: Readings, settings: FieldSettings, solved: list[Traverse], yx: Points, z: Floats
    ) -> None:
        self.readings, self.settings, self.solved, self.yx, self.z = readings, settings, solved, yx, z
        self.survey, self.sightings, self.notes = readings.survey, readings.survey.sightings, readings.survey.notes
        self.rows = [rows_of(traverse) for traverse in solved]
        self.used = np.zeros(len(self.sightings), dtype=bool)
        self.used[np.concatenate(self.rows)] = True
        self.reach = distance(yx[self.sightings.station], yx[self.sightings.target])
        self.orients = self.used & readings.may_orient
        ids = self.survey.ids
        self.sights = Subjects(ids[self.sightings.station] + " → " + ids[self.sightings.target])
        self.points, self.traverses = Subjects(ids), Subjects(repeated("", len(solved)))
        self.covariance = np.zeros((len(yx), 2, 2))
        self._sigmas = (
            direction_sigmas(self.sightings),
            distance_sigmas(self.sightings),
        )
        self.warnings: list[Problem] = []

    def result(
        self, scales: SetupScales, failures: list[tuple[Route, Problem]], progress: Callable[[float], None]
    ) -> TraverseResult:
        sightings = self.sightings
        shift = self._shifts()[sightings.setup]
        tests = self._test_orientations(shift)
        is_check = ~self.used & np.isfinite(np.fmax(tests["residual"], tests["dd"]))
        self._explain_the_unused(~self.used & ~is_check, failures)
        self.sights.evidence = self.notes.copy()
        verdicts = [
            self._judge(number, partial(progress, number / len(self.solved))) for number in range(len(self.solved))
        ]
        of_sightings = {
            "used_as": texts(["", ORIENTATION, TRAVERSE, CHECK])[
                np.select([self.orients, self.used, is_check], [1, 2, 3])
            ],
            "scale": np.where(
                np.isnan(sightings.grid_dist) & np.isfinite(sightings.distance), scales.scale[sightings.setup], np.nan
            ),
            "grid_dist": self.readings.length,
            "dh": sightings.dh,
            "shift": shift,
            "bearing": np.where(
                self.reach > COINCIDENT, bearing(self.yx[sightings.station], self.yx[sightings.target]), np.nan
            ),
            **tests,
            "y": self.yx[sightings.target, 0],
            "x": self.yx[sightings.target, 1],
            "z": self.z[sightings.target],
        }
        traverses = {
            "route": texts([", ".join(verdict.ids) for verdict in verdicts]),
            "kind": texts([traverse.kind for traverse in self.solved]),
            "suspect": texts([verdict.name_of(verdict.suspect) if verdict.suspect else "" for verdict in verdicts]),
            **{name: np.array([verdict.summary[name] for verdict in verdicts]) for name in verdicts[0].summary},
        }
        new = np.concatenate([traverse.legs.route[traverse.new] for traverse in self.solved])
        points, notes = self._points(new), self._status(new, np.flatnonzero(is_check))
        return TraverseResult(
            points.changed(notes=notes[self.points].select(new)),
            verdicts,
            traverses,
            notes[self.traverses],
            of_sightings,
            self.sights.evidence,
            scales,
            self.yx,
            new,
            [*scales.warnings, *(cause for _route, cause in failures), *self.warnings],
        )

    def _shifts(self) -> Floats:
        """A setup at an end is oriented on its known points, and one on the way on its neighbours."""
        sightings, direction = self.sightings, self.readings.direction
        shifts = np.full(len(self.survey.setups.station), np.nan)
        aimed = self.used & np.isfinite(direction) & (self.reach > COINCIDENT)
        for setup in np.unique(sightings.setup[aimed]).tolist():
            rows = self.survey.by_setup[setup]
            rows = rows[self.orients[rows] if self.orients[rows].any() else aimed[rows]]
            shifts[setup] = orient(
                self.yx[sightings.station[rows[0]]], self.yx[sightings.target[rows]], direction[rows]
            ).shift
        return wrap(shifts)

    def _test_orientations(self, shift: Floats) -> dict[str, Floats]:
        """The orientations, and the spare sights between points with coordinates."""
        sightings, rules, ids = self.sightings, self.settings.rules, self.survey.ids[self.sightings.target]
        tested = (self.orients | ~self.used) & (self.reach > COINCIDENT)
        turned = bearing(self.yx[sightings.station], self.yx[sightings.target]) - self.readings.direction
        residual = np.where(tested, signed(turned - shift), np.nan)
        dd = np.where(tested, self.reach - self.readings.length, np.nan)
        angular, linear = residual.copy(), dd.copy()
        if (given := np.isfinite(residual)).any():
            angular[given] = rules.at("orientation_residual") * GON
        if (given := np.isfinite(dd)).any():
            linear[given] = rules.at("orientation_distance", self.reach[given])
        past = exceeds(np.abs(residual), angular)
        self.notes.warn(past & self.orients, "orientation_residual", id=ids, residual=residual, limit=angular)
        self.notes.warn(past & ~self.orients, "check_direction", id=ids, residual=residual, limit=angular)
        self.notes.warn(exceeds(np.abs(dd), linear), "orientation_distance", id=ids, difference=dd, limit=linear)
        return {"residual": residual, "res_lim": angular, "dd": dd, "dd_lim": linear}

    def _explain_the_unused(self, unused: Mask, failures: list[tuple[Route, Problem]]) -> None:
        sightings, ids = self.sightings, self.survey.ids[self.sightings.target]
        for route, cause in failures:
            new = [point for point in route if point >= len(self.survey.known)]
            self.notes.fail(
                unused & (np.isin(sightings.station, new) | np.isin(sightings.target, new)), cause.code, **cause.values
            )
        is_lost = np.isnan(self.yx[sightings.target, 0]) & (sightings.role == ORIENTATION)
        is_lost &= ~np.isin(sightings.target, self.survey.setups.station)
        self.notes.fail(unused & is_lost, "unknown_point", id=ids)
        # Detail points that are shot on the way are sound work. A sight to a station or a known point may be a slip.
        is_detail = np.isnan(self.yx[sightings.target, 0]) & ~np.isin(sightings.target, self.survey.setups.station)
        self.notes.remark(unused & is_detail, "not_on_the_route")
        self.notes.warn(unused & ~is_detail, "not_on_the_route")

    def _status(self, new: Indices, checks: Indices) -> dict[Subjects, RowNotes]:
        """A check that misses doubts its two ends alone."""
        impossible = RowNotes(len(self.points))
        impossible.absorb(doubts_of_new(self.settings.bounds, self.yx[new], self.z[new]), new)
        self.points.evidence.take_over(impossible)
        self.notes.take_over(impossible.spread(self.sightings.target))

        numbers = np.arange(len(self.solved))
        of_points = np.repeat(numbers, [len(traverse.z[traverse.new]) for traverse in self.solved])
        of_sights = np.repeat(numbers, [len(rows) for rows in self.rows])
        ends = np.r_[self.sightings.station[checks], self.sightings.target[checks]]
        on_the_route = Pairs(self.points, new, self.traverses, of_points)
        rests_on = [
            Pairs(self.traverses, of_sights, self.sights, np.concatenate(self.rows), "doubtful_sighting"),
            Pairs(self.points, ends, self.sights, np.tile(checks, 2), "doubtful_sighting"),
            on_the_route,
        ]
        return give_status([self.sights, self.traverses, self.points], rests_on, [on_the_route])

    def _judge(self, number: int, tick: Callable[[], None]) -> Verdict:
        traverse, of_traverse = self.solved[number], self.traverses.evidence
        legs, new = traverse.legs, np.array(traverse.legs.route[traverse.new])
        verdict = Verdict(traverse, self.survey, self.settings, tick)
        _warn(self.notes, self.rows[number], verdict.problems)
        _warn(of_traverse, np.array([number]), verdict.problems)
        if traverse.kind != OPEN and np.isnan(traverse.height_gap) and np.isfinite(self.z[new]).any():
            of_traverse.remark([number], "heights_not_closed")
        if traverse.kind == OPEN:
            of_traverse.remark([number], "open_traverse", route=named(self.survey, legs.route))
            self.warnings.append(problem("open_traverse", route=named(self.survey, legs.route)))
        found = covariances(legs, traverse.figure, traverse.closure, *self._sigmas, tick)
        self.covariance[new] = found[: len(new)]
        return verdict

    def _points(self, new: Indices) -> PointSet:
        sightings, errors = self.sightings, mean_errors(self.covariance[new])
        error, limit = errors["m_xy"], self.settings.rules.mean_error(errors["m_xy"], control=True)
        past = exceeds(error, limit)
        self.points.breaches.warn(new[past], "mean_error_too_large", error=error[past], limit=limit)
        method, code = repeated(TRAVERSE, len(new)), all_codes(sightings.target, sightings.code, len(self.yx))[new]
        return PointSet(self.survey.ids[new], self.yx[new], self.z[new], code=code, method=method).changed(**errors)

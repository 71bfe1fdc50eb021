"""Solves the setups in the order of the book. One that lacks a point waits until another setup gives it."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...angles import wrap
from ...arrays import Floats, Indices, Matrices, Points, repeated
from ...plane import COINCIDENT, bearing_gradient, distance, unit_vector
from ...problems import Problem, RowNotes, SurveyError, problem
from ..free_station import FreeStation, Sights, free_station
from ..observations import DETAIL, ORIENTATION
from ..orientation import orient
from ..places import setup_scales
from ..rays import rays_of
from ..scale import curvature_and_refraction
from ..settings import FieldSettings
from ..sightings import Survey
from .determinations import Determinations
from .error_terms import ErrorTerms, summed

KNOWN, COMPUTED, FREE_STATION, RESECTION, POLAR = "known", "computed", "free_station", "resection", "polar"
_MARK, _TOLERABLE_DISAGREEMENT = 0.005, 3.0
"""Metres that rounding and centring leave in a known point; and the m0 up to which the a priori precision holds."""
_EQUAL_WEIGHT_WITHIN = 100.0
"""Up to so many metres, a trigonometric height is as good as the measuring of the target height."""
_WITH_STATION, _INTO_SHIFT = np.eye(2, 3), np.array([[0.0], [0.0], [1.0]])
"""Of a setup's y, x and shift, they pick the first two, and the last."""


@dataclass(frozen=True)
class _References:
    """A setup's sightings of placed points, from which it is oriented or solved."""

    rows: Indices
    yx: Points
    z: Floats


class Walk:
    """After `run`, its arrays describe each setup and each sighting. Nothing is tested against a limit here."""

    def __init__(
        self, survey: Survey, settings: FieldSettings, pole: float = 0.0, adjusted: Matrices | None = None
    ) -> None:
        """`pole` and `adjusted` are those of `polar_survey`. They change the errors, and no coordinate."""
        self._pole, self._adjusted = pole, adjusted
        self.survey, self.settings, self.found = survey, settings, Determinations(survey)
        sightings, count = survey.sightings, len(survey.setups.station)
        scales = setup_scales(survey, settings.scale)
        self.warnings = scales.warnings
        self.scale, self.height = scales.scale, scales.height
        self.station_yx: Points = np.full((count, 2), np.nan)
        self.station_z, self.shift, self.m0 = np.full((3, count), np.nan)
        self.covariance = np.zeros((count, 3, 3))
        self.method = repeated("", count)
        self.notes = RowNotes(count)
        self.is_chained = np.zeros(count, dtype=bool)
        """The setups that rest on computed points."""
        self._solved: set[int] = set()

        self.is_reference = np.zeros(len(sightings), dtype=bool)
        self.residual, self.height_residual = np.full((2, len(sightings)), np.nan)
        rays = rays_of(survey)
        level, self.stretch, self._measured_direction = rays.level, rays.stretch, rays.direction
        self.direction = rays.direction.copy()
        """Of the chord, once the sight has its place."""
        self._sigma_direction, self._sigma_distance = rays.sigma_direction, rays.sigma_distance

        self.is_station = np.zeros(len(survey.ids), dtype=bool)
        self.is_station[survey.setups.station] = True
        self._may_refer = (
            (sightings.role != DETAIL) & np.isfinite(np.fmax(self.direction, level)) & ~survey.notes.failed
        )
        self._is_control = (sightings.role == ORIENTATION) | (self.is_station | self.found.is_known)[sightings.target]
        wanted = self.is_station.copy()
        wanted[sightings.target[sightings.role != ORIENTATION]] = True
        # An orientation that no other row names is a mistyped number, not a new point.
        self._may_place = np.isfinite(self.direction + level) & wanted[sightings.target] & ~survey.notes.failed
        self._stood_free: set[int] = set()
        self.by_bearings = np.zeros(count, dtype=bool)
        """The setups that nothing orients, and whose directions are taken as bearings."""

    def run(self, progress: Callable[[float], None]) -> None:
        sightings, stations = self.survey.sightings, self.survey.setups.station
        queue, waiting = list(range(len(stations))), defaultdict(list)
        causes: dict[int, Problem] = {}
        unoriented: list[int] = []
        previous = -1
        while queue or unoriented:
            # Bearings are the last resort: another setup may yet give the point that orients this one.
            is_last_resort, setup = not queue, heapq.heappop(queue or unoriented)
            if setup in self._solved or (setup == previous and not is_last_resort):
                continue
            self.by_bearings[setup] = is_last_resort
            previous, rows = setup, self.survey.by_setup[setup]
            named = np.concatenate([[stations[setup]], sightings.target[rows]])
            lacking = named[~self.found.placed[named]].tolist()
            try:
                self._solve(setup, rows)
            except SurveyError as error:
                for point in () if setup in causes else lacking:
                    waiting[point].append(setup)
                causes[setup] = error.problem
                may_read_bearings = self.settings.circle_reads_bearings and self._may_place[rows].any()
                if may_read_bearings and error.problem.code == "no_orientation" and not is_last_resort:
                    heapq.heappush(unoriented, setup)
            else:
                causes.pop(setup, None)
                for point in lacking if waiting else ():
                    for waiter in waiting.pop(point, ()) if self.found.placed[point] else ():
                        heapq.heappush(queue, waiter)
            progress(len(self._solved) / len(stations))
        if self.by_bearings.any():
            self.warnings = [*self.warnings, problem("setups_by_bearings", count=int(self.by_bearings.sum()))]
        for setup, cause in causes.items():
            self.notes.fail([setup], cause.code, **cause.values)

    def grid_distances(self, rows: Indices) -> Floats:
        """To the points themselves, offsets included."""
        sightings = self.survey.sightings
        given = sightings.grid_dist[rows]
        return (
            np.where(np.isnan(given), sightings.distance[rows] * self.scale[sightings.setup[rows]], given)
            * self.stretch[rows]
        )

    def _solve(self, setup: int, rows: Indices) -> None:
        """A detail point that was measured before serves as an orientation only if the setup has no other way."""
        placed = rows[self._may_refer[rows] & self.found.placed[self.survey.sightings.target[rows]]]
        control = placed[self._is_control[placed]]
        station = int(self.survey.setups.station[setup])
        # A free station's number is often used again for another place, so a second setup on it is solved afresh.
        ways = [self._stand_free] if station in self._stood_free or not self.found.placed[station] else []
        ways += [self._stand_on_point] if self.found.placed[station] else []
        attempts = [
            (way, references)
            for way in ways
            for references in ([control, placed] if len(placed) > len(control) else [placed])
        ]
        for way, references in attempts:
            try:
                way(setup, _References(references, *self.found.positions(self.survey.sightings.target[references])))
                break
            except SurveyError:
                if way == attempts[-1][0] and references is attempts[-1][1]:
                    raise
        self._place(setup, rows[self._may_place[rows] & ~self.is_reference[rows]])

    def _stand_on_point(self, setup: int, references: _References) -> None:
        station = self.survey.setups.station[[setup]]
        (yx,), (z,) = self.found.positions(station)
        on_station = distance(yx, references.yx) < COINCIDENT
        if on_station.any():
            self.survey.notes.fail(references.rows[on_station], "coincident", first="station", second="target")
            references = _References(
                references.rows[~on_station], references.yx[~on_station], references.z[~on_station]
            )
        if self.by_bearings[setup]:
            self.shift[setup] = 0.0
            self.notes.warn([setup], "directions_as_bearings")
        elif np.isnan(self.direction[references.rows]).all():
            raise SurveyError("no_orientation")
        is_known = self.found.is_known[station[0]]
        self.method[setup] = KNOWN if is_known else COMPUTED
        base = self._set_heights(setup, references, yx, z)
        if not is_known:
            self._rescale(setup, yx, base)
        own = self.found.fix(station)
        self._bend(references.rows, yx, references.yx)
        self._orient(setup, references, yx, list(own.values()), own | self._fix_targets(references))

    def _stand_free(self, setup: int, references: _References) -> None:
        solved = self._free_station(references)
        before = self.scale[setup]
        self._rescale(setup, solved.yx, self._set_heights(setup, references, solved.yx, np.nan))
        bent = self._bend(references.rows, solved.yx, references.yx)
        if (abs(self.scale[setup] - before) + bent) * distance(solved.yx, references.yx).max() > 1e-5:
            solved = self._free_station(references)
        station, own_row = int(self.survey.setups.station[setup]), len(self.is_reference) + setup
        self.method[setup] = RESECTION if np.isnan(self.grid_distances(references.rows)).all() else FREE_STATION
        parents = self._fix_targets(references)
        own = self._own_errors(solved, references)
        targets = self.survey.sightings.target[references.rows].tolist()
        inherited = [parents[point].through(by) for point, by in zip(targets, solved.by_target) if point in parents]
        self._orient(setup, references, solved.yx, [own, *inherited], parents)
        on_point = np.isfinite(self.survey.setups.h_station[setup])
        self.found.add(np.array([own_row]), solved.yx, np.where(on_point, self.station_z[setup], np.nan))
        self.found.by_station[own_row] = _WITH_STATION
        self._stood_free.add(station)

    def _free_station(self, references: _References) -> FreeStation:
        rows = references.rows
        sigmas = self._sigma_direction[rows], self._sigma_distance[rows]
        return free_station(Sights(references.yx, self.direction[rows], self.grid_distances(rows), *sigmas))

    def _own_errors(self, solved: FreeStation, references: _References) -> ErrorTerms:
        """Those that a free station has from its own sights, raised by the holding of the prism."""
        rows = references.rows
        across, along = self._with_pole(rows, distance(solved.yx, references.yx))
        raised = np.concatenate([across / self._sigma_direction[rows], along / self._sigma_distance[rows]])
        effects = np.concatenate([solved.by_direction, solved.by_distance], axis=1)
        return ErrorTerms(np.concatenate([2 * rows, 2 * rows + 1]), effects * np.where(np.isfinite(raised), raised, 0))

    def _with_pole(self, rows: Indices, reach: Floats) -> tuple[Floats, Floats]:
        """Returns the sigmas of directions and distances, with that of holding the prism."""
        across = np.hypot(self._sigma_direction[rows], self._pole / np.maximum(reach, COINCIDENT))
        return across, np.hypot(self._sigma_distance[rows], self._pole)

    def _fix_targets(self, references: _References) -> dict[int, ErrorTerms]:
        return self.found.fix(self.survey.sightings.target[references.rows])

    def _bend(self, rows: Indices, station: Points, targets: Points) -> float:
        """Applies the arc-to-chord correction, and gives the largest."""
        if not self.settings.scale.bends:
            return 0.0
        corrections = self.settings.scale.arc_to_chord(station, targets)
        self.direction[rows] = self._measured_direction[rows] + corrections
        return float(np.abs(corrections).max(initial=0))

    def _rescale(self, setup: int, yx: Points, height: float) -> None:
        if self.settings.scale.varies:
            self.height[setup] = height if np.isfinite(height) else self.height[setup]
            self.scale[setup] = self.settings.scale.at(yx, self.height[setup])

    def _set_heights(self, setup: int, references: _References, yx: Points, z: float) -> float:
        """The height that the setup's `dh` start from: the station's own, or else the one that its references give."""
        sightings, reach = self.survey.sightings, distance(yx, references.yx)
        level = reach / self.scale[setup]
        by_angle = (
            level / np.tan(sightings.zenith[references.rows])
            + curvature_and_refraction(level)
            + sightings.lift[references.rows]
        )
        bases = references.z - np.where(
            np.isnan(sightings.dh[references.rows]), by_angle, sightings.dh[references.rows]
        )
        if np.isnan(z + self.survey.setups.h_station[setup]):
            weights = np.where(np.isnan(bases), 0.0, np.maximum(reach, _EQUAL_WEIGHT_WITHIN) ** -2.0)
            z = (weights * bases)[weights > 0].sum() / weights.sum()
        self.station_z[setup], self.height_residual[references.rows] = z, bases - z
        return z

    def _orient(
        self,
        setup: int,
        references: _References,
        yx: Points,
        position: list[ErrorTerms],
        parents: dict[int, ErrorTerms],
    ) -> None:
        """`position` are the parts of the station's own error."""
        self.station_yx[setup], self.is_reference[references.rows] = yx, True
        self.is_chained[setup] = not self.found.is_known[list(parents)].all()
        self._solved.add(setup)
        read = np.isfinite(self.direction[references.rows])
        rows, weights, gradients = references.rows[read], np.zeros(0), np.zeros((0, 2))
        if len(rows):
            orientation = orient(yx, references.yx[read], self.direction[rows])
            self.shift[setup], self.m0[setup] = orientation.shift, orientation.m0
            self.residual[rows], weights = orientation.residuals, orientation.weights
            gradients = weights[:, None] * bearing_gradient(yx, references.yx[read])
        across, _along = self._with_pole(rows, distance(yx, references.yx[read]))
        parts = [ErrorTerms(2 * rows, _INTO_SHIFT * -weights * across)]
        parts += [part.through(_WITH_STATION.T - _INTO_SHIFT * gradients.sum(axis=0)) for part in position]
        targets = self.survey.sightings.target[rows].tolist()
        parts += [parents[point].through(_INTO_SHIFT * by) for point, by in zip(targets, gradients) if point in parents]
        own_sources = 2 * len(self.found.point) + 3 * setup + np.arange(3)
        terms = summed(parts).bounded(own_sources)
        if self._adjusted is not None and np.isfinite(self._adjusted[setup]).all():
            terms = ErrorTerms.of_covariance(own_sources, self._adjusted[setup])
        elif not self.is_chained[setup] and (factor := self._disagreement(setup, references)) > _TOLERABLE_DISAGREEMENT:
            terms = terms.through(factor * np.eye(3))
            self.notes.remark([setup], "errors_raised", factor=factor)
        self.found.station_terms[setup], self.covariance[setup] = terms, terms.covariance

    def _disagreement(self, setup: int, references: _References) -> float:
        """The setup's own m0, as a multiple of the a priori one."""
        reach, rows = distance(self.station_yx[setup], references.yx), references.rows
        mark = np.hypot(_MARK, self.found.known_errors[self.survey.sightings.target[rows]])
        is_free = self.method[setup] in (FREE_STATION, RESECTION)
        misfits = self.residual[rows] / np.hypot(self._sigma_direction[rows], mark / reach)
        if is_free:
            along = (reach - self.grid_distances(rows)) / np.hypot(self._sigma_distance[rows], mark)
            misfits = np.concatenate([misfits, along])
        misfits = misfits[np.isfinite(misfits)]
        spare = len(misfits) - (3 if is_free else 1)
        return math.sqrt(misfits @ misfits / spare) if spare > 0 else 0.0

    def _place(self, setup: int, rows: Indices) -> None:
        if np.isnan(self.shift[setup]):
            return
        reach, station = self.grid_distances(rows)[:, None], self.station_yx[setup]
        if self.settings.scale.bends:
            self._bend(rows, station, station + reach * unit_vector(self.direction[rows] + self.shift[setup]))
        ahead = unit_vector(wrap(self.direction[rows] + self.shift[setup]))
        across = reach * ahead[:, ::-1] * (1.0, -1.0)
        found = self.found
        found.add(rows, self.station_yx[setup] + reach * ahead, self.station_z[setup] + self.survey.sightings.dh[rows])
        found.by_station[rows, :, :2], found.by_station[rows, :, 2] = _WITH_STATION[:, :2], across
        of_direction, of_distance = self._with_pole(rows, reach[:, 0])
        found.by_own[rows, :, 0], found.by_own[rows, :, 1] = (
            across * of_direction[:, None],
            ahead * of_distance[:, None],
        )

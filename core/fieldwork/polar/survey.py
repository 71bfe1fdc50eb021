"""The polar method: solves every setup, tests it, and gives the new points."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...angles import GON, signed, wrap
from ...arrays import Floats, Indices, Mask, Points, first_text, repeated, texts
from ...limits import exceeds
from ...plane import distance
from ...precision import mean_errors
from ...problems import Problem, RowNotes
from ..observations import DETAIL, ORIENTATION
from ..reduction import Survey
from ..settings import FieldSettings
from .control import AdjustedControl
from .walk import FREE_STATION, POLAR, RESECTION, Walk

CHECK = "check"


@dataclass(frozen=True)
class PolarResult:
    points: dict[str, Floats]
    """The new points: `id, y, x, z, method, code, m_y, m_x, m_xy, count, dp, s_xy, dz`."""
    point_notes: RowNotes
    stations: dict[str, Floats]
    """Each setup: `setup, station, method, y, x, z, h_station, scale, height, shift, m0, count`."""
    station_notes: RowNotes
    sightings: dict[str, Floats]
    """Each sighting: `used_as, bearing, grid_dist, dh, residual, res_lim, dd, dd_lim, dz, y, x, z, dp, dp_lim`."""
    yx: Points
    """Of every point of the survey. NaN for one that was not computed."""
    new: Indices
    """The numbers of `points` in the survey."""
    dp_limit: float
    """How far apart two determinations of a point may be."""
    warnings: list[Problem]


def polar_survey(
    survey: Survey,
    settings: FieldSettings,
    progress: Callable[[float], None] = lambda _share: None,
    control: AdjustedControl | None = None,
) -> PolarResult:
    """The sightings' problems go to `survey.notes`."""
    with np.errstate(all="ignore"):
        walk = Walk(survey, settings)
        walk.run(progress)
        if control:
            control.tell(walk)
        return _Review(walk, control).result()


class _Review:
    """Tests what a walk computed. A doubt about a measurement passes on to all that is built on it."""

    def __init__(self, walk: Walk, control: AdjustedControl | None) -> None:
        self.control = control
        self.walk, self.survey, self.found, self.rules = walk, walk.survey, walk.found, walk.settings.rules
        self.seen, self.notes, self.station_notes = walk.survey.sightings, walk.survey.notes, walk.notes
        self.point_notes = RowNotes(len(self.survey.ids))
        self.yx, self.z = self.found.means()
        self.grid = walk.grid_distances(np.arange(len(self.seen)))
        self.reach = distance(walk.station_yx[self.seen.setup], self.yx[self.seen.target])
        self.target_ids = self.survey.ids[self.seen.target]
        self.is_free = np.isin(walk.method, (FREE_STATION, RESECTION))
        self.is_chained = np.array([bool(walk.parents.get(setup)) for setup in range(len(walk.shift))], dtype=bool)
        self.is_placed = np.isfinite(self.found.yx[: len(self.seen), 0])
        self.dp_limit = float(np.fmin(self.rules.position_difference(), self.rules.at("gross_difference")))

    def result(self) -> PolarResult:
        walk, seen, found = self.walk, self.seen, self.found
        self._explain_the_unused()
        tie_tests = self._test_ties()
        self._test_free_stations()
        dp, dz = self._test_repeats()
        self._test_unconfirmed_setups(dp)
        self._pass_doubts_on()
        slot_dp = self._test_checks()
        self._test_geometry()
        if self.control:
            noted = self.is_placed & self.station_notes.warned[seen.setup]
            self.notes.remark(noted, "of_the_setup", cause=self.station_notes.first_problems()[seen.setup])

        slots = len(seen)
        used_as = texts(["", ORIENTATION, DETAIL, CHECK])[
            np.select([walk.is_tie, found.counted[:slots], self.is_placed], [1, 2, 3])
        ]
        sightings = {
            "used_as": used_as,
            "bearing": wrap(walk.direction + walk.shift[seen.setup]),
            "grid_dist": self.grid,
            "dh": seen.dh,
            **tie_tests,
            "dz": np.where(used_as == CHECK, self.z[seen.target] - found.z[:slots], walk.height_residual),
            "y": found.yx[:slots, 0],
            "x": found.yx[:slots, 1],
            "z": found.z[:slots],
            "dp": np.where(used_as == DETAIL, dp[seen.target], slot_dp),
        }
        sightings["dp_lim"] = np.where(np.isnan(sightings["dp"]), np.nan, self.dp_limit)
        new = np.flatnonzero(found.placed & ~found.is_known)
        points = {name: column[new] for name, column in self._point_columns(dp, dz).items()}
        notes = self.point_notes.select(new)
        return PolarResult(
            points, notes, self._stations(), self.station_notes, sightings, self.yx, new, self.dp_limit, walk.warnings
        )

    def _explain_the_unused(self) -> None:
        walk, seen, notes = self.walk, self.seen, self.notes
        causes, lost = self.station_notes.first_problems(), self.station_notes.failed[seen.setup]
        notes.fail(lost, "setup_not_solved", id=self.survey.ids[seen.station], cause=causes[seen.setup])
        unused, placed = ~walk.is_tie & ~self.is_placed, self.found.placed[seen.target]
        notes.fail(unused & ~placed & (seen.role == ORIENTATION), "unknown_point", id=self.target_ids)
        notes.fail(unused & np.isnan(walk.shift[seen.setup]), "no_orientation")
        notes.fail(unused & ~placed & np.isfinite(seen.slope_dist) & np.isnan(self.grid), "slope_without_zenith")
        notes.fail(unused & ~placed, "single_sight" if self.control else "not_polar", id=self.target_ids)
        notes.warn(unused, "sighting_not_used", id=self.target_ids)

    def _test_ties(self) -> dict[str, Floats]:
        walk, seen, rules = self.walk, self.seen, self.rules
        residual, dd = walk.residual, np.where(walk.is_tie, self.reach - self.grid, np.nan)
        angular = np.where(np.isnan(residual), np.nan, rules.at("orientation_residual") * GON)
        linear = np.where(np.isnan(dd), np.nan, rules.at("orientation_distance", self.reach))
        ids = self.target_ids
        for notes, place in ((self.notes, np.arange(len(seen))), (self.station_notes, seen.setup)):
            past = exceeds(np.abs(residual), angular)
            notes.warn(place[past], "orientation_residual", id=ids[past], residual=residual[past], limit=angular[past])
            past = exceeds(np.abs(dd), linear)
            notes.warn(place[past], "orientation_distance", id=ids[past], difference=dd[past], limit=linear[past])
        unsteady = walk.is_tie & self.notes.warned & ~self.station_notes.warned[seen.setup]
        self.station_notes.warn(seen.setup[unsteady], "doubtful_orientation", id=ids[unsteady])

        compared = np.isfinite(walk.height_residual)
        if compared.any():
            limit = rules.at("height_difference", self.reach)
            past = exceeds(np.abs(walk.height_residual), limit)
            self.notes.warn(past, "height_differs", id=ids, difference=walk.height_residual, limit=limit)
            # One target that disagrees among several that agree is that target's fault.
            self.station_notes.warn(2 * self._per_setup(past) > self._per_setup(compared), "heights_disagree")
        return {"residual": residual, "res_lim": angular, "dd": dd, "dd_lim": linear}

    def _test_free_stations(self) -> None:
        walk, seen, precision = self.walk, self.seen, self.walk.settings.precision
        is_free = self.is_free | (self.control.free & ~self.station_notes.failed if self.control else False)
        if not is_free.any():
            return
        natural = np.zeros(len(walk.shift))
        ties = walk.is_tie & self.is_free[seen.setup]
        own = np.fmax(self.reach * precision.angle, precision.of_distance(self.grid))
        np.fmax.at(natural, seen.setup[ties], own[ties])

        limit = np.where(self.is_chained, np.nan, self.rules.limits["weak_figure"].value * natural)
        limit = np.fmin(limit, self.rules.mean_error(control=True))
        error = mean_errors(walk.covariance)["m_xy"]
        self.station_notes.warn(self.is_free & exceeds(error, limit), "weak_figure", error=error, limit=limit)

        if rule := self.rules.get("intersection_angle"):
            low, high = (number * GON for number in rule.numbers)
            for setup in np.flatnonzero(is_free).tolist():
                rows = self.survey.by_setup[setup]
                rays = self.yx[seen.target[rows[walk.is_tie[rows]]]] - walk.station_yx[setup]
                bearings = np.arctan2(*rays.T)
                angles = np.abs(signed(bearings[:, None] - bearings))
                if not ((angles >= low) & (angles <= high)).any():
                    self.station_notes.warn([setup], "no_good_angle", low=low, high=high)

    def _test_repeats(self) -> tuple[Floats, Floats]:
        dp, dz = self.found.differences(self.yx)
        ids, limit = self.survey.ids, self.dp_limit
        repeats = RowNotes(len(ids))
        repeats.warn(exceeds(dp, limit), "measured_twice", id=ids, apart=dp, limit=limit)
        if np.isfinite(dz).any():
            longest = np.zeros(len(ids))
            np.fmax.at(longest, self.seen.target, self.reach)
            limits = self.rules.at("height_difference", longest)
            repeats.warn(exceeds(dz, limits), "height_differs", id=ids, difference=dz, limit=limits)
        slots = len(self.seen)
        counted = np.where(self.found.counted, self.found.point, -1)
        self.notes.absorb(repeats.spread(counted[:slots]), np.arange(slots))
        self.point_notes.absorb(repeats, np.arange(len(ids)))
        return dp, dz

    def _test_unconfirmed_setups(self, dp: Floats) -> None:
        """Where nothing else checks an orientation, checks that miss may be the only sign that it is wrong."""
        found, slots = self.found, len(self.seen)
        checks = self.is_placed & ~found.counted[:slots]
        missed = checks & exceeds(distance(found.yx[:slots], self.yx[self.seen.target]), self.dp_limit)
        repeats = (
            found.counted[:slots]
            & (np.bincount(found.point[found.counted], minlength=len(self.yx)) > 1)[self.seen.target]
        )
        missed |= repeats & exceeds(dp, self.dp_limit)[self.seen.target]
        confirmed = self._orientation_counts() > 1
        if self.control:
            confirmed = np.where(np.isnan(self.control.covariances[:, 2, 2]), confirmed, self.control.checked)
        outvoted = 2 * self._per_setup(missed) > self._per_setup(checks | repeats)
        self.station_notes.warn(outvoted & ~confirmed, "orientation_unconfirmed")
        if self.control:
            self.control.warn_chains(self.walk, outvoted & ~confirmed)

    def _pass_doubts_on(self) -> None:
        found, seen = self.found, self.seen
        doubtful = self.station_notes.warned
        slot_warned = np.r_[self.notes.warned, self.point_notes.warned[self.survey.setups.station]]
        for setup, parents in self.walk.parents.items():
            for point in parents:
                slots = found.slots_of(point)
                if not doubtful[setup] and (slot_warned[slots] | doubtful[found.setup[slots]]).any():
                    doubtful[setup] = True
                    self.station_notes.warn([setup], "stands_on_doubtful", id=self.survey.ids[point])
        self.notes.warn(self.is_placed & doubtful[seen.setup], "doubtful_station", id=self.survey.ids[seen.station])

    def _test_checks(self) -> Floats:
        """Determinations of a known point, or of one that was in use already."""
        found, slots, ids, limit = self.found, len(self.seen), self.survey.ids, self.dp_limit
        dp = np.where(found.counted, np.nan, distance(found.yx, self.yx[found.point]))
        past = exceeds(dp, limit)
        point, apart = found.point[past], dp[past]
        self.notes.warn(past[:slots], "check_differs", id=self.target_ids, apart=dp[:slots], limit=limit)
        self.station_notes.warn(found.setup[past], "check_differs", id=ids[point], apart=apart, limit=limit)
        self.point_notes.warn(point, "check_differs", id=ids[point], apart=apart, limit=limit)
        return dp[:slots]

    def _test_geometry(self) -> None:
        """The rules of good practice. They stay with the row or the station that breaks them."""
        walk, seen, rules, notes = self.walk, self.seen, self.rules, self.notes
        oriented = np.isfinite(walk.residual)
        count, least = self._orientation_counts(), rules.at("orientation_count")
        self.station_notes.warn(exceeds(least, count), "few_orientations", count=count, limit=float(least))
        farthest = np.zeros(len(count))
        np.fmax.at(farthest, seen.setup[oriented], self.reach[oriented])
        reach = np.where(self.is_placed, self.grid, np.nan)
        limit = rules.at("polar_length", reach)
        notes.warn(exceeds(reach, limit), "polar_too_long", distance=reach, limit=limit)
        limit = rules.at("polar_ratio", np.where(walk.by_bearings, np.nan, farthest)[seen.setup])
        notes.warn(exceeds(reach, limit), "past_the_orientation", distance=reach, limit=limit)
        if seen.off_right.any():
            offset, limit = np.abs(seen.off_right), rules.at("polar_offset_ratio", reach)
            limit = np.fmin(limit, rules.at("polar_offset_length", reach))
            notes.warn(exceeds(offset, limit), "polar_offset_too_long", offset=offset, limit=limit)

    def _per_setup(self, rows: Mask) -> Indices:
        return np.bincount(self.seen.setup[rows], minlength=len(self.walk.shift))

    def _orientation_counts(self) -> Indices:
        oriented = np.isfinite(self.walk.residual)
        pairs = np.unique(self.seen.setup[oriented] * len(self.yx) + self.seen.target[oriented])
        return np.bincount(pairs // len(self.yx), minlength=len(self.walk.shift))

    def _point_columns(self, dp: Floats, dz: Floats) -> dict[str, Floats]:
        walk, seen, found, count = self.walk, self.seen, self.found, len(self.yx)
        counted = np.where(found.counted, found.point, -1)
        self.point_notes.absorb(self.notes, counted[: len(seen)])
        self.point_notes.absorb(self.station_notes, counted[len(seen) :])
        errors = mean_errors(found.covariances(walk.covariance, self.is_chained))
        limit = np.where(walk.is_station, self.rules.mean_error(control=True), self.rules.mean_error(control=False))
        self.point_notes.warn(exceeds(errors["m_xy"], limit), "mean_error_too_large", error=errors["m_xy"], limit=limit)

        method = repeated(POLAR, count)
        free = found.counted[len(seen) :]
        method[self.survey.setups.station[free]] = walk.method[free]
        return {
            "id": self.survey.ids,
            "y": self.yx[:, 0],
            "x": self.yx[:, 1],
            "z": self.z,
            "method": method,
            "code": first_text(seen.target, seen.code, count),
            **errors,
            "count": np.bincount(found.point[found.counted], minlength=count),
            "dp": dp,
            "s_xy": dp / np.sqrt(2),
            "dz": dz,
        }

    def _stations(self) -> dict[str, Floats]:
        walk, setups = self.walk, self.survey.setups
        return {
            "setup": setups.name,
            "station": self.survey.ids[setups.station],
            "method": walk.method,
            "y": walk.station_yx[:, 0],
            "x": walk.station_yx[:, 1],
            "z": np.where(np.isnan(setups.h_station), self.z[setups.station], walk.station_z),
            "h_station": setups.h_station,
            "scale": walk.scale,
            "height": walk.height,
            "shift": walk.shift,
            "m0": walk.m0,
            "count": self._orientation_counts(),
        }

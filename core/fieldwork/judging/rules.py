"""Limits and rules of good practice. A breach stays with the sighting, the setup or the point that makes it."""

from __future__ import annotations

import numpy as np

from ...angles import GON, signed
from ...arrays import Mask
from ...limits import exceeds
from ...plane import distance
from ...points.numbers import LAST_DETAIL, OWN_DIGITS, RECORD_DIGITS, full_ending, is_full
from ..diagnosis.numbering import on_other_points
from ..observations import DETAIL, ORIENTATION
from ..polar.result import CHECK, PolarResult
from ..polar.survey import targets_of_setups
from ..polar.walk import FREE_STATION, RESECTION
from ..settings import LimitSet
from .evidence import height_limits, misses_widely, note_residuals
from .record import Notes
from .traverses import forward_legs, tied_legs, traverse_limits


def residuals_of_short_sights(result: PolarResult, notes: Notes) -> None:
    note_residuals(result, notes, ~misses_widely(result))


def heights_of_orientations(result: PolarResult, notes: Notes) -> None:
    shots = result.sightings
    rows = np.flatnonzero((shots.used_as == ORIENTATION) & np.isfinite(shots.dz))
    if len(rows):
        limit, ids = height_limits(result)[rows], result.survey.ids
        past = exceeds(np.abs(shots.dz[rows]), limit)
        values = {"id": ids[result.survey.sightings.target[rows[past]]], "difference": shots.dz[rows[past]]}
        notes.sightings.warn(rows[past], "height_differs", **values, limit=limit[past])


def points_measured_twice(result: PolarResult, notes: Notes) -> None:
    points, target, limit = result.points, result.survey.sightings.target, result.dp_limit
    notes.points.warn(exceeds(points.dp, limit), "measured_twice", id=points.id, apart=points.dp, limit=limit)
    if np.isfinite(points.dz).any():
        longest = np.zeros(len(points))
        np.fmax.at(longest, target, result.sightings.reach)
        limits = result.settings.rules.at("height_difference", longest)
        notes.points.warn(
            exceeds(points.dz, limits), "height_differs", id=points.id, difference=points.dz, limit=limits
        )
    if notes.points.warned.any():
        notes.sightings.take_over(notes.points.spread(np.where(result.sightings.used_as == DETAIL, target, -1)))


def checks(result: PolarResult, notes: Notes) -> None:
    """Determinations of a known point, or of one that was in use already."""
    survey, shots, limit = result.survey, result.sightings, result.dp_limit
    rows = np.flatnonzero((shots.used_as == CHECK) & exceeds(shots.dp, limit))
    setups = np.flatnonzero(exceeds(result.station_dp, limit))
    points, apart = (
        np.r_[survey.sightings.target[rows], survey.setups.station[setups]],
        np.r_[shots.dp[rows], result.station_dp[setups]],
    )
    notes.sightings.warn(rows, "check_differs", id=survey.ids[points[: len(rows)]], apart=shots.dp[rows], limit=limit)
    notes.points.warn(points, "check_differs", id=survey.ids[points], apart=apart, limit=limit)
    notes.setups.warn(
        setups, "check_differs", id=survey.ids[points[len(rows) :]], apart=apart[len(rows) :], limit=limit
    )


def number_of_orientations(result: PolarResult, notes: Notes) -> None:
    """The forward leg of an open traverse is no orientation: its end hangs on this very setup."""
    is_leg = forward_legs(result)
    oriented = np.flatnonzero(np.isfinite(result.sightings.residual) & ~is_leg | tied_legs(result))
    count, least = targets_of_setups(result.survey, oriented), result.settings.rules.at("orientation_count")
    # A setup that was begun and given up has measured nothing that its orientation could spoil.
    gives_points = np.bincount(result.survey.sightings.setup, is_leg | (result.sightings.used_as == DETAIL), len(count))
    is_short = exceeds(least, count) & ~result.setup_notes.failed & ((gives_points > 0) | _stands_free(result))
    notes.setups.warn(is_short, "few_orientations", count=count, limit=float(least))


def lengths_of_shots(result: PolarResult, notes: Notes) -> None:
    shots, setup, rules = result.sightings, result.survey.sightings.setup, result.settings.rules
    oriented, farthest = np.isfinite(shots.residual) | tied_legs(result), np.zeros(len(notes.setups))
    np.fmax.at(farthest, setup[oriented], shots.reach[oriented])
    # A closing sight gives no point, and is as long as its orientation.
    reach = np.where((shots.used_as == DETAIL) & ~oriented, shots.grid_dist, np.nan)
    limit = rules.at("polar_length", reach)
    notes.sightings.warn(exceeds(reach, limit), "polar_too_long", distance=reach, limit=limit)
    limit = rules.at("polar_ratio", np.where(result.by_bearings, np.nan, farthest)[setup], tested=reach)
    notes.sightings.warn(exceeds(reach, limit), "past_the_orientation", distance=reach, limit=limit)


def polar_offsets(result: PolarResult, notes: Notes) -> None:
    offset, rules = np.abs(result.survey.sightings.off_right), result.settings.rules
    if offset.any():
        to_foot = np.sqrt(np.maximum(result.sightings.grid_dist**2 - offset**2, 0))
        limit = np.fmin(rules.at("polar_offset_ratio", to_foot), rules.at("polar_offset_length", to_foot))
        past = exceeds(offset, limit) & np.isfinite(result.sightings.y)
        notes.sightings.warn(past, "polar_offset_too_long", offset=offset, limit=limit)


def _stands_free(result: PolarResult) -> Mask:
    """Solved as a free station, or adjusted with no sight to it."""
    survey, stations = result.survey, result.survey.setups.station
    is_adjusted = result.is_computed[stations] & (stations < len(survey.known)) & ~result.setup_notes.failed
    return np.isin(result.stations.method, (FREE_STATION, RESECTION)) | (
        is_adjusted & ~np.isin(stations, survey.sightings.target)
    )


def angles_at_free_stations(result: PolarResult, notes: Notes) -> None:
    setups, shots = np.flatnonzero(_stands_free(result)), result.sightings
    if len(setups) and (rule := result.settings.rules.get("intersection_angle")):
        (low, high), orients = (number * GON for number in rule.numbers), shots.used_as == ORIENTATION
        for setup in setups.tolist():
            rows = result.survey.by_setup[setup]
            bearings = shots.bearing[rows[orients[rows]]]
            angles = np.abs(signed(bearings[:, None] - bearings))
            if not ((angles >= low) & (angles <= high)).any():
                notes.setups.warn([setup], "no_good_angle", low=low, high=high)


def free_stations_on_two_points(result: PolarResult, notes: Notes) -> None:
    if result.settings.rules.limit_set is LimitSet.CZECH and (is_free := _stands_free(result)).any():
        shots = result.sightings
        among = (shots.used_as == ORIENTATION, np.isfinite(shots.residual), np.isfinite(shots.dd))
        points, directions, distances = (targets_of_setups(result.survey, np.flatnonzero(rows)) for rows in among)
        notes.setups.warn(is_free & (points == 2) & (directions + distances < 4), "two_points_need_all")


def mean_errors(result: PolarResult, notes: Notes) -> None:
    rules, error = result.settings.rules, np.where(result.is_computed, result.points.m_xy, np.nan)
    is_control = np.isin(np.arange(len(error)), result.survey.setups.station) | (
        np.arange(len(error)) < len(result.survey.known)
    )
    of_control = rules.mean_error(error[is_control], control=True)
    limit = rules.or_gross(np.where(is_control, of_control, rules.mean_error(error[~is_control], control=False)), error)
    notes.points.warn(exceeds(error, limit), "mean_error_too_large", error=error, limit=limit)


def points_on_other_points(result: PolarResult, notes: Notes) -> None:
    yx, ids = result.points.yx, result.survey.ids
    point, other = on_other_points(yx, result.survey, result.given)
    is_slip = np.array([not _is_measured_anew(*pair) for pair in zip(ids[point], ids[other])], dtype=bool)
    point, other = point[is_slip], other[is_slip]
    notes.points.warn(point, "lies_on_point", id=ids[point], other=ids[other], apart=distance(yx[point], yx[other]))


def _is_measured_anew(number: str, old: str) -> bool:
    """A corner of the map is measured under a number of the new record. A slip keeps a part of the old one."""
    record, own = slice(-RECORD_DIGITS - OWN_DIGITS, -OWN_DIGITS), slice(-OWN_DIGITS, None)
    if not (is_full(old) and int(old[record]) and int(old[own]) <= LAST_DETAIL):
        return False
    new = full_ending(number) or number
    return not is_full(new) or (new[record] != old[record] and new[own] != old[own])


TESTS = (
    residuals_of_short_sights,
    heights_of_orientations,
    points_measured_twice,
    checks,
    number_of_orientations,
    lengths_of_shots,
    polar_offsets,
    angles_at_free_stations,
    free_stations_on_two_points,
    mean_errors,
    points_on_other_points,
    traverse_limits,
)

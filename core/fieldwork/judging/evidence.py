"""Tests whose subject cannot be trusted when they fail, and with it nothing that rests on it. None needs another."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Mask
from ...limits import exceeds
from ...reading.gate import doubts_of_new
from ..observations import ORIENTATION
from ..polar.result import PolarResult
from ..polar.walk import FREE_STATION, RESECTION
from .record import Notes

_HEIGHT_SIGMAS = 7.0
"""Times a known point's m_xy: 3.3 sigmas of the difference of two known heights."""
_PAST_ANY_KNOWN_POINT = 0.10
"""Metres across a sight. A short one passes the angular limit by the mere error of its known point."""


def as_computed(result: PolarResult, notes: Notes) -> None:
    """What the reader, the reduction and the solving of the setups have said."""
    notes.sightings.take_over(result.survey.notes)
    notes.setups.take_over(result.setup_notes)


def unused_sightings(result: PolarResult, notes: Notes) -> None:
    survey, sightings, own = result.survey, result.survey.sightings, notes.sightings
    causes, lost = result.setup_notes.first_problems(), result.setup_notes.failed[sightings.setup]
    own.fail(lost, "setup_not_solved", id=survey.ids[sightings.station], cause=causes[sightings.setup])
    unused = result.sightings.used_as == ""
    if unused.any():
        ids, unplaced = survey.ids[sightings.target], unused & np.isnan(result.points.y[sightings.target])
        own.fail(unplaced & (sightings.role == ORIENTATION), "unknown_point", id=ids)
        own.fail(unused & np.isnan(result.stations.shift[sightings.setup]), "no_orientation")
        lacks_zenith = np.isfinite(sightings.slope_dist) & np.isnan(result.sightings.grid_dist)
        own.fail(unplaced & lacks_zenith, "slope_without_zenith")
        own.fail(unplaced, "single_sight" if result.can_intersect else "not_polar", id=ids)
        own.warn(unused, "sighting_not_used", id=ids)


def misses_widely(result: PolarResult) -> Mask:
    return np.abs(result.sightings.residual) * result.sightings.reach > _PAST_ANY_KNOWN_POINT


def note_residuals(result: PolarResult, notes: Notes, among: Mask) -> None:
    """On the orientations whose direction is past its limit, and on their setups."""
    shots, sightings = result.sightings, result.survey.sightings
    rows = np.flatnonzero(among & exceeds(np.abs(shots.residual), shots.res_lim))
    values = {
        "id": result.survey.ids[sightings.target[rows]],
        "residual": shots.residual[rows],
        "limit": shots.res_lim[rows],
    }
    notes.sightings.warn(rows, "orientation_residual", **values)
    notes.setups.warn(sightings.setup[rows], "orientation_residual", **values)


def orientations_that_miss(result: PolarResult, notes: Notes) -> None:
    note_residuals(result, notes, misses_widely(result))
    shots, sightings = result.sightings, result.survey.sightings
    rows = np.flatnonzero(exceeds(np.abs(shots.dd), shots.dd_lim))
    values = {
        "id": result.survey.ids[sightings.target[rows]],
        "difference": shots.dd[rows],
        "limit": shots.dd_lim[rows],
    }
    notes.sightings.warn(rows, "orientation_distance", **values)
    notes.setups.warn(sightings.setup[rows], "orientation_distance", **values)


def height_limits(result: PolarResult) -> Floats:
    """For the height that each orientation gives its station, with room for the errors of the two known heights."""
    errors = np.nan_to_num(result.survey.known.m_xy)
    room = _HEIGHT_SIGMAS * float(np.median(errors[: result.given])) if result.given else 0.0
    return np.hypot(result.settings.rules.at("height_difference", result.sightings.reach), room)


def station_heights_that_miss(result: PolarResult, notes: Notes) -> None:
    """One target that disagrees among several that agree is that target's fault."""
    shots, setup = result.sightings, result.survey.sightings.setup
    compared = (shots.used_as == ORIENTATION) & np.isfinite(shots.dz)
    if compared.any():
        past = compared & exceeds(np.abs(shots.dz), height_limits(result))
        missing, all_compared = (np.bincount(setup[rows], minlength=len(notes.setups)) for rows in (past, compared))
        notes.setups.warn(2 * missing > all_compared, "heights_disagree")


def weak_free_stations(result: PolarResult, notes: Notes) -> None:
    """A sound figure gives a mean error not far from that of its own readings and known points."""
    is_free, sightings = np.isin(result.stations.method, (FREE_STATION, RESECTION)), result.survey.sightings
    if not is_free.any():
        return
    shots, precision, rules = result.sightings, sightings.precision, result.settings.rules
    rows, natural = np.flatnonzero((shots.used_as == ORIENTATION) & is_free[sightings.setup]), np.zeros(len(is_free))
    of_readings = np.fmax(shots.reach * precision.angle, precision.of_distance(shots.grid_dist))[rows]
    of_targets = np.r_[result.survey.known.m_xy, np.nan][np.minimum(sightings.target[rows], len(result.survey.known))]
    np.fmax.at(natural, sightings.setup[rows], np.fmax(of_readings, of_targets))
    limit = np.where(result.is_chained, np.nan, rules.limits["weak_figure"].value * natural)
    limit, error = np.fmin(limit, rules.mean_error(result.stations.m_xy, control=True)), result.stations.m_xy
    notes.setups.warn(is_free & exceeds(error, limit), "weak_figure", error=error, limit=limit)


def impossible_points(result: PolarResult, notes: Notes) -> None:
    """The gate. The sightings of a point that cannot be true share its warning."""
    points, is_new = result.points, result.is_computed
    doubts = doubts_of_new(result.settings.bounds, points.yx, points.z)
    notes.points.take_over(doubts, is_new)
    if notes.points.warned.any():
        notes.sightings.take_over(notes.points.spread(result.survey.sightings.target))


TESTS = (
    as_computed,
    unused_sightings,
    orientations_that_miss,
    station_heights_that_miss,
    weak_free_stations,
    impossible_points,
)

"""Bearing and distance between known points, and the polar point (rajón)."""

from __future__ import annotations

import numpy as np

from ..angles import wrap
from ..arrays import Floats, Points
from ..plane import bearing, distance, fifty_gon_check, polar_point
from ..problems import RowNotes
from .figure import (
    Angle,
    Distance,
    Figure,
    Positions,
    Settings,
    Solution,
    Values,
    fail_coincident,
    fail_unless_positive,
)


def bearing_distance(station: Points, target: Points) -> Solution:
    notes = RowNotes(len(station))
    fail_coincident(notes, station, target, ("station", "target"))
    forward = bearing(station, target)
    dy, dx = (target - station).T
    results = {
        "dy": dy,
        "dx": dx,
        "bearing": forward,
        "back_brg": wrap(forward + np.pi),
        "distance": distance(station, target),
        "check_50": fifty_gon_check(station, target),
    }
    return Solution((), results, notes)


def oriented(station: Points, reference: Points, angle: Floats, notes: RowNotes, names: tuple[str, str]) -> Floats:
    """σ(station → reference) + angle. Where there is no reference point, the angle is the bearing itself."""
    fail_coincident(notes, station, reference, names)
    return wrap(np.nan_to_num(bearing(station, reference)) + angle)


def _solve(at: Positions, values: Values, _settings: Settings) -> Solution:
    station, reach = at["station"], values["distance"]
    notes = RowNotes(len(station))
    fail_unless_positive(notes, reach, "distance")
    direction = oriented(station, at["ref"], values["angle"], notes, ("station", "ref"))
    point = polar_point(station, direction, reach)
    dy, dx = (point - station).T
    results = {"bearing": direction, "dy": dy, "dx": dx, "check_d": distance(station, point) - reach}
    return Solution((point,), results, notes)


POLAR = Figure(
    given=("station", "ref"),
    new=("target",),
    measurements=(Angle("angle", "station", "ref", "target"), Distance("distance", "station", "target")),
    solve=_solve,
    optional=("ref",),
)

"""A station from any mix of directions and distances to known points, by least squares."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from ..angles import signed
from ..arrays import Floats, Matrices, Points
from ..classical.intersection import LEFT, RIGHT, by_distances
from ..plane import COINCIDENT, bearing, bearing_gradient, distance, from_complex, length, to_complex
from ..problems import SurveyError

_MOST_CIRCLES = 5
_MOST_STARTS = 4
_CONVERGED = 1e-7
_AS_GOOD = 25.0
"""Another place whose [pvv] is larger by less than this, five sigmas, explains the measurements as well."""
_HOPELESS = 0.05
"""A mean error past this share of the mean sight means that the figure fixes no point."""


@dataclass(frozen=True)
class Sights:
    """NaN where a direction or a distance was not measured. Distances are in the plane of the coordinates."""

    targets: Points
    directions: Floats
    distances: Floats
    sigma_directions: Floats
    sigma_distances: Floats

    @cached_property
    def per_angle(self) -> Floats:
        """Turns radians into sigmas. 0 where no direction was read."""
        return np.where(np.isnan(self.directions), 0.0, 1 / self.sigma_directions)

    @cached_property
    def per_metre(self) -> Floats:
        return np.where(np.isnan(self.distances), 0.0, 1 / self.sigma_distances)


@dataclass(frozen=True)
class FreeStation:
    yx: Points
    by_direction: Floats
    by_distance: Floats
    """(2, n): how the station moves with one sigma of each measurement."""
    by_target: Matrices
    """(n, 2, 2): how it moves with each target."""
    misfit: float
    """[pvv]."""

    @property
    def mean_error(self) -> float:
        return math.sqrt(((self.by_direction**2).sum() + (self.by_distance**2).sum()) / 2)


@np.errstate(all="ignore")
def free_station(sights: Sights) -> FreeStation:
    """Raises `SurveyError` if the sights fix no station, or two."""
    solutions = [solved for start in _starts(sights) if (solved := _adjusted(start, sights))]
    if not solutions:
        raise SurveyError("free_station_not_fixed")
    best, *others = sorted(solutions, key=lambda solved: solved.misfit)
    if not best.mean_error < _HOPELESS * distance(best.yx, sights.targets).mean():
        raise SurveyError("free_station_not_fixed")
    for other in others:
        apart = float(distance(best.yx, other.yx))
        if other.misfit < best.misfit + _AS_GOOD and apart > 3 * best.mean_error:
            raise SurveyError("two_free_stations", apart=apart)
    return best


def _first_of_each_target(sights: Sights, measured: Floats) -> list[int]:
    first: dict[tuple[float, ...], int] = {}
    for row, (target, value) in enumerate(zip(sights.targets.tolist(), measured.tolist())):
        if math.isfinite(value):
            first.setdefault(tuple(target), row)
    return list(first.values())


def _starts(sights: Sights) -> list[Points]:
    whole = _first_of_each_target(sights, sights.directions + sights.distances)
    if len(whole) >= 2:
        # The rigid motion that takes the measured polar figure onto the targets takes its origin to the station.
        local = sights.distances[whole] * np.exp(1j * sights.directions[whole])
        targets = to_complex(sights.targets[whole])
        centre, local_centre = targets.sum() / len(whole), local.sum() / len(whole)
        turn = np.exp(1j * cmath.phase((targets - centre) @ (local - local_centre).conj()))
        return [from_complex(centre - turn * local_centre)]

    angles = max(len(_first_of_each_target(sights, sights.directions)) - 1, 0)
    if angles + len(_first_of_each_target(sights, sights.distances)) < 2:
        raise SurveyError("too_few_for_free_station")
    centres, radii = _circles(sights)
    first, second = np.repeat(np.array(list(combinations(range(len(radii)), 2))), 2, axis=0).T
    sides = np.resize([RIGHT, LEFT], len(first))
    (places,) = by_distances(centres[first], radii[first], centres[second], radii[second], sides).points
    places = places[distance(places[:, None], sights.targets).min(axis=1) > 10 * COINCIDENT]
    misfits = np.array([(_residuals(place, sights) ** 2).sum() for place in places])
    starts: list[Points] = []
    for place in places[np.argsort(misfits)]:
        near = 0.001 * distance(place, sights.targets).min()
        if len(starts) < _MOST_STARTS and all(distance(place, start) > near for start in starts):
            starts.append(place)
    return starts


def _circles(sights: Sights) -> tuple[Points, Floats]:
    """A distance puts the station on a circle round its target, and an angle on a circle through its two."""
    taped = _first_of_each_target(sights, sights.distances)[:_MOST_CIRCLES]
    sighted = np.array(_first_of_each_target(sights, sights.directions), dtype=np.intp)
    sighted = sighted[np.argsort(sights.directions[sighted])][:: max(len(sighted) // _MOST_CIRCLES, 1)]
    left, right = (sighted, np.roll(sighted, -1)) if len(sighted) > 2 else (sighted[:-1], sighted[1:])
    angle = sights.directions[right] - sights.directions[left]
    # A straight angle's circle is a line. One a little bent is near enough for a start.
    sine = np.copysign(np.maximum(np.abs(np.sin(angle)), 1e-4), np.sin(angle))
    a, b = to_complex(sights.targets[left]), to_complex(sights.targets[right])
    centres = (a + b) / 2 + 0.5j * (b - a) * np.cos(angle) / sine
    return np.vstack([sights.targets[taped], from_complex(centres)]), np.r_[
        sights.distances[taped], np.abs(centres - a)
    ]


def _residuals(place: Points, sights: Sights) -> Floats:
    """Measured less computed, in sigmas: the directions under their best shift, then the distances. 0 where absent."""
    turned = sights.directions - bearing(place, sights.targets)
    unread, weights = np.isnan(turned), sights.per_angle**2
    turned = signed(turned - cmath.phase(np.exp(1j * turned[~unread]).sum()))
    turned[unread] = 0.0
    turned -= weights @ turned / (weights.sum() or 1.0)
    stretched = (sights.distances - distance(place, sights.targets)) / sights.sigma_distances
    stretched[np.isnan(stretched)] = 0.0
    return np.concatenate([turned * sights.per_angle, stretched])


def _adjusted(place: Points, sights: Sights) -> FreeStation | None:
    """Gauss–Newton. None if it does not converge to one place."""
    count, per_angle, per_metre = len(sights.targets), sights.per_angle, sights.per_metre
    design = np.zeros((2 * count, 3 if per_angle.any() else 2))
    design[:count, 2:] = -per_angle[:, None]
    for _ in range(30):
        delta = sights.targets - place
        of_target = np.concatenate(
            [bearing_gradient(place, sights.targets) * per_angle[:, None], delta * (per_metre / length(delta))[:, None]]
        )
        design[:, :2] = -of_target
        if not np.isfinite(design).all():
            return None
        # Normal equations would hide the danger circle's zero singular value in their rounding.
        left, singular, right = np.linalg.svd(design, full_matrices=False)
        if singular[-1] < 1e-11 * singular[0]:
            return None
        gain, residuals = (right.T / singular)[:2] @ left.T, _residuals(place, sights)
        step = gain @ residuals
        place = place + step
        if math.hypot(*step) < _CONVERGED:
            by_target = -np.einsum("ir,rj->rij", gain, of_target).reshape(2, count, 2, 2).sum(axis=0)
            return FreeStation(place, gain[:, :count], gain[:, count:], by_target, float(residuals @ residuals))
    return None

"""Sightings as rays to the points themselves, with their a priori precision."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..precision import Precision
from .reduction import Sightings, Survey


@dataclass(frozen=True)
class Rays:
    """An offset turns and stretches the sight to the prism."""

    direction: Floats
    level: Floats
    """The horizontal distance to the prism."""
    stretch: Floats
    sigma_direction: Floats
    sigma_distance: Floats


def rays_of(survey: Survey, precision: Precision) -> Rays:
    seen = survey.sightings
    direction, level, stretch = aimed_at_points(seen)
    survey.notes.fail(np.isnan(stretch), "offset_without_distance")
    return Rays(direction, level, stretch, direction_sigmas(seen, precision), distance_sigmas(seen, precision))


@np.errstate(all="ignore")
def aimed_at_points(seen: Sightings) -> tuple[Floats, Floats, Floats]:
    """The `direction`, `level` and `stretch` of `Rays`. An offset with no distance makes them NaN."""
    level = np.where(np.isnan(seen.distance), seen.grid_dist, seen.distance)
    has_offset, ahead = (seen.off_along != 0) | (seen.off_right != 0), level + seen.off_along
    direction = seen.direction + np.where(has_offset, np.arctan2(seen.off_right, ahead), 0.0)
    return direction, level, np.where(has_offset, np.hypot(ahead, seen.off_right) / level, 1.0)


def direction_sigmas(seen: Sightings, precision: Precision) -> Floats:
    return precision.angle / np.sqrt(np.maximum(seen.directions, 1))


def distance_sigmas(seen: Sightings, precision: Precision) -> Floats:
    """On a steep sight, part of the error of the slope distance goes into the height, and the zenith angle counts."""
    slope, zenith = seen.slope_dist, seen.zenith
    reduced = np.hypot(precision.of_distance(slope) * np.sin(zenith), precision.angle * slope * np.cos(zenith))
    plain = precision.of_distance(np.where(np.isnan(seen.grid_dist), seen.distance, seen.grid_dist))
    return np.where(np.isnan(reduced), plain, reduced) / np.sqrt(np.maximum(seen.distances, 1))

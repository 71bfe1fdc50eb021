"""Sightings as rays to the points themselves, with their a priori precision."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .sightings import Sightings, Survey

_HEIGHT_READING = 0.002
"""Metres: the sigma of an instrument height and a target height together."""


@dataclass(frozen=True)
class Rays:
    """An offset turns and stretches the sight to the prism."""

    direction: Floats
    level: Floats
    """The horizontal distance to the prism."""
    stretch: Floats
    sigma_direction: Floats
    sigma_distance: Floats


def rays_of(survey: Survey) -> Rays:
    sightings = survey.sightings
    direction, level, stretch = aimed_at_points(sightings)
    survey.notes.fail(np.isnan(stretch), "offset_without_distance")
    return Rays(direction, level, stretch, direction_sigmas(sightings), distance_sigmas(sightings))


@np.errstate(all="ignore")
def aimed_at_points(sightings: Sightings) -> tuple[Floats, Floats, Floats]:
    """The `direction`, `level` and `stretch` of `Rays`. An offset with no distance makes them NaN."""
    level = np.where(np.isnan(sightings.distance), sightings.grid_dist, sightings.distance)
    has_offset, ahead = (sightings.off_along != 0) | (sightings.off_right != 0), level + sightings.off_along
    direction = sightings.direction + np.where(has_offset, np.arctan2(sightings.off_right, ahead), 0.0)
    return direction, level, np.where(has_offset, np.hypot(ahead, sightings.off_right) / level, 1.0)


def direction_sigmas(sightings: Sightings) -> Floats:
    return sightings.precision.angle / np.sqrt(np.maximum(sightings.directions, 1))


def distance_sigmas(sightings: Sightings) -> Floats:
    """On a steep sight, part of the error of the slope distance goes into the height, and the zenith angle counts."""
    slope, zenith, precision = sightings.slope_dist, sightings.zenith, sightings.precision
    reduced = np.hypot(precision.of_distance(slope) * np.sin(zenith), precision.angle * slope * np.cos(zenith))
    plain = precision.of_distance(np.where(np.isnan(sightings.grid_dist), sightings.distance, sightings.grid_dist))
    return np.where(np.isnan(reduced), plain, reduced) / np.sqrt(np.maximum(sightings.distances, 1))


@np.errstate(all="ignore")
def height_sigmas(sightings: Sightings, level: Floats) -> Floats:
    """Of the height differences, given the horizontal distances."""
    slope, precision = level / np.sin(sightings.zenith), sightings.precision
    sighted = np.hypot(precision.angle * level, precision.of_distance(slope) * np.cos(sightings.zenith))
    return np.nan_to_num(np.hypot(sighted / np.sqrt(np.maximum(sightings.zeniths, 1)), _HEIGHT_READING), nan=1.0)

"""From a horizontal distance on the ground to one in the plane of the coordinates."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Points
from ..plane import cross, length
from ..problems import SurveyError

EARTH_RADIUS = 6_380_703.6105
"""Of Křovák's Gaussian sphere."""
REFRACTION = 0.13

_BESSEL_A, _BESSEL_E = 6_377_397.155, 0.081696831215303
_ALPHA, _K = 1.000597498371542, 1.003419163966575
_POLE_LATITUDE = math.radians(59 + 42 / 60 + 42.69689 / 3600)
_PARALLEL = math.radians(78.5)
_CONE = math.sin(_PARALLEL)
_PARALLEL_RADIUS = 0.9999 * EARTH_RADIUS / math.tan(_PARALLEL)
_PLAUSIBLE = (0.99, 1.01)


def krovak_scale(yx: Points) -> Floats:
    """The scale of the cone, times that of the mapping from Bessel's ellipsoid to the sphere."""
    radius = np.hypot(yx[..., 0], yx[..., 1])
    oblique = _oblique_latitude(radius)
    around = np.arctan2(yx[..., 0], yx[..., 1]) / _CONE
    on_sphere = np.arcsin(
        math.sin(_POLE_LATITUDE) * np.sin(oblique) - math.cos(_POLE_LATITUDE) * np.cos(oblique) * np.cos(around)
    )
    conformal, latitude = (np.tan(on_sphere / 2 + np.pi / 4) / _K) ** (1 / _ALPHA), on_sphere
    for _ in range(5):
        flattened = _BESSEL_E * np.sin(latitude)
        latitude = 2 * np.arctan(conformal * ((1 + flattened) / (1 - flattened)) ** (_BESSEL_E / 2)) - np.pi / 2
    parallel = _BESSEL_A * np.cos(latitude) / np.sqrt(1 - (_BESSEL_E * np.sin(latitude)) ** 2)
    return _CONE * radius / np.cos(oblique) * _ALPHA * np.cos(on_sphere) / parallel


def _oblique_latitude(radius: Floats) -> Floats:
    return 2 * np.arctan((_PARALLEL_RADIUS / radius) ** (1 / _CONE) * math.tan(_PARALLEL / 2 + np.pi / 4)) - np.pi / 2


def krovak_arc_to_chord(start: Points, end: Points) -> Floats:
    """What a measured direction gains to become that of the straight line in the plane.

    A sight bows towards the larger scale, and leaves the chord by half its length times the scale's gradient across
    it. That gradient is (1 − sin Š / n)/ρ along the radius, and is taken a third of the way along.
    """
    third = start + (end - start) / 3
    radius = length(third)
    return -cross(end - start, third) * (1 - np.sin(_oblique_latitude(radius)) / _CONE) / (2 * radius**2)


def curvature_and_refraction(distance: Floats) -> Floats:
    """What a trigonometric height difference gains over a horizontal `distance`: (1 − k)·d²/2R."""
    return (1 - REFRACTION) * distance**2 / (2 * EARTH_RADIUS)


@dataclass(frozen=True)
class ScaleRule:
    """Grid distance = d · m · R/(R + H), unless `fixed` stands for the whole factor."""

    projection: Callable[[Points], Floats] | None = krovak_scale
    """m at some points. None is a local system, where ground distances hold as they are."""
    fixed: float | None = None
    mean_height: float | None = None
    """H where no height is known."""
    krovak_offset: float | None = 0.0
    """What the coordinates have more than those of S-JTSK. None for a projection that is not Křovák's."""

    def __post_init__(self) -> None:
        if self.fixed is not None and not _PLAUSIBLE[0] <= self.fixed <= _PLAUSIBLE[1]:
            raise SurveyError("implausible_scale", value=self.fixed, low=_PLAUSIBLE[0], high=_PLAUSIBLE[1])

    @property
    def varies(self) -> bool:
        return self.fixed is None and self.projection is not None

    @property
    def bends(self) -> bool:
        return self.varies and self.krovak_offset is not None

    def arc_to_chord(self, start: Points, end: Points) -> Floats:
        """0 unless Křovák's scale is computed, and for a sight with an end that has no place."""
        if not self.bends:
            return np.zeros(np.broadcast_shapes(start.shape, end.shape)[:-1])
        correction = krovak_arc_to_chord(start - self.krovak_offset, end - self.krovak_offset)
        return np.where(np.isnan(correction), 0.0, correction)

    def at(self, yx: Points, height: Floats) -> Floats:
        """NaN where the scale varies and the place is NaN. A height of NaN is taken as the mean height, or as 0."""
        if self.fixed is not None or self.projection is None:
            return np.full(np.shape(height), self.fixed or 1.0)
        height = np.where(np.isnan(height), self.mean_height or 0.0, height)
        return self.projection(yx) * EARTH_RADIUS / (EARTH_RADIUS + height)

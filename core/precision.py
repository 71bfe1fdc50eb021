"""The a priori precision of measurements, and mean errors from covariances."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .angles import GON
from .arrays import Floats, Matrices
from .problems import SurveyError


@dataclass(frozen=True)
class Precision:
    """Standard deviations of one measured value: radians, metres, and parts per million of the distance.

    Each is one number, or an array with one for each sighting.
    """

    angle: Any = 0.001 * GON
    distance: Any = 0.003
    ppm: Any = 2.0

    def __post_init__(self) -> None:
        is_positive = (self.angle > 0) & (np.minimum(self.distance, self.ppm) >= 0) & (self.distance + self.ppm > 0)
        if not np.all(is_positive & np.isfinite(self.angle + self.distance + self.ppm)):
            raise SurveyError("bad_precision")

    def of_distance(self, distance: Floats) -> Floats:
        """a + b·d, the way makers state it."""
        return self.distance + self.ppm * 1e-6 * np.abs(distance)


def mean_coordinate_error(m_y: Floats, m_x: Floats) -> Floats:
    """m_xy = √((m_y² + m_x²)/2)."""
    return np.sqrt((m_y**2 + m_x**2) / 2)


def mean_errors(covariance: Matrices) -> dict[str, Floats]:
    """`m_y`, `m_x` and `m_xy` from 2×2 covariances in the order y, x."""
    m_y, m_x = (np.sqrt(np.maximum(covariance[:, axis, axis], 0.0)) for axis in (0, 1))
    return {"m_y": m_y, "m_x": m_x, "m_xy": mean_coordinate_error(m_y, m_x)}


def inverse_2x2(matrices: Matrices) -> Matrices:
    """Inverses by the adjugate. A singular matrix gives infinities and leaves the others alone."""
    a, b, c, d = matrices[:, 0, 0], matrices[:, 0, 1], matrices[:, 1, 0], matrices[:, 1, 1]
    with np.errstate(all="ignore"):
        return np.stack([d, -b, -c, a], axis=1).reshape(-1, 2, 2) / (a * d - b * c)[:, None, None]

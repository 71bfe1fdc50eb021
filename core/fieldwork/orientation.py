"""The orientation of a station's circle."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..angles import signed, wrap
from ..arrays import Floats, Points
from ..plane import bearing, distance


@dataclass(frozen=True)
class Orientation:
    shift: float
    """Bearing = direction + shift."""
    residuals: Floats
    """Bearing − direction − shift."""
    weights: Floats
    """Each orientation's share of the shift."""

    @property
    def m0(self) -> float:
        """√([vv]/(n − 1)) of the unweighted residuals. NaN for a single orientation."""
        spare = len(self.residuals) - 1
        return math.sqrt(self.residuals @ self.residuals / spare) if spare else math.nan


def orient(station: Points, targets: Points, directions: Floats) -> Orientation:
    """The mean of bearing − direction, weighted by distance as Groma does it."""
    shifts, reach = bearing(station, targets) - directions, distance(station, targets)
    weights = reach / reach.sum()
    reference = shifts[reach.argmax()]
    shift = float(wrap(reference + weights @ signed(shifts - reference)))
    return Orientation(shift, signed(shifts - shift), weights)

"""Angle units, and arithmetic across the 0/400 wrap."""

from __future__ import annotations

import math
from enum import Enum

import numpy as np

from .arrays import Floats

FULL = 2 * math.pi
GON = math.pi / 200
DEGREE = math.pi / 180
_STEPS_A_SECOND = 10**6
"""DDD.MMSS is split in whole millionths of a second, since 10.30 as a float lies under 10°30′."""


class AngleUnit(Enum):
    GON = GON
    DEGREES = DEGREE
    DMS = "ddd.mmss"
    """Degrees, with minutes and seconds after the decimal mark: 56.58206 is 56°58′20.6″."""

    @property
    def symbol(self) -> str:
        return {AngleUnit.GON: "gon", AngleUnit.DEGREES: "°", AngleUnit.DMS: "°.′″"}[self]

    def to_radians(self, numbers: Floats) -> Floats:
        """NaN for DDD.MMSS with 60 or more minutes or seconds."""
        if self is not AngleUnit.DMS:
            return numbers * self.value
        degrees, rest = np.divmod(np.round(np.abs(numbers) * 1e4 * _STEPS_A_SECOND), 1e4 * _STEPS_A_SECOND)
        minutes, seconds = np.divmod(rest, 100 * _STEPS_A_SECOND)
        angle = np.copysign(degrees + minutes / 60 + seconds / _STEPS_A_SECOND / 3600, numbers) * DEGREE
        return np.where((minutes < 60) & (seconds < 60 * _STEPS_A_SECOND), angle, np.nan)

    def from_radians(self, angles: Floats, decimals: int = 10) -> Floats:
        """DDD.MMSS is rounded to `decimals` here, so that 59.96″ can carry into the minutes."""
        if self is not AngleUnit.DMS:
            return angles / self.value
        steps = 10.0 ** (decimals - 4)
        minutes, seconds = np.divmod(np.round(np.abs(angles) / DEGREE * 3600 * steps), 60 * steps)
        return np.copysign(minutes // 60 + minutes % 60 / 100 + seconds / steps / 1e4, angles)

    @property
    def full_circle(self) -> int:
        return 400 if self is AngleUnit.GON else 360


def wrap(angle: Floats) -> Floats:
    """The same direction in [0, 2π)."""
    wrapped = np.mod(angle, FULL)
    # The remainder of a tiny negative angle rounds up to 2π itself.
    return np.where(wrapped >= FULL, 0.0, wrapped)


def signed(angle: Floats) -> Floats:
    """The same direction in [-π, π]. Small angles pass unchanged, so they keep all their digits."""
    return angle - FULL * np.rint(angle / FULL)

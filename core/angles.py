"""Angle units, and arithmetic across the 0/400 wrap."""

from __future__ import annotations

import math
from enum import Enum

import numpy as np

from .arrays import Floats

FULL = 2 * math.pi
GON = math.pi / 200
DEGREE = math.pi / 180


class AngleUnit(Enum):
    """The value is the unit in radians."""

    GON = GON
    DEGREES = DEGREE

    @property
    def symbol(self) -> str:
        return "gon" if self is AngleUnit.GON else "°"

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
    return angle - FULL * np.round(angle / FULL)

"""Right-angled outlines: laid out from signed lengths, and closed where they return.

Positions are complex numbers, x + iy, so that a turn to the right is a product with i. The arrays hold outlines with
the same number of corners, one a row. Side k leads to corner k, so the first corner has a side of length 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, Matrices
from ..plane import COINCIDENT

_HEADINGS = np.array([1, 1j, -1, -1j])


@dataclass(frozen=True)
class Outlines:
    length: Floats
    """Negative after a turn to the left."""
    sigma: Floats
    first_visit: Indices
    """The first corner of the outline that has the same number. For most it is the corner itself."""
    known: Floats
    """The position of a known corner at its first visit, and NaN for every other."""
    known_variance: Floats
    """Of one coordinate."""

    @cached_property
    def returns(self) -> Mask:
        return self.first_visit != np.arange(self.length.shape[1])

    @cached_property
    def is_known(self) -> Mask:
        return ~np.isnan(self.known)

    @cached_property
    def headings(self) -> Floats:
        """The unit vector of each side. Only the turns matter, so the sign of the first length does not."""
        turns = np.sign(self.length).astype(np.intp)
        return _HEADINGS[np.cumsum(turns, axis=1) % 4] * np.abs(turns)


class Layout(NamedTuple):
    taped: Floats
    """The corners in the outline's axes, from the lengths as they are."""
    closed: Floats
    """The same, once each loop's misclosure is spread over its sides."""
    shifts: Matrices
    """By outline, corner and side: how one sigma of that side's length moves that corner of `closed`."""


def lay_out(outlines: Outlines) -> Layout:
    """Closes loops by least squares, one condition after another: in each axis, a corner visited twice is one."""
    taped = np.cumsum(outlines.headings * np.abs(outlines.length), axis=1)
    shifts = np.tri(taped.shape[1]) * (outlines.headings * outlines.sigma)[:, None, :]
    corners, waiting = taped.copy(), outlines.returns.copy()
    while len(looped := np.flatnonzero(waiting.any(axis=1))):
        last = waiting[looped].argmax(axis=1)
        first, waiting[looped, last] = outlines.first_visit[looped, last], False
        for axis in (np.real, np.imag):
            condition = axis(shifts[looped, last] - shifts[looped, first])
            variance = (condition**2).sum(axis=1, keepdims=True)
            # A loop with no side in this axis, or one taped again along the same sides, adds no condition.
            gain = (shifts[looped] * condition[:, None, :]).sum(axis=2) / np.where(variance > 1e-20, variance, np.inf)
            corners[looped] -= gain * axis(corners[looped, last] - corners[looped, first])[:, None]
            shifts[looped] -= gain[:, :, None] * condition[:, None, :]
    return Layout(taped, corners, shifts)


def crosses_itself(corners: Floats) -> Mask:
    """Of outlines in their axes, where every other side runs the same way. Sides that only touch do not cross."""
    start, end = corners[:, :-1], corners[:, 1:]
    across, along = (slice(first, None, 2) for first in (0, 1))

    def between(value: Floats, one: Floats, other: Floats) -> Mask:
        return (value > np.minimum(one, other) + COINCIDENT) & (value < np.maximum(one, other) - COINCIDENT)

    in_x = between(start.real[:, across, None], start.real[:, None, along], end.real[:, None, along])
    in_y = between(start.imag[:, None, along], start.imag[:, across, None], end.imag[:, across, None])
    return np.asarray((in_x & in_y).any(axis=(1, 2)))

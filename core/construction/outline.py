"""Right-angled outlines: laid out from signed lengths, closed where they return, and fitted to their known corners.

Positions are complex numbers, x + iy, so that a turn to the right is a product with i. The arrays hold outlines with
the same number of corners, one a row. Side k leads to corner k, so the first corner has a side of length 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, Matrices
from ..fieldwork.taping.similarity import Similarities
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

    def select(self, outlines: Indices) -> Outlines:
        return Outlines(*(values[outlines] for values in vars(self).values()))

    @property
    def returns(self) -> Mask:
        return self.first_visit != np.arange(self.length.shape[1])

    @property
    def is_known(self) -> Mask:
        return ~np.isnan(self.known)

    def headings(self) -> Floats:
        """The unit vector of each side. Only the turns matter, so the sign of the first length does not."""
        turns = np.sign(self.length).astype(np.intp)
        return _HEADINGS[np.cumsum(turns, axis=1) % 4] * np.abs(turns)

    def similarities(self, corners: Floats) -> Similarities:
        """Those that bring `corners`, in the outlines' own axes, onto the known ones."""
        is_known = self.is_known
        return Similarities(np.nonzero(is_known)[0], corners[is_known], self.known[is_known])


class Fit(NamedTuple):
    taped: Floats
    """The corners in the outline's own axes, from the lengths as they are."""
    closed: Floats
    """The same, once each loop's misclosure is spread over its sides."""
    factor: Floats
    """(outlines, 1): the turn and stretch that bring `closed` to the grid. NaN where the known corners fix none."""
    position: Floats
    variance: Floats
    """(outlines, corners, 2): of y and of x."""


def at_corner(values: Floats, corner: Indices) -> Floats:
    return np.take_along_axis(values, corner, axis=1)


def fit_outlines(outlines: Outlines) -> Fit:
    """By a similarity, which keeps the right angles. With two known corners it passes through both."""
    headings, is_known = outlines.headings(), outlines.is_known
    taped = np.cumsum(headings * np.abs(outlines.length), axis=1)
    # shifts[outline, corner, side]: how one sigma of that side's length moves that corner.
    shifts = np.tri(taped.shape[1]) * (headings * outlines.sigma)[:, None, :]
    closed, shifts = _close_loops(outlines, taped, shifts)

    fit, each = outlines.similarities(closed), np.arange(len(closed))[:, None]
    # What a length moves the known corners by, the fit takes back from every corner in its share.
    shifts -= fit.inherited_shifts(shifts[is_known], each, closed)
    shifts *= (fit.factor / np.abs(fit.factor))[:, None, None]
    inherited = fit.inherited_variance(outlines.known_variance[is_known], each, closed)
    variance = np.stack([np.einsum("ocs,ocs->oc", part, part) + inherited for part in (shifts.imag, shifts.real)], 2)
    return Fit(taped, closed, fit.factor[each], fit.on_grid(each, closed), variance)


def _close_loops(outlines: Outlines, corners: Floats, shifts: Matrices) -> tuple[Floats, Matrices]:
    """Least squares, one condition after another: in each axis, a corner visited twice is in one place."""
    corners, waiting = corners.copy(), outlines.returns
    while len(own := np.flatnonzero(waiting.any(axis=1))):
        last = waiting[own].argmax(axis=1)
        first, waiting[own, last] = outlines.first_visit[own, last], False
        for axis in (np.real, np.imag):
            condition = axis(shifts[own, last] - shifts[own, first])
            variance = (condition**2).sum(axis=1, keepdims=True)
            # A loop with no side in this axis, or one taped again along the same sides, adds no condition.
            gain = (shifts[own] * condition[:, None, :]).sum(axis=2) / np.where(variance > 1e-20, variance, np.inf)
            corners[own] -= gain * axis(corners[own, last] - corners[own, first])[:, None]
            shifts[own] -= gain[:, :, None] * condition[:, None, :]
    return corners, shifts


def crosses_itself(corners: Floats) -> Mask:
    """Of outlines in their own axes, where every other side runs the same way. Sides that only touch do not cross."""
    start, end = corners[:, :-1], corners[:, 1:]
    across, along = (slice(first, None, 2) for first in (0, 1))

    def between(value: Floats, one: Floats, other: Floats) -> Mask:
        return (value > np.minimum(one, other) + COINCIDENT) & (value < np.maximum(one, other) - COINCIDENT)

    in_x = between(start.real[:, across, None], start.real[:, None, along], end.real[:, None, along])
    in_y = between(start.imag[:, None, along], start.imag[:, across, None], end.imag[:, across, None])
    return np.asarray((in_x & in_y).any(axis=(1, 2)))

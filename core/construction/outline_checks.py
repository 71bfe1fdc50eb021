"""What the misclosures of right-angled outlines show, and what they cannot show."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..fieldwork.settings import Rules
from ..fieldwork.taping.chain import length_limit, position_limit
from .outline import Fit, Outlines, at_corner, fit_outlines

_SQUARE = 0.2
"""The cosine below which a side counts as square to the line of the known corners: under a fifth of an error shows."""
_MOST_SIGNS_TRIED = 60


@dataclass(frozen=True)
class Misclosures:
    """By outline and corner, as in `Outlines`. NaN where a corner has no such test."""

    partner: Indices
    """Of a known corner: the earlier one whose distance fits worst."""
    measured: Floats
    scale: Floats
    distance: Floats
    dd: Floats
    """The distance from coordinates less the taped one, which is first multiplied by the scale."""
    dd_lim: Floats
    closure: Floats
    """Of a corner that the outline returns to: how far it misses."""
    clos_lim: Floats
    dp: Floats
    """Of each of three or more known corners, from its place in the fitted outline. Only this shows a mirror image."""
    dp_lim: Floats

    def worst(self) -> Floats:
        """Each outline's largest share of a limit."""
        shares = np.fmax(np.fmax(np.abs(self.dd) / self.dd_lim, self.closure / self.clos_lim), self.dp / self.dp_lim)
        return np.asarray(np.fmax.reduce(shares, axis=1))


def misclosures(outlines: Outlines, fit: Fit, scale: Floats, rules: Rules) -> Misclosures:
    """`scale` is (outlines, 1): what brings a taped length to the grid."""
    is_known, shape = outlines.is_known, outlines.length.shape
    count = is_known.sum(axis=1, keepdims=True)
    corners = np.argsort(~is_known, axis=1, kind="stable")[:, : count.max()]
    local, grid = at_corner(fit.closed, corners), at_corner(outlines.known, corners)
    # By outline, known corner, and earlier known corner.
    measured, distance = (np.abs(ends[:, :, None] - ends[:, None, :]) for ends in (local, grid))
    distance[:, ~np.tri(corners.shape[1], k=-1, dtype=bool)] = np.nan
    dd, limit = distance - measured * scale[:, :, None], length_limit(rules, distance)
    worst = np.nan_to_num(np.abs(dd) / limit, nan=-1.0).argmax(axis=2)
    partner, pairs = np.zeros(shape, dtype=np.intp), np.full((4, *shape), np.nan)
    np.put_along_axis(partner, corners, at_corner(corners, worst), axis=1)
    for own, values in zip(pairs, (measured + 0 * distance, distance, dd, limit)):
        np.put_along_axis(own, corners, np.take_along_axis(values, worst[:, :, None], axis=2)[:, :, 0], axis=1)

    walked, first = np.cumsum(np.abs(outlines.length), axis=1), outlines.first_visit
    perimeter = np.where(outlines.returns, walked - at_corner(walked, first), np.nan)
    closure = np.abs(fit.taped - at_corner(fit.taped, first)) + 0 * perimeter
    dp = np.where(count > 2, np.abs(fit.position - outlines.known), np.nan)
    dp_limit = position_limit(rules, dp)
    measured, distance, dd, limit = pairs
    closure_limit = length_limit(rules, perimeter)
    return Misclosures(partner, measured, scale + 0 * dd, distance, dd, limit, closure, closure_limit, dp, dp_limit)


def with_each_sign_changed(outlines: Outlines, scale: Floats, rules: Rules) -> Floats:
    """By outline and side: the largest share of a limit, if that length had the other sign. NaN where not tried."""
    shares = np.full(outlines.length.shape, np.nan)
    if len(shares) and shares.shape[1] <= _MOST_SIGNS_TRIED:
        for side in range(2, shares.shape[1]):
            changed = replace(outlines, length=np.where(np.arange(shares.shape[1]) == side, -1, 1) * outlines.length)
            shares[:, side] = misclosures(changed, fit_outlines(changed), scale, rules).worst()
    return shares


def unchecked_sides(outlines: Outlines, fit: Fit, found: Misclosures) -> tuple[Mask, Mask]:
    """The sides whose length, and those whose sign, could be wrong with no trace in the misclosure.

    A loop checks all its sides. Two known corners check only their distance, and only the sides between them.
    """
    is_known, side = outlines.is_known, np.arange(fit.closed.shape[1])
    in_loop = np.minimum.accumulate(outlines.first_visit[:, ::-1], axis=1)[:, ::-1] < side
    first, last = is_known.argmax(axis=1)[:, None], side[-1] - is_known[:, ::-1].argmax(axis=1)[:, None]
    is_between, has_two = (side > first) & (side <= last), is_known.sum(axis=1, keepdims=True) == 2
    start = at_corner(fit.closed, first)
    base = at_corner(fit.closed, last) - start
    is_square = has_two & (np.abs((outlines.headings() * base.conj()).real) < _SQUARE * np.abs(base))
    # The other sign turns all that follows by a half circle about the corner before it.
    other_base = np.abs(2 * (np.roll(fit.closed, 1, axis=1) - start) - base)
    fits_too = has_two & (
        np.abs(at_corner(found.dd, last) + np.abs(base) - other_base) <= at_corner(found.dd_lim, last)
    )
    return ~in_loop & (side > 0) & (is_square | ~is_between), ~in_loop & (side > 1) & (fits_too | ~is_between)

"""Plane areas from coordinates, and their limits against a recorded area."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, group_sum
from ..limits import Limits, exceeds
from ..plane import cross
from ..problems import RowNotes
from ..rounding import round_half_up
from .quality import codes_among

_UNITS = 10_000
"""To a metre. In these, coordinates of up to four decimals are whole numbers, which multiply and add exactly."""
_STORAGE_ERROR = 1e-8 * _UNITS
"""A double holds a coordinate in the millions to 1e-9 m."""
_FLAT = 1e-3
"""Radians. Under this, θ − sin θ loses more digits than its series does."""
_SPECK = 0.005
"""Square metres. Less is no parcel, but a sliver, or degrees that are taken for metres."""


@dataclass(frozen=True)
class Rings:
    """The boundaries of many parcels. A ring may run either way, and need not repeat its first vertex."""

    yx: Points
    """The vertices, ring after ring."""
    sizes: Indices
    parcel: Indices
    is_hole: Mask
    """These three have a value for each ring."""
    arc_middles: Indices
    """The vertices that lie on a circular arc from the vertex before to the one after."""


@np.errstate(all="ignore")
def plane_areas(rings: Rings, count: int) -> Floats:
    """Square metres for each of `count` parcels: outer rings less holes, by 2P = Σ (y_i·x_i+1 − y_i+1·x_i)."""
    ring = np.repeat(np.arange(len(rings.sizes)), rings.sizes)
    origins = (np.cumsum(rings.sizes) - rings.sizes)[ring]
    local = (rings.yx - rings.yx[origins]) * _UNITS
    # Giving the typed decimals back is what keeps an area of n + 0.5 m² from falling just under the half.
    whole = np.round(local)
    local = np.where(np.abs(local - whole) < _STORAGE_ERROR, whole, local)
    # Each ring starts at its own origin, so the side that closes it and the step to the next ring both add zero.
    doubled = group_sum(ring[:-1], cross(local[1:], local[:-1]), len(rings.sizes))
    middles = rings.arc_middles
    doubled += group_sum(ring[middles], _bulges(*(local[middles + step] for step in (-1, 0, 1))), len(rings.sizes))
    return group_sum(rings.parcel, np.where(rings.is_hole, -1, 1) * np.abs(doubled), count) / (2 * _UNITS**2)


def _bulges(start: Points, middle: Points, end: Points) -> Floats:
    """Twice the signed area between each arc and its two chords. The segment's own is r²·(θ − sin θ)."""
    first, second = middle - start, end - middle
    triangle, chord_squared = cross(second, first), ((end - start) ** 2).sum(axis=1)
    half = np.arctan2(triangle, (first * second).sum(axis=1))
    shape = np.where(np.abs(half) < _FLAT, half / 3, (2 * half - np.sin(2 * half)) / (4 * np.sin(half) ** 2))
    # An arc that ends where it starts is a whole circle, and its middle lies across the diameter.
    return np.where(chord_squared == 0, np.pi / 2 * (first**2).sum(axis=1), chord_squared * shape - triangle)


def cadastral_areas(exact: Floats) -> Floats:
    """Rounded half up to whole square metres. A parcel under 0.50 m² gets 1 m² (decree 357/2013, § 82)."""
    return np.maximum(round_half_up(exact, 0), 1.0)


@dataclass(frozen=True)
class AreaCheck:
    """Square metres. NaN in a failed row, and for `diff` and `limit` also where no area is recorded."""

    exact: Floats
    area: Floats
    """Rounded half up to a whole number, and at least 1."""
    diff: Floats
    limit: Floats
    past: Mask
    limit_keys: tuple[str, ...]


def check_areas(exact: Floats, recorded: Floats, codes: Floats | None, limits: Limits, notes: RowNotes) -> AreaCheck:
    """By each quality code's Czech limit at the larger area; without `codes`, by the Slovak at the recorded one."""
    notes.fail(~(np.isfinite(exact) & (exact > 0)), "no_area")
    notes.fail(recorded < 0, "negative_recorded_area", value=recorded)
    exact = np.where(notes.failed, np.nan, exact)
    area = cadastral_areas(exact)
    notes.warn(exact < _SPECK, "area_rounds_to_zero", area=exact)
    notes.remark(exact < 0.5, "area_counts_as_one")
    diff, tested = area - recorded, recorded if codes is None else np.maximum(area, recorded)
    compared = np.isfinite(diff)
    if codes is None:
        rules = {"sk_area": compared} if compared.any() else {}
    else:
        rules = {f"cz_area_{code}": compared & (codes == code) for code in codes_among(codes[compared])}
    limit = np.full(len(area), np.nan)
    for key, rows in rules.items():
        # The Slovak constant must not put equal areas past the limit.
        limit[rows] = np.maximum(limits[key].at(tested[rows]), 0)
    past = exceeds(np.abs(diff), limit)
    notes.warn(past, "area_past_limit", diff=diff, limit=limit)
    return AreaCheck(exact, area, diff, limit, past, tuple(rules))

"""The volume between two surfaces. Their triangles are cut by each other, so it is exact for the two models."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..files import Progress, unwatched
from .surface import Surface, turns

_SAMPLE = 20_000
_WELL_WITHIN = 1e-4


class Volume(NamedTuple):
    area: float
    """Square metres that both cover."""
    above: float
    below: float
    """Cubic metres where the surface lies above the base, and below it."""
    of_surface: Mask
    of_base: Mask
    """The triangles that have a part in it."""


def volume(surface: Surface, base: Surface | float, progress: Progress = unwatched) -> Volume:
    """`base` is another surface, or the height of a level."""
    if not isinstance(base, Surface):
        sums = _sums(surface.z[surface.triangles.T][:, None] - base, surface.areas)
        return Volume(*sums, np.ones(len(surface), dtype=bool), np.zeros(0, dtype=bool))
    total, of_surface, of_base = np.zeros(3), np.zeros(len(surface), dtype=bool), np.zeros(len(base), dtype=bool)
    for ours, theirs in base.tree.meeting(*surface.boxes, progress):
        corners, areas, pairs = _common_pieces(surface, ours, base, theirs)
        total += _sums(corners, areas)
        of_surface[ours[pairs[areas > 0]]] = of_base[theirs[pairs[areas > 0]]] = True
    area, above, below = total.tolist()
    return Volume(area, above, below, of_surface, of_base)


def _common_pieces(surface: Surface, ours: Indices, base: Surface, theirs: Indices) -> tuple[Floats, Floats, Indices]:
    """Returns the triangles that each pair has in common: the rise at their corners, their areas, and their pair."""
    own = surface.yx[surface.triangles[ours].T]
    a, b, c = base.yx[base.triangles[theirs].T]
    # For each of our corners, twice the area that it makes with each of their sides. Within them all are positive.
    hands = np.array(
        [[turns(end - start, corner - start) for start, end in ((b, c), (c, a), (a, b))] for corner in own]
    )
    pairs = np.flatnonzero((hands.max(axis=0) > 0).all(axis=0) & (base.areas[theirs] > 0))
    hands, their_z = hands[:, :, pairs], base.z[base.triangles[theirs[pairs]].T]
    plane = their_z[0] + (hands * (their_z - their_z[0])).sum(axis=1) / (2 * base.areas[theirs[pairs]])
    corners = np.concatenate([(surface.z[surface.triangles[ours[pairs]].T] - plane)[:, None], hands], axis=1)
    areas = surface.areas[ours[pairs]]
    for _side in range(3):
        corners, areas, rows = _positive_part(corners, areas)
        corners, pairs = corners[:, :-1], pairs[rows]
    return corners, areas, pairs


def _positive_part(corners: Floats, areas: Floats) -> tuple[Floats, Floats, Indices]:
    """Cuts triangles where their last value is zero. `corners` is (3, values, n), and each value is linear.

    Returns the pieces on the positive side, their areas, and the triangle that each is of.
    """
    is_in = corners[:, -1] > 0
    inside = is_in.sum(axis=0)
    whole, cut = np.flatnonzero(inside == 3), np.flatnonzero(inside % 3 > 0)
    keeps_tip = inside[cut] == 1
    lone = (is_in[:, cut] == keeps_tip).argmax(axis=0)
    tip, left, right = (corners[(lone + step) % 3, :, cut].T for step in range(3))
    to_left, to_right = tip[-1] / (tip[-1] - left[-1]), tip[-1] / (tip[-1] - right[-1])
    on_left, on_right = tip + to_left * (left - tip), tip + to_right * (right - tip)
    first = np.array([np.where(keeps_tip, tip, left), on_left, on_right])
    second = np.array([left, right, on_right])[:, :, ~keeps_tip]
    shares = np.where(keeps_tip, to_left, 1 - to_left) * to_right, (1 - to_right)[~keeps_tip]
    rows = np.concatenate([whole, cut, cut[~keeps_tip]])
    pieces = np.concatenate([corners[:, :, whole], first, second], axis=2)
    return pieces, areas[rows] * np.concatenate([np.ones(len(whole)), *shares]), rows


def _sums(rises: Floats, areas: Floats) -> tuple[float, float, float]:
    """The area, and the prisms above and below zero. `rises` is (3, 1, n)."""
    above, below = (
        float(corners.sum(axis=0)[0] @ of_pieces) / 3
        for corners, of_pieces, _rows in (_positive_part(sign * rises, areas) for sign in (1, -1))
    )
    return float(areas.sum()), above, below


def place_of_overlap(surface: Surface) -> Floats | None:
    """Returns a place that two of its triangles cover, as far as a sample of them shows one."""
    sample = np.arange(0, len(surface), len(surface) // _SAMPLE + 1)
    middles = surface.select(sample).middles
    for place, triangle in surface.tree.meeting(middles, middles):
        is_shared = (triangle != sample[place]) & (surface.depths(triangle, middles[place]) > _WELL_WITHIN)
        if is_shared.any():
            return np.asarray(middles[place[is_shared][0]])
    return None

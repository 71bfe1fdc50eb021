"""Rounds the corners of a parcel's parts to centimetres, so that neighbours still share them and no part is tangled."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from ..plane import from_complex, to_complex
from ..rounding import round_half_up
from .outline import Side

_REACH = 0.015
"""Metres. Rounding moves a side and a corner by 7 mm each, so it brings no two together that lie further apart."""
_ON_THE_SIDE = 1e-7


def rounded_parts(parts: Sequence[Sequence[Side]], bends: Collection[complex]) -> tuple[list[list[Side]], set[complex]]:
    """Returns the sides of each part, and the `bends` of arcs that are left. Those are no corners, and do not move."""
    every = {side for sides in parts for side in sides}
    cut_ends = {start for start, end in every if (end, start) in every}
    left = set(bends) - cut_ends
    corners = list({start for start, _end in every} - left)
    rounded = dict(zip(corners, to_complex(round_half_up(from_complex(np.array(corners)), 2)).tolist()))
    detours: dict[Side, dict[complex, float]] = {}
    for sides in parts:
        own = {start for start, _end in sides} - left
        for start, end in sides:
            if (start in cut_ends or end in cut_ends) and start in own and end in own:
                for corner, share in _overrun((start, end), own, rounded):
                    detours.setdefault((start, end), {})[corner] = share
                    detours.setdefault((end, start), {})[corner] = 1 - share
    return [_moved(sides, detours, rounded) for sides in parts], left


def _overrun(
    side: Side, corners: Collection[complex], rounded: Mapping[complex, complex]
) -> Iterator[tuple[complex, float]]:
    """Yields the corners that rounding moves the side onto or across, each with its share of the side's length."""
    start, along = side[0], side[1] - side[0]
    new_start, new_along = rounded[start], rounded[side[1]] - rounded[start]
    reach = _REACH / abs(along)
    for corner in corners if new_along else ():
        before = (corner - start) / along
        if abs(before.imag) < reach and rounded[corner] not in (new_start, rounded[side[1]]):
            after = (rounded[corner] - new_start) / new_along
            if 0 < after.real < 1 and (before.imag * after.imag <= 0 or abs(after.imag * new_along) < _ON_THE_SIDE):
                yield corner, after.real


def _moved(
    sides: Sequence[Side], detours: Mapping[Side, Mapping[complex, float]], rounded: Mapping[complex, complex]
) -> list[Side]:
    """A sliver that is narrower than the rounding leaves sides that run there and back. They cancel."""
    moved: Counter[Side] = Counter()
    for side in sides:
        detour = detours.get(side, {})
        path = [rounded.get(corner, corner) for corner in (side[0], *sorted(detour, key=detour.__getitem__), side[1])]
        moved.update(zip(path, path[1:]))
    return [side for side, count in moved.items() if count > moved[side[::-1]]]

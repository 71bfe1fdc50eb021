"""Contours: exact on the triangles, and joined into whole lines."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Points, spans
from ..files import Progress, unwatched
from ..problems import SurveyError
from .surface import Surface

MAJOR_EVERY = 5
_MOST_PIECES = 20_000_000
"""They take about 3 GB while they are joined."""


class Contours(NamedTuple):
    yx: Points
    """The vertices, line after line. A closed line repeats its first."""
    sizes: Indices
    levels: Indices
    """Of each line, its place among the heights that were asked for."""


def multiples(surface: Surface, interval: float) -> Indices:
    """Returns how many intervals high each contour of the surface is."""
    z = surface.z[surface.triangles]
    if ((z.max(axis=1) - z.min(axis=1)) / interval).sum() > _MOST_PIECES:
        raise SurveyError("too_many_contours", interval=interval, low=z.min(), high=z.max())
    return np.arange(math.floor(z.min() / interval), math.ceil(z.max() / interval) + 1)


def contours(surface: Surface, heights: Floats, progress: Progress = unwatched) -> Contours:
    """`heights` rise. A corner at the very height counts as above it, so that a contour never forks."""
    passed = np.searchsorted(heights, surface.z, side="right")
    of_corners = passed[surface.triangles]
    lowest, counts = of_corners.min(axis=1), np.ptp(of_corners, axis=1)
    # A piece is one contour in one triangle. It comes in through a rising side, and leaves through a falling one.
    triangle, level = np.repeat(np.arange(len(surface)), counts), spans(lowest, counts)
    is_above = of_corners[triangle] > level[:, None]
    is_next_above = np.roll(is_above, -1, axis=1)
    entry, leaving = (
        3 * triangle + each.argmax(axis=1) for each in (is_next_above & ~is_above, is_above & ~is_next_above)
    )
    beyond = surface.twins[leaving] // 3
    onward = np.where(beyond >= 0, (np.cumsum(counts) - counts - lowest)[beyond] + level, -1)
    progress(0.3)
    order, sizes = _chains(onward, np.flatnonzero(surface.twins[entry] < 0), progress)

    ends = np.cumsum(sizes)
    last = order[ends - 1]
    sides, levels = np.insert(entry[order], ends, leaving[last]), np.insert(level[order], ends, level[last])
    start, end = np.sort(surface.sides[sides], axis=1).T
    share = ((heights[levels] - surface.z[start]) / (surface.z[end] - surface.z[start]))[:, None]
    yx = np.where(share == 1, surface.yx[end], surface.yx[start] + share * (surface.yx[end] - surface.yx[start]))
    # Round a corner at the very height, several pieces have no length.
    line = np.repeat(np.arange(len(sizes)), sizes + 1)
    is_kept = np.r_[True, (yx[1:] != yx[:-1]).any(axis=1) | (line[1:] != line[:-1])][: len(line)]
    sizes = np.bincount(line[is_kept], minlength=len(sizes))
    return Contours(yx[is_kept & (sizes > 1)[line]], sizes[sizes > 1], level[last][sizes > 1])


def _chains(onward: Indices, firsts: Indices, progress: Progress) -> tuple[Indices, Indices]:
    """Returns the pieces line after line, and how many each line has. What the open lines leave are rings."""
    order, is_taken, sizes, done = np.zeros(len(onward), dtype=np.intp), bytearray(len(onward)), [], 0
    following, ordered, starts, first = onward.data, order.data, firsts.tolist(), 0
    while done < len(onward):
        piece = starts.pop() if starts else (first := is_taken.find(0, first))
        before = done
        while piece >= 0 and not is_taken[piece]:
            ordered[done], is_taken[piece], piece, done = piece, 1, following[piece], done + 1
        sizes += [done - before] * (done > before)
        if len(sizes) % 100 == 0:
            progress(0.3 + 0.7 * done / len(onward))
    return order, np.array(sizes, dtype=np.intp)

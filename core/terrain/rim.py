"""Peels off the rim of a surface the triangles that span what was not surveyed."""

from __future__ import annotations

import numpy as np

from ..arrays import Mask
from ..files import Progress
from .surface import Surface

_SAMPLE = 20_000
"""Points, whose sides show the spacing."""
_FLAT = 0.001
"""Metres. A triangle on the rim that is no wider only shows that points in a row were rounded."""


def usual_longest_side(surface: Surface) -> float:
    """Returns a length that the sides between surveyed neighbours stay under, also where the points are sparse.

    Along a kerb the points lie close and in a field far apart, so it goes by the long sides and the lonely points.
    """
    starts, nearest = surface.triangles.ravel(), np.full(len(surface.yx), np.nan)
    sides = np.flatnonzero((starts % (len(surface.yx) // _SAMPLE + 1) == 0) | (len(surface) < 2 * _SAMPLE))
    sides = sides[np.argsort(-surface.lengths[sides])]
    nearest[starts[sides]] = surface.lengths[sides]
    return float(max(3 * np.percentile(surface.lengths[sides], 90), 2 * np.nanpercentile(nearest, 98)))


def peeled(surface: Surface, is_kept_side: Mask, longest: float, progress: Progress) -> Mask:
    """Returns which triangles stay. A kept side never loses its last triangle, and nothing is peeled through it."""
    longest_sides, twins = np.maximum.reduce(surface.lengths.reshape(-1, 3).T), surface.twins
    is_loose = (longest_sides > longest) | (2 * surface.areas < _FLAT * longest_sides)
    # The last place stands for what lies beyond the rim, which is gone from the start.
    stays = np.r_[np.ones(len(surface), dtype=bool), False]
    open_sides = np.flatnonzero(twins < 0)
    while len(open_sides):
        progress(0.0)
        triangles = np.unique(open_sides[~is_kept_side[open_sides]] // 3)
        triangles = triangles[stays[triangles] & is_loose[triangles]]
        sides = 3 * triangles[:, None] + np.arange(3)
        beyond = twins[sides] // 3
        leaves_too = np.isin(beyond, triangles) & (beyond < triangles[:, None])
        goes = ~(is_kept_side[sides] & (~stays[beyond] | leaves_too)).any(axis=1)
        stays[triangles[goes]] = False
        open_sides = twins[sides[goes]].ravel()
        open_sides = open_sides[open_sides >= 0]
    return stays[:-1]

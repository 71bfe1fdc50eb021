"""The further mistakes that a figure would have shown, and no longer can once one mistake is taken out of it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Matrices
from ..figure import DISTANCE
from .fit import Fit

_SHOWS = 6.0
"""Sigmas, from which the search is sure to find a mistake."""
_LOST = 4.0
"""A check is lost where a mistake must be twice as large to show, and so adds a quarter as much to vᵀPv."""
_UNCHECKED = 1e-4
"""What a mistake of one sigma adds to vᵀPv at most, where nothing checks it."""


class HiddenMistake(NamedTuple):
    step: Floats
    """How far it moves the unknowns of the fit."""
    in_all_distances: float
    """Metres, for a mistake that the side shots have too."""


def hidden_mistakes(as_booked: Fit, mended: Fit) -> Iterator[HiddenMistake]:
    """Yields the largest mistake that can hide in each reading and known coordinate that has lost its check.

    An error that all distances share is tried too: the one that is left out may have been the only one with a check.
    """
    (_, before, _), (steps, after, of_distances) = _tried(as_booked), _tried(mended)
    counts = np.r_[np.isfinite(mended.conditions[1]), True]
    for lost in np.flatnonzero(counts & (before > _LOST * np.maximum(after, _UNCHECKED))).tolist():
        size = _SHOWS / np.sqrt(max(after[lost], _UNCHECKED))
        yield HiddenMistake(size * steps[:, lost], size * of_distances[lost])


def _tried(fit: Fit) -> tuple[Matrices, Floats, Floats]:
    """For a mistake of one sigma in each condition, and of 1 cm in all distances: its step, its vᵀPv, and that 1 cm."""
    design, sigmas = fit.conditions
    shared = np.zeros(len(sigmas))
    if fit.figure.is_plane:
        shared[DISTANCE : fit.figure.values.size : 2] = 0.01
    mistakes = np.column_stack([np.diag(np.isfinite(sigmas)), shared / sigmas])
    right_sides = (design / sigmas[:, None]).T @ mistakes
    steps = fit.covariance @ right_sides
    squares = (mistakes**2).sum(axis=0) - (steps * right_sides).sum(axis=0)
    return steps, squares, np.r_[np.zeros(len(sigmas)), shared.max()]

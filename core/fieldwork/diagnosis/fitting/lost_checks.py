"""The further mistakes that a figure would have shown, and no longer can once one mistake is taken out of it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import Floats
from ..figure import DISTANCE
from .fit import Fit

_SHOWS = 6.0
"""Sigmas, from which the search is sure to find a mistake. It then gains 36 in the score, well over the usual price."""
_LOST = 4.0
"""A check is lost where a mistake must be twice as large to show, and so adds a quarter as much to vᵀPv. Lower, any
sight that is left out warns its neighbours."""
_IN_ALL_DISTANCES = 0.01
"""Metres: about their sigma."""
_UNCHECKED = 1e-4
"""What a mistake of one sigma adds to vᵀPv at most, where nothing checks it. It keeps rounding noise from counting as a
check."""


class HiddenMistake(NamedTuple):
    step: Floats
    """How far it moves the unknowns of the fit."""
    in_all_distances: float
    """Metres, for a mistake that the side shots have too."""


def hidden_mistakes(as_booked: Fit, mended: Fit) -> Iterator[HiddenMistake]:
    """Yields the largest mistake that can hide in each reading and known coordinate that has lost its check.

    An error that all distances share is tried too: the one that is left out may have been the only one with a check.
    """
    before = {name: shown for name, shown, _mistake in _tried(as_booked)}
    for name, shown, mistake in _tried(mended):
        if before.get(name, 0.0) > _LOST * max(shown, _UNCHECKED):
            size = _SHOWS / math.sqrt(max(shown, _UNCHECKED))
            yield HiddenMistake(size * mistake.step, size * mistake.in_all_distances)


def _tried(fit: Fit) -> Iterator[tuple[Hashable, float, HiddenMistake]]:
    """Yields a mistake of one sigma in each condition, and one in all distances, with what each adds to vᵀPv."""
    design, sigmas, names = fit.conditions
    in_distances = np.zeros(len(sigmas))
    if fit.figure.is_plane:
        in_distances[DISTANCE : fit.figure.values.size : 2] = _IN_ALL_DISTANCES
    mistakes = np.column_stack([np.diag(np.isfinite(sigmas)), in_distances / sigmas])
    right_sides = (design / sigmas[:, None]).T @ mistakes
    steps = fit.covariance @ right_sides
    squares = ((mistakes**2).sum(axis=0) - (steps * right_sides).sum(axis=0)).tolist()
    for number in np.flatnonzero(np.isfinite(sigmas)).tolist():
        yield names[number], squares[number], HiddenMistake(steps[:, number], 0.0)
    yield "all distances", squares[-1], HiddenMistake(steps[:, -1], in_distances.max())

"""Mean errors of traverse points, through the very distribution that gave their coordinates."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arrays import Floats, Matrices
from .closure import Closure, Figure, response
from .measurements import Legs, Measured

_READINGS_AT_ONCE = 128
"""Keeps the memory of a long traverse linear."""


def covariances(
    legs: Legs, figure: Figure, closure: Closure, of_directions: Floats, of_distances: Floats, tick: Callable[[], None]
) -> Matrices:
    """Of each point after the first, from each sighting's sigmas. Readings are independent, and known points exact."""
    count = len(legs.angles)
    total = np.zeros((len(legs.sides), 2, 2))
    for measured, sigma, offset in ((legs.angles, of_directions, 0), (legs.sides, of_distances, count)):
        places, rows, shares = _terms(measured)
        effects, source = shares * sigma[rows], np.unique(rows, return_inverse=True)[1]
        for first in range(0, source.max(initial=-1) + 1, _READINGS_AT_ONCE):
            tick()
            own = (source >= first) & (source < first + _READINGS_AT_ONCE)
            changes = np.zeros((2 * count - 1, source[own].max() - first + 1))
            changes[offset + places[own], source[own] - first] = effects[own]
            moves = response(figure, closure, changes[:count], changes[count:])
            total += moves @ moves.swapaxes(1, 2)
    return total


def _terms(measured: list[Measured]) -> tuple[Floats, Floats, Floats]:
    terms = np.array([(place, *part) for place, one in enumerate(measured) for part in one.parts.items()])
    places, rows, shares = terms.reshape(-1, 3).T
    return places.astype(np.intp), rows.astype(np.intp), shares

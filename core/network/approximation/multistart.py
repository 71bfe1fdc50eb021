"""All solutions of a small system of equations, by damped Gauss-Newton from many starts."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask, Matrices, transposed
from .links import GROSS

Misses = Callable[[Floats], tuple[Floats, Mask]]
"""For each row of unknowns: what its measurements miss by, and whether all its sights have a length.

Unknowns and misses are in units of the figure's size.
"""
STARTS = 64
_STEP = 1e-7


class Solutions(NamedTuple):
    values: Floats
    """One row for each start that fits about as well as the best, the best first. None if nothing fits."""
    costs: Floats
    deviations: Floats
    """Of each unknown, at the best."""


def scattered(count: int, unknowns: int) -> Floats:
    """The same normal deviates in every run, some of them close and some far."""
    return np.random.default_rng(0).normal(size=(count, unknowns)) * np.geomspace(0.3, 3, count)[:, None]


def is_alternative(cost: Floats, best: float, sigma: float) -> Mask:
    return cost < 9 * best + (7 * sigma) ** 2


@np.errstate(all="ignore")
def solve(misses: Misses, starts: Floats, sigma: float) -> Solutions:
    values, identity = starts.copy(), np.eye(starts.shape[1])
    damping = np.full(len(values), 0.1)
    miss = misses(values)[0]
    for _ in range(60):
        slopes = _slopes(misses, values, miss)
        normal = slopes @ transposed(slopes)
        normal += (damping + 1e-13 * np.trace(normal, axis1=1, axis2=2))[:, None, None] * identity
        step = np.clip(np.linalg.solve(normal, -slopes @ miss[..., None])[..., 0], -2, 2)
        tried = misses(values + step)[0]
        better = (tried**2).sum(axis=1) < (miss**2).sum(axis=1)
        values[better] += step[better]
        miss[better] = tried[better]
        damping = np.clip(np.where(better, damping / 5, damping * 8), 1e-10, 1e10)
        if np.abs(step).max() < 1e-6:
            break
    costs = np.where(misses(values)[1], (miss**2).sum(axis=1), np.inf)
    order = np.argsort(costs)
    order = order[
        is_alternative(costs[order], costs[order[0]], sigma) & (costs[order[0]] < (2 * GROSS + 5 * sigma) ** 2)
    ]
    if not len(order):
        return Solutions(values[order], costs[order], np.full(len(identity), np.inf))
    slopes = _slopes(misses, values[order[:1]], miss[order[:1]])[0]
    strengths, axes = np.linalg.eigh(slopes @ slopes.T)
    return Solutions(values[order], costs[order], sigma * np.sqrt(axes**2 @ (1 / np.maximum(strengths, 1e-12))))


def _slopes(misses: Misses, values: Floats, miss: Floats) -> Matrices:
    count, unknowns = values.shape
    nudged = (values[:, None] + _STEP * np.eye(unknowns)).reshape(-1, unknowns)
    return np.nan_to_num((misses(nudged)[0].reshape(count, unknowns, -1) - miss[:, None]) / _STEP)

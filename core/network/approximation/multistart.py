"""All solutions of a small system of equations, by damped Gauss-Newton from many starts."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask, Matrices, transposed
from .links import GROSS

Misses = Callable[[Floats], Floats]
"""For each row of unknowns, what its measurements miss by. Both are in units of the figure's size."""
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
def solve(misses: Misses, has_lengths: Callable[[Floats], Mask], starts: Floats, sigma: float) -> Solutions:
    """`has_lengths` rules out the solutions in which a sight has shrunk to nothing, and so fits any direction."""
    values, identity = starts.copy(), np.eye(starts.shape[1])
    damping = np.full(len(values), 0.1)
    miss, moving = misses(values), np.arange(len(values))
    for _ in range(60):
        slopes = _slopes(misses, values[moving], miss[moving])
        normal = slopes @ transposed(slopes)
        normal += (damping[moving] + 1e-13 * np.trace(normal, axis1=1, axis2=2))[:, None, None] * identity
        step = np.clip(np.linalg.solve(normal, -slopes @ miss[moving, :, None])[..., 0], -2, 2)
        tried = misses(values[moving] + step)
        better = (tried**2).sum(axis=1) < (miss[moving] ** 2).sum(axis=1)
        values[moving[better]] += step[better]
        miss[moving[better]] = tried[better]
        damping[moving] = np.clip(damping[moving] * np.where(better, 1 / 5, 8), 1e-10, 1e10)
        moving = moving[np.abs(step).max(axis=1) >= 1e-6]
        if not len(moving):
            break
    costs = np.where(has_lengths(values), (miss**2).sum(axis=1), np.inf)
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
    return np.nan_to_num((misses(nudged).reshape(count, unknowns, -1) - miss[:, None]) / _STEP)

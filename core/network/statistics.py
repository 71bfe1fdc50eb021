"""The tests of a solution, and its error ellipses."""

from __future__ import annotations

import math
from enum import Enum, auto

import numpy as np

from ..arrays import Floats, Indices, Matrices
from .distributions import chi_square_quantile, normal_quantile
from .solver.solution import Solution

_LEAST_CRITICAL = normal_quantile(1 - 0.001 / 2)
DETECTABLE = _LEAST_CRITICAL + normal_quantile(0.8)
"""Baarda's δ₀ = 4.13: an error of so many of its sigmas is found four times in five by a test at 0.1 %."""
_MOST_SCATTER = 30.0
"""No a priori precision is this far off. Residuals that large come from several blunders, which must not hide."""
_MEDIAN_ALLOWANCE = 1.25
"""The median is a noisy estimate. It is trusted over the squares only when it is lower by more than chance."""


class Scaling(Enum):
    """The m0 that deviations are scaled by."""

    LARGER = auto()
    A_POSTERIORI = auto()
    A_PRIORI = auto()

    def factor(self, m0: float) -> float:
        if self is Scaling.A_PRIORI or math.isnan(m0):
            return 1.0
        return max(m0, 1.0) if self is Scaling.LARGER else m0


def m0_range(dof: int, confidence: float) -> tuple[float, float]:
    """Where m0 lies, as a multiple of the a priori one, if the a priori precision is right."""
    if dof < 1:
        return math.nan, math.nan
    low, high = (math.sqrt(chi_square_quantile((1 + side * confidence) / 2, dof) / dof) for side in (-1, 1))
    return low, high


def critical_value(solution: Solution, confidence: float) -> float:
    """That no sound measurement of the network passes, with the given confidence (Šidák). At least 3.29."""
    tests = max(int(np.isfinite(solution.error).sum()), 1)
    return max(normal_quantile((1 + confidence ** (1 / tests)) / 2), _LEAST_CRITICAL)


def scatter(solution: Solution) -> float:
    """m0 without the blunders, and at least 1: an optimistic a priori precision must not make all look wrong."""
    significance = solution.significance[np.isfinite(solution.error)]
    if solution.dof < 2 or not len(significance):
        return 1.0
    without_worst = math.sqrt(max(solution.squares - significance.max() ** 2, 0) / (solution.dof - 1))
    by_median = _MEDIAN_ALLOWANCE * float(np.median(significance)) / normal_quantile(0.75)
    return min(max(min(without_worst, by_median), 1.0), _MOST_SCATTER)


def suspects(solution: Solution, confidence: float) -> Indices:
    """The measurements that fail the test, the worst first."""
    significance = solution.significance
    rows = np.flatnonzero(significance > critical_value(solution, confidence) * scatter(solution))
    return rows[np.argsort(-significance[rows], kind="stable")]


def ellipses(covariance: Matrices) -> tuple[Floats, Floats, Floats]:
    """The semi-axes of the standard ellipses, and the bearing of the longer in [0, π)."""
    yy, yx, xx = covariance[:, 0, 0], covariance[:, 0, 1], covariance[:, 1, 1]
    mean, half_difference = (yy + xx) / 2, np.hypot((xx - yy) / 2, yx)
    major, minor = (np.sqrt(np.maximum(mean + side * half_difference, 0)) for side in (1, -1))
    return major, minor, np.mod(np.arctan2(2 * yx, xx - yy) / 2, np.pi)

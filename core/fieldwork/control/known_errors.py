"""Adjusts control on known points that have errors of their own, as those of a cadastre do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...arrays import Floats, Mask
from ...network.adjustment import Adjustment, Options, adjust
from ...network.model import FIXED, IS_ANGULAR, Network
from ...plane import distance
from ...problems import SurveyError

_TOLERABLE_M0 = 2.5
"""Times the a priori one. Up to it, scaling the deviations by m0 is answer enough."""
_LARGE_NETWORK, _MANY_KNOWN, _STRAINED, _NEARLY_EXACT = 500, 5, 3.3, 0.03
"""Measurements; known points; the test value w; a share of the allowed variance."""
_ROOM = 0.5
"""Sights that share a known point share its error, so their residuals show only about this much of its variance."""


def adjust_on_known(
    network: Network, options: Options, known_error: float, progress: Callable[[float], None]
) -> tuple[Adjustment, float]:
    """The adjustment, and the sigma that it had to allow the known points: 0, `known_error` or half of it.

    They never move. Their sigma goes into the measurements that touch them, so that these take up the misfit.
    """
    if known_error and len(network.measurements) > _LARGE_NETWORK:
        # Each measurement left out costs an adjustment, and inexact known points would have hundreds left out.
        plain = _tried(network, replace(options, leave_out_from=np.inf), lambda share: progress(0.1 * share))
        if plain and _strains_many_known(plain):
            fullest = _allowing(plain, options, known_error, lambda share: progress(0.1 + 0.1 * share))
            if fullest and _share_used(fullest) > _NEARLY_EXACT:
                return _tightened(plain, fullest, known_error, progress)
    exact = adjust(network, None, options, lambda share: progress(0.2 + 0.4 * share))
    agrees = not exact.solution.m0 > _TOLERABLE_M0
    if not known_error or (agrees and _is_settled(exact)):
        return exact, 0.0
    fullest = _allowing(exact, options, known_error, lambda share: progress(0.6 + 0.2 * share))
    if fullest is None or fullest.solution.m0 > _TOLERABLE_M0:
        return exact, 0.0
    if agrees and len(fullest.left_out) >= len(exact.left_out):
        return exact, 0.0
    return _tightened(exact, fullest, known_error, progress)


def _tightened(
    exact: Adjustment, fullest: Adjustment, error: float, progress: Callable[[float], None]
) -> tuple[Adjustment, float]:
    if _share_used(fullest) < _ROOM:
        half = _allowing(exact, fullest.options, error / 2, lambda share: progress(0.8 + 0.2 * share))
        if half and len(half.left_out) <= len(fullest.left_out) and _share_used(half) < _ROOM:
            return half, error / 2
    return fullest, error


def _strains_many_known(plain: Adjustment) -> bool:
    network = plain.network
    strained = np.unique(network.measurements.ends[plain.solution.significance > _STRAINED])
    return int((network.roles[strained] == FIXED).any(axis=1).sum()) > _MANY_KNOWN


def left_out(adjustment: Adjustment) -> Mask:
    return np.isin(np.arange(len(adjustment.notes)), adjustment.left_out)


def _fixed_ends(network: Network) -> Floats:
    """How many of each measurement's two points are known."""
    is_fixed = (network.roles == FIXED).any(axis=1) * 1.0
    return is_fixed[network.measurements.station] + is_fixed[network.measurements.target]


def _share_used(adjustment: Adjustment) -> float:
    """The variance that the measurements to known points show, as a share of what they were allowed."""
    solution, rows = adjustment.solution, (_fixed_ends(adjustment.network) > 0) & ~left_out(adjustment)
    squares = np.nansum((solution.residual / adjustment.network.measurements.sigma)[rows] ** 2)
    return float(squares / max(np.nansum(solution.redundancy[rows]), 1e-9))


def _is_settled(exact: Adjustment) -> bool:
    """Nothing was left out, or something was that no error of a known point can explain."""
    measured, gone = exact.network.measurements, left_out(exact)
    low, high = np.sort(measured.ends[:, :2], axis=1).T
    pair = low * len(exact.network.ids) + high
    # A length or a height difference that is measured again tells on itself, wherever its points lie.
    linear = ~IS_ANGULAR[measured.kind]
    contradicted = linear & np.isin(pair, pair[linear & ~gone])
    return not gone.any() or bool((gone & (contradicted | (_fixed_ends(exact.network) == 0))).any())


def _allowing(
    exact: Adjustment, options: Options, error: float, progress: Callable[[float], None]
) -> Adjustment | None:
    network, measured = exact.network, exact.network.measurements
    reach = distance(exact.coordinates[measured.station, :2], exact.coordinates[measured.target, :2])
    per_metre = np.where(IS_ANGULAR[measured.kind], np.nan_to_num(1 / np.maximum(reach, 1.0)), 1.0)
    sigma = np.hypot(measured.sigma, error * np.sqrt(_fixed_ends(network)) * per_metre)
    return _tried(replace(network, measurements=replace(measured, sigma=sigma)), options, progress)


def _tried(network: Network, options: Options, progress: Callable[[float], None]) -> Adjustment | None:
    try:
        return adjust(network, None, options, progress)
    except SurveyError as failure:
        if failure.problem.code == "cancelled":
            raise
        return None

"""Takes many blunders out of a large network at once, where a trial for each would cost an adjustment."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from .attempt import Attempt, attempt
from .model import Network
from .solver.equations import sight_lengths
from .solver.snooping import Outlier, outliers
from .statistics import critical_value, scatter

_ROUNDS = 4
"""Each takes an adjustment, and clears errors down to `_LINEAR_DOWN_TO` of the worst: four span a millionfold."""
_LINEAR_DOWN_TO = 0.03
"""Of the worst w. A gross error bends the network so that smaller tests mean nothing until it is out."""


def robust_start(network: Network, current: Attempt, confidence: float, check_cancel: Callable[[], None]) -> Attempt:
    """A solution without the measurements that stand out. It may lack a few sound ones too."""
    for _ in range(_ROUNDS):
        if current.solution is None:
            break
        solution = current.solution
        worst, limit = solution.significance.max(), critical_value(solution, confidence)
        if solution.converged and worst <= limit * scatter(solution):
            break
        at = solution.coordinates if solution.converged else current.start.coordinates
        least = limit * scatter(solution) if solution.converged else limit
        found = outliers(network, at, solution.screened, least, check_cancel)
        if not found:
            break
        wanted = current.wanted.copy()
        wanted[[one.row for one in found if one.significance > _LINEAR_DOWN_TO * found[0].significance]] = False
        current = _from(network, current, at, wanted, check_cancel)
    return current


def standing_out(
    network: Network, whole: Attempt, robust: Attempt, confidence: float, check_cancel: Callable[[], None]
) -> list[Outlier]:
    """The outliers among all the measurements of `whole`, tested where the robust solution has the points."""
    if robust is whole or whole.solution is None or robust.solution is None:
        return []
    limit = critical_value(robust.solution, confidence) * scatter(robust.solution)
    return outliers(network, robust.solution.coordinates, whole.solution.screened, limit, check_cancel)


def without_plain_blunders(
    network: Network, current: Attempt, confidence: float, least: float, check_cancel: Callable[[], None]
) -> tuple[list[int], Attempt]:
    """The blunders of `least` metres or more that have no alternative, and the solution without them."""
    robust = robust_start(network, current, confidence, check_cancel)
    if robust.solution is None or not robust.solution.converged:
        return [], current
    across, rows = sight_lengths(network.measurements, robust.solution.coordinates), []
    for outlier in standing_out(network, current, robust, confidence, check_cancel):
        if not outlier.is_alone or abs(outlier.error) * across[outlier.row] < least:
            break
        rows.append(outlier.row)
    wanted = current.wanted.copy()
    wanted[rows] = False
    if not rows or (wanted == robust.wanted).all():
        return rows, robust if rows else current
    return rows, _from(network, current, robust.solution.coordinates, wanted, check_cancel)


def _from(network: Network, current: Attempt, at: Floats, wanted: Floats, check_cancel: Callable[[], None]) -> Attempt:
    """Given coordinates stay as they are: a free network is laid on them."""
    start = np.where(np.isnan(network.coordinates), at, current.start.coordinates)
    return attempt(network, wanted, check_cancel, current.start._replace(coordinates=start))

"""A network's solution from a chosen set of its measurements."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Mask
from ..plane import distance
from .approximation import Approximation, approximate
from .model import CONSTRAINED, FIXED, FREE, PLANE, UNUSED, Network
from .solver.screening import screen
from .solver.solution import MOST_ITERATIONS, Solution, solve

_HOPELESS = 10.0
"""Metres of standard deviation. Such a point, on rays that hardly meet, can keep a sound network from converging."""
_WEAK = 0.5
"""Metres of standard deviation at the start. Such a point is hopeless too, if it then runs that far away."""


@dataclass(frozen=True)
class Attempt:
    wanted: Mask
    start: Approximation
    solution: Solution | None
    """None when the measurements determine no point."""


def attempt(
    network: Network, wanted: Mask, check_cancel: Callable[[], None], start: Approximation | None = None
) -> Attempt:
    start = start or _start(network, wanted, check_cancel)
    solution = solved(network, start.coordinates, wanted, check_cancel)
    if solution and not solution.converged:
        # A point that runs along the danger circle ends beside a target, and looks strong there.
        at_start = solve(network, start.coordinates, solution.screened, check_cancel, most_iterations=1)
        ran_away = distance(start.coordinates[:, :2], solution.coordinates[:, :2]) > _HOPELESS
        for hopeless in (_weaker(at_start, _WEAK) & ran_away, _weaker(solution, _HOPELESS)):
            hopeless &= network.roles[:, PLANE] >= FREE
            coordinates = start.coordinates.copy()
            coordinates[hopeless, :2] = np.nan
            rest = solved(network, coordinates, wanted, check_cancel) if hopeless.any() else None
            if rest and rest.converged:
                return Attempt(wanted, start, rest)
    return Attempt(wanted, start, solution)


def _start(network: Network, wanted: Mask, check_cancel: Callable[[], None]) -> Approximation:
    """A free network with a single given point is found in a local system, and moved onto that point."""
    start = approximate(network, wanted, lambda _share: check_cancel())
    if not any(cause.code in ("unplaced_turning", "unplaced_unscaled") for cause in start.causes.values()):
        return start
    given = np.flatnonzero(np.isfinite(network.coordinates[:, :2]).all(axis=1) & (network.roles[:, PLANE] != UNUSED))
    if len(given) != 1 or (network.roles[:, PLANE] == CONSTRAINED).sum() < 2 or FIXED in network.roles[:, PLANE]:
        return start
    without = network.coordinates.copy()
    without[given, :2] = np.nan
    local = approximate(replace(network, coordinates=without), wanted, lambda _share: check_cancel())
    local.coordinates[:, :2] += network.coordinates[given, :2] - local.coordinates[given, :2]
    return local if np.isfinite(local.coordinates[given, :2]).all() else start


def _weaker(solution: Solution, deviation: float) -> Mask:
    return ~(solution.covariance[:, 0, 0] + solution.covariance[:, 1, 1] < deviation**2)


def solved(
    network: Network,
    coordinates: Floats,
    wanted: Mask,
    check_cancel: Callable[[], None],
    most_iterations: int = MOST_ITERATIONS,
) -> Solution | None:
    """From the given approximations. None when the measurements determine no point."""
    screened = screen(network, coordinates, wanted)
    if not (screened.used.any() and (screened.usable & (network.roles >= FREE)).any()):
        return None
    return solve(network, coordinates, screened, check_cancel, most_iterations)

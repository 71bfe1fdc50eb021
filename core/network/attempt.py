"""A network's solution from a chosen set of its measurements."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask
from .approximation import Approximation, approximate
from .model import FREE, PLANE, Network
from .solver.screening import screen
from .solver.solution import Solution, solve

_HOPELESS = 10.0
"""Metres of standard deviation. Such a point, on rays that hardly meet, can keep a sound network from converging."""


@dataclass(frozen=True)
class Attempt:
    wanted: Mask
    start: Approximation
    solution: Solution | None
    """None when the measurements determine no point."""


def attempt(
    network: Network, wanted: Mask, check_cancel: Callable[[], None], start: Approximation | None = None
) -> Attempt:
    start = start or approximate(network, wanted, lambda _share: check_cancel())
    solution = _solved(network, start.coordinates, wanted, check_cancel)
    if solution and not solution.converged:
        # The start comes first: a point that runs along the danger circle ends beside a target, and looks strong there.
        at_start = solve(network, start.coordinates, solution.screened, check_cancel, most_iterations=1)
        for covariance in (at_start.covariance, solution.covariance):
            hopeless = ~(covariance[:, 0, 0] + covariance[:, 1, 1] < _HOPELESS**2) & (network.roles[:, PLANE] >= FREE)
            coordinates = start.coordinates.copy()
            coordinates[hopeless, :2] = np.nan
            rest = _solved(network, coordinates, wanted, check_cancel) if hopeless.any() else None
            if rest and rest.converged:
                return Attempt(wanted, start, rest)
    return Attempt(wanted, start, solution)


def _solved(network: Network, coordinates: Floats, wanted: Mask, check_cancel: Callable[[], None]) -> Solution | None:
    screened = screen(network, coordinates, wanted)
    if not (screened.used.any() and (screened.usable & (network.roles >= FREE)).any()):
        return None
    return solve(network, coordinates, screened, check_cancel)

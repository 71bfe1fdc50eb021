"""Data snooping at one linearisation: each measurement that is taken out only updates the tests of the others."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ..model import Network
from .equations import first_shifts, linearise
from .normals import Normals
from .screening import Screened
from .solution import UNCONTROLLED, design_of

_MOST_TAKEN = 200
AS_LIKELY = 6.0
"""In vᵀPv. An explanation that is worse by less is at least a twentieth as likely."""


class Outlier(NamedTuple):
    row: int
    error: float
    """Metres or radians."""
    significance: float
    is_alone: bool
    """No other measurement would explain the residuals about as well."""


@np.errstate(all="ignore")
def outliers(
    network: Network, coordinates: Floats, screened: Screened, critical: float, check_cancel: Callable[[], None]
) -> list[Outlier]:
    """The measurements whose w is over `critical`, the worst first, each tested without those before it."""
    rows = np.flatnonzero(screened.used)
    measured, design = network.measurements.select(rows), design_of(network, coordinates, screened)
    misclosure, gradient = linearise(measured, coordinates, first_shifts(measured, coordinates, len(design.of_circle)))
    normals = Normals(design, gradient, check_cancel)
    normals.invert()

    def left_over(values: Floats) -> Floats:
        """P·Qv·P·values: the weighted part of `values` that no motion of the points takes up."""
        return design.weighted(values - normals.changes(normals.solve(normals.right_side(values))))

    strain, stiffness = left_over(misclosure), normals.residual_statistics()[2]
    updates: list[Floats] = []
    found: list[Outlier] = []
    while len(found) < _MOST_TAKEN:
        squares = np.where(stiffness * measured.sigma**2 > UNCONTROLLED, strain**2 / stiffness, 0.0)
        worst = int(squares.argmax())
        if not squares[worst] > critical**2:
            break
        check_cancel()
        column = left_over(1.0 * (np.arange(len(rows)) == worst))
        column -= sum(update * update[worst] for update in updates)
        shared = np.where(squares > 0, column**2 / (stiffness * column[worst]), 0.0)
        shared[worst] = 0.0
        # The share of the whole allows for the linearisation, which is rough beside a gross error.
        is_alone = squares[worst] * (1 - shared.max()) > max(2 * AS_LIKELY, 0.02 * squares[worst])
        error = strain[worst] / column[worst]
        found.append(Outlier(int(rows[worst]), float(error), float(np.sqrt(squares[worst])), bool(is_alone)))
        updates.append(column / np.sqrt(column[worst]))
        strain, stiffness = strain - error * column, stiffness - updates[-1] ** 2
    return found

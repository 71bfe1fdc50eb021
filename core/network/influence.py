"""Which adjusted points an error in a measurement would move."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays import Indices
from .adjustment import Adjustment
from .solver.equations import linearise, sight_lengths
from .solver.normals import Normals
from .solver.solution import design_of

_NOTICEABLE_SHARE = 0.1
"""Of an error, as it reaches a point. Where less does, the other measurements outvote it, and a large one shows."""
_AT_ONCE, _MOST_TRACED = 50, 1000
"""Measurements. Each takes one more solution of the equations, and past so many there is little left to tell apart."""


def moved_points(adjustment: Adjustment, rows: Indices, check_cancel: Callable[[], None]) -> tuple[Indices, Indices]:
    """Returns pairs of an adjusted point and one of the measurements `rows` that it depends on noticeably."""
    network, solution = adjustment.network, adjustment.solution
    used = np.flatnonzero(solution.screened.used)
    rows = np.intersect1d(rows, used)
    if not len(rows):
        return rows, rows
    if len(rows) > _MOST_TRACED or solution.defect:
        # In a free network every error moves the datum, and with it all points.
        return adjustment.adjusted, np.full(len(adjustment.adjusted), rows[0])
    measured = network.measurements.select(used)
    design = design_of(network, solution.coordinates, solution.screened)
    normals = Normals(design, linearise(measured, solution.coordinates, solution.shifts)[1], check_cancel)
    one_metre = 1 / sight_lengths(measured, solution.coordinates)
    pairs = []
    for some in np.array_split(np.searchsorted(used, rows), len(rows) // _AT_ONCE + 1):
        check_cancel()
        errors = np.zeros((len(used), len(some)))
        errors[some, np.arange(len(some))] = one_metre[some]
        shares = np.linalg.norm(normals.solve(normals.right_side(errors))[design.of_point], axis=1)
        points, columns = np.nonzero(shares > _NOTICEABLE_SHARE)
        pairs.append((points, used[some[columns]]))
    return np.concatenate([points for points, _rows in pairs]), np.concatenate([moving for _points, moving in pairs])

"""One least-squares solution by Gauss and Newton, with its a priori covariances."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...angles import wrap
from ...arrays import Floats, Indices, Mask, Matrices, take
from ..model import CONSTRAINED, FREE, PART_OF_AXIS, Correlated, Measurements, Network
from .datum import Datum
from .design import Design
from .equations import first_shifts, linearise
from .normals import Normals
from .screening import Screened

MOST_ITERATIONS = 40
UNCONTROLLED = 1e-4
"""With a smaller redundancy number, a measurement's error does not show in its residual."""
_SURELY_LINEAR = 0.005
"""Metres. A step this short is taken whole."""
_SETTLED = 1e-4
"""Metres. A step this short, and a tenth of the one before, leaves an error of micrometres."""


@dataclass(frozen=True)
class Solution:
    """Arrays by measurement are NaN for those that were not used. Nothing here is scaled by m0."""

    screened: Screened
    converged: bool
    iterations: int
    coordinates: Floats
    adjusted: Mask
    """(n, 3): the coordinates that were unknown, and are determined."""
    loose: Mask
    """(n, 3): those that the measurements leave free to move. Their values mean nothing."""
    covariance: Matrices
    shifts: Floats
    circle_covariance: Matrices
    """Of each circle's station y, x and shift."""
    residual: Floats
    """Adjusted less measured."""
    residual_sigma: Floats
    redundancy: Floats
    error: Floats
    """The error in a measurement that would best explain the residuals, if it alone were wrong."""
    error_sigma: Floats
    worst_influence: Floats
    """(n, 3): how far the most significant of those errors has moved the points."""
    squares: float
    """vᵀPv."""
    unknowns: int
    defect: int
    settled_motions: list[str]
    """The motions of the whole network that constrained points settle."""
    hinges: int
    """The other motions that they settle: those of some points against the rest."""
    loose_motions: list[str]

    @property
    def dof(self) -> int:
        return int(self.screened.used.sum()) - self.unknowns + self.defect

    @property
    def m0(self) -> float:
        """As a multiple of the a priori precision. NaN with no redundancy."""
        return float(np.sqrt(self.squares / self.dof)) if self.dof > 0 else np.nan

    @property
    def deviations(self) -> Floats:
        """(n, 3)."""
        return np.sqrt(np.abs(np.einsum("nii->ni", self.covariance)))

    @property
    def significance(self) -> Floats:
        """Baarda's |w|. It is 0 where there is no control."""
        return np.nan_to_num(np.abs(self.error) / self.error_sigma)


def solve(
    network: Network,
    approximations: Floats,
    screened: Screened,
    check_cancel: Callable[[], None],
    most_iterations: int = MOST_ITERATIONS,
) -> Solution:
    """`screened` must leave something to solve."""
    measured = network.measurements.select(np.flatnonzero(screened.used))
    design = design_of(network, approximations, screened)
    unknown, circles = design.of_point < design.count, len(design.of_circle)
    constrained = unknown & (network.roles == CONSTRAINED)[:, PART_OF_AXIS]
    state = _State(design, measured, approximations, first_shifts(measured, approximations, circles))
    history, size, iteration = [state.squares], 0.0, 0
    while True:
        normals = Normals(design, state.gradient, check_cancel)
        datum, right = Datum(normals, constrained), normals.right_side(state.misclosure)
        step = datum.step(normals.solve(right), state.coordinates - approximations)
        previous, size, iteration = size, float(np.abs(step[design.of_point]).max()), iteration + 1
        # The second test ends a very weak network, whose steps are rounding alone and change no residual.
        converged = size < min(_SETTLED, max(previous / 10, 1e-6)) or (
            iteration > 1 and abs(float(step @ right)) < 1e-12
        )
        if converged or iteration == most_iterations or not np.isfinite(size):
            break
        del normals, datum  # frees this factor before the next is made
        state = _damped(state, step, max(history[-5:]) if size > _SURELY_LINEAR else np.inf)
        history.append(state.squares)

    residual = normals.changes(step) - state.misclosure
    normals.invert()
    coordinates, loose = state.coordinates + step[design.of_point], datum.undetermined()
    on_circles = np.column_stack([design.of_point[design.circle_station, :2], design.of_circle])
    on_circles[design.circle_station < 0] = design.count
    covariance, circle_covariance = datum.covariances(design.of_point, on_circles)
    settled_motions, whole = datum.whole_motions(datum.settled, state.coordinates)
    tests, influence = _tests(normals, datum, measured, residual)
    by_measurement = {
        name: take(values, np.where(screened.used, np.cumsum(screened.used) - 1, -1)) for name, values in tests.items()
    }
    return Solution(
        screened=screened,
        converged=converged,
        iterations=iteration,
        coordinates=coordinates,
        adjusted=unknown & ~loose,
        loose=loose,
        covariance=covariance,
        shifts=wrap(state.shifts + step[design.of_circle]),
        circle_covariance=circle_covariance,
        **by_measurement,
        worst_influence=influence,
        squares=float(residual @ design.weighted(residual)),
        unknowns=design.count,
        defect=normals.null.shape[1],
        settled_motions=settled_motions,
        hinges=datum.settled.shape[1] - whole,
        loose_motions=datum.whole_motions(datum.loose, state.coordinates)[0],
    )


def design_of(network: Network, coordinates: Floats, screened: Screened) -> Design:
    """Of the used measurements."""
    measured = network.measurements.select(np.flatnonzero(screened.used))
    unknown = (screened.usable & (network.roles >= FREE))[:, PART_OF_AXIS]
    circles = network.measurements.circle.max(initial=-1) + 1
    return Design(measured, _among(network, screened.used), unknown, coordinates[:, :2], circles)


class _State:
    def __init__(self, design: Design, measured: Measurements, coordinates: Floats, shifts: Floats) -> None:
        self._design, self._measured, self.coordinates, self.shifts = design, measured, coordinates, shifts
        self.misclosure, self.gradient = linearise(measured, coordinates, shifts)
        self.squares = float(self.misclosure @ design.weighted(self.misclosure))

    def after(self, step: Floats) -> _State:
        design = self._design
        return _State(
            design, self._measured, self.coordinates + step[design.of_point], self.shifts + step[design.of_circle]
        )


def _damped(state: _State, step: Floats, ceiling: float) -> _State:
    """Halves the step until vᵀPv is under the ceiling. A traverse that bends must be let rise for a step or two."""
    for halvings in range(20):
        trial = state.after(step / 2**halvings)
        if trial.squares <= ceiling + 1 and np.isfinite(trial.gradient).all():
            return trial
    return state


def _among(network: Network, used: Mask) -> list[Correlated]:
    """The correlated blocks, cut down to the used measurements and numbered among them."""
    numbers: Indices = np.cumsum(used) - 1
    blocks = ((block, used[block.rows]) for block in network.correlated)
    return [
        Correlated(numbers[block.rows[kept]], block.covariance[kept][:, kept])
        for block, kept in blocks
        if kept.sum() > 1
    ]


@np.errstate(all="ignore")
def _tests(
    normals: Normals, datum: Datum, measured: Measurements, residual: Floats
) -> tuple[dict[str, Floats], Floats]:
    """The arrays of a `Solution` that run by measurement, and the influence of the worst."""
    design = normals.design
    variance, redundancy, stiffness = normals.residual_statistics()
    controlled = stiffness * measured.sigma**2 > UNCONTROLLED
    error = np.where(controlled, -design.weighted(residual) / stiffness, np.nan)
    error_sigma = np.where(controlled, stiffness**-0.5, np.nan)
    alone, worst = np.zeros(len(error)), np.nan_to_num(np.abs(error) / error_sigma).argmax()
    alone[worst] = np.nan_to_num(error[worst])
    influence = datum.step(normals.solve(normals.right_side(alone)), np.zeros(design.of_point.shape))
    residual_sigma = np.where(variance > UNCONTROLLED * measured.sigma**2, np.sqrt(variance), np.nan)
    redundancy = np.where(np.abs(redundancy) < 1e-8, 0.0, redundancy)
    tests = {"residual": residual, "residual_sigma": residual_sigma, "redundancy": redundancy}
    return tests | {"error": error, "error_sigma": error_sigma}, influence[design.of_point]

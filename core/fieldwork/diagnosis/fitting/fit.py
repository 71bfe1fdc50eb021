"""The least-squares fit of each variant of a figure, and its score."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ....arrays import Floats, Indices, Matrices, transposed
from ..figure import Figure
from .allowances import CHANCES, HELD, LOOSEST, USUAL, Agreement, agreement
from .stack import Equations, Stack, equations, stacked

Grades = tuple[int, int]
_NOWHERE = 100.0
"""Metres: the sigma of an unknown that nothing determines. It keeps the equations regular. Lower, it would hold back a
point that has far to move."""
_SETTLED = 0.05
"""Metres. After a step this short, the linear equations give the rest. On a sight of 10 m they are then wrong by 0.1
mm."""
_MOST_STEPS = 10
"""It bounds the time. A variant that has not settled by then keeps its misfit, and so loses."""
_DISPUTE = 100.0
"""In vᵀPv: what two occupations of one point add if they disagree. It is more than any one mistake costs to assume."""


class Variants:
    """Adjusts all variants with the usual allowances. `fits` then weighs some of them with all."""

    def __init__(self, figure: Figure, variants: Sequence[Figure], approximations: Floats) -> None:
        self._figure, self._variants = figure, variants
        self._stack = stack = stacked(figure, variants, approximations)
        self.squares, self._unsettled = np.zeros((2, len(variants)))
        """vᵀPv; and the part of it that a variant which has not converged only promises to lose."""
        moving = np.arange(len(variants))
        for count in range(1, _MOST_STEPS + 1):
            own = stack.select(moving)
            normals = _normals(equations(figure, own), own, USUAL)
            step = _step(normals)
            promised = np.einsum("vi,vi->v", step, normals[:, :-1, -1])
            is_settled = np.abs(step).max(axis=1) < _SETTLED
            self._unsettled[moving] = np.where(is_settled, 0.0, promised)
            self.squares[moving] = normals[:, -1, -1] - np.where(is_settled, promised, 0.0)
            # Only to save time. The margin is wide, as looser grades may yet shrink the misfit of a variant that is
            # dropped.
            is_hopeless = (count > 2) & (normals[:, -1, -1] - promised > 4 * self.squares.min() + 1000)
            goes_on = ~is_settled & ~is_hopeless & (count < _MOST_STEPS)
            moving = moving[goes_on]
            if not len(moving):
                break
            stack.move(moving, step[goes_on])
        self._disputes = _DISPUTE * np.array([len(each.disputed) for each in variants])
        self.squares += self._disputes

    def fits(self, chosen: Indices) -> list[Fit]:
        stack = self._stack.select(chosen)
        linear = equations(self._figure, stack)
        squares, volumes = np.zeros((2, len(chosen), *CHANCES.shape))
        for grade, variances in enumerate(linear.variances):
            measured = _of_measurements(linear, grade)[:, None].repeat(CHANCES.shape[1], axis=1)
            normals = _with_priors(measured, stack.prior_sigmas, linear.offsets[:, None])
            normals[..., -1, -1] = normals[..., -1, -1] * (1 + 1e-9) + 1
            # The last pivot is what the unknowns leave of vᵀPv, and the others multiply to the determinant.
            pivots = np.einsum("...ii->...i", np.linalg.cholesky(normals)) ** 2
            squares[:, grade] = pivots[..., -1] - 1
            volumes[:, grade] = np.log(pivots[..., :-1]).sum(axis=-1) + _log_sum(stack.prior_sigmas**2)
            volumes[:, grade] += _log_sum(variances)[:, None]
        # The restricted likelihood: a looser grade pays for the room that it gives to every spare measurement.
        costs = squares + volumes - volumes[:, USUAL[0], USUAL[1], None, None] - 2 * np.log(CHANCES)
        least = costs.min(axis=(1, 2))
        chances = np.exp((least[:, None, None] - costs) / 2)
        scores = least - 2 * np.log(chances.sum(axis=(1, 2))) + (self._unsettled + self._disputes)[chosen]
        return [
            Fit(self._variants[variant], self._figure, stack.select(np.array([place])), score, own / own.sum(), loosest)
            for place, (variant, score, own, loosest) in enumerate(
                zip(chosen.tolist(), scores.tolist(), chances, squares[:, LOOSEST[0], LOOSEST[1]].tolist())
            )
        ]


@dataclass(frozen=True)
class Fit:
    figure: Figure
    _original: Figure
    _stack: Stack
    score: float
    """−2·ln of the likelihood, over all grades of sound work. Only differences mean something."""
    _chances: Floats
    _loosest_squares: float

    @cached_property
    def best(self) -> Stack:
        """The solution in which the known points give way as far as the data say."""
        return self._solved(self._likeliest)

    @cached_property
    def held(self) -> Stack:
        """The solution in which they stay."""
        return self._solved(HELD)

    @cached_property
    def covariance(self) -> Matrices:
        """Of the unknowns, with the usual allowances."""
        return np.linalg.inv(_normals(self._equations, self._stack, USUAL)[0, :-1, :-1])

    @property
    def conditions(self) -> tuple[Matrices, Floats, list[Hashable]]:
        """The equations of the readings and then of the unknowns' given values, their usual sigmas, and their names."""
        stack, axes = self._stack, range(self._stack.places.shape[2])
        design = np.vstack([self._equations.design[0, :, :-1], np.eye(len(self.covariance))])
        sigmas = np.r_[np.sqrt(self._equations.variances[USUAL[0], 0]), stack.prior_sigmas[0, USUAL[1]]]
        names: list[Hashable] = [*range(stack.values.size), *product(stack.points[0].tolist(), axes)]
        return design, sigmas, [*names, *(("circle", circle) for circle in stack.circles[0].tolist()), "constant"]

    @cached_property
    def spare(self) -> int:
        """The degrees of freedom."""
        conditions = np.isfinite(self._stack.values).sum() + np.isfinite(self._stack.prior_sigmas[0, 0]).sum()
        conditions += len(self.figure.disputed)
        return round(conditions - len(self.covariance) + np.trace(self.covariance) / _NOWHERE**2)

    @property
    def agrees(self) -> bool:
        """False where not even the loosest grade of sound work gives such residuals."""
        # The mean of χ² and four of its deviations. The 8 is for its long tail at few degrees of freedom.
        bound = self.spare + 4 * np.sqrt(2 * max(self.spare, 0)) + 8
        return bool(self._loosest_squares < bound) and not self.figure.disputed

    @property
    def agreement(self) -> Agreement:
        """With no spare measurement, the data say nothing."""
        return agreement(self.figure, self._chances) if self.spare > 0 else Agreement()

    @cached_property
    def suspicion(self) -> Floats:
        """For each row, the largest w of its readings and of its known points."""
        tests = [self._tests(grades) for grades in {USUAL, self._likeliest}]
        tests += [np.sqrt(_DISPUTE) * self.figure.rows_at(point) for point in self.figure.disputed]
        return np.maximum.reduce(tests)

    def place_of(self, point: int) -> Floats:
        return self.best.places[0, self._position(point)]

    def error_of(self, point: int) -> float:
        """The mean error of a coordinate of the point."""
        axes = self.figure.given.shape[1]
        return float(np.sqrt(self.covariance.diagonal()[axes * self._position(point) :][:axes].mean()))

    def shift_of(self, circle: int) -> float:
        return float(self.best.shifts[0, np.argmax(self._stack.circles[0] == circle)])

    def _position(self, point: int) -> int:
        return int(np.argmax(self._stack.points[0] == point))

    @cached_property
    def _likeliest(self) -> Grades:
        measured, known = np.unravel_index(self._chances.argmax(), self._chances.shape)
        return int(measured), int(known)

    @cached_property
    def _equations(self) -> Equations:
        return equations(self._original, self._stack)

    def _solved(self, grades: Grades) -> Stack:
        only = np.array([0])
        stack = self._stack.select(only)
        stack.move(only, _step(_normals(self._equations, stack, grades)))
        return stack

    def _tests(self, grades: Grades) -> Floats:
        stack, linear = self._stack, self._equations
        normals = _normals(linear, stack, grades)[0]
        covariance, design = np.linalg.inv(normals[:-1, :-1]), linear.design[0, :, :-1]
        step, axes = covariance @ normals[:-1, -1], stack.values.shape[2]
        adjusted = ((design @ covariance) * design).sum(axis=1)
        of_rows = _w(linear.design[0, :, -1] - design @ step, linear.variances[grades[0], 0], adjusted)
        of_unknowns = _w(linear.offsets[0] - step, stack.prior_sigmas[0, grades[1]] ** 2, covariance.diagonal())
        of_points = np.linalg.norm(of_unknowns[: stack.places.size].reshape(-1, axes), axis=1)
        of_ends = np.maximum(of_points[stack.station[0]], of_points[stack.target[0]])
        return np.maximum(np.linalg.norm(of_rows.reshape(-1, axes), axis=1), of_ends)


def _w(residuals: Floats, variances: Floats, adjusted: Floats) -> Floats:
    return np.abs(residuals) / np.sqrt(np.maximum(variances - adjusted, 1e-5 * variances))


def _log_sum(variances: Floats) -> Floats:
    return np.log(np.where(np.isinf(variances), 1.0, variances)).sum(axis=-1)


def _of_measurements(linear: Equations, grade: int) -> Matrices:
    return transposed(linear.design / linear.variances[grade][..., None]) @ linear.design


def _with_priors(normals: Matrices, sigmas: Floats, offsets: Floats) -> Matrices:
    """Changes `normals`, whose last row and column are the right side."""
    weights, diagonal = sigmas**-2.0, np.arange(sigmas.shape[-1])
    normals[..., diagonal, diagonal] += weights + _NOWHERE**-2
    normals[..., :-1, -1] += weights * offsets
    normals[..., -1, :-1] = normals[..., :-1, -1]
    normals[..., -1, -1] += (weights * offsets**2).sum(axis=-1)
    return normals


def _normals(linear: Equations, stack: Stack, grades: Grades) -> Matrices:
    return _with_priors(_of_measurements(linear, grades[0]), stack.prior_sigmas[:, grades[1]], linear.offsets)


def _step(normals: Matrices) -> Floats:
    return np.linalg.solve(normals[:, :-1, :-1], normals[:, :-1, -1:])[..., 0]

"""Brings taped figures onto their known points. Positions are complex, x + iy, so that a similarity is a product."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices
from ...plane import COINCIDENT


class Similarities:
    """The least-squares similarity of each figure. Its ties are the points with both a `local` and a `grid` position.

    The ties come in order of `figure`, which counts from 0 with no gap. A placed point is Σ wᵢ·gridᵢ over the ties,
    with wᵢ = 1/n + conj(armᵢ)·arm/inertia, where an arm runs from the ties' centre and the inertia is Σ |armᵢ|².
    """

    def __init__(self, figure: Indices, local: Floats, grid: Floats) -> None:
        self._size = np.bincount(figure)
        self._starts = np.cumsum(self._size) - self._size
        self._centre, grid_centre = self._sum(local) / self._size, self._sum(grid) / self._size
        self._arm = local - self._centre[figure]
        self._inertia = self._sum(np.abs(self._arm) ** 2)
        factor = self._sum(self._arm.conj() * (grid - grid_centre[figure])) / self._inertia
        self.is_fixed = np.minimum(1, np.abs(factor)) * np.sqrt(self._inertia) > COINCIDENT
        self.factor = np.where(self.is_fixed, factor, np.nan)
        """The turn and the stretch. NaN where the ties are in one place, and so fix no direction."""
        self.origin = grid_centre - self.factor * self._centre

    def on_grid(self, figure: Indices, local: Floats) -> Floats:
        return self.origin[figure] + self.factor[figure] * local

    def inherited_shifts(self, shifts: Floats, figure: Indices, local: Floats) -> Floats:
        """Σ wᵢ·shiftᵢ: how points move with the ties. `shifts` has a row for each tie and a column for each cause."""
        mean, moment = self._sum(shifts) / self._size[:, None], self._sum(self._arm.conj()[:, None] * shifts)
        return mean[figure] + self._lever(figure, local)[..., None] * moment[figure]

    def inherited_variance(self, variance: Floats, figure: Indices, local: Floats) -> Floats:
        """Σ |wᵢ|²·varianceᵢ: what points inherit from ties whose errors are independent."""
        lever, size = self._lever(figure, local), self._size[figure]
        return (
            self._sum(variance)[figure] / size**2
            + 2 * (lever * self._sum(self._arm.conj() * variance)[figure]).real / size
            + np.abs(lever) ** 2 * self._sum(np.abs(self._arm) ** 2 * variance)[figure]
        )

    def rigid_squares(self, shifts: Floats) -> Floats:
        """By figure: the summed squares of the ties' local `shifts` that no move and no turn takes back."""
        total, moment = self._sum(shifts), self._sum(self._arm.conj()[:, None] * shifts)
        whole, moved, turned = (part.sum(axis=1) for part in (np.abs(shifts) ** 2, np.abs(total) ** 2, moment.imag**2))
        return self._sum(whole) - moved / self._size - turned / self._inertia

    def _lever(self, figure: Indices, local: Floats) -> Floats:
        return (local - self._centre[figure]) / self._inertia[figure]

    def _sum(self, of_ties: Floats) -> Floats:
        return np.add.reduceat(of_ties, self._starts)

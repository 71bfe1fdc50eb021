"""The normal equations at one linearisation, solved whether or not they are singular."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arrays import Floats, Indices, Matrices
from ..sparse.factor import Factor
from ..sparse.fronts import check_memory
from .design import Design

_NO_STIFFNESS = 1e-18
"""vᵀPv of a scaled unit motion that no measurement sees. Rounding gives about 1e-25, and an open traverse of a
thousand sides has 1e-12."""


class Normals:
    """Q = (the factor's inverse) + weak·weakᵀ is a generalised inverse of AᵀPA, and `null` spans its null space.

    The factor leaves out the unknowns that it cannot tell from singular. Moving one of those, and letting the others
    follow, is a motion whose cost is measured on the equations themselves. That keeps twice the digits of a pivot.
    """

    def __init__(self, design: Design, gradient: Matrices, check_cancel: Callable[[], None]) -> None:
        self.design, self._gradient = design, gradient
        self._terms = sorted({term for batch in design.batches for term in batch.terms})
        self._scale = self._unit_diagonal()
        self._scaled = gradient * self._scale[design.columns]
        self._factor = Factor(design.fronts, design.half_normals(self._scaled), check_cancel)
        pinned = self._factor.pinned
        check_memory(5 * len(pinned) * (design.count + len(gradient)))
        motions = np.zeros((design.count + 1, len(pinned)))
        self.null, self.weak = motions, motions
        if len(pinned):
            motions[pinned, np.arange(len(pinned))] = self._scale[pinned]
            # The second pass takes out what rounding left in the first.
            for _ in range(2):
                motions -= self._by_factor(self.right_side(self.changes(motions)))
            motions = self._scale[:, None] * np.linalg.qr(motions / np.where(self._scale, self._scale, 1)[:, None])[0]
            self._split(motions)

    def changes(self, motions: Floats) -> Floats:
        """A·motions."""
        changes = np.zeros((len(self._gradient), *motions.shape[1:]))
        for term in self._terms:
            changes += (self._gradient[:, term] * motions[self.design.columns[:, term]].T).T
        return changes

    def right_side(self, misclosures: Floats) -> Floats:
        """AᵀP·misclosures."""
        weighted, columns = self.design.weighted(misclosures), self.design.columns[:, self._terms].ravel()
        gradient, count = self._gradient[:, self._terms], self.design.count
        sums = [np.bincount(columns, (gradient * one[:, None]).ravel(), count + 1) for one in np.atleast_2d(weighted.T)]
        right = np.array(sums).T.reshape(count + 1, *misclosures.shape[1:])
        right[count] = 0
        return right

    def solve(self, right: Floats) -> Floats:
        """Q·right."""
        return self._by_factor(right) + self.weak @ (self.weak.T @ right)

    def invert(self) -> None:
        """Needed before the two kinds of covariance."""
        self._inverse = self._factor.inverse()

    def covariances(self, unknowns: Indices) -> Matrices:
        """Blocks of Q. `unknowns` is (n, k), each row from one node."""
        first, second = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
        plain = self._inverse[self.design.fronts.cells_of(first, second)] * self._scale[first] * self._scale[second]
        return plain + np.einsum("nik,njk->nij", self.weak[unknowns], self.weak[unknowns])

    def residual_statistics(self) -> tuple[Floats, Floats, Floats]:
        """The diagonals of Qv, Qv·P and P·Qv·P, where Qv is the covariance of the residuals."""
        diagonals, weak = np.empty((3, len(self._gradient))), self.changes(self.weak)
        for batch, adjusted in self.design.adjusted_covariances(self._scaled, self._inverse):
            adjusted += np.einsum("bik,bjk->bij", weak[batch.rows], weak[batch.rows])
            of_residuals = batch.covariance - adjusted
            redundancy = of_residuals @ batch.weight
            diagonals[0, batch.rows] = np.einsum("bii->bi", of_residuals)
            diagonals[1, batch.rows] = np.einsum("bii->bi", redundancy)
            diagonals[2, batch.rows] = np.einsum("bij,bji->bi", batch.weight, redundancy)
        return diagonals[0], diagonals[1], diagonals[2]

    def _by_factor(self, right: Floats) -> Floats:
        return (self._scale * self._factor.solve((self._scale * right.T).T).T).T

    def _unit_diagonal(self) -> Floats:
        """y and x share their scale, so that a point that is weak along an axis does not pass for strong."""
        design, weight = self.design, np.empty(len(self._gradient))
        for batch in design.batches:
            weight[batch.rows] = np.einsum("bii->bi", batch.weight)
        diagonal = np.bincount(design.columns.ravel(), (self._gradient**2 * weight[:, None]).ravel(), design.count + 1)
        plane = design.of_point[:, :2]
        diagonal[plane] = diagonal[plane].mean(axis=1, keepdims=True)
        scale = np.where(diagonal > 0, diagonal, 1.0) ** -0.5
        scale[design.count] = 0
        return scale

    def _split(self, motions: Floats) -> None:
        """In two rounds: an eigenvalue is only as exact as 1e-16 of the largest."""
        weak = []
        for floor in (1e-10, _NO_STIFFNESS):
            changes = self.changes(motions)
            stiffness, mixes = np.linalg.eigh(changes.T @ self.design.weighted(changes))
            motions, is_stiff = motions @ mixes, stiffness > floor
            weak.append(motions[:, is_stiff] / np.sqrt(stiffness[is_stiff]))
            motions = motions[:, ~is_stiff]
        self.null, self.weak = motions, np.hstack(weak)

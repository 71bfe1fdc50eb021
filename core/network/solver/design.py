"""The shape of a network's equations: its unknowns, its weights, and the cells of the normal matrix that they fill."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Mask, Matrices, take
from ..model import Correlated, Measurements
from ..sparse.fronts import Fronts, check_memory
from .equations import terms_of


@dataclass
class Batch:
    """Blocks of equally many correlated measurements. An independent measurement is a block of one."""

    rows: Indices
    """(blocks, size)."""
    covariance: Matrices
    weight: Matrices
    """Both (blocks, size, size)."""
    terms: list[int]
    """The columns of the gradient that any of them uses."""

    def gather(self, by_term: Floats) -> Floats:
        """(blocks, size · terms)."""
        return by_term[self.rows.reshape(-1, 1), self.terms].reshape(len(self.rows), -1)

    @property
    def width(self) -> int:
        return self.rows.shape[1] * len(self.terms)


class Design:
    """A node is a point with its unknown coordinates and the circles that stand on it."""

    def __init__(
        self, measured: Measurements, correlated: Sequence[Correlated], unknown: Mask, places: Floats, circles: int
    ) -> None:
        self.batches = list(_batches(measured, correlated))
        # Each pair of a block has its cell and its value, and several arrays of that size are at work at once.
        check_memory(3 * sum(len(batch.rows) * batch.width**2 for batch in self.batches))
        self.circle_station = np.full(circles, -1)
        self.circle_station[measured.circle[measured.circle >= 0]] = measured.station[measured.circle >= 0]
        read = np.flatnonzero(self.circle_station >= 0)
        owner = np.r_[np.nonzero(unknown)[0], self.circle_station[read]]
        points, node, sizes = np.unique(owner, return_inverse=True, return_counts=True)
        node_of = np.full(len(unknown), -1)
        node_of[points] = np.arange(len(points))
        self.fronts = Fronts(sizes, _edges(self.batches, node_of[measured.ends], len(points)), places[points])
        self.count = self.fronts.count

        within = np.empty(len(node), dtype=np.intp)
        within[np.argsort(node, kind="stable")] = np.arange(len(node)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        numbers = self.fronts.first_unknown[node] + within
        self.of_point, self.of_circle = np.full(unknown.shape, self.count), np.full(circles, self.count)
        """The unknown of each coordinate and circle. `count` stands for none, so vectors have a last entry of 0."""
        self.of_point[unknown], self.of_circle[read] = np.split(numbers, [int(unknown.sum())])
        station, target, back = (self.of_point[ends] for ends in measured.ends.T)
        circle = take(self.of_circle, measured.circle, self.count)
        self.columns = np.column_stack(
            [station[:, :2], target[:, :2], back[:, :2], station[:, 2], target[:, 2], circle]
        )
        """The unknown in each term of each measurement."""
        self._cells = []
        for batch in self.batches:
            columns, (first, second) = batch.gather(self.columns), np.triu_indices(batch.width)
            self._cells.append(self.fronts.cells_of(columns[:, first], columns[:, second]))

    def weighted(self, values: Floats) -> Floats:
        """P·values, for (measurements,) or (measurements, k)."""
        result = np.empty_like(values)
        for batch in self.batches:
            result[batch.rows] = np.einsum("bij,bj...->bi...", batch.weight, values[batch.rows])
        return result

    def half_normals(self, gradient: Matrices) -> Floats:
        """AᵀPA as `Factor` takes it."""
        terms = []
        for batch in self.batches:
            own, (first, second) = batch.gather(gradient), np.triu_indices(batch.width)
            weight = batch.weight[:, first // len(batch.terms), second // len(batch.terms)]
            terms.append((own[:, first] * own[:, second] * weight * np.where(first == second, 0.5, 1.0)).ravel())
        cells = np.concatenate([cells.ravel() for cells in self._cells])
        return np.bincount(cells, np.concatenate(terms), self.fronts.cells + 1)

    def adjusted_covariances(self, gradient: Matrices, inverse: Floats) -> Iterator[tuple[Batch, Matrices]]:
        """The blocks of A·Q·Aᵀ."""
        for batch, cells in zip(self.batches, self._cells):
            (blocks, size), (first, second) = batch.rows.shape, np.triu_indices(batch.width)
            of_unknowns = np.empty((blocks, batch.width, batch.width))
            of_unknowns[:, first, second] = of_unknowns[:, second, first] = inverse[cells]
            own = batch.gather(gradient).reshape(blocks, size, -1)
            half = np.einsum("bisjt,bjt->bisj", of_unknowns.reshape(*own.shape, *own.shape[1:]), own)
            yield batch, np.einsum("bis,bisj->bij", own, half)


def _batches(measured: Measurements, correlated: Sequence[Correlated]) -> Iterator[Batch]:
    alone = np.ones(len(measured), dtype=bool)
    alike: dict[tuple[int, frozenset[int]], list[Correlated]] = defaultdict(list)
    for block in correlated:
        alone[block.rows] = False
        alike[len(block.rows), frozenset(measured.kind[block.rows].tolist())].append(block)
    for kind in np.unique(measured.kind[alone]).tolist():
        rows = np.flatnonzero(alone & (measured.kind == kind))
        variances = measured.sigma[rows, None, None] ** 2
        yield Batch(rows[:, None], variances, 1 / variances, terms_of(kind))
    for (_size, kinds), blocks in alike.items():
        rows, covariances = map(np.array, zip(*blocks))
        # Inverted as correlations, because radians and metres differ by many orders.
        scale = measured.sigma[rows][:, :, None] * measured.sigma[rows][:, None, :]
        terms = sorted({term for kind in kinds for term in terms_of(kind)})
        yield Batch(rows, covariances, np.linalg.inv(covariances / scale) / scale, terms)


def _edges(batches: Sequence[Batch], nodes: Indices, count: int) -> Indices:
    """The distinct pairs of nodes that share a block. `nodes` is (measurements, 3), with -1 for none."""
    keys = []
    for batch in batches:
        own = nodes[batch.rows].reshape(len(batch.rows), -1)
        if len(own) == 1:
            own = np.unique(own)[None]
        first, second = (own[:, ends] for ends in np.triu_indices(own.shape[1], 1))
        low, high = np.minimum(first, second), np.maximum(first, second)
        keys.append((low * count + high)[(low >= 0) & (low != high)])
    return np.column_stack(np.divmod(np.unique(np.concatenate(keys)), count))

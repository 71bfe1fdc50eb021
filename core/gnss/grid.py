"""The grids in the folder `grids`, and values between their nodes."""

from __future__ import annotations

from functools import cache, cached_property
from itertools import product
from pathlib import Path

import numpy as np

from ..arrays import Floats, Indices

_FOLDER = Path(__file__).parent / "grids"
_WINDOWS = ((-1, 0, 1, 2), (-1, 0, 1), (0, 1, 2), (0, 1))
"""The nodes along one axis that a cell's polynomial may pass through. The cell lies between 0 and 1."""
_WINDOW_PAIRS = sorted(product(_WINDOWS, repeat=2), key=lambda pair: -len(pair[0]) * len(pair[1]))


class Grid:
    """Every method gives an array of (bands, places), with NaN for a place that the grid does not cover."""

    def __init__(self, values: Floats, first_node: Floats, step: Floats) -> None:
        self.values, self.first_node, self.step = values, first_node, step
        self._polynomials = np.empty((4, 4, len(values), values[0].size))
        self._has_polynomial = np.zeros(values[0].size, dtype=bool)

    def nearest(self, east: Floats, north: Floats) -> Indices:
        """For a grid of classes: 0 stands for NaN."""
        cell, across, _down = self._cells(east + self.step[0] / 2, north + self.step[1] / 2)
        return self.values.reshape(len(self.values), -1)[:, cell] * np.isfinite(across)

    def bilinear(self, east: Floats, north: Floats) -> Floats:
        cell, across, down = self._cells(east, north)
        corners = (cell + offset for offset in (0, 1, self.values.shape[2], self.values.shape[2] + 1))
        upper_left, upper_right, lower_left, lower_right = (self._flat.take(corner, axis=1) for corner in corners)
        upper = upper_left + across * (upper_right - upper_left)
        return upper + down * (lower_left + across * (lower_right - lower_left) - upper)

    def bicubic(self, east: Floats, north: Floats) -> Floats:
        """Lagrange's polynomial through 4 × 4 nodes, or through as many as there are at the grid's edge."""
        cell, across, down = self._cells(east, north)
        terms = self._polynomials_of(cell)
        rows = ((terms[3] * across + terms[2]) * across + terms[1]) * across + terms[0]
        return ((rows[3] * down + rows[2]) * down + rows[1]) * down + rows[0]

    def _cells(self, east: Floats, north: Floats) -> tuple[Indices, Floats, Floats]:
        """The number of each place's upper left node, and its share of the way to the next column and row."""
        _bands, rows, columns = self.values.shape
        column, row = (east - self.first_node[0]) / self.step[0], (north - self.first_node[1]) / self.step[1]
        inside = (column >= 0) & (column < columns - 1) & (row >= 0) & (row < rows - 1)
        left, top = np.where(inside, column, 0).astype(np.intp), np.where(inside, row, 0).astype(np.intp)
        return top * columns + left, np.where(inside, column - left, np.nan), np.where(inside, row - top, np.nan)

    @cached_property
    def _flat(self) -> Floats:
        return self.values.reshape(len(self.values), -1).astype(float)

    def _polynomials_of(self, cells: Indices) -> Floats:
        """The coefficients: (power across, power down, band, place). A cell's are worked out when it is first met."""
        wanting = new = np.unique(cells[~self._has_polynomial[cells]])
        for across, down in _WINDOW_PAIRS:
            if not len(wanting):
                break
            top, left = np.divmod(wanting, self.values.shape[2])
            nodes = np.array([[self._padded[:, top + 1 + j, left + 1 + i] for j in down] for i in across])
            is_whole = np.isfinite(nodes).all(axis=(0, 1, 2))
            terms = np.kron(_fit(across), _fit(down)) @ nodes[..., is_whole].reshape(len(across) * len(down), -1)
            self._polynomials[..., wanting[is_whole]] = terms.reshape(4, 4, len(self.values), -1)
            wanting = wanting[~is_whole]
        self._polynomials[..., wanting], self._has_polynomial[new] = np.nan, True
        return self._polynomials.take(cells, axis=-1)

    @cached_property
    def _padded(self) -> Floats:
        return np.pad(self.values.astype(float), ((0, 0), (1, 2), (1, 2)), constant_values=np.nan)


@cache
def _fit(nodes: tuple[int, ...]) -> Floats:
    """Turns the values at `nodes` into the coefficients of the powers 0 to 3."""
    return np.pad(np.linalg.inv(np.vander(nodes, increasing=True)), ((0, 4 - len(nodes)), (0, 0)))


@cache
def grid(name: str) -> Grid:
    with np.load(_FOLDER / f"{name}.npz") as stored:
        return Grid(stored["values"], stored["first_node"], stored["step"])

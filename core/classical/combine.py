"""Weighted means of several determinations, with the errors that they share and inherit.

Every point's error is linear in the errors of the measurements and of the computed points it stands on. Two
determinations that use the same reading, or the same computed station, are therefore not independent, and a chain
of points grows less certain as it goes. A known point is a parent that stands on nothing, or else it is exact.

A long chain whose rows keep sighting different computed points far behind them takes quadratic time.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Matrices, Points, group_sum, transposed
from ..plane import length
from ..precision import inverse_2x2

_ROUNDING = 1e-4
"""Values are written to about a tenth of a millimetre, so no offset is expected to be smaller, in metres."""
_ZERO = np.zeros((2, 2))


@dataclass(frozen=True)
class Determinations:
    """n positions, each from m readings and k given points."""

    point: Indices
    yx: Points
    reading: Indices
    """(n, m). Equal numbers are one and the same measurement."""
    by_reading: Matrices
    """(n, m, 2): the shift that one sigma of each reading makes."""
    parent: Indices
    """(n, k): the given points that have errors of their own, and -1 for the others."""
    by_parent: Matrices
    """(n, k, 2, 2)."""

    def select(self, rows: Indices) -> Determinations:
        return Determinations(*(values[rows] for values in vars(self).values()))


class _Recipe(NamedTuple):
    """A computed point's error, as a sum over readings and parents."""

    readings: dict[int, Floats]
    parents: dict[int, Matrices]


class Combiner:
    """Holds the position and covariance of each computed point, numbered from 0 to `count`.

    The known points follow them. They have the standard deviations `of_known`, and err independently.
    """

    def __init__(self, count: int, of_known: Floats) -> None:
        self.yx: Points = np.full((count, 2), np.nan)
        self.covariance: Matrices = np.r_[np.zeros(count), of_known**2][:, None, None] * np.eye(2)
        self._generation = np.r_[np.zeros(count, dtype=np.intp), np.full(len(of_known), -1)]
        self._weighted: list[Determinations] = []
        self._span = np.zeros((count, 2), dtype=np.intp)
        self._recipes: dict[int, _Recipe] = dict.fromkeys(range(count, len(self.covariance)), _Recipe({}, {}))
        self._crossed: dict[tuple[int, int], Matrices] = {}

    def own_covariance(self, found: Determinations) -> Matrices:
        """The covariance of each determination taken alone."""
        covariance = transposed(found.by_reading) @ found.by_reading
        roles = np.flatnonzero((found.parent >= 0).any(axis=0)).tolist()
        for first, second in combinations_with_replacement(roles, 2):
            rows = np.flatnonzero((found.parent[:, first] >= 0) & (found.parent[:, second] >= 0))
            between = self._between(found.parent[rows, first], found.parent[rows, second])
            term = found.by_parent[rows, first] @ between @ transposed(found.by_parent[rows, second])
            covariance[rows] += term if first == second else term + transposed(term)
        return covariance

    def combine(self, found: Determinations, covariance: Matrices) -> Matrices:
        """Fixes the points of `found`, which is sorted by point.

        Gives the covariance of each offset from its mean, and NaN for a point's only determination.
        """
        opens = np.ones(len(found.point), dtype=bool)
        opens[1:] = found.point[1:] != found.point[:-1]
        starts, group = np.flatnonzero(opens), np.cumsum(opens) - 1
        points, sizes = found.point[starts], np.bincount(group)
        self.yx[points], self.covariance[points] = found.yx[starts], covariance[starts]
        self._generation[points] = len(self._weighted)
        self._span[points] = np.column_stack([starts, starts + sizes])
        scatter = np.full_like(covariance, np.nan)
        rows = np.flatnonzero(sizes[group] > 1)
        if not len(rows):
            self._keep(found)
            return scatter

        group, count = group[rows], len(points)
        information = inverse_2x2(_conditioned(covariance[rows]))
        weight = inverse_2x2(group_sum(group, information, count)[group]) @ information
        by_reading, by_parent = found.by_reading.copy(), found.by_parent.copy()
        by_reading[rows] = by_reading[rows] @ transposed(weight)
        by_parent[rows] = weight[:, None] @ by_parent[rows]
        weighted = Determinations(found.point, found.yx, found.reading, by_reading, found.parent, by_parent)
        self._keep(weighted)

        several = found.select(rows)
        from_first = several.yx - self.yx[several.point]
        self.yx[points] += group_sum(group, np.einsum("nij,nj->ni", weight, from_first), count)
        with_mean = self._with_mean(several, weighted.select(rows))
        of_mean = group_sum(group, weight @ with_mean, count)
        self.covariance[points[sizes > 1]] = of_mean[sizes > 1]
        scatter[rows] = covariance[rows] - with_mean - transposed(with_mean) + of_mean[group]
        return scatter

    def against_point(self, found: Determinations, covariance: Matrices) -> Matrices:
        """The covariance of each offset from a point that was fixed before, and that `found` may descend from."""
        with_point = self._inherited(found)
        return covariance - with_point - transposed(with_point) + self.covariance[found.point]

    def _keep(self, weighted: Determinations) -> None:
        """Only a table whose rows stand on computed points ever asks how a point was made."""
        if weighted.parent.size:
            self._weighted.append(weighted)

    def _with_mean(self, found: Determinations, weighted: Determinations) -> Matrices:
        """The covariance between each determination and the mean of its point."""
        pairs = found.point[:, None] * (found.reading.max() + 1) + found.reading
        distinct, same = np.unique(pairs.ravel(), return_inverse=True)
        mean_by_reading = group_sum(same, weighted.by_reading.reshape(-1, 2), len(distinct))[same]
        return transposed(found.by_reading) @ mean_by_reading.reshape(found.by_reading.shape) + self._inherited(found)

    def _inherited(self, found: Determinations) -> Matrices:
        """The covariance that each determination has with its point through its parents."""
        covariance = np.zeros((len(found.point), 2, 2))
        for role in range(found.parent.shape[1]):
            rows = np.flatnonzero(found.parent[:, role] >= 0)
            covariance[rows] += found.by_parent[rows, role] @ self._between(found.parent[rows, role], found.point[rows])
        return covariance

    def _between(self, first: Indices, second: Indices) -> Matrices:
        between = self.covariance[first]
        for row in np.flatnonzero(first != second).tolist():
            between[row] = self._cross(int(first[row]), int(second[row]))
        return between

    def _cross(self, first: int, second: int) -> Matrices:
        """Cov(first, second), by opening the younger point into its parents. A long chain must not recurse."""
        stack = [self._ordered(first, second)]
        while stack:
            if stack[-1] in self._crossed:
                stack.pop()
                continue
            young, old = stack[-1]
            recipe = self._recipe(young)
            needed = [self._ordered(parent, old) for parent in recipe.parents if parent != old]
            missing = [pair for pair in needed if pair not in self._crossed]
            if missing:
                stack.extend(missing)
                continue
            terms = [slope @ self._recall(parent, old) for parent, slope in recipe.parents.items()]
            shared = self._recipe(old).readings
            terms += [np.outer(shift, shared[key]) for key, shift in recipe.readings.items() if key in shared]
            self._crossed[stack.pop()] = sum(terms, _ZERO)
        return self._recall(first, second)

    def _ordered(self, first: int, second: int) -> tuple[int, int]:
        younger = (self._generation[first], first) > (self._generation[second], second)
        return (first, second) if younger else (second, first)

    def _recall(self, first: int, second: int) -> Matrices:
        if first == second:
            return self.covariance[first]
        return self._crossed[first, second] if (first, second) in self._crossed else self._crossed[second, first].T

    def _recipe(self, point: int) -> _Recipe:
        if point not in self._recipes:
            own, weighted = slice(*self._span[point]), self._weighted[self._generation[point]]
            recipe = self._recipes[point] = _Recipe({}, {})
            for key, shift in zip(weighted.reading[own].ravel().tolist(), weighted.by_reading[own].reshape(-1, 2)):
                recipe.readings[key] = recipe.readings.get(key, 0.0) + shift
            for key, slope in zip(weighted.parent[own].ravel().tolist(), weighted.by_parent[own].reshape(-1, 2, 2)):
                if key >= 0:
                    recipe.parents[key] = recipe.parents.get(key, 0.0) + slope
        return self._recipes[point]


def _conditioned(covariance: Matrices, floor: float = 0.0) -> Matrices:
    """Keeps the short axis of a needle-thin ellipse above the rounding of its long one, so that it can be inverted."""
    trace = np.abs(covariance[:, 0, 0] + covariance[:, 1, 1])
    return covariance + (1e-12 * trace + floor**2)[:, None, None] * np.eye(2)


def offset_limit(offset: Points, covariance: Matrices, chi_square: float) -> Floats:
    """How long `offset` may be in its own direction: the radius there of the ellipse vᵀ·C⁻¹·v = χ²."""
    size = length(offset)
    with np.errstate(all="ignore"):
        direction = np.where(size[:, None] > 0, offset / size[:, None], np.sqrt(0.5))
        weight = inverse_2x2(_conditioned(covariance, _ROUNDING))
        return np.sqrt(chi_square / np.abs(np.einsum("ni,nij,nj->n", direction, weight, direction)))

"""The last resort: a few points solved together, in space, from all their measurements and many starts."""

from __future__ import annotations

from collections import defaultdict, deque
from itertools import combinations

import numpy as np

from ...angles import signed
from ...arrays import Floats, Groups, Indices, Mask
from ..model import IS_ANGULAR, NEEDS, PART_OF_AXIS, Measured, Measurements
from . import multistart
from .links import SLACK
from .plane.single import Grade

LARGEST = 6
_MOST_ROWS = 150
_PLANAR = (Measured.DIRECTION, Measured.ANGLE, Measured.AZIMUTH, Measured.DISTANCE)
_ORIENTING = (Measured.AZIMUTH, Measured.DY, Measured.DX, Measured.Y, Measured.X)


def missing_parts(coordinates: Floats) -> Mask:
    return np.column_stack([np.isnan(coordinates[:, :2]).any(axis=1), np.isnan(coordinates[:, 2])])


def open_ends(measurements: Measurements, coordinates: Floats) -> Mask:
    """(n, 3): the ends of each measurement that lack a part it needs."""
    return (missing_parts(coordinates)[measurements.ends] & NEEDS[measurements.kind][:, None]).any(axis=2)


def components(count: int, first: Indices, second: Indices) -> Indices:
    """For each of `count` points, the lowest point that the pairs connect it with."""
    label = np.arange(count)
    while True:
        low, high = np.minimum(label[first], label[second]), np.maximum(label[first], label[second])
        if (low == high).all():
            return label
        np.minimum.at(label, high, low)
        while (label != label[label]).any():
            label = label[label]


def start_tetrahedron(slopes: Measurements, coordinates: Floats) -> None:
    """Gives a net of slope distances alone its first four points, or three, of which the first three lie level."""
    sides: dict[int, dict[int, float]] = defaultdict(dict)
    for station, target, value in zip(slopes.station.tolist(), slopes.target.tolist(), slopes.value.tolist()):
        sides[station][target] = sides[target][station] = value
    for first in sorted(sides, key=lambda point: -len(sides[point]))[:20]:
        near = list(sides[first])[:8]
        for others in combinations(near, min(3, len(sides) - 1)):
            if all(a in sides[b] for a, b in combinations(others, 2)):
                reach = np.array([sides[first][other] for other in others]) ** 2
                across = np.array([[sides[a].get(b, 0.0) for b in others] for a in others]) ** 2
                products = (reach + reach[:, None] - across) / 2
                if np.linalg.eigvalsh(products)[0] > 1e-3 * reach.max():
                    coordinates[[first, *others]] = 0.0
                    coordinates[list(others), : len(others)] = np.linalg.cholesky(products)
                    return


class Clusters:
    def __init__(self, measurements: Measurements, coordinates: Floats) -> None:
        self.measurements, self.coordinates = measurements, coordinates
        self.verdicts: dict[tuple[int, int], Grade] = {}
        self._ends = measurements.ends
        self._rows_of = Groups(self._ends.ravel(), len(coordinates))
        self._circles = Groups(measurements.circle + 1, measurements.circle.max(initial=0) + 2)
        self._tried: set[tuple[int, ...]] = set()

    def solve(self) -> None:
        """Single points that the plane alone does not solve; failing that, small groups."""
        is_open = open_ends(self.measurements, self.coordinates)
        spatial = ~np.isin(self.measurements.kind, _PLANAR)
        waiting = deque(np.unique(self._ends[is_open & spatial[:, None]]).tolist())
        placed = False
        while waiting:
            point = waiting.popleft()
            if self._solve(np.array([point])):
                placed = True
                waiting += np.unique(self._ends[self._rows_of[point] // 3]).tolist()
        if placed:
            return
        pairs = [self._ends[is_open[:, a] & is_open[:, b]][:, [a, b]] for a, b in ((0, 1), (0, 2), (1, 2))]
        label = components(len(self.coordinates), *np.concatenate(pairs).T)
        groups = Groups(label, len(label))
        for group in np.flatnonzero((groups.sizes > 1) & (groups.sizes <= LARGEST)):
            self._solve(groups[group])

    def _rows(self, points: Indices) -> Indices:
        """The measurements that depend on `points` and on no other unplaced point, and what orients their circles."""

        def closed(rows: Indices) -> tuple[Mask, Mask]:
            ends = self._ends[rows]
            lacks = np.isnan(self.coordinates[ends]) & NEEDS[self.measurements.kind[rows]][:, None, PART_OF_AXIS]
            is_open = lacks.any(axis=2)
            return ~(is_open & (ends[..., None] != points).all(axis=2)).any(axis=1), is_open.any(axis=1)

        rows = np.unique(self._rows_of.members(points) // 3)
        usable, is_open = closed(rows)
        rows = rows[usable & is_open]
        rows = rows[:: len(rows) // _MOST_ROWS + 1]
        for circle in set(self.measurements.circle[rows].tolist()) - {-1}:
            others = self._circles[circle + 1][:_MOST_ROWS]
            usable, is_open = closed(others)
            rows = np.concatenate([rows, others[usable & ~is_open][:3]])
        return rows

    def _solve(self, points: Indices) -> bool:
        lacking = int(np.isnan(self.coordinates[points]).sum())
        if not lacking:
            return False
        rows = self._rows(points)
        key = (lacking, *points.tolist(), -1, *rows.tolist())
        if len(rows) < min(lacking, 2) or key in self._tried:
            return False
        self._tried.add(key)
        own = self.measurements.select(rows)
        if len(points) == 1 and _is_polar(own, points[0], self._ends[rows]):
            return False
        involved, ends = np.unique(own.ends, return_inverse=True)
        ends, at = ends.reshape(-1, 3), self.coordinates[involved]
        needed = np.zeros(at.shape, dtype=bool)
        np.logical_or.at(needed, ends.ravel(), np.repeat(NEEDS[own.kind][:, PART_OF_AXIS], 3, axis=0))
        unknown = needed & np.isnan(at)
        if _can_turn(own, at, unknown):
            return False
        circles = own.circle[:, None] == np.unique(own.circle[own.circle >= 0])
        # Many points without a spare measurement have many solutions, and the starts may not find them all.
        if len(rows) - circles.shape[1] < unknown.sum() + (len(points) > 1):
            return False

        known = np.isfinite(at)
        centre = np.where(known, at, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        is_observed = own.kind >= Measured.Y
        centre[own.kind[is_observed] - Measured.Y] = own.value[is_observed]
        at = np.nan_to_num(at - centre)
        angular = IS_ANGULAR[own.kind]
        size = max(np.abs(at).max(), np.abs(own.value[~angular & ~is_observed]).max(initial=0), 1.0)
        value = np.where(
            angular, own.value, np.where(is_observed, own.value - centre[(own.kind - Measured.Y) % 3], own.value) / size
        )
        value = np.where(own.kind == Measured.ZENITH, np.abs(signed(value)), value)

        def placed(values: Floats) -> Floats:
            trials = np.repeat(at[None] / size, len(values), axis=0)
            trials[:, unknown] = values
            return trials

        def misses(values: Floats) -> Floats:
            miss = _computed(own.kind, ends, placed(values), own.lift / size) - value
            turned, read = miss[:, angular], circles[angular]
            if circles.size:
                turned -= np.arctan2(np.sin(turned) @ read, np.cos(turned) @ read) @ read.T
            miss[:, angular] = signed(turned)
            return miss

        def has_lengths(values: Floats) -> Mask:
            arms = _shortest_arms(own.kind, placed(values)[:, ends], own.lift / size)
            return (arms[:, angular] > 10 * SLACK).all(axis=1)

        noise = float(np.median(np.where(angular, own.sigma, own.sigma / size))) + SLACK
        starts = multistart.scattered(multistart.STARTS * min(len(points), 4) // 2, int(unknown.sum()))
        found = multistart.solve(misses, has_lengths, starts, noise)
        return self._accept(found, involved, unknown, centre, size)

    def _accept(self, found: multistart.Solutions, points: Indices, unknown: Mask, centre: Floats, size: float) -> bool:
        where, axes = np.nonzero(unknown)
        parts = np.array(PART_OF_AXIS)[axes]
        placed = False
        for point, part in set(zip(where.tolist(), parts.tolist())):
            columns = (where == point) & (parts == part)
            values, deviation = found.values[:, columns], found.deviations[columns].max()
            key = int(points[point]), part
            if not len(values):
                self.verdicts[key] = Grade.CONTRADICTORY
            elif deviation > 0.05:
                self.verdicts[key] = Grade.TOO_FEW
            elif np.abs(values - values[0]).max() > min(10 * deviation, 10 * SLACK):
                self.verdicts[key] = Grade.MIRRORED
            elif len(values) > 2:
                self.coordinates[key[0], axes[columns]] = centre[axes[columns]] + size * values[0]
                placed = True
        return placed


def _is_polar(own: Measurements, point: int, ends: Indices) -> bool:
    """Sights to and from a single neighbour, of which the plane and the heights have made all there is to make."""
    return bool((own.kind < Measured.DY).all()) and len(np.unique(ends[(ends == point).any(axis=1)])) <= 2


def _can_turn(own: Measurements, at: Floats, unknown: Mask) -> bool:
    """With one placed point at most and nothing that points north, every turn of a solution is another one."""
    placed = np.isfinite(at[:, :2]).all(axis=1)
    return bool(unknown[:, :2].any() and placed.sum() < 2 and not np.isin(own.kind, _ORIENTING).any())


def _computed(kind: Indices, ends: Indices, trials: Floats, lift: Floats) -> Floats:
    """The value of each measurement in each trial. `trials` are (trials, points, 3 axes)."""
    values = np.empty((len(trials), len(kind)))
    for own in np.unique(kind).tolist():
        rows = np.flatnonzero(kind == own)
        station, target, back = ends[rows].T
        dy, dx, dz = (trials[:, target, axis] - trials[:, station, axis] for axis in range(3))
        if own in (Measured.DIRECTION, Measured.AZIMUTH):
            values[:, rows] = np.arctan2(dy, dx)
        elif own == Measured.ANGLE:
            back_y, back_x = (trials[:, back, axis] - trials[:, station, axis] for axis in range(2))
            values[:, rows] = np.arctan2(dy, dx) - np.arctan2(back_y, back_x)
        elif own == Measured.DISTANCE:
            values[:, rows] = np.sqrt(dy**2 + dx**2)
        elif own == Measured.SLOPE_DISTANCE:
            values[:, rows] = np.sqrt(dy**2 + dx**2 + (dz - lift[rows]) ** 2)
        elif own == Measured.ZENITH:
            values[:, rows] = np.arctan2(np.sqrt(dy**2 + dx**2), dz - lift[rows])
        elif own < Measured.Y:
            values[:, rows] = {Measured.DY: dy, Measured.DX: dx}.get(own, dz)
        else:
            values[:, rows] = trials[:, target, own - Measured.Y]
    return values


def _shortest_arms(kind: Indices, ends: Floats, lift: Floats) -> Floats:
    """Of each angular measurement, for `ends` of shape (trials, measurements, 3 ends, 3 axes)."""
    dy, dx, dz = np.moveaxis(ends[:, :, 1] - ends[:, :, 0], -1, 0)
    back_y, back_x, _ = np.moveaxis(ends[:, :, 2] - ends[:, :, 0], -1, 0)
    level = np.hypot(dy, dx)
    return np.where(kind == Measured.ZENITH, np.hypot(level, dz - lift), np.minimum(level, np.hypot(back_y, back_x)))

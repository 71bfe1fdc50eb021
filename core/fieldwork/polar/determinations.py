"""The positions that setups give to points, and their means."""

from __future__ import annotations

import numpy as np

from ...arrays import (
    Floats,
    Groups,
    Indices,
    Mask,
    Matrices,
    Points,
    first_of_group,
    group_mean,
    group_sum,
    number_rows,
    transposed,
)
from ...plane import distance
from ..sightings import Survey
from .error_terms import ErrorTerms, summed


class Determinations:
    """A row for each possible determination: each sighting's of its target, then each setup's of its own station.

    A point is the plain mean of its rows until a setup stands on it or is oriented on it. Later rows only check it,
    so that what was built on it stays true to it.
    """

    def __init__(self, survey: Survey) -> None:
        sightings, stations = survey.sightings, survey.setups.station
        self.point: Indices = np.r_[sightings.target, stations]
        self.setup: Indices = np.r_[sightings.setup, np.arange(len(stations))]
        count, points = len(self.point), len(survey.ids)
        self.yx: Points = np.full((count, 2), np.nan)
        self.z: Floats = np.full(count, np.nan)
        self.counted: Mask = np.zeros(count, dtype=bool)
        self.by_station: Matrices = np.zeros((count, 2, 3))
        """How the position moves with its setup's y, x and shift."""
        self.by_own: Matrices = np.zeros((count, 2, 2))
        """How it moves with one sigma of its own direction and distance."""
        self.station_terms: dict[int, ErrorTerms] = {}
        """The error of each solved setup's y, x and shift."""

        self._known_yx, self._known_z = survey.known_positions()
        self.is_known: Mask = np.arange(points) < len(survey.known)
        self.known_errors: Floats = np.r_[np.nan_to_num(survey.known.m_xy), np.zeros(points - len(survey.known))]
        self.placed: Mask = self.is_known.copy()
        self._fixed = self.is_known.copy()
        self._rows_of = Groups(self.point, points)

    def add(self, rows: Indices, yx: Points, z: Floats) -> None:
        points = self.point[rows]
        self.yx[rows], self.z[rows], self.counted[rows] = yx, z, ~self._fixed[points]
        self.placed[points] = True

    def rows_of(self, point: int) -> Indices:
        rows = self._rows_of[point]
        return rows[self.counted[rows]]

    def positions(self, points: Indices) -> tuple[Points, Floats]:
        yx, z = self._known_yx[points], self._known_z[points]
        for place in np.flatnonzero(~self.is_known[points]).tolist():
            rows = self.rows_of(points[place])
            heights = self.z[rows][np.isfinite(self.z[rows])]
            yx[place], z[place] = self.yx[rows].mean(axis=0), heights.mean() if len(heights) else np.nan
        return yx, z

    def fix(self, points: Indices) -> dict[int, ErrorTerms]:
        """Closes the means of points that are about to be used, and gives the errors of those that are not exact."""
        self._fixed[points] = True
        inexact = points[~self.is_known[points] | (self.known_errors[points] > 0)]
        return {point: self._terms(point) for point in inexact.tolist()}

    def _terms(self, point: int) -> ErrorTerms:
        if self.is_known[point]:
            # The sources of the known points' errors have the negative numbers.
            return ErrorTerms(np.array([-2 * point - 1, -2 * point - 2]), self.known_errors[point] * np.eye(2))
        rows = self.rows_of(point).tolist()
        parts = [self.station_terms[self.setup[row]].through(self.by_station[row]) for row in rows]
        parts += [ErrorTerms(np.array([2 * row, 2 * row + 1]), self.by_own[row]) for row in rows]
        return summed(parts).through(np.eye(2) / len(rows))

    def means(self) -> tuple[Points, Floats]:
        """Of every point. A known one keeps its coordinates, and one with no row is NaN."""
        point, count = self.point[self.counted], len(self.placed)
        y, x, z = (group_mean(point, values[self.counted], count) for values in (*self.yx.T, self.z))
        known = self.is_known
        return np.where(known[:, None], self._known_yx, np.column_stack([y, x])), np.where(known, self._known_z, z)

    def covariances(self, of_stations: Matrices, chained: Mask) -> Matrices:
        """Of every point's mean. `chained` are the setups that stand on computed points, and so may share errors."""
        rows, count = np.flatnonzero(self.counted), len(self.placed)
        point, setup = self.point[rows], self.setup[rows]
        pair = number_rows(point, setup)
        first = first_of_group(pair, pair.max(initial=-1) + 1)
        by_station = group_sum(pair, self.by_station[rows], len(first))
        total = group_sum(point[first], by_station @ of_stations[setup[first]] @ transposed(by_station), count)
        total += group_sum(point, self.by_own[rows] @ transposed(self.by_own[rows]), count)
        covariance = total / np.maximum(np.bincount(point, minlength=count), 1)[:, None, None] ** 2
        several = np.bincount(point[first], minlength=count) > 1
        for shared in np.unique(point[several[point] & chained[setup]]).tolist():
            covariance[shared] = self._terms(shared).covariance
        return covariance

    def differences(self, means: Points) -> tuple[Floats, Floats]:
        """Δp and Δz of every point: between its two most distant rows. NaN for a point with one."""
        count = len(self.placed)
        rows = np.flatnonzero(self.counted & (np.bincount(self.point[self.counted], minlength=count) > 1)[self.point])
        point = self.point[rows]
        order = np.argsort(-distance(self.yx[rows], means[point]))
        outermost = rows[order[first_of_group(point[order], count)[point]]]
        apart, low, high = np.full((3, count), np.nan)
        np.fmax.at(apart, point, distance(self.yx[rows], self.yx[outermost]))
        np.fmin.at(low, point, self.z[rows])
        np.fmax.at(high, point, self.z[rows])
        return apart, np.where(np.bincount(point, np.isfinite(self.z[rows]), count) > 1, high - low, np.nan)

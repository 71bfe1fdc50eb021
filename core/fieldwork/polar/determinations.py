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
from ..error_terms import ErrorTerms, summed
from ..reduction import Survey


class Determinations:
    """A slot is one possible determination: each sighting's of its target, then each setup's of its own station.

    A point is the plain mean of its slots until a setup stands on it or is oriented on it. Later slots only check it,
    so that what was built on it stays true to it.
    """

    def __init__(self, survey: Survey) -> None:
        seen, stations = survey.sightings, survey.setups.station
        self.point: Indices = np.r_[seen.target, stations]
        self.setup: Indices = np.r_[seen.setup, np.arange(len(stations))]
        slots, points = len(self.point), len(survey.ids)
        self.yx: Points = np.full((slots, 2), np.nan)
        self.z: Floats = np.full(slots, np.nan)
        self.counted: Mask = np.zeros(slots, dtype=bool)
        self.by_station: Matrices = np.zeros((slots, 2, 3))
        """How the position moves with its setup's y, x and shift."""
        self.by_own: Matrices = np.zeros((slots, 2, 2))
        """How it moves with one sigma of its own direction and distance."""
        self.station_terms: dict[int, ErrorTerms] = {}
        """The error of each solved setup's y, x and shift."""

        self._known_yx, self._known_z = survey.known_positions()
        self.is_known: Mask = np.arange(points) < len(survey.known)
        self.placed: Mask = self.is_known.copy()
        self._fixed = self.is_known.copy()
        self._slots_of = Groups(self.point, points)

    def add(self, slots: Indices, yx: Points, z: Floats) -> None:
        points = self.point[slots]
        self.yx[slots], self.z[slots], self.counted[slots] = yx, z, ~self._fixed[points]
        self.placed[points] = True

    def slots_of(self, point: int) -> Indices:
        slots = self._slots_of[point]
        return slots[self.counted[slots]]

    def positions(self, points: Indices) -> tuple[Points, Floats]:
        yx, z = self._known_yx[points], self._known_z[points]
        for row in np.flatnonzero(~self.is_known[points]).tolist():
            slots = self.slots_of(points[row])
            heights = self.z[slots][np.isfinite(self.z[slots])]
            yx[row], z[row] = self.yx[slots].mean(axis=0), heights.mean() if len(heights) else np.nan
        return yx, z

    def fix(self, point: int) -> ErrorTerms:
        """Closes the mean of a computed point that is about to be used, and gives its error."""
        self._fixed[point] = True
        return self._terms(point)

    def _terms(self, point: int) -> ErrorTerms:
        slots = self.slots_of(point).tolist()
        parts = [self.station_terms[self.setup[slot]].through(self.by_station[slot]) for slot in slots]
        parts += [ErrorTerms(np.array([2 * slot, 2 * slot + 1]), self.by_own[slot]) for slot in slots]
        return summed(parts).through(np.eye(2) / len(slots))

    def means(self) -> tuple[Points, Floats]:
        """Of every point. A known one keeps its coordinates, and one with no slot is NaN."""
        point, count = self.point[self.counted], len(self.placed)
        y, x, z = (group_mean(point, values[self.counted], count) for values in (*self.yx.T, self.z))
        known = self.is_known
        return np.where(known[:, None], self._known_yx, np.column_stack([y, x])), np.where(known, self._known_z, z)

    def covariances(self, of_stations: Matrices, chained: Mask) -> Matrices:
        """Of every point's mean. `chained` are the setups that stand on computed points, and so may share errors."""
        slots, count = np.flatnonzero(self.counted), len(self.placed)
        point, setup = self.point[slots], self.setup[slots]
        pair = number_rows(point, setup)
        first = first_of_group(pair, pair.max(initial=-1) + 1)
        by_station = group_sum(pair, self.by_station[slots], len(first))
        total = group_sum(point[first], by_station @ of_stations[setup[first]] @ transposed(by_station), count)
        total += group_sum(point, self.by_own[slots] @ transposed(self.by_own[slots]), count)
        covariance = total / np.maximum(np.bincount(point, minlength=count), 1)[:, None, None] ** 2
        several = np.bincount(point[first], minlength=count) > 1
        for shared in np.unique(point[several[point] & chained[setup]]).tolist():
            covariance[shared] = self._terms(shared).covariance
        return covariance

    def differences(self, means: Points) -> tuple[Floats, Floats]:
        """Δp and Δz of every point: between its two most distant slots. NaN for a point with one."""
        count = len(self.placed)
        slots = np.flatnonzero(self.counted & (np.bincount(self.point[self.counted], minlength=count) > 1)[self.point])
        point = self.point[slots]
        order = np.argsort(-distance(self.yx[slots], means[point]))
        outermost = slots[order[first_of_group(point[order], count)[point]]]
        apart, low, high = np.full((3, count), np.nan)
        np.fmax.at(apart, point, distance(self.yx[slots], self.yx[outermost]))
        np.fmin.at(low, point, self.z[slots])
        np.fmax.at(high, point, self.z[slots])
        return apart, np.where(np.bincount(point, np.isfinite(self.z[slots]), count) > 1, high - low, np.nan)

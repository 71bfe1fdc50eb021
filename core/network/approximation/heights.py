"""Heights from levelling and zenith angles, and the horizontal lengths of slope sights."""

from __future__ import annotations

from collections import defaultdict, deque

import numpy as np

from ...arrays import Floats, Indices, number_rows, take
from ..model import Measured, Measurements
from .links import Links, group_median, of_kind

_STEEP = 0.1
"""A flatter zenith angle gives no useful length with a height difference, and a steeper one no useful height."""


class Slopes:
    """Zenith angles and slope distances, each turned to run from the lower point number to the higher."""

    def __init__(self, measurements: Measurements) -> None:
        self.levelled = of_kind(measurements, Measured.HEIGHT_DIFFERENCE, Measured.DZ)
        sights = of_kind(measurements, Measured.SLOPE_DISTANCE, Measured.ZENITH, Measured.DISTANCE)
        if (sights.kind == Measured.DISTANCE).all():
            sights = sights.select(np.arange(0))
        self.first, self.second = np.minimum(sights.station, sights.target), np.maximum(sights.station, sights.target)
        sign = np.where(sights.station == self.first, 1.0, -1.0)
        self.is_zenith, self.is_slope = sights.kind == Measured.ZENITH, sights.kind == Measured.SLOPE_DISTANCE
        self.value, self.sigma, self.lift = sights.value, sights.sigma, sights.lift * sign
        self.sine, self.cosine = np.abs(np.sin(sights.value)), np.cos(sights.value) * sign
        pair = number_rows(self.first, self.second)

        # A slope distance takes the middle zenith angle of its pair, and a zenith angle the middle slope distance.
        own = np.arange(len(pair))
        zenith = np.where(self.is_zenith, own, _middle(pair, self.cosine, self.is_zenith)[pair])
        slope = np.where(self.is_slope, own, _middle(pair, self.value, self.is_slope)[pair])
        sine, cosine = take(self.sine, zenith), take(self.cosine, zenith)
        offset = take(self.lift, zenith) - take(self.lift, slope)
        with np.errstate(invalid="ignore"):
            self.reach = np.sqrt(take(self.value, slope) ** 2 - (offset * sine) ** 2) - offset * cosine
        """Along the sight of the zenith angle, where the pair has both."""
        self._paired_length = self.reach * sine
        level = sights.kind == Measured.DISTANCE
        self._measured_length = group_median(pair[level], self.value[level], len(pair))[pair]
        self._unreduced = self.is_slope | (self.is_zenith & (slope < 0) & np.isnan(self._measured_length))

    @np.errstate(all="ignore")
    def reduce(self, heights: Floats, links: Links) -> list[int]:
        """Adds to `links` the horizontal lengths that can be had now, and returns their ends."""
        rise = heights[self.second] - heights[self.first] - self.lift
        by_heights = np.sqrt(self.value**2 - rise**2)
        by_angle = np.where(np.abs(self.cosine) > _STEEP, rise * self.sine / self.cosine, np.nan)
        paired = np.isfinite(self._paired_length)
        length = np.where(self.is_slope, np.where(paired, self._paired_length, by_heights), by_angle)
        sigma = np.where(
            self.is_slope,
            self.sigma * np.where(paired, 1, self.value / length),
            (self.sigma * length / self.sine + 0.01) / np.abs(self.cosine),
        )
        rows = np.flatnonzero(self._unreduced & (length > 0) & np.isfinite(sigma))
        self._unreduced[rows] = False
        links.add_lengths(self.first[rows], self.second[rows], length[rows], sigma[rows])
        return np.unique([self.first[rows], self.second[rows]]).tolist()

    @np.errstate(all="ignore")
    def carry(self, coordinates: Floats, by_coordinates: bool = True) -> None:
        """Fills in the heights that hang on known ones. A point takes the median of what its neighbours give it."""
        heights = coordinates[:, 2]
        computed = np.hypot(*(coordinates[self.second, :2] - coordinates[self.first, :2]).T)
        length = np.where(np.isnan(self._measured_length) & by_coordinates, computed, self._measured_length)
        reach = np.where(np.isfinite(self.reach), self.reach, length / np.where(self.sine > 0.01, self.sine, np.nan))
        first = np.concatenate([self.levelled.station, self.first[self.is_zenith]])
        second = np.concatenate([self.levelled.target, self.second[self.is_zenith]])
        rise = np.concatenate([self.levelled.value, (reach * self.cosine + self.lift)[self.is_zenith]])
        rows = np.isfinite(rise) & np.isnan(heights[first] + heights[second])
        steps: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for start, end, step in zip(first[rows].tolist(), second[rows].tolist(), rise[rows].tolist()):
            steps[start].append((end, step))
            steps[end].append((start, -step))
        known = {point: height for point, height in zip(steps, heights[list(steps)].tolist()) if height == height}
        waiting = deque(end for start in known for end, _ in steps[start])
        while waiting:
            point = waiting.popleft()
            if point not in known:
                offers = sorted([known[other] - step for other, step in steps[point] if other in known])
                known[point] = offers[len(offers) // 2]
                waiting += [other for other, _ in steps[point] if other not in known]
        heights[list(known)] = list(known.values())


def _middle(group: Indices, values: Floats, among: Floats) -> Indices:
    """For each group, the row of its median value among the chosen rows, or -1."""
    rows = np.flatnonzero(among)
    rows = rows[np.argsort(values[rows])]
    rank = group_median(group[rows], np.arange(len(rows), dtype=float), len(group))
    return take(rows, np.nan_to_num(rank, nan=-1).astype(np.intp), -1)

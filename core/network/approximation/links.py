"""The measurements as each point sees them in the plane. Positions are x + iy, and directions are unit numbers."""

from __future__ import annotations

from cmath import phase
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...angles import wrap
from ...arrays import Floats, Indices, group_mean, number_rows
from ..model import Measured, Measurements

NORTH = -1
"""The bundle of the azimuths, whose zero is +X."""
SLACK = 1e-4
"""Added to every deviation, as a share of the sight: the points it starts from are approximate too."""
GROSS = 0.01
"""A misfit above this share of the sight would spoil an approximation."""


def consensus(units: list[complex]) -> complex:
    """The direction that most of `units` agree with; the earlier one on a tie."""
    sample = units if len(units) <= 16 else units[:: len(units) // 8]
    return min(sample, key=lambda unit: sum([min(abs(unit - other), 5 * GROSS) for other in sample]))


def merged(first: Indices, second: Indices, value: Floats, sigma: Floats, gap: Floats) -> Iterator[Any]:
    """Rows (first, second, value, sigma, votes), in which repetitions that differ by less than `gap` are one."""
    order = np.lexsort((value, second, first))
    first, second, value, sigma, gap = (column[order] for column in (first, second, value, sigma, gap))
    starts = np.ones(len(order), dtype=bool)
    starts[1:] = (np.diff(first) != 0) | (np.diff(second) != 0) | (np.diff(value) > gap[1:])
    group = np.cumsum(starts) - 1
    size = np.bincount(group)
    columns = first[starts], second[starts], np.bincount(group, value) / size, sigma[starts], 1.5 - 0.5 / size
    return zip(*(column.tolist() for column in columns))


def of_kind(measurements: Measurements, *kinds: Measured) -> Measurements:
    return measurements.select(np.flatnonzero(np.isin(measurements.kind, kinds)))


class Links:
    """A bundle holds the directions and angles at one station that have a common zero."""

    def __init__(self, count: int, measurements: Measurements) -> None:
        self.neighbours: list[dict[int, None]] = [{} for _ in range(count)]
        self.lengths: list[list[tuple[int, float, float, float]]] = [[] for _ in range(count)]
        """To each point: the other end, the distance, its deviation and its votes."""
        self.rays: list[list[tuple[int, int, complex, float]]] = [[] for _ in range(count)]
        """To each point: the station, the bundle, the reading and its deviation."""
        self.bundles: list[tuple[int, ...]] = [()] * count
        """At each station."""
        self.readings: list[list[tuple[int, complex, float]]] = []
        """Of each bundle: the target, the reading and its deviation."""
        self.late: set[int] = set()
        """Points near a blunder, which wait until their neighbours can outvote it."""
        self.conflict: list[int] = []
        """The points at which measurements first contradicted each other."""
        self._add_bundles(of_kind(measurements, Measured.DIRECTION), of_kind(measurements, Measured.ANGLE))
        distances = of_kind(measurements, Measured.DISTANCE)
        self.add_lengths(distances.station, distances.target, distances.value, distances.sigma)
        azimuths = of_kind(measurements, Measured.AZIMUTH)
        self._add_azimuths(azimuths.station, azimuths.target, azimuths.value, azimuths.sigma)
        self._add_vectors(of_kind(measurements, Measured.DY, Measured.DX))

    def add_lengths(self, station: Indices, target: Indices, value: Floats, sigma: Floats) -> None:
        ends = np.minimum(station, target), np.maximum(station, target)
        lengths, neighbours = self.lengths, self.neighbours
        sigma = sigma + SLACK * value
        for first, second, length, deviation, votes in merged(*ends, value, sigma, 10 * sigma):
            if length > 0:
                lengths[first].append((second, length, deviation, votes))
                lengths[second].append((first, length, deviation, votes))
                neighbours[first][second] = neighbours[second][first] = None

    def _add_bundles(self, directions: Measurements, angles: Measurements) -> None:
        circle = number_rows(directions.station, directions.circle)
        own = circle.max(initial=-1) + 1 + np.arange(len(angles))
        bundle = np.concatenate([circle, own, own])
        station = np.concatenate([directions.station, angles.station, angles.station])
        target = np.concatenate([directions.target, angles.back, angles.target])
        value = np.concatenate([directions.value, np.zeros(len(angles)), angles.value])
        sigma = np.concatenate([directions.sigma, angles.sigma, angles.sigma]) + SLACK
        stations = np.zeros(bundle.max(initial=-1) + 1, dtype=np.intp)
        stations[bundle] = station
        _chain(stations, bundle, target, value)

        self.readings = [[] for _ in stations]
        at, rays, readings, neighbours = stations.tolist(), self.rays, self.readings, self.neighbours
        rows = list(merged(bundle, target, wrap(value), sigma, 10 * sigma))
        units = np.exp(1j * np.array([row[2] for row in rows])).tolist()
        for (number, point, _, deviation, _), unit in zip(rows, units):
            origin = at[number]
            readings[number].append((point, unit, deviation))
            rays[point].append((origin, number, unit, deviation))
            neighbours[origin][point] = neighbours[point][origin] = None
        for number in np.unique(bundle).tolist():
            self.bundles[at[number]] += (number,)

    def _add_azimuths(self, station: Indices, target: Indices, value: Floats, sigma: Floats) -> None:
        for first, second, azimuth, deviation, _ in merged(station, target, wrap(value), sigma + SLACK, 10 * sigma):
            unit = complex(np.cos(azimuth), np.sin(azimuth))
            self.rays[second].append((first, NORTH, unit, deviation))
            self.rays[first].append((second, NORTH, -unit, deviation))
            self.neighbours[first][second] = self.neighbours[second][first] = None

    def _add_vectors(self, parts: Measurements) -> None:
        first, second = np.minimum(parts.station, parts.target), np.maximum(parts.station, parts.target)
        value = np.where(parts.station == first, parts.value, -parts.value)
        pair = number_rows(first, second)
        count = pair.max(initial=-1) + 1
        dy, dx = (
            group_median(pair[rows], value[rows], count)
            for rows in (parts.kind == Measured.DY, parts.kind == Measured.DX)
        )
        whole = np.flatnonzero(np.hypot(dy, dx) > 0)
        row = np.unique(pair, return_index=True)[1][whole]
        length, sigma = np.hypot(dy, dx)[whole], group_mean(pair, parts.sigma, count)[whole]
        self.add_lengths(first[row], second[row], length, sigma)
        self._add_azimuths(first[row], second[row], np.arctan2(dy, dx)[whole], sigma / length)


def group_median(group: Indices, values: Floats, count: int) -> Floats:
    """The lower middle value, so that it is one that was measured. NaN for an empty group."""
    sizes = np.bincount(group, minlength=count)
    ordered = np.append(values[np.lexsort((values, group))], np.nan)
    return ordered[np.where(sizes, np.cumsum(sizes) - sizes + (sizes - 1) // 2, -1)]


def _chain(stations: Indices, bundle: Indices, target: Indices, value: Floats) -> None:
    """Joins, in place, the bundles of a station that share a target."""
    rows = np.flatnonzero(np.bincount(stations)[stations[bundle]] > 1)
    members: dict[int, list[tuple[int, tuple[int, int], complex]]] = defaultdict(list)
    angles_of_sight: dict[tuple[int, int], list[int]] = defaultdict(list)
    columns = rows, bundle[rows], stations[bundle[rows]], target[rows], np.exp(1j * value[rows])
    for row, number, station, point, unit in zip(*(column.tolist() for column in columns)):
        members[number].append((row, (station, point), unit))
        angles_of_sight[station, point].append(number)
    for root in list(members):
        known: dict[tuple[int, int], list[complex]] = defaultdict(list)
        waiting = [root]
        for number in waiting:
            own = members.pop(number, [])
            shifts = [other / unit for _, sight, unit in own for other in known[sight][:3]]
            shift = consensus(shifts) if shifts else 1 + 0j
            for row, sight, unit in own:
                known[sight].append(unit * shift)
                bundle[row], value[row] = root, phase(unit * shift)
                waiting += angles_of_sight.pop(sight, [])

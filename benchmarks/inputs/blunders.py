"""Seeded networks with a known truth and no approximate coordinates, and the blunders to plant in them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import harness  # noqa: F401  (it loads the plugin)
import numpy as np
from numpy.random import Generator
from smernik.core.arrays import Floats, Indices, texts
from smernik.core.network.model import (
    FIXED,
    FREE,
    IS_ANGULAR,
    PART_OF_AXIS,
    UNUSED,
    Measured,
    Measurements,
    Network,
)
from smernik.core.network.solver.equations import CIRCLE, STATION_Z, TARGET_Z, linearise

GON = math.pi / 200
PLANAR = (Measured.DIRECTION, Measured.DISTANCE)
SPATIAL = (Measured.DIRECTION, Measured.SLOPE_DISTANCE, Measured.ZENITH)
LEVELLED = (Measured.HEIGHT_DIFFERENCE,)
_ORIGIN = np.array([740_000.0, 1_040_000.0, 300.0])


@dataclass(frozen=True)
class Simulated:
    network: Network
    truth: Floats
    sightings: Indices
    """(sightings, kinds): the rows that each pointing at a target gave."""


def _simulated(
    rng: Generator, plane: Floats, known: Iterable[int], sights: Iterable[tuple[int, int]], kinds: tuple[Measured, ...]
) -> Simulated:
    truth = np.column_stack([plane, rng.uniform(0, 25, len(plane))]) + _ORIGIN
    station, target = np.repeat(np.array(sorted(set(sights))), len(kinds), axis=0).T
    kind = np.tile(kinds, len(station) // len(kinds))
    dy, dx, dz = (truth[target] - truth[station]).T
    level, zero = np.hypot(dy, dx), rng.uniform(0, 2 * np.pi, len(truth))
    exact = {
        Measured.DIRECTION: (np.arctan2(dy, dx) - zero[station]) % (2 * np.pi),
        Measured.DISTANCE: level,
        Measured.SLOPE_DISTANCE: np.hypot(level, dz),
        Measured.ZENITH: np.arctan2(level, dz),
        Measured.HEIGHT_DIFFERENCE: dz,
    }
    sigma = np.where(IS_ANGULAR[kind], 0.001 * GON, 0.002 if kinds == LEVELLED else 0.003)
    value = np.select([kind == own for own in exact], list(exact.values())) + rng.normal(0, sigma)
    circle = np.where(kind == Measured.DIRECTION, np.unique(station, return_inverse=True)[1], -1)
    roles = np.full((len(truth), 2), FREE)
    roles[list(known)] = FIXED
    roles[:, [kinds == LEVELLED, kinds == PLANAR]] = UNUSED
    network = Network(
        texts([str(point + 1) for point in range(len(truth))]),
        np.where((roles == FIXED)[:, PART_OF_AXIS], truth, np.nan),
        roles,
        Measurements.of(kind, station, target, value, sigma, circle=circle),
    )
    return Simulated(network, truth, np.arange(len(kind)).reshape(-1, len(kinds)))


def _lattice(rng: Generator, rows: int, columns: int, step: float) -> Floats:
    nodes = np.column_stack(np.divmod(np.arange(rows * columns), columns))
    return step * (nodes + rng.uniform(-0.3, 0.3, nodes.shape))


def _both_ways(pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    return [sight for first, second in pairs for sight in ((first, second), (second, first))]


def _nearest(plane: Floats, point: int, among: Iterable[int], count: int) -> list[tuple[int, int]]:
    others = sorted(set(among) - {point}, key=lambda other: math.dist(plane[point], plane[other]))
    return [(point, other) for other in others[:count]]


def _edges(rows: int, columns: int) -> list[tuple[int, int]]:
    count = rows * columns
    along = [(point, point + 1) for point in range(count) if (point + 1) % columns]
    return along + [(point, point + columns) for point in range(count - columns)]


def dense(rng: Generator, kinds: tuple[Measured, ...] = PLANAR) -> Simulated:
    """Six points, two of them known. Each sights the four nearest."""
    plane = _lattice(rng, 2, 3, 250)
    sights = [sight for point in range(6) for sight in _nearest(plane, point, range(6), 4)]
    return _simulated(rng, plane, (0, 5), sights, kinds)


def grid(rng: Generator) -> Simulated:
    """Four by four points with known corners, which do not see each other."""
    return _simulated(rng, _lattice(rng, 4, 4, 150), (0, 3, 12, 15), _both_ways(_edges(4, 4)), PLANAR)


def traverses(rng: Generator) -> Simulated:
    """Two traverses of four new points, oriented at both ends, and two ties that are measured one way."""
    sides = _both_ways((point, point + 1) for point in (*range(1, 6), *range(9, 14)))
    sights = [*sides, (1, 0), (6, 7), (9, 8), (14, 15), (3, 11), (12, 4)]
    return _simulated(rng, _lattice(rng, 2, 8, 120), (0, 1, 6, 7, 8, 9, 14, 15), sights, PLANAR)


def free_stations(rng: Generator) -> Simulated:
    """Four stations, each with the five nearest of ten marks. Four marks are known, and no station sees another."""
    plane = np.vstack([_lattice(rng, 2, 5, 60), _lattice(rng, 1, 4, 60) * [0.3, 1] + 30])
    sights = [sight for station in range(10, 14) for sight in _nearest(plane, station, range(10), 5)]
    return _simulated(rng, plane, (0, 4, 5, 9), sights, PLANAR)


def levelling(rng: Generator) -> Simulated:
    """Nine loops between two bench marks, each line levelled once."""
    return _simulated(rng, _lattice(rng, 4, 4, 500), (0, 15), _edges(4, 4), LEVELLED)


def spatial(rng: Generator) -> Simulated:
    return dense(rng, SPATIAL)


def lone_traverse(rng: Generator) -> Simulated:
    """Eight new points between oriented ends, with a side shot from every other one."""
    plane = _lattice(rng, 1, 12, 120)
    sides = _both_ways((point, point + 1) for point in range(1, 10))
    sights = [*sides, (1, 0), (10, 11), *zip(range(2, 10, 2), range(12, 16))]
    return _simulated(rng, np.vstack([plane, plane[2:10:2] + 40]), (0, 1, 10, 11), sights, PLANAR)


def lone_line(rng: Generator) -> Simulated:
    """Twelve sections levelled once between two bench marks, with spurs. A blunder shows, but not its place."""
    sights = [*_edges(1, 13), *zip(range(1, 12, 2), range(13, 19))]
    return _simulated(rng, _lattice(rng, 1, 19, 500), (0, 12), sights, LEVELLED)


SHAPES: dict[str, Callable[[Generator], Simulated]] = {
    shape.__name__.replace("_", " "): shape
    for shape in (dense, grid, traverses, free_stations, levelling, spatial, lone_traverse, lone_line)
}


class Reliability:
    """What the sound network can tell, by dense algebra at the true points and so without the solver."""

    def __init__(self, simulated: Simulated) -> None:
        network, measured = simulated.network, simulated.network.measurements
        points, rows = len(network.ids), np.arange(len(measured))
        gradient = linearise(measured, simulated.truth, np.zeros(points))[1]
        design = np.zeros((len(measured), points, 4))
        design[rows, measured.station, :] = gradient[:, [0, 1, STATION_Z, CIRCLE]]
        design[rows, measured.target, :3] = gradient[:, [2, 3, TARGET_Z]]
        design[:, :, :3] *= (network.roles == FREE)[:, PART_OF_AXIS]
        whitened = design.reshape(len(measured), -1) / measured.sigma[:, None]
        self._projector = np.eye(len(measured)) - whitened @ np.linalg.pinv(whitened, 1e-10)
        self.redundancy = np.maximum(np.diag(self._projector), 1e-12)
        self.mde = 4.13 * measured.sigma / np.sqrt(self.redundancy)
        correlation = np.abs(self._projector) / np.sqrt(np.outer(self.redundancy, self.redundancy))
        self._closest = (correlation - np.eye(len(measured))).max(axis=1)

    def detects(self, rows: Indices) -> bool:
        """Whether every error in these rows shows in the residuals, with a redundancy of 0.001 or more."""
        return bool(np.linalg.eigvalsh(self._projector[np.ix_(rows, rows)])[0] >= 0.001)

    def allows(self, rows: Indices) -> bool:
        """Whether one of them has a redundancy of 0.1, and a test correlated with no other by 0.95 or more."""
        return self.detects(rows) and bool(((self.redundancy >= 0.1) & (self._closest < 0.95))[rows].any())


def wrong_reading(
    rng: Generator, network: Network, reliability: Reliability, least: float, most: float
) -> tuple[Network, Indices]:
    """Log-uniform between two multiples of the minimal detectable error, and up to 100 gon or 500 m."""
    measured = network.measurements
    row = rng.choice(np.flatnonzero(reliability.redundancy >= 0.001))
    kind, value, mde = measured.kind[row], measured.value.copy(), reliability.mde[row]
    largest = min(most * mde, 100 * GON if IS_ANGULAR[kind] else 500.0)
    error = rng.choice([-1, 1]) * math.exp(rng.uniform(math.log(least * mde), math.log(largest)))
    # An instrument shows no negative length, and no zenith angle outside its half of the circle.
    impossible = value[row] + error <= 0 or (kind == Measured.ZENITH and value[row] + error >= np.pi)
    value[row] += -error if impossible else error
    return replace(network, measurements=replace(measured, value=value)), np.array([row])


def wrong_number(rng: Generator, network: Network, sightings: Indices) -> tuple[Network, Indices]:
    """All that one sighting gave is booked to another point of the network."""
    measured, rows = network.measurements, rng.choice(sightings)
    target = measured.target.copy()
    target[rows] = rng.choice(np.setdiff1d(np.unique(measured.ends), measured.ends[rows[0]]))
    return replace(network, measurements=replace(measured, target=target)), rows

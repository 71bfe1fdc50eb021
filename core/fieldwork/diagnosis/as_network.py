"""A figure as a network, for the solver that takes any size."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, first_of_group, repeated, take
from ...files import unwatched
from ...network.approximation import approximate
from ...network.model import FIXED, FREE, HEIGHT, PLANE, UNUSED, Measured, Measurements, Network
from ...network.solver.solution import Solution
from ..polar.walk import Walk
from .figure import DIRECTION, DISTANCE, Figure
from .fitting.allowances import HELD, USUAL, known_sigmas, row_variances
from .positions import Adjusted

_USUAL_SIGHT = 300.0
"""Metres, for the weight of a direction with no distance. Shorter, the pole's error makes sights to towers count too
little; longer, a near one stands out."""


@dataclass(frozen=True)
class FigureNetwork:
    figure: Figure
    network: Network
    circles: Indices
    starts: Indices
    """The network's point that each circle's sights start from."""
    constant: float

    def points_of(self, row: int) -> list[int]:
        """The figure's points that a measurement is between."""
        measured, points = self.network.measurements, self.figure.points
        return [int(points[end]) for end in (measured.station[row], measured.target[row]) if end < len(points)]

    def places(self, coordinates: Floats) -> Floats:
        """Of the survey's points."""
        points, places = self.figure.points, self.figure.given.copy()
        listed = np.flatnonzero(points < len(places))
        places[points[listed]] = self._own_axes(coordinates)[listed]
        return places

    def adjusted(self, solution: Solution) -> Adjusted:
        places = self._own_axes(np.where(solution.loose, np.nan, solution.coordinates))
        shifts = take(
            solution.shifts,
            np.where(np.arange(len(self.circles)) < len(solution.shifts), np.arange(len(self.circles)), -1),
        )
        return Adjusted(self.figure.points, places, self.circles, places[self.starts], shifts, self.constant)

    def _own_axes(self, coordinates: Floats) -> Floats:
        return coordinates[:, :2] if self.figure.is_plane else coordinates[:, 2:]


def as_network(figure: Figure, *, holds_known: bool, constant: float = 0.0) -> FigureNetwork:
    """Unless it `holds_known` points, their coordinates are measurements with the usual allowance."""
    points, grades = figure.points, HELD if holds_known else USUAL
    station, target = np.searchsorted(points, figure.station), np.searchsorted(points, figure.target)
    circles, circle = np.unique(figure.circle, return_inverse=True)
    given = take(
        figure.given, np.where((points < len(figure.given)) & ~np.isin(points, list(figure.set_aside)), points, -1)
    )
    if figure.is_plane:
        arm = np.nan_to_num(figure.values[:, DISTANCE], nan=_USUAL_SIGHT).clip(min=0.5)
        lengths = np.column_stack([arm, np.ones(len(arm))])
        sigmas = np.sqrt(row_variances(figure, figure.sigmas * lengths)[grades[0]]) / lengths
        distances = figure.values[:, DISTANCE] - constant * figure.has_constant
        parts = [
            Measurements.of(
                Measured.DIRECTION, station, target, figure.values[:, DIRECTION], sigmas[:, 0], circle=circle
            ),
            Measurements.of(Measured.DISTANCE, station, target, distances, sigmas[:, 1]),
        ]
        coordinates, part, kinds = (
            np.column_stack([given, np.full(len(given), np.nan)]),
            PLANE,
            [Measured.Y, Measured.X],
        )
    else:
        # An instrument of unknown height is a point of its own.
        station = np.where(figure.is_free, len(points) + circle, station)
        sigmas = np.sqrt(row_variances(figure, figure.sigmas)[grades[0], :, 0])
        parts = [Measurements.of(Measured.HEIGHT_DIFFERENCE, station, target, figure.values[:, 0], sigmas)]
        coordinates = np.full((len(points) + len(circles), 3), np.nan)
        coordinates[: len(points), 2:] = given
        part, kinds = HEIGHT, [Measured.Z]
    known = np.flatnonzero(np.isfinite(given[:, 0]))
    roles = np.full((len(coordinates), 2), UNUSED)
    roles[np.r_[station, target], part] = FREE
    if holds_known:
        roles[known, part] = FIXED
    else:
        sigma = known_sigmas(figure, points[known])[grades[1]]
        parts += [Measurements.of(kind, known, known, given[known, axis], sigma) for axis, kind in enumerate(kinds)]
    measured = Measurements.joined(parts)
    network = Network(
        repeated("", len(roles)), coordinates, roles, measured.select(np.flatnonzero(np.isfinite(measured.value)))
    )
    return FigureNetwork(figure, network, circles, station[first_of_group(circle, len(circles))], constant)


def approximations(figure: Figure) -> Floats:
    """Of the survey's points. Only an intersection or a resection needs them."""
    if not figure.is_plane or np.isfinite(figure.values).all():
        return figure.given
    if _hangs_on_known_points(figure):
        # The general search takes ten times as long over sights that contradict each other.
        walk = Walk(figure.context.survey.usable(), figure.context.settings)
        walk.run(unwatched)
        return walk.found.means()[0]
    built = as_network(figure, holds_known=True)
    return built.places(approximate(built.network, np.ones(len(built.network.measurements), dtype=bool)).coordinates)


def _hangs_on_known_points(figure: Figure) -> bool:
    """Every sighting has a direction, and each new station sees three known points or is on polar sightings."""
    is_new, size = np.isnan(figure.given[:, 0]), len(figure.given)
    is_polar = np.isfinite(figure.values).all(axis=1)
    sights = np.unique(figure.station[~is_new[figure.target]] * size + figure.target[~is_new[figure.target]])
    polar = np.bincount(np.r_[figure.station[is_polar], figure.target[is_polar]], minlength=size)
    is_held = ~is_new | (np.bincount(sights // size, minlength=size) > 2) | (polar > 1)
    return bool(is_held[figure.station].all() and np.isfinite(figure.values[:, DIRECTION]).all())

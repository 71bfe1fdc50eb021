"""Where an explanation of the data puts every sighted point and every station, side shots included."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, take
from ...plane import unit_vector
from .figure import DIRECTION, DISTANCE, Figure
from .fitting.fit import Fit
from .fitting.stack import ARM


@dataclass(frozen=True)
class Adjusted:
    """A figure's checking points and its circles, each under its number in the figure."""

    points: Indices
    places: Floats
    circles: Indices
    origins: Floats
    """Where the sights of each circle start: the station, or in height the station with its instrument's error."""
    shifts: Floats
    constant: float = 0.0

    @classmethod
    def of(cls, fit: Fit, moved_by: Floats | None = None) -> Adjusted:
        """`moved_by` is a step of the fit's unknowns."""
        held = fit.held
        if moved_by is not None:
            held = held.select(only := np.array([0]))
            held.move(only, moved_by[None])
        origins = np.full((held.circles.shape[1], held.places.shape[2]), np.nan)
        origins[held.circle[0]] = held.places[0, held.station[0]]
        origins -= 0.0 if fit.figure.is_plane else held.shifts[0, :, None]
        return cls(held.points[0], held.places[0], held.circles[0], origins, held.shifts[0], float(held.constant[0]))


def positions(figure: Figure, adjusted: Adjusted) -> Floats:
    """Of the target of each row of `figure`, and after them of each row's station. NaN for what is not placed."""
    circle, target = _found(adjusted.circles, figure.circle), _found(adjusted.points, figure.target)
    side_shots = take(adjusted.origins, circle) + _sight_vectors(figure, adjusted, circle)
    targets = np.where(target[:, None] < 0, side_shots, take(adjusted.places, target))
    return np.vstack([targets, take(adjusted.places, _found(adjusted.points, figure.station))])


def errors(figure: Figure, fit: Fit) -> Floats:
    """The mean errors of those positions."""
    adjusted, covariance = Adjusted.of(fit), fit.covariance
    axes = adjusted.places.shape[1]
    of_points = covariance.diagonal()[: adjusted.places.size].reshape(-1, axes).mean(axis=1)
    station, target = (_found(adjusted.points, end) for end in (figure.station, figure.target))
    circle = _found(adjusted.circles, figure.circle)
    lever = _sight_vectors(figure, adjusted, circle)[:, ::-1] * (1.0, -1.0) / ARM if figure.is_plane else -1.0
    shift, coordinates = (adjusted.places.size + circle)[:, None], axes * station[:, None] + np.arange(axes)
    turned = (2 * lever * covariance[coordinates, shift] + lever**2 * covariance[shift, shift]).mean(axis=1)
    side_shots = np.where(circle < 0, np.nan, take(of_points, station) + turned)
    return np.sqrt(np.abs(np.r_[np.where(target < 0, side_shots, take(of_points, target)), take(of_points, station)]))


def _sight_vectors(figure: Figure, adjusted: Adjusted, circle: Indices) -> Floats:
    if not figure.is_plane:
        return figure.values
    bearings = figure.values[:, DIRECTION] + take(adjusted.shifts, circle)
    return (figure.values[:, DISTANCE] - adjusted.constant * figure.has_constant)[:, None] * unit_vector(bearings)


def _found(numbers: Indices, wanted: Indices) -> Indices:
    order = np.argsort(numbers)
    place = order[np.searchsorted(numbers, wanted, sorter=order).clip(max=len(numbers) - 1)]
    return np.where(numbers[place] == wanted, place, -1)

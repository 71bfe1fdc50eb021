"""Bearings, distances and polar points in the plane."""

from __future__ import annotations

import numpy as np

from .angles import signed, wrap
from .arrays import Floats, Points

COINCIDENT = 1e-4
"""Points closer than this, in metres, are one point and have no bearing."""


def bearing(start: Points, end: Points) -> Floats:
    """Returns the bearings from `start` to `end`: atan2(Δy, Δx), in radians clockwise from +X, in [0, 2π).

    Both are `(y, x)` in metres: one point, or one a row. Two points in one place give 0, with no warning.

    >>> import numpy as np
    >>> from smernik.core.angles import GON
    >>> from smernik.core.plane import bearing
    >>> ends = np.array([[200, 200], [0, 100]])
    >>> (bearing(np.array([100, 100]), ends) / GON).round(4).tolist()
    [50.0, 300.0]
    """
    delta = end - start
    return wrap(np.arctan2(delta[..., 0], delta[..., 1]))


def bearing_gradient(start: Points, end: Points) -> Points:
    """∂σ/∂(y, x) of the end point."""
    delta = end - start
    return delta[..., ::-1] * (1.0, -1.0) / (delta**2).sum(axis=-1)[..., None]


def length(vector: Points) -> Floats:
    return np.hypot(vector[..., 0], vector[..., 1])


def distance(start: Points, end: Points) -> Floats:
    """Returns the distances in the plane from `start` to `end`, in metres. No scale is applied.

    Both are `(y, x)` in metres: one point, or one a row.

    >>> import numpy as np
    >>> from smernik.core.plane import distance
    >>> ends = np.array([[130, 140], [100, 75]])
    >>> distance(np.array([100, 100]), ends).round(3).tolist()
    [50.0, 25.0]
    """
    return length(end - start)


def angle_at(vertex: Points, start: Points, end: Points) -> Floats:
    """The clockwise angle at `vertex` from `start` to `end`, in [0, 2π)."""
    return wrap(bearing(vertex, end) - bearing(vertex, start))


def _paired(y: Floats, x: Floats) -> Points:
    """As `np.stack`, which takes several times as long for the few points of a setup."""
    points = np.empty((*np.shape(y), 2))
    points[..., 0], points[..., 1] = y, x
    return points


def unit_vector(direction: Floats) -> Points:
    return _paired(np.sin(direction), np.cos(direction))


def polar_point(station: Points, direction: Floats, reach: Floats) -> Points:
    """Returns the points that lie `reach` metres from `station` along the bearing `direction`.

    `station` and the result are `(y, x)` in metres. `direction` is an array of radians, clockwise from +X, and `reach`
    an array of distances in the plane of the coordinates. One station may serve all rows.

    >>> import numpy as np
    >>> from smernik.core.angles import GON
    >>> from smernik.core.plane import polar_point
    >>> polar_point(np.array([100, 100]), np.array([100, 200]) * GON, np.array([25, 40])).round(3).tolist()
    [[125.0, 100.0], [100.0, 60.0]]
    """
    return station + reach[..., None] * unit_vector(direction)


def cross(first: Points, second: Points) -> Floats:
    """Positive when `second` points to the right of `first`."""
    return first[..., 1] * second[..., 0] - first[..., 0] * second[..., 1]


def dot(first: Points, second: Points) -> Floats:
    return first[..., 0] * second[..., 0] + first[..., 1] * second[..., 1]


def to_the_right(vector: Points) -> Points:
    """The vector turned clockwise by a right angle."""
    return vector[..., ::-1] * (1.0, -1.0)


def fifty_gon_check(start: Points, end: Points) -> Floats:
    """atan2(Δx + Δy, Δx − Δy) − (σ + 50 gon): zero when the bearing σ is right."""
    dy, dx = (end - start).T
    return signed(np.arctan2(dx + dy, dx - dy) - bearing(start, end) - np.pi / 4)


def to_complex(points: Points) -> Floats:
    """x + iy: the argument of a difference is then its bearing, and a product is a similarity."""
    return points[..., 1] + 1j * points[..., 0]


def from_complex(numbers: Floats) -> Points:
    return _paired(numbers.imag, numbers.real)

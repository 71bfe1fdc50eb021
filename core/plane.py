"""Bearings, distances and polar points in the plane."""

from __future__ import annotations

import numpy as np

from .angles import signed, wrap
from .arrays import Floats, Points

COINCIDENT = 1e-4
"""Points closer than this, in metres, are one point and have no bearing."""


def bearing(start: Points, end: Points) -> Floats:
    """atan2(Δy, Δx) in [0, 2π)."""
    delta = end - start
    return wrap(np.arctan2(delta[..., 0], delta[..., 1]))


def bearing_gradient(start: Points, end: Points) -> Points:
    """∂σ/∂(y, x) of the end point."""
    delta = end - start
    return delta[..., ::-1] * (1.0, -1.0) / (delta**2).sum(axis=-1)[..., None]


def length(vector: Points) -> Floats:
    return np.hypot(vector[..., 0], vector[..., 1])


def distance(start: Points, end: Points) -> Floats:
    return length(end - start)


def angle_at(vertex: Points, start: Points, end: Points) -> Floats:
    """The clockwise angle at `vertex` from `start` to `end`, in [0, 2π)."""
    return wrap(bearing(vertex, end) - bearing(vertex, start))


def unit_vector(direction: Floats) -> Points:
    return np.stack([np.sin(direction), np.cos(direction)], axis=-1)


def polar_point(station: Points, direction: Floats, reach: Floats) -> Points:
    """Points at `reach` metres from `station` along the bearing `direction`."""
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
    return np.stack([numbers.imag, numbers.real], axis=-1)

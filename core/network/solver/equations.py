"""What each measurement should read at given coordinates, and how that changes with them."""

from __future__ import annotations

import numpy as np

from ...angles import signed
from ...arrays import Floats, Indices, Matrices, take
from ...plane import bearing_gradient, length
from ..model import IS_ANGULAR, Measured, Measurements

STATION, TARGET, BACK = slice(0, 2), slice(2, 4), slice(4, 6)
STATION_Z, TARGET_Z, CIRCLE = 6, 7, 8
SLOTS = 9
"""The columns of a gradient: y and x of three points, z of two, and the shift of the circle."""

_AXIS = {
    Measured.HEIGHT_DIFFERENCE: 2,
    **dict(zip((Measured.DY, Measured.DX, Measured.DZ), range(3))),
    **dict(zip((Measured.Y, Measured.X, Measured.Z), range(3))),
}


@np.errstate(all="ignore")
def linearise(measured: Measurements, coordinates: Floats, shifts: Floats) -> tuple[Floats, Matrices]:
    """Measured less computed values, and the gradients of the computed ones. The world is flat, as in Gama."""
    computed, gradient = np.empty(len(measured)), np.zeros((len(measured), SLOTS))
    for kind in map(Measured, np.flatnonzero(np.bincount(measured.kind))):
        rows = np.flatnonzero(measured.kind == kind)
        own = measured.select(rows)
        computed[rows], gradient[rows] = (_linear if kind in _AXIS else _sighted)(kind, own, coordinates, shifts)
    misclosure = measured.value - computed
    return np.where(IS_ANGULAR[measured.kind], signed(misclosure), misclosure), gradient


def _linear(kind: Measured, own: Measurements, coordinates: Floats, _shifts: Floats) -> tuple[Floats, Matrices]:
    axis, gradient = _AXIS[kind], np.zeros((len(own), SLOTS))
    gradient[:, (TARGET.start, TARGET.start + 1, TARGET_Z)[axis]] = 1
    if kind in (Measured.Y, Measured.X, Measured.Z):
        return coordinates[own.target, axis], gradient
    gradient[:, (STATION.start, STATION.start + 1, STATION_Z)[axis]] = -1
    return coordinates[own.target, axis] - coordinates[own.station, axis], gradient


def _sighted(kind: Measured, own: Measurements, coordinates: Floats, shifts: Floats) -> tuple[Floats, Matrices]:
    station, target, gradient = coordinates[own.station], coordinates[own.target], np.zeros((len(own), SLOTS))
    delta, rise = target[:, :2] - station[:, :2], target[:, 2] - station[:, 2] - own.lift
    level = length(delta)
    if kind == Measured.DISTANCE:
        value, gradient[:, TARGET] = level, delta / level[:, None]
    elif kind == Measured.SLOPE_DISTANCE:
        value = np.hypot(level, rise)
        gradient[:, TARGET], gradient[:, TARGET_Z] = delta / value[:, None], rise / value
    elif kind == Measured.ZENITH:
        value, square = np.arctan2(level, rise), level**2 + rise**2
        gradient[:, TARGET], gradient[:, TARGET_Z] = delta * (rise / level / square)[:, None], -level / square
    else:
        value, gradient[:, TARGET] = np.arctan2(*delta.T), bearing_gradient(station[:, :2], target[:, :2])
        if kind == Measured.DIRECTION:
            value, gradient[:, CIRCLE] = value - shifts[own.circle], -1
        elif kind == Measured.ANGLE:
            back = coordinates[own.back, :2]
            value = value - np.arctan2(*(back - station[:, :2]).T)
            gradient[:, BACK] = -bearing_gradient(station[:, :2], back)
    gradient[:, STATION] = -gradient[:, TARGET] - gradient[:, BACK]
    gradient[:, STATION_Z] = -gradient[:, TARGET_Z]
    return value, gradient


def terms_of(kind: int) -> list[int]:
    """The columns in which a kind's gradient can be other than zero."""
    trial = Measurements.of(kind, 0, 1, [0.0], 1.0, back=2, circle=0)
    askew = np.array([[0.0, 0.0, 0.0], [1.0, 2.0, 3.0], [5.0, -1.0, 0.0]])
    return list(np.flatnonzero(linearise(trial, askew, np.zeros(1))[1][0]))


def first_shifts(measured: Measurements, coordinates: Floats, circles: int) -> Floats:
    """The median of bearing less direction on each circle, which one wrong direction does not spoil."""
    own = measured.select(np.flatnonzero(measured.kind == Measured.DIRECTION))
    each = -linearise(own, coordinates, np.zeros(circles))[0]
    centre = np.arctan2(np.bincount(own.circle, np.sin(each), circles), np.bincount(own.circle, np.cos(each), circles))
    sizes: Indices = np.bincount(own.circle, minlength=circles)
    ordered = each[np.lexsort((signed(each - centre[own.circle]), own.circle))]
    return take(ordered, np.where(sizes > 0, np.cumsum(sizes) - sizes + sizes // 2, -1))


def sight_lengths(measured: Measurements, coordinates: Floats) -> Floats:
    """Metres across the sight for a radian of an angular measurement, and 1 for the others."""
    ends = coordinates[measured.ends, :2]
    return np.where(IS_ANGULAR[measured.kind], length(ends[:, 1:] - ends[:, :1]).max(axis=1), 1.0)

"""Sets aside the measurements that cannot take part, and the points that they leave with too few."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Mask, group_sum
from ...plane import COINCIDENT, length
from ..model import FREE, HEIGHT, IS_ANGULAR, NEEDS, PLANE, UNUSED, Measured, Measurements, Network
from .equations import BACK, STATION, TARGET, linearise

_PASSES = 20
"""A longer chain of points that hang on each other is left to the solver, which finds it as well."""


@dataclass(frozen=True)
class Screened:
    used: Mask
    usable: Mask
    """(n, 2): the parts of points that measurements may touch."""
    coincident: Mask
    lone: Mask
    """Directions whose circle has no other target. They hold no point; one of each is used, to give its shift."""


def lacking_ends(measured: Measurements, usable: Mask) -> Mask:
    """(measurements, 3 ends, 2 parts): what a measurement needs and does not have."""
    return NEEDS[measured.kind][:, None, :] & ~usable[measured.ends]


def screen(network: Network, coordinates: Floats, wanted: Mask) -> Screened:
    measured, adjusted = network.measurements, network.roles >= FREE
    usable = (
        (network.roles != UNUSED) & np.isfinite(coordinates[:, 1:]) & (np.isfinite(coordinates[:, :1]) | [False, True])
    )
    gradient = linearise(measured, coordinates, np.zeros(measured.circle.max(initial=-1) + 1))[1]
    ends = coordinates[measured.ends, :2]
    sighted = IS_ANGULAR[measured.kind] | (measured.kind == Measured.DISTANCE)
    coincident = sighted & (length(ends[:, 1:] - ends[:, :1]).min(axis=1) < COINCIDENT)
    coincident |= ~np.isfinite(gradient).all(axis=1)
    coincident &= wanted & ~lacking_ends(measured, usable).any(axis=(1, 2))
    used, lone = wanted & ~coincident, np.zeros(len(measured), dtype=bool)
    for _ in range(_PASSES):
        used &= ~lacking_ends(measured, usable).any(axis=(1, 2))
        lone |= used & _alone_on_circle(measured, used, len(usable))
        used &= ~lone
        lost = usable & adjusted & ~_held(measured.select(np.flatnonzero(used)), gradient[used], len(usable))
        if not lost.any():
            break
        usable &= ~lost
    used[np.flatnonzero(lone)[np.unique(measured.circle[lone], return_index=True)[1]]] = True
    return Screened(used & ~lacking_ends(measured, usable).any(axis=(1, 2)), usable, coincident, lone)


def _alone_on_circle(measured: Measurements, used: Mask, points: int) -> Mask:
    read = used & (measured.circle >= 0)
    circles: Indices = np.unique(measured.circle[read] * points + measured.target[read]) // points
    return read & (np.bincount(circles + 1, minlength=measured.circle.max(initial=-1) + 2)[measured.circle + 1] < 2)


@np.errstate(all="ignore")
def _held(measured: Measurements, gradient: Floats, points: int) -> Mask:
    """(n, 2): whether each part would be determined if all other points were fixed."""
    pulls = np.stack([gradient[:, end] for end in (STATION, TARGET, BACK)], axis=1).reshape(-1, 2)
    y, x = np.nan_to_num(pulls / length(pulls)[:, None]).T
    yy, yx, xx = group_sum(measured.ends.ravel(), np.column_stack([y * y, y * x, x * x]), points).T
    held = np.zeros((points, 2), dtype=bool)
    held[:, PLANE] = yy * xx - yx**2 > 1e-13 * (yy + xx) ** 2
    held[measured.ends[NEEDS[measured.kind, HEIGHT]].ravel(), HEIGHT] = True
    return held

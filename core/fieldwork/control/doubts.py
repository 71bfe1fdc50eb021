"""What the measurements that an adjustment left out say of their setups and of the known points."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, Mask, Points
from ...network.adjustment import Adjustment
from ...network.model import Measured
from ...point_field.neighbours import nearest_neighbours
from ..reduction import Survey
from .known_errors import left_out

_SAME_POINT = 0.10
"""Metres. Control points are never this close, and the cadastre's errors are smaller."""


def _count(groups: Indices, rows: Mask, size: int) -> Indices:
    return np.bincount(groups[rows], minlength=size)


def outvoted_setups(adjustment: Adjustment, sighting: Indices, survey: Survey) -> Mask:
    """More of their measurements were left out than were checked and kept: the fault is the setup's own."""
    setup, size = survey.sightings.setup[sighting], len(survey.setups.station)
    gone = left_out(adjustment)
    return _count(setup, gone, size) > _count(setup, ~gone & np.isfinite(adjustment.solution.error), size)


def checked_circles(adjustment: Adjustment, size: int) -> Mask:
    """The setups whose orientation some other measurement confirms."""
    measured = adjustment.network.measurements
    checked = (measured.kind == Measured.DIRECTION) & ~left_out(adjustment) & np.isfinite(adjustment.solution.error)
    return _count(measured.circle, checked, size) > 0


def twins(yx: Points, survey: Survey, given: int) -> tuple[Indices, Indices, Floats]:
    """New points that lie on a given point or on a station, as a mistyped number does; that point; and how far."""
    nearest, apart = nearest_neighbours(yx)
    is_new, is_station = np.arange(len(yx)) >= given, np.isin(np.arange(len(yx)), survey.setups.station)
    # Two free stations may well stand on one spot.
    on_control = ~is_new[nearest] | (is_station[nearest] & ~is_station)
    found = np.flatnonzero(is_new & (nearest >= 0) & (apart < _SAME_POINT) & on_control)
    return found, nearest[found], apart[found]


def misfitting_known(adjustment: Adjustment, survey: Survey) -> Indices:
    """The known points that lost two measurements or more, and at least half of those that they had."""
    ends, size = adjustment.network.measurements.ends[:, :2].ravel(), len(adjustment.network.ids)
    gone = _count(ends, np.repeat(left_out(adjustment), 2), size)
    return np.flatnonzero(((gone > 1) & (2 * gone >= np.bincount(ends, minlength=size)))[: len(survey.known)])

"""The one gate for what cannot be true, whichever way it came in: a position, a height, a pole or a scale."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .. import sjtsk
from ..arrays import Floats, Mask, Points
from ..limits import Limits
from ..problems import RowNotes

_SCALE_OF_A_GRID = 0.001
"""Křovák's scale stays within 0.00015 of 1, and that of a UTM zone within 0.001."""
LONGEST_SIGHT = 30_000.0
"""Metres. No total station reaches so far, and the plane tasks would not hold there."""


@dataclass(frozen=True)
class System:
    """Where the points of a coordinate system can lie. The default is a local system, which has no bounds."""

    name: str = ""
    low: tuple[float, float] = (-math.inf, -math.inf)
    high: tuple[float, float] = (math.inf, math.inf)
    """The corners of its area, as y, x."""
    heights: tuple[float, float] = (-12_000.0, 12_000.0)
    has_sure_bounds: bool = False
    """Not so for a zone, which may be used far past its edge."""

    def outside(self, yx: Points) -> Mask:
        """False for a point with no position."""
        return ((yx < self.low) | (yx > self.high)).any(axis=-1)

    def impossible(self, z: Floats) -> Mask:
        return (z < self.heights[0]) | (z > self.heights[1])

    def holds_none(self, yx: Points) -> bool:
        placed = np.isfinite(yx).all(axis=-1)
        return bool(placed.any() and self.outside(yx)[placed].all())


def sjtsk_system(name: str, offset: float = 0.0) -> System:
    """The heights reach from the deepest mines to past the highest peak, 2,655 m."""
    (low_y, high_y), (low_x, high_x) = (np.add(ends, offset) for ends in (sjtsk.Y_RANGE, sjtsk.X_RANGE))
    return System(name, (low_y, low_x), (high_y, high_x), (-1_500.0, 3_000.0), has_sure_bounds=True)


def admit_given(system: System, yx: Points, notes: RowNotes) -> Mask:
    """Gives the points that lie outside. Among sound ones, such a point has lost a digit, and fails.

    Where all lie outside, the layer only has the wrong CRS, so its points can be used with a warning.
    """
    outside = system.outside(yx) & ~notes.failed
    note = notes.fail if system.has_sure_bounds and not system.holds_none(yx) else notes.warn
    note(outside, "outside_system", y=yx[:, 0], x=yx[:, 1], crs=system.name)
    return outside


def admit_heights(system: System, z: Floats, notes: RowNotes) -> Floats:
    """The heights, less those that no ground has."""
    impossible = system.impossible(z)
    notes.warn(impossible, "impossible_height", height=z)
    return np.where(impossible, np.nan, z)


def doubts_of_new(system: System, yx: Points, z: Floats | None = None) -> RowNotes:
    notes = RowNotes(len(yx))
    notes.warn(system.outside(yx), "computed_outside", y=yx[:, 0], x=yx[:, 1], crs=system.name)
    if z is not None:
        notes.warn(system.impossible(z), "computed_height", height=z)
    return notes


def doubt_distances(column: str, distances: Floats, notes: RowNotes) -> None:
    notes.warn(distances > LONGEST_SIGHT, "impossible_distance", column=column, distance=distances)


def doubt_pole_heights(h_station: Floats, h_target: Floats, on_prism: Mask, limits: Limits, notes: RowNotes) -> None:
    """A target with no distance to it may be a spire or a tower's signal, which is far taller than a pole."""
    tripod, pole, tower = limits["tallest_support"].numbers
    notes.warn(np.abs(h_station) > tripod, "impossible_instrument_height", height=h_station)
    notes.warn(np.abs(h_target) > np.where(on_prism, pole, tower), "impossible_target_height", height=h_target)


def is_grid_scale(scale: Floats) -> Mask:
    return np.abs(scale - 1) <= _SCALE_OF_A_GRID

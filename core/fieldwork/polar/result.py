"""What the polar method gives. The fields of the tables are named as the outputs have them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats, Indices, Mask, Points, Texts
from ...points import PointSet
from ...problems import Problem, RowNotes
from ..settings import FieldSettings
from ..sightings import Survey

CHECK = "check"


@dataclass(frozen=True)
class StationTable:
    """A row for each setup."""

    setup: Texts
    station: Texts
    method: Texts
    y: Floats
    x: Floats
    z: Floats
    h_station: Floats
    scale: Floats
    height: Floats
    """That the scale is reduced from."""
    shift: Floats
    m0: Floats
    count: Indices
    """Of its orientations."""
    m_xy: Floats

    @property
    def yx(self) -> Points:
        return np.column_stack([self.y, self.x])


@dataclass(frozen=True)
class SightingTable:
    used_as: Texts
    bearing: Floats
    """From the coordinates for an orientation, else the oriented direction."""
    oriented: Floats
    grid_dist: Floats
    reach: Floats
    """From the coordinates."""
    dh: Floats
    residual: Floats
    res_lim: Floats
    dd: Floats
    dd_lim: Floats
    y: Floats
    x: Floats
    z: Floats
    dp: Floats
    dp_lim: Floats
    dz: Floats


@dataclass(frozen=True)
class PolarResult:
    survey: Survey
    """Its notes have the sightings that could not be computed."""
    settings: FieldSettings
    given: int
    """So many of its first points are the user's known ones. Those after them, up to its new ones, are adjusted."""
    points: PointSet
    """A row for every point of the survey. One that was not computed has no position."""
    stations: StationTable
    sightings: SightingTable
    setup_notes: RowNotes
    """Why a setup was not solved, or what it was solved on trust."""
    places_station: Mask
    """The setups whose solution counts in their station's position."""
    station_dp: Floats
    """How far the solution of any other free setup lies from its station."""
    is_chained: Mask
    by_bearings: Mask
    dp_limit: float
    """How far apart two determinations of a point may be."""
    warnings: list[Problem]
    can_intersect: bool = False
    """An adjustment has had its turn, so a point with no distance to it would have been computed."""

    @cached_property
    def is_computed(self) -> Mask:
        return np.isfinite(self.points.y) & (np.arange(len(self.points)) >= self.given)

"""A survey once it is reduced: its setups, and a sighting for each of their targets."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import (
    Floats,
    Groups,
    Indices,
    Mask,
    Points,
    Texts,
    first_of_group,
)
from ..points import PointSet
from ..precision import Precision
from ..problems import Problem, RowNotes
from .observations import LENGTH_COLUMNS


class Reading(IntEnum):
    """What one sighting gives."""

    DIRECTION = 0
    DISTANCE = 1
    HEIGHT = 2


_COLUMNS_OF = {Reading.DIRECTION: ("direction",), Reading.DISTANCE: LENGTH_COLUMNS, Reading.HEIGHT: ("dh", "lift")}


@dataclass(frozen=True)
class Setups:
    name: Texts
    station: Indices
    h_station: Floats
    """NaN where none was recorded. The setup's `dh` then run from the instrument's axis, not from the point."""


@dataclass(frozen=True)
class Sightings:
    """Means, in face I. Rows with another role, target height or offset are sightings of their own."""

    setup: Indices
    station: Indices
    target: Indices
    code: Texts
    role: Texts
    direction: Floats
    zenith: Floats
    slope_dist: Floats
    distance: Floats
    """Horizontal, on the ground."""
    grid_dist: Floats
    """Only where the table gave one. `Survey.grid_distances` has them all."""
    dh: Floats
    """From point to point."""
    lift: Floats
    """Instrument height less target height, as `dh` has it. NaN where the sighting gives no height."""
    h_station: Floats
    h_target: Floats
    off_along: Floats
    off_right: Floats
    directions: Indices
    zeniths: Indices
    distances: Indices
    """How many readings each of the three means has."""
    diff_dir: Floats
    diff_zen: Floats
    diff_dist: Floats
    """The largest reading less the smallest. NaN for a single one."""
    precision: Precision
    """Of the instrument that took each."""

    def __len__(self) -> int:
        return len(self.setup)


@dataclass(frozen=True)
class Survey:
    """Sightings tied to points. Points are numbered as in `ids`: the known ones, then the new ones."""

    known: PointSet
    ids: Texts
    setups: Setups
    sightings: Sightings
    notes: RowNotes
    """One for each sighting. A computation adds its own."""
    of_row: Indices
    """The sighting that each recorded row went into, or -1 for a row that failed or is skipped."""
    second_face: Mask
    turns: Floats
    """Both for each recorded row. A turn of the circle between two sets is taken off."""
    left_out: Mask
    """By sighting and `Reading`: what is wrong, and only kept to be listed."""
    warnings: list[Problem]
    """About the table as a whole."""

    @cached_property
    def by_setup(self) -> Groups:
        return Groups(self.sightings.setup, len(self.setups.station))

    @cached_property
    def first_row(self) -> Indices:
        """Of each sighting."""
        rows = np.flatnonzero(self.of_row >= 0)
        return rows[first_of_group(self.of_row[rows], len(self.sightings))]

    def rows_of(self, sightings: Any) -> Indices:
        """The recorded rows that went into some sightings."""
        return np.flatnonzero(np.isin(self.of_row, sightings))

    def rows_of_setups(self, setups: Any) -> Indices:
        return self.rows_of(np.flatnonzero(np.isin(self.sightings.setup, setups)))

    def usable(self) -> Survey:
        """Without the readings that are left out, and with notes of its own to add to."""
        blanked: dict[str, Any] = {
            name: np.where(self.left_out[:, reading], np.nan, getattr(self.sightings, name))
            for reading, names in (_COLUMNS_OF.items() if self.left_out.any() else ())
            for name in names
        }
        return replace(self, sightings=replace(self.sightings, **blanked), notes=self.notes.copy())

    def with_role(self, role: str, sightings: Any) -> Survey:
        roles = self.sightings.role.copy()
        roles[sightings] = role
        return replace(self, sightings=replace(self.sightings, role=roles))

    def known_positions(self) -> tuple[Points, Floats]:
        """A fresh y, x and z for every point: NaN for the new ones."""
        new = len(self.ids) - len(self.known)
        return np.vstack([self.known.yx, np.full((new, 2), np.nan)]), np.r_[self.known.z, np.full(new, np.nan)]

    def grid_distances(self, setup_scales: Floats) -> Floats:
        own = self.sightings
        return np.where(np.isnan(own.grid_dist), own.distance * setup_scales[own.setup], own.grid_dist)

    def tell_rows(self, row_notes: RowNotes) -> None:
        """Gives each recorded row the notes of its sighting. Call it once, after the computation."""
        row_notes.absorb(self.notes.spread(self.of_row), np.arange(len(row_notes)))

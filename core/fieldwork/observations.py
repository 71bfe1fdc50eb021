"""The observation table: a row for each sighting, as it was recorded."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np

from ..angles import AngleUnit
from ..arrays import Floats, Indices, Texts, number_distinct, repeated, texts

ORIENTATION, DETAIL = "orientation", "detail"
LEVELLED_ROW = "levelled_row"
"""The note with which a reader skips a row that holds a levelled height difference alone."""
TEXT_COLUMNS = ("setup", "station", "target", "code", "role")
MEASURED_COLUMNS = ("direction", "zenith", "slope_dist", "distance", "grid_dist")
LENGTH_COLUMNS = ("grid_dist", "slope_dist", "distance")
"""Of those that a row has, the first counts."""
NUMBER_COLUMNS = (*MEASURED_COLUMNS, "h_station", "h_target", "off_along", "off_right")


class DistanceKind(Enum):
    """Each with its column."""

    SLOPE = "slope_dist"
    HORIZONTAL = "distance"
    GRID = "grid_dist"


@dataclass(frozen=True)
class Observations:
    """Angles are radians and lengths metres. An absent value is "" or NaN."""

    setup: Texts
    station: Texts
    target: Texts
    code: Texts
    role: Texts
    direction: Floats
    zenith: Floats
    slope_dist: Floats
    distance: Floats
    """Horizontal, on the ground."""
    grid_dist: Floats
    """In the plane of the coordinates. It wins over the other two, and is never scaled again."""
    h_station: Floats
    h_target: Floats
    off_along: Floats
    off_right: Floats

    @classmethod
    def from_columns(cls, columns: Mapping[str, Any]) -> Observations:
        """Columns that are left out are empty."""
        count = len(columns["station"])
        words = {name: texts(columns[name]) if name in columns else repeated("", count) for name in TEXT_COLUMNS}
        numbers = {name: np.asarray(columns.get(name, np.full(count, np.nan)), dtype=float) for name in NUMBER_COLUMNS}
        return cls(**words, **numbers)

    def __len__(self) -> int:
        return len(self.station)

    def columns(self) -> dict[str, Floats]:
        return dict(vars(self))

    def select(self, rows: Indices) -> Observations:
        return Observations(**{name: column[rows] for name, column in vars(self).items()})

    def followed_by(self, more: Observations) -> Observations:
        return Observations(**{name: np.concatenate([column, vars(more)[name]]) for name, column in vars(self).items()})

    def with_constant(self, metres: float) -> Observations:
        """Added to every distance. A 0 stands for none, and stays."""
        lengths = {name: getattr(self, name) for name in LENGTH_COLUMNS}
        return replace(self, **{name: np.where(own > 0, own + metres, own) for name, own in lengths.items()})

    def with_angles_as(self, taken: AngleUnit, real: AngleUnit, rows: Indices | slice = slice(None)) -> Observations:
        """The angles of some rows were read in the unit `taken`. One that cannot be of the `real` unit becomes NaN."""
        direction, zenith = self.direction.copy(), self.zenith.copy()
        for column in (direction, zenith):
            column[rows] = real.to_radians(taken.from_radians(column[rows]))
        return replace(self, direction=direction, zenith=zenith)

    def with_named_setups(self) -> Observations:
        """Setups that only their stations tell apart get names, so that they stay apart if a station is renamed."""
        if (self.setup != "").all():
            return self
        return replace(self, setup=texts([str(number + 1) for number in self.number_setups().tolist()]))

    def distance_kinds(self) -> list[DistanceKind]:
        return [kind for kind in DistanceKind if np.isfinite(getattr(self, kind.value)).any()]

    def with_distances_as(self, kind: DistanceKind) -> Observations:
        """A row that has a distance of that kind keeps it. Any other gives up the one that it has, the rawest first."""
        lengths = getattr(self, kind.value)
        for other in DistanceKind:
            lengths = np.where(np.isnan(lengths), getattr(self, other.value), lengths)
        return replace(
            self, **{each.value: np.full(len(self), np.nan) for each in DistanceKind} | {kind.value: lengths}
        )

    def number_setups(self) -> Indices:
        """From 0, in order of appearance. Where `setup` is empty, a run of rows with one station is a setup."""
        named = np.flatnonzero(self.station != "")
        stations, setups = self.station[named], self.setup[named]
        starts = np.zeros(len(self), dtype=bool)
        starts[named[1:]] = (stations[1:] != stations[:-1]) | (setups[1:] != setups[:-1])
        runs = np.where(self.setup == "", np.cumsum(starts), -1)
        return number_distinct(zip(self.station.tolist(), self.setup.tolist(), runs.tolist()))[0]

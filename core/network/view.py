"""An adjustment in the user's axes and on the map."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Points, distinct_pairs, repeated, take, texts
from ..plane import unit_vector
from ..problems import RowNotes
from ..reading.gate import System, doubts_of_new
from .adjustment import Adjustment
from .model import FIXED, PLANE, Measured

ADJUSTMENT = "adjustment"
"""The method of an adjusted point."""


@dataclass(frozen=True)
class NetworkView:
    adjustment: Adjustment
    system: System
    listed: Indices | None = None
    """The network's points that belong in the results, where not all do."""
    mirrored: bool = False
    """The user's y is the negative of the network's."""
    to_map: Floats = field(default_factory=lambda: np.eye(2))
    """Takes the network's (y, x), as a row, to that of the map."""
    m0_apriori: float = 1.0
    known_error: float = 0.0
    """Metres: a mean error of the fixed points, which every adjusted one shares."""

    @cached_property
    def yx(self) -> Points:
        """On the map. A levelled point keeps the place that it was given."""
        network = self.adjustment.network
        given = np.where(network.roles[:, :1] < FIXED, network.coordinates[:, :2], np.nan)
        return np.where(np.isnan(given), self.adjustment.coordinates[:, :2], given) @ self.to_map

    @cached_property
    def new(self) -> Indices:
        adjusted = self.adjustment.adjusted
        return adjusted if self.listed is None else np.intersect1d(adjusted, self.listed)

    @cached_property
    def fixed(self) -> Indices:
        network = self.adjustment.network
        touched = np.unique(network.measurements.ends)
        return touched[(network.roles[touched] == FIXED).any(axis=1)]

    @cached_property
    def point_columns(self) -> dict[str, Floats]:
        """Of every point. `dy, dx, dz` is how far it moved from its given coordinates."""
        columns, given = self.adjustment.point_columns(), self.adjustment.network.coordinates
        moved = np.where(self.adjustment.solution.adjusted, self.adjustment.coordinates - given, np.nan)
        columns |= dict(zip(("dy", "dx", "dz"), moved.T))
        columns |= {name: np.hypot(columns[name], self.known_error) for name in ("m_y", "m_x", "m_xy")}
        unadjusted = self.adjustment.network.roles < FIXED
        for name, values, part in zip("yxz", given.T, unadjusted.T[[0, 0, 1]]):
            columns[name] = np.where(part, values, columns[name])
        if self.mirrored:
            columns |= {"y": 0.0 - columns["y"], "dy": 0.0 - columns["dy"]}
        return columns | {"method": repeated(ADJUSTMENT, len(given))}

    def of_points(self, points: Indices) -> dict[str, Floats]:
        return {name: column[points] for name, column in self.point_columns.items()}

    @cached_property
    def point_notes(self) -> RowNotes:
        notes = self.adjustment.point_notes.select(self.new)
        doubts = doubts_of_new(self.system, self.yx[self.new], self.point_columns["z"][self.new])
        notes.absorb(doubts, np.arange(len(notes)))
        return notes

    @cached_property
    def measurement_columns(self) -> dict[str, Floats]:
        """Metres or radians."""
        network, columns = self.adjustment.network, self.adjustment.measurement_columns()
        measured = network.measurements
        if self.mirrored:
            sign = np.where(np.isin(measured.kind, (Measured.Y, Measured.DY)), -1, 1)
            columns |= {name: sign * columns[name] for name in ("value", "adjusted", "residual")}
        ends = {name: take(network.ids, vars(measured)[name], "") for name in ("station", "target", "back")}
        return {"kind": texts([kind.name.lower() for kind in Measured])[measured.kind], **ends, **columns}

    @cached_property
    def sights(self) -> tuple[Indices, Indices]:
        measured = self.adjustment.network.measurements
        used = self.adjustment.solution.screened.used
        start, end = np.repeat(measured.station[used], 2), measured.ends[used, 1:].ravel()
        drawn = (start != end) & np.isfinite(self.yx[start, 0] + self.yx[end, 0])
        return distinct_pairs(start[drawn], end[drawn])

    @cached_property
    def ellipses(self) -> tuple[Indices, Floats]:
        """The points that have one, and its y, x, a, b and bearing on the map."""
        points = self.new[self.adjustment.solution.adjusted[self.new, PLANE]]
        a, b, theta = (self.point_columns[name][points] for name in ("a", "b", "theta"))
        on_map = np.arctan2(*(unit_vector(theta) @ self.to_map).T)
        return points, np.column_stack([self.yx[points], a, b, on_map])

"""An adjustment in the user's axes and on the map."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...core.angles import AngleUnit
from ...core.arrays import Floats, Indices, Points, repeated, take, texts
from ...core.fieldwork.jobs.whole import ADJUSTMENT
from ...core.gate import doubts_of_new
from ...core.network.adjustment import Adjustment
from ...core.network.model import FIXED, IS_ANGULAR, NEEDS, PLANE, Measured
from ...core.plane import distance, unit_vector
from ...core.problems import RowNotes
from ...layers import shapes
from ...layers.axes import Axes
from ...layers.sink import Features
from ...report import Marks, Sketch
from ...report.sketch.view import round_down
from ..frame import sections

_VERTICES = 36
_SHARE_OF_SIGHT = 0.12
"""A typical ellipse is drawn with a semi-axis of about this much of a typical sight."""


@dataclass(frozen=True)
class NetworkView:
    adjustment: Adjustment
    axes: Axes
    listed: Indices | None = None
    """The network's points that belong in the results, where not all do."""
    mirrored: bool = False
    """The user's y is the negative of the network's."""
    to_map: Floats = field(default_factory=lambda: np.eye(2))
    """Takes the network's (y, x), as a row, to that of `axes`."""
    m0_apriori: float = 1.0
    enlargement: float | None = None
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
        doubts = doubts_of_new(self.axes.system, self.yx[self.new], self.point_columns["z"][self.new])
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
        return sections.distinct_sights(start[drawn], end[drawn])

    def points(self) -> Features:
        columns = self.of_points(self.new)
        return Features(columns, shapes.points(self.axes, self.yx[self.new], columns["z"]), self.point_notes)

    def lines(self) -> Features:
        return sections.bearing_lines(self.axes, self.adjustment.network.ids, self.yx, *self.sights)

    def measurements(self, angle_unit: AngleUnit) -> Features:
        """Angles and lengths share their columns, so each row is in its own `unit`."""
        measured, columns = self.adjustment.network.measurements, dict(self.measurement_columns)
        angular = IS_ANGULAR[measured.kind]
        for name in ("value", "sigma", "adjusted", "residual", "mde"):
            columns[name] = np.where(angular, angle_unit.from_radians(columns[name]), columns[name])
        ends = (take(self.yx, points) for points in (measured.station, measured.target))
        return Features(
            columns | {"unit": texts(["m", angle_unit.symbol])[angular * 1]},
            shapes.lines(self.axes, *ends),
            self.adjustment.notes,
        )

    @cached_property
    def _ellipses(self) -> tuple[Indices, Floats]:
        """The points that have one, and its y, x, a, b and bearing on the map."""
        points = self.new[self.adjustment.solution.adjusted[self.new, PLANE]]
        a, b, theta = (self.point_columns[name][points] for name in ("a", "b", "theta"))
        on_map = np.arctan2(*(unit_vector(theta) @ self.to_map).T)
        return points, np.column_stack([self.yx[points], a, b, on_map])

    def ellipses(self) -> Features:
        points, (y, x, a, b, bearing) = self._ellipses[0], self._ellipses[1].T
        factor = self.enlargement or self._visible(a)
        turn = np.r_[np.arange(_VERTICES), 0] * 2 * np.pi / _VERTICES
        along, across = a[:, None] * unit_vector(bearing), b[:, None] * unit_vector(bearing + np.pi / 2)
        rings = along[:, None] * np.cos(turn)[:, None] + across[:, None] * np.sin(turn)[:, None]
        outlines = shapes.polygons(self.axes, np.column_stack([y, x])[:, None] + factor * rings)
        columns = self.of_points(points) | {"scale": np.full(len(points), factor)}
        return Features(columns, outlines, self.adjustment.point_notes.select(points))

    def _visible(self, semi_axes: Floats) -> float:
        """1, 2 or 5 times a power of ten."""
        sights = distance(*(self.yx[ends] for ends in self.sights))
        if not (len(sights) and semi_axes.any()):
            return 1.0
        wanted = max(_SHARE_OF_SIGHT * float(np.median(sights)) / max(float(np.percentile(semi_axes, 90)), 1e-6), 1)
        return round_down(wanted)

    def sketch(self) -> Sketch:
        ids, measured = self.adjustment.network.ids, self.adjustment.network.measurements
        known, new = np.setdiff1d(self.fixed, self.new), self.new
        marks = Marks(ids[known], self.yx[known]), Marks(ids[new], self.yx[new], self.point_notes.warned)
        ellipses = self._ellipses[1] if NEEDS[measured.kind, PLANE].any() else None
        return Sketch(*marks, self.yx[np.column_stack(self.sights)], self.axes.is_sjtsk, ellipses=ellipses)

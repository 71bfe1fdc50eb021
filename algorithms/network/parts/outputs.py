"""The layers and numbers of an adjustment."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....core.arrays import Floats, take, texts
from ....core.network.model import IS_ANGULAR
from ....core.network.view import NetworkView
from ....core.plane import distance, unit_vector
from ....core.table import Field, Kind
from ....i18n import _
from ....layers.axes import Axes
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....report.fields import common as fields
from ....report.fields.network import DOF_LABEL, ELLIPSE, ENDS, KIND, M0_LABEL, M_Z, REDUNDANCY, STD_RES, VALUES
from ....report.sketch.view import round_down
from ...frame.run import Run
from ...frame.writing.lines import bearing_lines
from ...frame.writing.outputs import AS_LINES, AS_POLYGONS, LINES, NEW_POINTS, LayerOutput, Output, ValueOutput
from .parameters import ELLIPSE_SCALE

_VERTICES = 36
_SHARE_OF_SIGHT = 0.12
"""A typical ellipse is drawn with a semi-axis of about this much of a typical sight."""
MEASUREMENT_FIELDS = (
    KIND,
    *ENDS,
    Field("unit", _("Unit")),
    *VALUES,
    Field("adjusted", _("Adjusted"), Kind.NUMBER, 4),
    REDUNDANCY,
    STD_RES,
    Field("w", _("Test value w"), Kind.NUMBER, 1),
)

ADJUSTED = replace(NEW_POINTS, label=_("Adjusted points"), fields=(*NEW_POINTS.fields, M_Z, *ELLIPSE))
_SCALE = Field("scale", _("Enlargement"), Kind.NUMBER, 0)
ELLIPSES = LayerOutput("ELLIPSES", _("Error ellipses"), AS_POLYGONS, (fields.ID, *ELLIPSE, _SCALE, *fields.VERDICT))
RESIDUALS = LayerOutput("RESIDUALS", _("Measurements with residuals"), AS_LINES, (*MEASUREMENT_FIELDS, *fields.VERDICT))
SIGHTS = replace(LINES, by_default=False)
M0 = ValueOutput("M0", M0_LABEL)
DOF = ValueOutput("DOF", DOF_LABEL)


@dataclass(frozen=True)
class NetworkLayers:
    run: Run
    view: NetworkView
    axes: Axes

    def outputs(self) -> dict[Output, Callable[[], Any]]:
        return {ELLIPSES: self.ellipses, RESIDUALS: self.measurements, SIGHTS: self.lines, M0: self.m0, DOF: self.dof}

    def m0(self) -> float:
        """0 with no redundancy, as Gama has it: NaN would break a model's condition, and qgis_process's JSON."""
        m0 = self.view.adjustment.solution.m0 * self.view.m0_apriori
        return 0.0 if math.isnan(m0) else m0

    def dof(self) -> int:
        return self.view.adjustment.solution.dof

    def points(self) -> Features:
        view, columns = self.view, self.view.of_points(self.view.new)
        return Features(columns, shapes.points(self.axes, view.yx[view.new], columns["z"]), view.point_notes)

    def lines(self) -> Features:
        return bearing_lines(self.axes, self.view.adjustment.network.ids, self.view.yx, *self.view.sights)

    def measurements(self) -> Features:
        """Angles and lengths share their columns, so each row is in its own `unit`."""
        view, unit = self.view, self.run.angle_unit
        measured, columns = view.adjustment.network.measurements, dict(view.measurement_columns)
        angular = IS_ANGULAR[measured.kind]
        for name in ("value", "sigma", "adjusted", "residual", "mde"):
            columns[name] = np.where(angular, unit.from_radians(columns[name]), columns[name])
        columns["unit"] = texts(["m", unit.symbol])[angular * 1]
        ends = (take(view.yx, points) for points in (measured.station, measured.target))
        return Features(columns, shapes.lines(self.axes, *ends), view.adjustment.notes)

    def ellipses(self) -> Features:
        points, (y, x, a, b, bearing) = self.view.ellipses[0], self.view.ellipses[1].T
        factor = self.run[ELLIPSE_SCALE] or self._visible(a)
        turn = np.r_[np.arange(_VERTICES), 0] * 2 * np.pi / _VERTICES
        along, across = a[:, None] * unit_vector(bearing), b[:, None] * unit_vector(bearing + np.pi / 2)
        rings = along[:, None] * np.cos(turn)[:, None] + across[:, None] * np.sin(turn)[:, None]
        outlines = shapes.polygons(self.axes, np.column_stack([y, x])[:, None] + factor * rings)
        columns = self.view.of_points(points) | {"scale": np.full(len(points), factor)}
        return Features(columns, outlines, self.view.adjustment.point_notes.select(points))

    def _visible(self, semi_axes: Floats) -> float:
        """1, 2 or 5 times a power of ten."""
        sights = distance(*(self.view.yx[ends] for ends in self.view.sights))
        if not (len(sights) and semi_axes.any()):
            return 1.0
        wanted = max(_SHARE_OF_SIGHT * float(np.median(sights)) / max(float(np.percentile(semi_axes, 90)), 1e-6), 1)
        return round_down(wanted)

"""The layers and numbers of an adjustment."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...core.table import Field, Kind
from ...i18n import _
from ..frame import fields
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, AS_POLYGONS, LINES, NEW_POINTS, LayerOutput, Output, ValueOutput
from .view import NetworkView

M_Z = Field("m_z", _("m_z"), Kind.LENGTH, 4)
ELLIPSE = (
    Field("a", _("Semi-axis a"), Kind.LENGTH, 4),
    Field("b", _("Semi-axis b"), Kind.LENGTH, 4),
    Field("theta", _("Bearing of a"), Kind.ANGLE, 1),
)
KIND = Field("kind", _("Kind"))
ENDS = (fields.STATION, Field("back", _("Back point")), fields.TARGET)
REDUNDANCY = Field("redundancy", _("Redundancy"), Kind.NUMBER)
STD_RES = Field("std_res", _("Std. residual"), Kind.NUMBER, 1)
VALUES = (
    Field("value", _("Measured"), Kind.NUMBER, 4),
    Field("sigma", _("σ"), Kind.NUMBER, 4),
    Field("residual", _("Residual"), Kind.NUMBER, 4),
    Field("mde", _("Detectable error"), Kind.NUMBER, 4),
)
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
M0 = ValueOutput("M0", _("m0 a posteriori"))
DOF = ValueOutput("DOF", _("Degrees of freedom"))


def m0_of(view: NetworkView) -> float:
    """0 with no redundancy, as Gama has it: NaN would break a model's condition, and qgis_process's JSON."""
    m0 = view.adjustment.solution.m0 * view.m0_apriori
    return 0.0 if math.isnan(m0) else m0


def network_outputs(run: Run, view: NetworkView) -> dict[Output, Callable[[], Any]]:
    return {
        ELLIPSES: view.ellipses,
        RESIDUALS: lambda: view.measurements(run.angle_unit),
        SIGHTS: view.lines,
        M0: lambda: m0_of(view),
        DOF: lambda: view.adjustment.solution.dof,
    }

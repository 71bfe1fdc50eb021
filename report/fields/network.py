"""The fields of an adjustment."""

from __future__ import annotations

from ...core.table import Field, Kind
from ...i18n import _
from . import common

M_Z = Field("m_z", _("m_z"), Kind.LENGTH, 4)
ELLIPSE = (
    Field("a", _("Semi-axis a"), Kind.LENGTH, 4),
    Field("b", _("Semi-axis b"), Kind.LENGTH, 4),
    Field("theta", _("Bearing of a"), Kind.ANGLE, 1),
)
KIND = Field("kind", _("Kind"))
ENDS = (common.STATION, Field("back", _("Back point")), common.TARGET)
REDUNDANCY = Field("redundancy", _("Redundancy"), Kind.NUMBER)
STD_RES = Field("std_res", _("Std. residual"), Kind.NUMBER, 1)
VALUES = (
    Field("value", _("Measured"), Kind.NUMBER, 4),
    Field("sigma", _("σ"), Kind.NUMBER, 4),
    Field("residual", _("Residual"), Kind.NUMBER, 4),
    Field("mde", _("Detectable error"), Kind.NUMBER, 4),
)
M0_LABEL, DOF_LABEL = _("m0 a posteriori"), _("Degrees of freedom")

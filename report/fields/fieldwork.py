"""The fields of observations, setups and traverses."""

from __future__ import annotations

from dataclasses import replace

from ...core.table import Field, Kind
from ...i18n import _
from . import common

SETUP = Field("setup", _("Setup"))
ROLE = Field("role", _("Role"))
DIRECTION = Field("direction", _("Direction"), Kind.DIRECTION)
ZENITH = Field("zenith", _("Zenith angle"), Kind.ANGLE)
SLOPE_DIST = Field("slope_dist", _("Slope distance"), Kind.LENGTH)
GRID_DIST = Field("grid_dist", _("Grid distance"), Kind.LENGTH)
H_STATION = Field("h_station", _("Instrument height"), Kind.LENGTH)
H_TARGET = Field("h_target", _("Target height"), Kind.LENGTH)
OFF_ALONG = Field("off_along", _("Offset along"), Kind.LENGTH)
OFF_RIGHT = Field("off_right", _("Offset right"), Kind.LENGTH)
USE = Field("use", _("Use"), Kind.INTEGER)
AS_READ = (H_TARGET, DIRECTION, ZENITH, SLOPE_DIST, common.DISTANCE, OFF_ALONG, OFF_RIGHT)
"""What a sighting has of its own, but for a distance in the grid."""

DH = Field("dh", _("Height difference"), Kind.LENGTH)
SCALE = Field("scale", _("Scale"), Kind.NUMBER, 8)
SCALE_HEIGHT = Field("height", _("Height for the scale"), Kind.LENGTH, 1)
USED_AS = Field("used_as", _("Used as"))
READINGS = Field("readings", _("Readings"), Kind.INTEGER)
RANGES = (
    Field("diff_dir", _("Range of directions"), Kind.ANGLE),
    Field("diff_zen", _("Range of zenith angles"), Kind.ANGLE),
    Field("diff_dist", _("Range of distances"), Kind.LENGTH),
)

REPEATS = (Field("count", _("Determinations"), Kind.INTEGER), common.DP, common.S_XY, common.DZ)
SHIFT = Field("shift", _("Orientation shift"), Kind.DIRECTION)
_M0 = Field("m0", _("Mean error of a direction"), Kind.ANGLE)
OF_STATION = (common.Y, common.X, common.Z, H_STATION, SCALE, SCALE_HEIGHT, SHIFT, _M0)
LENGTH_TEST = (Field("dd", _("Δd"), Kind.LENGTH), replace(common.LIMIT, name="dd_lim"))
ORIENTATION_TESTS = (
    Field("residual", _("Residual"), Kind.ANGLE),
    Field("res_lim", _("Limit"), Kind.ANGLE),
    *LENGTH_TEST,
)
DP_LIMIT = replace(common.LIMIT, name="dp_lim")

SURVEY_LINE = Field("line", _("Survey line"))
TAPED = (SURVEY_LINE, common.TARGET, common.CHAINAGE, common.OFFSET, common.CODE)
LINE_TESTS = (Field("measured", _("Taped length"), Kind.LENGTH), common.DISTANCE, *LENGTH_TEST, SCALE)
TAPED_RESULTS = (common.Y, common.X, common.DP, DP_LIMIT)

CORRECTION = (
    common.FILE,
    common.FILE_LINE,
    Field("point", _("Point")),
    Field("column", _("Corrected value")),
    Field("old", _("As recorded")),
    Field("new", _("As corrected")),
    Field("time", _("When")),
)

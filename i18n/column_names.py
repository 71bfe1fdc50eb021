"""The label of each column that a task reads, for sentences and drawings that know only its name."""

from __future__ import annotations

from ..core.table import Field
from .catalog import _, translated

_FIELDS = (
    Field("id", _("Point")),
    Field("station", _("Station")),
    Field("target", _("Target")),
    Field("target_p", _("Station P")),
    Field("target_q", _("Station Q")),
    Field("point_a", _("Point A")),
    Field("point_b", _("Point B")),
    Field("point_c", _("Point C")),
    Field("point_d", _("Point D")),
    Field("ref", _("Orientation")),
    Field("ref_a", _("Orientation at A")),
    Field("ref_b", _("Orientation at B")),
    Field("y", _("Y")),
    Field("x", _("X")),
    Field("z", _("Height")),
    Field("lat", _("Latitude")),
    Field("lon", _("Longitude")),
    Field("h", _("Ellipsoidal height")),
    Field("bearing", _("Bearing")),
    Field("bearing_a", _("Bearing from A")),
    Field("bearing_b", _("Bearing from B")),
    Field("azimuth", _("Azimuth")),
    Field("angle", _("Angle")),
    Field("angle_a", _("Angle at A")),
    Field("angle_b", _("Angle at B")),
    Field("angle_ab", _("Angle A→B")),
    Field("angle_bc", _("Angle B→C")),
    Field("angle_1", _("Angle 1")),
    Field("angle_2", _("Angle 2")),
    Field("angle_3", _("Angle 3")),
    Field("angle_4", _("Angle 4")),
    Field("distance", _("Distance")),
    Field("dist_a", _("Distance from A")),
    Field("dist_b", _("Distance from B")),
    Field("base", _("Base PQ")),
    Field("side", _("Side")),
    Field("setup", _("Setup")),
    Field("role", _("Role")),
    Field("direction", _("Direction")),
    Field("zenith", _("Zenith angle")),
    Field("slope_dist", _("Slope distance")),
    Field("grid_dist", _("Grid distance")),
    Field("h_station", _("Instrument height")),
    Field("h_target", _("Target height")),
    Field("off_along", _("Offset along")),
    Field("off_right", _("Offset right")),
    Field("line", _("Survey line")),
    Field("chainage", _("Chainage")),
    Field("offset", _("Offset")),
    Field("offset_ab", _("Parallel offset"), suffix="AB"),
    Field("offset_cd", _("Parallel offset"), suffix="CD"),
    Field("a", _("Side"), suffix="a"),
    Field("b", _("Side"), suffix="b"),
    Field("c", _("Side"), suffix="c"),
    Field("alpha", _("Angle"), suffix="α"),
    Field("beta", _("Angle"), suffix="β"),
    Field("gamma", _("Angle"), suffix="γ"),
    Field("recorded", _("Recorded area")),
    Field("quality", _("Quality code")),
    Field("code", _("Code")),
    Field("m_y", _("m_y")),
    Field("m_x", _("m_x")),
    Field("m_xy", _("m_xy")),
    Field("method", _("Method")),
    Field("acc_class", _("Class")),
    Field("district", _("Cadastral district")),
    Field("status", _("Status")),
    Field("note", _("Note")),
    Field("use", _("Use")),
    Field("point", _("Point")),
    Field("column", _("Corrected value")),
    Field("old", _("As recorded")),
    Field("new", _("As corrected")),
    Field("time", _("When")),
    Field("file", _("File")),
    Field("file_line", _("Line")),
)
COLUMNS = {field.name: field for field in _FIELDS}


def field_label(field: Field) -> str:
    return f"{translated(field.label)} {field.suffix}".rstrip()


def column_label(name: str) -> str:
    """In the language in force. Any other text, such as a label or the user's own heading, stays as it is."""
    return field_label(COLUMNS[name]) if name in COLUMNS else name

"""What the English words that fields store, and that sentences are given, are called when they are shown."""

from __future__ import annotations

import re

from ..core.problems import FAILED, OK, WARNING
from .catalog import _, translated

_ROLES = {"orientation": _("orientation"), "detail": _("detail")}
VALUE_NAMES = {
    "status": {OK: _("ok"), WARNING: _("warning"), FAILED: _("failed")},
    "method": {
        "given": _("known point"),
        "known": _("known point"),
        "computed": _("computed point"),
        "adjustment": _("adjustment"),
        "gnss": _("GNSS"),
        "polar": _("polar method"),
        "free_station": _("free station"),
        "traverse": _("traverse"),
        "orthogonal": _("orthogonal method"),
        "polar_point": _("polar point"),
        "resection": _("resection"),
        "hansen": _("Hansen's problem"),
        "intersection_angles": _("intersection by angles"),
        "intersection_bearings": _("intersection by bearings"),
        "intersection_distances": _("intersection by distances"),
        "intersection_iterative": _("iterative intersection"),
        "intersection_lines": _("intersection of lines"),
        "intersection_circle": _("intersection of a line and a circle"),
        "offset_point": _("chainage and offset"),
        "foot_point": _("foot of a perpendicular"),
        "tape_construction": _("construction from taped lengths"),
        "transform_points": _("transformation"),
        "geometric_plan": _("geometric plan"),
        "divide_parcel": _("division of a parcel"),
    },
    "solution": {"fixed": _("fixed"), "float": _("float"), "dgnss": _("differential"), "single": _("autonomous")},
    "role": _ROLES,
    "used_as": {**_ROLES, "check": _("check"), "traverse": _("traverse"), "known": _("known point")},
    "side": {"right": _("right"), "left": _("left")},
    "kind": {
        "direction": _("direction"),
        "angle": _("angle"),
        "azimuth": _("azimuth"),
        "distance": _("distance"),
        "slope_distance": _("slope distance"),
        "zenith": _("zenith angle"),
        "height_difference": _("height difference"),
        "dy": _("vector Δy"),
        "dx": _("vector Δx"),
        "dz": _("vector Δz"),
        "y": _("coordinate y"),
        "x": _("coordinate x"),
        "z": _("coordinate z"),
        "both_oriented": _("connected and oriented at both ends"),
        "one_oriented": _("connected at both ends, oriented at one"),
        "not_oriented": _("connected at both ends, with no orientation"),
        "line": _("line between known points"),
        "loop": _("loop"),
        "there_and_back": _("there and back"),
        "closed": _("closed"),
        "open": _("open"),
    },
    "cause": {
        "known_point": _("wrong known point"),
        "station_number": _("wrong station number"),
        "target_number": _("wrong target number"),
        "reading": _("wrong reading"),
        "circle_moved": _("circle moved"),
        "number_reused": _("number used twice"),
        "distances": _("error in all distances"),
        "height": _("wrong height"),
        "unresolved": _("cause not found"),
        "occupation": _("wrong occupation"),
        "angle_unit": _("wrong angle unit"),
        "peg": _("peg"),
        "spike": _("height that stands off"),
        "step": _("step in a run of heights"),
        "two_heights": _("two heights in one place"),
        "crossing": _("crossing of break lines"),
        "break_line": _("faulty break line"),
        "left_out": _("point beyond the rim"),
        "survey_failed": _("survey not computed"),
        "step_failed": _("step not computed"),
        "step_warning": _("step with a warning"),
    },
    "angle_unit": {"gon": _("gon"), "degrees": _("degrees"), "dms": _("degrees as DDD.MMSS")},
    "suggest": {"slope": _("slope"), "horizontal": _("horizontal"), "grid": _("in the grid")},
    "record": {
        "sighting": _("sight"),
        "point": _("coordinates"),
        "orthogonal": _("chainage and offset"),
        "other": _("other"),
    },
    "only_in": {
        "SOURCE": _("Source system"),
        "TARGET": _("Target system"),
        "POINTS": _("First determination"),
        "OTHER": _("Other determination"),
    },
    "tested": {"dp": _("Δp"), "s_xy": _("s_xy")},
    "acc_class": {"detail": _("detail"), "auxiliary": _("auxiliary"), "control": _("control")},
    "terrain": {"point": _("point"), "break_line": _("break line"), "none": _("not on the ground")},
    "symbol": {
        "fence": _("fence"),
        "hedge": _("hedge"),
        "wall": _("wall"),
        "kerb": _("kerb"),
        "slope": _("top of a slope"),
        "solid": _("solid line"),
        "dashed": _("dashed line"),
        "dotted": _("dotted line"),
        "hatched": _("building"),
        "water": _("water"),
        "tree": _("tree"),
        "conifer": _("conifer"),
        "bush": _("bush"),
        "manhole": _("manhole"),
        "drain": _("drain"),
        "valve": _("valve"),
        "hydrant": _("hydrant"),
        "pole": _("pole"),
        "lamp": _("lamp"),
        "sign": _("road sign"),
        "gate": _("gate"),
        "cross": _("cross"),
        "mark": _("boundary mark"),
        "spot": _("spot height"),
    },
    "format": {"table": _("table")},
    "axes": {"north": _("north"), "east": _("east"), "south": _("south"), "west": _("west")},
    # The usual complaints of the system and of the XML parser, which speak only English.
    "reason": {
        "No such file or directory": _("No such file or directory"),
        "Permission denied": _("Permission denied"),
        "Is a directory": _("Is a directory"),
        "syntax error": _("syntax error"),
        "mismatched tag": _("mismatched tag"),
        "duplicate attribute": _("duplicate attribute"),
        "not well-formed (invalid token)": _("not well-formed (invalid token)"),
        "junk after document element": _("junk after document element"),
    },
}
"""By the name of the field, and then by the stored word."""
_JOINT = re.compile(r"(\s*[+,]\s*)")


def value_name(field_name: str, value: str) -> str:
    """`value` as it is shown. Each part of one such as "polar+resection" is named, and an unknown one stays."""
    names = VALUE_NAMES.get(field_name)
    if names is None:
        return value
    return "".join(translated(names[part]) if part in names else part for part in _JOINT.split(value))


def status_name(status: str) -> str:
    """For protocols and legends. The field `status` keeps the English word in every language."""
    return translated(VALUE_NAMES["status"][status])

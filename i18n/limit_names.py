"""What each limit of `core.limits` is called, and where it comes from."""

from __future__ import annotations

from ..core.limits import Source
from .catalog import _, translated

LIMIT_NAMES = {
    "stn_class_1": _("Mean error of class 1"),
    "stn_class_2": _("Mean error of class 2"),
    "stn_class_3": _("Mean error of class 3"),
    "stn_class_4": _("Mean error of class 4"),
    "stn_class_5": _("Mean error of class 5"),
    "stn_class_limit": _("Limit error of a class"),
    "stn_order_1": _("Mean error of trigonometric order I"),
    "stn_order_2": _("Mean error of trigonometric order II"),
    "stn_order_3": _("Mean error of trigonometric order III"),
    "stn_order_4": _("Mean error of trigonometric order IV"),
    "stn_order_5": _("Mean error of trigonometric order V"),
    "stn_order_limit": _("Limit error of a trigonometric order"),
    "stn_share_under": _("Share of errors under the mean error"),
    "stn_share_past": _("Share of errors past the limit"),
    "spacing_linear": _("Spacing along linear works"),
    "spacing_built_up": _("Spacing in built-up areas"),
    "spacing_open": _("Spacing in open fields"),
    "density": _("Density of trigonometric and class 1 points"),
    "numbering": _("Numbers of points of classes 2–5"),
    "sk_point": _("Mean error of a detail point"),
    "sk_auxiliary": _("Mean error of an auxiliary point"),
    "sk_length": _("Length criterion u_d"),
    "sk_length_limit": _("Greatest length difference"),
    "sk_length_share": _("Share of length differences within u_d"),
    "sk_check": _("Position difference on a check measurement"),
    "sk_identical": _("Position difference on identical points"),
    "sk_area": _("Area difference"),
    "cz_code_3": _("Mean error of quality code 3"),
    "cz_code_4": _("Mean error of quality code 4"),
    "cz_code_5": _("Mean error of quality code 5"),
    "cz_code_6": _("Mean error of quality code 6"),
    "cz_code_7": _("Mean error of quality code 7"),
    "cz_code_8": _("Mean error of quality code 8"),
    "cz_control": _("Mean error of minor control"),
    "cz_coordinate": _("Limit coordinate error"),
    "cz_position": _("Limit position error"),
    "cz_length": _("Mean error of a length"),
    "cz_length_limit": _("Limit length difference"),
    "cz_set_size": _("Size of a set whose shares are tested"),
    "cz_length_share": _("Share of length differences under m_d"),
    "cz_coordinate_share": _("Share of coordinate errors under m_xy"),
    "cz_area_3": _("Area difference for quality code 3"),
    "cz_area_4": _("Area difference for quality code 4"),
    "cz_area_5": _("Area difference for quality code 5"),
    "cz_area_6": _("Area difference for quality code 6"),
    "cz_area_7": _("Area difference for quality code 7"),
    "cz_area_8": _("Area difference for quality code 8"),
    "intersection_angle": _("Intersection angle"),
    "orientation_count": _("Orientations on a station"),
    "traverse_length": _("Length of an auxiliary traverse"),
    "open_traverse_length": _("Length of an open traverse"),
    "open_traverse_breaks": _("Breaks of an open traverse"),
    "polar_length": _("Length of a polar leg (rajón)"),
    "polar_ratio": _("Polar leg against the farthest orientation"),
    "line_extension": _("Extension of a survey line"),
    "offset_length": _("Length of an offset"),
    "offset_ratio": _("Offset against its survey line"),
    "polar_offset_length": _("Length of a polar offset"),
    "polar_offset_ratio": _("Polar offset against the distance"),
    "orientation_residual": _("Residual of an orientation"),
    "orientation_distance": _("Difference in the distance to an orientation"),
    "traverse_angular": _("Angular misclosure of a traverse"),
    "traverse_position": _("Position misclosure of a traverse"),
    "hansen_ratio": _("Ratio of the bases in Hansen's figure"),
    "danger_circle": _("Distance from the danger circle"),
    "weak_figure": _("Mean error of a sound figure"),
    "spread": _("Spread of several determinations"),
    "spacing_tolerance": _("Tolerance of the spacing in open fields"),
    "share_tolerance": _("Tolerance of the share under the mean error"),
    "same_position": _("Two points in one place"),
}
SOURCE_NAMES = {
    Source.SLOVAK_POINT_FIELD: _("STN 73 0415, as course texts give it"),
    Source.SLOVAK_CADASTRE: _("Slovak decree 461/2009, 2018 text"),
    Source.CZECH_CADASTRE: _("Czech decree 357/2013, 2024 text"),
    Source.CZECH_SURVEY: _("Czech decree 31/1995, annex 10.2"),
    Source.CUSTOMARY: _("customary, as Groma's protocols apply it"),
    Source.UNCONFIRMED: _("customary, unconfirmed"),
    Source.TEXTBOOK: _("university course texts"),
    Source.SMERNIK: _("Smernik's own test"),
    Source.USER: _("set by the user"),
}


def limit_name(key: str) -> str:
    return translated(LIMIT_NAMES[key])


def source_name(source: Source) -> str:
    return translated(SOURCE_NAMES[source])

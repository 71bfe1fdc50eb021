"""What each limit of `core.limits` is called, and where it comes from."""

from __future__ import annotations

from ..core.limits import Source
from .catalog import _, translated

LIMIT_NAMES = {
    "intersection_angle": _("Intersection angle"),
    "hansen_ratio": _("Ratio of the bases in Hansen's figure"),
    "danger_circle": _("Distance from the danger circle"),
    "weak_figure": _("Mean error of a sound figure"),
    "spread": _("Spread of several determinations"),
}
SOURCE_NAMES = {
    Source.CZECH_SURVEY: _("Czech decree 31/1995, annex 10.2"),
    Source.TEXTBOOK: _("university course texts"),
    Source.SMERNIK: _("Smernik's own test"),
    Source.USER: _("set by the user"),
}


def limit_name(key: str) -> str:
    return translated(LIMIT_NAMES[key])


def source_name(source: Source) -> str:
    return translated(SOURCE_NAMES[source])

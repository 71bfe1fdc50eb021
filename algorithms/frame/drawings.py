"""The drawings that define the angles of the tasks. `scripts/drawings` makes them."""

from __future__ import annotations

import re
from html import escape
from pathlib import Path

from ...i18n import _, column_label, current_language, tr
from .about import ROOT

_FOLDER = ROOT / "icons" / "tasks"
_LABEL = re.compile(
    r'<text(?P<narrow> class="narrow")? x="(?P<x>.*?)" y="(?P<y>.*?)"(?P<look>.*?)>(?P<words>.*?)</text>'
)
_WORD = re.compile(r"(?<![&\w])(?:[A-Za-z]\w+|N)")
"""Any other single letter is a symbol."""
_NOT_COLUMNS = {
    "dy": _("Δy"),
    "dx": _("Δx"),
    "dh": _("Height difference"),
    "theta": _("Bearing of a"),
    "azim_end": _("Azimuth at the end"),
    "left": _("left"),
    "right": _("right"),
    "orientation": _("orientation"),
    "detail": _("detail"),
    "N": _("N"),
    "STEP": _("First step"),
    "ROUTE": _("Route"),
    "REF": _("Reference point"),
    "SOURCE": _("Source system"),
    "TARGET": _("Target system"),
    "ROTATION": _("Rotation"),
    "BEARING": _("Bearing"),
    "PIVOT": _("Pivot"),
}
_LINE_PIXELS = 12


def drawing_of(key: str) -> Path | None:
    """The SVG file for an algorithm's id, such as "resection". None where there is no geometry to define."""
    path = _FOLDER / f"{key}.svg"
    return path if path.is_file() else None


def translated_drawing(path: Path) -> bytes:
    """The SVG, which is labelled with the names of columns. In Czech and Slovak it gets their labels instead."""
    svg = path.read_text(encoding="utf-8")
    return (svg if current_language() == "en" else _LABEL.sub(_translated_label, svg)).encode()


def _translated_label(label: re.Match[str]) -> str:
    words = _WORD.sub(lambda word: escape(_word_label(word[0])), label["words"])
    lines = words.split(" ", 1) if label["narrow"] else [words]
    top = float(label["y"]) - _LINE_PIXELS * (len(lines) - 1) / 2
    return "".join(
        f'<text x="{label["x"]}" y="{top + _LINE_PIXELS * row:.1f}"{label["look"]}>{line}</text>'
        for row, line in enumerate(lines)
    )


def _word_label(word: str) -> str:
    return tr(_NOT_COLUMNS[word]) if word in _NOT_COLUMNS else column_label(word)

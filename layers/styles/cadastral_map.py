"""The look of the Czech cadastral map. Its lines and marks are told by their codes of element (TYPPPD_KOD)."""

from __future__ import annotations

from qgis.core import QgsFillSymbol, QgsMarkerSymbol, QgsVectorLayer

from ...i18n import tr
from .labels import over_point, set_labels
from .symbols import BLACK, GREY, Entry, line, set_legend

_SMALLEST_NUMBERED, _SMALLEST_MARKED = 6000, 2500
"""Scales of the map."""
_CLEAR = "#00ffffff"
_LAND_MARKS = {"302": "▽", "303": "ϟ", "304": "Q", "305": "ọ", "306": "ıı", "308": "Λ", "314": "♧", "315": "†"}
_WATER_MARKS = {"802": "≈", "803": "≈", "804": "≡"}
"""Letters that resemble them."""


def style_lines(layer: QgsVectorLayer) -> None:
    entries = [
        Entry(tr("other line"), line("#9aa4ae", 0.2, "dot")),
        Entry(tr("easement"), line("#7a5ca8", 0.2, "dash dot"), "left(code, 2) = '23'"),
        Entry(tr("inner line"), line(BLACK, 0.1), "left(code, 3) IN ('218', '220')"),
        Entry(tr("building"), line(BLACK, 0.2), "left(code, 3) = '217'"),
        Entry(tr("boundary of a parcel"), line(BLACK, 0.35), "left(code, 3) = '219'"),
        Entry(tr("boundary of a cadastral unit"), line(BLACK, 0.7), "length(code) = 5 AND code < '217'"),
    ]
    set_legend(layer, entries)
    layer.setLabelsEnabled(False)


def style_parcels(layer: QgsVectorLayer) -> None:
    entries = [
        Entry(tr("land parcel"), _fill(_CLEAR)),
        Entry(tr("building plot"), _fill("#46b08f78"), "id LIKE 'st.%'"),
    ]
    set_legend(layer, entries)
    layer.setLabelsEnabled(False)


def style_labels(layer: QgsVectorLayer) -> None:
    entries = [
        # QGIS labels only what it draws.
        Entry(tr("number, name or land type"), _mark(_CLEAR, 0.1, _CLEAR)),
        Entry(tr("building"), _mark(BLACK, 0.7), "code IN ('402', '403', '404', '405')", _SMALLEST_MARKED),
        Entry(tr("boundary mark"), _mark("white", 2.0), "code = '105'", _SMALLEST_MARKED),
    ]
    set_legend(layer, entries)
    marks = ", ".join(f"'{code}', '{mark}'" for code, mark in (_LAND_MARKS | _WATER_MARKS).items())
    set_labels(
        layer,
        over_point("if(code IN ('18', '28'), text, NULL)", BLACK, 8, 6, _SMALLEST_NUMBERED),
        over_point("if(code IN ('18', '28'), NULL, nullif(text, ''))", GREY, 9, 1, _SMALLEST_NUMBERED),
        over_point(f"map({marks})[code]", GREY, 7, 0, _SMALLEST_MARKED),
    )


def _fill(colour: str) -> QgsFillSymbol:
    return QgsFillSymbol.createSimple({"color": colour, "outline_style": "no"})


def _mark(colour: str, size: float, outline: str = BLACK) -> QgsMarkerSymbol:
    return QgsMarkerSymbol.createSimple({"color": colour, "size": str(size), "outline_color": outline})

"""Symbols and legends. They are made from named properties, which every QGIS version reads alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import (
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsVectorLayer,
)

BLACK, GREY, BLUE, GREEN, AMBER, RED = "#202020", "#66727f", "#0b62b0", "#14803c", "#e08a00", "#d11a1a"


class Entry(NamedTuple):
    """A line of the legend."""

    label: str
    symbol: QgsSymbol
    condition: str = ""
    """Empty for whatever no other entry takes."""
    least_scale: int = 0
    """It is drawn only on a map that is larger than 1 : this."""


def marker(shape: str, colour: str, size: float) -> QgsMarkerSymbol:
    return QgsMarkerSymbol.createSimple(
        {"name": shape, "color": colour, "size": str(size), "outline_color": "white", "outline_width": "0.25"}
    )


def line(colour: str, width: float, pattern: str = "solid") -> QgsLineSymbol:
    return QgsLineSymbol.createSimple(
        {"line_color": colour, "line_width": str(width), "line_style": pattern, "capstyle": "flat"}
    )


def arrow(colour: str, width: float, pattern: str = "solid", gap: float = 1.4) -> QgsLineSymbol:
    """The head stops `gap` millimetres short of the end, where a point would hide it."""
    head = QgsMarkerLineSymbolLayer.create({"placement": "lastvertex", "rotate": "1"})
    look = {"name": "filled_arrowhead", "color": colour, "size": str(2.2 + 2 * width), "outline_style": "no"}
    # An offset along the line would turn the head backwards in QGIS 3.22.
    head.setSubSymbol(QgsMarkerSymbol.createSimple({**look, "offset": f"{-gap},0"}))
    symbol = line(colour, width, pattern)
    symbol.appendSymbolLayer(head)
    return symbol


def area(colour: str, width: float, pattern: str = "solid") -> QgsFillSymbol:
    return QgsFillSymbol.createSimple(
        {"color": f"#28{colour[1:]}", "outline_color": colour, "outline_width": str(width), "outline_style": pattern}
    )


def set_legend(layer: QgsVectorLayer, entries: Sequence[Entry]) -> None:
    """Later entries are drawn over earlier ones."""
    root = QgsRuleBasedRenderer.Rule(None)
    # QGIS 3.22 counts every feature under an ELSE rule.
    rest = " AND ".join(f"NOT coalesce({entry.condition}, FALSE)" for entry in entries if entry.condition)
    for level, (label, symbol, condition, least_scale) in enumerate(entries):
        for part in symbol.symbolLayers():
            part.setRenderingPass(level)
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, least_scale, condition or rest, label))
    layer.setRenderer(QgsRuleBasedRenderer(root))

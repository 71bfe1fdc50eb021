"""The look of a drawing from codes. The code list names each feature's symbol and gives its colour."""

from __future__ import annotations

from qgis.core import (
    QgsFillSymbol,
    QgsLinePatternFillSymbolLayer,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsSimpleFillSymbolLayer,
    QgsSimpleMarkerSymbolLayer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsWkbTypes,
)

from ...core.problems import WARNING
from ...i18n import status_name, tr, value_name
from .labels import beside_point, set_labels
from .subject import Subject, has_status, number
from .symbols import AMBER, BLACK, GREY, Entry, line, set_legend

_CLEAR, _PALE, _SOLID = 0, 50, 255
"""How opaque a fill is."""
_BROWN, _GREEN, _RED, _BLUE = "#8c5a2b", "#2e7d32", "#b03a2e", "#1f78b4"
"""For the legend."""
_SMALLEST_WITH_HEIGHTS = 1500
_MARKS = {
    "tree": (("circle", 5.0, _PALE), ("circle", 0.7, _SOLID)),
    "conifer": (("equilateral_triangle", 5.4, _PALE), ("circle", 0.7, _SOLID)),
    "bush": (("pentagon", 3.2, _PALE),),
    "manhole": (("circle", 2.4, _CLEAR), ("cross", 2.4, _CLEAR)),
    "drain": (("square", 1.9, _CLEAR), ("line", 1.9, _CLEAR)),
    "valve": (("diamond", 2.4, _PALE),),
    "hydrant": (("circle", 2.6, _CLEAR), ("circle", 1.2, _SOLID)),
    "pole": (("circle", 1.3, _SOLID), ("cross", 3.4, _CLEAR)),
    "lamp": (("cross2", 2.8, _CLEAR), ("circle", 1.7, _PALE)),
    "sign": (("triangle", 2.4, _CLEAR),),
    "gate": (("square", 1.1, _SOLID),),
    "cross": (("cross_fill", 2.8, _SOLID),),
    "mark": (("circle", 1.6, _CLEAR),),
    "spot": (("cross", 1.2, _CLEAR),),
}
"""The shapes of each symbol, with their sizes in millimetres."""


def style_drawing(subject: Subject) -> None:
    layer, geometry = subject.layer, subject.layer.geometryType()
    if geometry == QgsWkbTypes.GeometryType.PointGeometry:
        doubt = QgsMarkerSymbol.createSimple({"color": f"#80{AMBER[1:]}", "size": "6", "outline_style": "no"})
        looks = {
            name: _mark(_GREEN if name in ("tree", "conifer", "bush") else BLACK, *_MARKS[name]) for name in _MARKS
        }
        other = _mark(BLACK, ("circle", 1.2, _SOLID))
        set_labels(layer, _spot_heights())
    elif geometry == QgsWkbTypes.GeometryType.LineGeometry:
        doubt, looks, other = line(f"#a0{AMBER[1:]}", 1.6), _lines(), _coloured(line(BLACK, 0.25))
    else:
        halo = {"style": "no", "outline_color": f"#a0{AMBER[1:]}", "outline_width": "1.6"}
        doubt, looks, other = (
            QgsFillSymbol.createSimple(halo),
            {"hatched": _hatched(), "water": _covering(_BLUE)},
            _area(BLACK),
        )
    entries = [Entry(value_name("symbol", name), look, f"\"symbol\" = '{name}'") for name, look in looks.items()]
    names = ", ".join(f"'{name}'" for name in looks)
    rest = Entry(tr("other"), other, f"coalesce(\"symbol\", '') NOT IN ({names})")
    set_legend(layer, [Entry(status_name(WARNING), doubt, has_status(WARNING)), *entries, rest])


def _spot_heights() -> QgsPalLayerSettings:
    label = beside_point(f"if(\"symbol\" = 'spot', {number('z', 2)}, NULL)", 1, GREY, 6.5)
    label.isExpression = label.scaleVisibility = True
    label.minimumScale, label.dist = _SMALLEST_WITH_HEIGHTS, 0.5
    return label


def _lines() -> dict[str, QgsSymbol]:
    tick, dot = ("line", 1.6, _CLEAR), ("circle", 0.8, _SOLID)
    return {
        "fence": _dotted_with(_coloured(line(_BROWN, 0.22)), _mark(_BROWN, dot), 3.5),
        "hedge": _dotted_with(_coloured(line(_GREEN, 0.2)), _mark(_GREEN, ("circle", 1.6, _PALE)), 2.2),
        "wall": _coloured(line(BLACK, 0.8)),
        "kerb": _coloured(line(BLACK, 0.42)),
        "slope": _dotted_with(_coloured(line(_BROWN, 0.3)), _mark(_BROWN, tick), 1.5, 0.8),
        "dashed": _coloured(line(BLACK, 0.25, "dash")),
        "dotted": _coloured(line(BLACK, 0.3, "dot")),
    }


def _dotted_with(symbol: QgsSymbol, mark: QgsMarkerSymbol, every: float, to_the_right: float = 0.0) -> QgsSymbol:
    marks = QgsMarkerLineSymbolLayer.create({"interval": str(every), "offset": str(to_the_right), "rotate": "1"})
    marks.setSubSymbol(mark)
    symbol.appendSymbolLayer(marks)
    return symbol


def _mark(colour: str, *shapes: tuple[str, float, int]) -> QgsMarkerSymbol:
    symbol = QgsMarkerSymbol()
    symbol.deleteSymbolLayer(0)
    for name, size, fill in shapes:
        look = {"name": name, "size": str(size), "color": f"#{fill:02x}{colour[1:]}", "outline_color": colour}
        part = QgsSimpleMarkerSymbolLayer.create({**look, "outline_width": "0.2"})
        _take_colour(part, fill)
        symbol.appendSymbolLayer(part)
    return symbol


def _area(colour: str) -> QgsSymbol:
    look = {"color": f"#{_PALE:02x}{colour[1:]}", "outline_color": colour, "outline_width": "0.35"}
    symbol = QgsFillSymbol.createSimple(look)
    _take_colour(symbol.symbolLayer(0), _PALE)
    return symbol


def _covering(colour: str) -> QgsSymbol:
    """Contours do not run through a building or over water."""
    symbol = _area(colour)
    symbol.insertSymbolLayer(0, QgsSimpleFillSymbolLayer.create({"color": "#e6ffffff", "outline_style": "no"}))
    return symbol


def _hatched() -> QgsSymbol:
    symbol, hatching = _covering(_RED), QgsLinePatternFillSymbolLayer.create({"angle": "45", "distance": "1.3"})
    hatching.setSubSymbol(_coloured(line(_RED, 0.12)))
    symbol.insertSymbolLayer(1, hatching)
    return symbol


def _coloured(symbol: QgsSymbol) -> QgsSymbol:
    _take_colour(symbol.symbolLayer(0), _SOLID)
    return symbol


def _take_colour(part: QgsSymbolLayer, fill: int) -> None:
    filled = QgsProperty.fromExpression(f"set_color_part(\"colour\", 'alpha', {fill})")
    part.setDataDefinedProperty(QgsSymbolLayer.Property.PropertyStrokeColor, QgsProperty.fromField("colour"))
    part.setDataDefinedProperty(QgsSymbolLayer.Property.PropertyFillColor, filled)

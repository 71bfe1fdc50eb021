"""A paper's label as an item of a print layout, and back."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import QgsLayoutItemLabel, QgsTextFormat, QgsUnitTypes
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ....report.paper.model import Label, Spot
from ....report.paper.signs import extent, set_lines
from ....report.paper.touch_ups import ADDED

_KEY, _OWNER, _SHRUNK = "smernik/key", "smernik/owner", "smernik/shrunk"
_POINT = 25.4 / 72
_EVALUATED = re.compile(r"\[(?=%)|\$(?=CURRENT_DATE)")
"""What QGIS would take for the start of an expression, or of today's date."""
_SLACK = 0.15
"""Of a label's width and height. QGIS wraps a text that fills its box."""


def key_of(item: QgsLayoutItemLabel) -> str:
    """A pasted copy has the properties of its original, but is a label of the user's own."""
    return str(item.customProperty(_KEY) if item.customProperty(_OWNER) == item.uuid() else ADDED + item.uuid())


def show_label(item: QgsLayoutItemLabel, label: Label, origin: Spot, family: str) -> None:
    """`origin` is the corner of its page in the layout."""
    size, (width, height) = set_lines(label)[1], extent(label)
    for name, value in ((_KEY, label.key), (_OWNER, item.uuid()), (_SHRUNK, label.size - size)):
        item.setCustomProperty(name, value)
    # The user may be typing in it.
    if item.currentText() != label.text:
        item.setText(_EVALUATED.sub(lambda start: f"[%'{start[0]}'%]", label.text))
    item.setMode(QgsLayoutItemLabel.Mode.ModeFont)
    item.setMargin(0)
    item.setHAlign(Qt.AlignmentFlag.AlignLeft if label.box else Qt.AlignmentFlag.AlignHCenter)
    item.setVAlign(Qt.AlignmentFlag.AlignVCenter)
    _set_type(item, family, size, QColor(label.colour))
    if not label.box:
        width, height = width * (1 + _SLACK) + 1, height + _SLACK * size + 1
    item.setItemRotation(0, False)
    item.attemptSetSceneRect(
        QRectF(origin[0] + label.at[0] - width / 2, origin[1] + label.at[1] - height / 2, width, height)
    )
    item.setItemRotation(label.angle, True)


def label_of(item: QgsLayoutItemLabel) -> tuple[int, Label]:
    """Returns its page, and what the user can change in it."""
    pages, middle = item.layout().pageCollection(), item.mapToScene(item.rect().center())
    page = min(pages.pageNumberForPoint(middle), pages.pageCount() - 1)
    at, (size, colour) = middle - pages.page(page).pos(), _type_of(item)
    size += float(item.customProperty(_SHRUNK, 0.0))
    return page, Label(key_of(item), item.currentText(), (at.x(), at.y()), size, colour.name(), item.itemRotation())


def _set_type(item: Any, family: str, size: float, colour: QColor) -> None:
    font = QFont(family)
    font.setPointSizeF(size / _POINT)
    # Labels have a text format since QGIS 3.24.
    if hasattr(item, "setTextFormat"):
        text_format = QgsTextFormat.fromQFont(font)
        text_format.setColor(colour)
        item.setTextFormat(text_format)
    else:
        item.setFont(font)
        item.setFontColor(colour)


def _type_of(item: Any) -> tuple[float, QColor]:
    if not hasattr(item, "textFormat"):
        return item.font().pointSizeF() * _POINT, item.fontColor()
    text_format = item.textFormat()
    is_in_mm = text_format.sizeUnit() == QgsUnitTypes.RenderUnit.RenderMillimeters
    return text_format.size() * (1.0 if is_in_mm else _POINT), text_format.color()

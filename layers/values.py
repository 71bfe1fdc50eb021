"""Attribute values of any type, as the cells that the reader of tables takes."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime, QVariant

from ..formats.tables import quantities
from ..formats.tables.cells import DateCell

_PLAIN = frozenset((str, float, int, type(None)))


def as_cell(value: Any) -> Any:
    if type(value) in _PLAIN:
        return value
    if hasattr(value, "isNull") and value.isNull():
        return None
    if isinstance(value, (QDate, QDateTime)):
        return DateCell(value.toString(Qt.DateFormat.ISODate))
    if isinstance(value, QTime):
        return value.toString("h:mm:ss.zzz")
    return value if isinstance(value, str) else str(value.toString() if hasattr(value, "toString") else value)


def as_cells(values: list[Any]) -> list[Any]:
    """None for NULL. Each NULL is an object of its own, which fills the memory and slows the garbage collector."""
    if _PLAIN.issuperset(map(type, values)):
        return values
    return [None if type(value) is QVariant and value.isNull() else as_cell(value) for value in values]


def text_of(value: Any) -> str:
    return quantities.text_of(as_cell(value))

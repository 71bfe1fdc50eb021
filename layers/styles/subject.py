"""A layer that is being styled, and which of its columns are Smernik's."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsExpression, QgsVectorLayer

from ...core.angles import AngleUnit
from ...core.table import Field, Kind, unit_of


class Subject:
    def __init__(
        self, layer: QgsVectorLayer, fields: Sequence[Field], angle_unit: AngleUnit, carried: int, id_column: str
    ) -> None:
        self.layer, self.angle_unit = layer, angle_unit
        names = layer.fields().names()
        self.index = {name.lower(): index for index, name in enumerate(names)}
        self.own = {field.name: field for field in fields if self.index.get(field.name, -1) >= carried}
        found = self.index.get(id_column.lower())
        self.id_column: str | None = None if found is None else names[found]
        """It may be the user's, so it never goes into an expression."""

    def has(self, *names: str) -> bool:
        return all(name in self.own for name in names)

    @property
    def may_have_given(self) -> bool:
        """Lists of known and computed points together are the only ones with a method, and no m_y or dp."""
        return not (self.has("m_y") or self.has("dp"))

    def amount(self, name: str) -> str:
        """An expression for a field's rounded value with its unit."""
        field = self.own[name]
        value, unit = QgsExpression.quotedColumnRef(name), unit_of(field, self.angle_unit)
        if field.kind is Kind.DIRECTION:
            value = f"round({value}, {field.decimals}) % {self.angle_unit.full_circle}"
        return f"{number(value, field.decimals)} || '{unit if unit == '°' else ' ' + unit}'"

    def greatest(self, name: str) -> float | None:
        value = self.layer.maximumValue(self.index[name])
        return value if isinstance(value, (int, float)) else None


def number(expression: str, decimals: int) -> str:
    """With a decimal point and no separator of thousands: an English QGIS's 1,000 m² reads as 1 m² in Czech."""
    return f"replace(format_number({expression}, {decimals}, 'en'), ',', '')"


def has_status(status: str) -> str:
    return f"\"status\" = '{status}'"

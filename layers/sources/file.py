"""A text or a workbook, as Smernik reads it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsField, QgsFields, QgsWkbTypes

from ...core.files import Progress
from ...core.table import Kind
from ...formats.tables.cells import NumberCell
from ...formats.tables.columns import Request, read_columns
from ...formats.tables.quantities import numbers_of
from ...formats.tables.table import BLOCK, Block, Table
from ..sink import new_field
from .source import Content, Source

_LARGEST_INTEGER = 2**31


class FileSource(Source):
    """`shown` are the fields that QGIS gives the file. The features keep their numeric types."""

    is_file = True

    def __init__(self, table: Table, name: str, shown: QgsFields | None = None) -> None:
        self._table, self._shown = table, shown or QgsFields()
        self.name, self.header, self.column_names = name, table.header, table.headings
        self.crs, self.wkb_type = QgsCoordinateReferenceSystem(), QgsWkbTypes.Type.NoGeometry
        self.has_header, self.fields = table.has_header, QgsFields()
        for heading in field_names(table.header.headings):
            self.fields.append(new_field(heading, Kind.TEXT))

    def read(self, request: Request, progress: Progress, *, vertices: bool = False, features: bool = False) -> Content:
        columns: list[list[Any]] = [[] for _heading in self.header.headings]

        def blocks() -> Iterator[Block]:
            for block in self._table.blocks(progress):
                for column, cells in enumerate(columns if features else ()):
                    cells += self._under_first_header(block, column)
                yield block

        typed = read_columns(blocks(), request, self.name)
        self.titles, self.warnings = self._table.titles, self._table.warnings
        # The text of a large file takes more memory than all that was read from it.
        del self._table
        kept = self._features(columns, progress) if features else []
        return Content(typed, np.zeros((0, 3)), np.zeros(0, dtype=np.intp), kept)

    def _under_first_header(self, block: Block, column: int) -> Sequence[Any]:
        if block.header.headings == self.header.headings:
            return block.columns[column]
        for name, place in self.header.places.items():
            if place.column == column and name in block.header.places:
                return block.columns[block.header.places[name].column]
        return [""] * block.size

    def _features(self, columns: list[list[Any]], progress: Progress) -> list[QgsFeature]:
        fields = QgsFields()
        for field, cells in zip(self.fields, columns):
            fields.append(self._typed(field, cells))
        self.fields, features = fields, []
        for row, values in enumerate(zip(*columns)):
            features.append(QgsFeature(fields, row + 1))
            features[-1].setAttributes(list(values))
            if row % BLOCK == 0:
                progress(1.0)
        return features

    def _typed(self, field: QgsField, cells: list[Any]) -> QgsField:
        """Also turns `cells` into values of the field's type."""
        shown = self._shown.indexOf(field.name())
        is_numeric = shown >= 0 and self._shown[shown].isNumeric()
        if is_numeric or (any(cells) and all(isinstance(cell, NumberCell) for cell in cells if cell)):
            numbers, unread = numbers_of(cells)
            known = np.nan_to_num(numbers)
            is_whole = not (known % 1).any() and (not is_numeric or "int" in self._shown[shown].typeName().lower())
            if not unread and not (is_whole and np.abs(known).max() >= _LARGEST_INTEGER):
                cells[:] = [None if value != value else int(value) if is_whole else value for value in numbers.tolist()]
                return new_field(field.name(), Kind.INTEGER if is_whole else Kind.NUMBER)
        cells[:] = map(str, cells)
        return field


def field_names(headings: Sequence[str]) -> list[str]:
    """A header may have gaps and repeats, and the fields of a layer may not."""
    names: dict[str, str] = {}
    for column, heading in enumerate(headings, 1):
        name = heading or f"field_{column}"
        while name.lower() in names:
            name += f"_{column}"
        names[name.lower()] = name
    return list(names.values())

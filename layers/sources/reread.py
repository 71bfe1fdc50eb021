"""A layer whose cells are read from its file again, since QGIS may have garbled them.

The layer still says which rows count, and gives their geometries, their unsaved edits and their joined columns.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from qgis.core import QgsFeature, QgsFeatureRequest, QgsField, QgsFields

from ...core.files import Progress
from ...core.problems import Problem, SurveyError, problem
from ...formats.tables.cells import DateCell
from ...formats.tables.columns import Request
from ...formats.tables.headings import Header, find, is_position
from ...formats.tables.table import Block, Table
from ..values import as_cell
from .file import field_names
from .layer import LayerSource

_NOT_DIGITS = re.compile("[^0-9]")
_STORED_NUMBER = re.compile(r"-?(?=[\d.]{17})\d+\.\d+")
"""A workbook stores 73.3 as 73.299999999999997, and QGIS may show that as text."""


class _FileRow(NamedTuple):
    cells: tuple[Any, ...]
    failure: Problem | None
    doubt: Problem | None


def added_columns(fields: QgsFields) -> list[int]:
    """Those that a layer has besides its file's: joined, virtual and not yet saved."""
    return [
        column for column in range(fields.count()) if fields.fieldOrigin(column) != fields.FieldOrigin.OriginProvider
    ]


class RereadSource(LayerSource):
    is_file = True

    def __init__(self, shown: LayerSource, table: Table) -> None:
        vars(self).update(vars(shown))
        self._table, self._width = table, len(table.header.headings)
        names, self._added = self.fields.names(), added_columns(self.fields)
        self._in_file = self._columns_in_file(names)
        added = self.wanted.header([*table.header.headings, *(names[column] for column in self._added)])
        places = {name: place for name, place in added.places.items() if place.column >= self._width}
        self.header = Header(added.headings, {**table.header.places, **places}, table.header.repeats)
        self.column_names = [*table.headings, *(names[column] for column in self._added)]
        self.fields = self._with_the_files_names(self.fields)

    def _columns_in_file(self, names: list[str]) -> dict[int, int]:
        """The file's column for each of the layer's that can be told."""
        table, own = self._table, [column for column in range(len(names)) if column not in self._added]
        by_name = {column: find(table.header.headings, names[column]) for column in own}
        if table.has_header and len(own) == self._width:
            return {column: self.fields.fieldOriginIndex(column) for column in own}
        return {column: found for column, found in by_name.items() if found is not None and table.has_header}

    def _with_the_files_names(self, shown: QgsFields) -> QgsFields:
        fields, names = QgsFields(), field_names(self._table.header.headings)
        for column, field in enumerate(shown):
            renamed = QgsField(field)
            is_garbled = is_position(field.name()) or "\ufffd" in field.name()
            if is_garbled and column in self._in_file and shown.indexOf(names[self._in_file[column]]) < 0:
                renamed.setName(names[self._in_file[column]])
            fields.append(renamed)
        return fields

    def _blocks(
        self, request: Request, fetch: QgsFeatureRequest, whole_features: bool, progress: Progress
    ) -> Iterator[tuple[list[QgsFeature], Block]]:
        rows, records = self._file_rows(progress), self._records(progress)
        buffer = self._layer.editBuffer() if self._layer else None
        edits = buffer.changedAttributeValues() if buffer else {}
        for chunk in self._chunks(fetch):
            kept, found, lines = [], [], []
            for feature in chunk:
                values = list(map(as_cell, feature.attributes()))
                edited = range(len(values)) if feature.id() < 0 else edits.get(feature.id(), ())
                line, raw = records.get(feature.id(), (0, []))
                self._check_same_row([value for column, value in enumerate(values) if column not in edited], raw)
                # QGIS shows titles, the header and empty rows as features.
                if row := rows.get(line, _FileRow((None,) * self._width, None, None) if edited else None):
                    kept.append(self._mended(feature, values, row) if whole_features else feature)
                    found.append(self._with_edits(row, values, edited))
                    lines.append(line)
            failures = {place: row.failure for place, row in enumerate(found) if row.failure}
            doubts = {place: row.doubt for place, row in enumerate(found) if row.doubt}
            columns = dict(enumerate(zip(*(row.cells for row in found))))
            yield from [(kept, Block(self.header, len(kept), columns, lines, failures, doubts))] if kept else []
        self.warnings = self._table.warnings

    def _file_rows(self, progress: Progress) -> dict[int, _FileRow]:
        rows = {}
        for block in self._table.blocks(lambda _share: progress(0.0)):
            is_alike = block.header.places == self._table.header.places
            cells = zip(*block.columns.values()) if is_alike else [()] * block.size
            for place, (line, own) in enumerate(zip(block.lines, cells)):
                failure = block.failures.get(place, None if is_alike else problem("under_other_header"))
                rows[line] = _FileRow((own + ("",) * self._width)[: self._width], failure, block.doubts.get(place))
        return rows

    def _records(self, progress: Progress) -> dict[int, tuple[int, list[str]]]:
        """The line and the cells that each feature stands for. Most providers number features by their lines."""
        provider, records = self._layer.dataProvider() if self._layer else None, {}
        is_counted = provider is not None and provider.storageType() == "CSV"
        first = int(is_counted and all(map(is_position, provider.fields().names()))) if provider else 0
        for count, (line, cells) in enumerate(self._table.sheet.rows(), first):
            records[count if is_counted else line] = line, cells
            if not count % 10_000:
                progress(0.0)
        return records

    def _check_same_row(self, values: list[Any], raw: list[str]) -> None:
        """The digits of a feature must be those of its line. A date or a time has others in QGIS."""
        if any(isinstance(cell, DateCell) or ":" in cell for cell in raw):
            return
        digits = _NOT_DIGITS.sub("", "".join(raw))
        for column, value in enumerate(values):
            if column not in self._added and not isinstance(value, DateCell) and value:
                text = value if isinstance(value, str) else f"{value:f}".partition(".")[0]
                spellings = (text, f"{float(text):.15g}") if _STORED_NUMBER.fullmatch(text) else (text,)
                is_there = any(_NOT_DIGITS.sub("", each).strip("0") in digits for each in spellings)
                if not is_there and "E+" not in "".join(raw).upper():
                    raise SurveyError("layer_differs_from_file", layer=self.name)

    def _with_edits(self, row: _FileRow, values: list[Any], edited: Any) -> _FileRow:
        cells = [*row.cells, *(values[column] for column in self._added)]
        for column in (column for column in edited if column not in self._added):
            if column in self._in_file:
                cells[self._in_file[column]] = values[column]
            elif values[column] is not None:
                raise SurveyError("layer_differs_from_file", layer=self.name)
        return row._replace(cells=tuple(cells))

    def _mended(self, feature: QgsFeature, values: list[Any], row: _FileRow) -> QgsFeature:
        for column, in_file in self._in_file.items():
            if isinstance(values[column], str) and "\ufffd" in values[column] and row.cells[in_file]:
                feature.setAttribute(column, str(row.cells[in_file]))
        return feature

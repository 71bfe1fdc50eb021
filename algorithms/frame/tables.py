"""Input layers with named columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessing,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProviderRegistry,
)

from ...core.angles import FULL, AngleUnit
from ...core.arrays import Floats, repeated, texts
from ...core.parsing import parse_angle, parse_number
from ...core.problems import RowNotes, SurveyError
from ...core.table import Field, Kind
from ...i18n import tr
from ...layers.source import Content, Source
from ...layers.values import text_of, to_numbers, to_texts
from .parameters import flagged
from .run import Parameter, Run


@dataclass(frozen=True)
class Column:
    field: Field
    meaning: str = ""
    """For the help, where the field's label does not say enough."""
    required: bool = True
    """A required column must be there, and a row fails where it is empty."""
    parameter: str = ""
    """The parameter that names the column, if it is not `<COLUMN>_FIELD`."""

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def parameter_name(self) -> str:
        return self.parameter or f"{self.name.upper()}_FIELD"


@dataclass(frozen=True)
class Rows:
    source: Source
    content: Content
    columns: dict[str, Floats]
    """Every declared column: NaN or "" where it has no value. Angles are radians."""
    notes: RowNotes
    present: frozenset[str]
    """The columns that the layer has."""
    chosen: frozenset[str]
    """Those among them that the user named."""

    def __len__(self) -> int:
        return self.content.count

    def numbered(self) -> dict[str, Floats]:
        """The columns, after `row`, which counts from 1."""
        return {"row": np.arange(1, len(self) + 1), **self.columns}


@dataclass(frozen=True, eq=False)
class LayerWithColumns:
    name: str
    label: str
    columns: tuple[Column, ...] = ()
    optional: bool = False
    """Ask `run.is_set(name)` before reading an optional layer."""
    geometry: Any = QgsProcessing.SourceType.TypeVector
    keep_features: bool = False
    """For an output that carries the input's own attributes or geometries."""

    def definitions(self) -> list[Any]:
        layer = QgsProcessingParameterFeatureSource(self.name, tr(self.label), [self.geometry], optional=self.optional)
        return [layer, *map(self._column_definition, self.all_columns)]

    @property
    def all_columns(self) -> tuple[Column, ...]:
        return self.columns

    def _column_definition(self, column: Column) -> Any:
        # Several layers of one task may have ids, so the layer's label tells their choosers apart.
        subject = self.label if column.name == "id" else column.field.label
        label = tr("{label}: column, if not “{name}”", label=tr(subject), name=column.name)
        return flagged(QgsProcessingParameterField(column.parameter_name, label, None, self.name, optional=True), True)

    def open(self, run: Run) -> Source:
        features = run.algorithm.parameterAsSource(run.parameters, self.name, run.context)
        if features is None:
            raise SurveyError("unreadable_layer", parameter=self.name)
        given = run.parameters[self.name]
        plain = given.source if isinstance(given, QgsProcessingFeatureSourceDefinition) else given
        layer = run.algorithm.parameterAsVectorLayer({self.name: plain}, self.name, run.context)
        if layer is not None:
            parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
            if parts.get("path"):
                run.inputs.append((parts["path"], text_of(parts.get("layerName"))))
        source = Source(features, layer, is_selection=getattr(given, "selectedFeaturesOnly", False))
        source.recover_header({column.name for column in self.all_columns})
        run.facts.append((self.label, source.name))
        return source

    def read_rows(self, run: Run, source: Source, columns: Sequence[Column], *, vertices: bool = False) -> Rows:
        named = {column.name: _named_column(run, column) for column in columns}
        found = {column: _find(source, column, named[column.name]) for column in columns}
        numbers = {column: number for column, number in found.items() if number is not None}
        as_typed = [number for column, number in numbers.items() if column.field.kind is Kind.TEXT]
        content = source.read(
            numbers.values(), run.step(0.2), as_typed=as_typed, vertices=vertices, features=self.keep_features
        )
        if not content.count:
            raise SurveyError("empty_layer", layer=source.name)
        notes, arrays = RowNotes(content.count), {}
        for column in columns:
            if column in numbers:
                arrays[column.name] = parse_column(column, content.values[numbers[column]], run.angle_unit, notes)
                run.step(0.01)
            else:
                is_text = column.field.kind is Kind.TEXT
                arrays[column.name] = repeated("", content.count) if is_text else np.full(content.count, np.nan)
        content.values.clear()
        present = frozenset(column.name for column in numbers)
        return Rows(source, content, arrays, notes, present, frozenset(name for name in present if named[name]))


class InputTable(LayerWithColumns, Parameter[Rows]):
    """A table, or a layer of any geometry, with one problem a row."""

    @property
    def fields(self) -> tuple[Field, ...]:
        return tuple(column.field for column in self.columns)

    def read(self, run: Run) -> Rows:
        return self.read_rows(run, self.open(run), self.columns)


def _named_column(run: Run, column: Column) -> str:
    if run.algorithm.parameterDefinition(column.parameter_name) is None:
        return ""
    return str(run.algorithm.parameterAsString(run.parameters, column.parameter_name, run.context))


def _find(source: Source, column: Column, named: str) -> int | None:
    number = source.find(named or column.name)
    if number is None and (named or column.required):
        values = {
            "layer": source.name,
            "column": named or column.name,
            "parameter": column.parameter_name,
            "columns": re.sub(r"\s+", " ", ", ".join(source.column_names)),
        }
        raise SurveyError("unknown_column", **values) if named else SurveyError("missing_column", **values)
    return number


def parse_column(column: Column, values: Sequence[Any], angle_unit: AngleUnit, notes: RowNotes) -> Floats:
    """Raw attribute values as an array. What is unreadable, or empty though required, fails its row."""
    field, name = column.field, column.name
    if field.kind is Kind.TEXT:
        parsed = to_texts(values)
        empty = parsed == ""
    else:
        parsed, unreadable = to_numbers(
            values, partial(parse_angle, unit=angle_unit) if field.is_angle else parse_number
        )
        rows = np.flatnonzero(unreadable)
        typed = texts([text_of(values[row]) for row in rows.tolist()])
        if field.is_angle:
            notes.fail(rows, "not_an_angle", column=name, value=typed)
            parsed = parsed * angle_unit.value
            notes.warn(np.abs(parsed) > FULL + 1e-12, "beyond_circle", column=name, angle=parsed)
        else:
            notes.fail(rows, "not_a_number", column=name, value=typed)
        empty = np.isnan(parsed)
    if column.required:
        notes.fail(empty, "empty_value", column=name)
    return parsed

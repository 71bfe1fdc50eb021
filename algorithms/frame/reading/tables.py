"""Inputs with named columns: a layer, or a text or workbook given by its path."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsProcessing, QgsProcessingParameterFeatureSource, QgsProcessingParameterField

from ....core.arrays import Floats, Indices
from ....core.problems import RowNotes, SurveyError, problem
from ....core.reading import gate
from ....core.table import Field, Kind
from ....formats.tables.cells import shown
from ....formats.tables.columns import Request
from ....formats.tables.layouts import Wanted
from ....formats.tables.vocabulary import MEASUREMENTS
from ....i18n import _, tr
from ....layers.sources.source import Content, Source
from ..parameters import flagged
from ..run import Parameter, Run
from .opening import open_input, refuse_field_book

_TITLES_NAMED = 20


@dataclass(frozen=True)
class Column:
    field: Field
    meaning: str = ""
    """For the help, where the field's label does not say enough."""
    required: bool = True
    """A required column must be there, and a row fails where it is empty, unless it `may_have_gaps`."""
    parameter: str = ""
    """The parameter that names the column, if it is not `<COLUMN>_FIELD`."""
    is_dispensable: bool = False
    """Text in place of a number fails no row."""
    may_have_gaps: bool = False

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
    chosen: frozenset[str] = frozenset()
    """The columns that the user named."""

    @property
    def columns(self) -> dict[str, Floats]:
        """Every declared column: NaN or "" where it has no value. Angles are radians."""
        return self.content.typed.columns

    @property
    def notes(self) -> RowNotes:
        return self.content.typed.notes

    @property
    def present(self) -> frozenset[str]:
        """The columns that the input has."""
        return self.content.typed.present

    @property
    def lines(self) -> Indices:
        """Of each row in its file. Empty for a layer."""
        return self.content.typed.lines

    def __len__(self) -> int:
        return len(self.notes)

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
    further: tuple[Column, ...] = ()
    """Columns that are found by their headings alone: no parameter chooses them, and the help does not list them."""
    advanced: bool = False
    has_choosers: bool = True
    """Without them, all its columns are found by their headings."""

    def definitions(self) -> list[Any]:
        layer = QgsProcessingParameterFeatureSource(self.name, tr(self.label), [self.geometry], optional=self.optional)
        return [
            flagged(layer, self.advanced),
            *map(self._column_definition, self.all_columns if self.has_choosers else ()),
        ]

    @property
    def all_columns(self) -> tuple[Column, ...]:
        return self.columns

    def _column_definition(self, column: Column) -> Any:
        # Several layers of one task may have ids, so the layer's label tells their choosers apart.
        subject = self.label if column.name == "id" else column.field.label
        label = tr("{label}: column, if not “{name}”", label=tr(subject), name=column.name)
        return flagged(QgsProcessingParameterField(column.parameter_name, label, None, self.name, optional=True), True)

    def wanted(self, run: Run) -> Wanted:
        columns = (*self.all_columns, *self.further)
        required = frozenset(column.name for column in columns if column.required)
        return Wanted({column.name: column.field.kind for column in columns}, self._chosen(run), required)

    def open(self, run: Run, *, is_stated: bool = True) -> Source:
        source = open_input(run, self.name, self.wanted(run))
        if is_stated:
            run.state(self.label, source.name)
        return source

    def read_rows(
        self,
        run: Run,
        source: Source,
        columns: Sequence[Column],
        *,
        vertices: bool = False,
        measured: bool = False,
        may_be_empty: bool = False,
    ) -> Rows:
        """A table that is `measured` is expected to hold no measurement that the task does not read."""
        chosen = self._chosen(run)
        for column in columns:
            if not source.has(column.name) and (column.required or column.name in chosen):
                refuse_field_book(run, self.name)
                raise _missing(source, column, chosen.get(column.name, ""))
        request = Request(
            {column.name: column.field.kind for column in columns},
            run.angle_unit,
            required=[column.name for column in columns if column.required and not column.may_have_gaps],
            chosen=chosen,
            dispensable=[column.name for column in columns if column.is_dispensable],
            names_unused=measured,
            plain_ids=source.is_file and not run.has_formatted_ids,
        )
        content = read_source(run, source, request, vertices=vertices, features=self.keep_features)
        if not (len(content.typed) or may_be_empty):
            raise SurveyError("empty_layer", layer=source.name)
        return Rows(source, content, frozenset(chosen) & content.typed.present)

    def _chosen(self, run: Run) -> dict[str, str]:
        return {
            column.name: str(run.algorithm.parameterAsString(run.parameters, column.parameter_name, run.context))
            for column in self.all_columns
            if run.is_set(column.parameter_name)
        }


@dataclass(frozen=True, eq=False)
class InputTable(LayerWithColumns, Parameter[Rows]):
    """A table, or a layer of any geometry, with one problem a row."""

    in_plane: bool = True

    @property
    def fields(self) -> tuple[Field, ...]:
        return tuple(column.field for column in self.columns)

    def read(self, run: Run) -> Rows:
        measured = [column for column in self.columns if column.name in MEASUREMENTS]
        rows = self.read_rows(run, self.open(run), (*self.columns, *self.further), measured=bool(measured))
        for column in measured:
            if self.in_plane and column.field.kind is Kind.LENGTH:
                gate.doubt_distances(column.name, rows.columns[column.name], rows.notes)
        return rows


def read_source(
    run: Run, source: Source, request: Request, *, vertices: bool = False, features: bool = False
) -> Content:
    """Tells the run what was passed over, and which heading was taken for which column."""
    content = source.read(request, run.step(0.2), vertices=vertices, features=features)
    for warning in (*source.warnings, *content.typed.warnings):
        run.warn(warning)
    titles = [title for title in source.titles if not title.is_comment]
    if among := [title for title in titles if title.among_rows]:
        run.warn(problem("text_among_rows", name=source.name, count=len(among), line=among[0].line, text=among[0].text))
    for title in titles[:_TITLES_NAMED]:
        run.inform(_("Line {line} is read as a title: {title}"), line=title.line, title=title.text)
    headings = {name: source.heading(name) for name in request.kinds if source.has(name)}
    if renamed := [
        tr("{heading} → {name:column}", heading=shown(heading), name=name)
        for name, heading in headings.items()
        if heading.lower() != name
    ]:
        run.inform(_("Columns of {layer}: {columns}."), layer=source.name, columns=", ".join(renamed))
    return content


def _missing(source: Source, column: Column, chosen: str) -> SurveyError:
    if not any(source.column_names):
        return SurveyError("empty_layer", layer=source.name)
    values = {
        "layer": source.name,
        "column": chosen or column.name,
        "parameter": column.parameter_name,
        "columns": ", ".join(map(shown, source.column_names[:50])),
    }
    return SurveyError("unknown_column", **values) if chosen else SurveyError("missing_column", **values)

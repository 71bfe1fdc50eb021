"""The help beside an algorithm's dialog, made from its declarations."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

from ...i18n import field_label, tr
from .drawings import translated_drawing
from .reading.tables import Column, LayerWithColumns
from .run import Parameter


def _after_name(column: Column) -> str:
    """The column's label, which the drawing and the messages use, and its meaning."""
    label = field_label(column.field)
    meaning = tr(column.meaning) if column.meaning else label
    if not column.required:
        meaning = tr("{meaning} (optional)", meaning=meaning)
    return f" ({label}): {meaning}" if column.meaning and label.lower() != column.name else f": {meaning}"


def help_html(explanation: Sequence[str], parameters: Sequence[Parameter[Any]], drawing: Path | None = None) -> str:
    """For the dialog, which makes a paragraph of each line, and colours <b> nearly black even on a dark theme."""
    lines = [escape(tr(paragraph), quote=False) for paragraph in explanation]
    if drawing:
        lines.insert(1, f'<img src="data:image/svg+xml;base64,{b64encode(translated_drawing(drawing)).decode()}">')
    for table in _tables(parameters):
        lines.append(f"<strong>{escape(_heading(table))}</strong>")
        meanings = ((column.name, escape(_after_name(column), quote=False)) for column in table.columns)
        lines.append("<br>".join(f"<strong>{name}</strong>{meaning}" for name, meaning in meanings))
    return "\n".join([*lines, *_closing(parameters)])


def help_text(explanation: Sequence[str], parameters: Sequence[Parameter[Any]]) -> str:
    """For qgis_process, which would print any markup as it is."""
    paragraphs = [tr(paragraph) for paragraph in explanation]
    for table in _tables(parameters):
        columns = (f"  {column.name}{_after_name(column)}" for column in table.columns)
        paragraphs.append("\n".join([_heading(table), *columns]))
    return "\n\n".join([*paragraphs, *_closing(parameters)])


def _tables(parameters: Sequence[Parameter[Any]]) -> list[LayerWithColumns]:
    return [parameter for parameter in parameters if isinstance(parameter, LayerWithColumns) and parameter.columns]


def _heading(table: LayerWithColumns) -> str:
    return tr("Columns of “{layer}”", layer=tr(table.label))


def _closing(parameters: Sequence[Parameter[Any]]) -> list[str]:
    advice = tr(
        "Columns with these names are found by themselves; choose others under the advanced parameters. "
        "A bad row fails alone, and the result table and the protocol say why."
    )
    return [advice] if _tables(parameters) else []

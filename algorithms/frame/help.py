"""The help beside an algorithm's dialog, made from its declarations."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

from ...i18n import tr
from .run import Parameter
from .tables import Column, LayerWithColumns


def column_meaning(column: Column) -> str:
    meaning = tr(column.meaning or column.field.label)
    return meaning if column.required else tr("{meaning} (optional)", meaning=meaning)


def help_html(explanation: Sequence[str], parameters: Sequence[Parameter[Any]]) -> str:
    """QGIS makes a paragraph of each line, and qgis_process prints the lines as they are."""
    lines = [escape(tr(paragraph), quote=False) for paragraph in explanation]
    tables = [parameter for parameter in parameters if isinstance(parameter, LayerWithColumns) and parameter.columns]
    for table in tables:
        lines.append(f"<b>{escape(tr('Columns of “{layer}”', layer=tr(table.label)))}</b>")
        lines.append(
            "<br>".join(
                f"<b>{column.name}</b>: {escape(column_meaning(column), quote=False)}" for column in table.columns
            )
        )
    if tables:
        lines.append(
            tr(
                "Columns with these names are found by themselves; choose others under the advanced parameters. "
                "A bad row fails alone, and the result table and the protocol say why."
            )
        )
    return "\n".join(lines)

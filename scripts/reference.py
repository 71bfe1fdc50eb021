"""Writes docs/reference.md from the algorithms' declarations: `make docs`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import checkout  # noqa: F401
from package import ROOT
from parts.declarations import algorithms, default_of, inputs_of, is_optional, output_type, type_of
from smernik.algorithms.frame.algorithm import Group

PAGE = ROOT / "docs" / "reference.md"
DRAWINGS = ROOT / "icons" / "tasks"
_COMMON_FROM = 4
"""What this many algorithms declare alike is described once."""
_PARAMETER_HEADER = ("Parameter", "Meaning", "Value", "Default")
_OUTPUT_HEADER = ("Output", "Meaning", "Type", "Fields")
_TYPE_NAMES = {"string": "text", "boolean": "true or false", "crs": "CRS"}
_INTRODUCTION = """\
# Algorithm reference

<!-- Written by `make docs` from the algorithms' declarations. -->

An algorithm's full id is `smernik:<id>`. A choice is given by its number. A **bold** column is required. Each column
is found by its name, or named by the parameter `<COLUMN>_FIELD` unless another stands beside it. A layer of
points needs the column `id`, unless its columns are listed. Every output but `OUTPUT` can be skipped.
See also [Conventions](conventions.md) and [Automation](automation.md)."""

Row = tuple[str, ...]


def reference(drawings: Path = DRAWINGS) -> str:
    tasks = algorithms()
    families = {family: [task for task in tasks if task.family is family] for family in Group}
    common = _Common(tasks)
    contents = [
        (family.value, ", ".join(f"[`{task.key}`](#{task.key})" for task in members))
        for family, members in families.items()
    ]
    blocks = [_INTRODUCTION, _table(("Group", "Algorithms"), contents), *common.blocks()]
    for family, members in families.items():
        blocks.append(f"## {family.value}")
        for task in members:
            blocks += _algorithm(task, common, drawings)
    return "\n\n".join(filter(None, blocks)) + "\n"


class _Common:
    """The parameters, tables and outputs that are described once."""

    def __init__(self, tasks: list[Any]) -> None:
        parameters = Counter(row for task in tasks for row in _parameters(task))
        outputs = Counter(row for task in tasks for row in _outputs(task))
        columns = Counter(row for task in tasks for row in _columns(task))
        self.everywhere = [row for row, count in (parameters + outputs).items() if count == len(tasks)]
        # Inputs and the main output stay with their algorithm, where a reader looks for them.
        self.parameters = [row for row in _usual(parameters) if not re.search("points|table|file", row[2])]
        self.outputs = [row for row in _usual(outputs) if row[0] != "`OUTPUT`"]
        self.columns = [row for row in _usual(columns) if row[0] == "`OBSERVATIONS`"]

    def blocks(self) -> list[str]:
        return [
            "## Common parameters and outputs",
            f"Every algorithm has {_names(self.everywhere)}. Its section names the others that it has.",
            _table(_PARAMETER_HEADER, self.parameters),
            *(f"Columns of {name}: {columns}." for name, columns in self.columns),
            _table(_OUTPUT_HEADER, self.outputs),
        ]


def _usual(counts: Counter[Row]) -> list[Row]:
    """For each name, its commonest declaration, if enough algorithms share it."""
    rows = {row[0]: row for row, count in reversed(counts.most_common()) if count >= _COMMON_FROM}
    return sorted(rows.values())


def _algorithm(task: Any, common: _Common, drawings: Path) -> Iterator[str]:
    yield f"### {task.key}"
    if (drawings / f"{task.key}.svg").exists():
        yield f"![{_text(task.title)}](../icons/tasks/{task.key}.svg)"
    yield f"**{_text(task.title)}.** {_text(task.explanation[0])}"
    parameters, outputs = _parameters(task), _outputs(task)
    yield _table(_PARAMETER_HEADER, [row for row in parameters if row not in common.parameters])
    for name, columns in _columns(task):
        if columns == "**`id`**":
            continue
        shown = "the [common](#common-parameters-and-outputs) ones" if (name, columns) in common.columns else columns
        yield f"Columns of {name}: {shown}."
    yield _table(_OUTPUT_HEADER, [row for row in outputs if row not in common.outputs])
    shared = [row for row in parameters + outputs if row in common.parameters + common.outputs]
    if names := _names(row for row in shared if row not in common.everywhere):
        yield f"[Common](#common-parameters-and-outputs): {names}."


def _parameters(task: Any) -> list[Row]:
    return [
        (f"`{definition.name()}`", _text(definition.description()), _values(definition), _default(definition))
        for definition in inputs_of(task)
        if definition.type() != "field"
    ]


def _values(definition: Any) -> str:
    if definition.type() == "enum":
        return "; ".join(f"{number} {_text(label)}" for number, label in enumerate(definition.options()))
    return _TYPE_NAMES.get(type_of(definition), type_of(definition))


def _default(definition: Any) -> str:
    value = default_of(definition)
    if value is None:
        return "empty" if is_optional(definition) else "required"
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else f"{value:.12g}"


def _columns(task: Any) -> list[Row]:
    tables = [table for table in task.takes if getattr(table, "all_columns", ())]
    return [(f"`{table.name}`", "; ".join(map(_column, table.all_columns))) for table in tables]


def _column(column: Any) -> str:
    name = f"**`{column.name}`**" if column.required else f"`{column.name}`"
    if column.parameter_name != f"{column.name.upper()}_FIELD":
        name += f" (`{column.parameter_name}`)"
    return f"{name} ({_text(column.meaning)})" if column.meaning else name


def _outputs(task: Any) -> list[Row]:
    rows: list[Row] = []
    for output in task.all_outputs:
        fields = ", ".join(field.name for field in getattr(output, "fields", ()))
        rows.append((f"`{output.name}`", _text(output.label), output_type(output), f"`{fields}`" if fields else ""))
    return rows


def _names(rows: Iterable[Row]) -> str:
    return ", ".join(row[0] for row in rows)


def _text(text: str) -> str:
    return re.sub(r"([\\|*<\[`])", r"\\\1", text)


def _table(header: Row, rows: Iterable[Row]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]]) if lines[1:] else ""


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
    print(PAGE.relative_to(ROOT))

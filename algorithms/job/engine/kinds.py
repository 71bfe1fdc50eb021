"""The algorithms that can be steps, and the parameters that a step of each has."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from qgis.core import QgsProcessingParameterDefinition

from ....core.table import Kind
from ....layers.sources.held import HeldTable
from ...frame.algorithm import Algorithm
from ...frame.as_step import AsStep
from ...provider import algorithm_classes
from ..stored.contents import Contents

SHARED = ("LIMIT_SET", "LIMITS", "SCALE", "MEAN_HEIGHT", "SIGMA_ANGLE", "SIGMA_DISTANCE", "SIGMA_PPM", "REPORT_ROWS")
_NOT_OF_A_STEP = (
    *("LIMIT_SET", "LIMITS", "MEAN_HEIGHT", "SIGMA_POINT", "VECTOR_SCALE", "STRICT"),
    *("REPORT_ROWS", "REPORT_HEADER", "REPORT_LANGUAGE"),
)
"""The job decides these for all its steps, or they serve outputs that a step does not have."""
_PLAIN = ("number", "enum", "boolean", "string")


@cache
def step_kinds() -> dict[str, tuple[type[Algorithm], AsStep]]:
    """By the algorithm's id."""
    return {kind.key: (kind, kind.as_step) for kind in algorithm_classes() if kind.as_step}


def shared_parameters(contents: Contents) -> dict[str, Any]:
    """The job's settings that hold for its steps too."""
    return {name: value for name, value in contents.parameters().items() if name in SHARED}


def own_parameters(algorithm: Algorithm, values: Mapping[str, Any], contents: Contents) -> dict[str, Any]:
    """Returns those of `values` that a step must store. The others follow the job's settings when these change."""
    usual = {each.name(): each.defaultValue() for each in algorithm.parameterDefinitions()} | shared_parameters(
        contents
    )
    return {name: value for name, value in values.items() if value != "" and value != usual.get(name)}


def editable_definitions(algorithm: Algorithm, form: AsStep) -> list[Any]:
    """Returns the Processing definitions of the plain parameters that a step may have of its own."""
    hidden = {*_NOT_OF_A_STEP, *(choice.name for choice in form.choices.values()), form.clicked and form.clicked.name}
    for each in map(algorithm.parameterDefinition, form.plain):
        each.setFlags(each.flags() & ~QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return [each for each in algorithm.parameterDefinitions() if each.type() in _PLAIN and each.name() not in hidden]


def _continued(above: str, cell: str) -> str:
    return cell or above


def typed_table(name: str, form: AsStep, rows: Sequence[Mapping[str, str]]) -> HeldTable:
    """An optional column of names that is empty throughout counts as absent, as it would be from a file."""
    cells = {column.name: [row.get(column.name, "") for row in rows] for column in form.typed_columns}
    for column in form.continued:
        cells[column] = list(accumulate(cells[column], _continued, initial="1"))[1:]
    optional = (each for each in form.typed_columns if not (each.required or each.may_have_gaps))
    names = [each.name for each in optional if each.field.kind is Kind.TEXT]
    return HeldTable(name, {column: texts for column, texts in cells.items() if any(texts) or column not in names})

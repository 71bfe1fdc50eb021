"""Fills translated templates, and turns the core's problems into sentences.

A value that is a `Problem` becomes its sentence. Besides Python's own format specs, a template may use:

- `{value:angle}` for radians, and `{value:m}` for metres;
- `{value:tr}` for a text that is itself marked for translation;
- `{value:setting}` for the id of a parameter, which becomes its label in quotes;
- `{value:column}` for the name of a column, which becomes its label in Czech and Slovak, with no quotes;
- `{value:method}`, or any other key of `VALUE_NAMES`, for a word that such a field stores.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cache
from string import Formatter
from typing import Any

import numpy as np

from ..core.angles import AngleUnit
from ..core.problems import Problem
from .catalog import current_language, translated
from .column_names import column_label
from .in_a_job import IN_A_JOB
from .sentences import SENTENCES
from .setting_names import is_in_job, setting_label, setting_name
from .value_names import VALUE_NAMES, value_name


def _filled(template: str, values: Mapping[str, Any], angle_unit: AngleUnit) -> str:
    parts = []
    for literal, name, spec, _conversion in _parsed(template):
        parts.append(literal if name is None else literal + _formatted(values[name], spec or "", angle_unit))
    return "".join(parts)


@cache
def _parsed(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    """One template may fill a note in every row, and `Formatter.format` would parse it each time."""
    return list(Formatter().parse(template))


def _formatted(value: Any, spec: str, angle_unit: AngleUnit) -> str:
    if isinstance(value, Problem):
        return describe(value, angle_unit)
    if spec == "angle":
        return _angle_text(value, angle_unit)
    if spec == "m":
        # A gap of a tenth of a millimetre must not read as none.
        return f"{value:.4f} m" if 0 < abs(value) < 0.01 else f"{value:.3f} m"
    if spec == "tr":
        return translated(value)
    if spec == "setting":
        return setting_name(value)
    if spec == "column":
        return _column_text(value)
    if spec in VALUE_NAMES:
        return value_name(spec, str(value))
    return format(value, spec)


def _column_text(name: str) -> str:
    """A task that takes a point from a parameter, not from a table, gives that parameter's id as the column."""
    if current_language() == "en":
        return setting_name(name)
    return setting_label(name) or column_label(name)


def _angle_text(angle: float, unit: AngleUnit) -> str:
    number = float(unit.from_radians(np.array(angle), 5))
    if unit is AngleUnit.DMS and math.isfinite(number):
        degrees, digits = f"{number:.5f}".split(".")
        return f"{degrees}°{digits[:2]}′{digits[2:4]}.{digits[4]}″"
    return f"{number:.4f} gon" if unit is AngleUnit.GON else f"{number:.5f}°"


def tr(text: str, /, **values: Any) -> str:
    """`text` in the language in force, with `values` filled in."""
    return _filled(translated(text), values, AngleUnit.GON) if values else translated(text)


def describe(problem: Problem, angle_unit: AngleUnit = AngleUnit.GON) -> str:
    sentence = IN_A_JOB[problem.code] if is_in_job() and problem.code in IN_A_JOB else SENTENCES[problem.code]
    return _filled(translated(sentence), problem.values, angle_unit)


def describe_all(problems: Iterable[Problem], angle_unit: AngleUnit = AngleUnit.GON) -> str:
    """Returns `problems` as one note in the language in force. No sentence stands in it twice.

    Those of a row are `notes.problems()[row]`, where a row that has none is absent. Their angles are radians, and are
    shown in `angle_unit`.

    >>> from smernik.core.angles import GON
    >>> from smernik.core.problems import problem
    >>> from smernik.i18n import describe_all
    >>> parallel = problem("parallel_rays", first=50 * GON, second=250 * GON)
    >>> describe_all([parallel, parallel])
    'The rays 50.0000 gon and 250.0000 gon are parallel and never meet. Check both bearings.'
    """
    return " ".join(dict.fromkeys(describe(problem, angle_unit) for problem in problems))

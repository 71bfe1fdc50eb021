"""Fills translated templates, and turns the core's problems into sentences.

Besides Python's own format specs, a template may use `{value:angle}` for radians, `{value:m}` for metres and
`{value:tr}` for a text that is itself marked for translation. A value that is a `Problem` becomes its sentence.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from string import Formatter
from typing import Any

import numpy as np

from ..core.angles import AngleUnit
from ..core.problems import FAILED, OK, WARNING, Problem
from ..core.table import Field
from .catalog import _, translated
from .sentences import SENTENCES

_STATUS_NAMES = {OK: _("ok"), WARNING: _("warning"), FAILED: _("failed")}


class _Filler(Formatter):
    def __init__(self, angle_unit: AngleUnit) -> None:
        self._angle_unit = angle_unit

    def format_field(self, value: Any, format_spec: str) -> Any:
        if isinstance(value, Problem):
            return describe(value, self._angle_unit)
        if format_spec == "angle":
            return _angle_text(value, self._angle_unit)
        if format_spec == "m":
            # A gap of a tenth of a millimetre must not read as none.
            return f"{value:.4f} m" if 0 < abs(value) < 0.01 else f"{value:.3f} m"
        if format_spec == "tr":
            return translated(value)
        return format(value, format_spec)


def _angle_text(angle: float, unit: AngleUnit) -> str:
    number = float(unit.from_radians(np.array(angle), 5))
    if unit is AngleUnit.DMS and math.isfinite(number):
        degrees, digits = f"{number:.5f}".split(".")
        return f"{degrees}°{digits[:2]}′{digits[2:4]}.{digits[4]}″"
    return f"{number:.4f} gon" if unit is AngleUnit.GON else f"{number:.5f}°"


def tr(text: str, /, **values: Any) -> str:
    """`text` in the language in force, with `values` filled in."""
    return _Filler(AngleUnit.GON).vformat(translated(text), (), values) if values else translated(text)


def describe(problem: Problem, angle_unit: AngleUnit = AngleUnit.GON) -> str:
    return _Filler(angle_unit).vformat(translated(SENTENCES[problem.code]), (), problem.values)


def describe_all(problems: Iterable[Problem], angle_unit: AngleUnit = AngleUnit.GON) -> str:
    """One note, in which no sentence stands twice."""
    return " ".join(dict.fromkeys(describe(problem, angle_unit) for problem in problems))


def status_name(status: str) -> str:
    """For protocols and legends. The field `status` keeps the English word in every language."""
    return translated(_STATUS_NAMES[status])


def field_label(field: Field) -> str:
    return f"{translated(field.label)} {field.suffix}".rstrip()

"""Numbers and angles in attributes. What cannot be read gives NaN."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

import numpy as np

from ...core.arrays import Floats
from ...core.problems import SurveyError
from ...core.reading.parsing import parse_number
from .grammar import token

Attributes = Mapping[str, str]

LARGEST = 1e15
"""No survey holds more, and products of such numbers do not overflow."""
_SEXAGESIMAL = re.compile(r"\s*([+-]?)(\d{1,4})-(\d{1,3})-(\d+(?:[.,]\d*)?(?:[eE][+-]?\d{1,3})?)\s*", re.ASCII)


def number(text: str) -> float:
    try:
        value = float(text) if text.isascii() and "_" not in text else parse_number(text)
    except ValueError:
        value = parse_number(text)
    return value if abs(value) <= LARGEST else math.nan


def numbers(written: Sequence[str]) -> Floats:
    joined = "".join(written)
    if joined.isascii() and "_" not in joined:
        with suppress(ValueError):
            values = np.fromiter(map(float, written), float, len(written))
            return np.where(np.abs(values) <= LARGEST, values, np.nan)
    return np.fromiter(map(number, written), float, len(written))


def sexagesimal(text: str) -> float:
    """Degrees, from `57-32-28.4`. A full 60 passes, since programs that round write it."""
    match = _SEXAGESIMAL.fullmatch(text)
    if not match:
        return math.nan
    sign, degrees, minutes, seconds = match[1], int(match[2]), int(match[3]), float(match[4].replace(",", "."))
    if minutes > 60 or seconds > 60:
        return math.nan
    return (-1 if sign == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)


def shown(text: str) -> str:
    """Short enough for a message."""
    return text if len(text) <= 40 else text[:40] + "…"


def listed(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(map(shown, distinct[:10])) + ", …" * (len(distinct) > 10)


def number_between(attributes: Attributes, name: str, line: int, default: float, low: float, high: float) -> float:
    if name not in attributes:
        return default
    value = number(attributes[name])
    if math.isnan(value):
        raise SurveyError("gama_bad_number", line=line, name=name, value=shown(attributes[name]))
    if not low < value < high:
        code = "gama_not_positive" if high == math.inf else "gama_not_between"
        raise SurveyError(code, line=line, name=name, value=shown(attributes[name]), low=low, high=high)
    return value


def choice(attributes: Attributes, name: str, line: int, default: str, allowed: Sequence[str]) -> str:
    value = token(attributes.get(name, default))
    if value not in allowed:
        raise SurveyError(
            "gama_bad_choice", line=line, name=name, value=shown(value), allowed=listed(filter(None, allowed))
        )
    return value

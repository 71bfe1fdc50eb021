"""Attribute values of any type, as arrays of ids, numbers and angles."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from qgis.core import NULL

from ..core.arrays import Floats, Mask, Texts, texts
from ..core.parsing import id_of_number

_PLAIN_DECIMALS = re.compile(r"[0-9.\-]*")


def text_of(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return id_of_number(value)
    if isinstance(value, int):
        return str(value)
    if value is None or value == NULL:
        return ""
    return str(value.toString() if hasattr(value, "toString") else value)


def to_texts(values: Sequence[Any]) -> Texts:
    return texts([value.strip() if type(value) is str else text_of(value) for value in values])


def to_numbers(values: Sequence[Any], parse: Callable[[str], float]) -> tuple[Floats, Mask]:
    """NaN for an empty value and for an unreadable one. The mask tells which were unreadable."""
    types = set(map(type, values))
    if types <= {float, int, type(None)} or (types == {str} and _PLAIN_DECIMALS.fullmatch("".join(values))):
        with suppress(ValueError):
            numbers = np.array(values, dtype=float)
            return _without_infinities(numbers, np.zeros(len(numbers), dtype=bool))
    numbers = np.full(len(values), np.nan)
    unreadable = np.zeros(len(values), dtype=bool)
    for row, value in enumerate(values):
        if type(value) is float:
            numbers[row] = value
        elif text := text_of(value):
            numbers[row] = number = parse(text)
            unreadable[row] = math.isnan(number)
    return _without_infinities(numbers, unreadable)


def _without_infinities(numbers: Floats, unreadable: Mask) -> tuple[Floats, Mask]:
    infinite = np.isinf(numbers)
    return np.where(infinite, np.nan, numbers), unreadable | infinite

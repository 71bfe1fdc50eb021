"""Cells of any type as numbers and angles, in the units that their headings name."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ...core.angles import AngleUnit
from ...core.arrays import Floats
from ...core.reading.parsing import id_of_number
from ...core.table import Kind
from .cells import DateCell, number, thousands_mark

ANGLE_UNITS = {
    **dict.fromkeys(("gon", "g", "gony", "grad", "grady", "grads"), AngleUnit.GON),
    **dict.fromkeys(("°", "deg", "degree", "degrees", "stupne", "stupnov", "st"), AngleUnit.DEGREES),
    **dict.fromkeys(("ddd.mmss", "dd.mmss", "d.mmss", "ddd,mmss", "dms", "°.′′′"), AngleUnit.DMS),
}
"""As `parsing.plain` spells them."""
FACTORS = {
    Kind.LENGTH: {"m": 1.0, "metry": 1.0, "metre": 1.0, "metres": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0},
    Kind.AREA: {"m2": 1.0, "ha": 10_000.0},
}
_NO_VALUE = frozenset(("", "-", "--", "---", "–", "—", "NULL"))
_PLAIN_DECIMALS = re.compile(r"[0-9.,\-;]*")
_LARGEST = 1e15


def text_of(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
    return "" if cell is None else id_of_number(cell) if isinstance(cell, float) else str(cell)


def texts_of(cells: Sequence[Any]) -> list[str]:
    try:
        return list(map(str.strip, cells))
    except TypeError:
        return list(map(text_of, cells))


def numbers_of(cells: Sequence[Any]) -> tuple[Floats, dict[int, str]]:
    """NaN for an empty cell and for one that is no number. The text of each of the latter, by its position."""
    numbers = _plain_numbers(cells)
    if numbers is not None and not (np.abs(numbers) >= _LARGEST).any():
        return numbers, {}
    typed = texts_of(cells)
    # Beside 1,944.811, the comma of 1,944 parts thousands too.
    marks = {thousands_mark(text) for text in typed if "," in text and "." in text} - {""}
    whole = re.compile(rf"-?[1-9]\d{{0,2}}[{''.join(marks)}]\d{{3}}") if len(marks) == 1 else None
    numbers, unread = np.full(len(cells), np.nan), {}
    for place, (cell, text) in enumerate(zip(cells, typed)):
        if text not in _NO_VALUE:
            plain = re.sub("[.,]", "", text) if whole and whole.fullmatch(text) else text
            numbers[place] = value = math.nan if isinstance(cell, DateCell) or text.endswith("m") else number(plain)
            if math.isnan(value):
                unread[place] = text
    return numbers, unread


def _plain_numbers(cells: Sequence[Any]) -> Floats | None:
    """The usual column, at numpy's speed. None for any other."""
    with suppress(ValueError, OverflowError):
        types = set(map(type, cells))
        if types <= {float, int, type(None)}:
            return np.array(cells, dtype=float)
        if all(issubclass(kind, str) and kind is not DateCell for kind in types):
            joined = ";".join(cells)
            parts = joined.replace(",", ".").split(";")
            if _PLAIN_DECIMALS.fullmatch(joined) and len(parts) == len(cells):
                return np.array([float(part) if part else math.nan for part in parts])
    return None

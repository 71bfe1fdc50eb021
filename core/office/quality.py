"""The Czech cadastre's quality codes."""

from __future__ import annotations

from collections.abc import Container

import numpy as np

from ..arrays import Floats, Texts, number_distinct
from ..reading.parsing import parse_number

CODES = (3, 4, 5, 6, 7, 8)
_LEAST_ACCURATE_FIRST = ("8", "5", "7", "4", "6", "3")
"""By their limits of areas. Codes 6 to 8 are of digitised points, and 6 is finer than the measured 4."""


def read_codes(typed: Texts, default: int) -> Floats:
    """`default` for an empty text, and NaN for one that is no quality code."""
    numbers, distinct = number_distinct(typed.tolist())
    codes = np.array([parse_number(text) if text else default for text in distinct], dtype=float)
    return np.where(np.isin(codes, CODES), codes, np.nan)[numbers]


def codes_among(codes: Floats) -> list[int]:
    return [code for code in CODES if (codes == code).any()]


def least_accurate(codes: Container[str]) -> str:
    """Empty if none of them is a quality code."""
    return next((code for code in _LEAST_ACCURATE_FIRST if code in codes), "")

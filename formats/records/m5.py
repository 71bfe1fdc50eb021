"""Zeiss and Trimble M5. A line has five blocks between bars: the format, an address, a text, and three values."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from .units import FOOT, METRE, named_unit, number

CANCELLED = "#####"
"""A DiNi writes it into the text of a record that was measured again."""
_START = re.compile(r"For[\s_]M5\|")
_STAFF_READING = re.compile(r"\| ?(?:R[bfz]?|L[rvz]?)\s+[-\d]")
_LENGTH_UNITS = {"m": METRE, "ft": FOOT, "in": FOOT / 12, "mm": 0.001}
_BLOCKS = 7


class Line(NamedTuple):
    kind: str
    """Such as PI1 for a point, or TI for a text."""
    text: str
    """Its 27 characters, whose places matter."""
    values: dict[str, tuple[str, str]]
    """The digits and the unit, by what they are: SD, Hz and so on."""
    is_faulty: bool


def recognises(records: Iterable[str]) -> bool:
    return any(map(_START.match, records))


def is_of_a_level(records: Iterable[str]) -> bool:
    return any(_START.match(text) and _STAFF_READING.search(text) for text in records)


def is_line(text: str) -> bool:
    return bool(_START.match(text))


def line_of(text: str) -> Line | None:
    """None for one that is not whole."""
    blocks = text.replace("\xa0", " ").split("|")
    if len(blocks) != _BLOCKS:
        return None
    values = {}
    for block in map(str.lstrip, blocks[3:6]):
        if name := block[:2].strip():
            digits, _space, unit = block[2:].strip().partition(" ")
            values[name] = digits, unit.strip()
    return Line(blocks[2][:3].strip(), blocks[2][4:], values, bool(blocks[6].strip()))


def length_of(line: Line, name: str, at: int) -> float:
    """NaN where the line has none. `at` is its number in the file."""
    if name not in line.values:
        return math.nan
    digits, unit = line.values[name]
    return number(digits) * (_LENGTH_UNITS.get(unit) or named_unit(_LENGTH_UNITS, unit, at))

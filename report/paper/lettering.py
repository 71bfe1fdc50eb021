"""How much room a text takes in Arial, worked out with no font at hand. A wider font is narrowed to fit."""

from __future__ import annotations

import unicodedata
from functools import cache

from ..markup import printable

LEADING, BOLD = 1.15, 1.07
_USUAL, _CAPITAL = 0.556, 0.7
_WIDTHS = {"ijl'|": 0.222, " \xa0.,:;/!ftI[]": 0.278, "r-()²„“": 0.333, "cksvxyzJ": 0.5, "FTZ+=": 0.611}
_WIDTHS |= {"GOQ": 0.778, "mM": 0.833, "w": 0.722, "W@%…": 0.96}
_SMALLEST = 1.2


@cache
def _width(letter: str) -> float:
    bare = unicodedata.normalize("NFD", letter)[0]
    return next((width for alike, width in _WIDTHS.items() if bare in alike), _CAPITAL if bare.isupper() else _USUAL)


def text_width(text: str, size: float, *, is_bold: bool = False) -> float:
    return sum(map(_width, text)) * size * (BOLD if is_bold else 1.0)


def lines_of(text: str) -> list[str]:
    return printable(text).replace("\t", " ").splitlines() or [""]


def wrapped(text: str, size: float, room: float) -> list[str]:
    lines = []
    for paragraph in lines_of(text):
        first, *words = paragraph.split(" ")
        lines.append(first)
        for word in words:
            if text_width(f"{lines[-1]} {word}", size) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def fitted(text: str, size: float, width: float, height: float) -> tuple[list[str], float]:
    """Returns the lines of a text in a box, and the size at which they fit it."""
    while True:
        lines = wrapped(text, size, width)
        fits = len(lines) * size * LEADING <= height and all(text_width(line, size) <= width for line in lines)
        if fits or size <= _SMALLEST:
            return lines, size
        size = round(size - 0.1, 2)

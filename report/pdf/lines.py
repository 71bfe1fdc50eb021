"""The strips that a page is filled with, and the type that they are set in. Lengths are the device's dots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qgis.PyQt.QtGui import QFont, QFontDatabase, QFontMetricsF

from ..markup import printable

DOTS_PER_INCH = 1200
MM, POINT = DOTS_PER_INCH / 25.4, DOTS_PER_INCH / 72
WIDTH = 180 * MM
_FAMILIES = ("Arial", "Liberation Sans", "Helvetica", "DejaVu Sans")
_LEADING = 1.24


def text_family() -> str:
    """Empty where Qt finds no font at all."""
    # Qt 6 asks the class, and Qt 5 an instance of it.
    try:
        installed = QFontDatabase.families()
    except TypeError:
        installed = QFontDatabase().families()
    return next((family for family in (*_FAMILIES, *installed) if family in installed), "")


class Type:
    def __init__(self, family: str, points: float, *, bold: bool = False, italic: bool = False) -> None:
        self.font = QFont(family)
        self.font.setPixelSize(round(points * POINT))
        self.font.setBold(bold)
        self.font.setItalic(italic)
        self.font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self.font.setKerning(False)
        self.size, self.height = points * POINT, points * POINT * _LEADING
        self._metrics = QFontMetricsF(self.font)

    def width(self, text: str) -> float:
        return float(self._metrics.horizontalAdvance(text))

    def wrapped(self, text: str, room: float) -> list[str]:
        return [
            line.replace("\xa0", " ")
            for paragraph in printable(text).splitlines() or [""]
            for line in self._filled(paragraph, room)
        ]

    def _filled(self, paragraph: str, room: float) -> Iterator[str]:
        line = ""
        for word in filter(None, paragraph.replace("\t", " ").split(" ")):
            if line and self.width(f"{line} {word}") <= room:
                line = f"{line} {word}"
                continue
            if line:
                yield line
            line = word
            # A word that is longer than the line is broken anywhere.
            while len(line) > 1 and (width := self.width(line)) > room:
                fits = max(1, min(len(line) - 1, int(len(line) * room / width)))
                while fits > 1 and self.width(line[:fits]) > room:
                    fits -= 1
                yield line[:fits]
                line = line[fits:]
        yield line


class Words(NamedTuple):
    left: float
    text: str
    type: Type


class Picture(NamedTuple):
    left: float
    width: float
    svg: str


@dataclass
class Line:
    """It is never parted by the end of a page."""

    height: float
    words: Sequence[Words] = ()
    pictures: Sequence[Picture] = ()
    width: float = WIDTH
    """Of its tint and its rules."""
    tint: str = ""
    rule_above: str = ""
    rule_below: str = ""
    """Their colours, or empty for none."""
    uprights: Sequence[float] = ()
    space_above: float = 0.0
    keeps_next: bool = False
    header: Sequence[Line] = ()
    """Of its table, to be repeated if this line opens a page."""
    parts: Sequence[tuple[float, Line]] = ()
    """Lines within this one, each with its distance from the top."""

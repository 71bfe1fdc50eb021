"""What one book has of its own: its instrument, its units and its point numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ....core.angles import GON, AngleUnit
from ....core.fieldwork.observations import DistanceKind
from ....core.precision import Precision
from ....core.problems import SurveyError
from ....core.reading.parsing import parse_number
from ....i18n import _
from ...frame.parameters import Text
from ...frame.run import Run

BOOK_SETTINGS = Text(
    "BOOK_SETTINGS", _("Settings of single books, such as tuesday.zap: addend=1000"), advanced=True, has_lines=True
)
Typed = dict[str, dict[str, str]]
"""By the name of a book, its keys and values as text."""
_LINE = re.compile(r"(.+?):\s*(\w+\s*=.*)")


@dataclass(frozen=True)
class BookSettings:
    """What is None is as the run's parameters say."""

    instrument: str = ""
    sigma_angle: float | None = None
    """Milligon."""
    sigma_distance: float | None = None
    """Millimetres."""
    sigma_ppm: float | None = None
    distance_kind: DistanceKind | None = None
    distance_constant: float = 0.0
    angle_unit: AngleUnit | None = None
    stated_unit: AngleUnit | None = None
    """The unit that the file names, wrongly."""
    prefix: str = ""
    addend: int = 0
    occupations: bool = True

    def precision(self, usual: Precision) -> Precision | None:
        """None for a book that is measured with the usual instrument."""
        if self.sigma_angle is None and self.sigma_distance is None and self.sigma_ppm is None:
            return None
        return Precision(
            usual.angle if self.sigma_angle is None else self.sigma_angle * GON / 1000,
            usual.distance if self.sigma_distance is None else self.sigma_distance / 1000,
            usual.ppm if self.sigma_ppm is None else self.sigma_ppm,
        )


def _between(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= (value := parse_number(text)) <= high:
            raise ValueError(text)
        return value

    return number


def _whole(text: str) -> int:
    if (value := _between(0, 1e12)(text)) != math.floor(value):
        raise ValueError(text)
    return int(value)


_READERS: dict[str, Callable[[str], Any]] = {
    "instrument": str,
    "sigma_angle": _between(0.001, 1000),
    "sigma_distance": _between(0, 1000),
    "sigma_ppm": _between(0, 1000),
    "distance_kind": lambda text: DistanceKind[text.upper()],
    "distance_constant": _between(-1, 1),
    "angle_unit": lambda text: AngleUnit[text.upper()],
    "stated_unit": lambda text: AngleUnit[text.upper()],
    "prefix": str,
    "addend": _whole,
    "occupations": lambda text: {"yes": True, "no": False}[text.lower()],
}


def parse_book_settings(text: str) -> Typed:
    """Each line is a book's name, a colon, and `key=value` with semicolons between them."""
    typed: Typed = {}
    for line in filter(None, map(str.strip, text.splitlines())):
        if not (parts := _LINE.fullmatch(line)):
            raise SurveyError("book_settings_unreadable", text=line, parameter=BOOK_SETTINGS.name)
        entries = (entry.partition("=") for entry in parts[2].split(";") if entry.strip())
        typed.setdefault(parts[1].strip(), {}).update({key.strip().lower(): value.strip() for key, _, value in entries})
    return typed


def write_book_settings(typed: Typed) -> str:
    """The reverse of `parse_book_settings`. An empty value is left out."""
    entries = {
        name: [f"{key}={' '.join(value.replace(';', ',').split())}" for key, value in values.items() if value]
        for name, values in typed.items()
    }
    return "\n".join(f"{name}: {'; '.join(listed)}" for name, listed in entries.items() if listed)


def settings_of(name: str, typed: Mapping[str, str]) -> BookSettings:
    values = {}
    for key, text in typed.items():
        if key not in _READERS:
            raise SurveyError("book_setting_unknown", name=name, key=key, keys=", ".join(_READERS))
        try:
            values[key] = _READERS[key](text)
        except (KeyError, ValueError):
            raise SurveyError("book_setting_wrong", name=name, key=key, value=text) from None
    return BookSettings(**values)


def read_book_settings(run: Run, names: list[str]) -> list[BookSettings]:
    """Returns those of each of the run's books. A line for any other is refused: it would be passed over."""
    typed = parse_book_settings(run[BOOK_SETTINGS])
    for name in typed.keys() - set(names):
        raise SurveyError("book_settings_no_book", name=name, names=", ".join(names), parameter=BOOK_SETTINGS.name)
    for line in write_book_settings(typed).splitlines():
        run.state(_("Settings of a book"), line)
    return [settings_of(name, typed.get(name, {})) for name in names]

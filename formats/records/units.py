"""Numbers and angles as instruments write them, turned into metres and radians."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from typing import TypeVar

from ...core.angles import DEGREE, FULL, GON, AngleUnit
from ...core.problems import Problem, SurveyError, problem

METRE, FOOT, US_FOOT = 1.0, 0.3048, 1200 / 3937
MIL = FULL / 6400
SHOWN = 60
"""A message quotes no more characters of the file than this."""

AngleReader = Callable[[str], float]
_Unit = TypeVar("_Unit")
_NUMBER = re.compile(r"\s*[+-]?(?:\d{1,16}(?:\.\d{0,20})?|\.\d{1,20})(?:[eE]-\d{1,3})?\s*", re.ASCII)
"""XML writers give a number near zero with an exponent."""
_DIGITS = 16


class RecordError(Exception):
    """Fails one record. The rest of the file is still read."""

    def __init__(self, cause: Problem) -> None:
        super().__init__(cause.code)
        self.cause = cause


def number(text: str) -> float:
    """NaN for an empty field."""
    # Most are plain digits with a point, which is told in a third of the time that the pattern takes.
    if (text.replace(".", "", 1).isdigit() and text.isascii() and len(text) <= _DIGITS) or _NUMBER.fullmatch(text):
        return float(text)
    if text := text.strip():
        raise RecordError(problem("raw_not_a_number", value=text[:SHOWN]))
    return math.nan


def _decimal_angles(unit: float) -> AngleReader:
    def read(text: str) -> float:
        angle = number(text) * unit
        return angle if 0.0 <= angle <= FULL else within_circle(angle, text)

    return read


gons, degrees, mils, radians = map(_decimal_angles, (GON, DEGREE, MIL, 1.0))


def sexagesimal(text: str) -> float:
    """DDD.MMSSs. The digits are split as text, since 10.30 as a float lies under 10°30′."""
    value = number(text)
    if math.isnan(value):
        return value
    digits = (f"{value:.12f}" if "e" in text.lower() else text.strip()).partition(".")[2].ljust(4, "0")
    minutes, seconds = int(digits[:2]), float(f"{digits[2:4]}.{digits[4:]}")
    # Some firmware rounds 59.6″ up to 60″ and does not carry.
    if minutes >= 60 or seconds > 60:
        raise RecordError(problem("raw_not_sexagesimal", value=text.strip()))
    return within_circle(math.copysign(int(abs(value)) + minutes / 60 + seconds / 3600, value) * DEGREE, text)


def within_circle(angle: float, text: str) -> float:
    if abs(angle) > FULL + 1e-9:
        raise RecordError(problem("raw_over_circle", value=text.strip()))
    return angle


def zenith_of_elevation(elevation: float) -> float:
    """Holds for a circle that runs from −90° to 90° and for one that runs on to 360°."""
    return (math.pi / 2 - elevation) % FULL


def named_unit(units: Mapping[str, _Unit], name: str, line: int) -> _Unit:
    """A unit that is not known stops the import, because every later number would be a guess."""
    key = re.sub(r"[^a-z0-9]", "", name.lower())
    if key not in units:
        raise SurveyError("raw_unknown_unit", line=line, value=name.strip()[:SHOWN])
    return units[key]


UNNAMED_UNITS = {
    AngleUnit.GON: (gons, "raw_taken_as_gon"),
    AngleUnit.DEGREES: (degrees, "raw_taken_as_degrees"),
    AngleUnit.DMS: (sexagesimal, "raw_taken_as_dms"),
}
"""How the angles of a file that names no unit are read, and the warning that says so."""

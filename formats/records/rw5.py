"""The records of a Carlson or TDS RW5 file: a type, fields that start with their names, and a description."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...core.reading.parsing import parse_number

METRES_IN_UNIT = {"0": 0.3048, "1": 1.0, "2": 1200 / 3937}
"""By the field UN of the record MO."""
_TELLING = re.compile(r"(?:--)?(?:JB,NM|MO,AD)|GPS,PN|OC,OP|(?:SS|TR),OP|BK,OP|SP,PN")
_LINES_TO_TELL = 200


class Record(NamedTuple):
    kind: str
    fields: dict[str, str]
    description: str

    def number(self, name: str) -> float:
        return parse_number(self.fields.get(name, ""))

    def degrees(self, name: str) -> float:
        """From dd.mmssss. NaN for 60 minutes or seconds."""
        whole, _point, digits = self.fields.get(name, "").lstrip("+-").partition(".")
        digits = digits.ljust(4, "0")
        if not ((whole + digits).isascii() and (whole + digits).isdigit() and self.fields.get(name)):
            return math.nan
        minutes, seconds = int(digits[:2]), float(f"{digits[2:4]}.{digits[4:]}")
        degrees = float(whole or 0) + minutes / 60 + seconds / 3600 if max(minutes, seconds) < 60 else math.nan
        return -degrees if self.fields[name].startswith("-") else degrees


def recognises(lines: Sequence[str]) -> bool:
    return any(_TELLING.match(line) for line in lines[:_LINES_TO_TELL])


def record_of(line: str) -> Record:
    body, _dashes, description = line.strip().partition(",--")
    kind, *fields = body.split(",")
    return Record(kind, {field[:2].strip(): field[2:].strip() for field in fields}, description.strip())

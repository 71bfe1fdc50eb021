"""The numbers of new points and the names of files, as Czech decree 357/2013 has them (annex 16.5 and 18)."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...core.points.numbers import OWN_DIGITS, RECORD_DIGITS

_UNIT, _RECORD = re.compile(r"(?<!\d)\d{6}(?!\d)", re.ASCII), re.compile(r"\d{1,5}", re.ASCII)
_OWN, _FULL = re.compile(r"0{0,4}(\d{1,4})", re.ASCII), re.compile(r"(\d{6})?(\d{5})(\d{4})", re.ASCII)
_PLAN = "GP"
_LAST_RECORD = 89999
_BETWEEN_SERIES = 4000
"""Detail points have the own numbers below it, and auxiliary points those above."""


@dataclass(frozen=True)
class SurveyRecord:
    """The code of the cadastral unit, and the five digits of the survey record (ZPMZ) in it."""

    unit: str
    number: str

    @classmethod
    def named_by(cls, unit: str, record: str) -> SurveyRecord | None:
        """None unless `unit` holds a code of six digits, as in “681423 Lhota”, and `record` is a record's number."""
        codes, is_record = _UNIT.findall(unit), _RECORD.fullmatch(record) and 1 <= int(record) <= _LAST_RECORD
        return cls(codes[0], record.zfill(RECORD_DIGITS)) if len(codes) == 1 and is_record else None

    def file_name(self, part: str) -> str:
        """Of one of its parts, such as “prot.pdf”. The geometric plan, “GP.pdf”, is named beside the record."""
        if part.startswith(_PLAN):
            return f"{self.unit}_{_PLAN}_{self.number}{part.removeprefix(_PLAN)}"
        return f"{self.unit}_ZPMZ_{self.number}_{part}"


@dataclass(frozen=True)
class PointNumber:
    """The parts of a point's number. The unit and the record are empty where nothing names them."""

    unit: str
    record: str
    own: int

    @classmethod
    def read(cls, point_id: str, record: SurveyRecord | None = None) -> PointNumber | None:
        """Reads an own number, or one of 9 or 15 digits, and takes what it lacks from `record`. None for any other."""
        unit, number = (record.unit, record.number) if record else ("", "")
        if full := _FULL.fullmatch(point_id):
            found = cls(full[1] or unit, full[2], int(full[3]))
        elif own := _OWN.fullmatch(point_id):
            found = cls(unit, number, int(own[1]))
        else:
            return None
        return None if found.own in (0, _BETWEEN_SERIES) else found

    @property
    def full(self) -> str:
        return f"{self.record}{self.own:0{OWN_DIGITS}}"

    @property
    def is_auxiliary(self) -> bool:
        return self.own > _BETWEEN_SERIES

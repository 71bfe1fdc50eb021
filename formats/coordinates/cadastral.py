"""The list of new points that goes to a cadastral office, and the names of what is handed in."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ...core.arrays import Points, Texts, texts
from ...core.points import natural_order, some_ids, with_prefix
from ...core.problems import SurveyError
from ...core.rounding import round_half_up
from .writer import as_cell, one_line

_UNIT, _RECORD = re.compile(r"(?<!\d)\d{6}(?!\d)"), re.compile(r"\d{1,5}")


@dataclass(frozen=True)
class SurveyRecord:
    """The code of the cadastral unit, and the number of the survey record (ZPMZ) in it."""

    unit: str
    number: str

    @classmethod
    def named_by(cls, unit: str, record: str) -> SurveyRecord | None:
        """None unless `unit` holds a code of six digits, as in “681423 Lhota”, and `record` is a number."""
        codes = _UNIT.findall(unit)
        return cls(codes[0], record.zfill(5)) if len(codes) == 1 and _RECORD.fullmatch(record) else None

    @property
    def prefix(self) -> str:
        return self.unit + self.number

    @property
    def stem(self) -> str:
        return f"{self.unit}_ZPMZ_{self.number}"


def file_names(stem: str) -> tuple[str, str]:
    """Of the protocol and of the list."""
    return f"{stem}_prot.pdf", f"{stem}_ss.txt"


def write_cadastral_list(ids: Texts, yx: Points, quality: Texts, notes: Sequence[str], prefix: str) -> str:
    """Sorted by the full number. A measured point's map pair equals its position pair, and both are written."""
    numbers = [with_prefix(one_line(point_id), prefix) for point_id in ids.tolist()]
    if twice := [number for number, count in Counter(numbers).items() if count > 1]:
        raise SurveyError("numbers_collide", ids=some_ids(texts(twice)))
    width, lines = max(map(len, numbers), default=0), []
    rows = zip(numbers, round_half_up(yx, 2).tolist(), quality.tolist(), notes)
    for number, (y, x), code, note in sorted(rows, key=lambda row: natural_order(row[0])):
        pair = f"{y:10.2f}  {x:11.2f}"
        lines.append("  ".join([as_cell(number).ljust(width), pair, pair, code or "-", note]).rstrip())
    return "".join(line + "\r\n" for line in lines)

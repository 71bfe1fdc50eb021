"""What the lines of a list say, gathered one by one."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.problems import Problem, problem
from .cells import is_decimal, number

_NO_VALUE = frozenset(("", "-", "--", "---", "–", "—", "?", "n/a", "nan", "null", "none", "#n/a"))
_SHORTENED_ID = re.compile(r"\d(?:[.,]\d+)?E\+\d\d")
_LIKE_COORDINATE = re.compile(r"(?<![\d.])(?:\d+[.,]\d+|\d{5,}[.,]\d+)(?![\d.])")
_DECIMAL_ID = re.compile(r"-?\d{3,}[.,]\d{2,}")
_LONG_NUMBER = re.compile(r"\d{5}")
_PREPOSITIONS = "AIKOSUVZ"
_SHOWN = 80


class Entry(NamedTuple):
    line: int
    id: str
    y: float = math.nan
    x: float = math.nan
    z: float = math.nan
    quality: str = ""
    code: str = ""


@dataclass
class Entries:
    """An entry for every line that is, or should be, a point. Problems are keyed by its position."""

    rows: list[Entry] = field(default_factory=list)
    failures: dict[int, Problem] = field(default_factory=dict)
    doubts: dict[int, Problem] = field(default_factory=dict)
    titles: list[tuple[int, str]] = field(default_factory=list)
    """Lines of text that are neither points, headers nor comments."""
    unread_columns: list[str] = field(default_factory=list)

    def add(self, line: int, point_id: str, y: str, x: str, z: str = "", quality: str = "", code: str = "") -> None:
        entry = Entry(line, point_id, number(y), number(x), number(z) if z else math.nan, quality, code)
        if math.isnan(entry.y) or math.isnan(entry.x):
            cell = y if math.isnan(entry.y) else x
            self.fail(line, point_id, problem("bad_coordinate", value=shown(cell)) if cell else problem("short_line"))
        elif not point_id:
            self.fail(line, point_id, problem("no_id"))
        elif _SHORTENED_ID.fullmatch(point_id):
            self.fail(line, point_id, problem("shortened_id", id=point_id))
        else:
            self.rows.append(entry)
            if math.isnan(entry.z) and not is_blank(z):
                self.doubt(problem("bad_height", value=shown(z)))
            elif not z and _DECIMAL_ID.fullmatch(point_id):
                self.doubt(problem("id_like_coordinate", id=point_id))

    def fail(self, line: int, point_id: str, cause: Problem) -> None:
        self.failures[len(self.rows)] = cause
        self.rows.append(Entry(line, shown(point_id)))

    def doubt(self, cause: Problem) -> None:
        """About the entry that was added last."""
        self.doubts[len(self.rows) - 1] = cause

    def take_title(self, line: int, cells: list[str]) -> bool:
        """Takes a line with no coordinates as a title, unless it looks like a point that went wrong."""
        text = " ".join(filter(None, cells))
        first, *others = text.split() or [""]
        if _LIKE_COORDINATE.search(text) and (any(map(is_decimal, others)) or _LONG_NUMBER.search(text)):
            return False
        if self.rows and (any(map(str.isdigit, first)) or _LONG_NUMBER.search(text)):
            return False
        if first.isdigit() and (not others or _LONG_NUMBER.search(" ".join(others))):
            return False
        if any(map(str.isalnum, text)):
            self.titles.append((line, shown(text)))
        return True


def is_blank(cell: str) -> bool:
    return cell.lower() in _NO_VALUE or cell == "NA"


def is_quality(word: str, *, starts_text: bool = False) -> bool:
    """A digit or a capital, but not the first word of “U lípy”."""
    return len(word) == 1 and (word.isdigit() or (word.isupper() and not (starts_text and word in _PREPOSITIONS)))


def shown(text: str) -> str:
    return text if len(text) <= _SHOWN else text[:_SHOWN] + "…"

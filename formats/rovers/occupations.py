"""What every reader of a rover's file gives."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...core.arrays import Floats, Indices, texts
from ...core.gnss.occupations import DIFFERENTIAL, FIXED, FLOAT, NOT_STATED, NUMBERS, SINGLE, TEXTS
from ...core.problems import Problem, RowNotes
from ...core.reading.parsing import plain
from ..tables.cells import shown

_SOLUTIONS = (
    (SINGLE, r"singl|auton|standalone|navig|^code$|^kod|no ?t? ?fix|unfix|nefix|invalid|^none$|^1$"),
    (FLOAT, r"float|plovouc|plavaj|^5$"),
    (DIFFERENTIAL, r"dgps|dgnss|diff?er|sbas|waas|egnos|^2$"),
    (FIXED, r"^(network|rtk|gnss|nrtk)?[ _-]*(fix(ed|ni|ne|ny|ov\w+)?|pevn\w+)[ _+-]*(rtk|reseni|riesenie)?$|^4$"),
    (NOT_STATED, r"^(ok)?$"),
)
"""The digits are those of NMEA's GGA."""
_SAME_HEIGHT = 0.01
_BY_PRECISION = re.compile(r"(network[ _-]?|n)?rtk", re.IGNORECASE)
"""Newer Trimble receivers no longer tell fixed from float. They say only RTK, and state the precision."""
_AS_GOOD_AS_FIXED = 0.05
"""Metres of horizontal precision. A fixed solution seldom states more, and a float one mostly states decimetres."""


@dataclass(frozen=True)
class RoverFile:
    format_name: str
    columns: dict[str, Floats]
    """The `TEXTS` and `NUMBERS` of each occupation."""
    lines: Indices
    notes: RowNotes
    """A record that is no measurement of a rover is skipped."""
    receivers: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def solution_of(word: str) -> str:
    """A word that is not known stays as it is."""
    spelt = plain(shown(word))
    return next((name for name, pattern in _SOLUTIONS if re.search(pattern, spelt)), shown(word))


def judge_by_precision(columns: dict[str, Floats], notes: RowNotes) -> None:
    """Makes a solution that is only called RTK a fixed one, if the precision that it states is good enough."""
    solution, hrms = columns["solution"], columns["hrms"]
    is_rtk = np.isin(solution, [word for word in set(solution.tolist()) if _BY_PRECISION.fullmatch(word)])
    is_precise = is_rtk & (hrms > 0) & (hrms <= _AS_GOOD_AS_FIXED)
    notes.remark(is_precise, "rtk_precise", hrms=hrms)
    notes.warn(is_rtk & (hrms > _AS_GOOD_AS_FIXED), "rtk_imprecise", hrms=hrms, limit=_AS_GOOD_AS_FIXED)
    solution[is_precise] = FIXED


def without_height_twice(columns: dict[str, Floats]) -> None:
    """With no quasigeoid set, a controller gives the ellipsoidal height as its own too."""
    columns["z"] = np.where(np.abs(columns["z"] - columns["h"]) < _SAME_HEIGHT, np.nan, columns["z"])


class Collector:
    """Gathers the occupations of a file that is read record by record."""

    def __init__(self) -> None:
        self.receivers: dict[str, None] = {}
        self.failures: dict[int, Problem] = {}
        self.doubts: list[tuple[int, Problem]] = []
        self.skips: dict[str, list[int]] = {}
        self.rows: list[dict[str, Any]] = []

    def add(self, line: int, **values: Any) -> dict[str, Any]:
        self.rows.append({"line": line, **values})
        return self.rows[-1]

    def fail(self, cause: Problem) -> None:
        """This and the next two are about the last occupation."""
        self.failures.setdefault(len(self.rows) - 1, cause)

    def doubt(self, cause: Problem) -> None:
        self.doubts.append((len(self.rows) - 1, cause))

    def skip(self, code: str) -> None:
        self.skips.setdefault(code, []).append(len(self.rows) - 1)

    def numbers(self) -> list[tuple[int, str]]:
        """The line and the point number of each record."""
        return [(row["line"], row["id"]) for row in self.rows]

    def doubt_lines(self, causes: Mapping[int, Problem]) -> None:
        self.doubts += [(place, causes[row["line"]]) for place, row in enumerate(self.rows) if row["line"] in causes]

    def finish(self, format_name: str) -> RoverFile:
        columns = {name: texts([row.get(name, "") for row in self.rows]) for name in TEXTS}
        columns |= {name: np.array([row.get(name, math.nan) for row in self.rows], dtype=float) for name in NUMBERS}
        without_height_twice(columns)
        notes = RowNotes(len(self.rows))
        notes.fail_each(self.failures.items())
        notes.warn_each(self.doubts)
        judge_by_precision(columns, notes)
        for code, rows in self.skips.items():
            notes = notes.skipping(rows, code)
        lines = np.array([row["line"] for row in self.rows], dtype=np.intp)
        return RoverFile(format_name, columns, lines, notes, list(filter(None, self.receivers)))

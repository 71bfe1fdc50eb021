"""A levelling book: lines of setups, each with its readings on the staff."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ..arrays import Indices
from ..limits import Limits
from ..points import PointSet
from ..problems import Problem, RowNotes


@dataclass(frozen=True)
class LevelSettings:
    limits: Limits
    limit_key: str = "level_technical"
    sigma: float = 0.005
    """Metres, of a kilometre levelled one way."""


class Reading(NamedTuple):
    record: int
    """Its place among the book's records."""
    point: str
    value: float
    """Negative on an inverted staff."""
    distance: float = math.nan


@dataclass
class Setup:
    """It has a backsight, and lacks its foresight only at the end of a line."""

    back: list[Reading] = field(default_factory=list)
    fore: list[Reading] = field(default_factory=list)
    """Two of each in the order BFFB."""
    intermediates: list[Reading] = field(default_factory=list)
    given_length: float = math.nan
    """Where the book has one for the whole setup."""
    stands_for: float = 1
    """The setups of a section that is only given by its sum. NaN if they are not counted."""
    is_read: bool = True
    """False for such a section."""
    own_rise: float = math.nan
    """What the instrument has made of it."""

    @property
    def backsight(self) -> float:
        return fmean(each.value for each in self.back)

    @property
    def foresight(self) -> float:
        return fmean(each.value for each in self.fore) if self.fore else math.nan

    @property
    def rise(self) -> float:
        return self.backsight - self.foresight

    @property
    def length(self) -> float:
        if self.given_length > 0 or not self.fore:
            return self.given_length
        return sum(fmean(each.distance for each in side) for side in (self.back, self.fore)) or math.nan

    @property
    def difference(self) -> float:
        """Between its repeated readings. The instrument may be reset between two pairs, so pairs are compared whole."""
        if len(self.back) == len(self.fore):
            sides = [[back.value - fore.value for back, fore in zip(self.back, self.fore)]]
        else:
            sides = [[each.value for each in side] for side in (self.back, self.fore) if side]
        return max(max(side) - min(side) for side in sides)

    @property
    def records(self) -> list[int]:
        return [each.record for each in (*self.back, *self.fore)]


@dataclass
class Line:
    setups: list[Setup] = field(default_factory=list)
    start_height: float = math.nan
    end_height: float = math.nan
    """Both as keyed into the instrument."""
    end_name: str = ""
    """What the last foresight stood on, where its own number is only a running one."""

    @property
    def legs(self) -> list[Setup]:
        """The setups that lead on."""
        return self.setups if self.setups[-1].fore else self.setups[:-1]

    @property
    def names(self) -> list[str]:
        """Of its start, its turning points and its end."""
        onward = [*(setup.back[0].point for setup in self.setups[1:]), ""]
        names = [self.setups[0].back[0].point, *(leg.fore[0].point or name for leg, name in zip(self.legs, onward))]
        return [*names[:-1], self.end_name] if self.end_name and len(names) > 1 else names


@dataclass(frozen=True)
class LevelBook:
    format_name: str
    lines: list[Line]
    files: list[str]
    file_lines: list[int]
    points: list[str]
    notes: RowNotes
    """These four are of each record."""
    warnings: list[Problem] = field(default_factory=list)
    table_rows: Sequence[int] = ()
    """Where its first records come from an observation table, their rows there."""

    def rows_in_table(self) -> Indices:
        """Returns that row for each record, or -1."""
        return np.array([*self.table_rows, *[-1] * (len(self.notes) - len(self.table_rows))], dtype=np.intp)

    def heights_among(self, known: PointSet) -> dict[str, float]:
        """Returns the known heights, by the book's own numbers."""
        names = list({*self.points, *(name for line in self.lines for name in line.names)})
        found = zip(names, known.index.find(names).tolist())
        return {name: float(known.z[at]) for name, at in found if at >= 0 and math.isfinite(known.z[at])}

    def renamed(self, rename: Callable[[str], str]) -> LevelBook:
        def of_setup(setup: Setup) -> Setup:
            back, fore, intermediates = (
                [reading._replace(point=rename(reading.point)) for reading in side]
                for side in (setup.back, setup.fore, setup.intermediates)
            )
            return replace(setup, back=back, fore=fore, intermediates=intermediates)

        lines = [
            replace(line, setups=list(map(of_setup, line.setups)), end_name=rename(line.end_name))
            for line in self.lines
        ]
        return replace(self, lines=lines, points=list(map(rename, self.points)))

    def followed_by(self, more: LevelBook) -> LevelBook:
        for setup in (setup for line in more.lines for setup in line.setups):
            for side in (setup.back, setup.fore, setup.intermediates):
                side[:] = [each._replace(record=each.record + len(self.notes)) for each in side]
        joined = (getattr(self, name) + getattr(more, name) for name in ("lines", "files", "file_lines", "points"))
        lines, files, file_lines, points = joined
        notes, warnings = self.notes.followed_by(more.notes), self.warnings + more.warnings
        return LevelBook(self.format_name, lines, files, file_lines, points, notes, warnings, self.table_rows)

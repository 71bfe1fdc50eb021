"""Puts a level's readings together into setups and lines, whatever their order within a setup."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import groupby

from ...core.files import Progress
from ...core.levelling.book import LevelBook, Line, Reading, Setup
from ...core.problems import Problem, RowNotes, problem
from ..records.remarks import Numbered, doubts_from
from ..records.units import RecordError


def _all_records(setup: Setup) -> list[int]:
    return [each.record for each in (*setup.back, *setup.fore, *setup.intermediates)]


class LevelRecorder:
    def __init__(self, file: str) -> None:
        self.file, self.at = file, 0
        """The line of the file that is being read."""
        self.lines: list[Line] = []
        self.warnings: list[Problem] = []
        self._records: list[tuple[int, str]] = []
        self._failures: list[tuple[int, Problem]] = []
        self._doubts: list[tuple[int, Problem]] = []
        self._skips: dict[str, list[int]] = {}
        self._remarks: list[Numbered] = []
        self._setup: Setup | None = None
        """The one that still takes readings."""
        self._is_broken = True

    def read(self, lines: Sequence[str], read_line: Callable[[str], None], progress: Progress) -> None:
        for self.at, text in enumerate(lines, 1):
            if self.at % 4096 == 0:
                progress(self.at / len(lines))
            try:
                if text.strip(" \t\x1a"):
                    read_line(text.strip("\x1a"))
            except RecordError as error:
                self.fail(error.cause)

    def _record(self, point: str = "") -> int:
        self._records.append((self.at, point))
        return len(self._records) - 1

    def fail(self, cause: Problem, point: str = "") -> None:
        """A reading may be lost with it, so the line must not run on as if nothing were missing."""
        self.fail_aside(cause, point)
        self.break_line()

    def fail_aside(self, cause: Problem, point: str) -> None:
        """The line does not hang on it."""
        self._failures.append((self._record(point), cause))

    def break_line(self) -> None:
        self.end_setup()
        self._is_broken = True

    def resume(self, line: Line) -> None:
        """An earlier one, which moves to the end of the book."""
        self.end_setup()
        self.lines[:] = [*(each for each in self.lines if each is not line), line]
        self._is_broken = False

    def doubt(self, cause: Problem) -> None:
        """Of the last record."""
        self._doubts.append((len(self._records) - 1, cause))

    def pass_over(self, code: str, point: str = "") -> None:
        self._skips.setdefault(code, []).append(self._record(point))

    def remark(self, text: str) -> None:
        """A record with no reading. Its text may ask for a change to an earlier one."""
        self._remarks.append((self.at, text))
        self.pass_over("level_no_reading")

    def start_line(self, height: float = math.nan) -> None:
        self.end_setup()
        self.lines.append(Line(start_height=height))
        self._is_broken = False

    @property
    def setup(self) -> Setup | None:
        return self._setup

    @property
    def last_setup(self) -> Setup | None:
        return self._setup or next(iter(self.lines[-1].setups[-1:] if self.lines and not self._is_broken else []), None)

    def back(self, point: str, value: float, distance: float = math.nan) -> None:
        self._side(point, "back").append(Reading(self._record(point), point, value, distance))

    def fore(self, point: str, value: float, distance: float = math.nan) -> None:
        self._side(point, "fore").append(Reading(self._record(point), point, value, distance))

    def intermediate(self, point: str, value: float, distance: float = math.nan) -> None:
        """It belongs to the setup of the last backsight."""
        if (setup := self.last_setup) and setup.back:
            setup.intermediates.append(Reading(self._record(point), point, value, distance))
        else:
            self.fail_aside(problem("level_no_backsight"), point)

    def section(self, station: str, target: str, rise: float, length: float, setups: float) -> None:
        """One that is given by its sum."""
        self.start_line()
        record = self._record(target)
        ends = [Reading(record, station, rise)], [Reading(record, target, 0.0)]
        self.lines[-1].setups.append(Setup(*ends, given_length=length, stands_for=setups, is_read=False))
        self.lines[-1].end_name, self._is_broken = target, True

    def take_back(self, readings: list[Reading]) -> None:
        """Those that were repeated."""
        self._skips.setdefault("level_repeated", []).extend(each.record for each in readings)
        readings.clear()

    def take_back_last(self, side: str, point: str) -> bool:
        """Takes back the latest reading if it is of this side, and says whether it was. Its setup is open again."""
        if (setup := self.last_setup) is None:
            return False
        readings = setup.intermediates if side == "intermediate" else getattr(setup, side)
        if not readings or readings[-1].record != max(_all_records(setup)):
            return False
        # Once the setup has ended, a reading of another point may as well be the next one.
        if readings[-1].point != point and (side == "intermediate" or self._setup is None):
            return False
        if side != "intermediate" and self._setup is None:
            self._setup = self.lines[-1].setups.pop()
        self.take_back([readings.pop()])
        return True

    def take_back_setup(self, side: str, point: str) -> bool:
        """Takes back the latest setup if it has this point on this side, and says whether it had."""
        setup = self.last_setup
        if setup is None or side == "intermediate" or point not in [each.point for each in getattr(setup, side)]:
            return False
        if self._setup is None:
            self.lines[-1].setups.pop()
        self._setup = None
        self.take_back(setup.back + setup.fore)
        self._failures += [(each.record, problem("level_no_backsight")) for each in setup.intermediates]
        return True

    def doubt_last_setup(self, cause: Problem) -> None:
        if setup := self.last_setup:
            self._doubts += [(record, cause) for record in _all_records(setup)]

    def _side(self, point: str, name: str) -> list[Reading]:
        if self._setup and (earlier := getattr(self._setup, name)) and earlier[0].point != point:
            self.end_setup()
        if self._is_broken:
            self.start_line()
        self._setup = self._setup or Setup()
        side: list[Reading] = getattr(self._setup, name)
        return side

    def end_setup(self) -> None:
        setup, self._setup = self._setup, None
        if setup is None:
            return
        self._is_broken |= not (setup.back and setup.fore)
        if setup.back:
            self.lines[-1].setups.append(setup)
        else:
            self._failures += [(each.record, problem("level_no_backsight")) for each in setup.fore]
            for last in next((line.setups[-1:] for line in self.lines[:-3:-1] if line.setups), []):
                later = (each for each in last.intermediates if each.record > max(last.records))
                self._doubts += [(each.record, problem("level_horizon_in_doubt")) for each in later]
        if not (setup.fore or setup.intermediates):
            self._doubts += [(each.record, problem("level_no_foresight")) for each in setup.back]

    def _doubt_changes(self) -> None:
        """Warns at the readings that a remark may be about, and at a setup that seems to repeat the one before."""
        records = [record for line in self.lines for setup in line.setups for record in _all_records(setup)]
        if doubts := doubts_from(self._remarks, lambda: [self._records[record] for record in records]):
            self._doubts += [(each, doubts[at]) for each in records if (at := self._records[each][0]) in doubts]
        for line in self.lines:
            legs = (setup for setup in line.setups if setup.fore)
            for (back, fore), run in groupby(legs, lambda setup: (setup.back[0].point, setup.fore[0].point)):
                # A longer run only shows that the turning points were not numbered.
                if len(twins := list(run)) == 2 and back and fore and back != fore:
                    cause = problem("level_setup_twice", back=back, fore=fore)
                    self._doubts += [(record, cause) for setup in twins for record in setup.records]

    def finish(self, format_name: str) -> LevelBook:
        self.end_setup()
        self._doubt_changes()
        notes = RowNotes(len(self._records))
        notes.fail_each(self._failures)
        notes.warn_each(self._doubts)
        for code, records in self._skips.items():
            notes = notes.skipping(records, code)
        file_lines, points = [line for line, _point in self._records], [point for _line, point in self._records]
        lines = [line for line in self.lines if line.setups]
        return LevelBook(format_name, lines, [self.file] * len(notes), file_lines, points, notes, self.warnings)

"""The GNSS points of a SurvCE or SurvPC RW5 file. What is known of each stands in the comments after it."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from ...core.angles import DEGREE
from ...core.files import Progress
from ...core.gnss.occupations import FIXED, FLOAT
from ...core.problems import problem
from ...core.reading.parsing import parse_number
from ..records.remarks import Numbered, doubts_from
from ..records.rw5 import METRES_IN_UNIT, Record, record_of
from ..records.rw5_changes import Changes
from ..tables.cells import shown
from . import times
from .occupations import Collector, RoverFile, solution_of

NAME = "Carlson RW5"
_VALUES = re.compile(r"\b(HRMS|HSDV|VRMS|VSDV|PDOP|GDOP|SATS|Number of Satellites)(?: Avg)?: ?([\d.]+)")
_COLUMNS = {"HSDV": "hrms", "VSDV": "vrms", "SATS": "satellites", "Number of Satellites": "satellites"}
_OF_THE_FIX = ("--HRMS", "--VRMS", "--PDOP", "--Number of Satellites", "--Valid Readings", "--Fixed Readings")
_UNUSED_COMMENTS = ("--Nor ", "--Eas ", "--Elv ", "--AGE Avg", "--HDOP Avg", "--VDOP Avg", "--CTS")
"""SurvCE writes both kinds for every point. They are no notes from the field, and need not be searched for any."""
_SAME_MARK = 0.10
"""Metres by which two positions of one mark may differ."""
_STATUS = re.compile(r"STATUS: ?([^,]+)")
_READINGS = re.compile(r"--(Valid|Fixed|Float|DGPS|Autonomous) Readings: ?(\d{1,9})")


def read(lines: Sequence[str], progress: Progress) -> RoverFile:
    reader = _Reader(Changes(lines))
    for number, line in enumerate(lines, 1):
        reader.take(number, line.strip())
        if number % 5000 == 0:
            progress(number / len(lines))
    reader.doubt_changed()
    found = reader.found.finish(NAME)
    solution = found.columns["solution"]
    # The comments of the last point are the first thing that a cut-off file loses.
    solution[(solution == "") & bool((solution != "").any())] = "?"
    return found


class _Reader:
    def __init__(self, changes: Changes) -> None:
        self._changes = changes
        self._remarks: list[Numbered] = []
        self._rows: dict[str, int] = {}
        """The latest occupation of each point."""
        self.found, self._unit, self._rod = Collector(), 1.0, math.nan
        self._point: dict[str, Any] = {}
        self._day = ""

    def take(self, number: int, line: str) -> None:
        if line.startswith("--") and not line.startswith(("--GS,", "--GT,", "--GPS,")):
            if line.startswith(("--DT", "--TM")):
                self._clock(line)
            elif not line.startswith(_UNUSED_COMMENTS):
                if not line.startswith(_OF_THE_FIX) and number not in self._changes.left_out:
                    self._remarks.append((number, line))
                self._comment(line)
            return
        record = record_of(line.removeprefix("--"))
        if record.kind == "GPS":
            self._position(number, record, line)
            if number in self._changes.left_out:
                self.found.skip("deleted_in_the_field")
            else:
                self._rows[self._point["id"]] = len(self.found.rows) - 1
        elif record.kind in ("GS", "GT"):
            if record.fields.get("PN") == self._point.get("id"):
                (self._grid if record.kind == "GS" else self._times)(record)
        elif record.kind == "MO":
            self._unit = METRES_IN_UNIT.get(record.fields.get("UN", "1"), math.nan)
        elif record.kind == "LS" and "HR" in record.fields:
            self._rod = record.number("HR") * self._unit
        elif record.kind in ("SP", "BP"):
            self._point = {}
            self.found.add(number, id=record.fields.get("PN", ""), code=record.description)
            self.found.skip("keyed_in" if record.kind == "SP" else "base_station")
            if record.kind == "SP":
                self._compare_stored(number, record)

    def doubt_changed(self) -> None:
        """Warns at the occupations that a later record may have deleted or corrected."""
        self.found.doubt_lines(doubts_from(self._remarks, self.found.numbers) | self._changes.doubts)

    def _compare_stored(self, number: int, record: Record) -> None:
        """Coordinates that are stored over an occupied point may be only the mean of its occupations."""
        if (row := self._rows.get(record.fields.get("PN", ""))) is not None:
            occupied = [self.found.rows[row].get(axis, math.nan) for axis in "yx"]
            apart = math.dist(occupied, [record.number(axis) * self._unit for axis in "EN"])
            if apart > _SAME_MARK:
                self.found.doubts.append((row, problem("occupation_overwritten", line=number, apart=apart)))

    def _position(self, number: int, record: Record, line: str) -> None:
        """EL is in metres whatever the job's unit, and is that of the antenna's phase centre."""
        lat, lon, h = record.degrees("LA") * DEGREE, record.degrees("LN") * DEGREE, record.number("EL") - self._rod
        name = record.fields.get("PN", "")
        self._point = self.found.add(number, id=name, code=record.description, lat=lat, lon=lon, h=h, antenna=self._rod)
        if math.isnan(lat + lon + record.number("EL")):
            self.found.fail(problem("rover_bad_record", text=shown(line)))
        elif math.isnan(self._rod):
            self.found.doubt(problem("no_antenna_height"))

    def _grid(self, record: Record) -> None:
        self._point |= {name: record.number(field) * self._unit for name, field in zip("yxz", ("E", "N", "EL"))}

    def _times(self, record: Record) -> None:
        for name, week, milliseconds in (("start", "SW", "ST"), ("end", "EW", "ET")):
            self._point[name] = times.from_gps(record.number(week), record.number(milliseconds) / 1000)

    def _clock(self, line: str) -> None:
        """The controller's own date and time follow each point. They serve where the receiver's are missing."""
        if line.startswith("--DT"):
            month, _, rest = line[4:].partition("-")
            self._day = f"{rest[3:]}-{month}-{rest[:2]}"
        elif self._point and "start" not in self._point:
            self._point["start"] = self._point["end"] = times.from_text(line[4:], self._day)

    def _comment(self, line: str) -> None:
        point = self._point
        if line.startswith("--Equipment:"):
            self.found.receivers[shown(line.partition(":")[2].partition(", FW:")[0])] = None
        elif readings := _READINGS.match(line):
            kind, count = readings[1], int(readings[2])
            if kind == "Valid":
                point["records"] = count
            elif kind == "Fixed":
                point.setdefault("solution", FIXED if count >= point.get("records", 1) else FLOAT)
            elif count:
                point["solution"] = solution_of(kind)
        else:
            for name, value in _VALUES.findall(line):
                column = _COLUMNS.get(name, name.lower())
                point.setdefault(column, parse_number(value) * (self._unit if column.endswith("rms") else 1))
            if status := _STATUS.search(line):
                point.setdefault("solution", solution_of(status[1].strip()))

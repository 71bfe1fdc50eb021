"""Trimble's and Zeiss's digital level DiNi."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...core.files import Progress
from ...core.levelling.book import Line as LevelledLine
from ...core.problems import problem
from ..records import m5
from ..records.m5 import Line, length_of
from ..records.units import SHOWN, RecordError
from .recorder import LevelRecorder

NAME = "Trimble DiNi"
recognises = m5.is_of_a_level

_SIDES = {"Rb": "back", "Lr": "back", "Rf": "fore", "Lv": "fore", "Rz": "intermediate", "Lz": "intermediate"}
_STARTS = ("start-line", "zugbeginn", "zuganfang")
_CONTINUATIONS = ("cont-line", "zugfortsetzung")
_REPEATS = ("measurement repeated", "messung wiederholt")
_SETUP_REPEATS = ("station repeated", "standpunkt wiederholt", "station wiederholt")
_OWN_ROUNDING = 0.0011
_ENDS = ("end-line", "zugende")
_NUMBER_WIDTH = 8


def read(lines: Sequence[str], recorder: LevelRecorder, progress: Progress) -> None:
    recorder.read(lines, _Reader(recorder).read_line, progress)


class _Reader:
    def __init__(self, recorder: LevelRecorder) -> None:
        self._recorder, self._height = recorder, math.nan
        self._back_height, self._goes_on = math.nan, False
        self._repeat_line, self._repeats_setup = 0, False
        """Where the instrument has noted a repeat since the last reading, and whether of a whole setup."""
        self._height_before = math.nan
        """At the start of the setup that ended last."""
        self._has_cancelled = self._awaits_height = False
        self._numbered: dict[str, LevelledLine] = {}

    def read_line(self, text: str) -> None:
        recorder, line = self._recorder, m5.line_of(text) if m5.is_line(text) else None
        if line is None and text.strip() != "END":
            raise RecordError(problem("raw_unknown_record", text=text.strip()[:SHOWN]))
        if line is None or not line.kind.startswith(("KD", "PI")):
            self._text(" ".join(line.text.split()) if line else "")
        elif m5.CANCELLED in line.text:
            recorder.pass_over("level_cancelled", line.text[:_NUMBER_WIDTH].strip())
            self._has_cancelled = True
        else:
            self._point(line.text[:_NUMBER_WIDTH].strip(), line)

    def _text(self, text: str) -> None:
        """The last word of a line's first record is its number."""
        recorder, words = self._recorder, text.lower()
        number = words.rpartition(" ")[2]
        if words.startswith((*_REPEATS, *_SETUP_REPEATS)):
            self._repeat_line, self._repeats_setup = recorder.at, words.startswith(_SETUP_REPEATS)
        if words.startswith(_CONTINUATIONS) and number in self._numbered:
            recorder.resume(self._numbered[number])
            self._goes_on, self._height = True, math.nan
        elif words.startswith((*_STARTS, *_CONTINUATIONS, *_ENDS)):
            recorder.start_line()
            self._goes_on, self._height = False, math.nan
            self._awaits_height = not words.startswith(_ENDS)
            if self._awaits_height:
                self._numbered[number] = recorder.lines[-1]
        recorder.remark(text)

    def _length(self, line: Line, *names: str) -> float:
        return length_of(line, next((name for name in names if name in line.values), ""), self._recorder.at)

    def _point(self, point: str, line: Line) -> None:
        recorder, height = self._recorder, self._length(line, "Z")
        if name := next((name for name in _SIDES if name in line.values), None):
            self._reading(_SIDES[name], point, self._length(line, name), line)
        elif "R" in line.values or "L" in line.values:
            recorder.pass_over("level_in_no_line", point)
        elif "Sh" in line.values:
            recorder.end_setup()
            # Beside a misclosure, the height is the given one of the end point.
            if "dz" in line.values and recorder.lines:
                recorder.lines[-1].end_height, recorder.lines[-1].end_name = height, point
        elif line.values.keys() == {"Z"}:
            (self._end_setup if recorder.setup and recorder.setup.fore else self._start)(height)

    def _reading(self, side: str, point: str, value: float, line: Line) -> None:
        recorder, height = self._recorder, self._length(line, "Z")
        if math.isnan(value):
            raise RecordError(problem("raw_nothing_measured", id=point))
        if side == "back" and not recorder.last_setup and not math.isnan(height):
            self._start(height)
        # The instrument may have cancelled the repeated records itself.
        if self._repeat_line and not self._has_cancelled:
            self._take_back(side, point)
        self._repeat_line = 0
        self._has_cancelled = self._goes_on = self._awaits_height = False
        self._back_height = self._height if side == "back" else self._back_height
        below = math.nan
        if side == "intermediate" and (setup := recorder.last_setup) and setup.back:
            below = self._back_height + setup.backsight - height
            # The instrument's own height shows an inverted staff.
            value = -value if abs(below + value) <= _OWN_ROUNDING else value
        getattr(recorder, side)(point, value, self._length(line, "HD", "E"))
        if abs(below - value) > _OWN_ROUNDING:
            recorder.doubt(problem("level_own_height_differs", height=height))
        if line.is_faulty:
            recorder.doubt(problem("m5_marked_faulty"))
        if side == "fore" and not math.isnan(height):
            self._end_setup(height)

    def _take_back(self, side: str, point: str) -> None:
        """Takes back what a reading of this side and point repeats: the very last reading, or the last setup."""
        recorder = self._recorder
        had_ended = recorder.setup is None and side != "intermediate"
        take_back = recorder.take_back_setup if self._repeats_setup else recorder.take_back_last
        if not take_back(side, point):
            recorder.doubt_last_setup(problem("level_repeat_unclear", line=self._repeat_line))
        elif had_ended:
            self._height = self._height_before

    def _start(self, height: float) -> None:
        self._height = height
        if self._awaits_height:
            self._recorder.lines[-1].start_height = height
        elif not self._goes_on:
            self._recorder.start_line(height)

    def _end_setup(self, height: float) -> None:
        if setup := self._recorder.setup:
            self._height_before = self._height
            setup.own_rise, self._height = height - self._height, height
            self._recorder.end_setup()

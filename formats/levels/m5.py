"""Trimble's and Zeiss's digital level DiNi."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...core.files import Progress
from ...core.problems import problem
from ..records import m5
from ..records.m5 import Line, length_of
from ..records.units import SHOWN, RecordError
from .recorder import LevelRecorder

NAME = "Trimble DiNi"
recognises = m5.is_of_a_level

_SIDES = {"Rb": "back", "Lr": "back", "Rf": "fore", "Lv": "fore", "Rz": "intermediate", "Lz": "intermediate"}
_STARTS = ("start-line", "cont-line", "zugbeginn", "zuganfang", "zugfortsetzung")
_ENDS = ("end-line", "zugende")
_CANCELLED = "#####"
_NUMBER_WIDTH = 8


def read(lines: Sequence[str], recorder: LevelRecorder, progress: Progress) -> None:
    recorder.read(lines, _Reader(recorder).read_line, progress)


class _Reader:
    def __init__(self, recorder: LevelRecorder) -> None:
        self._recorder, self._height = recorder, math.nan

    def read_line(self, text: str) -> None:
        recorder, line = self._recorder, m5.line_of(text) if m5.is_line(text) else None
        if line is None and text.strip() != "END":
            raise RecordError(problem("raw_unknown_record", text=text.strip()[:SHOWN]))
        if line is None or not line.kind.startswith(("KD", "PI")):
            self._text(line.text.strip().lower() if line else "")
        elif _CANCELLED in line.text:
            recorder.pass_over("level_cancelled", line.text[:_NUMBER_WIDTH].strip())
        else:
            self._point(line.text[:_NUMBER_WIDTH].strip(), line)

    def _text(self, words: str) -> None:
        if words.startswith((*_STARTS, *_ENDS)):
            self._recorder.start_line()
            self._height = math.nan
        self._recorder.pass_over("level_no_reading")

    def _length(self, line: Line, *names: str) -> float:
        return length_of(line, next((name for name in names if name in line.values), ""), self._recorder.at)

    def _point(self, point: str, line: Line) -> None:
        recorder, height = self._recorder, self._length(line, "Z")
        if name := next((name for name in _SIDES if name in line.values), None):
            if math.isnan(value := self._length(line, name)):
                raise RecordError(problem("raw_nothing_measured", id=point))
            if name in ("Rb", "Lr") and not recorder.last_setup and not math.isnan(height):
                self._start(height)
            getattr(recorder, _SIDES[name])(point, value, self._length(line, "HD", "E"))
            if line.is_faulty:
                recorder.doubt(problem("m5_marked_faulty"))
            if _SIDES[name] == "fore" and not math.isnan(height):
                self._end_setup(height)
        elif "R" in line.values or "L" in line.values:
            recorder.pass_over("level_in_no_line", point)
        elif "Sh" in line.values:
            recorder.end_setup()
            # Beside a misclosure, the height is the given one of the end point.
            if "dz" in line.values and recorder.lines:
                recorder.lines[-1].end_height, recorder.lines[-1].end_name = height, point
        elif line.values.keys() == {"Z"}:
            (self._end_setup if recorder.setup and recorder.setup.fore else self._start)(height)

    def _start(self, height: float) -> None:
        self._recorder.start_line(height)
        self._height = height

    def _end_setup(self, height: float) -> None:
        if setup := self._recorder.setup:
            setup.own_rise, self._height = height - self._height, height
            self._recorder.end_setup()

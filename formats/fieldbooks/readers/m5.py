"""Zeiss and Trimble M5 of a total station. Text records say which program wrote the points that follow.

KN STAT and UN STAT begin a setup, whose station is the point with the code S. The heights th and ih hold from there on.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ....core.angles import FULL
from ....core.fieldwork.observations import ORIENTATION
from ....core.problems import SurveyError, problem
from ...records import m5
from ...records.keywords import resembles
from ...records.lines import first_records
from ...records.m5 import Line, length_of
from ...records.units import RecordError, degrees, gons, mils, named_unit, number, sexagesimal, zenith_of_elevation
from ..book import NAN, Recorder
from ..instrument import InstrumentReader

NAME = "Trimble M5"

_ANGLE_UNITS = {"gon": gons, "grd": gons, "grad": gons, "deg": degrees, "dms": sexagesimal, "mil": mils}
_ON_KNOWN_POINT = ("KN STAT", "BEK STAT")
_STATIONINGS = (*_ON_KNOWN_POINT, "UN STAT", "FREE STAT", "ECC STAT", "UNB STAT")
_STATION_CODE = "S"
_OF_A_SHOT = re.compile(r"\| ?(?:SD|HD|D|V1|[YXEN]) ")
_OF_A_SETUP = re.compile(r"STAT|\| ?(?:th|ih|Om) | S {3}")
_PLACES = {"20": "info", "21": "code", "22": "number"}
"""The header's values that say where in a point's text its parts begin."""
_WIDTHS = {"code": 5, "number": 12}
_PLANE = (("Y", "X"), ("E", "N"), ("y", "x"), ("e", "n"))


def recognises(lines: Sequence[str]) -> bool:
    return m5.recognises(first_records(lines))


def read(lines: Sequence[str], recorder: Recorder) -> None:
    if m5.is_of_a_level(first_records(lines, 200)):
        raise SurveyError("book_of_a_level")
    _Reader(recorder).read(lines)


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self._in_stationing = self._is_free_station = False
        self._starts = {"code": 10, "number": 15}
        self._unturned = 0
        """So many of the setup's last rows were read before its orientation was known."""

    def split(self, text: str) -> tuple[str, Line | None]:
        if not m5.is_line(text):
            return "END" if text.strip() == "END" else "", None
        if (line := m5.line_of(text)) is None:
            if not self.is_harmless(text):
                self.lose_setup()
            raise self.cut_off()
        if line.is_faulty:
            self.doubt(problem("m5_marked_faulty"))
        if m5.CANCELLED in line.text:
            self.doubt(problem("m5_marked_cancelled"))
        return line.kind[:2], line

    def is_harmless(self, text: str) -> bool:
        return bool(_OF_A_SHOT.search(text)) and not _OF_A_SETUP.search(text)

    def lose_setup(self) -> None:
        self._end_stationing()
        super().lose_setup()

    def end_file(self) -> None:
        self._end_stationing()

    def _angle(self, line: Line, name: str) -> float:
        digits, unit = line.values.get(name, ("", ""))
        if not digits:
            return NAN
        read = _ANGLE_UNITS.get(unit.lower()) or (
            named_unit(_ANGLE_UNITS, unit, self.line) if unit else self.unnamed_angles()
        )
        return read(digits)

    def _heights(self, line: Line) -> None:
        if "th" in line.values:
            self.h_target = NAN
            self.h_target = length_of(line, "th", self.line)
        if "ih" in line.values:
            try:
                self.change_height(length_of(line, "ih", self.line))
            except RecordError:
                self.lose_setup()
                raise

    def _text(self, line: Line) -> None:
        words = " ".join(line.text.split())
        for key in _PLACES.keys() & line.values.keys():
            self._starts[_PLACES[key]] = max(int(min(number(line.values[key][0] or "1"), 27)) - 1, 0)
        if words.upper().startswith(_STATIONINGS):
            self._end_stationing()
            height, self._in_stationing = self.h_station, True
            self._is_free_station = not words.upper().startswith(_ON_KNOWN_POINT)
            self.set_up("")
            self.begin_resection()
            self.h_station = height
        elif resembles(words.upper(), _STATIONINGS):
            self.lose_setup()
        elif "Om" in line.values:
            self._turn(self._angle(line, "Om"))
        elif "Hz" in line.values and self.rows and not self._in_stationing:
            self.set_up_again()
            self.doubt(problem("raw_new_circle"))
        elif words.upper().startswith("POLAR"):
            self._end_stationing()
        self._heights(line)
        self.remark(" ".join([words, *(f"{name} {digits} {unit}" for name, (digits, unit) in line.values.items())]))

    def _turn(self, angle: float) -> None:
        """A stationing ends by adding this to the circle, so its own readings need it too."""
        if not self._unturned and self.rows and not self._in_stationing:
            self.set_up_again()
        for row in self.rows[len(self.rows) - self._unturned :]:
            row.direction = (row.direction + angle) % FULL
        self._unturned = 0
        self._in_stationing &= not self.station

    def _end_stationing(self) -> None:
        for row in self.rows[len(self.rows) - self._unturned :]:
            self.recorder.doubt(row.line, problem("m5_not_turned"))
        self._in_stationing, self._unturned = False, 0

    def _names(self, text: str) -> tuple[str, str]:
        """The number and the code. Where the usual places would split a word, the number is the first word."""
        start = self._starts["number"]
        name, code = (text[self._starts[part] :][: _WIDTHS[part]].strip() for part in ("number", "code"))
        is_split = text[start - 1 : start + 1].isalnum() and not code[:1].isalpha() and start > 0
        if name and " " not in name and not is_split and ":" not in name:
            return name, code
        first, *rest = text.split() or [""]
        return first, " ".join(rest)

    def _point(self, line: Line) -> None:
        (name, code), values = self._names(line.text), line.values
        self._heights(line)
        if self._in_stationing and code == _STATION_CODE and name:
            self.name_station(name, self.h_station)
        elif code == _STATION_CODE and name != self.station and "Hz" not in values and not self.was_just_shot(name):
            # It is a station's record, and the text that began its stationing was not understood.
            self.lose_setup()
        if "Om" in values:
            self._turn(self._angle(line, "Om"))
        plane = next((pair for pair in _PLANE if pair[0] in values and pair[1] in values), None)
        if plane:
            east, north, z = (length_of(line, axis, self.line) for axis in (*plane, "Z" if "Z" in values else "z"))
            if self._in_stationing:
                self.point(name, east, north, z, "", (self._is_free_station and code == _STATION_CODE) or None)
            elif self.was_just_shot(name):
                self.point_of_shot(name, east, north, z, code)
            else:
                self.point(name, east, north, z, code)
        elif values.keys().isdisjoint(("Hz", "SD", "HD", "D")):
            self.remark(" ".join([line.text, *values]))
        else:
            self._sighting(name, code, line)

    def _sighting(self, name: str, code: str, line: Line) -> None:
        values, h_target = line.values, self.h_target
        slope, level = (
            length_of(line, own if own in values else german, self.line) for own, german in (("SD", "D"), ("HD", "E"))
        )
        zenith = self._angle(line, "V1")
        if "V2" in values or "V3" in values:
            zenith = zenith_of_elevation(self._angle(line, "V2" if "V2" in values else "V3"))
        elif "V4" in values:
            zenith = math.atan2(100, number(values["V4"][0]))
        elif "h" in values and level > 0:
            # It runs from mark to mark, which equal heights of instrument and target express.
            zenith, h_target = math.atan2(level, length_of(line, "h", self.line)), self.h_station
        role, code = (ORIENTATION, "") if self._in_stationing else ("", code)
        direction = self._angle(line, "Hz")
        self.sight(name, direction, zenith, slope_dist=slope, distance=level, h_target=h_target, code=code, role=role)
        self._unturned += self._in_stationing

    RECORDS = {"PI": _point, **dict.fromkeys(("TI", "TO", "TG", "TP"), _text)}
    REMARKS = ("END",)

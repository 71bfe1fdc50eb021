"""Sokkia SDR33 and its forerunner SDR2x. A record is a type, a derivation code, and fields that may touch.

Record 00 has the units, 01 the zero of the vertical circle, 02 a station, 03 a target height, 06 the scale, 07 a
backsight, 08 coordinates, 09 a sighting, and 11 a reduced one. The layouts follow Nikon's, Spectra's and Trimble's
manuals.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ....core.problems import SurveyError, problem
from ...records.lines import first_records
from ...records.units import (
    FOOT,
    METRE,
    US_FOOT,
    AngleReader,
    RecordError,
    degrees,
    gons,
    mils,
    named_unit,
    number,
    zenith_of_elevation,
)
from ..book import NAN, Recorder
from ..instrument import InstrumentReader

NAME = "Sokkia SDR33"

_HEADER = re.compile(r"00[A-Z]{2}SDR")
_RECORD = re.compile(r"(?!0[237].\d)\d\d[A-Z][A-Z\d]", re.ASCII)
_NUMERALS = re.compile(r"[-\d. ]+", re.ASCII)
_OPTIONS = re.compile(r"\d{6}", re.ASCII)
_ANGLE_UNITS = {"1": degrees, "2": gons, "4": mils}
_LENGTH_UNITS = {"1": METRE, "2": FOOT, "3": US_FOOT}
_EAST_FIRST = {"1": False, "2": True}
_FROM_HORIZON = {"": False, "1": False, "2": True}
_CLOCKWISE = {"1": True}
_NIKON_VERSIONS = ("SDR33V04-01", "SDR20V03-05")
"""Nikon's firmware marks its raw readings MC, which for Sokkia means corrected."""
_KEYED_IN, _RESECTED = "KI", "RS"
_START, _END = "\x02", "\x03"
_LAYOUTS = {"02": (1, 4), "03": (0, 1), "06": (0, 1), "07": (2, 2), "08": (1, 3), "09": (2, 3), "11": (2, 3)}
"""How many point numbers, and then how many values, a record has before its code."""
_NOTES = frozenset({"04", "05", "10", "12", "13"})
"""Collimation, weather, job, set and note."""


def recognises(lines: Sequence[str]) -> bool:
    records = first_records(lines)
    typed = [text[:2] for text in records if _RECORD.match(text)]
    headless = len(typed) == len(records) and "09" in typed and "02" in typed
    return headless or any(_HEADER.match(text) for text in records)


def read(lines: Sequence[str], recorder: Recorder) -> None:
    reader = _Reader(recorder)
    reader.read(lines)
    if not reader.ended and any(_START in text[:2] for text in lines[:3]):
        reader.doubt(problem("raw_may_end_early", line=reader.line))


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self.ended = False
        self._angle: AngleReader = degrees
        self._length = NAN
        self._east_first = self._from_horizon = self._by_nikon = False
        self._widths = 16, 16
        self._scale = 1.0
        self._orientation = 0.0
        """Azimuth minus circle reading."""
        self._measured: set[str] = set()
        self._padded: set[str] = set()

    def split(self, text: str) -> tuple[str, str]:
        self.ended = text.startswith(_END)
        if not (self.ended or _RECORD.match(text)):
            raise self.unknown(text)
        return _END if self.ended else text[:2], text

    def read_other(self, kind: str, text: str) -> None:
        if kind in _NOTES:
            self.remark(text[4:])
        elif kind != _END:
            self.doubt(problem("sdr_other_record", kind=text[:4]))
            if self._fits("0" + kind[1], text):
                self.lose_setup()

    def is_harmless(self, text: str) -> bool:
        return text[2:4] in ("F1", "F2", "MC")

    def _fits(self, kind: str, text: str) -> bool:
        """Whether a record has the fields of this kind, which is that of a station, a target height or a backsight."""
        if kind not in ("02", "03", "07"):
            return False
        (name_count, value_count), (name_width, value_width) = _LAYOUTS[kind], self._widths
        values = text[4 + name_count * name_width :]
        is_alone = kind == "02" or not values[value_count * value_width :].strip()
        return is_alone and bool(_NUMERALS.fullmatch(values[: value_count * value_width].strip()))

    def _instrument(self, text: str) -> None:
        # Column 51. Nikon lets a long model name push it to the right, before three numbers of ten characters.
        option = text.rstrip()[-31] if self._by_nikon and len(text.rstrip()) > 81 else text[50:51]
        self._from_horizon = named_unit(_FROM_HORIZON, option, self.line)

    def _header(self, text: str) -> None:
        # Columns 41 to 46 end the record. Counting from the end survives a month's name in another code page.
        text = text.rstrip()
        options = text[-6:]
        if len(text) < 44 or not _OPTIONS.fullmatch(options):
            raise SurveyError("raw_no_units", line=self.line, record="00NM")
        self._angle = named_unit(_ANGLE_UNITS, options[0], self.line)
        self._length = named_unit(_LENGTH_UNITS, options[1], self.line)
        self._east_first = named_unit(_EAST_FIRST, options[4], self.line)
        named_unit(_CLOCKWISE, options[5], self.line)
        self._widths = (4, 10) if text.startswith("SDR2", 4) else (16, 16)
        self._by_nikon = text.startswith(_NIKON_VERSIONS, 4)
        self.h_target, self._scale, self._from_horizon = NAN, 1.0, False

    def _data(self, text: str) -> None:
        kind = text[:2]
        if math.isnan(self._length):
            raise SurveyError("raw_no_units", line=self.line, record="00NM")
        # What a record replaces is dropped first, so that it does not outlive one that cannot be read.
        if kind == "02":
            self.set_up("")
            self._orientation, self._measured = 0.0, set()
        elif kind == "03":
            self.h_target = NAN
        elif kind == "07" and self.rows:
            self._read_backsight_or_split(text)
            return
        names, values, code = self._fields(kind, text)
        if kind == "02":
            self._station(names[0], values, code)
        elif kind == "03":
            self.h_target = number(values[0]) * self._length
        elif kind == "06":
            self._scale = number(values[0])
            self.pass_over(problem("raw_scale", scale=self._scale))
        elif kind == "07":
            self._backsight_record(names, values)
        elif kind == "08":
            self._coordinates(text[2:4], names[0], values, code)
        else:
            self._observation(text[:4], names, values, code)

    def _fields(self, kind: str, text: str) -> tuple[list[str], list[str], str]:
        (name_count, value_count), (name_width, value_width) = _LAYOUTS[kind], self._widths
        middle = 4 + name_count * name_width
        end = middle + value_count * value_width
        names = [text[start : start + name_width].strip() for start in range(4, middle, name_width)]
        values = [text[start : start + value_width] for start in range(middle, end, value_width)]
        # An editor may have trimmed every line, so a short one is suspect only at the end or among full ones.
        open_ended = len(text) < end and (self.is_last or (kind in self._padded and not text.endswith(" ")))
        self.check_whole(kind, values, suspect=open_ended)
        if text.endswith(" ") and len(text) >= end:
            self._padded.add(kind)
        return names, values, text[end:].strip()

    def _position(self, values: list[str]) -> tuple[float, float, float]:
        first, second, z = (number(text) * self._length for text in values[:3])
        return (first, second, z) if self._east_first else (second, first, z)

    def _coordinates(self, derivation: str, name: str, values: list[str], code: str) -> None:
        east, north, z = self._position(values)
        if derivation == _KEYED_IN:
            self.point(name, east, north, z, code, False)
        elif self.was_just_shot(name):
            self.point_of_shot(name, east, north, z, code)
        else:
            self.point(name, east, north, z, code, (derivation == _RESECTED and bool(self.rows)) or None)

    def _station(self, name: str, values: list[str], code: str) -> None:
        if not name:
            raise RecordError(problem("raw_no_point_number"))
        east, north, z = self._position(values)
        self.station, self.h_station = name, number(values[3]) * self._length
        if not math.isnan(east + north):
            self.point(name, east, north, z, code)

    def _occupy(self, station: str) -> None:
        """Every sighting names its station, which need not have a record of its own."""
        if station and station != self.station:
            self.set_up(station)
            self._orientation, self._measured = 0.0, set()

    def _read_backsight_or_split(self, text: str) -> None:
        try:
            self._backsight_record(*self._fields("07", text)[:2])
        except RecordError:
            # The circle may have been turned, so what follows cannot share the earlier orientation.
            self.set_up_again()
            raise

    def _backsight_record(self, names: list[str], values: list[str]) -> None:
        azimuth, reading = map(self._angle, values)
        self._occupy(names[0])
        self.set_circle(names[1], reading)
        self._orientation = 0.0 if math.isnan(azimuth - reading) else azimuth - reading

    def _observation(self, kind: str, names: list[str], values: list[str], code: str) -> None:
        self._occupy(names[0])
        target = names[1]
        if kind[:2] == "09" and (kind != "09MC" or self._by_nikon):
            slope, zenith, direction = self._polar(values)
            self.sight(target, direction, zenith, slope_dist=slope, h_target=self.h_target, code=code)
            self._measured.add(target)
            return
        if target in self._measured:
            self.pass_over(problem("sdr_derived_again", id=target))
            return
        if kind[:2] == "11" and not any(map(str.strip, values[1:])):
            self.pass_over(problem("raw_keyed_azimuth", id=target))
            return
        if kind == "09MC":
            slope, zenith, azimuth = self._polar(values)
            lengths = {"slope_dist": slope}
        else:
            azimuth, level, rise = self._angle(values[0]), *(number(text) * self._length for text in values[1:])
            zenith = math.atan2(level, rise) if level > 0 else NAN
            lengths = {"distance" if self._scale == 1 else "grid_dist": level}
            self.doubt_of_file(problem("raw_reduced" if self._scale == 1 else "raw_scaled", scale=self._scale))
        # These run from mark to mark, which equal heights of instrument and target express.
        self.sight(target, azimuth - self._orientation, zenith, h_target=self.h_station, code=code, role="", **lengths)
        self.doubt_of_file(problem("sdr_derived"))

    def _polar(self, values: list[str]) -> tuple[float, float, float]:
        vertical = self._angle(values[1])
        zenith = zenith_of_elevation(vertical) if self._from_horizon else vertical
        return number(values[0]) * self._length, zenith, self._angle(values[2])

    SIGHTINGS_NAME_STATION = True
    UNITS = re.compile(r"^.{2,5}SDR[23]")
    RECORDS = {"00": _header, "01": _instrument, **dict.fromkeys(_LAYOUTS, _data)}

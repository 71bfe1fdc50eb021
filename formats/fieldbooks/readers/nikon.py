"""Nikon RAW, which Spectra and Trimble M3 write too: records with commas, and the settings in comments.

It follows those makers' manuals. ST is a station with its backsight, and SO the sighting of a staked point. A star
before a record deletes it. The SS of an offset shot holds the offset already.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ....core.angles import FULL
from ....core.fieldwork.observations import DETAIL, ORIENTATION
from ....core.problems import SurveyError, problem
from ...records.keywords import resembles
from ...records.lines import first_records, padded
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
    sexagesimal,
    zenith_of_elevation,
)
from ..book import NAN, Recorder
from ..instrument import InstrumentReader
from ..setups import SAME_READING

NAME = "Nikon RAW"

_HEADER = re.compile(r"CO, *(?:Nikon RAW|Dist Units|Angle Units)", re.IGNORECASE)
_RECORD = re.compile(r"\*?(?:CO|ST|SS|SO|CP|F1|F2|UP|MP|CC|RE|MC),")
_TIMED = re.compile(r",\s*\d\d?:\d\d:\d\d")
"""A sighting has its time, and a station has none."""
_STATION_FIELDS = 8
_NOTED_HEIGHT = re.compile(r"TI .*?\bih +(\S+) (m|ft)\b")
_ANGLE_UNITS = {
    **dict.fromkeys(("dddmmss", "dms"), sexagesimal),
    **dict.fromkeys(("decdegrees", "decimaldegrees"), degrees),
    **dict.fromkeys(("gons", "gon", "grads"), gons),
    **dict.fromkeys(("mils", "mil", "mil6400", "mils6400"), mils),
}
_LENGTH_UNITS = {
    **dict.fromkeys(("metres", "meters", "metre", "meter"), METRE),
    **dict.fromkeys(("feet", "ifeet", "intfeet", "feetint", "internationalfeet", "feetinternational"), FOOT),
    **dict.fromkeys(("usfeet", "feetus", "ussurveyfeet"), US_FOOT),
}
_FROM_HORIZON = {"zenith": False, **dict.fromkeys(("horizon", "horizontal", "vertical", "compass"), True)}
_EAST_FIRST = {"NEZ": False, "ENZ": True}
_FIRST_VALUE = {"SS": 2, "F1": 2, "F2": 2, "CP": 3, "SO": 3}
"""The field of the target height, which the slope distance and the two angles follow."""
_DELETED = "deleted record"
_FACES = ("F1", "F2")
_GIVEN = ("UP", "MP", "RE")
"""Uploaded and keyed-in points. A resection's result, RE, is given too, since its shots are not used."""


def recognises(lines: Sequence[str]) -> bool:
    records = first_records(lines)
    headless = all(_RECORD.match(text) for text in records) and {"ST,", "SS,"} <= {text[:3] for text in records}
    return headless or any(_HEADER.match(text) for text in records)


def read(lines: Sequence[str], recorder: Recorder) -> None:
    _Reader(recorder).read(lines)


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self._angle_reader: AngleReader | None = None
        self._length_unit = NAN
        self._from_horizon: bool | None = None
        self._order = ""
        self._reads_azimuths = self._in_resection = self._setting_up = False
        self._backsight_name, self._backsight_reading = "", NAN
        self._turn: float | None = None

    def split(self, text: str) -> tuple[str, list[str]]:
        fields = [field.strip() for field in text.split(",")]
        is_deleted = fields[0].startswith("*") and fields[0][1:].strip() in self.RECORDS
        return _DELETED if is_deleted else fields[0], fields

    def is_harmless(self, text: str) -> bool:
        kind, *fields = text.split(",")
        is_other = len(kind) == 2 and len(fields) + 1 < _STATION_FIELDS and not resembles(kind, ["ST"])
        return is_other or bool(_TIMED.search(text))

    def _deleted(self, fields: list[str]) -> None:
        self.pass_over(problem("raw_deleted"))
        if fields[0] == "*ST":
            self.set_up("")

    def _comment(self, fields: list[str]) -> None:
        text = ",".join(fields[1:])
        name, _, value = (part.strip() for part in text.rstrip(", ").partition(":"))
        name = name.lower()
        if name == "dist units":
            self._length_unit = named_unit(_LENGTH_UNITS, value, self.line)
        elif name == "angle units":
            self._angle_reader = named_unit(_ANGLE_UNITS, value, self.line)
        elif name in ("zero va", "va"):
            self._from_horizon = named_unit(_FROM_HORIZON, value, self.line)
        elif name == "coord order":
            self._order = value.upper()
        elif name == "ha raw data":
            self._reads_azimuths = value.lower() == "azimuth"
        elif self.rows and name.split()[:1] == ["ti"] and "hz" in name.split():
            # A Trimble M3 notes in this way that its circle was set.
            self.set_up_again()
            self.doubt(problem("raw_new_circle"))
        elif height := _NOTED_HEIGHT.match(text):
            self.change_height(number(height[1]) * (METRE if height[2] == "m" else FOOT))
            self.remark(text)
        else:
            self._in_resection |= name.startswith("start of resection")
            self.remark(text)

    def _length(self, text: str) -> float:
        if math.isnan(self._length_unit):
            raise SurveyError("raw_no_units", line=self.line, record="CO,Dist Units")
        return number(text) * self._length_unit

    def _angle(self, text: str) -> float:
        if self._angle_reader is None:
            raise SurveyError("raw_no_units", line=self.line, record="CO,Angle Units")
        return self._angle_reader(text)

    def _values(self, fields: list[str], start: int, count: int) -> list[str]:
        values = fields[start : start + count]
        if len(values) < count:
            raise self.cut_off()
        self.check_whole(fields[0], values, suspect=self.is_last and len(fields) == start + count)
        return values

    def _coordinates(self, fields: list[str]) -> None:
        first, second, z = map(self._length, self._values(fields, 3, 3))
        if self._order not in _EAST_FIRST:
            raise RecordError(problem("nikon_no_order"))
        east, north = (first, second) if _EAST_FIRST[self._order] else (second, first)
        name, code = fields[1] or fields[2], ",".join(fields[6:]).rstrip(",")
        self.point(name, east, north, z, code, False if fields[0] in _GIVEN else None)

    def _station(self, fields: list[str]) -> None:
        self.set_up("")
        self._in_resection = self._setting_up = False
        height, *angles = self._values(fields, 5, 3)
        h_station, (azimuth, reading) = self._length(height), map(self._angle, angles)
        if not (fields[1] or fields[2]):
            raise RecordError(problem("raw_no_point_number"))
        self.station, self.h_station = fields[1] or fields[2], h_station
        if self._reads_azimuths and abs(math.remainder(azimuth - reading, FULL)) > SAME_READING:
            self.doubt(problem("nikon_two_readings", azimuth=azimuth, reading=reading))
            reading = azimuth
        self._backsight_name, self._backsight_reading = fields[3] or fields[4], reading
        self._setting_up, self._turn = True, None
        if self._backsight_name:
            self.set_circle(self._backsight_name, reading)

    def _sighting(self, fields: list[str]) -> None:
        kind = fields[0]
        if kind not in _FACES:
            self._in_resection = self._setting_up = False
        elif self._in_resection:
            self.doubt(problem("nikon_resection"))
            return
        start = _FIRST_VALUE[kind]
        values = self._values(fields, start, 4)
        h_target, slope = map(self._length, values[:2])
        direction, zenith = self._angle(values[2]), self._zenith(kind, values[3])
        target = fields[1] or padded(fields[2:start], 1)[0]
        role = DETAIL if kind == "SO" else ""
        if self._setting_up:
            target = target or self._backsight_name
            if not target:
                self.pass_over(problem("raw_backsight_unnamed"))
                return
            role = ORIENTATION if target == self._backsight_name else ""
            direction += self._turn_of_circle(target, direction - math.pi * (kind == "F2"))
        if self.is_last and self.recorder.last_line_is_open and kind in ("SS", "CP") and len(fields) <= start + 5:
            self.doubt(problem("raw_may_end_early", line=self.line))
        code = ",".join(fields[start + 5 :]).rstrip(",")
        self.sight(target, direction, zenith, slope_dist=slope, h_target=h_target, code=code, role=role)

    def _zenith(self, kind: str, text: str) -> float:
        vertical = self._angle(text)
        if self._from_horizon is None:
            self.doubt_of_file(problem("nikon_no_vertical_zero"))
        if not self._from_horizon:
            return vertical
        zenith = zenith_of_elevation(vertical)
        # The setting Compass reads the same in both faces.
        return FULL - zenith if kind == "F2" and zenith < math.pi else zenith

    def _turn_of_circle(self, target: str, direction: float) -> float:
        """The shots of a station setup can be read before the circle is set, and the later ones are read after."""
        if self._turn is None and not math.isnan(direction):
            turn = math.remainder(self._backsight_reading - direction, FULL)
            self._turn = turn if target == self._backsight_name and abs(turn) > SAME_READING else 0.0
            if self._turn:
                self.doubt(problem("nikon_circle_set", angle=turn % FULL))
        return self._turn or 0.0

    UNITS = re.compile(r"(?:Dist|Angle) Units|Zero VA", re.IGNORECASE)
    RECORDS = {
        _DELETED: _deleted,
        "CO": _comment,
        "ST": _station,
        **dict.fromkeys(("UP", "MP", "CC", "RE", "MC"), _coordinates),
        **dict.fromkeys(_FIRST_VALUE, _sighting),
    }

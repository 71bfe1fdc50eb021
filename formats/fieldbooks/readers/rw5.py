"""Carlson and TDS RW5 of a total station.

MO has the units, OC a station, LS the heights, BK a backsight, and SP coordinates. RS is a shot of a resection, on the
station that follows. A direction that is given as a quadrant bearing fails.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ....core.angles import FULL
from ....core.fieldwork.observations import ORIENTATION
from ....core.problems import problem
from ...records import rw5
from ...records.rw5 import METRES_IN_UNIT, Record, record_of
from ...records.rw5_changes import Changes
from ...records.units import AngleReader, RecordError, gons, named_unit, number, sexagesimal, zenith_of_elevation
from ..book import NAN, Recorder
from ..instrument import InstrumentReader

NAME = "Carlson RW5"

_ANGLE_UNITS = {"0": sexagesimal, "1": gons}
_HORIZONTAL = {"AR": (0, 1), "CR": (0, 1), "AL": (0, -1), "DR": (math.pi, 1), "DL": (math.pi, -1)}
"""Each way to give the direction: where it counts from, and which way."""
_BACKSIGHTS = ("BD", "BR", "RB", "RS")
_SHOTS = ("SS", "TR", "OB", "SK", "FD", "FR", "RF", *_BACKSIGHTS)
_LEFT_OUT = "left out"
_KEYWORD = re.compile(r"[A-Z][A-Z\d]{1,3},")
_OF_A_SETUP = re.compile(r"(?:H[IR]|BC) *[-\d.]|OP[^,]*,N ")
_HEIGHTS = frozenset(("HI", "HR"))
_TEXTS = ("OP", "FP", "BP", "PN")

recognises = rw5.recognises


def read(lines: Sequence[str], recorder: Recorder) -> None:
    _Reader(recorder, Changes(lines)).read(lines)


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder, changes: Changes) -> None:
        super().__init__(recorder)
        self._changes = changes
        self._angle_reader: AngleReader | None = None
        self._unit = 1.0
        self._orientation = NAN
        """Azimuth minus circle reading."""
        self._places: dict[str, tuple[float, float]] = {}
        self._occupied = ""
        """The point of the latest GPS record."""

    def split(self, text: str) -> tuple[str, Record | None]:
        if self.line in self._changes.left_out:
            return _LEFT_OUT, record_of(text)
        # SurvCE's editor turns the header into comments.
        if text.startswith("--") and not text.startswith(("--MO,", "--GS,")):
            return "--", None
        record = record_of(text.removeprefix("--"))
        if record.kind in _SHOTS or record.kind in ("OC", "SP", "LS", "BK"):
            self._check_cut(record, text)
        return record.kind, record

    def is_harmless(self, text: str) -> bool:
        return bool(_KEYWORD.match(text)) and not _OF_A_SETUP.search(text.partition(",--")[0])

    def end_file(self) -> None:
        for line, cause in self._changes.doubts.items():
            if line not in self._changes.left_out:
                self.recorder.doubt(line, cause)

    def _leave_out(self, record: Record) -> None:
        self.pass_over(self._changes.left_out[self.line])
        if record.kind == "DP" and self.is_last and self.recorder.last_line_is_open:
            # A cut may have made PN1 of PN12.
            self.doubt(problem("raw_may_end_early", line=self.line))

    def _check_cut(self, record: Record, text: str) -> None:
        if self.is_last and self.recorder.last_line_is_open and ",--" not in text:
            numbers = [value for name, value in record.fields.items() if name not in _TEXTS]
            is_short = record.kind in _SHOTS and not record.fields.keys() & {"SD", "HD"}
            if is_short or not numbers or len(numbers[-1].partition(".")[2]) < 3:
                raise self.cut_off()

    def _angle(self, record: Record, name: str) -> float:
        text = record.fields.get(name, "")
        return (self._angle_reader or self.unnamed_angles())(text) if text else NAN

    def _length(self, record: Record, name: str) -> float:
        return number(record.fields[name]) * self._unit if name in record.fields else NAN

    def _mode(self, record: Record) -> None:
        self._unit = named_unit(METRES_IN_UNIT, record.fields.get("UN", "1"), self.line)
        self._angle_reader = named_unit(_ANGLE_UNITS, record.fields.get("AU", "0"), self.line)
        self.pass_over(problem("raw_scale", scale=number(record.fields.get("SF") or "1")))

    def _stored(self, record: Record) -> None:
        name = record.fields.get("PN") or record.fields.get("OP", "")
        if self.is_resecting and name not in self.readings:
            self.origins.is_measured[name] = True
        east, north, z = (self._length(record, axis) for axis in ("E", "N", "EL"))
        is_of_occupation = record.kind == "GS" and name == self._occupied
        self.point(name, east, north, z, record.description, is_of_occupation or None)
        self._places[name] = east, north

    def _occupy(self, record: Record) -> None:
        name = record.fields.get("OP") or record.fields.get("PN", "")
        if self.is_resecting:
            self.origins.is_measured[name] = True
        self.name_station(name, self.h_station)
        self._orientation = NAN
        self._stored(record)

    def _follow_station(self, record: Record) -> None:
        """Every shot names its station, which need not have a record of its own."""
        if (station := record.fields.get("OP")) and station != self.station:
            self.name_station(station, self.h_station)
            self._orientation = NAN

    def _heights(self, record: Record) -> None:
        try:
            h_target, h_station = self._length(record, "HR"), self._length(record, "HI")
        except RecordError:
            self.lose_setup()
            raise
        if _HEIGHTS - record.fields.keys() and record.fields.keys() - _HEIGHTS - {""}:
            # The other field may be the missing height.
            self.lose_setup()
        if "HR" in record.fields:
            self.h_target = h_target
        if "HI" in record.fields:
            self.change_height(h_station)

    def _backsight_record(self, record: Record) -> None:
        self._follow_station(record)
        name, self._orientation = record.fields.get("BP", ""), NAN
        try:
            azimuth, reading = self._angle(record, "BS"), self._angle(record, "BC")
        except RecordError:
            # The circle may have been turned, so what follows cannot share the earlier orientation.
            self.set_up_again()
            raise
        if math.isnan(azimuth) and name in self._places and self.station in self._places:
            azimuth = math.atan2(*(far - near for far, near in zip(self._places[name], self._places[self.station])))
        self.set_circle(name, reading)
        self._orientation = azimuth - reading

    def _direction(self, record: Record) -> float:
        for name, (zero, sense) in _HORIZONTAL.items():
            if name in record.fields:
                return (zero + sense * self._angle(record, name)) % FULL
        if "BR" in record.fields or ("AZ" in record.fields and math.isnan(self._orientation)):
            raise RecordError(problem("raw_no_turn"))
        return self._angle(record, "AZ") - self._orientation

    def _shot(self, record: Record) -> None:
        fields = record.fields
        if record.kind == "RS":
            height = self.h_station
            self.begin_resection()
            self.h_station = height
        self._follow_station(record)
        slope, level = self._length(record, "SD"), self._length(record, "HD")
        zenith = zenith_of_elevation(self._angle(record, "VA")) if "VA" in fields else self._angle(record, "ZE")
        if "CE" in fields and math.isnan(zenith):
            rise = self._length(record, "CE")
            zenith = math.atan2(level, rise) if level > 0 else math.acos(rise / slope) if slope > abs(rise) else NAN
        self.sight(
            fields.get("FP") or fields.get("BP") or fields.get("PN", ""),
            self._direction(record),
            zenith,
            slope_dist=slope,
            distance=level,
            h_target=self._length(record, "HR") if "HR" in fields else self.h_target,
            code=record.description,
            role=ORIENTATION if record.kind in _BACKSIGHTS else "",
        )

    def _of_a_rover(self, record: Record) -> None:
        self._occupied = record.fields.get("PN", "")
        self.origins.is_measured[self._occupied] = True
        self.pass_over(problem("raw_of_a_rover"))

    SIGHTINGS_NAME_STATION = True
    UNITS = re.compile(r",UN\d,SF")
    RECORDS = {
        _LEFT_OUT: _leave_out,
        "MO": _mode,
        "OC": _occupy,
        "LS": _heights,
        "BK": _backsight_record,
        **dict.fromkeys(_SHOTS, _shot),
        **dict.fromkeys(("SP", "AP", "GS"), _stored),
        "GPS": _of_a_rover,
    }
    # OF holds what an offset was measured from. The shot after it has the result.
    REMARKS = (
        "--",
        "JB",
        "OF",
        "BP",
        "G0",
        "G1",
        "G2",
        "G3",
        "G4",
        "CS",
        "ES",
        "EP",
        "RP",
        "AH",
        "CF",
        "SD",
        "DE",
    )

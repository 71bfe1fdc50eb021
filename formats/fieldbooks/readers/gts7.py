"""Topcon GTS-7. A record is a keyword and fields with commas. One record names a point, and the next measures it.

BS, FS and SS name the target. HV has angles alone, SD adds a slope distance, and HD a horizontal and a vertical one.
OFFSET runs away, to the right and up from the prism. RES_OBS is a target of a resection, on the station that follows.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ....core.fieldwork.observations import ORIENTATION
from ....core.problems import SurveyError, problem
from ...records.keywords import resembles
from ...records.lines import first_records, padded
from ...records.units import FOOT, METRE, SHOWN, AngleReader, RecordError, gons, named_unit, number, sexagesimal
from ..book import NAN, HeldSighting, Recorder
from ..instrument import InstrumentReader

NAME = "Topcon GTS-7"

_RECORD = re.compile(r"(UNITS|STN|BKB|BS|FS|SS|HV|SD|HD|XYZ)[ \t]+[^,\s][^,]*,")
_OTHER_KEYWORD = re.compile(r"([A-Z_]{2}|[A-Z_]{4,})[ \t]")
"""One that is not as long as STN and BKB."""
_ANGLE_UNITS = {"d": sexagesimal, "g": gons}
_LENGTH_UNITS = {"m": METRE, "f": FOOT}
_EARTH = 6_372_000.0
_VALUE_COUNTS = {"HV": 2, "SD": 3, "HD": 3}
_OF_A_TARGET = frozenset({"XYZ", "OFFSET", "PTL_OFF", *_VALUE_COUNTS})


class _Target(NamedTuple):
    name: str
    height: float = NAN
    code: str = ""
    role: str = ""


def recognises(lines: Sequence[str]) -> bool:
    kinds = {found[1] for text in first_records(lines, 200) if (found := _RECORD.match(text))}
    return len(kinds) > 1 and bool(kinds & {"UNITS", "HV", "SD", "HD"})


def read(lines: Sequence[str], recorder: Recorder) -> None:
    _Reader(recorder).read(lines)


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self._angle: AngleReader = sexagesimal
        self._length_unit, self._scale = NAN, 1.0
        self._target: _Target | None = None
        self._named: _Target | None = None
        """The target, station or backsight that an XYZ record would belong to."""
        self._shots: list[HeldSighting] = []
        self._started = False
        self.unmeasured = 0
        """The line of a target that still waits for its measurement."""

    def split(self, text: str) -> tuple[str, list[str]]:
        kind, rest = padded(text.split(None, 1) or [""], 2)
        if kind not in _OF_A_TARGET and kind not in self.REMARKS:
            self._drop_target()
            self._started |= kind in self.RECORDS
        return kind, [kind, *(field.strip() for field in rest.split(","))]

    def read_other(self, kind: str, text: str) -> None:
        if self._started:
            raise self.unknown(text)
        # The program that wrote the file names itself above the records.
        self.remark(text)

    def is_harmless(self, text: str) -> bool:
        keyword = _OTHER_KEYWORD.match(text)
        return keyword is not None and not resembles(keyword[1], ("STN", "BKB", "RES_OBS"))

    def end_file(self) -> None:
        if self.unmeasured:
            self.recorder.fail(self.unmeasured, problem("raw_file_ends", line=self.line))

    def _units(self, record: list[str]) -> None:
        _kind, length, angle = padded(record, 3)
        self._length_unit = named_unit(_LENGTH_UNITS, length, self.line)
        self._angle = named_unit(_ANGLE_UNITS, angle, self.line)

    def _job_scale(self, record: list[str]) -> None:
        """The grid factor is the product of the scale factor and the one for the elevation, where it is filled in."""
        grid, scale, elevation = (number(text or usual) for text, usual in zip(padded(record[1:], 3), "110"))
        metres = elevation * (METRE if math.isnan(self._length_unit) else self._length_unit)
        self._scale = grid if grid not in (0, 1) else (scale or 1) * (1 - metres / _EARTH)
        self.pass_over(problem("raw_scale", scale=self._scale))

    def _station(self, record: list[str]) -> None:
        kind, name, height, code = padded(record, 4)
        if self.is_resecting:
            self.origins.is_measured[name] = True
        self.name_station("")
        self.check_whole(kind, [height], suspect=self.is_last and len(record) < 4)
        if not name:
            raise RecordError(problem("raw_no_point_number"))
        self.station, self.h_station = name, self._length(height)
        self._named = _Target(name, code=code)

    def _next_target(self, record: list[str]) -> None:
        kind, name, height, code, string = padded(record, 5)
        # The number of its string tells two lines of one code apart.
        is_numbered = code and string.isdecimal()
        code = f"{code}-{string}" if is_numbered and string.strip("0") else code
        code = " ".join(filter(None, [code, *record[5 if string.isdecimal() else 4 :]]))
        if kind == "RES_OBS":
            # Its third field counts the observations.
            self.begin_resection()
            code = ""
        role = ORIENTATION if kind in ("BS", "RES_OBS") else ""
        self._target = self._named = _Target(name, self._length(height), code, role)
        self.unmeasured = self.line

    def _drop_target(self) -> None:
        if self.unmeasured and self._target:
            self.recorder.fail(self.unmeasured, problem("raw_nothing_measured", id=self._target.name))
        self._target, self._named, self._shots, self.unmeasured = None, None, [], 0

    def _length(self, text: str) -> float:
        self._need_units()
        return number(text) * self._length_unit

    def _need_units(self) -> None:
        if math.isnan(self._length_unit):
            raise SurveyError("raw_no_units", line=self.line, record="UNITS")

    def _values(self, kind: str, fields: list[str], count: int) -> list[str]:
        self._need_units()
        if len(fields) < count:
            raise self.cut_off()
        if any(fields[count:]):
            if any(keyword in field for field in fields for keyword in ("STN", "BKB")):
                # A line break was lost.
                self.lose_setup()
            raise RecordError(problem("gts_extra_fields", kind=kind, count=count))
        self.check_whole(kind, fields[:count], suspect=self.is_last and len(fields) == count, alike=kind != "SD")
        return fields[:count]

    def _backsight_record(self, record: list[str]) -> None:
        name = record[1]
        try:
            reading = self._angle(self._values("BKB", record[2:], 2)[1])
        except RecordError:
            # The circle may have been turned, so what follows cannot share the earlier orientation.
            self.set_up_again()
            raise
        self.set_circle(name, reading)
        self._named = _Target(name)

    def _coordinates(self, record: list[str]) -> None:
        self.unmeasured = 0
        east, north, z = map(self._length, self._values("XYZ", record[1:], 3))
        named = self._named or _Target("")
        (self.point_of_shot if self._shots else self.point)(named.name, east, north, z, named.code)

    def _measurement(self, record: list[str]) -> None:
        kind, *fields = record
        self.unmeasured = 0
        values = self._values(kind, fields, _VALUE_COUNTS[kind])
        target = self._target or _Target("")
        if kind == "HD":
            level, rise = map(self._length, values[1:])
            zenith = math.atan2(level, rise) if level > 0 else NAN
            lengths = {"distance" if self._scale == 1 else "grid_dist": level}
            if self._scale != 1:
                self.doubt_of_file(problem("raw_scaled", scale=self._scale))
        else:
            zenith = self._angle(values[1])
            lengths = {"slope_dist": self._length(values[2])} if kind == "SD" else {}
        direction = self._angle(values[0])
        self.sight(
            target.name, direction, zenith, h_target=target.height, code=target.code, role=target.role, **lengths
        )
        self._shots.append(self.rows[-1])

    def _offset(self, record: list[str]) -> None:
        shots, self._shots = self._shots, []
        if not shots:
            raise RecordError(problem("gts_offset_alone"))
        try:
            along, right, up = (self._length(text or "0") for text in self._values("OFFSET", record[1:], 3))
        except RecordError as error:
            # Without its offset the sighting would give the prism's position as the point's.
            del self.rows[-len(shots) :]
            for shot in shots:
                self.recorder.fail(shot.line, error.cause)
            raise
        for shot in shots:
            shot.off_along, shot.off_right, shot.h_target = along, right, shot.h_target - up
        if along or right or up:
            self.doubt(problem("gts_offset", along=along, right=right, up=up))

    def _offset_from_line(self, record: list[str]) -> None:
        """The file does not hold the reference line."""
        if all(not text.strip("+-0.") for text in record[1:]):
            self.remark(" ".join(record))
            return
        cause = problem("raw_offset_not_applied", text=" ".join(record)[:SHOWN])
        for line in (self.line, *(shot.line for shot in self._shots)):
            self.recorder.doubt(line, cause)

    RECORDS = {
        "UNITS": _units,
        "SCALE": _job_scale,
        "STN": _station,
        "BKB": _backsight_record,
        **dict.fromkeys(("BS", "FS", "SS", "RES_OBS"), _next_target),
        **dict.fromkeys(_VALUE_COUNTS, _measurement),
        "XYZ": _coordinates,
        "OFFSET": _offset,
        "PTL_OFF": _offset_from_line,
    }
    UNITS = re.compile(r"^[^,]*[MF] *, *[DG][\s,]*$")
    REMARKS = ("JOB", "DATE", "NAME", "INST", "ATMOS", "TEMP", "NOTE", "CTL", "MLM", "ATTRIB")

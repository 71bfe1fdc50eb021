"""Topcon GTS-7. A record is a keyword and fields with commas. One record names a point, and the next measures it."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...core.fieldwork.observations import ORIENTATION
from ...core.problems import SurveyError, problem
from .book import NAN, Recorder
from .instrument import InstrumentReader, first_records, padded
from .units import FOOT, METRE, AngleReader, RecordError, gons, named_unit, number, sexagesimal

NAME = "Topcon GTS-7"

_RECORD = re.compile(r"(UNITS|STN|BKB|BS|FS|SS|HV|SD|HD|XYZ)[ \t]+[^,\s][^,]*,")
_ANGLE_UNITS = {"d": sexagesimal, "g": gons}
_LENGTH_UNITS = {"m": METRE, "f": FOOT}
_TARGETS = ("BS", "FS", "SS")
_VALUE_COUNTS = {"HV": 2, "SD": 3, "HD": 3}
_REMARKS = frozenset({"JOB", "DATE", "NAME", "INST", "ATMOS", "TEMP", "NOTE", "CTL", "MLM", "ATTRIB"})


class _Target(NamedTuple):
    name: str
    height: float = NAN
    code: str = ""
    role: str = ""


def recognises(lines: Sequence[str]) -> bool:
    kinds = {found[1] for text in first_records(lines, 200) if (found := _RECORD.match(text))}
    return len(kinds) > 1 and bool(kinds & {"UNITS", "HV", "SD", "HD"})


def read(lines: Sequence[str], recorder: Recorder) -> None:
    reader = _Reader(recorder)
    reader.read(lines)
    if reader.unmeasured:
        recorder.fail(reader.unmeasured, problem("raw_file_ends", line=reader.line))


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self._angle: AngleReader = sexagesimal
        self._length_unit, self._scale = NAN, 1.0
        self._target: _Target | None = None
        self._named: _Target | None = None
        """The target, station or backsight that an XYZ record would belong to."""
        self._shots: list[dict[str, Any]] = []
        self._started = False
        self.unmeasured = 0
        """The line of a target that still waits for its measurement."""

    def read_record(self, text: str) -> None:
        kind, rest = padded(text.split(None, 1) or [""], 2)
        fields = [field.strip() for field in rest.split(",")]
        if kind in _VALUE_COUNTS:
            self._measurement(kind, fields)
        elif kind == "XYZ":
            self._coordinates(fields)
        elif kind == "OFFSET":
            self._offset(fields)
        elif kind in _REMARKS:
            self.remark(text)
        else:
            self._drop_target()
            self._heading(kind, fields, text)

    def _heading(self, kind: str, fields: list[str], text: str) -> None:
        name, second, third = padded(fields, 3)
        if kind == "UNITS":
            self._length_unit = named_unit(_LENGTH_UNITS, name, self.line)
            self._angle = named_unit(_ANGLE_UNITS, second, self.line)
        elif kind == "SCALE":
            self._scale = number(name) if name else 1.0
            self.pass_over(problem("raw_scale", scale=self._scale))
        elif kind == "STN":
            self.set_up("")
            self.check_whole(kind, [second], suspect=self.is_last and len(fields) < 3)
            if not name:
                raise RecordError(problem("raw_no_point_number"))
            self.station, self.h_station = name, self._length(second)
            self._named = _Target(name, code=third)
        elif kind == "BKB":
            self._backsight_record(name, fields)
        elif kind in _TARGETS:
            self._target = self._named = _Target(name, self._length(second), third, ORIENTATION * (kind == "BS"))
            self.unmeasured = self.line
        elif self._started:
            raise self.unknown(text)
        else:
            # The program that wrote the file names itself above the records.
            self.remark(text)
            return
        self._started = True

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
            raise RecordError(problem("gts_extra_fields", kind=kind, count=count))
        self.check_whole(kind, fields[:count], suspect=self.is_last and len(fields) == count, alike=kind != "SD")
        return fields[:count]

    def _backsight_record(self, name: str, fields: list[str]) -> None:
        try:
            reading = self._angle(self._values("BKB", fields[1:], 2)[1])
        except RecordError:
            # The circle may have been turned, so what follows cannot share the earlier orientation.
            self.set_up_again()
            raise
        self.set_circle(name, reading)
        self._named = _Target(name)

    def _coordinates(self, fields: list[str]) -> None:
        self.unmeasured = 0
        east, north, z = map(self._length, self._values("XYZ", fields, 3))
        named = self._named or _Target("")
        self.point(named.name, east, north, z, named.code)

    def _measurement(self, kind: str, fields: list[str]) -> None:
        self.unmeasured = 0
        values = self._values(kind, fields, _VALUE_COUNTS[kind])
        target = self._target or _Target("")
        if kind == "HD":
            level, rise = map(self._length, values[1:])
            zenith = math.atan2(level, rise) if level > 0 else NAN
            lengths = {"distance" if self._scale == 1 else "grid_dist": level}
            if self._scale != 1:
                self.doubt_once(problem("raw_scaled", scale=self._scale))
        else:
            zenith = self._angle(values[1])
            lengths = {"slope_dist": self._length(values[2])} if kind == "SD" else {}
        direction = self._angle(values[0])
        self.sight(
            target.name, direction, zenith, h_target=target.height, code=target.code, role=target.role, **lengths
        )
        self._shots.append(self.rows[-1])

    def _offset(self, fields: list[str]) -> None:
        shots, self._shots = self._shots, []
        if not shots:
            raise RecordError(problem("gts_offset_alone"))
        try:
            along, right, up = (self._length(text or "0") for text in self._values("OFFSET", fields, 3))
        except RecordError as error:
            # Without its offset the sighting would give the prism's position as the point's.
            del self.rows[-len(shots) :]
            for shot in shots:
                self.recorder.fail(shot["line"], error.cause)
            raise
        for shot in shots:
            shot.update(off_along=along, off_right=right, h_target=shot["h_target"] - up)
        if along or right or up:
            self.doubt(problem("gts_offset", along=along, right=right, up=up))

"""Geodimeter job and area files. Each line is `label=value`, and a point's labels may come in any order."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import takewhile

from ....core.fieldwork.observations import ORIENTATION
from ....core.problems import SurveyError, problem
from ...records.lines import first_records
from ...records.units import (
    FOOT,
    METRE,
    SHOWN,
    AngleReader,
    RecordError,
    degrees,
    gons,
    mils,
    named_unit,
    number,
    sexagesimal,
)
from ..book import NAN, Recorder
from ..instrument import InstrumentReader

NAME = "Geodimeter"

_LABELLED = re.compile(r"(\d{1,3}) ?= ?(.*)", re.ASCII)
_READING = re.compile(r"[^=]*=\s*-?(?:\d+\.\d{4,}|[1-9]\d+\.\d{3})\s*", re.ASCII)
"""A value that is too fine or too large for a height."""
_ANGLE_UNITS = {"1": gons, "2": sexagesimal, "3": degrees, "4": mils}
_LENGTH_UNITS = {"1": METRE, "2": FOOT}
_STATION, _POINT, _BACKSIGHT = "2", "5", "62"
_H_STATION, _CODE, _H_TARGET, _REFERENCE, _UNITS = "3", "4", "6", "21", "23"
_SLOPE, _RISE, _LEVEL, _NORTH, _EAST, _Z = "9", "10", "11", "37", "38", "39"
_MEAN, _FACE_ONE, _FACE_TWO = ("7", "8"), ("24", "25"), ("17", "18")
"""The labels of the direction and the zenith angle."""
_OFFSETS = ("70", "71")
_ANGLES = (*_MEAN, *_FACE_ONE, *_FACE_TWO)
_MEASURED = frozenset((*_ANGLES, _SLOPE, _LEVEL))
_VALUES = (*_MEASURED, _RISE, _NORTH, _EAST, _Z, _REFERENCE, *_OFFSETS)


def recognises(lines: Sequence[str]) -> bool:
    records = first_records(lines)
    labels = [found[1] for found in map(_LABELLED.match, records) if found]
    return 2 * len(labels) > len(records) and not {_STATION, _POINT}.isdisjoint(labels)


def read(lines: Sequence[str], recorder: Recorder) -> None:
    _Reader(recorder, _leading_labels(lines)).read(lines)


def _leading_labels(lines: Sequence[str]) -> set[str]:
    """A user's program may ask for the code and the heights before the number. The file's ends show it."""
    labels = (text.partition("=")[0].strip() for text in lines)
    head, after_last = list(takewhile(_POINT.__ne__, labels)), set()
    before_first = set(head) & {_H_TARGET}
    if _STATION in head and _H_STATION in head[: head.index(_STATION)]:
        before_first.add(_H_STATION)
    for text in reversed(lines):
        if (label := text.partition("=")[0].strip()) == _POINT:
            break
        after_last.add(label)
    return before_first | ({_CODE, _H_TARGET} - after_last)


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder, leading: set[str]) -> None:
        super().__init__(recorder)
        self._angle_reader: AngleReader | None = None
        self._unit, self._leading = 1.0, leading
        self._next_h_station = NAN
        self._kind = self._name = ""
        self._block: dict[str, str] = {}
        self._lines: dict[str, int] = {}
        self._ahead: dict[str, str] = {}
        """What has been given for the next point."""

    def split(self, text: str) -> tuple[str, tuple[str, str]]:
        label, equals, value = text.partition("=")
        label, value = label.strip(), value.strip()
        if not (equals and label.isdigit()):
            raise self.unknown(text)
        if self.is_last and self.recorder.last_line_is_open and label in self.RECORDS:
            decimals = len(value.partition(".")[2])
            if label in (*_VALUES, _H_STATION, _H_TARGET) and decimals < (4 if label in _ANGLES else 3):
                self._block.clear()
                raise self.cut_off()
        return label, (label, value)

    def read_other(self, kind: str, text: str) -> None:
        self.remark(text)

    def is_harmless(self, text: str) -> bool:
        return bool(_READING.fullmatch(text))

    def lose_setup(self) -> None:
        """The line may have been a point's number too, so the values after it are not the last point's."""
        self._end_block()
        self._kind, self._name, self._lines = "", "", {}
        super().lose_setup()

    def end_file(self) -> None:
        self._end_block()

    def _units(self, record: tuple[str, str]) -> None:
        """Its four digits are the units of pressure, temperature, length and angle."""
        digits = record[1]
        if len(digits) != 4:
            raise SurveyError("raw_unknown_unit", line=self.line, value=digits[:SHOWN])
        if not _MEASURED.isdisjoint(self._block):
            self._end_block()
        self._unit = named_unit(_LENGTH_UNITS, digits[2], self.line)
        self._angle_reader = named_unit(_ANGLE_UNITS, digits[3], self.line)

    def _begin_block(self, record: tuple[str, str]) -> None:
        self._end_block()
        self._kind, self._name = record
        self._lines = {self._kind: self.line}
        self._block, self._ahead = self._ahead, {}
        if self._kind == _STATION:
            self.set_up(self._name)
        if not math.isnan(self._next_h_station):
            self.change_height(self._next_h_station)
            self._next_h_station = NAN

    def _height(self, record: tuple[str, str]) -> None:
        if not _MEASURED.isdisjoint(self._block):
            self._end_block()
        try:
            height = number(record[1]) * self._unit
        except RecordError:
            if self.rows:
                self.lose_setup()
            raise
        if _H_STATION in self._leading:
            self._next_h_station = height
        else:
            self.change_height(height)

    def _description(self, record: tuple[str, str]) -> None:
        label, value = record
        is_done = self._kind != _POINT or not self._block.keys().isdisjoint(_VALUES)
        block = self._ahead if is_done and (label in self._leading or label in self._block) else self._block
        block[label] = f"{block[label]} {value}" if label == _CODE and block.get(label, value) != value else value

    def _value(self, record: tuple[str, str]) -> None:
        label, value = record
        if label in self._block:
            # The same point is measured again.
            self._end_block()
            self._lines = {self._kind: self.line}
        self._block[label], self._lines[label] = value, self.line

    def _end_block(self) -> None:
        block, now, self._block = self._block, self.line, {}
        self.line = self._lines.get(self._kind, now)
        try:
            self._take(block)
        except RecordError as error:
            self.recorder.fail(self.line, error.cause)
        self.line = now

    def _take(self, block: dict[str, str]) -> None:
        if _H_TARGET in block:
            self.h_target = NAN
            self.h_target = self._length(block, _H_TARGET)
        if _NORTH in block or _EAST in block:
            east, north, z = (self._length(block, label) for label in (_EAST, _NORTH, _Z))
            is_of_shot = self._kind == _POINT and (_SLOPE in block or _LEVEL in block)
            (self.point_of_shot if is_of_shot else self.point)(self._name, east, north, z, block.get(_CODE, ""))
        if not _MEASURED.isdisjoint(block):
            self._sightings(block)
        elif _REFERENCE in block:
            self.set_circle(self._name * (self._kind != _STATION), self._angle(block, _REFERENCE))
        elif self._kind == _POINT and self._lines.keys() == {_POINT} and _NORTH not in block:
            # A program of rounds lists a target that was passed over.
            self.pass_over(problem("raw_nothing_measured", id=self._name))

    def _sightings(self, block: dict[str, str]) -> None:
        """Labels 7 and 8 are the mean of the two faces, where those are recorded too."""
        faces = [pair for pair in (_FACE_ONE, _FACE_TWO) if pair[0] in block]
        if _MEAN[0] in block or not faces:
            faces = [_MEAN]
        lengths = {"slope_dist": self._length(block, _SLOPE), "distance": self._length(block, _LEVEL)}
        role = ORIENTATION if self._kind == _BACKSIGHT else ""
        for direction, zenith in faces:
            vertical = self._angle(block, zenith if zenith in block or not lengths else _MEAN[1])
            if math.isnan(vertical) and _RISE in block and lengths.get("distance", NAN) > 0:
                vertical = math.atan2(lengths["distance"], self._length(block, _RISE))
            name, code = self._name * (self._kind != _STATION), block.get(_CODE, "")
            self.sight(
                name, self._angle(block, direction), vertical, h_target=self.h_target, code=code, role=role, **lengths
            )
            if not block.keys().isdisjoint(_OFFSETS):
                self.doubt_offsets({label: block.get(label, "") for label in _OFFSETS})
            self.line, lengths = self._lines.get(_FACE_TWO[0], self.line), {}

    def _angle(self, block: dict[str, str], label: str) -> float:
        return (self._angle_reader or self.unnamed_angles())(block[label]) if label in block else NAN

    def _length(self, block: dict[str, str], label: str) -> float:
        return number(block[label]) * self._unit if label in block else NAN

    UNITS = re.compile(r"^(?=.{0,3}[23]).{2,4}[1-3][12][12][1-4]\s*$")
    RECORDS = {
        **dict.fromkeys((_STATION, _POINT, _BACKSIGHT), _begin_block),
        **dict.fromkeys((_CODE, _H_TARGET), _description),
        **dict.fromkeys(_VALUES, _value),
        _H_STATION: _height,
        _UNITS: _units,
    }

"""Leica GSI-8 and GSI-16. A line is a block of words: index, information, sign, and 8 or 16 characters of data."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ...core.angles import DEGREE, GON
from ...core.problems import problem
from .book import NAN, UNNAMED, Recorder
from .instrument import InstrumentReader, first_records
from .units import FOOT, MIL, SHOWN, RecordError, number, sexagesimal, within_circle

NAME = "Leica GSI"

_BLOCK = re.compile(r"\*?\d\d[\d.]{4}[+-].{8}", re.ASCII)
_HEAD = re.compile(r"\d\d[\d.]{4}[+-]", re.ASCII)
_BETWEEN_WORDS = re.compile(r"[ \t](?=\*?\d\d[\d.]{4}[+-])", re.ASCII)
_PPM_AND_CONSTANT = re.compile(r"([+-]\d{1,15})[+-]\d+", re.ASCII)
# By a word's sixth character, the worth of its last digit.
_LENGTH_STEPS = {"0": 1e-3, "1": FOOT * 1e-3, "6": 1e-4, "7": FOOT * 1e-4, "8": 1e-5}
_ANGLE_STEPS = {"2": GON * 1e-5, "3": DEGREE * 1e-5, "5": MIL * 1e-4}
_SEXAGESIMAL = "4"
_UNIT, _SIGN, _DATA = 5, 6, 7

_POINT, _STATION, _CODE, _INFO_1, _INFO_2, _REMARK = "11", "16", "41", "42", "43", "71"
_DIRECTION, _ZENITH, _SLOPE, _LEVEL, _H_TARGET, _H_STATION = "21", "22", "31", "32", "87", "88"
_TARGET_PLACE, _STATION_PLACE = ("81", "82", "83"), ("84", "85", "86")
_PPM_WITH_CONSTANT, _PPM = "51", "59"
_NUMERIC = {_DIRECTION, _ZENITH, _SLOPE, _LEVEL, _H_TARGET, _H_STATION, _PPM, *_TARGET_PLACE, *_STATION_PLACE}
_STATION_CODES = frozenset({"1", "2", "21"})
"""Office conventions, among them LISCAD's and WildSoft's, that put the station in word 42 and its height in 43."""
_TALLEST_TRIPOD = 3.0
_WEATHER_PPM = (-30, 80)
"""The weather of central Europe explains a correction in this range."""

_Words = dict[str, str]


def recognises(lines: Sequence[str]) -> bool:
    records = first_records(lines)
    return 2 * sum(bool(_BLOCK.match(text)) for text in records) >= max(len(records), 1)


def read(lines: Sequence[str], recorder: Recorder) -> None:
    _Reader(recorder).read(lines)


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self._h_target = NAN
        self._place: tuple[float, float] | None = None
        self._names: dict[tuple[float, float], str] = {}
        self._mask: list[str] = []
        self._ppm = 0.0

    def read_record(self, text: str) -> None:
        try:
            self._block(self._words(text), text)
        except RecordError:
            if _may_be_station(text):
                self.set_up("")
            raise

    def _words(self, text: str) -> _Words:
        parts = [part.rstrip() for part in _BETWEEN_WORDS.split(text.removeprefix("*"))]
        if not _HEAD.match(parts[0]):
            raise self.unknown(text)
        size = _DATA + (16 if text[0] == "*" or len(parts[0]) > _DATA + 8 else 8)
        words = {part[:3].rstrip(".") if part[:2] not in (_POINT, _CODE) else part[:2]: part for part in parts}
        if len(words) < len(parts) or "" in words or any(part[0] == "*" for part in parts):
            raise RecordError(problem("gsi_joined_blocks"))
        for index, part in words.items():
            if len(part) != size and (index in _NUMERIC or (self.is_last and part is parts[-1] and len(part) < size)):
                if part is parts[-1] and (len(part) < size or part[size] == " "):
                    raise self.cut_off()
                raise RecordError(problem("gsi_word_length", value=part[:SHOWN], size=size - _DATA))
        return words

    def _block(self, words: _Words, text: str) -> None:
        if _is_sighting(words):
            self._sighting(words)
        elif _is_station(words):
            self._station(words)
        elif _TARGET_PLACE[0] in words or _TARGET_PLACE[1] in words:
            self._check_mask(words)
            self.point(_text(words, _POINT), *_position(words, _TARGET_PLACE), _code(words))
        elif _H_TARGET in words:
            self._h_target = _length(words, _H_TARGET)
        elif _CODE in words:
            self._code_block(words)
        elif self.is_last and list(words) == [_POINT]:
            raise self.cut_off()
        else:
            self.remark(text)

    def _station(self, words: _Words) -> None:
        name, (east, north, z) = _text(words, _STATION) or _text(words, _POINT), _position(words, _STATION_PLACE)
        if not name:
            # An instrument height on its own belongs to the station that is set up.
            self._follow_station(words)
            return
        self.set_up(name, _length(words, _H_STATION))
        self._place = None
        if not math.isnan(east + north):
            self._place = east, north
            self.point(name, east, north, z, _code(words))

    def _sighting(self, words: _Words) -> None:
        target, code = _text(words, _POINT), _code(words)
        direction, zenith = _angle(words, _DIRECTION), _angle(words, _ZENITH)
        slope, level = _length(words, _SLOPE), _length(words, _LEVEL)
        h_target = _length(words, _H_TARGET) if _H_TARGET in words else self._h_target
        east, north, z = _position(words, _TARGET_PLACE)
        self._follow_station(words)
        self.sight(target, direction, zenith, slope_dist=slope, distance=level, h_target=h_target, code=code)
        self._check_mask(words)
        self._check_ppm(words)
        if level > 0 and not (slope > 0 and zenith > 0):
            self.doubt_once(problem("gsi_level_distance"))
        # With no distance, the instrument fills the coordinate words with zeros or with the last point's.
        if not math.isnan(east + north) and (slope > 0 or level > 0 or not words.keys() & {_SLOPE, _LEVEL}):
            self.point(target, east, north, z, code)

    def _follow_station(self, words: _Words) -> None:
        """A block may repeat its station's number, position or height. Another value means another setup."""
        name, height = _text(words, _STATION), _length(words, _H_STATION)
        east, north, z = _position(words, _STATION_PLACE)
        place = None if math.isnan(east + north) else (east, north)
        moved = place is not None and self._place is not None and place != self._place
        raised = abs(height - self.h_station) > 0
        if name and (name != self.station or moved):
            self.set_up(name, height)
        elif moved or self.station is None or (raised and self.rows and self.station.startswith(UNNAMED)):
            if place in self._names and place is not None:
                self.set_up(self._names[place], height)
            else:
                self.set_up_unnamed(height)
        elif raised and self.rows:
            self.set_up(self.station, height)
            self.doubt(problem("gsi_height_changed", height=height))
        elif not math.isnan(height):
            self.h_station = height
        if place is not None and place != self._place:
            self._place = place
            if self.station:
                self.point(self.station, east, north, z)

    def point(self, name: str, east: float, north: float, z: float, code: str = "") -> None:
        super().point(name, east, north, z, code)
        self._names[east, north] = name

    def _code_block(self, words: _Words) -> None:
        code, name, height = _text(words, _CODE), _text(words, _INFO_1), _tripod_height(words)
        if code in _STATION_CODES and name and 0 <= height <= _TALLEST_TRIPOD:
            self.set_up(name, height)
            self._place = None
            self.doubt(problem("gsi_coded_station", code=code, id=name, height=height))
        elif any(_text(words, index) not in ("", "0") for index in words if index != _CODE):
            self.doubt(problem("gsi_code_with_values", text=" ".join(_text(words, index) for index in words)[:SHOWN]))
        else:
            self.pass_over(problem("gsi_code_block", code=code[:SHOWN]))

    def _check_mask(self, words: _Words) -> None:
        """A file that is cut between two words leaves a sound block, only shorter than the one before."""
        mask = list(words)
        if self.is_last and len(mask) < len(self._mask) and mask == self._mask[: len(mask)]:
            self.doubt(problem("raw_may_end_early", line=self.line))
        self._mask = mask

    def _check_ppm(self, words: _Words) -> None:
        found = _PPM_AND_CONSTANT.fullmatch(words.get(_PPM_WITH_CONSTANT, "")[_SIGN:])
        ppm = float(found[1]) if found else self._ppm
        if words.get(_PPM, "")[_UNIT:_SIGN] == "6":
            ppm = _length(words, _PPM)
        if ppm != self._ppm and (ppm < _WEATHER_PPM[0] or ppm > _WEATHER_PPM[1]):
            self.doubt(problem("gsi_large_ppm", ppm=ppm))
        self._ppm = ppm


def _is_sighting(words: _Words) -> bool:
    """A station block may hold the direction that the circle was set to, but nothing else that is measured."""
    if _ZENITH in words or _SLOPE in words or _LEVEL in words:
        return True
    return _DIRECTION in words and _STATION_PLACE[0] not in words


def _is_station(words: _Words) -> bool:
    return _STATION_PLACE[0] in words or _STATION in words or (_H_STATION in words and _TARGET_PLACE[0] not in words)


def _may_be_station(text: str) -> bool:
    words = {part[:2]: part for part in text.removeprefix("*").split()}
    return not _is_sighting(words) and (_is_station(words) or _text(words, _CODE) in _STATION_CODES)


def _text(words: _Words, index: str) -> str:
    """Without the zeros that fill the word."""
    data = words.get(index, "")[_DATA:].strip()
    return data.lstrip("0").strip() or data[:1]


def _code(words: _Words) -> str:
    return next((code for code in (_text(words, _REMARK), _text(words, _CODE)) if code.strip("0-.")), "")


def _digits(words: _Words, index: str) -> str:
    """The signed digits. Empty where the word is absent, or holds the dashes that stand for no value."""
    word = words.get(index)
    if word is None or (word.endswith("-") and not word[_DATA:].strip("0-. ")):
        return ""
    if not (word[_DATA:].isascii() and word[_DATA:].isdigit()):
        raise RecordError(problem("raw_not_a_number", value=word[:SHOWN]))
    return word[_SIGN:]


def _scaled(words: _Words, index: str, steps: dict[str, float]) -> float:
    digits = _digits(words, index)
    if not digits:
        return NAN
    if words[index][_UNIT] not in steps and int(digits):
        raise RecordError(problem("gsi_no_unit", value=words[index]))
    return int(digits) * steps.get(words[index][_UNIT], 0.0)


def _length(words: _Words, index: str) -> float:
    # Rounding takes off the binary noise of the step, so that 1300 mm is 1.3 m.
    return round(_scaled(words, index, _LENGTH_STEPS), 9) if index in words else NAN


def _position(words: _Words, indices: tuple[str, str, str]) -> tuple[float, float, float]:
    return _length(words, indices[0]), _length(words, indices[1]), _length(words, indices[2])


def _angle(words: _Words, index: str) -> float:
    word = words.get(index, "")
    if word[_UNIT:_SIGN] == _SEXAGESIMAL and (digits := _digits(words, index)):
        return sexagesimal(f"{digits[:-5]}.{digits[-5:]}")
    return within_circle(_scaled(words, index, _ANGLE_STEPS), word)


def _tripod_height(words: _Words) -> float:
    """Word 43 is free text: metres where it has a decimal point, and otherwise millimetres."""
    text = _text(words, _INFO_2)
    try:
        return number(text) / (1 if "." in text else 1000)
    except RecordError:
        return NAN

"""Leica GSI-8 and GSI-16 of a total station. The words that a block has tell what it is.

It follows the published tables of word indices. Other words, such as the time and the height difference, are not used.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from ....core.drawing.code_list import shipped_list
from ....core.problems import SurveyError, problem
from ...records.gsi import (
    BLOCK,
    LENGTH_STEPS,
    SIGN,
    UNIT,
    CutOff,
    Unknown,
    Words,
    angle_in,
    is_of_a_level,
    length_in,
    text_in,
    words_of,
)
from ...records.lines import first_records
from ...records.units import SHOWN, RecordError, number
from ..book import NAN, UNNAMED, Recorder
from ..instrument import InstrumentReader

NAME = "Leica GSI"

_PPM_AND_CONSTANT = re.compile(r"([+-]\d{1,15})[+-]\d+", re.ASCII)
_BLOCK_START = re.compile(r"(?=(?:11|41)\d{4}[+-].{8})", re.ASCII)
_DISTANCE_UNIT = re.compile(r" 3[12][\d.]{3}([01678])[+-]", re.ASCII)
_POINT, _STATION, _CODE, _INFO_1, _INFO_2 = "11", "16", "41", "42", "43"
_OF_A_CODE = tuple(map(str, (*range(41, 50), *range(71, 80))))
_DIRECTION, _ZENITH, _SLOPE, _LEVEL, _H_TARGET, _H_STATION = "21", "22", "31", "32", "87", "88"
_TARGET_PLACE, _STATION_PLACE = ("81", "82", "83"), ("84", "85", "86")
_PPM_WITH_CONSTANT, _PPM = "51", "59"
_NUMERIC = {_DIRECTION, _ZENITH, _SLOPE, _LEVEL, _H_TARGET, _H_STATION, _PPM, *_TARGET_PLACE, *_STATION_PLACE}
_STATION_CODES = frozenset({"1", "2", "21"})
"""Office conventions, among them LISCAD's and WildSoft's, that put the station in word 42 and its height in 43."""
_TALLEST_TRIPOD = 3.0


def recognises(lines: Sequence[str]) -> bool:
    records = first_records(lines)
    return 2 * sum(bool(BLOCK.match(text)) for text in records) >= max(len(records), 1)


def read(lines: Sequence[str], recorder: Recorder) -> None:
    if is_of_a_level(first_records(lines, 200)):
        raise SurveyError("book_of_a_level")
    unit = next((found[1] for found in map(_DISTANCE_UNIT.search, lines) if found), "0")
    _Reader(recorder, in_feet=unit in "17").read(lines)


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder, *, in_feet: bool) -> None:
        super().__init__(recorder)
        # Some instruments give a keyed-in length the code of the angle unit. It is then in the job's unit.
        self._keyed_steps = dict.fromkeys("2345", LENGTH_STEPS["1" if in_feet else "0"]) | LENGTH_STEPS
        self._has_coded_stations = False
        self._place: tuple[float, float] | None = None
        self._names: dict[tuple[float, float], str] = {}
        self._mask: list[str] = []
        self._ppm = 0.0
        self._block_code = self._next_code = ""
        """Of the last code block: for all points after it, and for the next one."""
        self._control_points: set[str] = set()

    def read_record(self, text: str) -> None:
        try:
            self._block(self._words(text), text)
        except RecordError:
            if not self.is_harmless(text):
                self.lose_setup()
            raise

    def is_harmless(self, text: str) -> bool:
        """A lost line break may have joined several blocks."""
        blocks = [block.split() for block in _BLOCK_START.split(text.replace("*", " "))]
        return all(self._sets_nothing({part[:2]: part for part in parts}) for parts in blocks if parts)

    def _sets_nothing(self, words: Words) -> bool:
        if _is_sighting(words) or list(words) == [_POINT]:
            return True
        if _is_station(words) or text_in(words, _CODE) in _STATION_CODES or self._may_be_coded_station(words):
            return False
        return not words.keys().isdisjoint((*_TARGET_PLACE, _CODE))

    def _may_be_coded_station(self, words: Words) -> bool:
        """Such a block has a number and a height, in a book whose stations are given so."""
        is_near = text_in(words, _CODE) in _STATION_CODES or 0 < _tripod_height(words) <= _TALLEST_TRIPOD
        return self._has_coded_stations and is_near and not words.keys().isdisjoint((_INFO_1, _INFO_2))

    def lose_setup(self) -> None:
        super().lose_setup()
        self._place = None

    def _words(self, text: str) -> Words:
        try:
            return words_of(text, _NUMERIC, self.is_last)
        except Unknown:
            raise self.unknown(text) from None
        except CutOff:
            raise self.cut_off() from None

    def _keyed(self, words: Words, index: str) -> float:
        return length_in(words, index, self._keyed_steps)

    def _position(self, words: Words, indices: tuple[str, str, str]) -> tuple[float, float, float]:
        return self._keyed(words, indices[0]), self._keyed(words, indices[1]), self._keyed(words, indices[2])

    def _block(self, words: Words, text: str) -> None:
        if _is_sighting(words):
            self._sighting(words)
        elif _is_station(words):
            self._station(words)
        elif _TARGET_PLACE[0] in words or _TARGET_PLACE[1] in words:
            self._check_mask(words)
            self.point(text_in(words, _POINT), *self._position(words, _TARGET_PLACE), self._coded(words))
        elif _H_TARGET in words:
            self.h_target = self._keyed(words, _H_TARGET)
        elif _CODE in words:
            self._code_block(words)
        elif self.is_last and list(words) == [_POINT]:
            raise self.cut_off()
        elif self._may_be_coded_station(words):
            raise self.unknown(text)
        else:
            self.remark(text)

    def _station(self, words: Words) -> None:
        name, (east, north, z) = (
            text_in(words, _STATION) or text_in(words, _POINT),
            self._position(words, _STATION_PLACE),
        )
        if not name and next(iter(words)) not in _NUMERIC and self.rows:
            # Its first word may have been the number.
            self.lose_setup()
        if not name:
            # An instrument height on its own belongs to the station that is set up.
            self._follow_station(words)
            return
        self.set_up(name, self._keyed(words, _H_STATION))
        self._place = None
        if not math.isnan(east + north):
            self._place = east, north
            self.point(name, east, north, z, _code(words))

    def _sighting(self, words: Words) -> None:
        target = text_in(words, _POINT)
        direction, zenith = angle_in(words, _DIRECTION), angle_in(words, _ZENITH)
        slope, level = length_in(words, _SLOPE), length_in(words, _LEVEL)
        h_target = self._keyed(words, _H_TARGET) if _H_TARGET in words else self.h_target
        east, north, z = self._position(words, _TARGET_PLACE)
        self._follow_station(words)
        # A code block does not reach into the orientation of the next setup.
        self._control_points |= {self.station or "", *[target] * (not self.rows and not self._next_code)}
        code = _code(words) if target in self._control_points and not self._next_code else self._coded(words)
        self.sight(target, direction, zenith, slope_dist=slope, distance=level, h_target=h_target, code=code)
        self._check_mask(words)
        self._check_ppm(words)
        if level > 0 and not (slope > 0 and zenith > 0):
            self.doubt_of_file(problem("gsi_level_distance"))
        # With no distance, the instrument fills the coordinate words with zeros or with the last point's.
        if not math.isnan(east + north) and (slope > 0 or level > 0 or not words.keys() & {_SLOPE, _LEVEL}):
            self.point_of_shot(target, east, north, z, code)

    def _follow_station(self, words: Words) -> None:
        """A block may repeat its station's number, position or height. Another value means another setup."""
        name, height = text_in(words, _STATION), self._keyed(words, _H_STATION)
        east, north, z = self._position(words, _STATION_PLACE)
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

    def point(
        self, name: str, east: float, north: float, z: float, code: str = "", is_derived: bool | None = None
    ) -> None:
        super().point(name, east, north, z, code, is_derived)
        self._names[east, north] = name

    def _code_block(self, words: Words) -> None:
        code, name, height = text_in(words, _CODE), text_in(words, _INFO_1), _tripod_height(words)
        if code in _STATION_CODES and name and 0 <= height <= _TALLEST_TRIPOD:
            self.set_up(name, height)
            self._place, self._has_coded_stations = None, True
            self.doubt(problem("gsi_coded_station", code=code, id=name, height=height))
            return
        if self._may_be_coded_station(words):
            self.lose_setup()
        text = " ".join(text_in(words, index) for index in words)
        self.remarks.append((self.line, text))
        has_values = any(value[0] in "+-.0123456789" for value in _texts(words, _OF_A_CODE[1:]))
        if has_values:
            self.doubt(problem("gsi_code_with_values", text=text[:SHOWN]))
        # A number with values is an office's command, such as a target height.
        if not (has_values and code.isdecimal()):
            self._next_code = _code(words)
            self._block_code = _without_control_words(self._next_code)

    def _coded(self, words: Words) -> str:
        """A point's own code goes before that of a code block, unless it has only control words."""
        own, held, self._next_code = _code(words), self._next_code or self._block_code, ""
        return own if _without_control_words(own) else f"{held} {own}".strip()

    def _check_mask(self, words: Words) -> None:
        """A file that is cut between two words leaves a sound block, only shorter than the one before."""
        mask = list(words)
        if self.is_last and len(mask) < len(self._mask) and mask == self._mask[: len(mask)]:
            self.doubt(problem("raw_may_end_early", line=self.line))
        self._mask = mask

    def _check_ppm(self, words: Words) -> None:
        found = _PPM_AND_CONSTANT.fullmatch(words.get(_PPM_WITH_CONSTANT, "")[SIGN:])
        ppm = float(found[1]) if found else self._ppm
        if words.get(_PPM, "")[UNIT:SIGN] == "6":
            ppm = length_in(words, _PPM)
        self.check_ppm(ppm)
        self._ppm = ppm


def _is_sighting(words: Words) -> bool:
    """A station block may hold the direction that the circle was set to, but nothing else that is measured."""
    if _ZENITH in words or _SLOPE in words or _LEVEL in words:
        return True
    return _DIRECTION in words and _STATION_PLACE[0] not in words


def _is_station(words: Words) -> bool:
    has_height = _H_STATION in words and _TARGET_PLACE[0] not in words
    return has_height or not words.keys().isdisjoint((_STATION, *_STATION_PLACE[:2]))


def _texts(words: Words, indices: Sequence[str]) -> list[str]:
    """Zeros and dashes fill a word that is not used."""
    return [text for text in (text_in(words, index) for index in indices if index in words) if text.strip("0-.")]


def _code(words: Words) -> str:
    return " ".join(_texts(words, _OF_A_CODE))


@lru_cache(maxsize=1000)
def _without_control_words(code: str) -> str:
    """They steer the line at one point, and would cut it at every further one."""
    controls = "|".join(shipped_list().controls)
    return re.sub(rf"(?:^|[ ./-])(?:{controls})(?=$|[ ./-])", "", code, flags=re.IGNORECASE).strip()


def _tripod_height(words: Words) -> float:
    """Word 43 is free text: metres where it has a decimal point, and otherwise millimetres."""
    text = text_in(words, _INFO_2)
    try:
        return number(text) / (1 if "." in text else 1000)
    except RecordError:
        return NAN

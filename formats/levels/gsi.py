"""Leica's digital levels: DNA, LS and Sprinter."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ...core.files import Progress
from ...core.problems import problem
from ..records.gsi import CODE, POINT, CutOff, Unknown, Words, is_of_a_level, length_in, text_in, words_of
from ..records.units import SHOWN, RecordError
from .recorder import LevelRecorder

NAME = "Leica GSI"
recognises = is_of_a_level

_DISTANCE, _HEIGHT, _TOTAL_LENGTH, _END_POINT = "32", "83", "574", "509"
_BACK, _FORE = ("331", "335"), ("332", "336")
_ASIDE, _LONE = ("333", "334"), "330"
_NUMERIC = {_DISTANCE, _HEIGHT, _LONE, *_BACK, *_FORE, *_ASIDE}
_METHOD = re.compile(r"\?\.*(\d+)")
_COLLIMATION_TEST = "10"


def read(lines: Sequence[str], recorder: LevelRecorder, progress: Progress) -> None:
    recorder.read(lines, _Reader(recorder, any(" 574" in line for line in lines)).read_block, progress)


class _Reader:
    def __init__(self, recorder: LevelRecorder, has_results: bool) -> None:
        self._recorder, self._has_results = recorder, has_results
        self._read: dict[str, str] = {}
        """The point of each reading that the setup has."""
        self._height, self._in_test, self._after_aside = math.nan, False, False

    def read_block(self, text: str) -> None:
        try:
            words = words_of(text.strip(), _NUMERIC, False)
        except (Unknown, CutOff):
            raise RecordError(problem("raw_unknown_record", text=text.strip()[:SHOWN])) from None
        index = next((index for index in (*_BACK, *_FORE, *_ASIDE, _LONE) if index in words), None)
        if method := _METHOD.fullmatch(text_in(words, CODE)):
            self._in_test, self._height = method[1] == _COLLIMATION_TEST, math.nan
            self._recorder.start_line()
        elif self._in_test or index == _LONE:
            self._recorder.pass_over("level_in_no_line", text_in(words, POINT))
        elif index:
            self._reading(index, words)
        elif _HEIGHT in words and POINT in words:
            self._result(words)
        elif _END_POINT in words and self._recorder.lines:
            self._recorder.lines[-1].end_name = text_in(words, _END_POINT)
        else:
            self._recorder.remark(" ".join(text_in(words, index) for index in words))

    def _reading(self, index: str, words: Words) -> None:
        recorder, point, value = self._recorder, text_in(words, POINT), length_in(words, index)
        if math.isnan(value):
            raise RecordError(problem("raw_nothing_measured", id=point))
        self._after_aside = index in _ASIDE
        if index in _ASIDE:
            recorder.intermediate(point, value, length_in(words, _DISTANCE))
            return
        if recorder.setup and index in self._read:
            self._repeat(index, point)
        (recorder.back if index in _BACK else recorder.fore)(point, value, length_in(words, _DISTANCE))
        setup = recorder.setup
        is_first = setup is not None and len(setup.back) + len(setup.fore) == 1
        self._read = {index: point} if is_first else self._read | {index: point}

    def _repeat(self, index: str, point: str) -> None:
        """A reading comes again before the setup has its result: it, or the whole setup, is measured anew."""
        recorder, setup, order = self._recorder, self._recorder.setup, list(self._read)
        is_whole = bool(setup and setup.back and setup.fore)
        is_another, is_last = point != self._read[index], index == order[-1]
        is_next = (is_another and not is_last) if self._has_results else (is_another or not is_last)
        if setup is None or (is_whole and is_next):
            recorder.end_setup()
            return
        for later in reversed(order[order.index(index) :]):
            side = setup.back if later in _BACK else setup.fore
            recorder.take_back([side.pop()])
            del self._read[later]

    def _result(self, words: Words) -> None:
        recorder, height = self._recorder, length_in(words, _HEIGHT)
        setup = recorder.setup
        if self._after_aside:
            self._after_aside = False
        elif setup and setup.back and setup.fore:
            setup.own_rise, self._height = height - self._height, height
            recorder.end_setup()
        elif _TOTAL_LENGTH not in words:
            recorder.start_line(height)
            self._height = height

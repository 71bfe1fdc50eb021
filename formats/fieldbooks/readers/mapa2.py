"""MAPA2, the field book of Czech and Slovak office programs: a header, then tasks that each end with `/`.

Only the tasks 0 and 1 are read, which Groma's manual shows. No description or file of the others was at hand, and a
guessed sign would mirror a point. A row of three numbers fails, since it could mean several things.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ....core.angles import GON
from ....core.fieldwork.observations import DETAIL, ORIENTATION
from ....core.problems import problem
from ....core.reading.parsing import parse_number
from ...tables.cells import shown
from ..book import KIND_IN_DOUBT, NAN, OrthogonalRow, Recorder

NAME = "MAPA2"
_POLAR, _ORTHOGONAL = "1", "0"
_END_OF_GIVEN, _END_OF_TASK, _END_OF_FILE = "-1", "/", "-2"
_MARKS = frozenset((_END_OF_GIVEN, _END_OF_TASK, _END_OF_FILE))
_HEADER_LINES, _PREFIX_LINE = 7, 2
_LINES_TO_RECOGNISE = 60
_PROGRESS_LINES = 4096
_TALLEST = 10.0
_DECIMAL = r"[ \t]+(\d{1,9}\.\d{0,12})"
_USUAL_ROW = re.compile(rf"(\S+){_DECIMAL * 4}(?:[ \t]*\*([^:]*))?", re.ASCII)
_STATION = re.compile(r"1\s+(?P<id>[^\s*;]+)(?:\s+(?:(?P<kokes>\d{1,3})\s+)?(?P<height>[^\s*;]+))?\s*(?:[*;].*)?")
"""Kokeš puts a further number before the instrument's height."""
_BARE_CODE = re.compile(r"((?:\s*[-+\d.,]+(?=\s)){4})\s+([^\W\d_].*)|((?:\s*[-+\d.,]+(?=\s)){2})\s+([^\W\d_][^.,]*)")
"""A code with no star. After two numbers it has no decimal mark, or it would be a reading with a letter for a digit."""
_DISTANCE = re.compile(r"\d*[.,]\d*|\d\d?")
_TASK = re.compile(r"\d\s+[^\s;]")

Record = tuple[int, str]
"""A line's number and text."""


def recognises(lines: Sequence[str]) -> bool:
    """A coordinate list may start with a point 1 too, so a task needs a header before it or a mark after it."""
    head = list(islice(_records(lines), _LINES_TO_RECOGNISE))
    start = _header_length(head)
    values = sum(len(_words(text)) == 1 for _line, text in head[:start])
    if start == len(head):
        return start == values == _HEADER_LINES and head[0][1] == "9999"
    marked = any(text in _MARKS for _line, text in _records(lines))
    is_task = bool(_TASK.match(head[start][1]))
    return (is_task and marked) or (values >= _HEADER_LINES and (is_task or marked))


def read(lines: Sequence[str], recorder: Recorder) -> None:
    records = list(_records(lines))
    if records and records[-1][1] != _END_OF_FILE:
        _note_missing_end(records, len(lines), recorder)
    start = 0
    ends = [place + 1 for place, (_line, text) in enumerate(records) if text == _END_OF_FILE]
    reader = _Reader(recorder, len(lines))
    for end in dict.fromkeys([*ends, len(records)]):
        if start:
            recorder.doubt(records[start][0], problem("mapa_after_end"))
        reader.read_book(records[start:end])
        start = end


def _records(lines: Sequence[str]) -> Iterator[Record]:
    """Without empty lines and comments."""
    for line, text in enumerate(map(str.strip, lines), 1):
        if text and text[0] != ";":
            mark = text.partition(";")[0].rstrip() if text[0] in "-/" else ""
            yield line, mark if mark in _MARKS else text


def _words(text: str) -> list[str]:
    return text.partition(";")[0].split()


def _header_length(records: Sequence[Record]) -> int:
    for place, (_line, text) in enumerate(records):
        if text in _MARKS or _TASK.match(text) or _values(text)[1]:
            return place
    return len(records)


def _note_missing_end(records: list[Record], last_line: int, recorder: Recorder) -> None:
    line, text = records[-1]
    if text == _END_OF_TASK:
        recorder.warnings.append(problem("mapa_no_end", line=line))
        return
    recorder.warnings.append(problem("mapa_cut_off", line=line))
    if line == last_line and recorder.last_line_is_open and text not in _MARKS:
        # What is left of a row can pass for a shorter kind of row, or for a number with fewer digits.
        recorder.fail(line, problem("book_open_line", text=shown(text)))
        records.pop()


def _values(text: str) -> tuple[str, list[float], list[float], str]:
    """A row's id, numbers, offsets and code. It has no numbers if one of them is unreadable."""
    target, *rest = text.split(None, 1)
    data, star, code = "".join(rest).partition("*")
    if ";" in data:
        data, code = data.partition(";")[0], ""
    data, colon, offsets = data.partition(":")
    if star and not colon and ":" in code:
        before, _colon, after = code.rpartition(":")
        if len(after.split()) == 2 and _numbers(after):
            code, colon, offsets = before, ":", after
    if not star and (bare := _BARE_CODE.fullmatch(data)):
        data, code = bare[1] or bare[3], bare[2] or bare[4]
    shifts = _numbers(offsets)
    return target, _numbers(data) if not colon or len(shifts) in (1, 2) else [], shifts, code.strip()


def _numbers(text: str) -> list[float]:
    numbers = [parse_number(word) for word in text.split()]
    return [] if any(map(math.isnan, numbers)) else numbers


class _Reader:
    def __init__(self, recorder: Recorder, line_count: int) -> None:
        self.recorder = recorder
        self.line_count = line_count
        self.survey_lines = 0
        self.has_zeniths = self.is_by_kokes = False

    def read_book(self, records: Sequence[Record]) -> None:
        start = _header_length(records)
        self._header(records[:start])
        task: list[Record] = []
        for record in records[start:]:
            if record[1] in (_END_OF_TASK, _END_OF_FILE):
                self._tasks(task)
                task = []
            else:
                task.append(record)
        self._tasks(task)

    def _header(self, records: Sequence[Record]) -> None:
        values: list[str] = []
        for line, text in records:
            if len(_words(text)) == 1 and len(values) < _HEADER_LINES:
                values += _words(text)
            else:
                self.recorder.doubt(line, problem("mapa_not_header", text=shown(text)))
        if len(values) == _HEADER_LINES:
            self.recorder.prefix = self.recorder.prefix or values[_PREFIX_LINE]

    def _tasks(self, records: Sequence[Record]) -> None:
        """What stands between two `/`. That is several tasks if a `/` was lost, and each has its own `-1`."""
        marks = [place for place, (_line, text) in enumerate(records) if text == _END_OF_GIVEN]
        starts = [0]
        for earlier, later in zip(marks, marks[1:]):
            found = [place for place in range(earlier + 1, later) if _may_start_task(records[place][1])]
            if len(found) == 1:
                self.recorder.doubt(records[found[0]][0], problem("mapa_no_slash"))
            # With no sure start, the rows since the last mark may belong to either task.
            starts.append(found[0] if len(found) == 1 else earlier)
        for start, end in zip(starts, [*starts[1:], len(records)]):
            if start < end:
                self._task(records[start:end])

    def _task(self, records: Sequence[Record]) -> None:
        first_line, text = records[0]
        marks = [place for place, (_line, mark) in enumerate(records) if mark == _END_OF_GIVEN]
        station = _STATION.fullmatch(text)
        if station and not (station["height"] and math.isnan(parse_number(station["height"]))):
            self.recorder.set_up(station["id"], parse_number(station["height"] or ""))
            if station["kokes"] and not self.is_by_kokes:
                self.is_by_kokes = True
                self.recorder.warnings.append(problem(KIND_IN_DOUBT))
            read_row, rows = self._polar_row, records[1:]
            if not rows:
                self.recorder.doubt(first_line, problem("mapa_empty_task", id=station["id"]))
        elif _TASK.match(text) and text[0] == _ORTHOGONAL:
            self.survey_lines += 1
            read_row, rows = self._orthogonal_row, [(first_line, text[1:].lstrip()), *records[1:]]
        else:
            self._refuse(records)
            return
        last_given = records[marks[0]][0] if marks else 0
        for line, row in rows:
            if not line % _PROGRESS_LINES:
                self.recorder.progress(line / self.line_count)
            if row != _END_OF_GIVEN:
                read_row(line, row, "" if not marks else ORIENTATION if line < last_given else DETAIL)

    def _refuse(self, records: Sequence[Record]) -> None:
        first_line, text = records[0]
        if text == _END_OF_GIVEN:
            cause = problem("mapa_two_marks")
        elif _TASK.match(text) and text[0] != _POLAR and not _USUAL_ROW.fullmatch(text):
            cause = problem("mapa_other_task", kind=text[0])
        else:
            cause = problem("mapa_bad_start", text=shown(text))
        self.recorder.fail(first_line, cause)
        follows = problem("mapa_task_not_read", line=first_line)
        for line, row in records[1:]:
            if row != _END_OF_GIVEN:
                self.recorder.fail(line, follows)

    def _polar_row(self, line: int, text: str, role: str) -> None:
        along = right = NAN
        if usual := _USUAL_ROW.fullmatch(text):
            target, code = usual[1], (usual[6] or "").strip()
            numbers = list(map(float, usual.group(2, 3, 4, 5)))
        elif (station := _STATION.fullmatch(text)) and _may_start_task(text) and not _DISTANCE.fullmatch(station["id"]):
            self.recorder.doubt(line, problem("mapa_no_slash"))
            self.recorder.set_up(station["id"], parse_number(station["height"] or ""))
            return
        else:
            target, numbers, shifts, code = _values(text)
            along, right = (*shifts, NAN, NAN)[:2]
        if len(numbers) == 5 and self.is_by_kokes and not code and numbers[4].is_integer():
            numbers, code = numbers[:4], _words(text)[5]
        if len(numbers) == 4:
            self.has_zeniths = True
            if self.is_by_kokes and numbers[0]:
                self.recorder.doubt(line, problem(KIND_IN_DOUBT))
            (slope_dist, h_target, direction, zenith), distance = numbers, NAN
        elif len(numbers) == 2:
            (distance, direction), slope_dist, h_target, zenith = numbers, NAN, NAN, NAN
            if self.has_zeniths and direction and _is_height(direction):
                self.recorder.doubt(line, problem("mapa_short_row", value=direction))
        else:
            self.recorder.fail(line, problem("mapa_bad_polar_row", text=shown(text)))
            return
        self.recorder.sight(
            line,
            target,
            direction=direction * GON,
            zenith=zenith * GON or NAN,
            slope_dist=slope_dist,
            distance=distance,
            h_target=h_target,
            off_along=along,
            off_right=right,
            code=code,
            role=role,
        )

    def _orthogonal_row(self, line: int, text: str, role: str) -> None:
        """`role` plays no part: the targets that have coordinates fix the line."""
        target, numbers, shifts, code = _values(text)
        if len(numbers) == 2 and not shifts:
            row = OrthogonalRow(line, str(self.survey_lines), target, numbers[0], numbers[1], code, role == ORIENTATION)
            self.recorder.orthogonal.append(row)
        else:
            self.recorder.fail(line, problem("mapa_bad_orthogonal_row", text=shown(text)))


def _may_start_task(text: str) -> bool:
    if station := _STATION.fullmatch(text):
        return _is_height(parse_number(station["height"] or "0"))
    return text.split()[0] == _ORTHOGONAL and len(_words(text)) > 3 and len(_values(text)[1]) != 4


def _is_height(number: float) -> bool:
    """More like that of an instrument or a prism than like a direction."""
    return 0 <= number < _TALLEST and round(number, 3) == number

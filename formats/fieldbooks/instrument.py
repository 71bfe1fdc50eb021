"""What the readers of instrument files share: the walk over the records, and those that are unknown or cut off."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, ClassVar

from ...core.problems import Problem, SurveyError, problem
from ..markup import Element
from ..records.lines import BLANK, FRAMING
from ..records.remarks import Numbered, doubts_from
from ..records.units import SHOWN, UNNAMED_UNITS, AngleReader, RecordError
from .book import Recorder
from .setups import SetupKeeper

_PROGRESS_STEP = 4096
_MILLIMETRES = 3
_WEATHER_PPM = (-30, 80)
"""The weather of central Europe explains a correction in this range."""


class InstrumentReader(SetupKeeper):
    """A format gives `split`, and the method for each kind of record."""

    RECORDS: ClassVar[Mapping[str, Callable[[Any, Any], None]]] = {}
    REMARKS: ClassVar[Collection[str]] = ()
    """The kinds that are known to hold no measurement."""
    UNITS: ClassVar[re.Pattern[str] | None] = None
    """What shows a record of units, even without its keyword."""

    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self.is_last = False
        self.remarks: list[Numbered] = []
        """Any of them may be a note that asks for a change to an earlier record."""
        self._shapes: dict[str, tuple[int, int]] = {}
        self._told: set[str] = set()

    def split(self, text: str) -> tuple[str, Any]:
        """The kind of a line's record, and what its method gets."""
        raise NotImplementedError

    def read_record(self, text: str) -> None:
        kind, fields = self.split(text)
        if method := self.RECORDS.get(kind):
            method(self, fields)
        elif kind in self.REMARKS:
            self.remark(text)
        else:
            self.read_other(kind, text)

    def read_other(self, kind: str, text: str) -> None:
        raise self.unknown(text)

    def is_harmless(self, text: str) -> bool:
        """Whether what is left of an unknown record shows that it set no station, circle or height."""
        return False

    def end_file(self) -> None:
        """For a format that still holds something back."""

    def read_element(self, element: Element) -> None:
        """A record of an XML file. One that is not in `RECORDS` is a remark: a schema has hundreds."""
        if method := self.RECORDS.get(element.name):
            method(self, element)
        else:
            self.remark(element.name)

    def read_elements(self, elements: Iterable[Element], count: int = 0) -> None:
        """With no `count`, the elements' source shows the progress."""
        for done, element in enumerate(elements):
            if count and done % _PROGRESS_STEP == 0:
                self.recorder.progress(done / count)
            self.line = element.line
            try:
                self.read_element(element)
            except RecordError as error:
                self.recorder.fail(self.line, error.cause)
        self._finish()

    def read(self, lines: Sequence[str]) -> None:
        last = next((place for place in range(len(lines), 0, -1) if lines[place - 1].strip(BLANK)), 0)
        for line, text in enumerate(lines, 1):
            if line % _PROGRESS_STEP == 0:
                self.recorder.progress(line / len(lines))
            if text.strip(BLANK):
                self.line, self.is_last = line, line == last
                try:
                    self.read_record(text.lstrip(BLANK).rstrip(FRAMING + "\r\n"))
                except RecordError as error:
                    self.recorder.fail(line, error.cause)
        self.end_file()
        self._finish()

    def _finish(self) -> None:
        self._end_setup()
        self._doubt_the_unit()
        recorder = self.recorder
        doubts = doubts_from(self.remarks, lambda: [*recorder.targets(), *(point[:2] for point in recorder.points)])
        for line, cause in doubts.items():
            recorder.doubt(line, cause)

    def _doubt_the_unit(self) -> None:
        """Of decimal angles read as DDD.MMSS, a third look sound. They must not pass when the others fail."""
        impossible = sum(note.problem.code == "raw_not_sexagesimal" for note in self.recorder.notes)
        if impossible > 1 and 4 * impossible > len(self._sighted):
            self.recorder.warnings.append(problem("raw_unit_in_doubt", count=impossible))
            for line in self._sighted:
                self.recorder.doubt(line, problem("raw_unit_in_doubt", count=impossible))

    def cut_off(self) -> RecordError:
        return RecordError(problem("raw_file_ends", line=self.line) if self.is_last else problem("raw_incomplete"))

    def check_whole(self, kind: str, numbers: Sequence[str], *, suspect: bool, alike: bool = True) -> None:
        """A `suspect` record has nothing after its `numbers`, so its last one may have lost digits.

        It must have as many numbers and decimals as the previous record of its kind. The first of a kind is
        compared with its own previous number if the two are `alike`, and otherwise needs millimetres.
        A last line that has its line break is only doubted.
        """
        filled = [text.strip() for text in numbers]
        while filled and not filled[-1]:
            filled.pop()
        decimals = [len(text.partition(".")[2]) for text in filled if text] or [0]
        if suspect:
            own = decimals[-2] if alike and len(decimals) > 1 else _MILLIMETRES
            count, places = self._shapes.get(kind) or (len(numbers), own)
            if len(filled) < count or decimals[-1] < places:
                if self.recorder.last_line_is_open or not self.is_last:
                    raise self.cut_off()
                if kind in self._shapes:
                    self.doubt(problem("raw_may_end_early", line=self.line))
        self._shapes[kind] = len(filled), decimals[-1]

    def doubt_of_file(self, cause: Problem) -> None:
        """Call it for every record that the doubt holds for. The file as a whole is warned of once."""
        self.doubt(cause)
        if cause.code not in self._told:
            self._told.add(cause.code)
            self.recorder.warnings.append(cause)

    def unnamed_angles(self) -> AngleReader:
        """For a file that gives no units."""
        reader, cause = UNNAMED_UNITS[self.recorder.angle_unit]
        if cause not in self._told:
            self._told.add(cause)
            self.recorder.warnings.append(problem(cause))
        return reader

    def doubt_offsets(self, offsets: Mapping[str, str]) -> None:
        """Of the last sighting, where the file does not show whether the instrument has applied them."""
        if given := [f"{name}={text}" for name, text in offsets.items() if text.strip("+-0. ")]:
            self.doubt(problem("raw_offset_not_applied", text=" ".join(given)[:SHOWN]))

    def check_ppm(self, ppm: float) -> None:
        """Of a correction that the last sighting's distance holds."""
        if ppm < _WEATHER_PPM[0] or ppm > _WEATHER_PPM[1]:
            self.doubt_of_file(problem("raw_large_ppm", ppm=ppm))

    def remark(self, text: str) -> None:
        text = " ".join(text.split())
        self.remarks.append((self.line, text))
        self.pass_over(problem("raw_remark", text=text[: 2 * SHOWN]))

    def unknown(self, text: str) -> RecordError:
        """Returns the failure of a line whose kind is not known, and gives up whatever it may have set."""
        if self.UNITS and self.UNITS.search(text) and not self.is_last:
            raise SurveyError("raw_unknown_unit", line=self.line, value=text.strip()[:SHOWN])
        if not self.is_harmless(text):
            self.lose_setup()
        if self.is_last:
            return RecordError(problem("raw_unknown_last", line=self.line, text=text.strip()[:SHOWN]))
        return RecordError(problem("raw_unknown_record", text=text.strip()[:SHOWN]))

"""What the readers of instrument files share: the walk over the records, setups, backsights and cut-off records."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, ClassVar

from ...core.angles import FULL, GON
from ...core.fieldwork.observations import ORIENTATION
from ...core.problems import Problem, SurveyError, problem
from ..markup import Element
from ..records.lines import BLANK, FRAMING
from ..records.remarks import Numbered, doubts_from
from ..records.units import SHOWN, UNNAMED_UNITS, AngleReader, RecordError
from .book import NAN, UNNAMED, HeldSighting, RecordedPoint, Recorder
from .origins import Origins

SAME_READING = 0.005 * GON
"""Two readings this close were taken with one setting of the circle."""
_PROGRESS_STEP = 4096
_MILLIMETRES = 3
_WEATHER_PPM = (-30, 80)
"""The weather of central Europe explains a correction in this range."""


class InstrumentReader:
    """A format gives `split`, and the method for each kind of record.

    A setup is held back until it ends, because later records can change its rows.
    """

    RECORDS: ClassVar[Mapping[str, Callable[[Any, Any], None]]] = {}
    REMARKS: ClassVar[Collection[str]] = ()
    """The kinds that are known to hold no measurement."""
    UNITS: ClassVar[re.Pattern[str] | None] = None
    """What shows a record of units, even without its keyword."""
    SIGHTINGS_NAME_STATION: ClassVar[bool] = False

    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.line = 0
        self.is_last = False
        self.station: str | None = None
        """None before the first station record, and "" after one that could not be read."""
        self.h_station = NAN
        self.h_target = NAN
        """Where a format gives it once for all the sightings that follow."""
        self.rows: list[HeldSighting] = []
        self.readings: dict[str, float] = {}
        """The latest direction of this setup to each target, in face I."""
        self.origins = Origins()
        self.remarks: list[Numbered] = []
        """Any of them may be a note that asks for a change to an earlier record."""
        self._backsight: HeldSighting | None = None
        self._unnamed = 0
        self._lost_at = 0
        """The unread line since which the setup is not known."""
        self._sighted: list[int] = []
        self._shapes: dict[str, tuple[int, int]] = {}
        self._told: set[str] = set()
        self._awaits_name = False
        self._at_own_height = 0
        """So many of the setup's rows have their instrument height, since it has changed after them."""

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

    def set_up(self, station: str, h_station: float = NAN) -> None:
        self._end_setup()
        self.station, self.h_station, self._lost_at = station, h_station, 0

    def lose_setup(self) -> None:
        """Takes this line for one that may have set a station, the circle or a height, and could not be read.

        The sightings up to the next station are doubted on their own lines, so switching this one off clears none.
        They have no station, unless they name it themselves, and no heights until the file gives them again.
        """
        if self.SIGHTINGS_NAME_STATION:
            self._keep_height_of_rows()
        else:
            self.set_up("")
        self.h_station, self.h_target, self._lost_at = NAN, NAN, self.line

    def set_up_unnamed(self, h_station: float = NAN) -> None:
        """The name is one that no known point has, so the setup can only be solved as a free station."""
        self._unnamed += 1
        self.set_up(f"{UNNAMED}{self._unnamed}", h_station)
        self.doubt(problem("raw_no_station", id=self.station))

    def begin_resection(self) -> None:
        """Its shots come before the record that names their station."""
        if not self._awaits_name:
            self.set_up("")
            self._awaits_name = True

    @property
    def is_resecting(self) -> bool:
        """Whether shots were taken for a station that has no name yet."""
        return self._awaits_name and bool(self.rows)

    def name_station(self, station: str, h_station: float = NAN) -> None:
        """Starts a setup, unless one awaits its name."""
        if not self._awaits_name:
            self._end_setup()
        self.station, self.h_station, self._awaits_name = station, h_station, False
        self._lost_at = 0

    def change_height(self, h_station: float) -> None:
        """Of the instrument, from here on. The first that a setup gets holds for its earlier rows too."""
        if abs(h_station - self.h_station) > 0:
            self._keep_height_of_rows()
        self.h_station = h_station

    def _keep_height_of_rows(self) -> None:
        for row in self.rows[self._at_own_height :]:
            row.h_station = self.h_station
        self._at_own_height = len(self.rows)

    def set_up_again(self) -> None:
        """On the same station, with an orientation of its own."""
        if self.station is None:
            self.set_up_unnamed(self.h_station)
        else:
            self._end_setup()

    def set_circle(self, backsight: str, direction: float) -> None:
        """Sightings before it belong to another setup, unless they show that the circle stayed as it was."""
        if abs(math.remainder(self.readings.get(backsight, NAN) - direction, FULL)) < SAME_READING:
            self.pass_over(problem("raw_backsight_measured", id=backsight))
            return
        if self.station is None or self.rows:
            self.set_up_again()
        self.offer_backsight(backsight, direction)

    def offer_backsight(self, backsight: str, direction: float) -> None:
        """Its reading orients the setup, unless the point has a sighting of its own."""
        if self._backsight:
            self.recorder.pass_over(self._backsight.line, problem("raw_backsight_replaced"))
        self._backsight = None
        if backsight and not math.isnan(direction):
            self._backsight = HeldSighting(self.line, backsight, direction % FULL, role=ORIENTATION)
        else:
            self.pass_over(problem("raw_backsight_unnamed"))

    def sight(
        self,
        target: str,
        direction: float,
        zenith: float,
        slope_dist: float = NAN,
        distance: float = NAN,
        grid_dist: float = NAN,
        h_target: float = NAN,
        code: str = "",
        role: str = "",
    ) -> None:
        if not target:
            raise RecordError(problem("raw_no_point_number"))
        if zenith < 0.0 or slope_dist < 0.0 or distance < 0.0 or grid_dist < 0.0:
            raise RecordError(problem("raw_negative"))
        has_distance = slope_dist > 0.0 or distance > 0.0 or grid_dist > 0.0
        if not has_distance and math.isnan(direction) and math.isnan(zenith):
            raise RecordError(problem("raw_nothing_measured", id=target))
        if self.station is None:
            self.set_up_unnamed(self.h_station)
        # A setup is oriented on a point that was known before: the one it names, or else its first target.
        if not self.rows:
            backsight = self._backsight.target if self._backsight else target
            self.origins.uses += [(self.station or "", False), (backsight, False)]
        if has_distance:
            self.origins.uses.append((target, role != ORIENTATION))
        if self._lost_at:
            self.doubt(problem("raw_after_unread", line=self._lost_at))
        self._sighted.append(self.line)
        self.rows.append(
            HeldSighting(
                self.line, target, direction % FULL, zenith, slope_dist, distance, grid_dist, h_target, code, role
            )
        )
        if not math.isnan(direction):
            self.readings[target] = direction - math.pi if zenith > math.pi else direction

    def point(
        self, name: str, east: float, north: float, z: float, code: str = "", is_derived: bool | None = None
    ) -> None:
        """Give `is_derived` where the record shows it. Otherwise the records before it decide."""
        if not name:
            raise RecordError(problem("raw_no_point_number"))
        if math.isnan(east) or math.isnan(north):
            self.pass_over(problem("raw_no_position", id=name))
        else:
            if is_derived is None:
                is_derived = self.origins.are_derived(name, east, north)
            point = RecordedPoint(self.line, name, east, north, z, code, is_derived, name == self.station)
            self.recorder.points.append(point)
            self.origins.add(point)

    def point_of_shot(self, name: str, east: float, north: float, z: float, code: str = "") -> None:
        """Takes the result of a sighting. A station that later has other coordinates did not get them from it."""
        self.point(name, east, north, z, code, True)
        self.origins.is_measured[name] = False

    def was_just_shot(self, name: str) -> bool:
        return bool(self.rows) and self.rows[-1].target == name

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

    def doubt(self, cause: Problem) -> None:
        self.recorder.doubt(self.line, cause)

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

    def pass_over(self, cause: Problem) -> None:
        self.recorder.pass_over(self.line, cause)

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

    def _end_setup(self) -> None:
        if self._awaits_name and self.rows:
            self._unnamed += 1
            self.station = f"{UNNAMED}{self._unnamed}"
            self.recorder.doubt(self.rows[0].line, problem("raw_no_station", id=self.station))
        if self.station is not None:
            self.recorder.set_up(self.station, self.h_station)
        if self._backsight and self._backsight.target in self.readings:
            self.recorder.pass_over(self._backsight.line, problem("raw_backsight_measured", id=self._backsight.target))
        elif self._backsight:
            self.rows.insert(0, self._backsight)
        self.recorder.add_held(self.rows)
        self.rows, self.readings, self._backsight = [], {}, None
        self._awaits_name, self._at_own_height = False, 0

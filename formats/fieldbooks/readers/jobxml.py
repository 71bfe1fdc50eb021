"""Trimble JobXML of a total station. Its lengths are always metres, and its angles decimal degrees.

It follows Trimble's schema. A mean turned angle is left out, since the sightings that it comes from are used.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ....core.angles import FULL, GON
from ....core.fieldwork.observations import ORIENTATION
from ....core.problems import problem
from ...markup import collector_paused, numbered_apart, root_of
from ...records.jobxml import Record, Values, records_of
from ...records.units import degrees, number
from ..book import NAN, Recorder
from ..instrument import InstrumentReader

NAME = "Trimble JobXML"

_READINGS = ("HorizontalCircle", "VerticalCircle", "EDMDistance")
_DERIVED = ("MeanTurnedAngle", "MatchedPair")
_LINKED = frozenset({"StationRecord", "TargetRecord", "AtmosphereRecord"})
_GIVEN = ("KeyedIn", "Copied")
_OF_A_ROVER = frozenset({"ECEFDeltas", "RTK_Base", "Precision", "QualityControl1"})
_SAME_ORIENTATION = 0.05 * GON
"""Each round of angles ends with a back bearing, which differs from the last by no more."""


def recognises(lines: Sequence[str]) -> bool:
    return root_of("\n".join(lines[:200])) == "JOBFile"


@collector_paused()
def read(lines: Sequence[str], recorder: Recorder) -> None:
    book = _Book(records_of("\n".join(lines), recorder.progress))
    _Reader(recorder, book).read_elements(numbered_apart(book.records()))


class _Book:
    """The file is parsed as far as its records are used, and further where one refers to a later one."""

    def __init__(self, pieces: Iterator[dict[str, list[Record]]]) -> None:
        self._pieces = pieces
        self._unused: list[Record] = []
        self._reduced: list[Record] = []
        self._linked: dict[str, Values] = {}
        self._has_records = False

    def records(self) -> Iterator[Record]:
        """A file with no field book gives its reduced points."""
        while self._unused or self._parse_on():
            records, self._unused = self._unused, []
            yield from records
        if not self._has_records:
            yield from self._reduced

    def link(self, record: Record) -> str:
        """Returns its id, which names this record from here on. Two jobs in one file use the same ids."""
        record_id = record.attributes.get("ID", "?")
        self._linked[record_id] = record.values
        return record_id

    def linked(self, record_id: str) -> Values:
        while record_id and record_id not in self._linked and self._parse_on():
            pass
        return self._linked.get(record_id, {})

    def _parse_on(self) -> bool:
        """False at the end of the file."""
        sections = next(self._pieces, None)
        if sections is None:
            return False
        if records := sections.get("FieldBook"):
            self._has_records = True
            self._unused += records
            for each in records:
                if each.name in _LINKED:
                    self._linked.setdefault(each.attributes.get("ID", "?"), each.values)
        if not self._has_records:
            self._reduced += [each for each in sections.get("Reductions", ()) if each.name == "Point"]
        return True


def _is_computed(values: Values, has_grid: bool) -> bool | None:
    """Whether a point's coordinates come from the job's measurements. None where its record does not say."""
    method, source = values.get("Method", ""), values.get("SurveyMethod", "")
    if not has_grid or "Circle" in values or values.get("Classification") == "Averaged" or "Resection" in method:
        return True
    if source in _GIVEN:
        return False
    return True if values.keys() & _OF_A_ROVER else None


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder, book: _Book) -> None:
        super().__init__(recorder)
        self._book = book
        self._station_id, self._orientation, self._ppm = "", NAN, 0.0
        self._target_id: str | None = None
        self._prism_constant = 0.0
        self._missing_target = self._missing_weather = ""
        """The id of a record that is referred to, and is not in the file."""

    def _station(self, record: Record) -> None:
        self._occupy(self._book.link(record))

    def _target(self, record: Record) -> None:
        self._book.link(record)
        self._target_id = None
        self.remark(record.name)

    def _occupy(self, station_id: str) -> None:
        station = self._book.linked(station_id)
        self.set_up("")
        self._station_id, self._orientation = station_id, NAN
        self.station, self.h_station = station.get("StationName", ""), number(station.get("TheodoliteHeight", ""))
        self._atmosphere(station.get("AtmosphereID", ""))

    def _aim_at(self, target_id: str) -> None:
        target = self._book.linked(target_id)
        constant, height = number(target.get("PrismConstant") or "0"), number(target.get("TargetHeight", ""))
        self._target_id, self._prism_constant, self.h_target = target_id, constant, height
        self._missing_target = "" if target else target_id

    def _atmosphere(self, weather_id: str) -> None:
        values = self._book.linked(weather_id)
        self._missing_weather = "" if values else weather_id
        is_applied = values.get("ApplyPPMToRawDistances") == "false"
        self._ppm = 0.0 if is_applied else number(values.get("PPM") or "0")

    def _weather(self, record: Record) -> None:
        self._atmosphere(self._book.link(record))
        self.remark(f"{record.name} {record.values.get('PPM', '')} ppm")

    def _note(self, record: Record) -> None:
        self.remark(f"{record.name} {record.values.get('Notes/', {}).get('Note', '')}".strip())

    def _back_bearing(self, record: Record) -> None:
        values = record.values
        if values.get("StationRecordID", self._station_id) != self._station_id:
            self._occupy(values["StationRecordID"])
        orientation, reading = (
            degrees(values.get("OrientationCorrection", "")),
            degrees(values.get("Face1HorizontalCircle", "")),
        )
        if abs(math.remainder(orientation - self._orientation, FULL)) > _SAME_ORIENTATION and self.rows:
            self.set_up_again()
        self._orientation = orientation
        self.offer_backsight(values.get("BackSight", ""), reading)

    def _point(self, record: Record) -> None:
        values = record.values
        if values.get("Deleted") == "true":
            self.pass_over(problem("raw_deleted"))
        elif "MTA" in values or values.get("Method", "").startswith(_DERIVED):
            self.pass_over(problem("raw_derived"))
        else:
            name, code = values.get("Name", ""), values.get("Code") or values.get("Description1", "")
            if circle := values.get("Circle/"):
                self._sighting(name, code, values, circle)
                if "DistanceOffset/" in values:
                    self._check_offset(values["DistanceOffset/"], circle)
            if not circle or "Grid/" in values or "ComputedGrid/" in values:
                self._place(name, code, values)

    def _place(self, name: str, code: str, values: Values) -> None:
        place = values.get("Grid/") or values.get("ComputedGrid/", {})
        if place.get("East") or "Circle/" not in values:
            east, north, z = (number(place.get(axis, "")) for axis in ("East", "North", "Elevation"))
            self.point(name, east, north, z, code, _is_computed(values, "Grid/" in values))

    def _check_offset(self, offset: Values, circle: Values) -> None:
        """The circle holds the offset if it differs from the raw observation that is kept beside it."""
        raw = offset.get("RawObservation/")
        if not raw or all(raw.get(name, "") == circle.get(name, "") for name in _READINGS):
            self.doubt_offsets({name: text for name, text in offset.items() if name != "Direction" and "/" not in name})

    def _sighting(self, name: str, code: str, values: Values, circle: Values) -> None:
        """The distance is recorded raw, without the prism constant and the weather."""
        if values.get("StationID", self._station_id) != self._station_id:
            self._occupy(values["StationID"])
        if (target_id := values.get("TargetID", "")) != self._target_id:
            self._aim_at(target_id)
        raw = number(circle.get("EDMDistance", ""))
        self.sight(
            name,
            degrees(circle.get("HorizontalCircle", "")),
            degrees(circle.get("VerticalCircle", "")),
            slope_dist=raw and raw * (1.0 + self._ppm * 1e-6) + self._prism_constant,
            h_target=self.h_target,
            code=code,
            role=ORIENTATION if values.get("Classification") == "BackSight" else "",
        )
        if self._ppm:
            self.check_ppm(self._ppm)
        if (missing := self._missing_target or self._missing_weather) and raw > 0:
            self.doubt_of_file(problem("raw_missing_record", id=missing))

    RECORDS = {
        "StationRecord": _station,
        "TargetRecord": _target,
        "AtmosphereRecord": _weather,
        "NoteRecord": _note,
        "BackBearingRecord": _back_bearing,
        **dict.fromkeys(("PointRecord", "Point"), _point),
    }

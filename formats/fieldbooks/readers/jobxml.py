"""Trimble JobXML of a total station. Its lengths are always metres, and its angles decimal degrees."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ....core.angles import FULL, GON
from ....core.fieldwork.observations import ORIENTATION
from ....core.problems import problem
from ...markup import Element, collector_paused, numbered_apart, root_of, tree_of
from ...records.units import degrees, number
from ..book import NAN, Recorder
from ..instrument import InstrumentReader

NAME = "Trimble JobXML"

_READINGS = ("HorizontalCircle", "VerticalCircle", "EDMDistance")
_DERIVED = ("MeanTurnedAngle", "MatchedPair")
_GIVEN = ("KeyedIn", "Copied")
_OF_A_ROVER = frozenset({"ECEFDeltas", "RTK_Base", "Precision", "QualityControl1"})
_SAME_ORIENTATION = 0.05 * GON
"""Each round of angles ends with a back bearing, which differs from the last by no more."""


def recognises(lines: Sequence[str]) -> bool:
    return root_of("\n".join(lines[:200])) == "JOBFile"


@collector_paused()
def read(lines: Sequence[str], recorder: Recorder) -> None:
    root = tree_of("\n".join(lines), lambda share: recorder.progress(share / 2))
    records = root.first("FieldBook").children or root.all("Reductions/Point")
    _Reader(recorder, records).read_elements(numbered_apart(records))


def _is_computed(values: dict[str, str], has_grid: bool) -> bool | None:
    """Whether a point's coordinates come from the job's measurements. None where its record does not say."""
    method, source = values.get("Method", ""), values.get("SurveyMethod", "")
    if not has_grid or "Circle" in values or values.get("Classification") == "Averaged" or "Resection" in method:
        return True
    if source in _GIVEN:
        return False
    return True if values.keys() & _OF_A_ROVER else None


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder, records: Sequence[Element]) -> None:
        super().__init__(recorder)
        linked = (each for each in records if each.name in ("StationRecord", "TargetRecord", "AtmosphereRecord"))
        self._linked = {each.attributes.get("ID", "?"): each.by_name() for each in linked}
        self._station_id, self._orientation, self._ppm = "", NAN, 0.0

    def _station(self, record: Element) -> None:
        self._occupy(record.attributes.get("ID", "?"))

    def _occupy(self, station_id: str) -> None:
        station = self._linked.get(station_id, {})
        self.set_up("")
        self._station_id, self._orientation = station_id, NAN
        self.station, self.h_station = station.get("StationName", ""), number(station.get("TheodoliteHeight", ""))
        self._atmosphere(self._linked.get(station.get("AtmosphereID", ""), {}))

    def _atmosphere(self, values: dict[str, str]) -> None:
        is_applied = values.get("ApplyPPMToRawDistances") == "false"
        self._ppm = 0.0 if is_applied else number(values.get("PPM") or "0")

    def _weather(self, record: Element) -> None:
        self._atmosphere(record.by_name())
        self.remark(f"{record.name} {record.word('PPM')} ppm")

    def _note(self, record: Element) -> None:
        self.remark(" ".join([record.name, *(note.text for note in record.all("Notes/Note"))]))

    def _back_bearing(self, record: Element) -> None:
        values = record.by_name()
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

    def _point(self, record: Element) -> None:
        parts = {child.name: child for child in record.children if child.children}
        values = record.by_name()
        name, code = values.get("Name", ""), values.get("Code", "")
        if values.get("Deleted") == "true":
            self.pass_over(problem("raw_deleted"))
        elif "MTA" in values or values.get("Method", "").startswith(_DERIVED):
            self.pass_over(problem("raw_derived"))
        else:
            if "Circle" in parts:
                self._sighting(name, code, values, parts["Circle"].by_name())
                if offset := parts.get("DistanceOffset"):
                    self._check_offset(offset, parts["Circle"])
            place = grid.by_name() if (grid := parts.get("Grid") or parts.get("ComputedGrid")) else {}
            if place.get("East") or "Circle" not in parts:
                east, north, z = (number(place.get(axis, "")) for axis in ("East", "North", "Elevation"))
                self.point(name, east, north, z, code, _is_computed(values, "Grid" in parts))

    def _check_offset(self, offset: Element, circle: Element) -> None:
        """The circle holds the offset if it differs from the raw observation that is kept beside it."""
        raw = offset.first("RawObservation")
        if not raw.children or all(raw.word(name) == circle.word(name) for name in _READINGS):
            self.doubt_offsets({name: text for name, text in offset.by_name().items() if name != "Direction"})

    def _sighting(self, name: str, code: str, values: dict[str, str], circle: dict[str, str]) -> None:
        """The distance is recorded raw, without the prism constant and the weather."""
        if values.get("StationID", self._station_id) != self._station_id:
            self._occupy(values["StationID"])
        target, raw = self._linked.get(values.get("TargetID", ""), {}), number(circle.get("EDMDistance", ""))
        self.sight(
            name,
            degrees(circle.get("HorizontalCircle", "")),
            degrees(circle.get("VerticalCircle", "")),
            slope_dist=raw and raw * (1 + self._ppm * 1e-6) + number(target.get("PrismConstant") or "0"),
            h_target=number(target.get("TargetHeight", "")),
            code=code,
            role=ORIENTATION if values.get("Classification") == "BackSight" else "",
        )
        self.check_ppm(self._ppm)

    RECORDS = {
        "StationRecord": _station,
        "AtmosphereRecord": _weather,
        "NoteRecord": _note,
        "BackBearingRecord": _back_bearing,
        **dict.fromkeys(("PointRecord", "Point"), _point),
    }

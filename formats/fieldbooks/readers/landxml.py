"""LandXML, and Leica's HeXML, which adds a part of its own to it.

A ReducedObservation counts only where there is no raw one. The atmosphericPPM of Leica's TPSCorrection is applied to
the slope distances that refer to it, as JAG3D does.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from ....core.fieldwork.observations import ORIENTATION
from ....core.problems import problem
from ...markup import Element, collector_paused, numbered_apart, refuse_shared_ids, root_of, tree_of
from ...records.lines import padded
from ...records.units import FOOT, METRE, US_FOOT, AngleReader, degrees, gons, named_unit, number, radians, sexagesimal
from ..book import NAN, Recorder
from ..instrument import InstrumentReader

NAME = "LandXML"

_ANGLE_UNITS = {"radians": radians, "grads": gons, "decimaldegrees": degrees, "decimalddmmss": sexagesimal}
_LENGTH_UNITS = {"meter": METRE, "millimeter": 0.001, "centimeter": 0.01, "foot": FOOT, "ussurveyfoot": US_FOOT}
_SETUP, _RAW, _REDUCED = "InstrumentSetup", "RawObservation", "ReducedObservation"
_DELETED = "deleted"
_HOLDERS = ("Survey", "CgPoints", _SETUP, "ObservationGroup")
_GIVEN = ("control point", "user entered point", "to stake out")
_CORRECTS_ITSELF = "landxml export"
"""The export of Leica's System 1200, whose distances hold the correction for the weather."""


def recognises(lines: Sequence[str]) -> bool:
    return root_of("\n".join(lines[:200])) == "LandXML"


@collector_paused()
def read(lines: Sequence[str], recorder: Recorder) -> None:
    root = tree_of("\n".join(lines), lambda share: recorder.progress(share / 2))
    found = list(_records(root, ""))
    as_written = list(numbered_apart(record for record, _setup in found))
    refuse_shared_ids((record for record in as_written if record.name == _SETUP and not _is_deleted(record)), "id")
    # The observations may stand anywhere. Those of one setup are read together, after it and after the points.
    setups = dict.fromkeys(["", *(setup for _record, setup in found)])
    order = dict(zip(setups, range(len(setups))))
    found.sort(key=lambda each: (order[each[1]], each[0].name != _SETUP))
    deleted = {setup for record, setup in found if record.name == _SETUP and _is_deleted(record)} - {""}
    for record, setup in found:
        record.attributes["setupID"] = setup
        if setup in deleted:
            record.attributes["status"] = _DELETED
    records = [record for record, _setup in found]
    reader = _Reader(recorder, root, records)
    reader.read_elements(records, len(records))
    reader.judge_listed_points()


def _is_deleted(record: Element) -> bool:
    return record.attributes.get("status") == _DELETED


def _records(holder: Element, setup: str) -> Iterator[tuple[Element, str]]:
    """Each with the id of its setup, which it may have from what holds it."""
    for element in holder.children:
        own = element.attributes.get("id" if element.name == _SETUP else "setupID", setup)
        if element.name not in _HOLDERS or element.name == _SETUP:
            yield element, own
        if element.name in _HOLDERS:
            yield from _records(element, own)


def _properties(element: Element, code: str) -> list[dict[str, str]]:
    """The labels and values of each of the element's features that has this code."""
    features = (feature for feature in element.all("Feature") if feature.attributes.get("code") == code)
    return [
        {each.attributes.get("label", ""): each.attributes.get("value", "") for each in feature.all("Property")}
        for feature in features
    ]


class _Weather:
    """Leica's corrections for the weather, which its slope distances lack.

    HeXML lists them in its own part, by setup and target. Plain LandXML has them as features, which a shot refers to.
    """

    def __init__(self, root: Element, records: Sequence[Element]) -> None:
        corrections = root.all("HexagonLandXML/Survey/TPSCorrection")
        self._ppm = {each.attributes.get("uniqueID"): each.attributes.get("atmosphericPPM", "") for each in corrections}
        for record in (each for each in records if each.name in ("Equipment", "Corrections")):
            for holder in (record, *record.all("Corrections")):
                features = _properties(holder, "TPSCorrection")
                self._ppm |= {feature.get("oID"): feature.get("atmosphericPPM", "") for feature in features}
        self._ppm.pop(None, None)
        self._references = {
            (setup.attributes.get("uniqueID"), shot.attributes.get("targetPntRef")): shot.attributes.get(
                "tpsCorrectionRef"
            )
            for setup in root.all(f"HexagonLandXML/Survey/{_SETUP}")
            for shot in setup.all(_RAW)
        }
        is_applied = root.first("Application").attributes.get("name", "").lower() == _CORRECTS_ITSELF
        self.is_due = not is_applied and any(text.strip("+-0. ") for text in self._ppm.values())

    def ppm_of(self, observation: Element) -> float:
        """NaN where the file does not say which correction is this observation's."""
        setup, target = observation.attributes["setupID"], observation.first("TargetPoint").attributes.get("pntRef")
        named = next((each.get("TPSCorrectionRef") for each in _properties(observation, "observationInfo")), None)
        for reference in (self._references.get((setup, named or target)), named, target):
            if reference in self._ppm:
                return number(self._ppm[reference] or "0")
        return NAN


class _Reader(InstrumentReader):
    def __init__(self, recorder: Recorder, root: Element, records: Sequence[Element]) -> None:
        super().__init__(recorder)
        self._units = units = next(iter(root.first("Units").children), None)
        self._unit = (
            named_unit(_LENGTH_UNITS, units.attributes.get("linearUnit", "meter"), units.line) if units else METRE
        )
        self._readers: dict[str, AngleReader] = {}
        self._names = {
            each.attributes.get("name", ""): _name_of(each.attributes) for each in records if each.name == "CgPoint"
        }
        self._stations = {
            each.attributes.get("id", ""): self._station_of(each) for each in records if each.name == _SETUP
        }
        self._raw = (
            {self._sight_of(each) for each in records if each.name == _RAW}
            if any(each.name == _REDUCED for each in records)
            else set()
        )
        self._weather, self._setup = _Weather(root, records), "-"
        self._roles: dict[int, str] = {}
        """Of each CgPoint, by its line."""
        deleted = [each for each in records if each.name in (_RAW, _REDUCED) and _is_deleted(each)]
        self._results_deleted = {each.first("TargetPoint").attributes.get("pntRef") for each in deleted} - {None}
        """The CgPoints that only deleted observations refer to."""
        if self._results_deleted:
            kept = (each for each in records if not _is_deleted(each))
            self._results_deleted -= {
                part.attributes.get(name)
                for each in kept
                for part in (each, *each.children)
                for name in ("pntRef", "stationName")
            }

    def read_element(self, element: Element) -> None:
        if _is_deleted(element):
            self.pass_over(problem("raw_deleted"))
        else:
            super().read_element(element)

    def _angle(self, values: Mapping[str, str], name: str, unit: str = "angularUnit") -> float:
        if name not in values:
            return NAN
        if unit not in self._readers:
            units = self._units
            named = named_unit(_ANGLE_UNITS, units.attributes.get(unit, "radians"), units.line) if units else None
            self._readers[unit] = named or self.unnamed_angles()
        return self._readers[unit](values[name])

    def _length(self, values: Mapping[str, str], name: str) -> float:
        return number(values[name]) * self._unit if name in values else NAN

    def _named_by(self, point: Element) -> str:
        values = point.attributes
        reference = values.get("pntRef", "")
        return _name_of(values) or self._names.get(reference, reference) or values.get("desc", "")

    def _station_of(self, setup: Element) -> str:
        return setup.attributes.get("stationName") or self._named_by(setup.first("InstrumentPoint"))

    def _sight_of(self, observation: Element) -> tuple[str, str]:
        return observation.attributes["setupID"], self._named_by(observation.first("TargetPoint"))

    def _placed(self, name: str, point: Element, code: str = "", is_derived: bool | None = None) -> None:
        north, east, z = (number(text) * self._unit for text in padded(point.text.split(), 3))
        self.point(name, east, north, z, code, is_derived)

    def _point(self, record: Element) -> None:
        values = record.attributes
        if values.get("name") in self._results_deleted and values.get("role") not in _GIVEN:
            if values.get("role") == "measured":
                self.pass_over(problem("raw_deleted"))
                return
            self.doubt(problem("raw_shot_deleted", id=_name_of(values)))
        self._placed(_name_of(values), record, values.get("code") or values.get("desc", ""), False)
        self._roles[self.line] = values.get("role", "")

    def judge_listed_points(self) -> None:
        """Marks the derived ones. They are read before the observations, which show what was measured."""
        is_measured, points = self.origins.is_measured, self.recorder.points
        self.origins.forget_coordinates()
        for place, point in enumerate(points):
            if point.is_derived:
                continue
            role = self._roles.get(point.line, "")
            if role == "measured":
                is_derived = point.id in is_measured
            else:
                is_derived = role not in _GIVEN and self.origins.are_derived(point.id, point.east, point.north)
            points[place] = point._replace(is_derived=is_derived)
            self.origins.add(points[place])

    def _station(self, record: Element) -> None:
        self._setup = record.attributes["setupID"]
        self.set_up(self._station_of(record))
        self.h_station = self._length(record.attributes, "instrumentHeight")

    def _instrument_point(self, record: Element) -> None:
        if record.text and self.station:
            self._placed(self.station, record)

    def _backsight_record(self, record: Element) -> None:
        self._follow_setup(record)
        self.offer_backsight(self._named_by(record.first("BacksightPoint")), self._angle(record.attributes, "circle"))

    def _follow_setup(self, record: Element) -> None:
        """For a record whose setup the file does not describe."""
        if record.attributes["setupID"] != self._setup:
            self._setup = record.attributes["setupID"]
            self.set_up_unnamed()

    def _observation(self, record: Element) -> None:
        values, target = record.attributes, record.first("TargetPoint")
        if record.name == _REDUCED and self._sight_of(record) in self._raw:
            self.pass_over(problem("raw_derived"))
            return
        self._follow_setup(record)
        name = self._named_by(target) or self._stations.get(values.get("targetSetupID", ""), "")
        direction, zenith = self._angle(values, "horizAngle"), self._angle(values, "zenithAngle")
        if "horizAngle" not in values:
            direction = self._angle(values, "azimuth", "directionUnit")
        if values.get("directFace") == "false" and math.isnan(zenith):
            direction -= math.pi
        slope, level = self._length(values, "slopeDistance"), self._length(values, "horizDistance")
        ppm = self._weather.ppm_of(record) if self._weather.is_due and record.name == _RAW else 0.0
        code = target.attributes.get("code", "") or target.attributes.get("desc", "").removeprefix(name).strip()
        self.sight(
            name,
            direction,
            zenith,
            slope_dist=slope if math.isnan(ppm) else slope * (1 + ppm * 1e-6),
            distance=level,
            h_target=self._length(values, "targetHeight"),
            code=code,
            role=ORIENTATION if values.get("purpose") == "backsight" else "",
        )
        if ppm and slope > 0 and not math.isnan(ppm):
            self.check_ppm(ppm)
        elif ppm and (slope > 0 or level > 0):
            self.doubt_of_file(problem("raw_ppm_not_applied"))
        if len(record.children) > 1:
            self.doubt_offsets(record.first("OffsetVals").attributes)
        if target.text:
            self._placed(name, target, code, True)

    RECORDS = {
        "CgPoint": _point,
        _SETUP: _station,
        "InstrumentPoint": _instrument_point,
        "Backsight": _backsight_record,
        **dict.fromkeys((_RAW, _REDUCED), _observation),
    }


def _name_of(values: Mapping[str, str]) -> str:
    """Leica makes the name of each determination unique, as 12@345."""
    name = values.get("name", "")
    return values.get("oID") or name.rpartition("@")[0] if "@" in name else name

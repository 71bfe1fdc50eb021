"""The GNSS points of a Trimble JobXML file, whose lengths are always metres and whose angles are degrees."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...core.angles import DEGREE
from ...core.arrays import Floats
from ...core.files import Progress
from ...core.gnss.ellipsoid import GRS80
from ...core.problems import problem
from ..markup import Element, number_in, text_in, tree_of
from . import times
from .occupations import Collector, RoverFile, solution_of

NAME, ROOT = "Trimble JobXML", "JOBFile"
_NUMBERS = {
    "y": "ComputedGrid/East",
    "x": "ComputedGrid/North",
    "z": "ComputedGrid/Elevation",
    "hrms": "Precision/Horizontal",
    "vrms": "Precision/Vertical",
    "satellites": "QualityControl1/NumberOfSatellites",
    "pdop": "QualityControl1/PDOP",
    "gdop": "QualityControl1/GDOP",
    "records": "QualityControl1/NumberOfPositionsUsed",
}
_VECTOR = ("ECEFDeltas/DeltaX", "ECEFDeltas/DeltaY", "ECEFDeltas/DeltaZ")
_GEOCENTRIC = ("ECEF/X", "ECEF/Y", "ECEF/Z")
_SAME = 0.005
_NOTHING = Element("nothing")


def read(text: str, progress: Progress) -> RoverFile:
    root, lines = tree_of(text, progress)
    job, found = _Job(root), Collector()
    records = root.findall("FieldBook/PointRecord")
    for done, record in enumerate(records):
        point = found.add(lines[record], id=text_in(record, "Name"), code=text_in(record, "Code"))
        if text_in(record, "Deleted") == "true":
            found.skip("deleted_in_the_field")
        elif not _is_of_a_rover(record):
            found.skip("keyed_in" if text_in(record, "SurveyMethod") == "KeyedIn" else "not_of_a_rover")
        else:
            point |= job.occupation(record, found)
        if done % 500 == 0:
            progress(1.0)
    if job.greatest_miss > _SAME:
        found.doubts += [(row, problem("vector_not_reduced", miss=job.greatest_miss)) for row in job.from_vectors]
    return found.finish(NAME)


def _is_of_a_rover(record: Element) -> bool:
    has_position = any(record.find(name) is not None for name in ("ECEFDeltas", "ECEF", "QualityControl1"))
    is_named = text_in(record, "Method").lower().startswith(("gps", "gnss"))
    return (has_position or is_named) and text_in(record, "SurveyMethod") != "KeyedIn"


class _Job:
    """The reductions hold one position for each name. A repeat under the same name is worked out from its vector."""

    def __init__(self, root: Element) -> None:
        self._records = {record.get("ID", ""): record for record in root.iterfind("FieldBook/*")}
        reduced = root.findall("Reductions/Point")
        self._reduced = {text_in(point, "ID"): point for point in reduced}
        stored = (each for each in root.iterfind("FieldBook/PointRecord") if text_in(each, "Deleted") != "true")
        placed = (each for each in (*stored, *reduced) if each.find("WGS84") is not None)
        self._named = {text_in(each, "Name"): each for each in placed}
        self.from_vectors: list[int] = []
        self.greatest_miss = 0.0
        """Of the vectors from the reductions, where a record has both."""

    def occupation(self, record: Element, found: Collector) -> dict[str, Any]:
        antenna = self._linked(record, "AntennaID")
        receiver = self._linked(antenna, "GPSEquipmentID")
        found.receivers[
            " ".join(text_in(receiver, name) for name in ("ReceiverType", "ReceiverSerialNumber")).strip()
        ] = None
        values: dict[str, Any] = {name: number_in(record, path) for name, path in _NUMBERS.items()}
        for name, path in (("start", "QualityControl1/StartTime"), ("end", "QualityControl1/EndTime")):
            values[name] = times.from_gps(number_in(record, f"{path}/GPSWeek"), number_in(record, f"{path}/Seconds"))
        values |= {
            "antenna": number_in(antenna, "MeasuredHeight"),
            "solution": solution_of(text_in(record, "SurveyMethod") or "?"),
        }
        return values | dict(zip(("lat", "lon", "h"), self._position(record, antenna, found)))

    def _position(self, record: Element, antenna: Element, found: Collector) -> Floats:
        reduced = _geodetic(self._reduced.get(record.get("ID", ""), _NOTHING))
        computed = self._from_vector(record) - (0, 0, number_in(antenna, "ReducedHeight"))
        if np.isfinite(reduced[:2]).all():
            self.greatest_miss = float(np.fmax(self.greatest_miss, math.dist(*map(_geocentric, (reduced, computed)))))
            return reduced
        if np.isfinite(computed[:2]).all():
            self.from_vectors.append(len(found.rows) - 1)
        return computed

    def _from_vector(self, record: Element) -> Floats:
        """Of the antenna's phase centre."""
        xyz = np.array([number_in(record, path) for path in _GEOCENTRIC])
        if np.isnan(xyz).any():
            reference = self._linked(record, "ReferenceRecordID")
            base = _geodetic(self._named.get(text_in(record, "RTK_Base") or text_in(reference, "PointName"), _NOTHING))
            base[2] += number_in(self._linked(reference, "AntennaID"), "ReducedHeight")
            xyz = _geocentric(base) + [number_in(record, path) for path in _VECTOR]
        with np.errstate(all="ignore"):
            return np.array([*GRS80.geodetic(xyz), GRS80.height(xyz)])

    def _linked(self, record: Element, name: str) -> Element:
        return self._records.get(text_in(record, name) or "-", _NOTHING)


def _geodetic(point: Element) -> Floats:
    return np.array([number_in(point, f"WGS84/{name}") for name in ("Latitude", "Longitude", "Height")]) * (
        DEGREE,
        DEGREE,
        1,
    )


def _geocentric(geodetic: Floats) -> Floats:
    return GRS80.geocentric(*geodetic)

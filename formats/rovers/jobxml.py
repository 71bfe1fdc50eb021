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
from ..markup import NOTHING, Element, collector_paused, refuse_shared_ids, tree_of
from ..records.remarks import doubts_from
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


@collector_paused()
def read(text: str, progress: Progress) -> RoverFile:
    root = tree_of(text, progress)
    job, found = _Job(root), Collector()
    records = root.all("FieldBook/PointRecord")
    refuse_shared_ids((record for record in records if "ID" in record.attributes), "ID")
    for done, record in enumerate(records):
        point = found.add(record.line, id=record.word("Name"), code=record.word("Code") or record.word("Description1"))
        if record.word("Deleted") == "true":
            found.skip("deleted_in_the_field")
        elif not _is_of_a_rover(record):
            found.skip("keyed_in" if record.word("SurveyMethod") == "KeyedIn" else "not_of_a_rover")
        else:
            point |= job.occupation(record, found)
        if done % 500 == 0:
            progress(1.0)
    notes = [(note.line, note.text) for note in root.all("FieldBook/NoteRecord/Notes/Note")]
    found.doubt_lines(doubts_from(notes, found.numbers))
    if job.greatest_miss > _SAME:
        found.doubts += [(row, problem("vector_not_reduced", miss=job.greatest_miss)) for row in job.from_vectors]
    return found.finish(NAME)


def _is_of_a_rover(record: Element) -> bool:
    has_position = any(record.has(name) for name in ("ECEFDeltas", "ECEF", "QualityControl1"))
    is_named = record.word("Method").lower().startswith(("gps", "gnss"))
    return (has_position or is_named) and record.word("SurveyMethod") != "KeyedIn"


class _Job:
    """The reductions hold one position for each name. A repeat under the same name is worked out from its vector."""

    def __init__(self, root: Element) -> None:
        self._records = {record.attributes.get("ID", ""): record for record in root.first("FieldBook").children}
        reduced = root.all("Reductions/Point")
        self._reduced = {point.word("ID"): point for point in reduced}
        stored = (each for each in root.all("FieldBook/PointRecord") if each.word("Deleted") != "true")
        placed = (each for each in (*stored, *reduced) if each.has("WGS84"))
        self._named = {each.word("Name"): each for each in placed}
        self.from_vectors: list[int] = []
        self.greatest_miss = 0.0
        """Of the vectors from the reductions, where a record has both."""

    def occupation(self, record: Element, found: Collector) -> dict[str, Any]:
        antenna = self._linked(record, "AntennaID")
        receiver = self._linked(antenna, "GPSEquipmentID")
        found.receivers[" ".join(receiver.word(name) for name in ("ReceiverType", "ReceiverSerialNumber")).strip()] = (
            None
        )
        values: dict[str, Any] = {name: record.number(path) for name, path in _NUMBERS.items()}
        for name, path in (("start", "QualityControl1/StartTime"), ("end", "QualityControl1/EndTime")):
            values[name] = times.from_gps(record.number(f"{path}/GPSWeek"), record.number(f"{path}/Seconds"))
        values |= {
            "antenna": antenna.number("MeasuredHeight"),
            "solution": solution_of(record.word("SurveyMethod") or "?"),
        }
        return values | dict(zip(("lat", "lon", "h"), self._position(record, antenna, found)))

    def _position(self, record: Element, antenna: Element, found: Collector) -> Floats:
        reduced = _geodetic(self._reduced.get(record.attributes.get("ID", ""), NOTHING))
        computed = self._from_vector(record) - (0, 0, antenna.number("ReducedHeight"))
        if np.isfinite(reduced[:2]).all():
            self.greatest_miss = float(np.fmax(self.greatest_miss, math.dist(*map(_geocentric, (reduced, computed)))))
            return reduced
        if np.isfinite(computed[:2]).all():
            self.from_vectors.append(len(found.rows) - 1)
        return computed

    def _from_vector(self, record: Element) -> Floats:
        """Of the antenna's phase centre."""
        xyz = np.array([record.number(path) for path in _GEOCENTRIC])
        if np.isnan(xyz).any():
            reference = self._linked(record, "ReferenceRecordID")
            base = _geodetic(self._named.get(record.word("RTK_Base") or reference.word("PointName"), NOTHING))
            base[2] += self._linked(reference, "AntennaID").number("ReducedHeight")
            xyz = _geocentric(base) + [record.number(path) for path in _VECTOR]
        with np.errstate(all="ignore"):
            return np.array([*GRS80.geodetic(xyz), GRS80.height(xyz)])

    def _linked(self, record: Element, name: str) -> Element:
        return self._records.get(record.word(name) or "-", NOTHING)


def _geodetic(point: Element) -> Floats:
    return np.array([point.number(f"WGS84/{name}") for name in ("Latitude", "Longitude", "Height")]) * (
        DEGREE,
        DEGREE,
        1,
    )


def _geocentric(geodetic: Floats) -> Floats:
    return GRS80.geocentric(*geodetic)

"""Lays a written proposal over its export, as the office will.

It shares no geometry with the making of a plan: it reads the proposal's own text, and GEOS finds the faces and areas.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qgis.core import QgsAbstractGeometry, QgsCircularString, QgsGeometry, QgsPoint, QgsPointXY, QgsSpatialIndex

from ...core.cadastre.map import Box, CadastralMap, Corner, LabelKind, LineKind, MapParcel, box_around
from ...core.limits import Limits, exceeds
from ...core.office.quality import least_accurate
from ...core.problems import Problem, problem
from ...formats.vfk.parcels import NUMBER_COLUMNS, parcel_number
from ...formats.vfk.writing import written_rows

_CHORD_ERROR = 1e-4
"""Metres by which GEOS's chords may miss an arc."""
_ROUNDING = 0.012
"""Metres by which a rounded point may lie beside the line that it splits."""
_WITH_CONTEXT = ("PAR", "BDP", "HP", "SBP", "OP")


class _Side(NamedTuple):
    corners: tuple[Corner, ...]
    """Three of them are an arc."""
    is_new: bool

    @property
    def geometry(self) -> QgsGeometry:
        if len(self.corners) == 2:
            return QgsGeometry.fromPolylineXY([QgsPointXY(*corner) for corner in self.corners])
        arc = QgsCircularString(*(QgsPoint(*corner) for corner in self.corners))
        chords = arc.curveToLine(_CHORD_ERROR, QgsAbstractGeometry.SegmentationToleranceType.MaximumDifference)
        return QgsGeometry(chords)


class _State:
    """The faces of some boundaries, and the definition points of parcels by their IDs."""

    def __init__(self, sides: Sequence[_Side], places: Sequence[tuple[str, Corner]]) -> None:
        self.faces = QgsGeometry.polygonize([side.geometry for side in sides]).asGeometryCollection()
        index = _indexed(self.faces)
        self.places_in: dict[int, int] = defaultdict(int)
        self.places_of: dict[str, list[tuple[Corner, int | None]]] = defaultdict(list)
        for key, corner in places:
            place = QgsGeometry.fromPointXY(QgsPointXY(*corner))
            face = next(
                (each for each in index.intersects(place.boundingBox()) if self.faces[each].contains(place)), None
            )
            self.places_of[key].append((corner, face))
            self.places_in[-1 if face is None else face] += 1

    def face_of(self, key: str) -> QgsGeometry | None:
        """Returns the face that holds the parcel's one definition point, and no other."""
        faces = [face for _corner, face in self.places_of[key]]
        return (
            self.faces[faces[0]] if len(faces) == 1 and faces[0] is not None and self.places_in[faces[0]] == 1 else None
        )


@dataclass(frozen=True)
class Stated:
    """What the record of areas says, and the proposal cannot."""

    difference: float
    """Square metres by which the new areas exceed the old ones."""
    limits: Limits


def check_proposal(content: bytes, cadastral_map: CadastralMap, stated: Stated) -> list[Problem]:
    """Returns the findings. A sound proposal has none."""
    return list(_Check(written_rows(content), cadastral_map, stated).findings())


class _Check:
    def __init__(self, rows: dict[str, list[dict[str, str]]], cadastral_map: CadastralMap, stated: Stated) -> None:
        self.map, self.stated = cadastral_map, stated
        self.new = {block: [row for row in rows[block] if row["PRIZNAK_KONTEXTU"] == "3"] for block in _WITH_CONTEXT}
        self.cancelled = {
            block: [row for row in rows[block] if row["PRIZNAK_KONTEXTU"] == "1"] for block in _WITH_CONTEXT
        }
        self.points = {row["ID"]: _corner(row) for row in rows["SOBR"]}
        self.new_points = {f"{row['CISLO_BODU']}": _corner(row) for row in rows["SOBR"] if row["STAV_DAT"] == "2"}
        keys = {row["ID"] for row in self.cancelled["PAR"]}
        self.old_parcels = [parcel for parcel in cadastral_map.parcels if parcel.key in keys]

    def findings(self) -> Iterator[Problem]:
        if (added := self._added_sides()) is None:
            yield problem("check_point_missing")
            return
        corners = [point.yx for parcel in self.old_parcels for line in parcel.lines for point in line.points]
        box = self._with_neighbours(box_around([*corners, *self.points.values()]))
        lines = [line for line in self.map.lines_within(box) if line.kind is LineKind.BOUNDARY]
        gone = {row["ID"] for row in self.cancelled["HP"]}
        before = {line.key: _sides([point.yx for point in line.points], line.is_arc, is_new=False) for line in lines}
        after = [*(side for key, sides in before.items() if key not in gone for side in sides), *added]
        numbers = [label for label in self.map.labels_within(box) if label.kind is LabelKind.NUMBER]
        gone = {row["ID"] for row in self.cancelled["OP"]}
        places = [(label.parcel, label.yx) for label in numbers if label.key not in gone]
        places += [(row["PAR_ID"], _corner(row)) for row in self.new["OP"] if row["OPAR_TYPE"] == "PC"]
        old = _State(
            [side for sides in before.values() for side in sides], [(each.parcel, each.yx) for each in numbers]
        )
        new, slack = _State(after, places), _ROUNDING * sum(side.geometry.length() for side in added) + 0.01
        yield from self._close_points(box)
        yield from _crossings(after)
        yield from self._of_parcels(new)
        yield from self._of_neighbours(old, new, slack)
        yield from self._of_sums(new, slack)

    def _with_neighbours(self, box: Box) -> Box:
        """The parcels whose boundaries are split must close too."""
        gone = {row["ID"] for row in self.cancelled["HP"]}
        touched = [parcel for parcel in self.map.parcels if any(line.key in gone for line in parcel.lines)]
        return box_around(
            [box[:2], box[2:], *(point.yx for each in touched for line in each.lines for point in line.points)], 1
        )

    def _added_sides(self) -> list[_Side] | None:
        links = defaultdict(list)
        for row in sorted(self.new["SBP"], key=lambda row: int(row["PORADOVE_CISLO_BODU"])):
            links[row["HP_ID"]].append(row)
        lines = [links[row["ID"]] for row in self.new["HP"]]
        if any(len(rows) < 2 for rows in lines) or any(row["BP_ID"] not in self.points for row in self.new["SBP"]):
            return None
        return [
            side
            for rows in lines
            for side in _sides(
                [self.points[row["BP_ID"]] for row in rows], rows[0]["PARAMETRY_SPOJENI"] == "16", is_new=True
            )
        ]

    def _close_points(self, box: Box) -> Iterator[Problem]:
        others = {
            point.id: point.yx
            for point in self.map.points
            if box[0] <= point.yx[0] <= box[2] and box[1] <= point.yx[1] <= box[3]
        }
        for name, (y, x) in self.new_points.items():
            for other, corner in others.items():
                if not exceeds(apart := math.dist((y, x), corner), self.stated.limits["same_position"].value):
                    yield problem("check_points_close", first=name, second=other, apart=apart, y=y, x=x)
            others[name] = y, x

    def _of_parcels(self, new: _State) -> Iterator[Problem]:
        codes = {point.quality for parcel in self.old_parcels for line in parcel.lines for point in line.points}
        limit = self.stated.limits[f"cz_area_{least_accurate(codes) or 8}"]
        for row in self.new["PAR"]:
            name, stated = parcel_number(*(row[column] for column in NUMBER_COLUMNS)), float(row["VYMERA_PARCELY"])
            if (face := new.face_of(row["ID"])) is None:
                yield _not_alone(name, row["ID"], new)
                continue
            # A balanced area is off by its share of a deviation, and by the rounding of each of its parts.
            leeway = (
                0.5
                if row["ZPURVY_KOD"] == "2"
                else len(self.old_parcels) * (1 + float(limit.at(max(stated, face.area()))))
            )
            if abs(max(face.area(), 1) - stated) > leeway + _CHORD_ERROR * face.length():
                yield problem("check_area", parcel=name, area=face.area(), stated=stated)
            soil = [float(each["VYMERA"]) for each in self.new["BDP"] if each["PAR_ID"] == row["ID"]]
            if soil and sum(soil) != stated:
                yield problem("check_soil", parcel=name, area=sum(soil), stated=stated)

    def _of_neighbours(self, old: _State, new: _State, slack: float) -> Iterator[Problem]:
        for parcel in (each for each in self.map.parcels if each.key in old.places_of and each not in self.old_parcels):
            if (before := old.face_of(parcel.key)) is None:
                continue
            if (after := new.face_of(parcel.key)) is None:
                yield _not_alone(str(parcel.number), parcel.key, new)
            elif abs(after.area() - before.area()) > slack:
                yield problem("check_area", parcel=str(parcel.number), area=after.area(), stated=before.area())

    def _of_sums(self, new: _State, slack: float) -> Iterator[Problem]:
        before, after = (
            sum(float(row["VYMERA_PARCELY"]) for row in rows["PAR"]) for rows in (self.cancelled, self.new)
        )
        if after - before != self.stated.difference:
            yield problem("check_sum", new=after, old=before)
        faces = [new.face_of(row["ID"]) for row in self.new["PAR"]]
        if all(face is not None for face in faces):
            before, after = sum(map(_area_of, self.old_parcels)), sum(face.area() for face in faces if face is not None)
            if abs(after - before) > slack:
                yield problem("check_sum", new=after, old=before)


def _area_of(parcel: MapParcel) -> float:
    sides = [
        side for line in parcel.lines for side in _sides([each.yx for each in line.points], line.is_arc, is_new=False)
    ]
    faces = QgsGeometry.polygonize([side.geometry for side in sides]).asGeometryCollection()
    # The other faces are its holes, which lie within its outer ring.
    return float(max(faces, key=lambda face: face.boundingBox().area()).area())


def _corner(row: dict[str, str]) -> Corner:
    return float(row["SOURADNICE_Y"]), float(row["SOURADNICE_X"])


def _sides(corners: Sequence[Corner], is_arc: bool, *, is_new: bool) -> list[_Side]:
    step = 2 if is_arc else 1
    return [_Side(tuple(corners[start : start + step + 1]), is_new) for start in range(0, len(corners) - 1, step)]


def _indexed(geometries: Sequence[QgsGeometry]) -> QgsSpatialIndex:
    index = QgsSpatialIndex()
    for row, geometry in enumerate(geometries):
        index.addFeature(row, geometry.boundingBox())
    return index


def _crossings(sides: Sequence[_Side]) -> Iterator[Problem]:
    geometries = [side.geometry for side in sides]
    index = _indexed(geometries)
    for row in (row for row, side in enumerate(sides) if side.is_new):
        for other in (
            each for each in index.intersects(geometries[row].boundingBox()) if each < row or not sides[each].is_new
        ):
            shared = {sides[row].corners[0], sides[row].corners[-1]} & {
                sides[other].corners[0],
                sides[other].corners[-1],
            }
            met = geometries[row].intersection(geometries[other])
            places = [(vertex.x(), vertex.y()) for vertex in met.vertices()] if not met.isEmpty() else []
            if strays := [place for place in places if place not in shared or met.length() > 0]:
                yield problem("check_crossing", y=strays[0][0], x=strays[0][1])


def _not_alone(name: str, key: str, state: _State) -> Problem:
    places = state.places_of[key]
    if len(places) == 1 and (face := places[0][1]) is not None:
        return problem("check_definition_points", parcel=name, count=state.places_in[face])
    if len(places) == 1:
        return problem("check_not_closed", parcel=name, y=places[0][0][0], x=places[0][0][1])
    return problem("check_definition_points", parcel=name, count=len(places))

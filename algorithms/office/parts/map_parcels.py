"""The parcels of the cadastral map that are named by their numbers alone."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ....core.arrays import texts
from ....core.cadastre.map import CadastralMap, MapParcel, MapPoint, ParcelNumber
from ....core.office.areas import Rings, plane_areas
from ....core.parcels.numbered import Boundaries
from ....core.points import PointSet
from ....core.problems import RowNotes, SurveyError
from ....formats.vfk.boundaries import close_rings


class Vertex(NamedTuple):
    point: MapPoint
    is_arc_middle: bool = False


def parcel_named(cadastral_map: CadastralMap, text: str) -> MapParcel:
    """A parcel with a record wins over a neighbour of the same number in another cadastral unit."""
    number = ParcelNumber.read(text)
    found = [parcel for parcel in cadastral_map.parcels if parcel.number == number]
    found = [parcel for parcel in found if parcel.is_listed] or found
    if len(found) != 1:
        raise SurveyError("parcel_number_twice" if found else "parcel_not_in_map", id=text)
    if (defect := found[0].defect) and defect.code != "parcel_over_simplified":
        raise SurveyError.of(defect)
    return found[0]


def rings_of(parcel: MapParcel) -> list[list[Vertex]]:
    """Returns its closed rings, the outer one first."""
    rings = [
        [Vertex(ring[0].points[0])]
        + [
            Vertex(point, line.is_arc and place % 2 == 0)
            for line in ring
            for place, point in enumerate(line.points[1:])
        ]
        for ring in close_rings(parcel.lines)
    ]
    return sorted(rings, key=lambda ring: -plane_areas(_boundaries({0: [ring]}).rings, 1)[0])


class MapOutlines(NamedTuple):
    boundaries: Boundaries
    corners: PointSet
    """At their map pairs, and with the codes of those."""
    parcels: Mapping[int, MapParcel]
    """By row, for each that has not failed."""


def map_outlines(cadastral_map: CadastralMap, names: Mapping[int, str], notes: RowNotes) -> MapOutlines:
    """`names` has the parcel's number of some rows. `notes` gets what is wrong with those."""
    parcels, rings = {}, {}
    has_records = any(parcel.is_listed for parcel in cadastral_map.parcels)
    for row, name in names.items():
        try:
            parcel = parcel_named(cadastral_map, name)
            rings[row], parcels[row] = rings_of(parcel), parcel
        except SurveyError as error:
            notes.fail_each([(row, error.problem)])
            continue
        if any(line.is_curve for line in parcel.lines):
            notes.warn([row], "vfk_curve")
        if has_records and not parcel.is_listed:
            notes.warn([row], "parcel_only_a_neighbour")
    points = list(
        {each.id: each for parcel in parcels.values() for line in parcel.lines for each in line.points}.values()
    )
    points = [point for point in points if point.id]
    ids, quality = texts([point.id for point in points]), texts([point.quality for point in points])
    return MapOutlines(
        _boundaries(rings), PointSet(ids, np.array([each.yx for each in points]), quality=quality), parcels
    )


def _boundaries(rings_by_row: Mapping[int, list[list[Vertex]]]) -> Boundaries:
    every = [(row, place, ring) for row, rings in rings_by_row.items() for place, ring in enumerate(rings)]
    vertices = [vertex for _row, _place, ring in every for vertex in ring]
    rings = Rings(
        np.array([vertex.point.yx for vertex in vertices]).reshape(-1, 2),
        np.array([len(ring) for _row, _place, ring in every], dtype=np.intp),
        np.array([row for row, _place, _ring in every], dtype=np.intp),
        np.array([place > 0 for _row, place, _ring in every], dtype=bool),
        np.flatnonzero([vertex.is_arc_middle for vertex in vertices]),
    )
    return Boundaries(rings, texts([vertex.point.id for vertex in vertices]))

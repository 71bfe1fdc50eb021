"""The buildings of a plan: new ones, changed outlines, and the parcels that old ones come to stand on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...problems import problem
from ..codes import BUILT_UP
from ..faces import faces_of, sides_around
from ..map import CadastralMap, LabelKind, LineKind, MapLine, MapParcel, box_around
from ..plan import Face, NewBuilding, NewParcel, Part, Ring
from ..sides import Course, Outline, as_place, key_of, sides_of
from .new_state import Piece
from .request import Naming
from .splitting import Splitting

_WITHIN_WALLS = 0.1
"""Metres. A boundary that is no deeper in a building runs along its wall."""


class Site(NamedTuple):
    """Where the surveyor marks a building."""

    ring: Ring
    pieces: list[Piece]
    named: Piece
    naming: Naming


def building_sites(rings: Sequence[Ring], pieces: Sequence[Piece]) -> list[Site]:
    """Returns the sites, and names each of their faces as built on.

    A site is a closed boundary that is named as built-up land with no other use, and has no smaller site within it. So
    is any other face that is given a type of building.
    """
    meant = {piece: naming for piece in pieces if (naming := piece.naming) and _means_building(naming)}
    found = []
    for ring, outline in zip(rings, map(Outline, rings)):
        within = [piece for piece in pieces if outline.contains(as_place(piece.face.middle))]
        found += [Site(ring, within, piece, meant[piece]) for piece in within if piece in meant][:1]
    sites = [each for each in found if not any(set(other.pieces) < set(each.pieces) for other in found)]
    in_rings = {piece for site in found for piece in site.pieces}
    sites += [
        Site(each.face.rings[0], [each], each, naming)
        for each, naming in meant.items()
        if naming.building_type and each not in in_rings
    ]
    for site in sites:
        for piece in (each for each in site.pieces if not each.naming):
            # A parcel has one owner, so the land of another that is built on becomes a parcel of its own.
            is_own = piece.source.ownership == site.named.source.ownership or piece.source.number == site.naming.number
            piece.naming = site.naming if is_own else Naming(piece.face.middle, land_type=BUILT_UP)
    return sites


def _means_building(naming: Naming) -> bool:
    return bool(naming.building_type) or (naming.type_of_land == BUILT_UP and not naming.land_use)


def _walls_of(cadastral_map: CadastralMap, building: str, parcel: MapParcel) -> list[MapLine]:
    box = box_around([point.yx for line in parcel.lines for point in line.points], 100)
    lines = cadastral_map.lines_within(box)
    return [
        side
        for line in lines
        if line.kind is LineKind.BUILDING and line.building == building
        for side in sides_of(line)
    ]


def place_old_buildings(cadastral_map: CadastralMap, parcels: Sequence[NewParcel]) -> None:
    """A building's record goes to the parcel that it stands on. Where the map does not show it, it stays."""
    for source in dict.fromkeys(part.source for each in parcels for part in each.parts if part.source.building):
        heirs = [(parcel, part) for parcel in parcels for part in parcel.parts if part.source is source]
        houses = faces_of(_walls_of(cadastral_map, source.building, source))
        under = [parcel for parcel, part in heirs if part.is_whole or _is_built_on(cadastral_map, part, houses)]
        main, *others = under or [parcel for parcel, _part in heirs if parcel.old is source] or [heirs[0][0]]
        if others or main.building not in ("", source.building) or not (under or main.old):
            for parcel in (main, *others):
                parcel.warnings.append(problem("building_is_parted", parcel=str(source.number)))
        main.building = main.building or source.building


def _is_built_on(cadastral_map: CadastralMap, part: Part, houses: Sequence[Face]) -> bool:
    sides = [side for face in part.faces for side in sides_around(face)]
    labels = cadastral_map.labels_within(box_around([point.yx for side in sides for point in side.points]))
    places = [house.middle for house in houses] or [each.yx for each in labels if each.kind is LabelKind.BUILDING_MARK]
    if any(Outline(sides).contains(as_place(place)) for place in places):
        return True
    halfway = [Course.of(side).at(0.5) for side in sides]
    return any(Outline(sides_around(house)).clearance(place) > _WITHIN_WALLS for house in houses for place in halfway)


def new_buildings(sites: Sequence[Site], parcels: Sequence[NewParcel], splitting: Splitting) -> Iterator[NewBuilding]:
    """One that takes in the old building of its parcel, or adjoins it, is that building's new outline."""
    by_number, has_main = {parcel.number: parcel for parcel in parcels}, set()
    for site in sorted(sites, key=lambda each: not each.naming.building_type):
        if (parcel := by_number.get(site.named.number)) is None:
            continue
        further = list(dict.fromkeys(each.number for each in site.pieces if each.number != parcel.number))
        codes = site.naming.building_type, site.naming.building_use
        building = NewBuilding(parcel.number, site.ring, site.named.face.middle, *codes, further_parcels=further)
        if parcel.building and (outline := _extended(site.ring, parcel, splitting)):
            building = building._replace(outline=outline, key=parcel.building)
        elif parcel.building or parcel.number in has_main:
            building = building._replace(is_main=False)
            parcel.warnings += [problem("further_building")] * bool(building.building_type)
        parcel.warnings += [problem("building_on_other_land", parcels=", ".join(map(str, further)))] * bool(further)
        has_main.add(parcel.number)
        yield building


def _extended(ring: Ring, parcel: NewParcel, splitting: Splitting) -> list[MapLine]:
    source = next(part.source for part in parcel.parts if part.source.building == parcel.building)
    split = {key_of(side): pieces for side, pieces in splitting.pieces.items()}
    walls = [
        piece for side in _walls_of(splitting.map, parcel.building, source) for piece in split.get(key_of(side), [side])
    ]
    if not (houses := faces_of(walls)):
        return []
    if all(Outline(ring).contains(as_place(house.middle)) for house in houses):
        return list(ring)
    counts = Counter(map(key_of, (*walls, *ring)))
    joined = faces_of(side for side in (*walls, *ring) if counts[key_of(side)] == 1)
    is_joined = max(counts.values()) > 1 and len(joined) == len(houses)
    return [side for face in joined for side in sides_around(face)] if is_joined else []

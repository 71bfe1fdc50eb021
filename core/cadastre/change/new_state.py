"""Cuts the old parcels into faces, numbers the faces, and gathers them into the parcels of the new state."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...arrays import Floats
from ...problems import Problem, problem
from ..codes import BUILT_UP
from ..faces import faces_of, open_ends, sides_around
from ..map import CadastralMap, Corner, MapLine, MapParcel, ParcelNumber
from ..plan import FROM_COORDINATES, FROM_THE_MAP, Face, NewParcel, Part
from ..sides import Course, Outline, as_place, key_of, sides_of
from .parcel_numbers import ParcelNumbers
from .request import Naming, stop_on
from .splitting import Splitting

_BULGE = 500.0
"""Metres by which an arc of a parcel is allowed to reach past the parcel's corners."""


@dataclass(eq=False)
class Piece:
    """A face of an old parcel, and what becomes of it."""

    source: MapParcel
    face: Face
    naming: Naming | None = None
    number: ParcelNumber = field(init=False)

    @cached_property
    def outline(self) -> Outline:
        return Outline(sides_around(self.face))


class ParcelFinder:
    """Says which of the export's parcels a place lies in."""

    def __init__(self, cadastral_map: CadastralMap) -> None:
        self._parcels = [parcel for parcel in cadastral_map.parcels if parcel.is_listed and parcel.lines]

    @cached_property
    def _boxes(self) -> Floats:
        if not self._parcels:
            return np.zeros((0, 4))
        corners = [[point.yx for line in parcel.lines for point in line.points] for parcel in self._parcels]
        sizes = np.array(list(map(len, corners)))
        yx, starts = np.array([each for own in corners for each in own]), np.cumsum(sizes) - sizes
        bulge = _BULGE * np.array([any(line.is_arc for line in parcel.lines) for parcel in self._parcels])[:, None]
        return np.c_[np.minimum.reduceat(yx, starts) - bulge, np.maximum.reduceat(yx, starts) + bulge]

    def around(self, yx: Corner) -> list[MapParcel]:
        """Returns those that might hold the place."""
        rows = np.flatnonzero((self._boxes[:, :2] <= yx).all(axis=1) & (self._boxes[:, 2:] >= yx).all(axis=1))
        return [self._parcels[row] for row in rows.tolist()]

    def at(self, place: complex, splitting: Splitting | None = None) -> MapParcel | Problem:
        """Returns the parcel that holds the place, or else why no plan can change what lies there."""
        cause = problem("outside_export", y=place.real, x=place.imag)
        for parcel in self.around((place.real, place.imag)):
            sides = (
                splitting.pieces_of(parcel.lines) if splitting else [s for each in parcel.lines for s in sides_of(each)]
            )
            if open_ends(sides):
                cause = defect_of(parcel) or cause
            elif Outline(sides).contains(place):
                return defect_of(parcel) or parcel
        return cause


def defect_of(parcel: MapParcel) -> Problem | None:
    """Returns why no plan can change the parcel, with its number."""
    ends = open_ends(side for line in parcel.lines for side in sides_of(line))
    cause = parcel.defect or (problem("vfk_open_boundary", y=ends[0][0], x=ends[0][1]) if ends else None)
    cause = cause if parcel.is_listed else problem("parcel_not_ordered")
    return cause and problem("of_parcel", parcel=str(parcel.number), cause=cause)


def cut_parcels(
    finder: ParcelFinder, splitting: Splitting, new_sides: Sequence[MapLine], namings: Sequence[Naming]
) -> list[Piece]:
    """Returns the faces of every parcel that has a new side or a naming in it."""
    places = [*(Course.of(side).at(0.5) for side in new_sides), *(as_place(each.yx) for each in namings)]
    found = [finder.at(place, splitting) for place in places]
    stop_on(list({str(each): each for each in found if isinstance(each, Problem)}.values()))
    pieces = []
    for parcel in dict.fromkeys(each for each in found if isinstance(each, MapParcel)):
        pieces += pieces_of(parcel, splitting, [side for side, within in zip(new_sides, found) if within is parcel])
    for naming in namings:
        piece = max(pieces, key=lambda each: each.outline.clearance(as_place(naming.yx)))
        if piece.naming and piece.naming[1:] != naming[1:]:
            first, second = (str(each.number or "?") for each in (piece.naming, naming))
            stop_on([problem("face_named_twice", first=first, second=second, y=naming.yx[0], x=naming.yx[1])])
        piece.naming = naming
    return pieces


def pieces_of(parcel: MapParcel, splitting: Splitting, new_sides: Sequence[MapLine] = ()) -> list[Piece]:
    old = splitting.pieces_of(parcel.lines)
    outline = Outline(old)
    return [Piece(parcel, face) for face in faces_of([*old, *new_sides]) if outline.contains(as_place(face.middle))]


def number_pieces(pieces: Sequence[Piece], numbers: ParcelNumbers, built_on: Collection[Piece]) -> None:
    """A face takes its naming's number. Of the others, the largest keeps its parcel's. The rest get new ones."""
    named = {piece.naming.number for piece in pieces if piece.naming and piece.naming.number}
    numbers.take(named)
    of_naming: dict[Naming, ParcelNumber] = {}
    # A building in a yard has the yard's number, and does not take it away.
    outside_yards = (each for each in pieces if not (each in built_on and each.source.land_type == BUILT_UP))
    kept = {piece.source for piece in outside_yards if piece.naming and piece.naming.number == piece.source.number}
    for piece in sorted(pieces, key=lambda each: -each.face.area):
        naming, source = piece.naming, piece.source
        is_built_on = bool(naming and naming.type_of_land == BUILT_UP and source.land_type != BUILT_UP)
        if naming and (number := naming.number or of_naming.get(naming)):
            piece.number = number
        elif source not in kept and not is_built_on:
            piece.number = source.number
            kept.add(source)
        else:
            piece.number = numbers.new_number(source, is_built_on=is_built_on)
        if naming:
            of_naming[naming] = piece.number
    # Once a stem has subdivisions, none of its parcels can be without one.
    for piece in (each for each in pieces if each.number == each.source.number and not each.naming):
        if any(other.number[:2] == piece.number[:2] and other.number.subdivision for other in pieces):
            piece.number = numbers.first_subdivision(piece.number)


def new_parcels(pieces: Sequence[Piece]) -> list[NewParcel]:
    """Returns the parcels that the numbered faces make, less any that stays as it was."""
    by_number: dict[ParcelNumber, list[Piece]] = defaultdict(list)
    for piece in pieces:
        by_number[piece.number].append(piece)
    faces_in, old = Counter(piece.source for piece in pieces), {piece.source.number: piece.source for piece in pieces}
    parcels, findings = [], []
    for number in sorted(by_number, key=listing_order):
        own = by_number[number]
        outlines = _outlines([piece.face for piece in own])
        if len(outlines) > 1:
            y, x = min(outlines, key=lambda each: each.area).middle
            findings.append(problem("parcel_in_pieces", parcel=str(number), count=len(outlines), y=y, x=x))
        parts = []
        for source in sorted({piece.source for piece in own}, key=lambda each: listing_order(each.number)):
            faces = [piece.face for piece in own if piece.source is source]
            parts.append(Part(source, number, faces, len(faces) == faces_in[source], _method(_outlines(faces))))
        namings = [piece.naming for piece in own if piece.naming]
        parcel = NewParcel(number, old.get(number), parts, outlines[0], _method(outlines), "", "")
        source = parcel.main_source
        parcel.land_type = next(filter(None, (each.type_of_land for each in namings)), source.land_type)
        inherited_use = source.land_use if parcel.land_type == source.land_type else ""
        parcel.land_use = next((each.land_use for each in namings if each.land_use), inherited_use)
        parcel.acquirer = next((each.acquirer for each in namings if each.acquirer), "")
        is_retyped = (parcel.land_type, parcel.land_use) != (source.land_type, source.land_use)
        if is_retyped or len(own) > 1 or parts[0].passes or not parts[0].is_whole:
            parcels.append(parcel)
    stop_on(findings)
    return parcels


def listing_order(number: ParcelNumber) -> tuple[bool, int, int]:
    """Building plots come first."""
    return not number.is_building_plot, number.stem, number.subdivision


def inner_sides(faces: Iterable[Face]) -> list[MapLine]:
    """Returns the sides that have one of the faces on either hand."""
    sides = [side for face in faces for side in sides_around(face)]
    counts = Counter(map(key_of, sides))
    return list({key_of(side): side for side in sides if counts[key_of(side)] > 1}.values())


def _outlines(faces: Sequence[Face]) -> list[Face]:
    """What the faces make together: one, unless they lie apart."""
    if len(faces) == 1:
        return list(faces)
    inner = set(map(key_of, inner_sides(faces)))
    joined = faces_of(side for face in faces for side in sides_around(face) if key_of(side) not in inner)
    return [
        each for each in joined if any(Outline(sides_around(each)).contains(as_place(face.middle)) for face in faces)
    ]


def _method(outlines: Iterable[Face]) -> str:
    codes = {point.quality for each in outlines for side in sides_around(each) for point in side.points}
    return FROM_COORDINATES if codes <= {"3", "4"} else FROM_THE_MAP

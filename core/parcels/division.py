"""Divides parcels into parts of given areas, by parallel cuts or by cuts from a pivot."""

from __future__ import annotations

import re
from cmath import phase
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from itertools import count, islice

import numpy as np

from ..arrays import Floats, Indices, Points, Texts, number_rows, texts
from ..files import Progress, unwatched
from ..office.areas import Rings, cadastral_areas, plane_areas
from ..plane import distance, from_complex, to_complex, unit_vector
from ..problems import Problem, RowNotes, SurveyError, problem
from ..rounding import round_half_up
from .arcs import Chords, ends_of_straight_sides, listed_rings
from .centimetres import rounded_parts
from .cutting import cut_up
from .outline import Side, TangledError, directed_sides, pieces_of
from .shares import Shares
from .sweeps import Fan, Parallel, Sweep, cut_positions, free_bearing

_THROUGH_CORNER = 0.0002
"""Metres. A bearing that is typed to 0.0001 gon misses the far end of a side of 200 m by nearly this."""
_ON_BOUNDARY = 0.01
"""Metres. A point of a side, once rounded to centimetres, is within this of it."""
_NEAR_BOUNDARY = 0.25
"""Metres. A pivot that is nearer was probably clicked with snapping off."""
_FARTHEST_PIVOT = 10_000.0
_Piece = list[list[tuple[complex, bool]]]
"""The outer ring, and then its holes. Each vertex says whether it is the middle of an arc."""


@dataclass(frozen=True)
class Cuts:
    """Parallel ones at `bearing`, or rays from `pivot`. With both, the bearing is that of the first ray."""

    bearing: float | None = None
    pivot: Points | None = None


@dataclass(frozen=True)
class Division:
    """The parts of all parcels, in order. Areas are square metres."""

    rings: Rings
    """Their `parcel` counts the parts. Each is closed, and a hole follows its outer ring. Their corners are rounded to
    centimetres."""
    parcel: Indices
    part: Indices
    """Counted from 1 in each parcel."""
    pieces: Indices
    wanted: Floats
    exact: Floats
    """That of the `rings`."""
    area: Floats
    """That in whole square metres."""
    notes: RowNotes
    """This and the fields above have a value for each part."""
    whole: Floats
    """The area of each input parcel, from its rounded corners too. NaN if it failed."""
    corners: Points
    """The new ones, rounded to centimetres, and each place once."""
    corner_parcel: Indices
    corner_of_vertex: Indices
    """For each vertex of `rings`, which of `corners` it is, or -1 for an old one."""


def divide(rings: Rings, shares: Shares, cuts: Cuts, notes: RowNotes, progress: Progress = unwatched) -> Division:
    """Divides each parcel on its own. `notes` has a row for each, and gets what is wrong with it."""
    areas = plane_areas(rings, len(notes))
    notes.fail(~(areas > 0), "no_area")
    parts: list[tuple[int, int, float, list[_Piece]]] = []
    failures, doubts, remarks = [], [], []
    for row, sides, chords in _outlines(rings, notes):
        progress(row / len(notes))
        try:
            wanted = shares.of(float(areas[row]))
            layout = _layout(sides, cuts, chords.bends)
            divided = _divided(layout, wanted, chords)
        except SurveyError as error:
            failures.append((row, error.problem))
            continue
        parts += [(row, number, *part) for number, part in enumerate(zip(wanted, divided), 1)]
        doubts += [(row, doubt) for doubt in (shares.doubt, layout.doubt) if doubt]
        remarks += [(row, layout.remark)] if layout.remark else []
    notes.fail_each(failures)
    notes.warn_each(doubts)
    notes.remark_each(remarks)
    return _measured(rings, parts, cuts, notes)


def corner_ids(first: str, how_many: int, is_taken: Callable[[str], bool] = lambda _name: False) -> Texts:
    """`first` and the numbers after it, less those that are taken: 791-09 is followed by 791-10."""
    found = re.fullmatch(r"(.*?)([0-9]{1,18})", first)
    if not found:
        raise SurveyError("bad_first_id", value=first, parameter="FIRST_ID")
    prefix, digits = found.groups()
    names = (f"{prefix}{number:0{len(digits)}d}" for number in count(int(digits)))
    return texts(list(islice((name for name in names if not is_taken(name)), how_many)))


def _outlines(rings: Rings, notes: RowNotes) -> Iterator[tuple[int, list[Side], Chords]]:
    every, is_hole = listed_rings(rings), rings.is_hole.tolist()
    first = np.searchsorted(rings.parcel, np.arange(len(notes) + 1)).tolist()
    for row in np.flatnonzero(~notes.unused).tolist():
        own, chords = slice(first[row], first[row + 1]), Chords()
        yield row, directed_sides([chords.in_place_of_arcs(*ring) for ring in every[own]], is_hole[own]), chords


@dataclass(frozen=True)
class _Layout:
    """How the cuts go across one parcel."""

    sweep: Sweep
    sides: list[Side]
    """A pivot on the boundary is one of their corners."""
    doubt: Problem | None = None
    remark: Problem | None = None


def _layout(sides: list[Side], cuts: Cuts, bends: Collection[complex]) -> _Layout:
    if cuts.pivot is None:
        return _Layout(Parallel(sides, cuts.bearing or 0.0), sides)
    pivot, sides, apart = _pivot_on_boundary(complex(to_complex(cuts.pivot)), sides, bends)
    if apart > _FARTHEST_PIVOT:
        raise SurveyError("pivot_far", apart=apart / 1000)
    doubt = problem("pivot_near_boundary", apart=apart) if _ON_BOUNDARY < apart < _NEAR_BOUNDARY else None
    opening, remark = free_bearing(sides, pivot), None
    if opening is not None and cuts.bearing is not None:
        raise SurveyError("bearing_with_pivot", bearing="BEARING", pivot="PIVOT")
    if opening is None:
        opening = cuts.bearing
    if opening is None:
        opening = next((phase(end - start) for start, end in sides if start == pivot), None)
    if opening is None:
        opening, remark = 0.0, problem("first_cut_assumed", parameter="BEARING")
    return _Layout(Fan(pivot, opening), sides, doubt, remark)


def _pivot_on_boundary(
    pivot: complex, sides: list[Side], bends: Collection[complex]
) -> tuple[complex, list[Side], float]:
    """The pivot, moved onto a corner or a side that it all but lies on; the sides; and its distance from them."""
    corner = min((start for start, _end in sides if start not in bends), key=lambda corner: abs(corner - pivot))
    if abs(corner - pivot) <= _ON_BOUNDARY:
        return corner, sides, 0.0
    feet = [start + min(max(((pivot - start) / (end - start)).real, 0), 1) * (end - start) for start, end in sides]
    nearest = min(range(len(sides)), key=lambda side: abs(feet[side] - pivot))
    foot, (start, end) = feet[nearest], sides[nearest]
    if abs(foot - pivot) > _ON_BOUNDARY:
        return pivot, sides, abs(foot - pivot)
    if on_bend := [bend for bend in (start, end) if abs(bend - foot) < _THROUGH_CORNER]:
        return on_bend[0], sides, 0.0
    return foot, [*sides[:nearest], (start, foot), (foot, end), *sides[nearest + 1 :]], 0.0


def _divided(layout: _Layout, wanted: list[float], chords: Chords) -> list[list[_Piece]]:
    sweep, sides = layout.sweep, layout.sides
    # Going through a corner must not take much from a very narrow part.
    snap = min(_THROUGH_CORNER, min(wanted) / sum(abs(end - start) for start, end in sides) / 100)
    try:
        cut = cut_up(sweep, sides, cut_positions(sweep, sides, wanted), snap)
        rounded, bends = rounded_parts(cut, chords.bends)
        divided = [pieces_of(own) for own in rounded]
    except (TangledError, ZeroDivisionError):
        raise SurveyError("tangled_cut") from None
    if not all(divided):
        raise SurveyError("part_too_narrow", part=divided.index([]) + 1)
    return [[[chords.as_arcs(ring, bends) for ring in piece] for piece in pieces] for pieces in divided]


def _rounded(rings: Rings) -> Rings:
    """The middle of an arc is no corner."""
    yx = round_half_up(rings.yx, 2)
    yx[rings.arc_middles] = rings.yx[rings.arc_middles]
    return replace(rings, yx=yx)


def _as_rings(parts: list[list[_Piece]]) -> Rings:
    vertices: list[tuple[complex, bool]] = []
    sizes, part_of_ring, is_hole = [], [], []
    for part, pieces in enumerate(parts):
        for piece in pieces:
            for number, ring in enumerate(piece):
                vertices += [*ring, ring[0]]
                sizes.append(len(ring) + 1)
                part_of_ring.append(part)
                is_hole.append(number > 0)
    yx = from_complex(np.array([place for place, _is_middle in vertices], dtype=complex))
    middles = np.flatnonzero([is_middle for _place, is_middle in vertices])
    return Rings(yx, np.array(sizes, np.intp), np.array(part_of_ring, np.intp), np.array(is_hole, bool), middles)


def _new_corners(old: Rings, new: Rings, cuts: Cuts) -> tuple[Indices, Indices]:
    """A vertex of `new` for each new corner, part by part and along the cuts; and each vertex's corner, or -1."""
    place = number_rows(*np.vstack([old.yx, new.yx]).T)
    # The coordinates are rounded, so a new corner within the centimetre of an old one is that one.
    old_places, place = place[: len(old.yx)], place[len(old.yx) :]
    found, first = np.unique(place, return_index=True)
    first = first[~np.isin(found, old_places) & np.isin(found, place[ends_of_straight_sides(new)])]
    yx = new.yx[first]
    along = yx @ unit_vector(np.array(cuts.bearing)) if cuts.pivot is None else distance(cuts.pivot, yx)
    first = first[np.lexsort((along, np.repeat(new.parcel, new.sizes)[first]))]
    corner_of_place = np.full(len(old.yx) + len(new.yx), -1, dtype=np.intp)
    corner_of_place[place[first]] = np.arange(len(first))
    return first, corner_of_place[place]


def _measured(given: Rings, parts: list[tuple[int, int, float, list[_Piece]]], cuts: Cuts, notes: RowNotes) -> Division:
    parcel, number = (np.array([part[field] for part in parts], dtype=np.intp) for field in (0, 1))
    wanted, rings = np.array([part[2] for part in parts]), _as_rings([part[3] for part in parts])
    old, exact = _rounded(given), plane_areas(rings, len(parts))
    area, pieces = cadastral_areas(exact), np.bincount(rings.parcel[~rings.is_hole], minlength=len(parts))

    own, apart = notes.spread(parcel), pieces > 1
    own.warn(apart, "part_in_pieces", part=number, count=pieces)
    notes.warn(parcel[apart], "part_in_pieces", part=number[apart], count=pieces[apart])
    own.remark(exact < 0.5, "part_counts_as_one", part=number, area=exact)
    is_off = (area != cadastral_areas(wanted)) & (np.abs(exact - wanted) > 0.005)
    own.remark(is_off, "part_off_by_rounding", part=number, area=exact, wanted=wanted)

    first, corner_of_vertex = _new_corners(old, rings, cuts)
    return Division(
        rings=rings,
        parcel=parcel,
        part=number,
        pieces=pieces,
        wanted=wanted,
        exact=exact,
        area=area,
        notes=own,
        whole=np.where(notes.failed, np.nan, plane_areas(old, len(notes))),
        corners=rings.yx[first],
        corner_parcel=parcel[np.repeat(rings.parcel, rings.sizes)[first]],
        corner_of_vertex=corner_of_vertex,
    )

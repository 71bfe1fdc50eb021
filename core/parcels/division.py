"""Divides parcels into parts of given areas, by parallel cuts or by cuts from a pivot."""

from __future__ import annotations

import re
from cmath import phase
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Points, Texts, number_rows, texts
from ..files import Progress, unwatched
from ..office.areas import Rings, cadastral_areas, plane_areas
from ..plane import distance, from_complex, to_complex, unit_vector
from ..problems import Problem, RowNotes, SurveyError, problem
from ..rounding import round_half_up
from .cutting import cut_up
from .outline import Piece, Ring, Side, TangledError, directed_sides
from .shares import Shares
from .sweeps import Fan, Parallel, Sweep, cut_positions, free_bearing

_THROUGH_CORNER = 0.0002
"""Metres. A bearing that is typed to 0.0001 gon misses the far end of a side of 200 m by nearly this."""
_ON_BOUNDARY = 0.01
"""Metres. A point of a side, once rounded to centimetres, is within this of it."""
_NEAR_BOUNDARY = 0.25
"""Metres. A pivot that is nearer was probably clicked with snapping off."""
_FARTHEST_PIVOT = 10_000.0


@dataclass(frozen=True)
class Cuts:
    """Parallel ones at `bearing`, or rays from `pivot`. With both, the bearing is that of the first ray."""

    bearing: float | None = None
    pivot: Points | None = None


@dataclass(frozen=True)
class Division:
    """The parts of all parcels, in order. Areas are square metres."""

    rings: Rings
    """Their `parcel` counts the parts. Each is closed, and a hole follows its outer ring."""
    parcel: Indices
    part: Indices
    """Counted from 1 in each parcel."""
    pieces: Indices
    wanted: Floats
    exact: Floats
    """From the corners as rounded to centimetres."""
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
    notes.fail(np.unique(np.repeat(rings.parcel, rings.sizes)[rings.arc_middles]), "parcel_with_arc")
    notes.fail(~(areas > 0), "no_area")
    parts: list[tuple[int, int, float, list[Piece]]] = []
    failures, doubts, remarks = [], [], []
    for row, sides in _outlines(rings, notes):
        progress(row / len(notes))
        try:
            wanted = shares.of(float(areas[row]))
            layout = _layout(sides, cuts)
            divided = _divided(layout, wanted)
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


def corner_ids(first: str, count: int) -> Texts:
    """`first` and the numbers after it: 791-09 is followed by 791-10."""
    found = re.fullmatch(r"(.*?)([0-9]{1,18})", first)
    if not found:
        raise SurveyError("bad_first_id", value=first, parameter="FIRST_ID")
    prefix, digits = found.groups()
    return texts([f"{prefix}{int(digits) + step:0{len(digits)}d}" for step in range(count)])


def _outlines(rings: Rings, notes: RowNotes) -> Iterator[tuple[int, list[Side]]]:
    corners, ends = to_complex(rings.yx).tolist(), np.cumsum(rings.sizes).tolist()
    every: list[Ring] = [corners[start:end] for start, end in zip([0, *ends], ends)]
    is_hole, first = rings.is_hole.tolist(), np.searchsorted(rings.parcel, np.arange(len(notes) + 1)).tolist()
    for row in np.flatnonzero(~notes.unused).tolist():
        own = slice(first[row], first[row + 1])
        yield row, directed_sides(every[own], is_hole[own])


@dataclass(frozen=True)
class _Layout:
    """How the cuts go across one parcel."""

    sweep: Sweep
    sides: list[Side]
    """A pivot on the boundary is one of their corners."""
    doubt: Problem | None = None
    remark: Problem | None = None


def _layout(sides: list[Side], cuts: Cuts) -> _Layout:
    if cuts.pivot is None:
        return _Layout(Parallel(sides, cuts.bearing or 0.0), sides)
    pivot, sides, apart = _pivot_on_boundary(complex(to_complex(cuts.pivot)), sides)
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


def _pivot_on_boundary(pivot: complex, sides: list[Side]) -> tuple[complex, list[Side], float]:
    """The pivot, moved onto a corner or a side that it all but lies on; the sides; and its distance from them."""
    corner = min((start for start, _end in sides), key=lambda corner: abs(corner - pivot))
    if abs(corner - pivot) <= _ON_BOUNDARY:
        return corner, sides, 0.0
    feet = [start + min(max(((pivot - start) / (end - start)).real, 0), 1) * (end - start) for start, end in sides]
    nearest = min(range(len(sides)), key=lambda side: abs(feet[side] - pivot))
    foot, (start, end) = feet[nearest], sides[nearest]
    if abs(foot - pivot) > _ON_BOUNDARY:
        return pivot, sides, abs(foot - pivot)
    return foot, [*sides[:nearest], (start, foot), (foot, end), *sides[nearest + 1 :]], 0.0


def _divided(layout: _Layout, wanted: list[float]) -> list[list[Piece]]:
    sweep, sides = layout.sweep, layout.sides
    # Going through a corner must not take much from a very narrow part.
    snap = min(_THROUGH_CORNER, min(wanted) / sum(abs(end - start) for start, end in sides) / 100)
    try:
        divided = cut_up(sweep, sides, cut_positions(sweep, sides, wanted), snap)
    except (TangledError, ZeroDivisionError):
        raise SurveyError("tangled_cut") from None
    if not all(divided):
        raise SurveyError("tangled_cut")
    return divided


def _rounded(rings: Rings) -> Rings:
    return replace(rings, yx=round_half_up(rings.yx, 2))


def _as_rings(parts: list[list[Piece]]) -> Rings:
    corners: Ring = []
    sizes, part_of_ring, is_hole = [], [], []
    for part, pieces in enumerate(parts):
        for piece in pieces:
            for number, ring in enumerate(piece):
                corners += [*ring, ring[0]]
                sizes.append(len(ring) + 1)
                part_of_ring.append(part)
                is_hole.append(number > 0)
    yx = from_complex(np.array(corners, dtype=complex))
    return Rings(yx, np.array(sizes, np.intp), np.array(part_of_ring, np.intp), np.array(is_hole, bool), np.arange(0))


def _new_corners(old: Rings, new: Rings, cuts: Cuts) -> tuple[Indices, Indices]:
    """A vertex of `new` for each new corner, part by part and along the cuts; and each vertex's corner, or -1."""
    place = number_rows(*np.vstack([old.yx, new.yx]).T)
    # The coordinates are rounded, so a new corner within the centimetre of an old one is that one.
    old_places, place = place[: len(old.yx)], place[len(old.yx) :]
    found, first = np.unique(place, return_index=True)
    first = first[~np.isin(found, old_places)]
    yx = new.yx[first]
    along = yx @ unit_vector(np.array(cuts.bearing)) if cuts.pivot is None else distance(cuts.pivot, yx)
    first = first[np.lexsort((along, np.repeat(new.parcel, new.sizes)[first]))]
    corner_of_place = np.full(len(old.yx) + len(new.yx), -1, dtype=np.intp)
    corner_of_place[place[first]] = np.arange(len(first))
    return first, corner_of_place[place]


def _measured(given: Rings, parts: list[tuple[int, int, float, list[Piece]]], cuts: Cuts, notes: RowNotes) -> Division:
    parcel, number = (np.array([part[field] for part in parts], dtype=np.intp) for field in (0, 1))
    wanted, rings = np.array([part[2] for part in parts]), _as_rings([part[3] for part in parts])
    old, new = _rounded(given), _rounded(rings)
    exact = plane_areas(new, len(parts))
    area, pieces = cadastral_areas(exact), np.bincount(rings.parcel[~rings.is_hole], minlength=len(parts))

    own, apart = notes.spread(parcel), pieces > 1
    own.warn(apart, "part_in_pieces", part=number, count=pieces)
    notes.warn(parcel[apart], "part_in_pieces", part=number[apart], count=pieces[apart])
    own.remark(exact < 0.5, "part_counts_as_one", part=number, area=exact)
    is_off = (area != cadastral_areas(wanted)) & (np.abs(exact - wanted) > 0.005)
    own.remark(is_off, "part_off_by_rounding", part=number, area=exact, wanted=wanted)

    first, corner_of_vertex = _new_corners(old, new, cuts)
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
        corners=new.yx[first],
        corner_parcel=parcel[np.repeat(rings.parcel, rings.sizes)[first]],
        corner_of_vertex=corner_of_vertex,
    )

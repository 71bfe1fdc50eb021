"""Draws a plan's change in red over the map (annex 17.7 to 17.12), for the plan itself and for its sketch."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from ...core.cadastre.map import Corner, LineKind, MapLine, MapPoint
from ...core.cadastre.plan import Face, NewParcel, Plan
from ..paper.drawing import NUMBER, SMALL, Drawing, sheet_for
from ..paper.model import BLACK, RED, Label
from ..paper.signs import BUILDING, CLASP, MARKED, STRUCK, UNMARKED
from .fieldwork import Fieldwork
from .old_map import SHORTEST_CLASPED, corners_of, draw_map, labels_by_parcel, land_sign, parcel_label

_SIGN_OF_TYPE = {"5": "304", "6": "305", "7": "306", "10": "308"}
_SIGN_OF_USE = {"6": "803", "9": "803", "10": "803", "27": "316"}
_NEW_LINE = 0.25
"""A little over the decree's 0.18 mm, so that it is told from the old ones in a grey copy."""


def draw_plan(plan: Plan, names: Mapping[MapPoint, str], work: Fieldwork, *, is_sketch: bool = False) -> Drawing:
    """`names` are those of the listed points."""
    drawing = _sheet(plan, names)
    labels = labels_by_parcel(plan.map, {parcel.key for parcel in plan.old_parcels})
    for parcel in plan.parcels:
        _name_new_parcel(drawing, parcel, land_sign(labels[parcel.old.key]) if parcel.old else "")
    for old in plan.old_parcels:
        if not any(parcel.old is old for parcel in plan.parcels):
            struck = parcel_label(drawing, old, labels[old.key])._replace(is_struck=True)
            drawing.name_area(struck, list(map(corners_of, old.lines)))
    for part in (part for part in plan.parts if part.letter):
        for number, face in enumerate(part.faces):
            key = f"part {part.source.number} to {part.number} {number}"
            drawing.name_area(Label(key, part.letter, drawing.view.spot(face.middle), NUMBER, RED), _outline(face))
    _draw_points(drawing, plan, names)
    draw_map(
        drawing,
        plan.map,
        unnamed=labels,
        cancelled=set(plan.cancelled_labels),
        unclasped={frozenset(corners_of(side)[:2]) for side in plan.removed_sides},
        is_sketch=is_sketch,
    )
    _draw_change(drawing, plan, is_sketch=is_sketch)
    _draw_lengths(drawing, plan, names, work)
    return drawing


def names_in_job(plan: Plan) -> dict[MapPoint, str]:
    return {point: point.id for point in plan.listed_points} | {new.point: new.name for new in plan.points}


def _outline(face: Face) -> list[list[Corner]]:
    return [corners_of(side) for ring in face.rings for side in ring]


def _measured_sides(plan: Plan) -> list[MapLine]:
    return [*plan.new_sides, *(side for building in plan.buildings for side in building.outline)]


def _sheet(plan: Plan, names: Mapping[MapPoint, str]) -> Drawing:
    """The change must be seen. The rest of its parcels and the control points are shown if the page has room."""
    sides = _measured_sides(plan)
    needed = [corner for side in (*sides, *plan.removed_sides) for corner in corners_of(side)]
    needed += [face.middle for part in plan.parts if part.letter and part.passes for face in part.faces]
    whole = [corner for parcel in plan.parcels for side in _outline(parcel.outline) for corner in side]
    lengths = [math.dist(side.points[0].yx, side.points[-1].yx) for side in sides]
    # A parcel should be wide enough for its number, which is about twice as long as a length.
    lengths += [math.sqrt(parcel.outline.area) / 2 for parcel in plan.parcels]
    return Drawing(*sheet_for(needed or whole, [*whole, *(point.yx for point in names)], lengths))


def _name_new_parcel(drawing: Drawing, parcel: NewParcel, old_sign: str) -> None:
    old = parcel.old
    keeps_type = old and (old.land_type, old.land_use) == (parcel.land_type, parcel.land_use)
    sign = old_sign if keeps_type else _SIGN_OF_USE.get(parcel.land_use) or _SIGN_OF_TYPE.get(parcel.land_type, "")
    label = Label(
        f"parcel {parcel.number}",
        str(parcel.number),
        drawing.view.spot(parcel.outline.middle),
        NUMBER,
        BLACK if old else RED,
        is_ringed=not old,
        sign=sign,
        sign_colour=BLACK if keeps_type else RED,
    )
    drawing.name_area(label, _outline(parcel.outline))


def _draw_change(drawing: Drawing, plan: Plan, *, is_sketch: bool) -> None:
    for side in plan.new_sides:
        drawing.line(corners_of(side), RED, _NEW_LINE)
        if side.kind is LineKind.INNER:
            drawing.sign_on(CLASP, corners_of(side), RED, SHORTEST_CLASPED)
    for side in plan.removed_sides:
        drawing.sign_on(STRUCK, corners_of(side), RED)
    for building in plan.buildings:
        outline = list(map(corners_of, building.outline))
        key, at = f"building {building.parcel}", drawing.view.spot(building.middle)
        drawing.name_area(Label(key, "", at, SMALL, RED, sign=BUILDING, sign_colour=RED), outline, is_needed=False)
        if is_sketch:
            drawing.hatch(outline, RED)


def _draw_points(drawing: Drawing, plan: Plan, names: Mapping[MapPoint, str]) -> None:
    for new in plan.points:
        drawing.sign(MARKED if new.is_marked else UNMARKED, new.point.yx, RED)
        drawing.name_point(names[new.point], names[new.point], new.point.yx, RED)
    # A control point is the end of an old side that a new point splits, and may be far along it.
    neighbours = {
        end: start for side in plan.remaining_sides for start, end in _both_ways(side) if drawing.shows(start.yx)
    }
    for point, name in names.items():
        if point.key and (corner := drawing.brought_in(point.yx, neighbours.get(point, point).yx)):
            drawing.name_point(name, name, corner)
            drawing.sign(UNMARKED, corner)


def _both_ways(side: MapLine) -> Iterator[tuple[MapPoint, MapPoint]]:
    yield side.points[0], side.points[-1]
    yield side.points[-1], side.points[0]


def _draw_lengths(drawing: Drawing, plan: Plan, names: Mapping[MapPoint, str], work: Fieldwork) -> None:
    """Of the new sides, and from a joining point to the ends of its old side. An arc has those of its two chords."""
    in_job, new = names_in_job(plan), {each.point for each in plan.points}
    joined = [side for side in plan.remaining_sides if new.intersection(side.points)]
    for side in (*_measured_sides(plan), *joined):
        ends = [point for point in side.points if point in names]
        for start, end in zip(ends, ends[1:]):
            taped = work.taped.get(frozenset((in_job[start], in_job[end])))
            # It stands in for the tape, so it is the length between the measured pairs where both ends have one.
            pairs = (start.position, end.position) if start.position and end.position else (start.yx, end.yx)
            text = f"({math.dist(*pairs):.2f})" if taped is None else f"{taped:.2f}"
            drawing.name_side(side_key(names[start], names[end]), text, start.yx, end.yx)


def side_key(first: str, second: str) -> str:
    return " ".join(sorted((first, second)))

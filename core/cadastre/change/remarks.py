"""What a surveyor should know of a plan that could be made: doubts of its points, and of its parcels."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...limits import Limits
from ...problems import Problem, problem
from ..faces import faces_of, sides_around
from ..map import LabelKind, LineKind, box_around
from ..plan import NewParcel, NewPoint, Part, Plan
from ..sides import Course, Outline, as_place, key_of, sides_of
from .joining import MEASURED
from .point_numbers import short_name

_SLIVER_WIDTH = 0.10
"""Metres. A face so thin on average comes from a point that just misses the old boundary, and is no one's wish."""


def remark_on_points(plan: Plan, limits: Limits) -> Iterator[NewPoint]:
    """Yields the new points. A corner that just misses an old boundary was probably meant to lie on it."""
    reach = limits[f"cz_code_{MEASURED}"].value
    of_buildings = {point for building in plan.buildings for side in building.outline for point in side.points}
    on_old = {point for side in plan.remaining_sides for point in side.points}
    for new in plan.points:
        lines = [
            line
            for line in plan.map.lines_within(box_around([new.point.yx], reach))
            if line not in plan.cancelled_lines
        ]
        sides = [
            side
            for line in (*lines, *plan.remaining_sides)
            if line.kind is LineKind.BOUNDARY
            for side in sides_of(line)
        ]
        apart = min((Course.of(side).distance_to(as_place(new.point.yx)) for side in sides), default=reach)
        if new.point not in on_old | of_buildings and not new.join and apart < reach:
            doubt = problem("point_misses_boundary", id=short_name(new.point, plan.record), apart=apart)
            yield replace(new, warnings=[*new.warnings, doubt])
        else:
            yield new


def remark_on_parcels(plan: Plan) -> None:
    walls = {key_of(side) for building in plan.buildings for side in building.outline}
    idle = [side for side in plan.new_sides if side.kind is LineKind.INNER and key_of(side) not in walls]
    for parcel in plan.parcels:
        faces = [face for part in parcel.parts for face in part.faces]
        corners = {point for face in faces for side in sides_around(face) for point in side.points}
        parcel.warnings += [warning for new in plan.points if new.point in corners for warning in new.warnings]
        outline = Outline(sides_around(parcel.outline))
        if within := [side for side in idle if outline.contains(Course.of(side).at(0.5))]:
            first, second = (short_name(within[0].points[end], plan.record) for end in (0, -1))
            parcel.warnings.append(problem("boundary_parts_nothing", first=first, second=second))
        for part in parcel.parts:
            parcel.warnings += _of_part(plan, part)
        parcel.remarks += _of_parcel(plan, parcel, outline)


def _of_part(plan: Plan, part: Part) -> Iterator[Problem]:
    source = str(part.source.number)
    if part.source.has_pending_plan:
        yield problem("parcel_has_pending_plan", parcel=source)
    if not part.passes:
        return
    for face in () if part.is_whole else part.faces:
        if 2 * face.area / sum(Course.of(side).length for side in sides_around(face)) < _SLIVER_WIDTH / 2:
            yield problem("sliver", parcel=source, area=face.area, y=face.middle[0], x=face.middle[1])
    if part.source.building and (part.is_whole or _has_building(plan, part)):
        yield problem("building_passes", parcel=source)


def _has_building(plan: Plan, part: Part) -> bool:
    """Whether the map shows a building on the part, or on some of it."""
    sides = [side for face in part.faces for side in sides_around(face)]
    box, outline = box_around([point.yx for side in sides for point in side.points], 100), Outline(sides)
    walls = [side for line in plan.map.lines_within(box) if line.kind is LineKind.BUILDING for side in sides_of(line)]
    houses = faces_of(walls)
    marks = [label.yx for label in plan.map.labels_within(box) if label.kind is LabelKind.BUILDING_MARK]
    if any(outline.contains(as_place(place)) for place in (*marks, *(house.middle for house in houses))):
        return True
    return any(Outline(sides_around(house)).contains(as_place(face.middle)) for house in houses for face in part.faces)


def _of_parcel(plan: Plan, parcel: NewParcel, outline: Outline) -> Iterator[Problem]:
    number = parcel.number
    if not number.subdivision and any(each.number[:2] == number[:2] and each is not parcel for each in plan.parcels):
        yield problem("stem_needs_subdivision", parcel=str(number._replace(subdivision=1)))
    if any(building.parcel == number and not building.building_type for building in plan.buildings):
        yield problem("building_without_type")
    box = box_around([point.yx for side in sides_around(parcel.outline) for point in side.points])
    easements = (
        side for line in plan.map.lines_within(box) if line.kind is LineKind.EASEMENT for side in sides_of(line)
    )
    if any(outline.contains(Course.of(side).at(0.5)) for side in easements):
        yield problem("easement_on_parcel")

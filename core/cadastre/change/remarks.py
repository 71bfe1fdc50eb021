"""What a surveyor should know of a plan that could be made: doubts of its points, and of its parcels."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...limits import Limits
from ...office.quality import CODES
from ...problems import Problem, problem
from ..codes import BUILT_UP, NEEDING_A_USE, TYPES_OF_A_USE
from ..faces import sides_around
from ..map import LineKind, MapPoint, box_around
from ..plan import NewParcel, NewPoint, Part, Plan
from ..sides import Course, Outline, as_place, key_of, quality_of, sides_of, turned
from .joining import MEASURED
from .point_numbers import PointBook, own_number, short_name

_SLIVER_WIDTH = 0.10
"""Metres. A face so thin on average comes from a point that just misses the old boundary, and is no one's wish."""


def remark_on_points(plan: Plan, book: PointBook) -> Iterator[NewPoint]:
    """Yields the new points. A corner that just misses an old boundary was probably meant to lie on it."""
    of_buildings = {point for building in plan.buildings for side in building.outline for point in side.points}
    on_old = {point for side in plan.remaining_sides for point in side.points}
    needs_no_join = on_old | of_buildings
    for new in plan.points:
        name, doubts = short_name(new.point, plan.record), list(new.warnings)
        is_free = not new.join and new.point not in needs_no_join
        if is_free and (misses := [*_misses(plan, new.point, book.limits)]):
            doubts.append(problem("point_misses_boundary", id=name, apart=min(misses)))
        if new.name and own_number(new.name, plan.record) != int(name) and (twin := book.numbered_beside(new.name)):
            doubts.append(problem("numbered_point_beside", name=new.name, id=name, other=twin))
        yield replace(new, warnings=doubts)


def _misses(plan: Plan, corner: MapPoint, limits: Limits) -> Iterator[float]:
    """Yields its distance from each old side that it is too near to be told from, by the mean error of a code.

    A strip may run along a coarse boundary, so that boundary's own error counts only for a tip that points at it.
    """
    errors = {str(code): limits[f"cz_code_{code}"].value for code in CODES}
    near = plan.map.lines_within(box_around([corner.yx], max(errors.values())))
    lines = (*(line for line in near if line not in plan.cancelled_lines), *plan.remaining_sides)
    others = {point for side in plan.new_sides if corner in side.points for point in side.points} - {corner}
    for side in (side for line in lines if line.kind is LineKind.BOUNDARY for side in sides_of(line)):
        course, coarse = Course.of(side), errors[quality_of([side])]
        if (apart := course.distance_to(as_place(corner.yx))) < coarse:
            is_tip = all(course.distance_to(as_place(other.yx)) > 2 * coarse for other in others)
            if is_tip or apart < errors[MEASURED]:
                yield apart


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
        parcel.warnings += _doubts_of(plan, parcel)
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


def _doubts_of(plan: Plan, parcel: NewParcel) -> Iterator[Problem]:
    """What a place that was clicked a little off would give, and codes that the office would not take."""
    number, source, (part, *others) = parcel.number, parcel.main_source, parcel.parts
    if not parcel.old and not others and part.is_whole:
        yield problem("only_renumbered", parcel=str(source.number))
    is_newly_built_up = parcel.land_type == BUILT_UP != source.land_type
    if is_newly_built_up and any(
        side in plan.new_sides or turned(side) in plan.new_sides for hole in parcel.outline.rings[1:] for side in hole
    ):
        yield problem("built_up_round_a_ring", parcel=str(source.number))
    is_built_on = any(number in (each.parcel, *each.further_parcels) for each in plan.buildings) or parcel.building
    if is_newly_built_up and not (is_built_on or parcel.land_use):
        yield problem("built_up_without_building")
    if (parcel.land_type, parcel.land_use) != (
        source.land_type,
        source.land_use,
    ) or number.is_building_plot != source.number.is_building_plot:
        if number.is_building_plot and parcel.land_type != BUILT_UP:
            yield problem("plot_not_built_up")
        if parcel.land_type not in TYPES_OF_A_USE.get(parcel.land_use, (parcel.land_type,)):
            yield problem("use_of_other_land", use=parcel.land_use, type=parcel.land_type)
        if parcel.land_type in NEEDING_A_USE and not parcel.land_use:
            yield problem("land_needs_use", type=parcel.land_type)
    if _lacks_subdivision(plan, parcel) and plan.map.reserved:
        yield problem("stem_needs_subdivision", parcel=str(number._replace(subdivision=1)))


def _lacks_subdivision(plan: Plan, parcel: NewParcel) -> bool:
    number = parcel.number
    return not number.subdivision and any(each.number[:2] == number[:2] and each is not parcel for each in plan.parcels)


def _of_parcel(plan: Plan, parcel: NewParcel, outline: Outline) -> Iterator[Problem]:
    number = parcel.number
    # With no reservation in the export, the numbers are a draft, and there is nothing to hold them against.
    if _lacks_subdivision(plan, parcel) and not plan.map.reserved:
        yield problem("stem_needs_subdivision", parcel=str(number._replace(subdivision=1)))
    if any(
        building.parcel == number and building.is_main and not (building.building_type or building.key)
        for building in plan.buildings
    ):
        yield problem("building_without_type")
    box = box_around([point.yx for side in sides_around(parcel.outline) for point in side.points])
    easements = (
        side for line in plan.map.lines_within(box) if line.kind is LineKind.EASEMENT for side in sides_of(line)
    )
    if any(outline.contains(Course.of(side).at(0.5)) for side in easements):
        yield problem("easement_on_parcel")

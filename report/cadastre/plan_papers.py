"""The papers of a geometric plan: the plan itself, the sketch, and the title block of the survey record."""

from __future__ import annotations

import math

from ...core.cadastre.change.point_numbers import short_name
from ...core.cadastre.map import Corner, MapPoint
from ...core.cadastre.plan import Plan
from ...core.points.numbers import OWN_DIGITS, RECORD_DIGITS, UNIT_DIGITS, is_full
from ..paper.forms import pages_of
from ..paper.model import BLACK, HAIR, Paper
from ..paper.signs import UNMARKED
from .fieldwork import Fieldwork, draw_survey
from .plan_drawing import draw_plan, names_in_job, side_key
from .plan_tables import coordinates_table, soil_table, state_table
from .title_blocks import Commission, plan_block, record_block

_FULL = UNIT_DIGITS + RECORD_DIGITS + OWN_DIGITS


def plan_paper(plan: Plan, commission: Commission, work: Fieldwork) -> Paper:
    """The first page has the tables and the title block, and the last the drawing."""
    names, title = _names(plan), _title("Geometrický plán", plan)
    is_adapted = any(new.point.position not in (None, new.point.yx) for new in plan.points)
    tables = [*state_table(plan), *coordinates_table(names, _notes(plan), is_adapted=is_adapted), *soil_table(plan)]
    pages = pages_of(tables, plan_block(plan, commission, work.particulars))
    return Paper(title, [*pages, draw_plan(plan, names, work).page(f"{title}: grafické znázornění")])


def sketch_paper(plan: Plan, work: Fieldwork) -> Paper:
    names, in_job, title = _names(plan), names_in_job(plan), _title("Náčrt ZPMZ", plan)
    drawing = draw_plan(plan, names, work, is_sketch=True)
    listed = {in_job[point]: point for point in names}

    def short(name: str) -> str:
        if name in listed:
            return names[listed[name]]
        return short_name(MapPoint(name, work.places[name]), plan.record)

    draw_survey(drawing, work, {name: point.yx for name, point in listed.items()}, short)
    for ends, length in work.taped.items():
        places = {name: listed[name].yx if name in listed else work.places[name] for name in sorted(ends)}
        if all(map(drawing.shows, places.values())):
            (first, start), (second, end) = places.items()
            drawing.line([start, end], BLACK, HAIR, (1.0, 1.0), is_faint=True)
            # One that passes over another point would be taken for the length to that.
            passes = any(_lies_between(point.yx, start, end) for name, point in listed.items() if name not in ends)
            text = f"{short(first)} až {short(second)}: " * passes + f"{length:.2f}"
            drawing.name_side(side_key(short(first), short(second)), text, start, end)
            for name in sorted(places.keys() - listed.keys()):
                drawing.sign(UNMARKED, places[name])
                drawing.name_point(short(name), short(name), places[name])
    return Paper(title, [drawing.page(title)])


def _lies_between(corner: Corner, start: Corner, end: Corner) -> bool:
    return math.dist(start, corner) + math.dist(corner, end) < 1.001 * math.dist(start, end)


def record_paper(plan: Plan, commission: Commission, work: Fieldwork) -> Paper:
    return Paper(_title("Popisové pole ZPMZ", plan), pages_of([record_block(plan, commission, work.particulars)]))


def _title(paper: str, plan: Plan) -> str:
    return f"{paper} {plan.record}, k. ú. {plan.unit.name or plan.unit.code}"


def _names(plan: Plan) -> dict[MapPoint, str]:
    """Of the listed points. One of another unit keeps that unit's code."""

    def name(point: MapPoint) -> str:
        is_foreign = is_full(point.id) and len(point.id) == _FULL and not point.id.startswith(plan.unit.code)
        return f"{point.id[:UNIT_DIGITS]}-" * is_foreign + short_name(point, plan.record)

    return {point: name(point) for point in plan.listed_points if point.id}


def _notes(plan: Plan) -> dict[MapPoint, str]:
    """Where the new points are not all marked alike, the list says which are (annex 17.24)."""
    marked = {new.point: "hraniční znak" for new in plan.points if new.is_marked}
    return marked if len(marked) < len(plan.points) else {}

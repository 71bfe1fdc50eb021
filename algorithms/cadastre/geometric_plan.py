from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...core.cadastre.change.making import make_plan
from ...core.cadastre.change.point_numbers import PointBook
from ...core.cadastre.change.request import stop_on
from ...core.cadastre.plan import Plan
from ...core.job.contributions import of_plan
from ...core.problems import SurveyError
from ...formats.vfk.proposal import write_proposal
from ...i18n import _
from ...layers.axes import usual_sjtsk
from ...layers.cadastre.checking import Stated, check_proposal
from ...layers.cadastre.faces import face_shapes
from ...layers.cadastre.soil import soil_areas
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report.fields import common as fields
from ...report.particulars import parse_particulars
from ...report.protocols.office import geometric_plan as sections
from ...report.protocols.office.cadastre import AREA, PARCEL
from ..frame.about import plugin_version
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.common import LIMITS, REPORT_HEADER
from ..frame.parameters import OptionalNumber, Text
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, AS_POLYGONS, FileOutput, LayerOutput
from .parts.map_input import MAP
from .parts.plan_inputs import (
    BOUNDARIES,
    CODE_NAMES,
    PARCELS,
    POINTS,
    TYPED_BOUNDARIES,
    TYPED_PARCELS,
    measured_points,
    read_boundaries,
)
from .parts.plan_papers import COMMISSION, PAPERS, plan_papers, read_commission

RECORD = OptionalNumber("RECORD", _("Number of the survey record (ZPMZ)"), None, 1, 89999, decimals=0)
MARKED = Text("MARKED", _("New points that have a boundary mark, such as 1 2 7-9"), advanced=True)

OUTPUT = LayerOutput(
    "OUTPUT",
    _("Parcels of the new state"),
    AS_POLYGONS,
    (PARCEL, AREA, sections.UNBALANCED, sections.METHOD, *fields.VERDICT),
)
_OF_A_PART = (sections.OF_PARCEL, sections.SOURCE, sections.LETTER, sections.PART_AREA)
PARTS = LayerOutput("PARTS", _("Parts that pass to another parcel"), AS_POLYGONS, _OF_A_PART, by_default=False)
_OF_A_POINT = (fields.ID, sections.NAME, *sections.POSITION, *sections.MAP_PAIR, fields.QUALITY, *fields.VERDICT)
CORNERS = LayerOutput("CORNERS", _("New points of the map"), AS_POINTS, _OF_A_POINT, by_default=False)
PROPOSAL = FileOutput("PROPOSAL", _("Proposal of change"), _("VFK files (*.vfk)"))


class GeometricPlan(Algorithm):
    key = "geometric_plan"
    title = _("Geometric plan")
    family = Group.OFFICE
    keywords = _("geometric plan, cadastre, VFK, proposal, division, merger, building, boundary, ZPMZ")
    explanation = (
        _("Makes a Czech geometric plan from the office's export: for a division, a changed boundary or a building."),
        _(
            "Type each new boundary as the numbers of its points, with semicolons between boundaries. A point of the "
            "map is written as 46-447. A repeated number closes a ring, and one in brackets is the middle of an arc. "
            "An end near an old boundary is joined to it."
        ),
        _(
            "A point in a piece of land gives it its number. Neighbours with one number merge, and a ring with the "
            "number of a building plot is a building. With no such point, the largest piece of a parcel keeps its "
            "number, and the others get those that the export reserves."
        ),
        _(
            "The proposal is laid over the export again and checked. If that fails, nothing is written. "
            "No office has yet imported a proposal of Smernik's."
        ),
    )
    takes = (MAP, POINTS, TYPED_BOUNDARIES, BOUNDARIES, PARCELS, RECORD, MARKED, *COMMISSION, LIMITS)
    gives = (OUTPUT, PARTS, CORNERS, PROPOSAL, *PAPERS)
    as_step = AsStep(
        POINTS,
        (PARCELS,),
        TYPED_PARCELS,
        referring=BOUNDARIES,
        drawn=(Drawn("plan", OUTPUT),),
        map=MAP,
        plain=(MARKED.name, *(each.name for each in COMMISSION)),
        clicked=TYPED_BOUNDARIES,
        placed=True,
        particulars={RECORD.name: "record"},
        coded=CODE_NAMES,
    )

    def compute(self, run: Run) -> Outcome:
        commission, plan = read_commission(run), _plan(run)
        author = parse_particulars(run[REPORT_HEADER]).get("surveyor", "")
        proposal = write_proposal(plan, run[MAP], f"Smernik {plugin_version()}", author)
        difference = sum(each.area for each in plan.parcels) - sum(each.recorded for each in plan.old_parcels)
        stop_on(check_proposal(proposal, plan.map, Stated(difference, run[LIMITS])))
        for warning in plan.warnings:
            run.warn(warning)

        axes, notes, parcels = usual_sjtsk(), sections.notes_of(plan.parcels), sections.parcel_columns(plan)
        run.state_system(axes.name)
        parts = [part for part in plan.parts if part.passes]
        of_parts = [(str(part.number), str(part.source.number), part.letter, part.area) for part in parts]
        places = np.array([new.point.position or new.point.yx for new in plan.points]).reshape(-1, 2)
        outputs = {
            OUTPUT: lambda: Features(parcels, face_shapes([[each.outline] for each in plan.parcels], axes), notes),
            PARTS: lambda: Features(
                sections.as_columns(_OF_A_PART, of_parts), face_shapes([each.faces for each in parts], axes)
            ),
            CORNERS: lambda: Features(
                sections.point_columns(plan), shapes.points(axes, places), sections.notes_of(plan.points)
            ),
            PROPOSAL: lambda: proposal,
        }
        protocol = partial(sections.plan_sections, plan, run[LIMITS])
        for_job = partial(of_plan, plan, measured_points(run))
        papers, wording = plan_papers(plan, commission), _("Parcel {row}: {note}")
        return Outcome(notes, outputs, protocol, parcels["id"], for_job=for_job, papers=papers, result_wording=wording)


def _plan(run: Run) -> Plan:
    if not any(run.is_set(each.name) for each in (TYPED_BOUNDARIES, BOUNDARIES, PARCELS)):
        raise SurveyError("plan_needs_change", typed=TYPED_BOUNDARIES.name, drawn=BOUNDARIES.name, parcels=PARCELS.name)
    if (record := run[RECORD]) is None or record % 1:
        raise SurveyError("plan_without_record", parameter=RECORD.name)
    book = PointBook(run[MAP].map, measured_points(run), int(record), run[LIMITS])
    plan = make_plan(book, read_boundaries(run, book), run[PARCELS], soil_areas)
    marked = book.names_in(run[MARKED])
    return replace(plan, points=[replace(new, is_marked=new.name in marked) for new in plan.points])

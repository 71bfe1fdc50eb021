from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsWkbTypes

from ...core.arrays import Indices
from ...core.drawing.figures import Drawing, draw
from ...core.job.points import Contribution
from ...core.problems import RowNotes, SurveyError, problem
from ...core.table import Columns, Field
from ...i18n import _
from ...layers.axes import Axes
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report.fields import common as fields
from ...report.protocols.site.drawing import drawing_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.reading.points import inherit_warnings
from ..frame.run import Derived, Run
from ..frame.writing.outputs import AS_LINES, AS_POINTS, AS_POLYGONS, LayerOutput
from .parts import ground
from .parts.codes import CODE_LIST, COLOUR, LAYER, NAME, SYMBOL, TERRAIN, code_list_for
from .parts.dxf import CONTOURS, DRAWING, dxf_file

POINTS = replace(ground.POINTS, label=_("Points with codes, in the order of measuring"))
_OF_THE_CODE = (fields.CODE, NAME, LAYER, TERRAIN, SYMBOL, COLOUR)
_ENDS = (Field("from_point", _("From point")), Field("to_point", _("To point")))
_OF_A_FIGURE = (*_OF_THE_CODE[:2], *_ENDS, *_OF_THE_CODE[2:], *fields.VERDICT)
OUTPUT = LayerOutput("OUTPUT", _("Lines of the drawing"), AS_LINES, _OF_A_FIGURE)
AREAS = LayerOutput("AREAS", _("Areas of the drawing"), AS_POLYGONS, _OF_A_FIGURE)
SYMBOLS = LayerOutput(
    "SYMBOLS", _("Symbols of the drawing"), AS_POINTS, (fields.ID, fields.Z, *_OF_THE_CODE, *fields.VERDICT)
)


def _drawn(run: Run) -> Drawing:
    layer = run[POINTS]
    if POINTS.name not in run.held and "code" not in layer.rows.present:
        raise SurveyError("points_without_codes", layer=layer.name)
    notes = layer.points.notes.copy()
    inherit_warnings(layer.rows, notes)
    return draw(layer.points.changed(notes=notes), code_list_for(run, layer.points.code), run.step(0.2))


THE_DRAWING = Derived(_drawn)


class DrawFromCodes(Algorithm):
    key = "draw_from_codes"
    title = _("Drawing from codes")
    family = Group.SITE_PLAN
    keywords = _("drawing, codes, linework, field to finish, site plan, DXF, CAD")
    explanation = (
        _("Joins coded points into lines, areas and symbols, in the order of measuring, and saves them as DXF."),
        _(
            "Points with one code, such as PLOT or PLOT2, make one line. After the code, B begins a line, E ends it, "
            "C closes it, A marks a point on an arc, R completes a rectangle, and D0.6 draws a circle of that diameter."
        ),
        _("A slip in coding gets a note, and the rest is drawn."),
    )
    takes = (POINTS, CODE_LIST, CONTOURS)
    gives = (OUTPUT, AREAS, SYMBOLS, DRAWING)
    as_step = AsStep(
        POINTS,
        drawn=(
            Drawn("drawing_lines", OUTPUT, wkb_type=QgsWkbTypes.Type.CompoundCurveZ),
            Drawn("drawing_symbols", SYMBOLS, wkb_type=QgsWkbTypes.Type.PointZ),
            Drawn("drawing_areas", AREAS, wkb_type=QgsWkbTypes.Type.CurvePolygonZ),
        ),
        code_list=CODE_LIST.name,
        in_measured_order=True,
    )

    def compute(self, run: Run) -> Outcome:
        drawing, axes = run[THE_DRAWING], run[POINTS].axes
        contours, points = CONTOURS.lines(run, axes, run[POINTS].name), drawing.points
        if not len(drawing.code) + len(drawing.symbol_codes):
            run.remark(problem("nothing_drawn"))
        outputs = {
            OUTPUT: lambda: _figures(drawing, axes, are_areas=False),
            AREAS: lambda: _figures(drawing, axes, are_areas=True),
            SYMBOLS: lambda: _symbols(drawing, axes),
            DRAWING: lambda: dxf_file(drawing, contours, axes, run.step(0.5)),
        }
        joined = drawing.paths.point
        return Outcome(
            drawing.point_notes,
            outputs,
            lambda: drawing_sections(drawing, axes.is_sjtsk),
            points.ids,
            for_job=lambda: Contribution(used=points.ids[np.r_[joined[joined >= 0], drawing.symbol_points]]),
            result_wording=_("Point {row}: {note}"),
        )


def _of_codes(drawing: Drawing, codes: Indices) -> Columns:
    return {field.name: drawing.said(field.name, codes) for field in _OF_THE_CODE}


def _figures(drawing: Drawing, axes: Axes, *, are_areas: bool) -> Features:
    kept = np.flatnonzero(drawing.is_area == are_areas)
    ends = {field.name: ids[kept] for field, ids in zip(_ENDS, drawing.ends)}
    curves = shapes.curves(axes, drawing.paths.of_lines(kept), are_areas=are_areas)
    return Features({**_of_codes(drawing, drawing.code[kept]), **ends}, curves, drawing.notes.select(kept))


def _symbols(drawing: Drawing, axes: Axes) -> Features:
    points, rows = drawing.points, drawing.symbol_points
    notes = RowNotes(len(rows))
    notes.take_over(points.notes.spread(rows), points.notes.warned[rows])
    columns = {"id": points.ids[rows], "z": points.z[rows], **_of_codes(drawing, drawing.symbol_codes)}
    return Features(columns, shapes.points(axes, points.yx[rows], points.z[rows]), notes)

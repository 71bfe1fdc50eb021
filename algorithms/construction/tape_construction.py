from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...core.construction.tape import TapedLengths, construct_corners
from ...core.fieldwork.settings import FieldSettings
from ...core.job.contributions import left_to_the_job, of_taped_figures
from ...core.problems import problem
from ...i18n import _
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.fields.fieldwork import USED_AS
from ...report.protocols.office.tape import BETWEEN_KNOWN, CLOSURE, CORNER, FIGURE, FITTED, FROM, LENGTH, tape_sections
from ..fieldwork.reading.settings import LIMIT_SET, MEAN_HEIGHT, SCALE, read_rules, read_scale
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.common import LIMITS, PRECISION
from ..frame.parameters import Number
from ..frame.reading.points import POINTS
from ..frame.reading.tables import Column, InputTable
from ..frame.run import Run
from ..frame.writing.lines import bearing_lines
from ..frame.writing.outputs import LINES, NEW_POINTS, results_table
from .parts.construction_task import SIGMA_POINT, read_point_sigma

INPUT = InputTable(
    "INPUT",
    _("Taped lengths"),
    (
        Column(FIGURE, _("names the outline; an empty cell continues the one above"), False),
        Column(fields.TARGET, _("the corners in their order; two or more are known points")),
        Column(
            LENGTH,
            _("from the corner before: positive after a turn to the right, negative to the left"),
            may_have_gaps=True,
        ),
    ),
)
ROUNDING = Number("ROUNDING", _("Taped lengths are rounded to (mm)"), 10, 0, decimals=1)
SIDES = replace(LINES, label=_("Sides"))
RESULTS = results_table(*INPUT.fields, USED_AS, FITTED, *CORNER, fields.M_XY, FROM, *BETWEEN_KNOWN, *CLOSURE)


class TapeConstruction(Algorithm):
    key = "tape_construction"
    title = _("Construction from taped lengths")
    family = Group.OFFICE
    keywords = _("tape, building, outline, corner, right angle, construction")
    explanation = (
        _("Computes the corners of a right-angled outline from its taped sides, between two known corners."),
        _(
            "The first row of a figure has no length. Each further side turns by a right angle: a positive length to "
            "the right, a negative one to the left. The sign of the first side does not matter. An outline may return "
            "to its start if it passes a second known corner."
        ),
        _(
            "The outline is turned and stretched to fit the known corners, and the misclosure is tested as on a "
            "survey line. The scale of distances serves only that test. Look at the sketch: with two known corners, "
            "a mirror image fits as well."
        ),
    )
    takes = (POINTS, INPUT, LIMIT_SET, SCALE, SIGMA_POINT, ROUNDING, MEAN_HEIGHT, PRECISION, LIMITS)
    gives = (NEW_POINTS, SIDES, RESULTS)
    as_step = AsStep(
        POINTS, (INPUT,), drawn=(Drawn("sides", SIDES),), numbered=("target",), known=("target",), staying=("figure",)
    )

    def compute(self, run: Run) -> Outcome:
        known, rows = run[POINTS], run[INPUT]
        axes, given = known.axes, rows.columns
        settings = FieldSettings(
            run[PRECISION], read_rules(run), read_scale(run, axes, known.points), system=axes.system
        )
        run.facts.append((ROUNDING.label, f"{run[ROUNDING]:g}"))
        sigma, is_default = read_point_sigma(run), run[SIGMA_POINT] == SIGMA_POINT.default
        taped = TapedLengths(given["figure"], given["target"], given["length"], run[ROUNDING] / 1000, sigma, is_default)
        result = construct_corners(taped, known.points, rows.notes, settings, run.step(0.2))
        if (used := result.as_computed).point_sigma > sigma:
            values = {"stated": sigma, "sigma": used.point_sigma, "tape": used.least_length_sigma}
            run.remark(problem("corner_error_raised", parameter=SIGMA_POINT.name, **values))
        points, notes, columns = result.points, result.row_notes, {**rows.numbered(), **result.rows}
        if not (len(points) or notes.failed.all()):
            run.warn(problem("no_new_points"))

        def sides() -> Features:
            ends = np.flatnonzero(np.isfinite(columns["fitted"]))
            corners = np.column_stack([columns["y"], columns["x"]])
            return bearing_lines(axes, given["target"], corners, result.previous[ends], ends)

        def protocol() -> list[Section]:
            shown = replace(result, points=left_to_the_job(points)) if run.held else result
            return tape_sections(shown, columns, known.points, axes.is_sjtsk, settings.rules.used())

        outputs = {
            NEW_POINTS: lambda: Features(points.columns(), shapes.points(axes, points.yx), points.notes),
            SIDES: sides,
            RESULTS: lambda: Features(columns, notes=notes),
        }
        rows_taped = columns["figure"], given["target"], columns["used_as"], notes
        for_job = partial(of_taped_figures, points, *rows_taped, checks_corners=True)
        return Outcome(notes, outputs, protocol, given["target"], for_job=for_job)

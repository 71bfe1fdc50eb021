from __future__ import annotations

from dataclasses import replace
from functools import partial

from ...core.fieldwork.orthogonal import Taped, orthogonal_survey
from ...core.fieldwork.settings import FieldSettings
from ...core.job.contributions import left_to_the_job, of_taped_figures
from ...core.problems import problem
from ...i18n import _
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.fields.fieldwork import LINE_TESTS, REPEATS, SURVEY_LINE, TAPED_RESULTS, USED_AS
from ...report.protocols.fieldwork.orthogonal import orthogonal_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.common import ANGLE_UNIT, LIMITS, PRECISION
from ..frame.reading.points import POINTS
from ..frame.reading.tables import Column, InputTable
from ..frame.run import Run
from ..frame.writing.outputs import LINES, NEW_POINTS, results_table
from .reading.settings import LIMIT_SET, MEAN_HEIGHT, SCALE, read_rules, read_scale

INPUT = InputTable(
    "INPUT",
    _("Chainages and offsets"),
    (
        Column(SURVEY_LINE, _("names the survey line; without the column, all rows are one line"), False),
        Column(fields.TARGET, _("a point with coordinates, which fixes the line, or a new one")),
        Column(fields.CHAINAGE, _("along the line, from any origin")),
        Column(fields.OFFSET, _("to the right; negative to the left; 0 on the line")),
        Column(fields.CODE, _("a description, which the new point keeps"), False),
    ),
)
OUTPUT = replace(NEW_POINTS, fields=(*NEW_POINTS.fields, fields.CODE, *REPEATS[:3]))
SURVEY_LINES = replace(
    LINES, label=_("Survey lines"), fields=(SURVEY_LINE, *dict.fromkeys((*LINES.fields, *LINE_TESTS)), *fields.VERDICT)
)
RESULTS = results_table(*INPUT.fields, USED_AS, *TAPED_RESULTS)


class OrthogonalSurvey(Algorithm):
    key = "orthogonal_survey"
    title = _("Orthogonal survey")
    family = Group.FIELD_WORK
    keywords = _("orthogonal, chainage, offset, survey line, tape")
    explanation = (
        _("Computes points from chainages along survey lines and offsets square to them."),
        _(
            "Each line needs rows for two or more points with coordinates, which may lie off the line and may come "
            "from other lines. The taped values are stretched to fit them, and the difference in length is tested. "
            "The scale of distances serves only that test."
        ),
    )
    takes = (POINTS, INPUT, LIMIT_SET, SCALE, ANGLE_UNIT, MEAN_HEIGHT, PRECISION, LIMITS)
    gives = (OUTPUT, SURVEY_LINES, RESULTS)
    as_step = AsStep(
        POINTS,
        (INPUT,),
        drawn=(Drawn("survey_lines", SURVEY_LINES),),
        numbered=("target",),
        continued=("line",),
        known=("target",),
    )

    def compute(self, run: Run) -> Outcome:
        known, rows = run[POINTS], run[INPUT]
        axes, given = known.axes, rows.columns
        if "line" in rows.present:
            rows.notes.fail(given["line"] == "", "empty_value", column="line")
        settings = FieldSettings(
            run[PRECISION], read_rules(run), read_scale(run, axes, known.points), system=axes.system
        )
        taped = Taped(given["line"], given["target"], given["chainage"], given["offset"], given["code"])
        result = orthogonal_survey(taped, known.points, rows.notes, settings, run.step(0.2))
        points, notes = result.points, result.row_notes
        if not (len(points) or notes.failed.all()):
            run.warn(problem("no_new_points"))

        def protocol() -> list[Section]:
            shown = replace(result, points=left_to_the_job(points)) if run.held else result
            return orthogonal_sections(shown, rows.numbered(), known.points, axes.is_sjtsk, settings.rules.used())

        outputs = {
            OUTPUT: lambda: Features(points.columns(), shapes.points(axes, points.yx), points.notes),
            SURVEY_LINES: lambda: Features(
                result.lines, shapes.lines(axes, result.ends[:, 0], result.ends[:, 1]), result.line_notes
            ),
            RESULTS: lambda: Features({**rows.numbered(), **result.rows}, notes=notes),
        }
        rows_taped = given["line"], given["target"], result.rows["used_as"], notes
        for_job = partial(of_taped_figures, points, *rows_taped, checks_corners=False)
        return Outcome(notes, outputs, protocol, given["target"], for_job=for_job)

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.fieldwork.orthogonal import Taped, orthogonal_survey
from ...core.fieldwork.settings import FieldSettings
from ...core.problems import problem
from ...i18n import _
from ...layers import shapes
from ...layers.sink import Features
from ...report import LimitsUsed, Marks, Section, Sketch
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import ANGLE_UNIT, LIMITS, PRECISION
from ..frame.reading.points import POINTS, doubt_new_points
from ..frame.run import Run
from ..frame.writing.outputs import LINES, NEW_POINTS, results_table
from .inputs import CODE, LIMIT_SET, MEAN_HEIGHT, SCALE, USED_AS, read_rules, read_scale
from .orthogonal_sections import INPUT, LINE, LINE_TESTS, ROW_RESULTS, tables
from .polar_sections import REPEAT_FIELDS, new_points

OUTPUT = replace(NEW_POINTS, fields=(*NEW_POINTS.fields, CODE, *REPEAT_FIELDS[:3]))
SURVEY_LINES = replace(
    LINES, label=_("Survey lines"), fields=(LINE, *dict.fromkeys((*LINES.fields, *LINE_TESTS)), *fields.VERDICT)
)
RESULTS = results_table(*INPUT.fields, USED_AS, *ROW_RESULTS)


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

    def compute(self, run: Run) -> Outcome:
        known, rows = run[POINTS], run[INPUT]
        axes, given = known.axes, rows.columns
        if "line" in rows.present:
            rows.notes.fail(given["line"] == "", "empty_value", column="line")
        settings = FieldSettings(run[PRECISION], read_rules(run), read_scale(run, axes, known.points))
        taped = Taped(given["line"], given["target"], given["chainage"], given["offset"])
        result = orthogonal_survey(taped, known.points, rows.notes, settings, run.step(0.2))
        points = result.points | {"code": given["code"][result.points["row"]]}
        yx, row_columns = np.column_stack([points["y"], points["x"]]), rows.numbered() | result.rows
        doubt_new_points(axes, points, result.point_notes, given["target"], rows.notes)
        if not (len(yx) or rows.notes.failed.all()):
            run.warn(problem("no_new_points"))

        def protocol() -> list[Section]:
            used = sections.used_points(known.points, result.point)
            offsets = np.stack([result.feet, np.column_stack([row_columns["y"], row_columns["x"]])], axis=1)
            sights = np.concatenate([result.ends[~result.line_notes.failed], offsets[~rows.notes.failed]])
            new = Marks(points["id"], yx, result.point_notes.warned)
            return [
                Sketch(sections.given_marks(known.points, used), new, sights, axes.is_sjtsk),
                sections.given_points(known.points, used),
                *tables(result, rows.numbered(), rows.notes),
                new_points(points | {"z": np.full(len(yx), np.nan)}, result.point_notes),
                LimitsUsed(settings.rules.used()),
            ]

        outputs = {
            OUTPUT: lambda: Features(points, shapes.points(axes, yx), result.point_notes),
            SURVEY_LINES: lambda: Features(
                result.lines, shapes.lines(axes, result.ends[:, 0], result.ends[:, 1]), result.line_notes
            ),
            RESULTS: lambda: Features(row_columns, notes=rows.notes),
        }
        return Outcome(rows.notes, outputs, protocol, given["target"])

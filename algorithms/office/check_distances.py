from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...core.arrays import Floats, take
from ...core.fieldwork.scale import ScaleRule
from ...core.office.check_distances import Judgement, judge_czech, judge_slovak, lengths_between, worse_codes
from ...core.problems import problem
from ...core.table import Field, Kind
from ...i18n import _, tr
from ...layers import shapes
from ...layers.sink import Features
from ...report import Facts, Paragraph, Section, Sketch, Table
from ..fieldwork.inputs import GRID_DIST, MEAN_HEIGHT, SCALE, SCALE_FIELD, read_scale
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS
from ..frame.reading.points import POINTS_WITH_HEIGHTS
from ..frame.reading.tables import Column, InputTable
from ..frame.reading.verdicts import VERDICT, verdict
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, LayerOutput, ValueOutput, results_table
from .cadastre import LIMIT_SET, QUALITY, QUALITY_COLUMN, QUALITY_FIELD, is_czech

POINTS = replace(POINTS_WITH_HEIGHTS, columns=(QUALITY_COLUMN,))
INPUT = InputTable(
    "INPUT",
    _("Measured lengths"),
    (
        Column(fields.STATION, _("the point at one end")),
        Column(fields.TARGET, _("the point at the other end")),
        Column(fields.DISTANCE, _("horizontal, as measured")),
    ),
)
_ENDS = (fields.STATION, fields.TARGET)
_MEASURED = Field("measured", _("Measured"), Kind.LENGTH)
_COMPARED = (Field("computed", _("Coords."), Kind.LENGTH), Field("diff", _("Diff."), Kind.LENGTH))
_CRITERION = Field("criterion", _("Criterion"), Kind.LENGTH)
_FIELDS = (*_ENDS, _MEASURED, *_COMPARED, fields.LIMIT, _CRITERION, QUALITY_FIELD, SCALE_FIELD, GRID_DIST)
OUTPUT = LayerOutput("OUTPUT", _("Checked lengths"), AS_LINES, (*_FIELDS, *fields.VERDICT))
RESULTS = results_table(*_FIELDS)
SHARE_UNDER = ValueOutput("SHARE_UNDER", _("Share within the criterion, %"))
PAST_LIMIT = ValueOutput("PAST_LIMIT", _("Lengths past the limit"))


class CheckDistances(Algorithm):
    key = "check_distances"
    title = _("Check distances")
    family = Group.OFFICE
    keywords = _("check distances, tape, taped lengths, control measures, cadastre, quality code")
    explanation = (
        _("Tests taped lengths against coordinates, each and as a set, by the Czech or the Slovak cadastral rule."),
        _(
            "The difference is the measured length, reduced to the plane of the coordinates, minus the length from "
            "coordinates. An empty scale is that of the projection and the points' height; 1 compares the lengths "
            "as they are."
        ),
        _(
            "The limit takes the longer length and, by the Czech rule, the point with the larger m_xy. A length past "
            "it gets a warning. The set passes if none is past it and 60 % are within the criterion: the Slovak u_d, "
            "or the Czech m_d, which applies to more than 20 lengths."
        ),
    )
    takes = (POINTS, INPUT, LIMIT_SET, QUALITY, SCALE, MEAN_HEIGHT, LIMITS)
    gives = (OUTPUT, RESULTS, VERDICT, SHARE_UNDER, PAST_LIMIT)

    def compute(self, run: Run) -> Outcome:
        limits, layer, rows = run[LIMITS], run[POINTS], run[INPUT]
        points, notes, measured = layer.points, rows.notes, rows.columns["distance"]
        start, end = (points.locate(rows.columns[name], notes) for name in ("station", "target"))
        codes = np.full(len(rows), np.nan)
        if is_czech(run):
            codes = worse_codes(points, layer.rows.columns["quality"], int(run[QUALITY]), start, end, limits, notes)
        rule = read_scale(run, layer.axes, points)
        lengths = lengths_between(points, start, end, measured, rule, notes)
        result = judge_czech(lengths, codes, limits, notes) if is_czech(run) else judge_slovak(lengths, limits, notes)
        good = ~notes.failed
        if good.any() and not good.all():
            run.warn(problem("lengths_left_out", count=int(notes.failed.sum())))
        for objection in result.objections:
            run.warn(objection)
        columns = rows.numbered() | {
            "measured": measured,
            "computed": lengths.computed,
            "diff": lengths.diff,
            "limit": result.limit,
            "criterion": result.criterion,
            "quality": np.where(good, codes, np.nan),
            "scale": lengths.scale,
            "grid_dist": lengths.reduced,
        }
        a, b = take(points.yx, start[good]), take(points.yx, end[good])

        def lines() -> Features:
            solved = {name: values[good] for name, values in columns.items()}
            return Features(solved, shapes.lines(layer.axes, a, b), notes.select(np.flatnonzero(good)))

        def protocol() -> list[Section]:
            used = sections.used_points(points, start, end)
            reduced = (replace(GRID_DIST, label=_("Reduced")),) if (lengths.scale[good] != 1).any() else ()
            coded = (replace(QUALITY_FIELD, label=_("Code")),) if is_czech(run) else ()
            shown = (fields.ROW, *_ENDS, _MEASURED, *reduced, *_COMPARED, _CRITERION, fields.LIMIT, *coded)
            headers = {"criterion": "m_d", "limit": "u_d"} if is_czech(run) else {"criterion": "u_d"}
            return [
                *_summary(run, result),
                Sketch(sections.given_marks(points, used), None, np.stack([a, b], axis=1), layer.axes.is_sjtsk),
                Table(tr("Lengths"), shown, columns, notes, headers, _caption(rule, lengths.scale[good])),
                sections.given_points(points, used),
                sections.limits_used(limits, result.limit_keys),
            ]

        outputs = {
            OUTPUT: lines,
            RESULTS: lambda: Features(columns, notes=notes),
            VERDICT: lambda: verdict(not result.objections),
            SHARE_UNDER: lambda: result.share_under,
            PAST_LIMIT: lambda: int(result.past.sum()),
        }
        return Outcome(notes, outputs, protocol)


def _caption(rule: ScaleRule, scales: Floats) -> str:
    if (scales == 1).all():
        return tr("The difference is the measured length minus the one from coordinates. No scale is applied.")
    span = " – ".join(dict.fromkeys(f"{scale:.6f}" for scale in (scales.min(), scales.max())))
    origin = tr("of the projection and the height") if rule.varies else tr("as given")
    return tr(
        "The difference is the reduced length minus the one from coordinates. The reduced length is the measured "
        "one times the scale, {origin}: {scale}.",
        origin=origin,
        scale=span,
    )


def _summary(run: Run, result: Judgement) -> list[Section]:
    least = tr("none in so small a set") if math.isnan(result.least_share) else f"{result.least_share:g}"
    facts = [
        (Field("rule", LIMIT_SET.label), tr(LIMIT_SET.chosen_label(run))),
        (Field("count", _("Lengths compared"), Kind.INTEGER), result.count),
        (Field("past", PAST_LIMIT.label, Kind.INTEGER), int(result.past.sum())),
        (Field("under", SHARE_UNDER.label, Kind.NUMBER, 1), result.share_under),
        (Field("least", _("Share required, %")), least),
    ]
    summary = tr("The set does not pass.") if result.objections else tr("The set passes.")
    return [Paragraph(summary, warning=bool(result.objections)), Facts(tr("The set"), facts)]

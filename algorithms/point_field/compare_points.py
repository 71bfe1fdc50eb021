from __future__ import annotations

import numpy as np

from ...core.arrays import repeated, take
from ...core.point_field.comparison import Comparison, Matches, compare, match
from ...core.point_field.standards import SLOVAK_CADASTRE, SLOVAK_IDENTICAL_POINTS
from ...core.problems import SurveyError, problem
from ...core.table import Columns, Field, Kind
from ...i18n import _, tr
from ...layers import shapes
from ...layers.axes import require_same_system
from ...layers.sink import Features
from ...report import Facts, Marks, Paragraph, Section, Sketch, Table
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS
from ..frame.parameters import Choice, Switch, Text
from ..frame.reading.points import InputPoints, PointLayer
from ..frame.reading.verdicts import EARLIER_VERDICT, VERDICT, verdict, with_earlier_verdict
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, LayerOutput, ValueOutput
from .common import PASSED, STANDARDS, with_input

POINTS = InputPoints("POINTS", _("First determination"), EARLIER_VERDICT, keep_features=True, heights=True)
OTHER = InputPoints("OTHER", _("Other determination"), id_parameter="OTHER_ID_FIELD", heights=True)
STANDARD = Choice(
    "STANDARD",
    _("Standard"),
    {
        **STANDARDS,
        _("Slovak cadastre: check measurement"): SLOVAK_CADASTRE,
        _("Slovak cadastre: identical points"): SLOVAK_IDENTICAL_POINTS,
    },
)
REQUIRED_CLASS = Text("REQUIRED_CLASS", _("Class (empty: class 3, order V or code 3)"))
EQUAL_PRECISION = Switch(
    "EQUAL_PRECISION", _("Share the difference between two equally precise determinations"), advanced=True
)

_DIFFERENCES = (
    fields.DY,
    fields.DX,
    fields.DZ,
    fields.DP,
    fields.S_XY,
)
_FIELDS = (*_DIFFERENCES, fields.LIMIT, Field("tested", _("Tested value")), PASSED)
_UNMATCHED_FIELDS = (fields.ID, fields.ONLY_IN, fields.Y, fields.X)
OUTPUT = LayerOutput("OUTPUT", _("Compared points"), AS_POINTS, (*_FIELDS, *fields.VERDICT))
UNMATCHED = LayerOutput("UNMATCHED", _("Points in one layer only"), AS_POINTS, _UNMATCHED_FIELDS)
COMPARED = ValueOutput("COMPARED", _("Points compared"))
SHARE_UNDER = ValueOutput("SHARE_UNDER", _("Share under the mean error, %"))
SHARE_PAST = ValueOutput("SHARE_PAST", _("Share past the limit, %"))
S_XY = ValueOutput("S_XY", _("s_xy of the set"))
ONLY_POINTS = ValueOutput("ONLY_POINTS", _("Points in the first layer only"))
ONLY_OTHER = ValueOutput("ONLY_OTHER", _("Points in the other layer only"))


class ComparePoints(Algorithm):
    key = "compare_points"
    title = _("Compare two determinations")
    family = Group.POINT_FIELD
    keywords = _("compare, check measurement, identical points, differences, accuracy, verification")
    explanation = (
        _("Matches two determinations of the same points by their numbers, and tests each point and the whole set."),
        _(
            "Differences are the other determination minus the first, and s_xy = Δp/√2. A point past the limit gets "
            "a warning. The set is judged by its shares under the mean error and past the limit."
        ),
        _("Points that only one layer has are listed, and take no part in the verdict."),
    )
    takes = (POINTS, OTHER, STANDARD, REQUIRED_CLASS, EQUAL_PRECISION, LIMITS)
    gives = (OUTPUT, UNMATCHED, VERDICT, COMPARED, SHARE_UNDER, SHARE_PAST, S_XY, ONLY_POINTS, ONLY_OTHER)

    def compute(self, run: Run) -> Outcome:
        standard, limits = run[STANDARD], run[LIMITS]
        grade = standard.grade(run[REQUIRED_CLASS] or standard.usual)
        layer, other = run[POINTS], run[OTHER]
        require_same_system(layer.axes, layer.name, other.axes, other.name)
        points, matches = layer.points, match(layer.points, other.points)
        good, second = ~matches.notes.failed, take(other.points.yx, matches.partner)
        if len(matches.only_other) and len(matches.only_first) == len(set(points.ids.tolist())) and not good.any():
            examples = {"first": points.ids[0], "second": other.points.ids[0]}
            raise SurveyError("no_common_points", layer=layer.name, other=other.name, **examples)
        delta = second - points.yx
        result = compare(
            delta, matches.counted, standard, grade, limits, matches.notes, equal_precision=run[EQUAL_PRECISION]
        )
        if len(matches.only_first) or len(matches.only_other):
            run.warn(problem("unmatched_points", first=len(matches.only_first), second=len(matches.only_other)))
        for objection in result.objections:
            run.warn(objection)
        notes = with_earlier_verdict(matches.notes, layer.rows)
        columns = {
            "id": points.ids,
            "dy": delta[:, 0],
            "dx": delta[:, 1],
            "dz": take(other.points.z, matches.partner) - take(points.z, points.first),
            "dp": result.dp,
            "s_xy": result.s_xy,
            "limit": np.where(good, result.limit, np.nan),
            "tested": repeated(result.tested, len(points)),
            "passed": np.where(good, ~result.past, np.nan),
        }

        def unmatched() -> Features:
            alone = _unmatched(layer, other, matches, "POINTS", "OTHER")
            return Features(alone, shapes.points(layer.axes, np.column_stack([alone["y"], alone["x"]])))

        def protocol() -> list[Section]:
            marks = Marks(points.ids[good], points.yx[good], result.past[good])
            vectors = np.stack([points.yx[good], second[good]], axis=1)
            alone = _unmatched(layer, other, matches, tr(POINTS.label), tr(OTHER.label))
            headers = {result.tested: f"≤ {result.limit:.3f} m"}
            formula = "s_xy = Δp/2" if run[EQUAL_PRECISION] else "s_xy = Δp/√2"
            caption = tr("The other determination minus the first; {formula}.", formula=formula)
            return [
                *_summary(run, result, grade.name),
                Sketch(None, marks, turned=layer.axes.is_sjtsk, vectors=vectors),
                Table(tr("Differences"), (fields.ID, *_DIFFERENCES), columns, notes, headers, caption),
                Table(tr(UNMATCHED.label), _UNMATCHED_FIELDS, alone),
                sections.limits_used(limits, result.limit_keys),
            ]

        outputs = {
            OUTPUT: lambda: with_input(layer.rows, _FIELDS, columns, notes, layer),
            UNMATCHED: unmatched,
            VERDICT: lambda: verdict(not result.objections),
            COMPARED: lambda: result.count,
            SHARE_UNDER: lambda: result.share_under,
            SHARE_PAST: lambda: result.share_past,
            S_XY: lambda: result.set_s_xy,
            ONLY_POINTS: lambda: len(matches.only_first),
            ONLY_OTHER: lambda: len(matches.only_other),
        }
        return Outcome(notes, outputs, protocol, points.ids)


def _unmatched(layer: PointLayer, other: PointLayer, matches: Matches, first_name: str, other_name: str) -> Columns:
    first, second = matches.only_first, matches.only_other
    y, x = np.concatenate([layer.points.yx[first], other.points.yx[second]]).T
    ids = np.concatenate([layer.points.ids[first], other.points.ids[second]])
    only_in = np.concatenate([repeated(first_name, len(first)), repeated(other_name, len(second))])
    return {"id": ids, "only_in": only_in, "y": y, "x": x}


def _summary(run: Run, result: Comparison, grade: str) -> list[Section]:
    facts = [
        (Field("standard", STANDARD.label), tr(STANDARD.chosen_label(run))),
        (Field("class", _("Class")), grade),
        (Field("m_xy", _("m_xy of the class"), Kind.LENGTH), result.mean_error),
        (Field("s_xy", S_XY.label, Kind.LENGTH), result.set_s_xy),
        (Field("count", COMPARED.label, Kind.INTEGER), result.count),
        (Field("under", SHARE_UNDER.label, Kind.NUMBER, 1), result.share_under),
        (Field("past", SHARE_PAST.label, Kind.NUMBER, 1), result.share_past),
    ]
    if result.objections:
        summary = tr("The set does not pass.")
    elif result.share_past:
        summary = tr("The set passes, but some of its points are past the limit. Determine those again.")
    else:
        summary = tr("The set passes.")
    return [Paragraph(summary, warning=bool(result.objections or result.share_past)), Facts(tr("The set"), facts)]

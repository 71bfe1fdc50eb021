from __future__ import annotations

import numpy as np

from ...core.arrays import Floats
from ...core.point_field.accuracy import classify, stated_mean_error
from ...core.problems import SurveyError
from ...i18n import _
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.point_field.classes import CLASSED, class_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS
from ..frame.parameters import Text
from ..frame.reading.tables import Column, InputTable, Rows
from ..frame.reading.verdicts import EARLIER_VERDICT, VERDICT, verdict, with_earlier_verdict
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, LayerOutput, ValueOutput
from .parts.common import PASSED, STANDARD, with_input

POINTS = InputTable(
    "POINTS",
    _("Points with mean errors"),
    (
        Column(fields.ID, _("the point's number"), required=False),
        Column(fields.M_Y, _("the mean error of y, in metres"), required=False),
        Column(fields.M_X, _("the mean error of x, in metres"), required=False),
        Column(fields.M_XY, _("instead of m_y and m_x: the mean coordinate error"), required=False),
        Column(fields.METHOD, _("how the point was determined, such as resection"), required=False),
        *EARLIER_VERDICT,
    ),
    keep_features=True,
)
REQUIRED_CLASS = Text("REQUIRED_CLASS", _("Required class, such as 3, IV or auxiliary"))

_FIELDS = (*CLASSED, PASSED)
OUTPUT = LayerOutput("OUTPUT", _("Classed points"), AS_POINTS, (*_FIELDS, *fields.VERDICT))
NOT_PASSED = ValueOutput("NOT_PASSED", _("Points that miss the class"))


class AccuracyClass(Algorithm):
    key = "accuracy_class"
    title = _("Accuracy class")
    family = Group.POINT_FIELD
    keywords = _("accuracy, class, quality code, mean error, trigonometric order, STN 73 0415")
    explanation = (
        _("Gives each point the tightest accuracy class that its mean coordinate error meets."),
        _(
            "It takes the output of any task as it is, and keeps its attributes and warnings. A point gets a warning "
            "if it misses the required class, or if the class does not allow its method."
        ),
        _(
            "The required class is 1–5 or I–V by STN 73 0415; 3–8 or control in the Czech cadastre; detail or "
            "auxiliary in the Slovak one. Codes 6–8 are for digitised maps, and are given only if one is required."
        ),
    )
    takes = (POINTS, STANDARD, REQUIRED_CLASS, LIMITS)
    gives = (OUTPUT, VERDICT, NOT_PASSED)

    def compute(self, run: Run) -> Outcome:
        standard, limits = run[STANDARD], run[LIMITS]
        required = standard.grade(run[REQUIRED_CLASS]) if run[REQUIRED_CLASS] else None
        rows = run[POINTS]
        m_xy = _mean_errors(rows)
        classes = classify(m_xy, rows.columns["method"], standard, required, limits)
        rows.notes.absorb(classes.notes, np.arange(len(rows)))
        notes = with_earlier_verdict(rows.notes, rows)
        columns = rows.columns | {"m_xy": m_xy} | {field.name: getattr(classes, field.name) for field in _FIELDS[1:]}
        missed, passed = int((classes.passed == 0).sum()), bool((classes.passed == 1).all())
        # A column m_xy that was not the one read is the user's, and is kept.
        repeated = [] if rows.chosen & {"m_y", "m_x", "m_xy"} else ["m_xy"]

        def protocol() -> list[Section]:
            return class_sections(classes, columns, notes, standard, STANDARD.chosen_label(run), required, limits)

        outputs = {
            OUTPUT: lambda: with_input(rows, _FIELDS, columns, notes, repeated=repeated),
            VERDICT: lambda: verdict(passed),
            NOT_PASSED: lambda: missed,
        }
        return Outcome(notes, outputs, protocol, rows.columns["id"])


def _mean_errors(rows: Rows) -> Floats:
    if "m_xy" not in rows.present and not {"m_y", "m_x"} <= rows.present:
        raise SurveyError("no_mean_error_columns", layer=rows.source.name, columns=", ".join(rows.source.column_names))
    m_y, m_x, m_xy = (rows.columns[name] for name in ("m_y", "m_x", "m_xy"))
    # A column that the user chose wins over one that only has the conventional name.
    absent, by_axes = np.full(len(rows), np.nan), bool(rows.chosen & {"m_y", "m_x"})
    if "m_xy" in rows.chosen and not by_axes:
        m_y = m_x = absent
    elif by_axes and "m_xy" not in rows.chosen:
        m_xy = absent
    return stated_mean_error(m_y, m_x, m_xy, rows.notes)

from __future__ import annotations

import numpy as np

from ...core.arrays import texts
from ...core.classical.figure import Settings
from ...core.classical.hansen import inaccessible_distance
from ...core.table import Field, Kind
from ...i18n import _, tr
from ...layers.sink import Features
from ...report import Marks, Section, Sketch, Table
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import ANGLE_UNIT, LIMITS, PRECISION
from ..frame.reading.tables import Column, InputTable
from ..frame.run import Run
from ..frame.writing.outputs import AS_TABLE, LayerOutput, results_table
from .columns import HANSEN_ANGLES, HANSEN_CHECKS

_NAME = Field("id", _("Name"))
_ANSWER = (Field("distance", _("Distance"), Kind.LENGTH, suffix="AB"), Field("m_dist", _("Mean error"), Kind.LENGTH, 4))
TABLE = InputTable(
    "INPUT",
    _("Measurements"),
    (
        Column(_NAME, _("a name for the row"), required=False),
        Column(Field("base", _("Base PQ"), Kind.LENGTH), _("the horizontal distance between the stations P and Q")),
        *HANSEN_ANGLES,
    ),
)
OUTPUT = LayerOutput("OUTPUT", _("Distances"), AS_TABLE, (_NAME, *_ANSWER, *fields.VERDICT))
RESULTS = results_table(*TABLE.fields, *_ANSWER, *HANSEN_CHECKS)
_SIGHTS = [[2, 3], [2, 0], [2, 1], [3, 0], [3, 1]]
"""Among A, B, P and Q."""


class InaccessibleDistance(Algorithm):
    key = "inaccessible_distance"
    title = _("Inaccessible distance")
    family = Group.CLASSICAL
    keywords = _("inaccessible, distance, base, Hansen")
    explanation = (
        _("Computes the distance between two points A and B that cannot be reached, from a base PQ and four angles."),
        _(
            "All angles run clockwise. At P, angle 1 runs from A to B and angle 2 from Q to A. At Q, angle 3 runs "
            "from B to P and angle 4 from A to B. No coordinates are needed."
        ),
    )
    takes = (TABLE, ANGLE_UNIT, PRECISION, LIMITS)
    gives = (OUTPUT, RESULTS)

    def compute(self, run: Run) -> Outcome:
        settings, rows = Settings(run[PRECISION], run[LIMITS]), run[TABLE]
        angles = [rows.columns[column.name] for column in HANSEN_ANGLES]
        solution = inaccessible_distance(rows.columns["base"], angles, settings)
        notes = rows.notes
        notes.absorb(solution.notes, np.arange(len(rows)))
        columns = rows.numbered() | {
            name: np.where(notes.failed, np.nan, values) for name, values in solution.results.items()
        }
        solved = np.flatnonzero(~notes.failed)

        def distances() -> Features:
            return Features({name: values[solved] for name, values in columns.items()}, notes=notes.select(solved))

        def protocol() -> list[Section]:
            corners = np.stack([points[solved[0]] for points in solution.points])
            title = tr("The figure of row {row}, with the base P→Q pointing up", row=solved[0] + 1)
            base, ends = Marks(texts(["P", "Q"]), corners[2:]), Marks(texts(["A", "B"]), corners[:2])
            limits = {"ratio": str(settings.limits["hansen_ratio"])}
            return [
                Sketch(base, ends, corners[_SIGHTS], turned=False, paths=[corners[:2]], title=title),
                Table(tr("Measurements"), (fields.ROW, *TABLE.fields), columns),
                Table(
                    tr("Computation and checks"), (fields.ROW, _NAME, *_ANSWER, *HANSEN_CHECKS), columns, notes, limits
                ),
                sections.limits_used(settings.limits, ("hansen_ratio", "weak_figure")),
            ]

        outputs = {OUTPUT: distances, RESULTS: lambda: Features(columns, notes=notes)}
        return Outcome(notes, outputs, protocol, rows.columns["id"])

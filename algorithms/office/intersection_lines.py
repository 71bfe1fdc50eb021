from __future__ import annotations

import numpy as np

from ...core.arrays import Floats
from ...core.classical.chain import SolvedRows
from ...core.classical.figure import Figure
from ...core.office.lines import LINES, moved_aside, two_lines
from ...core.plane import distance
from ...core.table import Columns, Field, Kind
from ...i18n import _
from ..classical import columns
from ..classical.figure_task import FigureTask
from ..frame.algorithm import Group
from ..frame.parameters import Number
from ..frame.reading.tables import Column, InputTable, Rows
from ..frame.run import Run

SIGMA_POINT = Number("SIGMA_POINT", _("Standard deviation of a given coordinate (mm)"), 5, 0.1, decimals=1)


def _of_both_lines(name: str, label: str) -> list[Field]:
    return [Field(f"{name}_{line.lower()}", label, Kind.LENGTH, suffix=line) for line in ("AB", "CD")]


class IntersectionLines(FigureTask):
    key = "intersection_lines"
    title = _("Intersection of lines")
    family = Group.OFFICE
    keywords = _("intersection, line, crossing, parallel, offset, boundary")
    explanation = (
        _("Computes the point where the line through A and B meets the line through C and D."),
        _(
            "An offset moves a line parallel to itself, to the right looking from A to B or from C to D. It is in the "
            "plane of the coordinates. The note says when the point lies outside a segment."
        ),
        _(
            "The mean error comes from the standard deviation of the given coordinates, and that of a distance for "
            "an offset. Set the first to suit your points: the default suits only well surveyed ones."
        ),
    )
    figure = two_lines(0.005)
    table = InputTable(
        "INPUT",
        _("Pairs of lines"),
        (
            columns.TARGET,
            columns.POINT_A,
            columns.POINT_B,
            columns.POINT_C,
            Column(Field("point_d", _("Point D")), _("known point D")),
            *(
                Column(field, _("to the right; negative to the left; empty for none"), required=False)
                for field in _of_both_lines("offset", _("Parallel offset"))
            ),
        ),
    )
    options = (SIGMA_POINT,)
    checks = (
        columns.GAMMA,
        *_of_both_lines("along", _("Along")),
        *_of_both_lines("beyond", _("Outside")),
        Field("check_ac", _("Check: from A against from C"), Kind.LENGTH, 4),
    )
    limits = (("intersection_angle", columns.GAMMA), ("line_extension", None))

    def figure_for(self, run: Run) -> Figure:
        run.facts.append((_("Precision of given points"), f"{run[SIGMA_POINT]:g} mm"))
        return two_lines(run[SIGMA_POINT] / 1000)

    def measurements(self, run: Run, rows: Rows) -> Columns:
        return {**rows.columns, **{line.value: np.nan_to_num(rows.columns[line.value]) for line in LINES}}

    def paths(self, solved: SolvedRows, rows: Rows) -> list[Floats]:
        good, drawn = ~rows.notes.failed, []
        for line, name in zip(LINES, ("along_ab", "along_cd")):
            start, end = (solved.yx[solved.roles[role][good]] for role in (line.start, line.end))
            origin, along = moved_aside(start, end, np.nan_to_num(rows.columns[line.value][good]))
            reach = solved.results[name][good]
            span = np.column_stack([np.minimum(reach, 0.0), np.maximum(reach, distance(start, end))])
            drawn += list(origin[:, None] + span[:, :, None] * along[:, None])
        return drawn

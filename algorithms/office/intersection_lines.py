from __future__ import annotations

import numpy as np

from ...core.arrays import Floats
from ...core.classical.chain import SolvedRows
from ...core.construction.figure import extended
from ...core.office.lines import LINES, TWO_LINES, moved_aside
from ...core.table import Columns, Field, Kind
from ...i18n import _
from ..classical.parts import columns
from ..construction.parts.construction_task import ConstructionTask
from ..frame.reading.tables import Column, InputTable, Rows
from ..frame.run import Run


def _of_both_lines(name: str, label: str) -> list[Field]:
    return [Field(f"{name}_{line.lower()}", label, Kind.LENGTH, suffix=line) for line in ("AB", "CD")]


class IntersectionLines(ConstructionTask):
    key = "intersection_lines"
    title = _("Intersection of lines")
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
    figure = TWO_LINES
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
    checks = (
        columns.GAMMA,
        *_of_both_lines("along", _("Along")),
        *_of_both_lines("beyond", _("Outside")),
        Field("check_ac", _("Check: from A against from C"), Kind.LENGTH, 4),
    )
    limits = (("intersection_angle", columns.GAMMA), ("line_extension", None))

    def measurements(self, run: Run, rows: Rows) -> Columns:
        return {**rows.columns, **{line.value: np.nan_to_num(rows.columns[line.value]) for line in LINES}}

    def paths(self, solved: SolvedRows, rows: Rows) -> list[Floats]:
        good, drawn = ~rows.notes.failed, []
        for line, name in zip(LINES, ("along_ab", "along_cd")):
            start, end = (solved.yx[solved.roles[role][good]] for role in (line.start, line.end))
            origin, _along = moved_aside(start, end, np.nan_to_num(rows.columns[line.value][good]))
            drawn += list(extended(origin, origin + end - start, solved.results[name][good]))
        return drawn

"""What the orthodrome and the loxodrome between two known points share."""

from __future__ import annotations

import numpy as np

from ....core.angles import AngleUnit
from ....core.arrays import Floats, Points, take
from ....core.problems import RowNotes
from ....core.sphere.paths import Along
from ....core.table import Field
from ....i18n import tr
from ....layers.sink import Features
from ....report import Section, Table
from ....report.fields import common as fields
from ....report.protocols.sphere import route_sections
from ...frame.algorithm import Algorithm, Group, Outcome
from ...frame.reading.pairs import PAIR_PARAMETERS, read_pairs
from ...frame.run import Run
from ...frame.writing.outputs import AS_LINES, LayerOutput, results_table
from .drawing import Routes
from .inputs import OUTPUT_CRS, POINTS, RADIUS, output_globe


def line_outputs(label: str, *results: Field) -> tuple[LayerOutput, LayerOutput]:
    columns = (fields.STATION, fields.TARGET, *results)
    return LayerOutput("OUTPUT", label, AS_LINES, (*columns, *fields.VERDICT)), results_table(*columns)


class LineTask(Algorithm):
    family = Group.SPHERE
    angle_unit = AngleUnit.DEGREES
    takes = (POINTS, *PAIR_PARAMETERS, RADIUS, OUTPUT_CRS)
    gives: tuple[LayerOutput, LayerOutput]
    formula: str

    def solve(self, run: Run, start: Points, end: Points, notes: RowNotes) -> tuple[dict[str, Floats], Along]:
        """The result columns, and the way to follow the line."""
        raise NotImplementedError

    def compute(self, run: Run) -> Outcome:
        layer, (output, table) = run[POINTS], self.gives
        pairs, points = read_pairs(run, layer), layer.points
        notes, good = pairs.notes, ~pairs.notes.failed
        start, end = (take(points.yx, np.where(good, ends, -1)) for ends in (pairs.start, pairs.end))
        results, along = self.solve(run, start, end, notes)
        columns = pairs.columns | results
        routes = Routes(along, start, results["azimuth"], results["distance"] / run[RADIUS])
        # Drawn before anything is written, because a line that the CRS cannot hold warns its row.
        shapes = routes.shapes(output_globe(run), notes, run.step(0.5))

        def lines() -> Features:
            solved = {name: values[good] for name, values in columns.items()}
            return Features(solved, shapes, notes.select(np.flatnonzero(good)))

        def protocol() -> list[Section]:
            lengths = Table(tr(output.label), table.fields[: -len(fields.VERDICT)], columns, notes)
            return route_sections(
                [lengths], points, points.among(pairs.start, pairs.end), routes.sample(), self.formula
            )

        return Outcome(notes, {output: lines, table: lambda: Features(columns, notes=notes)}, protocol)

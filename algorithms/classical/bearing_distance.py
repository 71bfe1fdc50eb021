from __future__ import annotations

import numpy as np

from ...core.arrays import take
from ...core.classical.polar import bearing_distance
from ...core.table import Field, Kind
from ...i18n import _
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.fields.fieldwork import DH
from ...report.protocols.classical import bearing_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import BEARING_LINES, AsStep, Drawn
from ..frame.common import ANGLE_UNIT
from ..frame.reading.pairs import PAIR_PARAMETERS, PAIR_TABLE, PAIRS_HELP, read_pairs
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, LINES, LayerOutput, results_table
from .parts.lengths import POINTS_WITH_ANY_HEIGHTS as POINTS

SLOPE = Field("slope", _("Slope, %"), Kind.NUMBER, 2)
_FIELDS = (
    fields.STATION,
    fields.TARGET,
    fields.DY,
    fields.DX,
    fields.BEARING,
    Field("back_brg", _("Back bearing"), Kind.DIRECTION),
    fields.DISTANCE,
    Field("check_50", _("Check: 50 gon"), Kind.ANGLE),
    DH,
    SLOPE,
)
OUTPUT = LayerOutput("OUTPUT", _("Bearing lines"), AS_LINES, _FIELDS)
RESULTS = results_table(*_FIELDS)


class BearingDistance(Algorithm):
    key = "bearing_distance"
    title = _("Bearing and distance")
    family = Group.CLASSICAL
    keywords = _("bearing, distance, azimuth, inverse, join")
    explanation = (
        _("Computes the bearing and the plane distance between known points."),
        _(
            "A bearing runs clockwise from +X, which points south in S-JTSK and to grid north elsewhere. "
            "The 50-gon check recomputes it from Δx + Δy and Δx − Δy, and must be zero."
        ),
        _("Where both points have heights, it gives the height difference, and the slope over the plane distance."),
        PAIRS_HELP,
    )
    takes = (POINTS, *PAIR_PARAMETERS, ANGLE_UNIT)
    gives = (OUTPUT, RESULTS)
    as_step = AsStep(
        POINTS,
        (PAIR_TABLE,),
        drawn=(Drawn(BEARING_LINES, OUTPUT, LINES),),
        known=("station", "target"),
        staying=("station",),
    )

    def compute(self, run: Run) -> Outcome:
        layer = run[POINTS]
        pairs, points = read_pairs(run, layer), layer.points
        start, end = take(points.yx, pairs.start), take(points.yx, pairs.end)
        solution = bearing_distance(start, end)
        pairs.notes.absorb(solution.notes, np.arange(len(start)))
        good = ~pairs.notes.failed
        rise = take(points.z, pairs.end) - take(points.z, pairs.start)
        results = {**solution.results, "dh": rise}
        columns = pairs.columns | {name: np.where(good, values, np.nan) for name, values in results.items()}
        columns["slope"] = 100 * columns["dh"] / columns["distance"]

        def lines() -> Features:
            solved = {name: values[good] for name, values in columns.items()}
            return Features(solved, shapes.lines(layer.axes, start[good], end[good]))

        def protocol() -> list[Section]:
            ends = np.column_stack([pairs.start, pairs.end])
            return bearing_sections(_FIELDS, columns, pairs.notes, points, ends, layer.axes.is_sjtsk)

        return Outcome(pairs.notes, {OUTPUT: lines, RESULTS: lambda: Features(columns, notes=pairs.notes)}, protocol)

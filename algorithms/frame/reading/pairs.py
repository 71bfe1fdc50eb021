"""Pairs of points: from a table, from one station to all others, or from each point to the next."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core.arrays import Floats, Indices, texts
from ....core.points import PointSet
from ....core.problems import RowNotes, SurveyError
from ....i18n import _
from ....report.fields import common as fields
from ..parameters import Text
from ..run import Parameter, Run
from .points import PointLayer
from .tables import Column, InputTable

PAIR_TABLE = InputTable(
    "INPUT",
    _("Pairs of points"),
    (Column(fields.STATION, _("the point that the line starts at")), Column(fields.TARGET, _("the point it ends at"))),
    optional=True,
)
FROM_STATION = Text("STATION", _("Or from this point to all others"))
PAIR_PARAMETERS: tuple[Parameter[Any], ...] = (PAIR_TABLE, FROM_STATION)
PAIRS_HELP = _(
    "Give a table of pairs. Without one, the lines run from one station to all other points; "
    "without a station too, from each point to the next."
)


@dataclass(frozen=True)
class Pairs:
    columns: dict[str, Floats]
    """`row`, `station` and `target`."""
    start: Indices
    end: Indices
    """Positions among the points, negative in a failed row."""
    notes: RowNotes


def read_pairs(run: Run, layer: PointLayer) -> Pairs:
    points, station = layer.points, run[FROM_STATION]
    if run.is_set(PAIR_TABLE.name):
        if station:
            raise SurveyError("station_with_input")
        rows = run[PAIR_TABLE]
        start, end = (points.locate(rows.columns[name], rows.notes) for name in ("station", "target"))
        return Pairs(rows.numbered(), start, end, rows.notes)

    if station:
        origin = point_named(points, station)
        end = np.flatnonzero(points.first != origin)
        start = np.full(len(end), origin)
    else:
        start, end = np.arange(len(points) - 1), np.arange(1, len(points))
    if not len(end):
        raise SurveyError("too_few_points", layer=layer.name)
    notes = RowNotes(len(end))
    columns = {"row": np.arange(1, len(end) + 1), "station": points.ids[start], "target": points.ids[end]}
    notes.fail((points.first[start] < 0) | (points.first[end] < 0), "no_id")
    return Pairs(columns, points.screen(points.first[start], notes), points.screen(points.first[end], notes), notes)


def point_named(points: PointSet, point_id: str) -> int:
    """The position of a point that a parameter names. Any trouble with it stops the run."""
    notes = RowNotes(1)
    position = int(points.locate(texts([point_id]), notes)[0])
    if notes.failed[0]:
        cause = notes.problems()[0][0]
        raise SurveyError.of(cause)
    return position

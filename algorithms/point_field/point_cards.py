from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.plane import bearing, distance
from ...core.point_field.cards.marks import check_marks
from ...core.point_field.cards.ties import choose_ties
from ...core.point_field.layout import check_duplicate_numbers
from ...i18n import _
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.point_field import cards
from ...report.protocols.point_field.layout import DISTRICT
from ..frame.algorithm import Algorithm, Group, Outcome, stop_if_all_failed
from ..frame.common import REPORT_ROWS
from ..frame.parameters import Number
from ..frame.reading.points import POINTS_WITH_HEIGHTS as KNOWN
from ..frame.reading.points import InputPoints, PointLayer
from ..frame.reading.tables import Column
from ..frame.reading.verdicts import has_verdict, with_earlier_verdict
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, LayerOutput
from .parts.common import STANDARD
from .parts.nearby import NEARBY, things_around


class _CardPoints(InputPoints):
    def read(self, run: Run) -> PointLayer:
        """Where no other column numbers the points, the one called name does, as in every other task."""
        is_numbered = self.open(run).has("id")
        columns = tuple(column for column in self.columns if is_numbered or column.field is not cards.NAME)
        return InputPoints.read(replace(self, columns=columns), run)


POINTS = _CardPoints(
    "POINTS",
    _("Points of the field"),
    (
        Column(cards.NAME, required=False),
        Column(fields.ACC_CLASS, _("1–5, or I–V for a trigonometric point"), required=False),
        Column(cards.MARK, _("such as a stone with a cross, a nail or a wooden peg"), required=False),
        Column(cards.SIGNAL, _("such as a pole or a pyramid"), required=False),
    ),
    further=(*KNOWN.further, Column(DISTRICT, required=False)),
    heights=True,
    computes_with_heights=True,
)
REACH = Number("REACH", _("Longest tie (m)"), 30, 1, 200, decimals=1)
TIES = Number("TIES", _("Most ties of a point"), 4, 2, 8, decimals=0)
OUTPUT = LayerOutput("OUTPUT", _("Ties to corners"), AS_LINES, (*fields.LINE_FIELDS, cards.LAYER))


class PointCards(Algorithm):
    key = "point_cards"
    title = _("Point cards")
    family = Group.POINT_FIELD
    keywords = _("point card, control point, description, location sketch, ties, monumentation, signal")
    explanation = (
        _("Makes a printable card for each point, with a sketch of the distances by which it is found again."),
        _(
            "The cards are in the protocol. The ties run to points, corners and ends of lines in the nearby layers. "
            "They are chosen short, well spread in direction, and clear of buildings."
        ),
        _("A trigonometric point, or one of classes 1–3, gets a warning if its mark is temporary."),
    )
    takes = (POINTS, NEARBY, REACH, TIES, STANDARD)
    gives = (OUTPUT,)

    def compute(self, run: Run) -> Outcome:
        layer, reach = run[POINTS], run[REACH]
        rows, axes, ids, yx = layer.rows, layer.axes, layer.points.ids, layer.points.yx
        own = layer.points.notes.copy()
        own.fail(~np.isfinite(yx).all(axis=1), "no_position")
        stop_if_all_failed(run, own, ids)
        check_duplicate_numbers(ids, rows.columns["district"], own)
        check_marks(rows.columns["acc_class"], rows.columns["mark"], run[STANDARD], own)

        nearby = things_around(run, axes, yx[~own.failed], cards.DRAWN_REACHES * reach)
        ties = choose_ties(ids, yx, nearby.around, nearby.names, reach, int(run[TIES]), own, run.step(0.3))
        own.remark(np.unique(ties.point[nearby.other_datums[ties.corner] != ""]), "ties_from_other_datum")
        notes = with_earlier_verdict(own, rows) if has_verdict(rows) else own
        start, end = yx[ties.point], nearby.around.corners[ties.corner]
        names, layers = nearby.names[ties.corner], nearby.layers[ties.corner]
        tied = {
            "station": ids[ties.point],
            "target": np.where(names == "", layers, names),
            "bearing": bearing(start, end),
            "distance": distance(start, end),
            "layer": layers,
        }

        def protocol() -> list[Section]:
            points = rows.columns | {"id": ids, "y": yx[:, 0], "x": yx[:, 1], "z": layer.points.z}
            field = cards.TiedPoints(points, notes, ties, tied, nearby.around, reach, axes.name, axes.is_sjtsk)
            return cards.card_sections(field, int(run[REPORT_ROWS]))

        return Outcome(notes, {OUTPUT: lambda: Features(tied, shapes.lines(axes, start, end))}, protocol, ids)

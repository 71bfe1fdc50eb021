"""The protocol of point cards."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....core.arrays import Groups, Indices
from ....core.point_field.cards.surroundings import Surroundings
from ....core.point_field.cards.ties import Ties
from ....core.problems import RowNotes
from ....core.table import Columns, Field
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Card, LocationSketch, Notes, Paragraph, Section, Table
from .layout import DISTRICT

NAME = Field("name", _("Name of the point"))
MARK = Field("mark", _("Monumentation"))
SIGNAL = Field("signal", _("Signal"))
LAYER = Field("layer", _("Layer"))
DRAWN_REACHES = 2.5
"""A sketch shows nothing further from its point than this many times the longest tie allowed."""
_SYSTEM = Field("system", _("Coordinate system"))
_POSITION = tuple(Field(field.name, field.label, field.kind, 2) for field in (fields.Y, fields.X, fields.Z))


@dataclass(frozen=True)
class TiedPoints:
    points: Columns
    notes: RowNotes
    ties: Ties
    tie_columns: Columns
    around: Surroundings
    reach: float
    system: str
    turned: bool


def card_sections(field: TiedPoints, most_cards: int) -> list[Section]:
    sections: list[Section] = []
    failed, rows = np.flatnonzero(field.notes.failed), np.flatnonzero(~field.notes.failed)
    if len(failed):
        listed = {"row": failed + 1, "id": field.points["id"][failed]}
        sections.append(Table(tr("Points with no card"), (fields.ROW, fields.ID), listed, field.notes.select(failed)))
    if len(rows) > most_cards:
        text = tr(
            "Cards left out: {left} of {count}. “Most rows in a table of the protocol” (REPORT_ROWS) raises this cap.",
            left=len(rows) - most_cards,
            count=len(rows),
        )
        sections.append(Paragraph(text, warning=True))
    return [*sections, *_cards(field, rows[:most_cards])]


def _cards(field: TiedPoints, rows: Indices) -> list[Card]:
    points, around, tied = field.points, field.around, field.tie_columns
    yx = np.column_stack([points["y"], points["x"]])[rows]
    edge_card, edges = around.edges_near(yx, DRAWN_REACHES * field.reach)
    corner_card, corners = around.corners_near(yx, DRAWN_REACHES * field.reach)
    is_lone = around.is_lone[corners]
    edges_of, lone_of, lone = Groups(edge_card, len(rows)), Groups(corner_card[is_lone], len(rows)), corners[is_lone]
    ties_of, problems = Groups(field.ties.point, len(field.notes)), field.notes.select(rows).problems()
    warned, cards = field.notes.warned, []
    for card, row in enumerate(rows.tolist()):
        ties, drawn = ties_of[row], edges[edges_of[card]]
        targets = [" ".join(dict.fromkeys([tied["layer"][tie], tied["target"][tie]])) for tie in ties]
        sketch = LocationSketch(
            yx[card],
            around.corners[field.ties.corner[ties]],
            np.stack([around.starts[drawn], around.ends[drawn]], axis=1),
            around.corners[lone[lone_of[card]]],
            field.reach,
            field.turned,
        )
        known = [DISTRICT] * bool(points["district"][row]) + [fields.M_XY] * bool(points["m_xy"][row] > 0)
        facts = [
            *((each, points[each.name][row]) for each in _POSITION),
            (_SYSTEM, field.system),
            *((each, points[each.name][row]) for each in (fields.ACC_CLASS, *known, MARK, SIGNAL)),
        ]
        name = points["name"][row] if "name" in points else ""
        cards.append(
            Card(
                " – ".join(filter(None, [tr("Point {id}", id=points["id"][row]).strip(), name])),
                facts,
                targets,
                sketch,
                Notes(problems.get(card, ()), bool(warned[row])),
            )
        )
    return cards

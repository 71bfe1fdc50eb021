"""The protocols of the tasks on the sphere."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Indices, Points
from ...core.points import PointSet
from ...core.problems import RowNotes
from ...core.table import Columns, Field, Kind
from ...i18n import _, tr
from ..fields import common as fields
from ..model import Marks, Paragraph, Section, Sketch, Table

TRIANGLE = Field("id", _("Triangle"))
SIDES = tuple(Field(name, _("Side"), Kind.ANGLE, 5, name) for name in "abc")
ANGLES = tuple(Field(name, _("Angle"), Kind.ANGLE, 5, sign) for name, sign in zip(("alpha", "beta", "gamma"), "αβγ"))
LENGTHS = tuple(Field(f"length_{name}", _("Length"), Kind.LENGTH, suffix=name) for name in "abc")
EXCESS = Field("excess", _("Excess"), Kind.ANGLE, 7)
AREA = Field("area", _("Surface area"), Kind.AREA, 2)
SOLUTION = Field("solution", _("Solution"), Kind.INTEGER)
CHECK = Field("check", _("Check"), Kind.NUMBER, 12)


def route_sections(
    results: Sequence[Table],
    known: PointSet,
    used: Indices,
    drawn: tuple[list[list[Points]], int],
    formula: str,
    new: Marks | None = None,
) -> list[Section]:
    """`drawn` is the parts of each line that is drawn, and the number of all lines."""
    lines, count = drawn
    title = tr("Sketch of {shown} of the {count} lines", shown=len(lines), count=count) if len(lines) < count else ""
    marks, paths = Marks(known.ids[used], np.degrees(known.yx[used])), [part for line in lines for part in line]
    given = {"id": known.ids[used], "lat": known.yx[used, 1], "lon": known.yx[used, 0]}
    return [
        *results,
        Sketch(marks, new, paths=paths, geographic=True, title=title),
        Table(tr("Given points on WGS 84"), (fields.ID, fields.LAT, fields.LON), given),
        Paragraph(tr(formula)),
    ]


def triangle_sections(given: Columns, every: Columns, notes: RowNotes) -> list[Section]:
    """`every` has a row for each solution."""
    leading = (fields.ROW, TRIANGLE, SOLUTION)
    solved = {name: values[~notes.failed] for name, values in every.items()}
    explanation = tr(
        "Excess ε = α + β + γ − 180°; area = R²ε. The check is the largest residual of the sine rule, "
        "both cosine rules and the sine-cosine rule, and must be zero."
    )
    return [
        Table(tr("Solved triangles"), (*leading, *SIDES, *ANGLES), every, notes),
        Table(tr("Lengths and areas"), (*leading, *LENGTHS, EXCESS, AREA, CHECK), solved),
        Table(tr("Given elements"), (fields.ROW, TRIANGLE, *SIDES, *ANGLES), given),
        Paragraph(explanation),
    ]

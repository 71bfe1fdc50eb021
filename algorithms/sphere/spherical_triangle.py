from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.angles import AngleUnit
from ...core.arrays import Floats, Indices, Mask, Matrices, texts
from ...core.problems import RowNotes
from ...core.sphere import triangle
from ...core.table import Field, Kind
from ...i18n import _, tr
from ...layers.sink import Features
from ...report import Paragraph, Section, Table
from ..frame import fields
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.reading.tables import Column, InputTable
from ..frame.run import Run
from ..frame.writing.outputs import AS_TABLE, LayerOutput, results_table
from .inputs import RADIUS

_ID = Field("id", _("Triangle"))
_SIDES = tuple(Field(name, _("Side"), Kind.ANGLE, 5, name) for name in "abc")
_ANGLES = tuple(Field(name, _("Angle"), Kind.ANGLE, 5, sign) for name, sign in zip(triangle.ELEMENTS[3:], "αβγ"))
_LENGTHS = tuple(Field(f"length_{name}", _("Length"), Kind.LENGTH, suffix=name) for name in "abc")
_EXCESS = Field("excess", _("Excess"), Kind.ANGLE, 7)
_AREA = Field("area", _("Surface area"), Kind.AREA, 2)
_SOLUTION = Field("solution", _("Solution"), Kind.INTEGER)
_CHECK = Field("check", _("Check"), Kind.NUMBER, 12)
# A layer rounds an angle to twelve decimals, which is more than the whole excess of a triangle of a metre.
_FINE = (*_SIDES, _EXCESS)
_STORED = tuple(
    replace(field, kind=Kind.NUMBER) if field in _FINE else field for field in (*_SIDES, *_ANGLES, _EXCESS, _AREA)
)

INPUT = InputTable(
    "INPUT",
    _("Triangles"),
    (
        Column(_ID, _("the name of the triangle"), required=False),
        *(Column(side, _("a side, in degrees of arc"), required=False) for side in _SIDES),
        Column(_ANGLES[0], _("the angle that faces a, in degrees"), required=False),
        Column(_ANGLES[1], _("the angle that faces b, in degrees"), required=False),
        Column(_ANGLES[2], _("the angle that faces c, in degrees"), required=False),
    ),
)
OUTPUT = LayerOutput("OUTPUT", _("Solved triangles"), AS_TABLE, (_ID, *_STORED, _SOLUTION, *_LENGTHS, *fields.VERDICT))
RESULTS = results_table(_ID, *_STORED, Field("solutions", _("Solutions"), Kind.INTEGER), _CHECK)


class SphericalTriangle(Algorithm):
    key = "spherical_triangle"
    title = _("Spherical triangle")
    family = Group.SPHERE
    angle_unit = AngleUnit.DEGREES
    keywords = _("spherical triangle, trigonometry, excess, area, sine rule, cosine rule, sphere")
    explanation = (
        _("Solves a spherical triangle from any three of its sides and angles, and gives its excess and area."),
        _(
            "Fill in exactly three of the six in each row, in degrees. Two sides with an angle that faces one of them "
            "may fit two triangles, and so may two angles with such a side: then the output has both."
        ),
    )
    takes = (INPUT, RADIUS)
    gives = (OUTPUT, RESULTS)

    def compute(self, run: Run) -> Outcome:
        rows, radius = run[INPUT], run[RADIUS]
        notes, numbers = rows.notes, np.arange(len(rows))
        ids = rows.columns["id"] if "id" in rows.present else texts([str(row + 1) for row in range(len(rows))])
        given = np.column_stack([rows.columns[name] for name in triangle.ELEMENTS])
        solutions = triangle.solve(given, notes)
        counts = np.isfinite(solutions[..., 0]).sum(axis=1)
        # A failed row keeps its place, with what it was given.
        solutions[notes.failed, 0] = given[notes.failed]

        def described(source: Indices, number: Indices) -> dict[str, Floats]:
            columns = _columns(solutions[source, number], notes.failed[source], radius)
            solution = np.where(notes.failed[source], np.nan, number + 1)
            return {"row": source + 1, "id": ids[source], "solution": solution, "solutions": counts[source], **columns}

        source = np.repeat(numbers, np.maximum(counts, 1))
        second = np.append(False, np.diff(source) == 0)
        every, every_notes = described(source, second.astype(np.intp)), RowNotes(len(source))
        for places in (np.flatnonzero(~second), np.flatnonzero(second)):
            place_of_row = np.full(len(rows), -1)
            place_of_row[source[places]] = places
            every_notes.absorb(notes, place_of_row)

        def protocol() -> list[Section]:
            leading = (fields.ROW, _ID, _SOLUTION)
            solved = {name: values[~every_notes.failed] for name, values in every.items()}
            return [
                Table(tr("Given elements"), (fields.ROW, _ID, *_SIDES, *_ANGLES), rows.numbered() | {"id": ids}),
                Table(tr(OUTPUT.label), (*leading, *_SIDES, *_ANGLES), every, every_notes),
                Table(tr("Lengths and areas"), (*leading, *_LENGTHS, _EXCESS, _AREA, _CHECK), solved),
                Paragraph(
                    tr(
                        "Excess ε = α + β + γ − 180°; area = R²ε. The check is the largest residual of the sine rule, "
                        "both cosine rules and the sine-cosine rule, and must be zero."
                    )
                ),
            ]

        outputs = {
            OUTPUT: lambda: Features(_stored(every), notes=every_notes),
            RESULTS: lambda: Features(_stored(described(numbers, np.zeros_like(numbers))), notes=notes),
        }
        return Outcome(notes, outputs, protocol, ids)


def _columns(triangles: Matrices, failed: Mask, radius: float) -> dict[str, Floats]:
    solved = np.where(failed[:, None], np.nan, triangles)
    excess = triangle.excess(solved)
    lengths = {field.name: radius * side for field, side in zip(_LENGTHS, solved.T)}
    derived = {"excess": excess, "area": radius**2 * excess, "check": triangle.misclosure(solved)}
    return dict(zip(triangle.ELEMENTS, triangles.T)) | lengths | derived


def _stored(columns: dict[str, Floats]) -> dict[str, Floats]:
    """In degrees, to fifteen digits, so that a typed 60 does not come back as 59.99999999999999."""
    degrees = {field.name: np.degrees(columns[field.name]).tolist() for field in _FINE}
    return columns | {name: np.array([float(f"{value:.15g}") for value in values]) for name, values in degrees.items()}

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.angles import AngleUnit
from ...core.arrays import Floats, Indices, Mask, Matrices, texts
from ...core.problems import RowNotes
from ...core.sphere import triangle
from ...core.table import Field, Kind
from ...i18n import _
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.sphere import (
    ANGLES,
    AREA,
    CHECK,
    EXCESS,
    LENGTHS,
    SIDES,
    SOLUTION,
    TRIANGLE,
    triangle_sections,
)
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.reading.tables import Column, InputTable
from ..frame.run import Run
from ..frame.writing.outputs import AS_TABLE, LayerOutput, results_table
from .parts.inputs import RADIUS

# A layer rounds an angle to twelve decimals, which is more than the whole excess of a triangle of a metre.
_FINE = (*SIDES, EXCESS)
_STORED = tuple(
    replace(field, kind=Kind.NUMBER) if field in _FINE else field for field in (*SIDES, *ANGLES, EXCESS, AREA)
)

INPUT = InputTable(
    "INPUT",
    _("Triangles"),
    (
        Column(TRIANGLE, _("the name of the triangle"), required=False),
        *(Column(side, _("a side, in degrees of arc"), required=False) for side in SIDES),
        Column(ANGLES[0], _("the angle that faces a, in degrees"), required=False),
        Column(ANGLES[1], _("the angle that faces b, in degrees"), required=False),
        Column(ANGLES[2], _("the angle that faces c, in degrees"), required=False),
    ),
)
OUTPUT = LayerOutput(
    "OUTPUT", _("Solved triangles"), AS_TABLE, (TRIANGLE, *_STORED, SOLUTION, *LENGTHS, *fields.VERDICT)
)
RESULTS = results_table(TRIANGLE, *_STORED, Field("solutions", _("Solutions"), Kind.INTEGER), CHECK)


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
            return triangle_sections(rows.numbered() | {"id": ids}, every, every_notes)

        outputs = {
            OUTPUT: lambda: Features(_stored(every), notes=every_notes),
            RESULTS: lambda: Features(_stored(described(numbers, np.zeros_like(numbers))), notes=notes),
        }
        return Outcome(notes, outputs, protocol, ids)


def _columns(triangles: Matrices, failed: Mask, radius: float) -> dict[str, Floats]:
    solved = np.where(failed[:, None], np.nan, triangles)
    excess = triangle.excess(solved)
    lengths = {field.name: radius * side for field, side in zip(LENGTHS, solved.T)}
    derived = {"excess": excess, "area": radius**2 * excess, "check": triangle.misclosure(solved)}
    return dict(zip(triangle.ELEMENTS, triangles.T)) | lengths | derived


def _stored(columns: dict[str, Floats]) -> dict[str, Floats]:
    """In degrees, to fifteen digits, so that a typed 60 does not come back as 59.99999999999999."""
    degrees = {field.name: np.degrees(columns[field.name]).tolist() for field in _FINE}
    return columns | {name: np.array([float(f"{value:.15g}") for value in values]) for name, values in degrees.items()}

"""The protocols of the classical tasks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats, Indices, Points, texts
from ...core.classical.chain import SolvedRows
from ...core.classical.figure import Figure
from ...core.limits import Limits
from ...core.points import PointSet
from ...core.problems import RowNotes
from ...core.table import Columns, Field, Kind
from ...i18n import _, tr
from ..fields import common as fields
from ..model import Marks, Section, Sketch, Table
from .common import given_marks, given_points, limits_used

POSITION = (fields.Y, fields.X, fields.M_Y, fields.M_X, fields.M_XY)
COMPARISON = (
    Field("spread", _("From the mean"), Kind.LENGTH),
    Field("spread_lim", _("Limit from the mean"), Kind.LENGTH),
    Field("known_dp", _("From the known point"), Kind.LENGTH),
    Field("known_lim", _("Limit from the known point"), Kind.LENGTH),
)
_SIGHTS_OF_HANSEN = [[2, 3], [2, 0], [2, 1], [3, 0], [3, 1]]
"""Among A, B, P and Q."""


@dataclass(frozen=True)
class SolvedFigures:
    figure: Figure
    solved: SolvedRows
    measured: Table
    checks: Sequence[Field]
    results: Columns
    notes: RowNotes
    points: Columns
    limits: Mapping[str, Field | None]
    """The key of each limit of the method, with the check that it stands over."""


def figure_sketch(
    figures: SolvedFigures, known: PointSet, is_sjtsk: bool, sights: Floats, paths: list[Points], circles: Floats | None
) -> Sketch:
    new = figures.solved.points
    marks = Marks(new.ids, new.yx, new.notes.warned)
    given = given_marks(known, _given(figures, known))
    return Sketch(given, marks, sights, is_sjtsk, paths=paths, circles=circles, is_small=len(new.ids) <= 2)


def figure_sections(figures: SolvedFigures, known: PointSet, sketch: Sketch, limits: Limits) -> list[Section]:
    solved, results = figures.solved, figures.results
    names = [field for field in figures.measured.fields if field.name in figures.figure.new]
    headers = {check.name: str(limits[key]) for key, check in figures.limits.items() if check}
    determinations = [
        Table(
            tr("Determinations"),
            (fields.ROW, name, fields.Y, fields.X, fields.M_XY, *COMPARISON),
            {**results, **solved.determined[name.name]},
        )
        for name in names
        if any(np.isfinite(solved.determined[name.name][field.name]).any() for field in COMPARISON)
    ]
    return [
        Table(tr("New points"), (fields.ID, *POSITION), figures.points, solved.points.notes),
        sketch,
        given_points(known, _given(figures, known)),
        figures.measured,
        Table(tr("Computation and checks"), (fields.ROW, *names, *figures.checks), results, figures.notes, headers),
        *determinations,
        limits_used(limits, (*figures.limits, "weak_figure", *["spread"] * bool(determinations))),
    ]


def _given(figures: SolvedFigures, known: PointSet) -> Indices:
    return known.among(*(figures.solved.roles[role] for role in figures.figure.given))


def measurements(shown: Sequence[Field], columns: Columns) -> Table:
    return Table(tr("Measurements"), (fields.ROW, *shown), columns)


def bearing_sections(
    shown: Sequence[Field], columns: Columns, notes: RowNotes, known: PointSet, ends: Indices, is_sjtsk: bool
) -> list[Section]:
    """`ends` is (n, 2): the two known points of each row."""
    used = known.among(ends.ravel())
    return [
        Table(tr("Bearings and distances"), (fields.ROW, *shown), columns, notes),
        Sketch(given_marks(known, used), None, known.yx[ends[~notes.failed]], is_sjtsk, is_small=len(used) <= 3),
        given_points(known, used),
    ]


def inaccessible_sections(
    measured: Table, results: Sequence[Field], notes: RowNotes, corners: Sequence[Points], limits: Limits
) -> list[Section]:
    """`corners` are A, B, P and Q of each row."""
    row = int(np.argmin(notes.failed))
    figure = np.stack([points[row] for points in corners])
    title = tr("The figure of row {row}, with the base P→Q pointing up", row=row + 1)
    base, ends = Marks(texts(["P", "Q"]), figure[2:]), Marks(texts(["A", "B"]), figure[:2])
    headers = {"ratio": str(limits["hansen_ratio"])}
    return [
        Table(tr("Computation and checks"), (fields.ROW, *results), measured.columns, notes, headers),
        Sketch(base, ends, figure[_SIGHTS_OF_HANSEN], turned=False, paths=[figure[:2]], title=title, is_small=True),
        measured,
        limits_used(limits, ("hansen_ratio", "weak_figure")),
    ]

"""The base of the tasks that fix new points by a figure of two measurements for each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ....core.arrays import Floats, Indices, Points, distinct_pairs, repeated, take
from ....core.classical.chain import SolvedRows, solve_rows
from ....core.classical.figure import Figure, Settings
from ....core.classical.links import in_full
from ....core.job.points import Contribution
from ....core.points import PointSet
from ....core.precision import mean_errors
from ....core.problems import RowNotes
from ....core.table import Columns, Field
from ....i18n import _
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....report import Section
from ....report.protocols.classical import (
    COMPARISON,
    POSITION,
    SolvedFigures,
    figure_sections,
    figure_sketch,
    measurements,
)
from ...frame.algorithm import Algorithm, Group, Outcome
from ...frame.as_step import BEARING_LINES, AsStep, Drawn
from ...frame.common import ANGLE_UNIT, LIMITS, PRECISION
from ...frame.parameters import Choice
from ...frame.reading.points import POINTS, PointLayer, doubt_new_points
from ...frame.reading.tables import InputTable, Rows
from ...frame.run import Parameter, Run
from ...frame.writing.lines import bearing_lines
from ...frame.writing.outputs import LINES, NEW_POINTS, LayerOutput, results_table
from .lengths import (
    LENGTH_PARAMETERS,
    LENGTHS,
    LENGTHS_HELP,
    POINTS_WITH_ANY_HEIGHTS,
    SCALE_FIELDS,
    with_chosen_lengths,
)

COMBINING_HELP = _(
    "Rows with the same target give one point, their weighted mean, and the result table shows how far each lies "
    "from it. A row may use a point that another row computes."
)
_SHORTENED = {"spread_lim": "spr_lim", "known_lim": "kn_lim"}


class FigureTask(Algorithm):
    """A subclass sets `figure`, `table` and `checks`, besides what every algorithm sets."""

    family = Group.CLASSICAL
    figure: Figure
    table: InputTable
    checks: tuple[Field, ...]
    """The results of the figure's solver."""
    answers: tuple[Field, ...] = ()
    """Those of the checks that the calculator shows under the point."""
    options: tuple[Parameter[Any], ...] = ()
    limits: tuple[tuple[str, Field | None], ...] = ()
    """The key of each limit of the method, with the check that it stands over if it is the same for all rows."""
    lengths: tuple[str, ...] = ()
    measured_from: tuple[str, ...] = ()
    """The columns that may hold measured lengths, and the given points at which they get their scale."""
    typing_order: tuple[str, ...] = ()
    """The columns as a field sketch gives them, where the table has another order. The new points come last."""
    staying: tuple[str, ...] = ()
    only_with: tuple[tuple[str, str], ...] = ()
    only_without: tuple[tuple[str, str], ...] = ()
    """As in `AsStep`."""
    results: LayerOutput

    def __init_subclass__(cls) -> None:
        if "key" in vars(cls):
            own = [_of_role(field, role, cls.figure) for role in cls.figure.new for field in (*POSITION, *COMPARISON)]
            computed = {field.name for field in cls.checks}
            given = [field for field in cls.table.fields if field.name not in computed]
            cls.results = results_table(*given, *cls.checks, *own, *(SCALE_FIELDS if cls.lengths else ()))
            of_lengths = LENGTH_PARAMETERS if cls.lengths else ()
            cls.takes = (POINTS, cls.table, *cls.options, ANGLE_UNIT, *of_lengths, PRECISION, LIMITS)
            cls.gives = (NEW_POINTS, LINES, cls.results)
            cls.as_step = _as_step(cls)
            cls.explanation = (*cls.explanation, *[LENGTHS_HELP] * bool(cls.lengths), COMBINING_HELP)

    def figure_for(self, run: Run) -> Figure:
        return self.figure

    def measurements(self, run: Run, rows: Rows) -> Columns:
        """The columns as the figure wants them."""
        return rows.columns

    def circles(self, solved: SolvedRows, rows: Rows) -> Floats | None:
        """Circles that explain the figure: y, x and radius."""
        return None

    def paths(self, solved: SolvedRows, rows: Rows) -> list[Points]:
        """Lines that explain the figure, besides its sights."""
        return []

    def compute(self, run: Run) -> Outcome:
        settings = Settings(run[PRECISION], run[LIMITS])
        is_measured = run[LENGTHS] if self.lengths else False
        known = run[POINTS_WITH_ANY_HEIGHTS if is_measured else POINTS]
        rows = run[self.table]
        for role in self.figure.new:
            rows.columns[role] = in_full(rows.columns[role], known.points)
        figure, columns = self.figure_for(run), self.measurements(run, rows)
        if self.lengths:
            figure, columns = with_chosen_lengths(run, figure, columns, known, self.lengths, self.measured_from)
        solved = solve_rows(figure, known.points, columns, rows.notes, settings, run.step(0.2))
        new, position = (
            solved.points,
            {"id": solved.points.ids, "y": solved.points.yx[:, 0], "x": solved.points.yx[:, 1]},
        )
        for role in self.figure.new:
            doubt_new_points(known.axes, position, new.notes, rows.columns[role], rows.notes)
        return Outcome(
            rows.notes,
            {
                NEW_POINTS: lambda: Features(self._point_columns(solved), shapes.points(known.axes, new.yx), new.notes),
                LINES: lambda: bearing_lines(known.axes, solved.ids, solved.yx, *self._sights(solved, rows)),
                self.results: lambda: Features(self._result_columns(solved, rows), notes=rows.notes),
            },
            lambda: self._sections(known, rows, solved, settings),
            rows.columns[self.figure.new[0]],
            for_job=lambda: self._contribution(solved, rows),
        )

    def _contribution(self, solved: SolvedRows, rows: Rows) -> Contribution:
        """A row whose target the job has already is a check of that point."""
        new, good, figure = solved.points, np.flatnonzero(~rows.notes.failed), self.figure
        ids = {role: take(solved.ids, points[good], "") for role, points in solved.roles.items()}
        heirs, bases = (
            np.concatenate([ids[pair[side]] for pair in product(figure.new, figure.given)]) for side in (0, 1)
        )
        targets = np.concatenate([ids[role] for role in figure.new])
        apart, limit, spread = (
            np.concatenate([solved.determined[role][name][good] for role in figure.new])
            for name in ("known_dp", "known_lim", "spread")
        )
        checks = np.flatnonzero(np.isfinite(apart) | (spread > 0))
        doubts = RowNotes(len(targets))
        doubts.warn(apart > limit, "differs_in_step", apart=apart, limit=limit)
        points = PointSet(new.ids, new.yx, method=repeated(self.key, len(new.ids)), notes=new.notes)
        points = points.changed(**mean_errors(new.covariance))
        return Contribution(points, heirs, bases, targets[checks], doubts.select(checks))

    def _point_columns(self, solved: SolvedRows) -> Columns:
        new = solved.points
        position = {"id": new.ids, "y": new.yx[:, 0], "x": new.yx[:, 1]}
        return {**position, "method": repeated(self.key, len(new.ids)), **mean_errors(new.covariance)}

    def _result_columns(self, solved: SolvedRows, rows: Rows) -> Columns:
        columns = rows.numbered()
        for name, result in solved.results.items():
            # A bearing may be input and result at once; a failed row keeps the one that it was given.
            columns[name] = np.where(np.isnan(result), columns.get(name, np.nan), result)
        if self.lengths and "scale" not in solved.results:
            columns |= {field.name: np.full(len(rows), np.nan) for field in SCALE_FIELDS}
        for role, own in solved.determined.items():
            columns |= {_of_role(field, role, self.figure).name: own[field.name] for field in (*POSITION, *COMPARISON)}
        return columns

    def _sights(self, solved: SolvedRows, rows: Rows) -> tuple[Indices, Indices]:
        good = ~rows.notes.failed
        start, end = (
            np.stack([solved.roles[sight[side]][good] for sight in self.figure.sights], axis=1).ravel()
            for side in (0, 1)
        )
        return distinct_pairs(start, end)

    def _sections(self, known: PointLayer, rows: Rows, solved: SolvedRows, settings: Settings) -> Sequence[Section]:
        measured, results = measurements(self.table.fields, rows.numbered()), self._result_columns(solved, rows)
        points, sights = self._point_columns(solved), solved.yx[np.column_stack(self._sights(solved, rows))]
        checks = (*(SCALE_FIELDS if "scale" in solved.results else ()), *self.checks)
        figures = SolvedFigures(self.figure, solved, measured, checks, results, rows.notes, points, dict(self.limits))
        paths, circles = self.paths(solved, rows), self.circles(solved, rows)
        sketch = figure_sketch(figures, known.points, known.axes.is_sjtsk, sights, paths, circles)
        return figure_sections(figures, known.points, sketch, settings.limits)


def _as_step(task: type[FigureTask]) -> AsStep:
    figure, by_name = task.figure, {column.name: column for column in task.table.columns}
    # In the order of the work: where from, what was measured, and what to call the result.
    names = sorted(dict.fromkeys((*task.typing_order, *by_name)), key=lambda name: name in figure.new)
    choices = {each.name.lower(): each for each in task.options if isinstance(each, Choice)}
    return AsStep(
        POINTS,
        (task.table,),
        tuple(by_name[name] for name in names),
        drawn=(Drawn(BEARING_LINES, LINES),),
        numbered=figure.new,
        choices={name: choice for name, choice in choices.items() if name in by_name},
        known=figure.given,
        staying=task.staying,
        only_with=dict(task.only_with),
        only_without=dict(task.only_without),
    )


def _of_role(field: Field, role: str, figure: Figure) -> Field:
    """With two new points, each has its own fields: `y_p` and `y_q`."""
    if len(figure.new) == 1:
        return field
    return replace(field, name=f"{_SHORTENED.get(field.name, field.name)}_{role[-1]}", suffix=role[-1].upper())

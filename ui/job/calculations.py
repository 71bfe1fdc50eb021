"""Solves the calculator's tasks that a job keeps, on the job's points as they are now."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...algorithms.fieldwork.parts.polar_outputs import point_features
from ...algorithms.frame.run import Run
from ...algorithms.network.compute_survey import ALL_POINTS, SETTINGS
from ...core.angles import AngleUnit
from ...core.fieldwork.jobs.all_points import with_further_points
from ...core.points import UNKNOWN, PointSet, some_ids
from ...core.problems import RowNotes, problem
from ...layers.axes import Axes
from ...layers.sink import Features
from ...report import Protocol
from ..calculator.adding import layer_of
from ..calculator.answer import Question, solved
from ..calculator.known import read_known
from ..calculator.tasks import calculator_tasks
from .contents import Calculation


def as_calculation(question: Question) -> Calculation:
    return Calculation(question.task.algorithm.key, dict(question.typed), dict(question.settings), question.unit.name)


def with_calculations(
    run: Run, points: PointSet, axes: Axes, calculations: Sequence[Calculation]
) -> tuple[PointSet, list[Protocol]]:
    """The points with the calculated ones after them, and each task's protocol. A task may use an earlier point."""
    tasks, protocols = {task.algorithm.key: task for task in calculator_tasks()}, []
    for calculation in calculations:
        run.step(0.0)
        task = tasks[calculation.task]
        question = Question(task, calculation.typed, calculation.settings, AngleUnit[calculation.unit])
        named = [question.typed[name] for name in (*task.given, *task.new) if question.typed[name]]
        known = read_known(layer_of(_some(points, named, axes), ALL_POINTS), "id") if task.given else None
        answer = solved(question, known)
        if answer.result is None or answer.protocol is None:
            reason, title = answer.failure or answer.hint, task.algorithm.displayName()
            run.warn(problem("calculation_failed", task=title, ids=", ".join(named), reason=reason))
            continue
        protocols.append(answer.protocol())
        if task.new:
            new = _as_points(answer.result)
            if (is_taken := points.index.find(new.ids) != UNKNOWN).any():
                run.warn(problem("calculation_clashes", ids=some_ids(new.ids[is_taken])))
            points = with_further_points(points, new.select(np.flatnonzero(~is_taken)), run[SETTINGS])
    return points, protocols


def _some(points: PointSet, ids: list[str], axes: Axes) -> Features:
    """Those that are named. The first is added, since no task takes an empty layer."""
    found = points.index.find(ids)
    return point_features(axes, points.select(np.union1d(found[found >= 0], np.arange(min(len(points), 1)))))


def _as_points(result: Features) -> PointSet:
    columns, yx = result.columns, np.column_stack([result.columns["y"], result.columns["x"]])
    further = {name: columns[name] for name in ("z", "m_xy", "method", "code") if name in columns}
    return PointSet(columns["id"], yx, **further, notes=result.notes or RowNotes(len(result)))

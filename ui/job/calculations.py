"""Solves the calculator's tasks that a job keeps, on the job's points as they are now."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...algorithms.fieldwork.parts.polar_outputs import point_features
from ...algorithms.frame.common import LIMITS
from ...algorithms.frame.run import Run
from ...algorithms.network.compute_survey import ALL_POINTS, standard_of
from ...core.angles import AngleUnit
from ...core.arrays import repeated
from ...core.point_field.accuracy import classify
from ...core.points import UNKNOWN, IdIndex, some_ids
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
    run: Run, points: Features, axes: Axes, calculations: Sequence[Calculation]
) -> tuple[Features, list[Protocol]]:
    """The points with the calculated ones after them, and each task's protocol. A task may use an earlier point."""
    tasks, protocols = {task.algorithm.key: task for task in calculator_tasks()}, []
    for calculation in calculations:
        run.step(0.0)
        task = tasks[calculation.task]
        question = Question(task, calculation.typed, calculation.settings, AngleUnit[calculation.unit])
        named = [question.typed[name] for name in (*task.given, *task.new) if question.typed[name]]
        answer = solved(
            question, read_known(layer_of(_some(points, named, axes), ALL_POINTS), "id") if task.given else None
        )
        if answer.result is None or answer.protocol is None:
            reason, title = answer.failure or answer.hint, task.algorithm.displayName()
            run.warn(problem("calculation_failed", task=title, ids=", ".join(named), reason=reason))
            continue
        protocols.append(answer.protocol())
        if task.new:
            points = _with_new(run, points, answer.result, axes)
    return points, protocols


def _some(points: Features, ids: list[str], axes: Axes) -> Features:
    """Those that are named. The first is added, since no task takes an empty layer."""
    found = IdIndex(points.columns["id"]).find(ids)
    rows = np.union1d(found[found >= 0], np.arange(min(len(points), 1)))
    columns = {name: column[rows] for name, column in points.columns.items()}
    return point_features(axes, columns, (points.notes or RowNotes(len(points))).select(rows))


def _with_new(run: Run, points: Features, new: Features, axes: Axes) -> Features:
    ids, count = new.columns["id"], len(new)
    is_free = IdIndex(points.columns["id"]).find(ids) == UNKNOWN
    if not is_free.all():
        run.warn(problem("calculation_clashes", ids=some_ids(ids[~is_free])))
    classes = classify(new.columns["m_xy"], new.columns["method"], standard_of(run), None, run[LIMITS])
    notes = (new.notes or RowNotes(count)).copy()
    notes.absorb(classes.notes, np.arange(count), failures=False)
    own = {"z": np.full(count, np.nan), "code": repeated("", count), "acc_class": classes.acc_class, **new.columns}
    columns = {name: np.r_[column, own[name][is_free]] for name, column in points.columns.items()}
    earlier = points.notes or RowNotes(len(points))
    return point_features(axes, columns, earlier.followed_by(notes.select(np.flatnonzero(is_free))))

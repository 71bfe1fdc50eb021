"""Runs a task's algorithm on one typed row."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ....core.angles import AngleUnit
from ....core.arrays import Floats
from ....core.points.typed import typed_corners
from ....core.problems import Problem, SurveyError
from ....core.table import Kind
from ....i18n import describe, tr
from ....layers.axes import Axes
from ....layers.sink import Features
from ....layers.sources.held import HeldTable
from ....report import Protocol, Sketch
from ....report.protocols.common import given_marks
from ...classical.parts.lengths import LENGTHS
from ...fieldwork.reading.settings import MEAN_HEIGHT
from ...frame.common import ANGLE_UNIT
from ...frame.reading.pairs import point_named
from ...frame.reading.points import PointLayer
from ...office.parts.cadastre import CORNERS_COLUMN
from ..engine.kinds import own_parameters, typed_table
from ..stored.contents import Contents
from ..stored.step import Step
from .known import Known, new_run
from .tasks import Task

_NOT_TYPED_YET = ("empty_value", "no_direction", "half_direction", "no_circle", "too_few_corners")
_OF_A_SET = ("lengths_past_limit", "few_lengths_within")
_USERS_OWN_TEXT = ("value", "id", "layer")


@dataclass(frozen=True)
class Question:
    task: Task
    typed: Mapping[str, str]
    """The text of each column."""
    settings: Mapping[str, Any]
    unit: AngleUnit
    shared: Mapping[str, Any] = field(default_factory=dict)
    """The job's settings. They hold where its own are empty, as they will for its step."""

    def kept_in(self, contents: Contents) -> Contents:
        """Returns the job with this as its last step. A row of a set joins the last step, if that is such a set."""
        step = self.as_step(contents)
        for last in contents.tasks[-1:] if self.task.is_of_a_set else ():
            if replace(last, rows=step.rows, id=step.id) == step:
                step = replace(last, rows=(*last.rows, *step.rows))
        return contents.with_step(step)

    def as_step(self, contents: Contents) -> Step:
        algorithm, values = self.task.algorithm, {**self.settings, ANGLE_UNIT.name: ANGLE_UNIT.position_of(self.unit)}
        if ANGLE_UNIT not in algorithm.takes:
            del values[ANGLE_UNIT.name]
        return Step(algorithm.key, (dict(self.typed),), own_parameters(algorithm, values, contents))


@dataclass
class Answer:
    result: Features | None = None
    """The algorithm's main output. None unless the row was solved."""
    row: Features | None = None
    """Its result table."""
    protocol: Callable[[], Protocol] | None = None
    sketch: Sketch | None = None
    """As much of the figure as is known, even of a row that failed."""
    axes: Axes | None = None
    hint: str = ""
    failure: str = ""
    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    others: dict[str, Features] = field(default_factory=dict)
    """The solutions that were not chosen, by the label of their choice."""


def answer_to(question: Question, known: Known | None) -> Answer:
    """`known` may be None for a task with no known points."""
    answer = solved(question, known)
    if answer.result is not None:
        for name, choice in question.task.choices.items():
            for option in (option for option in choice.options if option != question.typed[name]):
                other = solved(replace(question, typed={**question.typed, name: option}), known).result
                if other is not None:
                    answer.others[tr(option)] = other
    elif answer.hint and answer.sketch:
        answer.sketch = replace(answer.sketch, circles=_fixed_circles(question, known))
    return answer


def _fixed_circles(question: Question, known: Known | None) -> Floats | None:
    """Those that no measurement changes, such as the danger circle: it matters most before anything is measured."""
    measured = [column.name for column in question.task.table.columns if column.field.kind is not Kind.TEXT]
    first, second = (
        solved(replace(question, typed={**question.typed, **dict.fromkeys(measured, trial)}), known).sketch
        for trial in "12"
    )
    if first is None or second is None or first.circles is None or second.circles is None:
        return None
    return first.circles if np.array_equal(first.circles, second.circles) else None


def solved(question: Question, known: Known | None) -> Answer:
    task, answer = question.task, Answer()
    run = new_run(task.algorithm, _parameters(question, known))
    run.held[task.table.name] = _one_row(question)
    run.angle_unit = run.values[ANGLE_UNIT] = question.unit
    try:
        if known and task.form.points:
            run.held[task.form.points.name] = _used_points(question, known, answer)
            run.facts += known.facts
            run.warnings += known.warnings
        outcome = task.algorithm.compute(run)
    except SurveyError as error:
        answer.failure = _in_words(question, error.problem)
        return answer

    is_solved = not outcome.notes.failed[0]
    if task.new or (is_solved and task.given):
        answer.sketch = next((each for each in outcome.protocol() if isinstance(each, Sketch)), answer.sketch)
    problems = outcome.notes.problems().get(0, [])
    notes = list(dict.fromkeys(_in_words(question, problem) for problem in problems))
    answer.warnings = [describe(problem, question.unit) for problem in run.warnings if problem.code not in _OF_A_SET]
    if is_solved:
        answer.result = outcome.outputs[task.algorithm.gives[0]]()
        answer.row = next(make for output, make in outcome.outputs.items() if output.name == "RESULTS")()
        answer.protocol = lambda: task.algorithm.protocol(run, outcome)
        (answer.warnings if outcome.notes.warned[0] else answer.remarks).extend(notes)
    elif problems[0].code in _NOT_TYPED_YET:
        answer.hint = _what_is_missing(question) or notes[0]
    else:
        answer.failure = notes[0]
    return answer


def _parameters(question: Question, known: Known | None) -> dict[str, Any]:
    parameters = {**question.shared, **{name: value for name, value in question.settings.items() if value != ""}}
    if known and parameters.get(LENGTHS.name) and parameters.get(MEAN_HEIGHT.name) is None:
        parameters[MEAN_HEIGHT.name] = known.usual_height
    return parameters


def _one_row(question: Question) -> HeldTable:
    task, typed = question.task, dict(question.typed)
    for role in task.new:
        # The result shows before the point has a number.
        typed[role] = typed[role] or (f"{role[-1].upper()}?" if len(task.new) > 1 else "?")
    return typed_table(tr("Calculator"), task.form, [typed])


def _used_points(question: Question, known: Known, answer: Answer) -> PointLayer:
    """Also puts them in `answer`, so that they are drawn whatever fails later."""
    points, positions, errors = known.layer.points, [], []
    numbers = [question.typed[name] for name in question.task.given if name != CORNERS_COLUMN.name]
    for number in filter(None, (*numbers, *typed_corners(question.typed.get(CORNERS_COLUMN.name, ""), points))):
        try:
            positions.append(point_named(points, number))
        except SurveyError as error:
            errors.append(error)
    given = known.only(positions).points
    answer.axes, answer.sketch = known.layer.axes, Sketch(given_marks(given, given.usable()), None)
    if errors:
        raise errors[0]
    for number in filter(None, (question.typed[name] for name in question.task.new)):
        # A new point with a known point's number is compared with it.
        with suppress(SurveyError):
            positions.append(point_named(points, number))
    return known.only(positions)


def _what_is_missing(question: Question) -> str:
    task = question.task
    required = [column.name for column in task.form.typed_columns if column.required and column.name not in task.new]
    empty = [task.labels[name] for name in required if not question.typed[name]]
    return tr("Fill in: {fields}.", fields=", ".join(empty)) if empty else ""


def _in_words(question: Question, problem: Problem) -> str:
    """With the form's labels where a table's note has column names."""
    labels = question.task.labels
    values = {
        name: labels.get(value, value) if isinstance(value, str) and name not in _USERS_OWN_TEXT else value
        for name, value in problem.values.items()
    }
    return describe(Problem(problem.code, values), question.unit)

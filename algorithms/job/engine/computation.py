"""A whole job, computed: its survey, and each step on the points so far."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from typing import Any

import numpy as np
from qgis.core import QgsProcessingFeedback

from ....core.arrays import Mask, texts
from ....core.job.pegs.check import Pegs, check_pegs
from ....core.job.points import JobPoints
from ....core.points import PointSet
from ....layers.axes import Axes
from ....layers.geometry import shapes
from ....layers.geopackage import ResultTable
from ....layers.sink import Features
from ...fieldwork.parts.polar_outputs import point_features
from ...fieldwork.reading.books import PREFIX
from ...frame.as_step import Drawn
from ...frame.writing.outputs import AS_POLYGONS, LayerOutput
from ...network.compute_survey import ALL_POINTS
from ..stored.contents import DRAWING_TASK, Contents
from ..stored.step import Step
from ..stored.storage import OF_STEPS, Results
from .job_map import JobMap
from .kinds import shared_parameters, step_kinds
from .progress import PartOf
from .steps import StepInput, StepResult, in_hindsight, newly_doubted, referred_by, run_step
from .survey import SurveyStep, compute_survey_step, survey_inputs

POINTS = "points"
_SURVEY_SHARE = 0.8
"""Of the progress bar, where the survey is computed too."""


@dataclass(frozen=True, eq=False)
class Computation:
    contents: Contents
    survey: SurveyStep = field(default_factory=SurveyStep)
    steps: tuple[StepResult, ...] = ()
    """One for each step of the contents, unless it `is_cancelled`."""
    is_cancelled: bool = False
    trials: tuple[SurveyStep, ...] = ()
    """Surveys that took a design for a step's, which it is not. With them, no edit of a step repeats one."""
    map: JobMap = field(default_factory=JobMap)

    @property
    def axes(self) -> Axes:
        return self.survey.axes

    @property
    def table(self) -> JobPoints:
        """The points after the last step."""
        return self.steps[-1].points if self.steps else self.survey.points

    @property
    def points(self) -> PointSet:
        """The given ones, and all that are computed."""
        return self.table.points

    @cached_property
    def pegs(self) -> Pegs:
        tolerances, limits = (
            (self.contents.tolerance, self.contents.height_tolerance),
            self.survey.settings.rules.limits,
        )
        measured = self.survey.pegs.doubting(self.points, newly_doubted(self.survey.points, self.table))
        return check_pegs(measured, self.points, limits, tolerances, is_sjtsk=self.axes.is_sjtsk)

    @cached_property
    def design(self) -> Mask:
        """Which of `points` are marked as a design, or are points of the map with a measured peg."""
        rows = self.points.index.find([*self.contents.design, *self.survey.pegs.by_design])
        return np.isin(np.arange(len(self.points)), rows)

    @property
    def has_result(self) -> bool:
        """A drawing of the given points is one only if it shows something, and no book waits to be computed."""
        steps = (
            each
            for each in self.steps
            if each.step.task != DRAWING_TASK or (any(map(len, each.layers)) and not self.survey.books)
        )
        return bool(self.survey.computed or any(result.computed for result in steps) or len(self.pegs))

    def new_points(self) -> PointSet:
        return self.points.select(np.flatnonzero(self.table.is_new))

    def input_of(self, step: Step) -> StepInput:
        """Returns what a step would be computed from: in the place of the one with its id, or else as the last."""
        return _input(step, self.before(step), self.survey, shared_parameters(self.contents), self.map)

    def before(self, step: Step) -> dict[str, StepResult]:
        """Returns the results of the steps that come before it, by their ids."""
        return {result.step.id: result for result in takewhile(lambda each: each.step.id != step.id, self.steps)}

    @cached_property
    def _drawn(self) -> dict[str, Drawn]:
        forms = (step_kinds()[step.task][1] for step in self.contents.steps if step.task in step_kinds())
        return {OF_STEPS + drawn.table: drawn for form in forms for drawn in form.drawn}

    @cached_property
    def step_layers(self) -> dict[str, LayerOutput]:
        """By the name of its table, each layer that some step draws in. One that is switched off keeps its layer."""
        return {name: drawn.shown or drawn.output for name, drawn in self._drawn.items()}

    @property
    def hidden_layers(self) -> set[str]:
        return {name for name, drawn in self._drawn.items() if drawn.is_hidden}

    @cached_property
    def results(self) -> Results:
        """Every table that the job's file has of this computation."""
        parts: dict[str, list[Features]] = {name: [] for name in self.step_layers}
        for result in (each for each in self.steps if each.layers):
            for drawn, features in zip(step_kinds()[result.step.task][1].drawn, result.layers):
                parts[OF_STEPS + drawn.table].append(features)
        of_steps = {
            name: ResultTable(layer.fields, parts[name] or [_nothing(self._drawn[name], self.axes)])
            for name, layer in self.step_layers.items()
        }
        points = ResultTable(ALL_POINTS.fields, [point_features(self.axes, self.points)])
        return {POINTS: points, **self.survey.results, **of_steps, **self.map.results}


def compute(
    contents: Contents, feedback: QgsProcessingFeedback | None = None, earlier: Computation | None = None
) -> Computation:
    """Computes a job. What an `earlier` computation has worked out from the same inputs is taken over.

    It touches no widget and no project. Once `feedback` is cancelled, it returns as far as it got.
    """
    feedback = feedback or QgsProcessingFeedback()
    job_map = JobMap.of(contents, earlier.map if earlier else None)
    computation = _compute(contents, feedback, earlier, {}, job_map)
    # Only the steps can tell whether they give a design point. One that they do not is given by its first measurement.
    while not computation.is_cancelled:
        pegs, names = computation.survey.pegs, [*computation.survey.pegs.by_design]
        homes = pegs.designs.homes_of(
            {name for name, row in zip(names, computation.points.index.find(names)) if row < 0}
        )
        if homes == pegs.designs.homes:
            break
        trials = (*computation.trials, computation.survey)
        computation = replace(_compute(contents, feedback, earlier, homes, job_map), trials=trials)
    return computation


def _compute(
    contents: Contents,
    feedback: QgsProcessingFeedback,
    earlier: Computation | None,
    homes: Mapping[str, str],
    job_map: JobMap,
) -> Computation:
    is_same = earlier and survey_inputs(earlier.contents) == survey_inputs(contents)
    surveys = (earlier.survey, *earlier.trials) if earlier and is_same else ()
    survey, done = (
        next((each for each in surveys if each.pegs.designs.homes == homes and not each.was_cut_short), None),
        0.0,
    )
    if survey is None:
        survey, done = compute_survey_step(contents, PartOf(feedback, 0.0, _SURVEY_SHARE), homes), _SURVEY_SHARE
        survey.points = survey.points.with_prefix(contents.settings.get(PREFIX.name, "")).with_codes(contents.codes)
    before = {result.step.id: result.as_run for result in earlier.steps} if earlier else {}
    shared, results = shared_parameters(contents), dict[str, StepResult]()
    share = (1 - done) / max(len(contents.steps), 1)
    for number, step in enumerate(contents.steps):
        given, result = _input(step, results, survey, shared, job_map), before.get(step.id)
        if not (result and result.given.is_same(given)):
            result = run_step(given, PartOf(feedback, done + number * share, share))
        if feedback.isCanceled():
            break
        results[step.id] = result
    last, shown = _points_after(results, survey), dict[str, StepResult]()
    for key, each in results.items():
        shown[key] = in_hindsight(each, last, shown, PartOf(feedback, 1.0, 0.0))
    return Computation(contents, survey, tuple(shown.values()), feedback.isCanceled(), map=job_map)


def _points_after(results: dict[str, StepResult], survey: SurveyStep) -> JobPoints:
    return next(reversed(results.values())).points if results else survey.points


def _input(
    step: Step, earlier: dict[str, StepResult], survey: SurveyStep, shared: dict[str, Any], job_map: JobMap
) -> StepInput:
    referred = referred_by(step, earlier)
    takes_map = step.task in step_kinds() and step_kinds()[step.task][1].map
    return StepInput(
        step, _points_after(earlier, survey), survey.axes, shared, referred, job_map if takes_map else None, survey
    )


def _nothing(drawn: Drawn, axes: Axes) -> Features:
    is_polygons = (drawn.shown or drawn.output).geometry == AS_POLYGONS
    nowhere = shapes.polygons(axes, np.zeros((0, 2, 2))) if is_polygons else shapes.lines(axes, *np.zeros((2, 0, 2)))
    return Features({"id": texts([])}, replace(nowhere, wkb_type=drawn.wkb_type or nowhere.wkb_type))

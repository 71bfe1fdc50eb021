"""Runs one step of a job, by its algorithm's own `compute`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ....core.arrays import Indices, Mask, texts
from ....core.cadastre.staking.measured import of_a_survey
from ....core.job.points import Contribution, JobPoints, JobTerrain
from ....core.parcels.numbered import Boundaries
from ....core.points import PointSet
from ....core.points.numbers import some_ids
from ....core.problems import FAILED, OK, WARNING, Problem, RowNotes, SurveyError, problem
from ....i18n import _, describe, describe_all, tr, worded_for_a_job
from ....layers.axes import Axes
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....report import Protocol
from ...frame.algorithm import Outcome
from ...frame.as_step import AsStep
from ...frame.common import ANGLE_UNIT
from ...frame.reading.points import PointLayer
from ...frame.run import POINT_ERRORS, Marked, Run
from ...office.parts.cadastre import HeldParcels
from ...site.parts.ground import AS_SURVEYED, AsSurveyed
from ..stored.step import WITHOUT_PREFIX, Step
from .job_map import JobMap
from .kinds import step_kinds, typed_table
from .survey import SurveyStep, protocol_of

OFF = "off"
_MOST_MESSAGES = 5
_USUAL_IN_A_JOB = ("assumed_local", "assumed_local_table", "no_new_points")
"""A job names a local system once, a transformation's table is meant to be local, and a taped line may only check."""
_ENDS_OF_A_LINE = ("station", "ref", "target")


@dataclass(frozen=True, eq=False)
class StepInput:
    """All that a step is computed from."""

    step: Step
    points: JobPoints
    axes: Axes
    shared: Mapping[str, Any]
    referred: Mapping[str, HeldParcels | JobTerrain | None]
    """The parcels or the terrain that it refers to, by parameter. None where the earlier step gives none."""
    map: JobMap | None = None
    """Only for a step that takes it."""
    survey: SurveyStep | None = None
    """Another one comes with other `points`."""

    def is_same(self, other: StepInput) -> bool:
        """Results never change, so the very same ones need no comparing."""
        return (
            (self.step, self.shared) == (other.step, other.shared)
            and self.points is other.points
            and self.map is other.map
            and all(parcels is other.referred[name] for name, parcels in self.referred.items())
        )


@dataclass(frozen=True, eq=False)
class StepResult:
    given: StepInput
    points: JobPoints
    """The job's points after it."""
    state: str
    """`OK`, `WARNING`, `OFF`, or `FAILED` if it gives nothing."""
    messages: list[str] = field(default_factory=list)
    """Why it is not ok."""
    row_notes: RowNotes | None = None
    """Of its algorithm's rows, if it got as far as those."""
    layers: tuple[Features, ...] = ()
    """One for each `Drawn` of its task, if it was computed."""
    computed: tuple[Run, Outcome] | None = None
    said: Contribution = field(default_factory=Contribution)
    parcels: HeldParcels | None = None
    """For the steps that refer to it."""
    doubts: tuple[Problem, ...] = ()
    """What the job has against its points, and its algorithm knows nothing of. The `messages` end with these."""
    before_hindsight: StepResult | None = None
    """Only where a later step puts its result in doubt."""

    @property
    def as_run(self) -> StepResult:
        """The result as it is with no later step."""
        return self.before_hindsight or self

    @property
    def step(self) -> Step:
        return self.given.step

    @property
    def offered(self) -> HeldParcels | JobTerrain | None:
        """What a later step can refer to."""
        return self.parcels or self.said.terrain

    @property
    def drawn(self) -> Features | None:
        return self.layers[0] if self.layers else None

    @property
    def new_points(self) -> PointSet:
        return self.points.points.select(np.arange(len(self.given.points.points), len(self.points.points)))

    def protocol(self) -> Protocol | None:
        """In the language now in force, and with no header. None unless the step was computed."""
        return protocol_of(*self.computed) if self.computed else None


def title_of(step: Step) -> str:
    task = tr(step_kinds()[step.task][0].title) if step.task in step_kinds() else step.task
    return f"{task}: {step.title}" if step.title else task


def run_step(given: StepInput, feedback: QgsProcessingFeedback) -> StepResult:
    """A step that fails says why, and leaves the points as they were."""
    step = given.step
    if not step.is_on:
        return StepResult(given, given.points, OFF)
    if step.task not in step_kinds():
        return StepResult(given, given.points, FAILED, [describe(problem("unknown_task", task=step.task))])
    if step.parameters.get(WITHOUT_PREFIX) and (prefix := given.points.points.prefix):
        result = run_step(replace(given, points=given.points.with_prefix("")), feedback)
        return replace(result, given=given, points=result.points.with_prefix(prefix))
    kind, form = step_kinds()[step.task]
    run = Run(kind().relabelled(), {**given.shared, **step.parameters}, QgsProcessingContext(), feedback)
    with run.algorithm.naming_settings(), worded_for_a_job():
        try:
            return _computed(given, form, run)
        except SurveyError as error:
            return StepResult(given, given.points, FAILED, [describe(error.problem, run.angle_unit)])


def _computed(given: StepInput, form: AsStep, run: Run) -> StepResult:
    _hand_over_inputs(given, form, run)
    if ANGLE_UNIT in run.algorithm.takes:
        run.angle_unit = run[ANGLE_UNIT]
    outcome: Outcome = run.algorithm.compute(run)
    notes = outcome.notes
    if notes.unused.all():
        return StepResult(given, given.points, FAILED, _row_messages(run, outcome), notes)
    contribution = outcome.for_job()
    if terrain := contribution.terrain:
        contribution = replace(contribution, terrain=replace(terrain, name=title_of(given.step)))
    is_taken = given.points.is_taken(contribution.points.ids) & ~np.isin(contribution.points.ids, contribution.checked)
    if len(contribution.points):
        run.state(POINT_ERRORS, Marked(_("their own mean errors, or those of their quality codes")))
    if is_taken.any():
        run.warn(problem("step_numbers_taken", ids=some_ids(contribution.points.ids[is_taken])))
    run.warnings[:] = [warning for warning in run.warnings if warning.code not in _USUAL_IN_A_JOB]
    messages = [describe(warning, run.angle_unit) for warning in run.warnings]
    messages += _row_messages(run, outcome)
    layers = tuple(outcome.outputs[each.output]() for each in form.drawn)
    drawn = layers[0] if layers else None
    parcels = _held(drawn, contribution.parcels, given.axes) if drawn and contribution.parcels else None
    after = given.points.after(contribution)
    of_rows = None if outcome.result_wording else notes
    result = StepResult(
        given, after, WARNING if messages else OK, messages, of_rows, layers, (run, outcome), contribution, parcels
    )
    # A step that leaves a point in doubt is not ok, even if none of its rows is to blame.
    untold = [] if messages else _doubts(after.points, newly_doubted(given.points, after), "doubtful_point")
    return _with_doubts(result, untold) if untold else result


def in_hindsight(
    result: StepResult, last: JobPoints, earlier: Mapping[str, StepResult], feedback: QgsProcessingFeedback
) -> StepResult:
    """Returns the result with a warning if later steps put in doubt a point that it gives, or that it rests on.

    `last` are the points after the last step, and `earlier` the steps before this one, in hindsight too.
    """
    if result.computed is None or not len(late := newly_doubted(result.points, last)):
        return result
    said, points = result.said, result.points.points
    own = np.arange(len(result.given.points.points), len(points))
    late = np.intersect1d(late, np.r_[own, points.index.find(np.r_[said.bases, said.swaying, said.used])])
    if not len(late):
        return result
    shown = _marked(result, last, late) if len(said.points) else _run_again(result, last, earlier, feedback)
    return replace(_with_doubts(shown, _doubts(last.points, late, "doubted_later")), before_hindsight=result)


def referred_by(step: Step, earlier: Mapping[str, StepResult]) -> dict[str, HeldParcels | JobTerrain | None]:
    return {name: earlier[to.step].offered if to.step in earlier else None for name, to in step.references.items()}


def _run_again(
    result: StepResult, last: JobPoints, earlier: Mapping[str, StepResult], feedback: QgsProcessingFeedback
) -> StepResult:
    """No number changes, but each area, line or triangle, and each paper, then shows its own warning."""
    known = result.given.points
    doubted = replace(known, points=known.points.changed(notes=last.points.notes.select(np.arange(len(known.points)))))
    again = run_step(replace(result.given, points=doubted, referred=referred_by(result.step, earlier)), feedback)
    return replace(result, layers=again.layers, computed=again.computed, said=again.said) if again.computed else result


def _marked(result: StepResult, last: JobPoints, late: Indices) -> StepResult:
    """A step that gives points is not run again, since a doubted point could change them."""
    if (drawn := result.drawn) is None:
        return result
    notes = drawn.notes.copy() if drawn.notes else RowNotes(len(drawn))
    rows, corners = _points_drawn(drawn, result.said.parcels, result.points.points)
    is_late: Mask = np.isin(corners, late)
    of_points = RowNotes(int(is_late.sum()))
    last.points.screen(corners[is_late], of_points)
    notes.absorb(of_points, rows[is_late])
    return replace(result, layers=(replace(drawn, notes=notes), *result.layers[1:]))


def newly_doubted(before: JobPoints, after: JobPoints) -> Indices:
    return np.setdiff1d(np.flatnonzero(after.points.notes.warned), np.flatnonzero(before.points.notes.warned))


def _doubts(points: PointSet, rows: Indices, sentence: str) -> list[Problem]:
    told, further = rows[:_MOST_MESSAGES], rows[_MOST_MESSAGES:]
    causes = points.notes.select(told).first_warnings()
    doubts = [problem(sentence, id=points.ids[row], cause=causes[place]) for place, row in enumerate(told.tolist())]
    return [*doubts, problem("further_doubted", ids=some_ids(points.ids[further]))] if len(further) else doubts


def _with_doubts(result: StepResult, doubts: list[Problem]) -> StepResult:
    messages = [*result.messages, *map(describe, doubts)]
    return replace(result, state=WARNING, messages=messages, doubts=(*result.doubts, *doubts))


def _points_drawn(drawn: Features, parcels: Boundaries | None, points: PointSet) -> tuple[Indices, Indices]:
    """Pairs each feature with the corners of its polygon, or with the points that its line names."""
    if parcels:
        rows, numbers = parcels.parcel, parcels.numbers
    else:
        ends = [drawn.columns[name] for name in _ENDS_OF_A_LINE if name in drawn.columns]
        rows, numbers = np.tile(np.arange(len(drawn)), len(ends)), np.concatenate([texts([]), *ends])
    pairs = np.unique(np.c_[rows, points.index.find(numbers)], axis=0)
    return pairs[:, 0], pairs[:, 1]


def _row_messages(run: Run, outcome: Outcome) -> list[str]:
    """Failures come first. Rows that share a note, as those of one survey line do, have it once."""
    notes, rows_of = outcome.notes, dict[str, list[str]]()
    noted = np.r_[np.flatnonzero(notes.failed), np.flatnonzero(notes.warned)]
    problems = notes.select(noted).problems()
    for place, row in enumerate(noted.tolist()):
        name = "" if outcome.row_names is None else outcome.row_names[row]
        rows_of.setdefault(describe_all(problems[place], run.angle_unit), []).append(
            name if outcome.result_wording else f"{row + 1} ({name})" if name else str(row + 1)
        )
    told = list(rows_of.items())[:_MOST_MESSAGES]
    messages = [
        tr(
            outcome.result_wording or (_("Rows {row}: {note}") if len(rows) > 1 else _("Row {row}: {note}")),
            row=some_ids(texts(rows), 4),
            note=note,
        )
        for note, rows in told
    ]
    further = len(noted) - sum(len(rows) for _note, rows in told)
    return [*messages, tr("Further rows with a note: {count}.", count=further)] if further else messages


def _hand_over_inputs(given: StepInput, form: AsStep, run: Run) -> None:
    if form.map:
        run.held[form.map.name] = export = (given.map or JobMap()).for_a_step
        if form.map in run.algorithm.takes:
            # A task that cannot do without the map says so before anything else.
            export()
    if form.points:
        if not len(given.points.points):
            raise SurveyError("step_without_points")
        points = given.points.to_stand_on
        if form.in_measured_order and given.survey:
            points = given.survey.coded.in_order(points, given.points.codes)
        run.held[form.points.name] = PointLayer.held(points, given.axes, tr("the job"))
    if form.is_terrain and given.survey:
        records, points = given.survey.coded, given.points.points
        coded, stations = records.in_order(points, given.points.codes), given.survey.stations_of(points)
        run.held[AS_SURVEYED] = AsSurveyed(records, coded, stations, given.survey.pegs.designs.marked)
    if form.code_list and given.survey:
        run.held[form.code_list] = given.survey.code_list
    if form.pegs and (survey := given.survey):
        pegs = survey.pegs.doubting(given.points.points, newly_doubted(survey.points, given.points))
        sightings = survey.books.observations if survey.books else None
        run.held[form.pegs.name] = of_a_survey(pegs, survey.points, sightings, ~survey.row_notes.skipped)
    if given.step.rows:
        run.held |= dict.fromkeys(
            (each.name for each in form.tables), typed_table(tr("the step's table"), form, given.step.rows)
        )
    for name, parcels in given.referred.items():
        if parcels is None:
            raise SurveyError("step_refers_to_nothing")
        run.held[name] = parcels
    if any(not (each.optional or each.name in run.held) for each in form.surfaces):
        raise SurveyError("step_without_terrain")
    if any(not (table.optional or table.name in run.held) for table in form.tables):
        raise SurveyError("step_without_rows")


def _held(features: Features, parcels: Boundaries, axes: Axes) -> HeldParcels:
    """Polygons with their names. Those of a division are named by their parcel and their part."""
    names = features.columns["id"].tolist()
    if "part" in features.columns:
        names = [f"{name} ({part})" for name, part in zip(names, features.columns["part"].tolist())]
    # The step that takes them looks at the corners itself, as they are by then.
    notes = features.notes.without("doubtful_point") if features.notes else None
    polygons = shapes.multipolygons(axes, parcels.rings, len(names))
    return HeldParcels(tr("an earlier step"), {"id": names}, polygons, notes, parcels)

"""What an office would send back, and what cannot be handed in at all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ....core.arrays import Texts, texts
from ....core.cadastre.plan import Plan
from ....core.points.numbers import some_ids
from ....core.problems import FAILED, WARNING, Problem, problem
from ....formats.coordinates.cadastral import SurveyRecord
from ....i18n import describe
from ..engine.computation import Computation
from ..engine.drawing import has_drawing
from ..engine.steps import StepResult, title_of
from ..engine.survey import SurveyStep, set_aside_problem
from ..stored.contents import DRAWING_TASK
from .new_points import USUAL_CODE, NewPoints

_MOST_NAMED = 40


@dataclass(frozen=True)
class Objection:
    problem: Problem
    details: Sequence[str] = ()
    """What the computation has said of it. A protocol has that in its chapters."""

    def told(self, most_details: int) -> str:
        more = ["…"] * (len(self.details) > most_details)
        return " ".join([describe(self.problem), *self.details[:most_details], *more])


def obstacle(computation: Computation) -> Problem | None:
    """Returns why the job cannot be handed in, or None if it can."""
    if computation.is_cancelled or computation.survey.was_cut_short:
        return problem("computation_unfinished")
    if not computation.has_result:
        return problem("nothing_computed")
    repeated = NewPoints(computation).repeated_numbers
    return problem("numbers_collide", ids=_named(repeated)) if len(repeated) else None


def objections(computation: Computation, *, is_for_cadastre: bool = True) -> list[Objection]:
    """Returns none for a sound job. The rules of the Czech cadastre apply only to a Czech job in S-JTSK."""
    new = NewPoints(computation)
    found = [*of_survey(computation.survey), *_of_steps(computation)]
    found += [Objection(set_aside_problem(each.correction)) for each in computation.contents.set_aside]
    found += _of_points("pegs_open", computation.pegs.design.ids[computation.pegs.is_open])
    found += _of_points("points_in_doubt", new.points.ids[new.points.notes.warned])
    found += _of_points("heights_in_doubt", new.heights.ids[new.heights.notes.warned | new.heights.notes.failed])
    return [*found, *_of_cadastre(new)] if is_for_cadastre or new.is_meant_for_cadastre else found


def survey_has_failed(survey: SurveyStep) -> bool:
    """A job that has only given points and steps lacks nothing."""
    return survey.stopped_by is not None and survey.stopped_by.code != "no_field_book"


def of_survey(survey: SurveyStep) -> Iterator[Objection]:
    if survey_has_failed(survey):
        yield Objection(problem("survey_failed"), [survey.failure])
    if survey.findings:
        yield Objection(problem("findings_open", count=len(survey.findings)), [text for _each, text in survey.findings])
    if survey.computed:
        outcome = survey.computed[1]
        is_failed = outcome.notes.failed if outcome.explained is None else outcome.notes.failed & ~outcome.explained
        if is_failed.any():
            numbers = np.flatnonzero(is_failed) + 1 if outcome.file_lines is None else outcome.file_lines[is_failed]
            lines = texts(list(map(str, numbers.tolist())))
            places = lines if outcome.files is None else outcome.files[is_failed] + ":" + lines
            yield Objection(problem("records_failed", count=len(lines), places=_named(places)))


def steps_handed_in(computation: Computation) -> Iterator[tuple[int, StepResult]]:
    """Each with its number. A drawing is left out if it has nothing, or if the job is for the cadastre."""
    for number, result in enumerate(computation.steps, 1):
        if result.step.task != DRAWING_TASK or (
            has_drawing(result) and not NewPoints(computation).is_meant_for_cadastre
        ):
            yield number, result


def _of_steps(computation: Computation) -> Iterator[Objection]:
    for number, result in steps_handed_in(computation):
        if result.state in (FAILED, WARNING):
            code = "step_has_failed" if result.state == FAILED else "step_has_warnings"
            yield Objection(problem(code, number=number, title=title_of(result.step)), result.messages)


def _of_cadastre(new: NewPoints) -> Iterator[Objection]:
    if not new.suits_cadastre:
        if new.is_meant_for_cadastre:
            yield Objection(problem("not_in_cadastres_system"))
        return
    ids = new.points.ids
    # A plan judges the codes of its points itself: one on a coarse boundary rightly has a coarse code.
    if not new.plans:
        yield from _of_points("worse_than_code_3", ids[new.is_in_map & (new.points.quality != USUAL_CODE)])
    yield from _of_points("points_unchecked", ids[new.is_in_map & ~new.is_checked])
    yield from _of_points("off_map_unknown", new.unknown_off_map)
    if new.record is None:
        yield Objection(problem("no_survey_record"))
        return
    yield from _of_plans(new.plans, new.record)
    yield from _of_points("no_full_number", ids[new.has_no_number])
    yield from _of_points("of_other_record", ids[new.is_of_other_record])
    yield from _of_points("full_number_given", ids[new.has_given_number])
    if len(new.repeated_numbers):
        yield Objection(problem("numbers_collide", ids=_named(new.repeated_numbers)))


def _of_plans(plans: Sequence[Plan], record: SurveyRecord) -> Iterator[Objection]:
    for plan in plans:
        if (plan.unit.code, plan.record) != (record.unit, int(record.number)):
            yield Objection(problem("plan_of_other_record", unit=plan.unit.code, record=plan.record))
        for parcel in plan.parcels:
            if any(remark.code == "building_without_type" for remark in parcel.remarks):
                yield Objection(problem("building_not_recorded", parcel=str(parcel.number)))
    numbers = ({each.number for each in plan.old_parcels} | {each.number for each in plan.parcels} for plan in plans)
    changed = Counter(str(number) for of_plan in numbers for number in sorted(of_plan))
    if twice := [number for number, count in changed.items() if count > 1]:
        yield Objection(problem("plans_overlap", ids=", ".join(twice)))


def _of_points(code: str, ids: Texts) -> list[Objection]:
    return [Objection(problem(code, count=len(ids), ids=_named(ids)))] if len(ids) else []


def _named(ids: Texts) -> str:
    """Three or more numbers in a row stand as a range, which can be typed in again."""
    runs: list[list[str]] = []
    for name in ids.tolist():
        if runs and name.isdecimal() and runs[-1][-1].isdecimal() and int(name) == int(runs[-1][-1]) + 1:
            runs[-1].append(name)
        else:
            runs.append([name])
    entries = [entry for run in runs for entry in ([f"{run[0]}–{run[-1]}"] if len(run) > 2 else run)]
    return some_ids(texts(entries), _MOST_NAMED)

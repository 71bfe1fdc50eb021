"""A job's one protocol, and the sheet of a single step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....core.table import Field
from ....i18n import _, describe, tr
from ....report import Facts, Heading, Paragraph, Protocol, Section, Sketch, Table
from ....report.fields import common as fields
from ....report.particulars import header_of
from ....report.protocols.common import given_points, rows_table
from ....report.running import chapter_of, limits_of
from ...frame.writing.protocol import when_computed
from ..engine.computation import Computation
from ..engine.steps import OFF, StepResult, newly_doubted, title_of
from ..engine.survey import SurveyStep
from ..stored.contents import Contents
from .new_points import NewPoints
from .objections import objections, of_survey, steps_handed_in, survey_has_failed
from .pegs import peg_sections

_EVERY_ROW = Contents().parameters()["REPORT_ROWS"]
_FEW_POINTS = 30
_BLANK = "_" * 30


def job_protocol(computation: Computation) -> Protocol:
    """What is open, the survey, each step, the pegs, the limits, and last the list of new points."""
    survey = _survey_chapter(computation.survey)
    chapters = [(survey.title, survey)] if survey else []
    for number, result in steps_handed_in(computation):
        chapter = step_chapter(result)
        chapters.append((f"{number}. {chapter.title}", replace(chapter, sections=list(_compact(chapter, result)))))
    if len(computation.pegs):
        stars = Paragraph(tr("In the survey's chapter, a peg has the number of its design point with an asterisk."))
        title = tr("Check of the pegs")
        chapters.append(
            (title, Protocol(title, [], [*[stars] * bool(computation.survey.computed), *peg_sections(computation)]))
        )
    sections = [
        *_opening(computation),
        *(section for heading, chapter in chapters for section in chapter_of(chapter, heading)),
        limits_of([chapter for _heading, chapter in chapters]),
        *NewPoints(computation).chapter(),
    ]
    return headed(computation, tr("Protocol of computations"), sections)


def peg_protocol(computation: Computation) -> Protocol:
    """For the client. What is open in the survey may touch the pegs, so it is not kept back."""
    found = [Paragraph(describe(each.problem), warning=True) for each in of_survey(computation.survey)]
    signed = Facts("", [(Field("", _("Checked by")), _BLANK), (Field("", _("Taken over by")), _BLANK)], in_line=True)
    return headed(computation, tr("Check of the pegs"), [*found, *peg_sections(computation), signed])


def step_sheet(computation: Computation, result: StepResult) -> Protocol:
    """One step's own protocol, with the job's header. That of a step that gave nothing says why."""
    chapter = step_chapter(result)
    number = 1 + [step.id for step in computation.contents.steps].index(result.step.id)
    sheet = headed(computation, f"{number}. {chapter.title}", chapter.sections)
    return replace(sheet, facts=[*chapter.facts, *sheet.facts], angle_unit=chapter.angle_unit)


def step_chapter(result: StepResult) -> Protocol:
    """With the user's title, and with no header."""
    title, protocol = title_of(result.step), result.protocol()
    if result.state == OFF:
        return Protocol(title, [], [Paragraph(tr("This step is switched off, and gives nothing."))])
    if protocol is None:
        return _failed(title, [tr("This step has failed, and gives nothing."), *result.messages])
    doubts = (Paragraph(describe(doubt), warning=True) for doubt in result.doubts)
    sections = [*doubts, *protocol.sections, *_points_used(result, protocol)]
    return replace(protocol, title=title, facts=_facts_that_matter(protocol), sections=sections)


def headed(computation: Computation, title: str, sections: Sequence[Section]) -> Protocol:
    """Returns a paper of the job. None of its tables is cut short."""
    header = header_of(computation.contents.header, computation.axes.name)
    return Protocol(title, [when_computed()], sections, max_rows=_EVERY_ROW, particulars=header)


def _opening(computation: Computation) -> Iterator[Section]:
    if found := objections(computation, is_for_cadastre=False):
        yield Heading(tr("What is open"))
        yield from (Paragraph(describe(each.problem), warning=True) for each in found)
        yield _doubted_by_steps(computation)


def _doubted_by_steps(computation: Computation) -> Table:
    """A later check may put a point in doubt, which the chapter that determines it then knows nothing of."""
    points, rows = computation.points, newly_doubted(computation.survey.points, computation.table)
    return rows_table(tr("Points that the steps put in doubt"), (fields.ID,), {"id": points.ids}, points.notes, rows)


def _survey_chapter(survey: SurveyStep) -> Protocol | None:
    title = tr("Survey")
    if protocol := survey.protocol():
        return replace(protocol, title=title, facts=_facts_that_matter(protocol))
    said = [*[survey.failure] * survey_has_failed(survey), *(text for _each, text in survey.findings), *survey.warnings]
    return _failed(title, said) if said else None


def _failed(title: str, reasons: Sequence[str]) -> Protocol:
    return Protocol(title, [], [Paragraph(reason, warning=True) for reason in reasons])


def _facts_that_matter(protocol: Protocol) -> list[tuple[str, str]]:
    """The time stands in the header, and it goes without saying that a step takes the job's points."""
    obvious = tr("the job"), tr("the step's table")
    return [(label, value) for label, value in protocol.facts if label != tr("Computed") and value not in obvious]


def _points_used(result: StepResult, protocol: Protocol) -> list[Section]:
    """The office wants the points that a computation stands on with their quality codes, which not every task lists."""
    titles = [section.title for section in protocol.sections if isinstance(section, Table)]
    if result.computed is None or tr("Given points") in titles:
        return []
    points, said = result.given.points.points, result.said
    return [given_points(points, points.among(points.index.find(np.r_[said.bases, said.checked])))]


def _compact(chapter: Protocol, result: StepResult) -> Iterator[Section]:
    """A sketch of few points needs little room, and that of a single small figure says no more than its table."""
    for section in chapter.sections:
        if not isinstance(section, Sketch):
            yield section
        elif not (section.is_small and len(result.step.rows) == 1):
            count = sum(len(marks.ids) for marks in (section.known, section.new) if marks)
            yield replace(section, is_small=section.is_small or count < _FEW_POINTS)

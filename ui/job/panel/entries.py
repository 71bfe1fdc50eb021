"""What the panel says of a computation: its state in a line, and the list of what wants a look."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ....algorithms.job.engine.computation import Computation
from ....algorithms.job.engine.steps import title_of
from ....algorithms.job.handing.pegs import PegFinding, peg_findings
from ....algorithms.job.stored.contents import DRAWING_TASK
from ....algorithms.job.stored.step import Step
from ....core.arrays import Indices, texts
from ....core.fieldwork.books.corrections import written
from ....core.fieldwork.findings import Cause, Finding, RecordKind
from ....core.points.numbers import short_numbers, some_ids
from ....core.problems import FAILED
from ....i18n import column_label, tr, value_name
from ....report.protocols.office.pegs import tally
from ...widgets import FAILURE, SUCCESS, WARNING, note_html
from ..editing import TapedSheet

_NOT_THERE_YET = ("no_field_book", "no_known_points")
_PAIRS_NAMED = 3


class Weight(Enum):
    """Each with its icon."""

    FAILURE = "/mIconCritical.svg"
    WARNING = "/mIconWarning.svg"
    REMARK = "/mIconInfo.svg"


@dataclass(frozen=True)
class Entry:
    text: str
    weight: Weight
    finding: Finding | None = None
    rows: Indices | None = None
    """The sightings that it is about, where it is no finding."""
    step: Step | None = None
    points: tuple[str, ...] = ()
    """The design points that it is about."""
    taped_rows: Indices | None = None
    listed: Indices | None = None
    """Rows of the job's points."""


def state_html(computation: Computation) -> str:
    code = computation.survey.stopped_by.code if computation.survey.stopped_by else ""
    if computation.is_cancelled:
        return note_html(tr("The computation was cancelled, so the job lacks some of its results."), WARNING)
    if code == "no_known_points":
        return note_html(tr("Add a coordinate list with the known points, or start a local system."), WARNING)
    if code == "no_field_book" and not (computation.contents.tasks or len(computation.pegs)):
        return note_html(
            tr("Add a field book, or go on with a step or the calculator.")
            if computation.survey.known
            else tr("Add a field book and a coordinate list."),
            WARNING,
        )
    if computation.survey.failure and code != "no_field_book":
        return note_html(tr("The job cannot be computed."), FAILURE)
    survey = computation.survey
    new = survey.heights.followed_by(computation.new_points()) if survey.is_only_levelled else computation.new_points()
    warned, found = int(new.notes.warned.sum()), len(survey.findings) + len(peg_findings(computation))
    text = tr(
        "New points: {count}, with a warning: {warned}. Findings: {found}.", count=len(new), warned=warned, found=found
    )
    pegs = computation.pegs
    is_untested = bool(pegs.deviations.lacks_tolerance.any())
    if len(pegs):
        of_pegs = tr("Type the tolerance of the pegs.") if is_untested else tally(pegs.deviations, ~pegs.notes.failed)
        text = f"{text} {of_pegs}"
    is_sound = not (
        warned or is_untested or any(entry.weight is not Weight.REMARK for entry in entries_of(computation))
    )
    return note_html(text, SUCCESS if is_sound else WARNING)


def entries_of(computation: Computation) -> list[Entry]:
    entries = [Entry(sentence, Weight.WARNING, finding) for finding, sentence in computation.survey.findings]
    code = computation.survey.stopped_by.code if computation.survey.stopped_by else ""
    if computation.survey.failure and code not in (*_NOT_THERE_YET, "stopped_by_finding", "cancelled"):
        entries.insert(0, Entry(computation.survey.failure, Weight.FAILURE))
    entries += map(_of_pegs, peg_findings(computation))
    entries += [Entry(text, Weight.WARNING) for text in computation.survey.warnings]
    notes = computation.survey.row_notes
    if len(rows := np.flatnonzero((notes.failed | notes.warned) & np.logical_not(computation.survey.explained))):
        entries.append(
            Entry(tr("Sightings with a note of their own: {count}.", count=len(rows)), Weight.WARNING, rows=rows)
        )
    taped = TapedSheet(computation, ()).notes
    if len(rows := np.flatnonzero(taped.failed | taped.warned)):
        entries.append(Entry(tr("Taped rows with a note: {count}.", count=len(rows)), Weight.WARNING, taped_rows=rows))
    for number, result in enumerate(computation.steps, 1):
        if result.step.task == DRAWING_TASK and not len(result.given.points.points):
            # It has come with a book whose known points are still to come.
            continue
        weight = Weight.FAILURE if result.state == FAILED else Weight.WARNING
        name = f"{number}. {title_of(result.step)}"
        entries += [Entry(f"{name} – {message}", weight, step=result.step) for message in result.messages]
    return entries + _twins(computation) + [Entry(text, Weight.REMARK) for text in computation.survey.remarks]


def _twins(computation: Computation) -> list[Entry]:
    first, second, apart = computation.table.twins
    if not len(first):
        return []
    shown = slice(_PAIRS_NAMED + 1)
    numbers = (short_numbers(computation.points.ids[rows[shown]]) for rows in (first, second))
    pairs = texts([f"{one} = {other} ({gap:.3f} m)" for one, other, gap in zip(*numbers, apart[shown])])
    text = tr("Two numbers in one place: {pairs}. Renumber one to join them.", pairs=some_ids(pairs, _PAIRS_NAMED))
    return [Entry(text, Weight.REMARK, listed=np.union1d(first, second))]


def _of_pegs(found: PegFinding) -> Entry:
    rows = np.array(sorted(row for each in found.measured for row in each.rows), dtype=np.intp)
    return Entry(
        found.text, Weight.WARNING, rows=rows, points=tuple(dict.fromkeys(each.design for each in found.measured))
    )


def accept_text(finding: Finding) -> str:
    """For the button that follows a finding's suggestion."""
    change = finding.remedy[0]
    if change.column == "drop_suffix":
        return tr("Drop the suffixes")
    if change.column == "addend":
        return tr("Add {value} to the book's numbers", value=change.value)
    if change.column == "angle_unit":
        return tr("Read the angles as: {unit}", unit=value_name("angle_unit", finding.suggest))
    if finding.cause is Cause.NUMBER_REUSED:
        return tr("Add {value} to these numbers", value=finding.suggest)
    if change.column == "prefix":
        return tr("Add the prefix {prefix}", prefix=change.value)
    if change.column == "distance_kind":
        return tr("Take the distances as: {kind}", kind=value_name("suggest", finding.suggest))
    if change.column == "distance_constant":
        return tr("Add {value} m to the distances", value=finding.suggest)
    if change.column == "y":
        return tr("Take the measured position")
    if change.column in ("station", "target"):
        is_swap = len({each.value for each in finding.remedy}) > 1
        return tr("Swap the numbers") if is_swap else tr("Change the number to {number}", number=change.value)
    value = f"{float(written('direction', change.value)):.4f}" if change.column == "direction" else finding.suggest
    return tr("Correct: {column} {value}", column=column_label(change.column), value=value)


def switch_off_text(finding: Finding) -> str:
    """Empty where there is nothing that leaving out would mend."""
    if finding.wrong_rows:
        is_occupation = finding.record is RecordKind.OCCUPATION
        return tr("Switch the occupations off") if is_occupation else tr("Switch the sightings off")
    return tr("Switch the known point off") if finding.cause is Cause.KNOWN_POINT and finding.point else ""

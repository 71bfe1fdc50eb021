"""What the panel says of a computation: its state in a line, and the list of what wants a look."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ....core.arrays import Indices
from ....core.fieldwork.books.corrections import written
from ....core.fieldwork.findings import Cause, Finding, RecordKind
from ....i18n import column_label, tr, value_name
from ...widgets import FAILURE, SUCCESS, WARNING, note_html
from ..computing import Computation

_NOT_THERE_YET = ("no_field_book", "no_known_points")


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


def state_html(computation: Computation) -> str:
    code = computation.stopped_by.code if computation.stopped_by else ""
    if code == "no_known_points":
        return note_html(tr("Add a coordinate list with the known points, or start a local system."), WARNING)
    if code == "no_field_book":
        return note_html(
            tr("Add a field book, or go on with the calculator.")
            if computation.known
            else tr("Add a field book and a coordinate list."),
            WARNING,
        )
    if computation.failure:
        return note_html(tr("The job cannot be computed."), FAILURE)
    new = computation.new_points()
    warned, found = int(new.notes.warned.sum()), len(computation.findings)
    text = tr(
        "New points: {count}, with a warning: {warned}. Findings: {found}.", count=len(new), warned=warned, found=found
    )
    is_sound = not (warned or any(entry.weight is not Weight.REMARK for entry in entries_of(computation)))
    return note_html(text, SUCCESS if is_sound else WARNING)


def entries_of(computation: Computation) -> list[Entry]:
    entries = [Entry(sentence, Weight.WARNING, finding) for finding, sentence in computation.findings]
    code = computation.stopped_by.code if computation.stopped_by else ""
    if computation.failure and code not in (*_NOT_THERE_YET, "stopped_by_finding"):
        entries.insert(0, Entry(computation.failure, Weight.FAILURE))
    entries += [Entry(text, Weight.WARNING) for text in computation.warnings]
    notes = computation.row_notes
    if len(rows := np.flatnonzero((notes.failed | notes.warned) & np.logical_not(computation.explained))):
        entries.append(
            Entry(tr("Sightings with a note of their own: {count}.", count=len(rows)), Weight.WARNING, rows=rows)
        )
    return entries + [Entry(text, Weight.REMARK) for text in computation.remarks]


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

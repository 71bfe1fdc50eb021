"""The verdict on a whole set, and the verdicts that an earlier step left on the rows of an input."""

from __future__ import annotations

import numpy as np

from ....core.problems import FAILED, OK, WARNING, RowNotes
from ....i18n import _
from ....report.fields import common as fields
from ..writing.outputs import ValueOutput
from .tables import Column, Rows

EARLIER_VERDICT = (
    Column(fields.STATUS, _("the status from an earlier step; a warning is kept"), required=False),
    Column(fields.NOTE, _("the note that goes with it"), required=False),
)
VERDICT = ValueOutput("VERDICT", _("Verdict on the set: ok or warning"), is_text=True)


def verdict(passed: bool) -> str:
    return OK if passed else WARNING


def with_earlier_verdict(notes: RowNotes, rows: Rows, *, as_they_are: bool = False) -> RowNotes:
    """`notes`, followed by what an earlier step said of each row.

    A list that is passed on again and again takes its notes `as_they_are`, or each would grow at every step.
    """
    code = "own_note" if as_they_are else "earlier_note"
    status, note = rows.columns["status"], rows.columns["note"]
    doubtful = np.array([word.lower() in (WARNING, FAILED) for word in status.tolist()], dtype=bool)
    noted = (note != "") & (doubtful | has_verdict(rows))
    merged = RowNotes(len(notes))
    # A failed row keeps one sentence alone, so that one has to hold both.
    both = np.flatnonzero(notes.failed & noted)
    merged.fail(both, "failed_after_note", cause=notes.select(both).first_problems(), note=note[both])
    merged.absorb(notes, np.arange(len(notes)))
    merged.warn(doubtful & noted, code, note=note)
    merged.warn(doubtful & ~noted, "earlier_status", status=status)
    merged.remark(noted & ~doubtful, code, note=note)
    return merged


def has_verdict(rows: Rows) -> bool:
    """False for a column `status` that holds the user's own words."""
    words = set(rows.columns["status"].tolist()) - {""}
    return bool(words) and words <= {OK, WARNING, FAILED}

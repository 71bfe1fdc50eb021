"""A job's known and computed points as one list."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats, repeated
from ...points import IdIndex, PointSet
from ...problems import RowNotes
from ...table import Columns
from ..findings import Finding

GIVEN = "given"
"""The method of a known point."""


def all_points(
    known: PointSet, findings: Sequence[Finding], new: Columns | None = None, new_notes: RowNotes | None = None
) -> tuple[dict[str, Floats], RowNotes]:
    """A known point that a finding suspects keeps its coordinates, and gets a warning."""
    rows = known.usable()
    notes = RowNotes(len(known))
    notes.absorb(known.defects, known.first, failures=False)
    for finding in findings:
        suspects = known.index.find(finding.known_points, exactly=True)
        notes.warn(suspects[suspects >= 0], "given_in_doubt", cause=finding.what)
    given = {
        "id": known.ids[rows],
        "y": known.yx[rows, 0],
        "x": known.yx[rows, 1],
        "z": known.z[rows],
        "m_xy": known.errors[rows],
        "method": repeated(GIVEN, len(rows)),
        "acc_class": repeated("", len(rows)),
        "code": repeated("", len(rows)),
    }
    if new is None or new_notes is None:
        return given, notes.select(rows)
    return {name: np.r_[column, new[name]] for name, column in given.items()}, notes.select(rows).followed_by(new_notes)


def with_measured(columns: dict[str, Floats], notes: RowNotes, measured: Columns, own_notes: RowNotes) -> None:
    """Those known points that the job itself has `measured`, such as with a rover, are not given ones."""
    rows = IdIndex(columns["id"]).find(measured["id"], exactly=True)
    for name in ("method", "acc_class", "code"):
        columns[name][rows[rows >= 0]] = measured[name][rows >= 0]
    notes.absorb(own_notes, rows)

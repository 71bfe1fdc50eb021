"""What became of each record of the field books."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Indices, Texts
from ...problems import RowNotes


@dataclass(frozen=True)
class Records:
    """In the files' order. A failure is a record of its own, even on a line with data."""

    files: Texts
    lines: Indices
    names: Texts
    notes: RowNotes
    sightings: Indices
    points: Indices
    orthogonal: Indices
    """The record that each of the books' sightings, points and orthogonal rows is."""

    def __len__(self) -> int:
        return len(self.lines)

    def with_verdicts(self, of_sightings: RowNotes, of_orthogonal: RowNotes) -> Records:
        """The notes of the sightings hold what their reader has said too, so they take the place of that."""
        notes = RowNotes(len(self))
        notes.take_over(self.notes, ~np.isin(np.arange(len(self)), self.sightings))
        notes.absorb(of_sightings, self.sightings)
        notes.absorb(of_orthogonal, self.orthogonal)
        return replace(self, notes=notes)

    def followed_by(self, more: Records) -> Records:
        return Records(
            np.r_[self.files, more.files],
            np.r_[self.lines, more.lines],
            np.r_[self.names, more.names],
            self.notes.followed_by(more.notes),
            np.r_[self.sightings, more.sightings + len(self)],
            np.r_[self.points, more.points + len(self)],
            np.r_[self.orthogonal, more.orthogonal + len(self)],
        )

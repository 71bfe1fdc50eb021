"""A list as arrays, with its signs and axis order put right and its repeated ids marked."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core import sjtsk
from ...core.arrays import Floats, Indices, Mask, Points, Texts, take, texts
from ...core.plane import COINCIDENT, distance
from ...core.points import IdIndex
from ...core.problems import Problem, RowNotes, problem
from .entries import Entries


@dataclass(frozen=True)
class Listing:
    """A row for every line that is, or should be, a point. Each note names its line."""

    lines: Indices
    ids: Texts
    yx: Points
    z: Floats
    quality: Texts
    code: Texts
    notes: RowNotes

    @classmethod
    def of(cls, entries: Entries) -> Listing:
        """`entries` must not be empty."""
        lines, ids, y, x, z, quality, code = zip(*entries.rows)
        notes = RowNotes(len(ids))
        listing = cls(
            np.array(lines), texts(ids), np.column_stack([y, x]), np.array(z), texts(quality), texts(code), notes
        )
        listing.note(entries.failures, fail=True)
        listing.note(entries.doubts)
        return listing

    def note(self, causes: dict[int, Problem], *, fail: bool = False) -> None:
        rows = np.array(list(causes), dtype=np.intp)
        add = self.notes.fail if fail else self.notes.warn
        add(rows, "on_line", line=self.lines[rows], cause=texts(list(causes.values())))

    def place_in_sjtsk(self, offset: float) -> None:
        """A line that no sign or order brings into S-JTSK has lost a digit or a column, and fails."""
        righted = sjtsk.unmirrored(self.yx)
        outside = np.flatnonzero(~sjtsk.in_range(righted - offset) & ~self.notes.failed).tolist()
        self.note({row: problem("not_sjtsk", y=self.yx[row, 0], x=self.yx[row, 1]) for row in outside}, fail=True)
        righted[outside] = np.nan
        self.yx[:] = righted

    def place_within(self, low: Floats, high: Floats) -> bool:
        """Swaps the axes of the whole list, and says so, if only then it lies in the area between two corners."""

        def inside(yx: Points) -> Mask:
            return np.all((yx >= low) & (yx <= high), axis=1)

        swap = bool(not inside(self.yx).any() and inside(self.yx[:, ::-1]).any())
        if swap:
            self.yx[:] = self.yx[:, ::-1].copy()
        outside = np.flatnonzero(~inside(self.yx)).tolist()
        self.note({row: problem("outside_crs", y=self.yx[row, 0], x=self.yx[row, 1]) for row in outside})
        return swap

    def note_repeats(self) -> None:
        """Both copies stay: only the user knows which is right."""
        sound = np.where(self.notes.failed, "", self.ids)
        first = IdIndex(sound).find(sound, exactly=True)
        apart = distance(self.yx, take(self.yx, first))
        causes = {}
        for row in np.flatnonzero((first >= 0) & (first != np.arange(len(first)))).tolist():
            original = int(first[row])
            if apart[row] > COINCIDENT:
                causes[row] = problem("listed_elsewhere", other=self.lines[original], apart=apart[row])
                causes[original] = problem("listed_elsewhere", other=self.lines[row], apart=apart[row])
            elif abs(self.z[row] - self.z[original]) > COINCIDENT:
                causes[row] = problem("listed_higher", other=self.lines[original], height=self.z[original])
            else:
                causes[row] = problem("listed_again", other=self.lines[original])
        self.note(causes)

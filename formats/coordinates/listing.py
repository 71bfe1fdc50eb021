"""A list as arrays, with its signs and axis order put right and its repeated ids marked."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core import sjtsk
from ...core.arrays import Floats, Indices, Points, Texts, take
from ...core.gate import System
from ...core.plane import COINCIDENT, distance
from ...core.points import IdIndex
from ...core.problems import RowNotes
from ..tables.columns import TypedColumns


@dataclass(frozen=True)
class Listing:
    """A row for every line that is, or should be, a point. One that has failed has no position."""

    lines: Indices
    """Empty for the rows of a layer."""
    ids: Texts
    yx: Points
    z: Floats
    notes: RowNotes

    @classmethod
    def of(cls, typed: TypedColumns) -> Listing:
        columns, notes = typed.columns, typed.notes
        yx = np.column_stack([columns["y"], columns["x"]])
        notes.fail(np.isnan(yx).any(axis=1), "short_line")
        yx[notes.failed] = np.nan
        return cls(typed.lines, columns["id"], yx, columns.get("z", np.full(len(yx), np.nan)), notes)

    def place_in_sjtsk(self, system: System) -> None:
        """A line that no sign or order brings into S-JTSK has lost a digit or a column, and fails."""
        righted = sjtsk.unmirrored(self.yx)
        outside = system.outside(righted)
        self.notes.fail(outside, "not_sjtsk", y=self.yx[:, 0], x=self.yx[:, 1])
        self.yx[:] = np.where(outside[:, None], np.nan, righted)

    def swap_into(self, system: System) -> bool:
        """Swaps the axes of the whole list, and says so, if only then it lies in the area of `system`."""
        swap = system.holds_none(self.yx) and not system.holds_none(self.yx[:, ::-1])
        if swap:
            self.yx[:] = self.yx[:, ::-1].copy()
        return swap

    def note_repeats(self) -> None:
        """Both copies stay: only the user knows which is right."""
        sound = np.where(self.notes.failed, "", self.ids)
        if len(set(sound.tolist())) == len(sound):
            return
        first = IdIndex(sound).find(sound, exactly=True)
        rows = np.flatnonzero((first >= 0) & (first != np.arange(len(first))))
        original = first[rows]
        apart, height = distance(self.yx[rows], take(self.yx, original)), self.z[original]
        moved = apart > COINCIDENT
        higher = ~moved & (np.abs(self.z[rows] - height) > COINCIDENT)
        # The first copy names only one of the others, however many there are.
        named, once = np.unique(original[moved], return_index=True)
        self.notes.warn(named, "listed_elsewhere", other=self.lines[rows[moved][once]], apart=apart[moved][once])
        other = self.lines[original]
        self.notes.warn(rows[moved], "listed_elsewhere", other=other[moved], apart=apart[moved])
        self.notes.warn(rows[higher], "listed_higher", other=other[higher], height=height[higher])
        self.notes.warn(rows[~moved & ~higher], "listed_again", other=other[~moved & ~higher])

"""Two coordinate lists as one."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ..arrays import Floats, Indices, Texts, take
from ..limits import exceeds
from ..plane import length
from ..point_field.comparison import match
from ..points import PointSet
from ..problems import RowNotes
from ..table import Columns


class OnClash(Enum):
    KEEP = auto()
    REPLACE = auto()
    MEAN = auto()


@dataclass(frozen=True)
class Merged:
    """The rows of both lists are counted through, those of the first one first."""

    points: Columns
    """The first list in its order, and then what only the other has."""
    notes: RowNotes
    source: Indices
    """The row that each point takes its other attributes from."""
    clashes: Columns
    clash_notes: RowNotes
    row_ids: Texts
    row_notes: RowNotes


def merge(
    first: PointSet, other: PointSet, texts: Columns, earlier: RowNotes, on_clash: OnClash, limit: float
) -> Merged:
    """`texts` are further columns of all the rows, and `earlier` what was said of them before."""
    both, matches = first.followed_by(other), match(first, other)
    row_notes = _own_faults(first).followed_by(_own_faults(other))
    leads = np.r_[first.first == np.arange(len(first)), other.first == np.arange(len(other))] & ~row_notes.failed
    old = np.flatnonzero(matches.counted)
    new = matches.partner[old] + len(first)
    leads[new] = False
    rows = np.flatnonzero(leads)

    values = np.column_stack([both.yx, both.z, both.m_xy])
    delta = values[new] - values[old]
    dp, dz, clash_notes = length(delta[:, :2]), delta[:, 2], RowNotes(len(old))
    is_far = exceeds(dp, limit)
    clash_notes.warn(is_far, "lists_differ", apart=dp, limit=limit)
    clash_notes.warn(exceeds(np.abs(dz), limit), "list_heights_differ", difference=dz, limit=limit)
    chosen, spare = (new, old) if on_clash is OnClash.REPLACE else (old, new)
    settled = _mean(values[old], values[new], dp) if on_clash is OnClash.MEAN else values[chosen]
    # A height that only one list has is kept, if it is of the same place.
    lent = np.isnan(settled[:, 2]) & ~is_far
    settled[lent, 2] = np.fmax(values[old, 2], values[new, 2])[lent]

    place = np.searchsorted(rows, old)
    merged, source, second = values[rows], rows.copy(), np.full(len(rows), -1)
    merged[place], source[place], second[place] = settled, chosen, spare
    notes = earlier.spread(source)
    if on_clash is OnClash.MEAN:
        notes.take_over(earlier.spread(second))
    notes.absorb(clash_notes, place)
    row_notes.absorb(clash_notes, new)
    points = {"id": both.ids[rows], **dict(zip(("y", "x", "z", "m_xy"), merged.T))}
    for name, column in texts.items():
        may_borrow = (column[source] == "") & (name == "code")
        points[name] = np.where(may_borrow, take(column, second, ""), column[source])
    clashes = {"id": both.ids[old], "dy": delta[:, 0], "dx": delta[:, 1], "dz": dz, "dp": dp}
    return Merged(points, notes, source, clashes | dict(zip("yxz", settled.T)), clash_notes, both.ids, row_notes)


def _own_faults(points: PointSet) -> RowNotes:
    notes = RowNotes(len(points))
    notes.fail(points.ids == "", "no_id")
    points.screen(points.first, notes)
    return notes


def _mean(old: Floats, new: Floats, dp: Floats) -> Floats:
    """Of y, x, z and m_xy. The mean error is never less than the two places show."""
    mean = (old + new) / 2
    mean[:, 3] = np.maximum(np.hypot(old[:, 3], new[:, 3]) / 2, dp / 2 / np.sqrt(2))
    return mean

"""Slips in coding that show only in the shape of a line."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, Texts
from ..files import Progress
from ..problems import RowNotes
from ..terrain.boxes import BoxTree
from .paths import Paths

_JUMP_TIMES, _SHORTEST_JUMP = 8, 30.0
"""A jump is so many times the line's usual step, and over so many metres."""
_NEAR_SIDES = 5


def _measured_before(paths: Paths) -> Indices:
    """The point of each vertex, or the last one before a vertex that is constructed."""
    return paths.point[np.maximum.accumulate(np.where(paths.point >= 0, np.arange(len(paths.point)), 0))]


def note_jumps(paths: Paths, ids: Texts, notes: RowNotes, slips: RowNotes) -> None:
    """Points are dense on an arc, so only straight sides count. A long narrow building has no jump."""
    is_plain = (paths.point >= 0) & ~paths.is_middle
    sides = np.flatnonzero(is_plain & np.roll(is_plain, -1) & ~paths.is_last)
    sides = sides[~(paths.is_closed & (paths.sizes <= 5))[paths.line[sides]]]
    lengths, line = np.abs(paths.places[sides + 1] - paths.places[sides]), paths.line[sides]
    counts = np.bincount(line, minlength=paths.count)
    usual = lengths[np.lexsort((lengths, line))][(np.cumsum(counts) - counts + (counts - 1) // 2)[line]]
    jumps = np.flatnonzero((lengths > np.maximum(_JUMP_TIMES * usual, _SHORTEST_JUMP)) & (counts[line] > 2))
    start, end = paths.point[sides[jumps]], paths.point[sides[jumps] + 1]
    values = {"start": ids[start], "end": ids[end], "length": lengths[jumps], "usual": usual[jumps]}
    slips.warn(start, "line_jumps", **values)
    lines, first = np.unique(line[jumps], return_index=True)
    notes.warn(lines, "line_jumps", **{name: each[first] for name, each in values.items()})


def note_crossings(paths: Paths, ids: Texts, notes: RowNotes, slips: RowNotes, progress: Progress) -> None:
    """One crossing of each line is named."""
    places, line = paths.places, paths.line
    crossing = np.full((paths.count, 2), -1, dtype=np.intp)

    def look_at(one: Indices, other: Indices) -> None:
        is_pair = (other > one + 1) & (line[one] == line[other])
        one, other = one[is_pair], other[is_pair]
        crosses = np.flatnonzero(_parts(places, one, other) & _parts(places, other, one))[::-1]
        crossing[line[one[crosses]]] = np.c_[one[crosses], other[crosses]]

    # A scribble crosses itself within a few sides, and would give the search below no end of pairs.
    sides = np.flatnonzero(~paths.is_last & _winds(paths)[line])
    for step in range(2, _NEAR_SIDES + 1):
        look_at(sides[:-step], sides[step:])
    sides = sides[((crossing[:, 0] < 0) & (paths.sizes > _NEAR_SIDES + 2))[line[sides]]]
    if len(sides):
        # Each line is moved to a strip of its own, where it meets no other.
        shift = np.c_[line[sides] * 3 * (np.ptp(paths.yx[:, 0]) + 1), 0 * sides] - paths.yx[paths.starts[line[sides]]]
        starts, ends = paths.yx[sides] + shift, paths.yx[sides + 1] + shift
        tree = BoxTree(np.minimum(starts, ends), np.maximum(starts, ends))
        for one, other in tree.along(starts, ends, 0.001, progress):
            look_at(sides[one], sides[other])
            if (crossing[line[sides], 0] >= 0).all():
                break
    lines = np.flatnonzero(crossing[:, 0] >= 0)
    one, other = _measured_before(paths)[crossing[lines].T]
    for where, at in ((notes, lines), (slips, other)):
        where.warn(at, "line_crosses_itself", one=ids[one], other=ids[other])


def _winds(paths: Paths) -> Mask:
    """A line that turns by less than a half circle in all cannot cross itself."""
    inner, places = np.flatnonzero(~paths.is_first & ~paths.is_last), paths.places
    turns = np.angle((places[inner + 1] - places[inner]) * np.conj(places[inner] - places[inner - 1]))
    return np.bincount(paths.line[inner], np.abs(turns), paths.count) > np.pi


def _parts(places: Floats, side: Indices, other: Indices) -> Mask:
    """Whether the ends of the `other` side lie on either hand of a `side`."""
    way = np.conj(places[side + 1] - places[side])
    return ((places[other] - places[side]) * way).imag * ((places[other + 1] - places[side]) * way).imag < -1e-12

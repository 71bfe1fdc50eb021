"""Many lines in one set of arrays, and the vertices that control words add to them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arcs import half_sweeps
from ..arrays import Floats, Indices, Mask, Points, Texts, spans
from ..points import PointSet
from ..problems import RowNotes

_FLATTEST_ARC = 0.0005
"""Metres from its chord. Anything flatter is straight."""
_OUT_OF_SQUARE = np.radians(5)


@dataclass(frozen=True)
class Paths:
    yx: Points
    z: Floats
    """NaN where the point has no height."""
    line: Indices
    """Of each vertex, in rising order. A closed line ends with its first vertex."""
    point: Indices
    """Negative for a vertex that is constructed."""
    is_middle: Mask
    """It lies on an arc from the vertex before to the one after."""
    count: int

    @cached_property
    def sizes(self) -> Indices:
        return np.bincount(self.line, minlength=self.count)

    @cached_property
    def starts(self) -> Indices:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def is_first(self) -> Mask:
        return np.diff(self.line, prepend=-1) != 0

    @property
    def is_last(self) -> Mask:
        return np.roll(self.is_first, -1)

    @cached_property
    def places(self) -> Floats:
        """As complex numbers."""
        return self.yx[:, 0] + 1j * self.yx[:, 1]

    @property
    def is_closed(self) -> Mask:
        return self.places[self.starts] == self.places[self.starts + self.sizes - 1]

    def of_vertices(self, kept: Indices | Mask) -> Paths:
        return Paths(self.yx[kept], self.z[kept], self.line[kept], self.point[kept], self.is_middle[kept], self.count)

    def of_lines(self, lines: Indices) -> Paths:
        sizes = self.sizes[lines]
        kept = self.of_vertices(spans(self.starts[lines], sizes))
        return replace(kept, line=np.repeat(np.arange(len(lines)), sizes), count=len(lines))

    def followed_by(self, more: Paths) -> Paths:
        return Paths(
            np.r_[self.yx, more.yx],
            np.r_[self.z, more.z],
            np.r_[self.line, more.line + self.count],
            np.r_[self.point, more.point],
            np.r_[self.is_middle, more.is_middle],
            self.count + more.count,
        )

    def with_vertices(self, after: Indices, places: Floats, z: Floats, *, is_middle: bool) -> Paths:
        return Paths(
            np.insert(self.yx, after + 1, np.c_[places.real, places.imag], axis=0),
            np.insert(self.z, after + 1, z),
            np.insert(self.line, after + 1, self.line[after]),
            np.insert(self.point, after + 1, -1),
            np.insert(self.is_middle, after + 1, is_middle),
            self.count,
        )

    def sweeps(self) -> Floats:
        """The angle by which the side from each vertex turns, counted from +y to +x. It is 0 for a straight one."""
        middles, sweeps = np.flatnonzero(self.is_middle), np.zeros(len(self.line))
        sweeps[middles - 1], sweeps[middles] = half_sweeps(*(self.places[middles + step] for step in (-1, 0, 1)))
        return sweeps


def closed(paths: Paths, closes: Mask) -> Paths:
    starts = paths.starts[closes]
    ends = starts + paths.sizes[closes]
    longer = paths.of_vertices(np.insert(np.arange(len(paths.line)), ends, starts))
    longer.point[ends + np.arange(len(ends))] = -1
    return longer


def with_fourth_corners(paths: Paths, squares: Mask, ids: Texts, notes: RowNotes, slips: RowNotes) -> Paths:
    """Three corners give a parallelogram on their plane. After more, the added corner is a right angle."""
    first, sizes, places, z = paths.starts[squares], paths.sizes[squares], paths.places, paths.z
    last = first + sizes - 1
    side, back = places[last] - places[last - 1], places[first] - places[last - 1]
    across = 1j * side * (back / side).imag
    corners = places[last] + np.where(sizes == 3, back, across)
    heights = np.where(sizes == 3, z[first] + z[last] - z[last - 1], (z[first] + z[last]) / 2)
    askew = last[(sizes == 3) & (np.abs(np.abs(np.angle(back / side)) - np.pi / 2) > _OUT_OF_SQUARE)]
    for where, at in ((notes, paths.line[askew]), (slips, paths.point[askew])):
        where.warn(at, "rectangle_askew", id=ids[paths.point[askew - 1]])
    return paths.with_vertices(last, corners, heights, is_middle=False)


def with_arcs(paths: Paths, closes: Mask, ids: Texts, notes: RowNotes, slips: RowNotes) -> Paths:
    """Makes whole arcs of the vertices that are coded as lying on one. Several may follow each other."""
    line, places, count = paths.line, paths.places, len(paths.line)
    is_end = paths.is_first | paths.is_last
    stray = np.flatnonzero(paths.is_middle & is_end & ~closes[line] & (paths.sizes[line] > 1))
    for where, at in ((notes, line[stray]), (slips, paths.point[stray])):
        where.warn(at, "arc_at_the_end", id=ids[paths.point[stray]])
    on_arc = np.flatnonzero(paths.is_middle & ~paths.is_last & (~is_end | closes[line]))
    before = np.where(paths.is_first[on_arc], on_arc + paths.sizes[line[on_arc]] - 2, on_arc - 1)
    sides, turns = (
        np.r_[before, on_arc],
        np.concatenate(half_sweeps(places[before], places[on_arc], places[on_arc + 1])),
    )
    # A side between two such vertices has two circles, and takes their mean.
    circles_of = np.bincount(sides, minlength=count)
    sweeps = np.bincount(sides, np.nan_to_num(turns), count) / np.maximum(circles_of, 1)
    chords = np.roll(places, -1) - places
    rises = chords / 2 * np.tan(sweeps / 4)
    is_bent = (np.abs(rises) > _FLATTEST_ARC) & (np.abs(sweeps) < 1.99 * np.pi)
    is_alone = (circles_of == 1) & is_bent
    middles = on_arc[is_alone[before] & is_alone[on_arc] & (before < on_arc)]
    is_bent[np.r_[middles - 1, middles]] = False
    bent = np.flatnonzero(is_bent)
    return replace(paths, is_middle=np.isin(np.arange(count), middles)).with_vertices(
        bent, (places + chords / 2 - 1j * rises)[bent], (paths.z[bent] + paths.z[bent + 1]) / 2, is_middle=True
    )


def circles(points: PointSet, centres: Indices, diameters: Floats) -> Paths:
    """Each is two half circles at the height of its centre."""
    round_it = np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)]) / 2
    yx = points.yx[centres, None] + diameters[:, None, None] * round_it
    count, rows = len(centres), np.repeat(centres, len(round_it))
    is_middle = np.tile([False, True, False, True, False], count)
    return Paths(yx.reshape(-1, 2), points.z[rows], np.repeat(np.arange(count), len(round_it)), rows, is_middle, count)

"""Break lines: where the ground folds, so that no triangle may cross."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..arcs import with_chords
from ..arrays import Floats, Indices, Points, Texts, texts
from ..points import PointSet
from ..problems import Problem, RowNotes, problem
from .boxes import BoxTree, all_pairs

_ROUNDED, _SNAPPED = 0.003, 0.05
"""Metres within which a vertex is at a point: one with a height of its own, and one that needs the point's."""


def _no_rows() -> Indices:
    return np.zeros(0, dtype=np.intp)


class TerrainFinding(NamedTuple):
    cause: str
    problem: Problem
    yx: Floats
    point: str = ""
    """The numbers of the points that it is about."""
    dz: float = np.nan
    corners: Indices = _no_rows()
    """Those of the surface that it puts in doubt."""
    course: Floats = np.zeros((0, 2, 2))
    """Sides, along which the surface is in doubt too."""


@dataclass(frozen=True)
class BreakLines:
    yx: Points = field(default_factory=lambda: np.zeros((0, 2)))
    z: Floats = field(default_factory=lambda: np.zeros(0))
    """NaN where a vertex has no height."""
    line: Indices = field(default_factory=_no_rows)
    """Of each vertex. Those of one line follow each other."""
    arc_middles: Indices = field(default_factory=_no_rows)
    names: Texts = field(default_factory=lambda: texts([]))
    notes: RowNotes = field(default_factory=lambda: RowNotes(0))
    """These two are of each line."""

    @property
    def sides(self) -> Indices:
        starts = np.flatnonzero(self.line[1:] == self.line[:-1])
        return np.c_[starts, starts + 1]


def on_the_points(lines: BreakLines, points: PointSet) -> tuple[BreakLines, list[TerrainFinding]]:
    """Returns the lines with a height at every vertex, and with chords for their arcs.

    A vertex with no height takes that of its point. With no point it gets one between its neighbours on the line, and
    at an end of the line it is left out. Either is a finding, but for the middle of an arc, which is seldom measured.
    """
    if not len(lines.z):
        return lines, []
    yx, z = lines.yx.copy(), lines.z.copy()
    reach = np.where(np.isnan(z), _SNAPPED, _ROUNDED)
    point, vertex = all_pairs(BoxTree(yx - reach[:, None], yx + reach[:, None]).meeting(points.yx, points.yx))
    apart = np.hypot(*(points.yx[point] - yx[vertex]).T)
    nearest_last = np.argsort(-apart)
    nearest_last = nearest_last[(apart <= reach[vertex])[nearest_last]]
    point, vertex = point[nearest_last], vertex[nearest_last]
    yx[vertex], z[vertex] = points.yx[point], np.where(np.isnan(z[vertex]), points.z[point], z[vertex])

    findings, chainage = [], np.r_[0, np.cumsum(np.hypot(*np.diff(yx, axis=0).T))]
    is_lacking = np.isnan(z)
    is_lacking[lines.arc_middles] = False
    for line in np.unique(lines.line[np.isnan(z)]).tolist():
        own = np.arange(*np.searchsorted(lines.line, (line, line + 1)))
        known, unknown, lacking = own[np.isfinite(z[own])], own[np.isnan(z[own])], own[is_lacking[own]]
        if len(known):
            z[unknown] = np.interp(chainage[unknown], chainage[known], z[known], np.nan, np.nan)
        if len(lacking):
            code = "break_line_lacks_heights" if len(known) > 1 else "break_line_without_heights"
            said = problem(code, name=lines.names[line], count=len(lacking))
            starts = own[:-1][np.isin(own[:-1], unknown) | np.isin(own[1:], unknown)]
            findings.append(TerrainFinding("break_line", said, yx[lacking[0]], course=yx[np.c_[starts, starts + 1]]))
    middles = lines.arc_middles[np.isfinite(z[lines.arc_middles - 1] + z[lines.arc_middles + 1])]
    places, rows = with_chords(np.c_[yx, z], middles)
    is_kept = np.isfinite(places[:, 2])
    kept = replace(
        lines, yx=places[is_kept, :2], z=places[is_kept, 2], line=lines.line[rows[is_kept]], arc_middles=_no_rows()
    )
    return kept, findings

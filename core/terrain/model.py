"""A terrain model from points and break lines, with findings of what is amiss in them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, Texts, number_distinct
from ..files import Progress, unwatched
from ..points import PointSet
from ..points.numbers import some_ids
from ..problems import Problem, RowNotes, SurveyError, problem
from .boxes import all_pairs
from .break_lines import BreakLines, TerrainFinding, on_the_points
from .clipping import clipped
from .rim import peeled, usual_longest_side
from .spikes import steps_in
from .surface import Surface
from .triangulation.constrained import Triangulation, triangulate
from .triangulation.noding import first_of_same

_SAME_PLACE = 0.001
"""Metres. The top and the foot of a wall, a centimetre apart, stay two."""
_MEASURED_AGAIN = 0.005
"""Metres within which two corners are one spot of the ground, measured twice."""
_SAME_HEIGHT = 0.10
"""Metres by which two measurements of the ground in one place may differ."""
_STEEPEST, _HIGHEST_WALL = 2.0, 10.0
"""A point that is off most of its neighbours by more than this slope, and these metres besides, is no ground."""


class Terrain(NamedTuple):
    surface: Surface
    findings: list[TerrainFinding]
    notes: RowNotes
    """Of the triangles: a warning on each that has a corner in doubt."""
    longest_side: float
    """That a triangle on the rim could have."""
    used: Mask
    """The points that it is made of."""


def terrain_model(
    points: PointSet,
    lines: BreakLines,
    boundary: Floats | None = None,
    longest_side: float | None = None,
    stations: Texts | None = None,
    progress: Progress = unwatched,
) -> Terrain:
    """Returns the terrain of `points`, which have heights and are in the order of measuring.

    `boundary` is (n, 2, 2): the sides of closed rings. With one, the rim is peeled only if a `longest_side` is given.
    `stations` names the setup of each point, where that is known.
    """
    lines, findings = on_the_points(lines, points)
    corners = _Corners(points, lines)
    if len(corners.yx) < 3:
        raise SurveyError("no_terrain")
    progress(0.0)
    findings += corners.merge()
    progress(0.0)
    made = triangulate(corners.yx, corners.first[corners.sides], _SAME_PLACE, lambda done: progress(0.6 * done))
    findings += corners.add_crossings(made)
    surface = whole = Surface(made.yx, corners.z, made.triangles, made.twins)
    if longest_side is None:
        longest_side = usual_longest_side(surface) if boundary is None and len(surface) else np.inf
    progress(0.62)
    is_on_line = np.bincount(made.sides.ravel(), minlength=len(made.yx)) > 0
    is_break = is_on_line[surface.triangles.ravel()]
    is_break[is_break] = np.isin(surface.keys_of(surface.sides[is_break]), surface.keys_of(made.sides))
    surface = surface.select(np.flatnonzero(peeled(surface, is_break, longest_side, lambda _done: progress(0.65))))
    if not len(surface):
        raise SurveyError(
            "no_terrain" if longest_side == np.inf or not len(made.triangles) else "all_peeled", longest=longest_side
        )
    is_corner = np.bincount(surface.triangles.ravel(), minlength=len(made.yx)) > 0
    of_points, (nearest, apart) = made.same[corners.first[: len(points)]], _nearest_that_stay(whole, is_corner)
    used = (is_corner | (apart < _MEASURED_AGAIN))[of_points]
    for row in np.flatnonzero(~used).tolist():
        said, beside = problem("point_beyond_rim", id=points.ids[row], longest=longest_side), nearest[of_points[[row]]]
        findings.append(corners.finding("left_out", [row], said)._replace(corners=beside[beside >= 0]))

    progress(0.7)
    findings += corners.wrong_heights(surface, is_on_line, stations, lambda done: progress(0.7 + 0.2 * done))
    findings += corners.measured_again(whole, is_on_line, findings)
    if boundary is None:
        return Terrain(surface, findings, corners.notes_of(surface, findings), longest_side, used)
    within, parents = clipped(surface, boundary, lambda done: progress(0.9 + 0.1 * done))
    if not len(within):
        raise SurveyError("boundary_misses_terrain")
    return Terrain(within, findings, corners.notes_of(surface, findings).spread(parents), longest_side, used)


@dataclass
class _Corners:
    """The points, then the vertices of the break lines, then their crossings."""

    points: PointSet
    lines: BreakLines

    def __post_init__(self) -> None:
        self.yx: Points = np.r_[self.points.yx, self.lines.yx]
        self.z: Floats = np.r_[self.points.z, self.lines.z]
        self.sides: Indices = len(self.points) + self.lines.sides
        self.first: Indices = np.arange(len(self.z))
        """For each, the first one in its place."""

    def name(self, corner: int) -> Problem:
        if corner < len(self.points):
            return problem("the_point", id=self.points.ids[corner])
        if corner - len(self.points) < len(self.lines.line):
            return problem("the_break_line", name=self.lines.names[self.lines.line[corner - len(self.points)]])
        return problem("a_crossing")

    def finding(self, cause: str, corners: Indices | list[int], said: Problem, dz: float = np.nan) -> TerrainFinding:
        rows = np.asarray(corners)
        return TerrainFinding(
            cause,
            said,
            self.yx[rows[len(rows) // 2]],
            some_ids(self.points.ids[rows[rows < len(self.points)]]),
            dz,
            rows,
        )

    def merge(self) -> Iterator[TerrainFinding]:
        """Those in one place get one height: a break line's, or else the mean, or the first if they disagree."""
        self.first = first = first_of_same(np.rint((self.yx - self.yx.min(axis=0)) / _SAME_PLACE))
        count, leader = len(self.points), np.arange(len(first))
        leader[first[count:][::-1]] = np.arange(count, len(first))[::-1]
        off = self.z - self.z[leader[first]]
        agrees = np.abs(off) <= _SAME_HEIGHT
        mean = np.bincount(first, off * agrees, len(first)) / np.maximum(np.bincount(first, agrees, len(first)), 1)
        for corner in np.flatnonzero(~agrees).tolist():
            kept = leader[first[corner]]
            said = problem(
                "two_heights_in_one_place", first=self.name(kept), second=self.name(corner), dz=abs(off[corner])
            )
            yield self.finding("two_heights", np.unique([first[corner], corner]), said, off[corner])
        self.z = (self.z[leader] + np.where(leader < count, mean, 0.0))[first]

    def _height_on(self, sides: Indices, places: Points) -> Floats:
        start, end = self.sides[sides].T
        way = self.yx[end] - self.yx[start]
        share = ((places - self.yx[start]) * way).sum(axis=1) / np.maximum((way**2).sum(axis=1), 1e-300)
        return np.asarray(self.z[start] + share * (self.z[end] - self.z[start]))

    def add_crossings(self, made: Triangulation) -> Iterator[TerrainFinding]:
        """A crossing gets the mean of the two lines' heights. A point that a line runs through keeps its own."""
        count, self.yx = len(self.yx), made.yx
        one, other = (self._height_on(sides, made.yx[count:]) for sides in made.crossed.T)
        self.z = np.r_[self.z, (one + other) / 2]
        for row in np.flatnonzero(np.abs(one - other) > _SAME_HEIGHT).tolist():
            first, second = map(self.name, self.sides[made.crossed[row], 0].tolist())
            dz = abs(one[row] - other[row])
            yield self.finding(
                "crossing", [count + row], problem("break_lines_cross", first=first, second=second, dz=dz), dz
            )
        sides, corners = made.passed[made.passed[:, 1] < count].T
        off = self.z[corners] - self._height_on(sides, self.yx[corners])
        for row in np.flatnonzero(np.abs(off) > _SAME_HEIGHT).tolist():
            names = {"first": self.name(corners[row]), "second": self.name(self.sides[sides[row], 0])}
            yield self.finding(
                "two_heights", [corners[row]], problem("two_heights_in_one_place", **names, dz=abs(off[row])), off[row]
            )
        for side in made.dropped.tolist():
            yield self.finding(
                "break_line",
                self.first[self.sides[side]],
                problem("break_line_tangled", line=self.name(self.sides[side, 0])),
            )

    def wrong_heights(
        self, surface: Surface, is_on_line: Mask, stations: Texts | None, progress: Progress
    ) -> Iterator[TerrainFinding]:
        gross, by = _far_off(surface)
        progress(0.0)
        for corner, dz in zip(gross.tolist(), by.tolist()):
            yield self.finding("spike", [corner], problem("height_stands_off", what=self.name(corner), dz=dz), dz)
        setups = np.full(len(surface.z), -1)
        if stations is not None:
            setups[: len(stations)] = np.where(stations == "", -1, number_distinct(stations.tolist())[0])
        rest = surface.select(np.flatnonzero(~np.isin(surface.triangles, gross).any(axis=1))) if len(gross) else surface
        for corners, dz, _explained in steps_in(rest, is_on_line, setups, progress):
            if len(corners) == 1 and self._stands_off_its_line(corners[0], dz):
                yield self.finding(
                    "spike", corners, problem("height_stands_off", what=self.name(corners[0]), dz=dz), dz
                )
            elif len(corners) > 1 and corners[-1] < len(self.points):
                first, last = self.points.ids[corners[[0, -1]]]
                run = {"first": first, "last": last, "count": len(corners), "dz": dz}
                is_one_setup = stations is not None and setups[corners[0]] >= 0 and not np.ptp(setups[corners])
                said = (
                    problem("setup_shares_step", station=stations[corners[0]], **run)
                    if stations is not None and is_one_setup
                    else problem("run_shares_step", **run)
                )
                yield self.finding("step", corners, said, dz)

    def measured_again(self, surface: Surface, is_on_line: Mask, found: list[TerrainFinding]) -> list[TerrainFinding]:
        """Those a hair apart whose heights disagree, unless they are the edges of a wall, or are named already."""
        pairs = np.unique(np.sort(surface.sides[surface.lengths < _MEASURED_AGAIN]), axis=0)
        is_named = np.isin(pairs, [corner for each in found for corner in each.corners.tolist()]).any(axis=1)
        rises, findings = np.diff(self.z[pairs])[:, 0], []
        for row in np.flatnonzero((np.abs(rises) > _SAME_HEIGHT) & ~is_on_line[pairs].all(axis=1) & ~is_named).tolist():
            first, second = map(self.name, pairs[row].tolist())
            said = problem("two_heights_a_hair_apart", first=first, second=second, dz=abs(rises[row]))
            findings.append(self.finding("two_heights", pairs[row], said, rises[row]))
        return findings

    def _stands_off_its_line(self, corner: int, dz: float) -> bool:
        """A vertex at the height of the next one along its break line is as the surveyor means it."""
        sides = self.first[self.sides]
        along = sides[(sides == corner).any(axis=1)].ravel()
        return bool(((self.z[corner] - self.z[along[along != corner]]) / dz > 0.5).all()) and corner < len(self.first)

    def notes_of(self, surface: Surface, findings: list[TerrainFinding]) -> RowNotes:
        of_corners, count = RowNotes(len(surface.z)), len(self.points)
        doubted, causes = RowNotes(count), self.points.notes.first_warnings()
        doubted.warn_each(
            (row, problem("doubtful_point", id=self.points.ids[row], cause=each)) for row, each in causes.items()
        )
        of_corners.absorb(doubted, self.first[:count])
        line_doubts = RowNotes(len(self.lines.names))
        line_doubts.take_over(self.lines.notes, self.lines.notes.warned)
        of_corners.absorb(line_doubts.spread(self.lines.line), self.first[count:])
        of_corners.warn_each((corner, each.problem) for each in findings for corner in each.corners.tolist())
        # One corner's warning is enough for a triangle.
        is_doubted = of_corners.warned[surface.triangles]
        blamed = surface.triangles[np.arange(len(surface)), is_doubted.argmax(axis=1)]
        notes = of_corners.spread(np.where(is_doubted.any(axis=1), blamed, -1))
        if owners := [each for each in findings for _side in each.course]:
            course = np.concatenate([each.course for each in findings])
            side, triangle = all_pairs(surface.tree.along(course[:, 0], course[:, 1], _SAME_PLACE))
            cause_of = dict(zip(triangle.tolist(), side.tolist()))
            notes.warn_each((row, owners[each].problem) for row, each in cause_of.items())
        return notes


def _nearest_that_stay(whole: Surface, stays: Mask) -> tuple[Indices, Floats]:
    """Returns for each corner that is peeled off its nearest neighbour that is not, or -1, and how far that is."""
    nearest, apart = np.full(len(stays), -1), np.full(len(stays), np.inf)
    sides = np.flatnonzero(stays[whole.sides[:, 0]] != stays[whole.sides[:, 1]])
    sides = sides[np.argsort(-whole.lengths[sides])]
    ends = whole.sides[sides]
    gone = ends[~stays[ends]]
    nearest[gone], apart[gone] = ends[stays[ends]], whole.lengths[sides]
    return nearest, apart


def _far_off(surface: Surface) -> tuple[Indices, Floats]:
    """Returns the corners that most of their neighbours are absurdly far below or above, and by how much."""
    starts, rim = surface.triangles.ravel(), np.flatnonzero(surface.twins < 0)
    heights = surface.z[surface.triangles]
    rise = (heights - heights[:, (1, 2, 0)]).ravel()
    absurd = np.flatnonzero(np.abs(rise) > _HIGHEST_WALL + _STEEPEST * surface.lengths)
    # A side on the rim has no twin to stand for its other end.
    on_rim, size = np.intersect1d(absurd, rim), len(surface.z)
    ends, rise = np.r_[starts[absurd], surface.sides[on_rim, 1]], np.r_[rise[absurd], -rise[on_rim]]
    votes = np.bincount(ends, np.sign(rise), size)
    corners = np.flatnonzero(2 * np.abs(votes) > np.bincount(np.r_[starts, surface.sides[rim, 1]], minlength=size))
    return corners, np.bincount(ends, rise, size)[corners] / np.abs(votes[corners])

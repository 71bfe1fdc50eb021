"""The orthogonal method: chainages and offsets, brought onto the known points of their line by a similarity."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..angles import wrap
from ..arrays import (
    Floats,
    Groups,
    Indices,
    Mask,
    Points,
    Texts,
    distinct_pairs,
    first_of_group,
    number_distinct,
    repeated,
    take,
    texts,
)
from ..limits import exceeds
from ..plane import COINCIDENT, from_complex, to_complex
from ..points import UNKNOWN, PointSet, note_ambiguous
from ..problems import RowNotes
from .settings import FieldSettings

ORTHOGONAL, FIXES_LINE, NEW_POINT = "orthogonal", "known", "detail"


@dataclass(frozen=True)
class Taped:
    """A row for each point of each survey line. An offset is positive to the right of rising chainage."""

    line: Texts
    target: Texts
    chainage: Floats
    offset: Floats


@dataclass(frozen=True)
class OrthogonalResult:
    points: dict[str, Floats]
    """The new points: `id, y, x, method, m_y, m_x, m_xy, count, dp, s_xy`, and the first `row` of each."""
    point_notes: RowNotes
    lines: dict[str, Floats]
    """`line, station, target, bearing, measured, distance, dd, dd_lim, scale`, between the outermost known points."""
    line_notes: RowNotes
    ends: Floats
    """(lines, 2, 2): the feet of those two points."""
    rows: dict[str, Floats]
    """`used_as, y, x, dp, dp_lim`."""
    feet: Points
    """Of each row's perpendicular."""
    point: Indices
    """Of each row: a known point's position, a higher number for a new one, a negative one for a row that failed."""
    rests_on: tuple[Indices, Indices]
    """Pairs of a new point and a point that fixes its line. The first is a row of `points`. The second is a position
    among the known points, or their count plus a row of `points` if an earlier line gave it."""


def orthogonal_survey(
    taped: Taped,
    known: PointSet,
    notes: RowNotes,
    settings: FieldSettings,
    progress: Callable[[float], None] = lambda _share: None,
    *,
    known_errors: Floats | None = None,
    doubtful: Mask | None = None,
) -> OrthogonalResult:
    """The rows' problems go to `notes`. A line that lacks known points waits for those that other lines give.

    Where the known points were computed, `known_errors` are their m_xy, and `doubtful` those with a warning.
    """
    with np.errstate(all="ignore"):
        lines = _Lines(taped, known, notes, settings)
        if known_errors is not None:
            lines.variance[: len(known)] = known_errors**2
        if doubtful is not None:
            lines.doubtful[: len(known)] = doubtful
        return lines.solve(progress)


def _sums(group: Indices, values: Floats, count: int) -> Floats:
    return np.bincount(group, values.real, count) + 1j * np.bincount(group, values.imag, count)


class _Lines:
    """Positions are complex numbers, x + iy and chainage + i·offset, so that a similarity is a product."""

    def __init__(self, taped: Taped, known: PointSet, notes: RowNotes, settings: FieldSettings) -> None:
        self.notes, self.settings, self.known_count = notes, settings, len(known)
        found = known.index.find(taped.target)
        note_ambiguous(found, taped.target, notes)
        known.screen(found, notes)
        numbers, new_ids = number_distinct(taped.target[found == UNKNOWN].tolist())
        found[found == UNKNOWN] = len(known) + numbers
        self.ids = np.concatenate([known.ids, texts(new_ids)])
        self.point = np.where(notes.failed, -1, found)
        self.line, names = number_distinct(taped.line.tolist())
        self.names, self.line_notes = texts(names), RowNotes(len(names))
        self.local = taped.chainage + 1j * taped.offset
        self.own_variance = settings.precision.of_distance(np.abs(self.local)) ** 2

        self.position = np.r_[to_complex(known.yx), np.full(len(new_ids), np.nan)]
        self.variance = np.zeros(len(self.ids))
        self.doubtful = np.zeros(len(self.ids), dtype=bool)
        self.origin, self.factor = np.full((2, len(names)), np.nan, dtype=complex)
        self.holds_line = np.zeros(len(notes), dtype=bool)
        self.waves: list[Indices] = []

    def solve(self, progress: Callable[[float], None]) -> OrthogonalResult:
        good, count = self.point >= 0, len(self.names)
        by_line = Groups(np.where(good, self.line, count), count + 1)
        by_point = Groups(np.where(good, self.point, len(self.ids)), len(self.ids) + 1)
        lines, done = np.arange(count), 0
        while len(lines):
            rows = self._fit(lines, by_line.members(lines))
            self.waves.append(rows)
            lines = np.unique(self.line[by_point.members(np.unique(self.point[rows[~self.holds_line[rows]]]))])
            lines = lines[np.isnan(self.factor[lines])]
            progress((done := done + len(rows)) / len(good))
        unsolved = np.isnan(self.factor)
        self.line_notes.fail(unsolved, "line_not_fixed", line=self.names)
        self.notes.fail(unsolved[self.line], "line_not_fixed", line=self.names[self.line])
        return self._tested()

    def _fit(self, lines: Indices, rows: Indices) -> Indices:
        """Solves those of `lines` that have two points with coordinates, and gives their rows."""
        placed = np.isfinite(self.position[self.point[rows]])
        known_rows, count = rows[placed], len(lines)
        line, grid = np.searchsorted(lines, self.line[known_rows]), self.position[self.point[known_rows]]
        size = np.bincount(line, minlength=count)
        centre, grid_centre = _sums(line, self.local[known_rows], count) / size, _sums(line, grid, count) / size
        arm = self.local[known_rows] - centre[line]
        inertia = np.bincount(line, np.abs(arm) ** 2, count)
        factor = _sums(line, arm.conj() * (grid - grid_centre[line]), count) / inertia
        fixed = np.minimum(1, np.abs(factor)) * np.sqrt(inertia) > COINCIDENT
        self.factor[lines[fixed]], self.origin[lines[fixed]] = factor[fixed], (grid_centre - factor * centre)[fixed]
        self.holds_line[known_rows[fixed[line]]] = True

        own = np.searchsorted(lines, self.line[rows])
        new, at = rows[~placed & fixed[own]], own[~placed & fixed[own]]
        # A point is Σ wᵢ·tieᵢ with wᵢ = 1/n + conj(armᵢ)·lever, so it inherits Σ |wᵢ|²·varianceᵢ.
        variance = self.own_variance[known_rows] + self.variance[self.point[known_rows]]
        lever = (self.local[new] - centre[at]) / inertia[at]
        inherited = (
            np.bincount(line, variance, count)[at] / size[at] ** 2
            + 2 * (lever * _sums(line, arm.conj() * variance, count)[at]).real / size[at]
            + np.abs(lever) ** 2 * np.bincount(line, np.abs(arm) ** 2 * variance, count)[at]
        )
        points, same, repeats = np.unique(self.point[new], return_inverse=True, return_counts=True)
        self.position[points] = _sums(same, self._on_grid(self.line[new], self.local[new]), len(points)) / repeats
        self.variance[points] = np.bincount(same, self.own_variance[new] + inherited, len(points)) / repeats**2
        return rows[fixed[own]]

    def _on_grid(self, line: Indices, local: Floats) -> Floats:
        return self.origin[line] + self.factor[line] * local

    def _outermost_known(self) -> list[Indices]:
        """The rows of each line's first and last point with coordinates, or -1."""
        known_rows = np.flatnonzero(self.holds_line)
        known_rows = known_rows[np.argsort(self.local[known_rows].real, kind="stable")]
        return [
            take(run, first_of_group(self.line[run], len(self.names)), -1) for run in (known_rows, known_rows[::-1])
        ]

    def _tested(self) -> OrthogonalResult:
        rules, notes, line = self.settings.rules, self.notes, self.line
        point = np.where(notes.failed, -1, self.point)
        is_new, ids = (point >= 0) & ~self.holds_line, take(self.ids, point, "")
        own = np.where(point >= 0, self._on_grid(line, self.local), np.nan)
        first, last = self._outermost_known()
        start, end = take(self.local, first), take(self.local, last)
        end_points = [take(point, rows, -1) for rows in (first, last)]
        grid_start, grid_end = (take(self.position, points) for points in end_points)
        measured, length = np.abs(end - start), np.abs(grid_end - grid_start)
        scale = self.settings.scale.at(from_complex((grid_start + grid_end) / 2), np.full(len(first), np.nan))
        dd = length - measured * scale
        dd_limit = rules.or_gross(rules.at("orientation_distance", length), dd) + 0 * length
        self.line_notes.warn(
            exceeds(np.abs(dd), dd_limit), "line_length_differs", line=self.names, difference=dd, limit=dd_limit
        )

        residual = np.abs(own - take(self.position, point))
        limit = float(rules.or_gross(rules.position_difference(residual), residual))
        past = self.holds_line & exceeds(residual, limit)
        self.line_notes.warn(line[past], "off_the_line", id=ids[past], apart=residual[past], limit=limit)
        count = np.bincount(point[is_new], minlength=len(self.ids))
        dp = np.where(count > 1, 0.0, np.nan)
        np.maximum.at(dp, point[is_new], 2 * residual[is_new])
        apart = np.where(is_new, take(dp, point), np.nan)
        notes.warn(exceeds(apart, limit), "measured_twice", id=ids, apart=apart, limit=limit)
        self._pass_doubts_on()
        notes.absorb(self.line_notes.spread(line), np.arange(len(line)))
        self._test_geometry(is_new, start.real[line], end.real[line])

        new = np.flatnonzero(count)
        point_notes = RowNotes(len(self.ids))
        point_notes.absorb(notes, np.where(is_new, point, -1))
        error, yx, row_yx = np.sqrt(self.variance[new]), from_complex(self.position[new]), from_complex(own)
        allowed = rules.mean_error(error, control=False)
        point_notes.warn(
            new[exceeds(error, allowed)], "mean_error_too_large", error=error[exceeds(error, allowed)], limit=allowed
        )
        points = {"id": self.ids[new], "y": yx[:, 0], "x": yx[:, 1], "method": repeated(ORTHOGONAL, len(new))}
        points |= {"m_y": error, "m_x": error, "m_xy": error, "count": count[new]}
        points |= {"dp": dp[new], "s_xy": dp[new] / np.sqrt(2), "row": first_of_group(point + 1, len(dp) + 1)[new + 1]}
        lines = {"line": self.names, "station": take(ids, first, ""), "target": take(ids, last, "")}
        lines |= {"bearing": wrap(np.angle(self.factor)), "measured": measured, "distance": length, "dd": dd}
        lines |= {"dd_lim": dd_limit, "scale": np.abs(self.factor)}
        redundant = self.holds_line & (np.bincount(line, self.holds_line)[line] > 2)
        row_dp = np.where(redundant, residual, apart)
        rows = {"used_as": texts(["", NEW_POINT, FIXES_LINE])[is_new + 2 * self.holds_line], "dp": row_dp}
        rows |= {"y": row_yx[:, 0], "x": row_yx[:, 1], "dp_lim": limit + 0 * row_dp}
        ends = np.stack([from_complex(self.origin + self.factor * at.real) for at in (start, end)], axis=1)
        feet = from_complex(self._on_grid(line, self.local.real))
        rests_on = self._rests_on(np.flatnonzero(is_new), new)
        return OrthogonalResult(
            points, point_notes.select(new), lines, self.line_notes, ends, rows, feet, point, rests_on
        )

    def _rests_on(self, new_rows: Indices, new: Indices) -> tuple[Indices, Indices]:
        count = len(self.names)
        bases, line = Groups(np.where(self.holds_line, self.line, count), count + 1), self.line[new_rows]
        point, base = np.repeat(self.point[new_rows], bases.sizes[line]), self.point[bases.members(line)]
        point, base = distinct_pairs(point, base)
        base = np.where(base < self.known_count, base, self.known_count + np.searchsorted(new, base))
        return np.searchsorted(new, point), base

    def _pass_doubts_on(self) -> None:
        doubtful = self.doubtful
        for rows in self.waves:
            shaky = rows[self.holds_line[rows] & doubtful[self.point[rows]]]
            self.line_notes.warn(self.line[shaky], "stands_on_doubtful", id=self.ids[self.point[shaky]])
            new = rows[~self.holds_line[rows]]
            doubtful[self.point[new[self.notes.warned_among(new) | self.line_notes.warned_among(self.line[new])]]] = (
                True
            )

    def _test_geometry(self, is_new: Floats, start: Floats, end: Floats) -> None:
        rules, chainage = self.settings.rules, np.where(is_new, self.local.real, np.nan)
        beyond, limit = np.maximum(start - chainage, chainage - end), rules.at("line_extension", end - start)
        self.notes.warn(exceeds(beyond, limit), "line_extended", beyond=beyond, limit=limit)
        offset = np.where(is_new, np.abs(self.local.imag), np.nan)
        limit = np.fmin(rules.at("offset_length", offset), rules.at("offset_ratio", end - start))
        self.notes.warn(exceeds(offset, limit), "polar_offset_too_long", offset=offset, limit=limit)

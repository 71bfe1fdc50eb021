"""The orthogonal method: chainages and offsets, brought onto the known points of their line by a similarity."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..angles import wrap
from ..arrays import Floats, Indices, Mask, Points, Texts, first_of_group, repeated, take, texts
from ..limits import exceeds
from ..plane import from_complex
from ..points import PointSet
from ..problems import RowNotes
from .settings import FieldSettings
from .taping.chain import Chain, position_limit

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
            lines.variance[: len(known)] = known_errors[:, None] ** 2
        lines.walk(lines.solve, progress)
        return lines.tested(doubtful)


class _Lines(Chain):
    """A local position is chainage + i·offset."""

    def __init__(self, taped: Taped, known: PointSet, notes: RowNotes, settings: FieldSettings) -> None:
        super().__init__(taped.line, taped.target, known, notes, settings)
        self.local = taped.chainage + 1j * taped.offset
        self.tape_variance = settings.precision.of_distance(np.abs(self.local)) ** 2
        self.origin, self.factor = np.full((2, len(self.names)), np.nan, dtype=complex)

    def solve(self, lines: Indices) -> Indices:
        """Solves those of `lines` that have two points with coordinates, and gives their rows."""
        rows = self.by_figure.members(lines)
        rows = rows[self.point[rows] >= 0]
        ties = rows[np.isfinite(self.position[self.point[rows]])]
        has_ties = np.bincount(np.searchsorted(lines, self.figure[ties]), minlength=len(lines)) > 0
        lines, rows = lines[has_ties], rows[has_ties[np.searchsorted(lines, self.figure[rows])]]
        fit = self.fit(lines, rows, ties)
        self.origin[lines], self.factor[lines], new = fit.origin, fit.factor, rows[self.is_new[rows]]
        of_ties = self.tape_variance[ties] + self.variance[self.point[ties], 0]
        inherited = fit.inherited_variance(of_ties, np.searchsorted(lines, self.figure[new]), self.local[new])
        self.row_variance[new] = (self.tape_variance[new] + inherited)[:, None]
        points, same = self.place(new)
        # Each line has its own tapings, so a mean of several is better than one.
        self.variance[points] /= np.bincount(same)[:, None]
        return rows[self.is_base[rows] | self.is_new[rows]]

    def tested(self, doubtful: Mask | None) -> OrthogonalResult:
        line, is_base, is_new = self.figure, self.is_base, self.is_new
        self.figure_notes.fail(~self.is_solved, "line_not_fixed", line=self.names)
        first, last = self._outermost_known()
        lines, start, end = self._tested_lines(first, last), take(self.local.real, first), take(self.local.real, last)

        residual = np.abs(self.row_position - take(self.position, self.point))
        limit, new = position_limit(self.rules, residual), np.flatnonzero(is_new)
        past = is_base & exceeds(residual, limit)
        values = {"id": self.ids[self.point[past]], "apart": residual[past], "limit": limit[past]}
        self.figure_notes.warn(line[past], "off_the_line", **values)
        dp = np.where(is_base & (np.bincount(line, is_base)[line] > 2), residual, np.nan)
        dp[new], _limit = self.test_repeats(new, self.point[new], 2 * residual[new])
        self.pass_warnings_on(doubtful)
        self._test_geometry(start[line], end[line])

        numbers, points, point_notes = self.new_points()
        point = np.where(is_base | is_new, self.point, -1)
        row = first_of_group(point + 1, len(self.ids) + 1)[numbers + 1]
        points |= {"method": repeated(ORTHOGONAL, len(row)), "count": np.bincount(point[new])[numbers], "row": row}
        points["dp"] = dp[new[np.unique(point[new], return_index=True)[1]]]
        points["s_xy"] = points["dp"] / np.sqrt(2)
        rows = {"used_as": texts(["", NEW_POINT, FIXES_LINE])[is_new + 2 * is_base], "dp": dp, "dp_lim": limit + 0 * dp}
        rows |= {"y": self.row_position.imag, "x": self.row_position.real}
        ends = np.stack([from_complex(self.origin + self.factor * chainage) for chainage in (start, end)], axis=1)
        feet = from_complex(self.origin[line] + self.factor[line] * self.local.real)
        return OrthogonalResult(
            points, point_notes, lines, self.figure_notes, ends, rows, feet, point, self.rests_on(numbers)
        )

    def _outermost_known(self) -> list[Indices]:
        """The rows of each line's first and last point with coordinates, or -1."""
        ties = np.flatnonzero(self.is_base)
        ties = ties[np.argsort(self.local[ties].real, kind="stable")]
        return [take(run, first_of_group(self.figure[run], len(self.names)), -1) for run in (ties, ties[::-1])]

    def _tested_lines(self, first: Indices, last: Indices) -> dict[str, Floats]:
        """Tests each line's length between these two rows, and gives the table of lines."""
        test, line = self.test_lengths(first, last), self.names
        is_off = exceeds(np.abs(test.dd), test.dd_lim)
        self.figure_notes.warn(is_off, "line_length_differs", line=line, difference=test.dd, limit=test.dd_lim)
        station, target = (take(self.ids, take(self.point, rows, -1), "") for rows in (first, last))
        fitted = {"bearing": wrap(np.angle(self.factor)), "scale": np.abs(self.factor)}
        return {"line": line, "station": station, "target": target, **test._asdict(), **fitted}

    def _test_geometry(self, start: Floats, end: Floats) -> None:
        rules, chainage = self.rules, np.where(self.is_new, self.local.real, np.nan)
        beyond, limit = np.maximum(start - chainage, chainage - end), rules.at("line_extension", end - start)
        self.notes.warn(exceeds(beyond, limit), "line_extended", beyond=beyond, limit=limit)
        offset = np.where(self.is_new, np.abs(self.local.imag), np.nan)
        limit = np.fmin(rules.at("offset_length", offset), rules.at("offset_ratio", end - start))
        self.notes.warn(exceeds(offset, limit), "polar_offset_too_long", offset=offset, limit=limit)

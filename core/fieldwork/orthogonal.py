"""The orthogonal method: chainages and offsets, brought onto the known points of their line by a similarity."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..angles import wrap
from ..arrays import Floats, Indices, Points, Texts, first_of_group, take, texts
from ..files import Progress, unwatched
from ..limits import exceeds
from ..plane import from_complex
from ..points import PointSet
from ..problems import RowNotes
from ..table import Columns
from ..verdict import Subjects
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
    code: Texts | None = None
    """A new point keeps that of its first row."""


@dataclass(frozen=True)
class OrthogonalResult:
    points: PointSet
    """The new points, with their notes."""
    lines: Columns
    """`line, station, target, bearing, measured, distance, dd, dd_lim, scale`, between the outermost known points."""
    line_notes: RowNotes
    ends: Floats
    """(lines, 2, 2): the feet of those two points."""
    rows: Columns
    """`used_as, y, x, dp, dp_lim`."""
    row_notes: RowNotes
    feet: Points
    """Of each row's perpendicular."""
    point: Indices
    """Of each row: a known point's position, a higher number for a new one, a negative one for a row that failed."""


def orthogonal_survey(
    taped: Taped, known: PointSet, notes: RowNotes, settings: FieldSettings, progress: Progress = unwatched
) -> OrthogonalResult:
    """Computes the points of survey lines, and gives them their status. `notes` are what a reader has said of the rows.

    A line that lacks known points waits for those that other lines give. A known point with no m_xy counts as exact.
    """
    lines = SurveyLines(taped, known, notes, settings, progress)
    return lines.result(lines.verdicts())


class SurveyLines(Chain):
    """The lines, computed and tested, which wait for the verdict. A local position is chainage + i·offset."""

    @np.errstate(all="ignore")
    def __init__(
        self, taped: Taped, known: PointSet, notes: RowNotes, settings: FieldSettings, progress: Progress = unwatched
    ) -> None:
        super().__init__(taped.line, taped.target, known, notes, settings)
        self.local = taped.chainage + 1j * taped.offset
        self.tape_variance = settings.precision.of_distance(np.abs(self.local)) ** 2
        self.origin, self.factor = np.full((2, len(self.figures)), np.nan, dtype=complex)
        self.walk(self._solve, progress)

        self.figures.evidence.fail(~self.is_solved, "line_not_fixed", line=self.figures.names)
        first, last = self._outermost_known()
        self.lines = self._test_lines(first, last)
        self.start, self.end = take(self.local.real, first), take(self.local.real, last)
        self.dp, self.dp_limit = self._test_positions()
        self._test_geometry(self.start[self.figure], self.end[self.figure])
        self.conclude(ORTHOGONAL, shapes_figure=self.is_base)

        new = np.flatnonzero(self.is_new)
        _points, first, count = np.unique(self.point[new], return_index=True, return_counts=True)
        codes = {} if taped.code is None else {"code": taped.code[new[first]]}
        self.new_points = self.new_points.changed(count=count.astype(float), dp=self.dp[new[first]], **codes)

    def result(self, verdicts: Mapping[Subjects, RowNotes]) -> OrthogonalResult:
        line, used_as = self.figure, texts(["", NEW_POINT, FIXES_LINE])[self.is_new + 2 * self.is_base]
        rows = {"used_as": used_as, "y": self.row_position.imag, "x": self.row_position.real}
        return OrthogonalResult(
            points=self.points_with_notes(verdicts),
            lines=self.lines,
            line_notes=verdicts[self.figures],
            ends=np.stack([from_complex(self.origin + self.factor * at) for at in (self.start, self.end)], axis=1),
            rows={**rows, "dp": self.dp, "dp_lim": self.dp_limit},
            row_notes=verdicts[self.rows],
            feet=from_complex(self.origin[line] + self.factor[line] * self.local.real),
            point=np.where(self.is_base | self.is_new, self.point, -1),
        )

    def _solve(self, lines: Indices) -> Indices:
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

    def _outermost_known(self) -> list[Indices]:
        """The rows of each line's first and last point with coordinates, or -1."""
        ties = np.flatnonzero(self.is_base)
        ties = ties[np.argsort(self.local[ties].real, kind="stable")]
        return [take(run, first_of_group(self.figure[run], len(self.figures)), -1) for run in (ties, ties[::-1])]

    def _test_lines(self, first: Indices, last: Indices) -> Columns:
        """Tests each line's length between these two rows, and gives the table of lines."""
        test, line = self.test_lengths(first, last), self.figures.names
        is_off = exceeds(np.abs(test.dd), test.dd_lim)
        self.figures.evidence.warn(is_off, "line_length_differs", line=line, difference=test.dd, limit=test.dd_lim)
        station, target = (take(self.points.names, take(self.point, rows, -1), "") for rows in (first, last))
        fitted = {"bearing": wrap(np.angle(self.factor)), "scale": np.abs(self.factor)}
        return {"line": line, "station": station, "target": target, **test._asdict(), **fitted}

    def _test_positions(self) -> tuple[Floats, Floats]:
        """Tests the residuals of the known points, and the points that are taped twice. Returns `dp` and its limit."""
        line, residual = self.figure, np.abs(self.row_position - take(self.position, self.point))
        limit, new = position_limit(self.rules, residual), np.flatnonzero(self.is_new)
        past = self.is_base & exceeds(residual, limit)
        values = {"id": self.points.names[self.point[past]], "apart": residual[past], "limit": limit[past]}
        self.figures.evidence.warn(line[past], "off_the_line", **values)
        dp = np.where(self.is_base & (np.bincount(line, self.is_base)[line] > 2), residual, np.nan)
        dp[new], _limit = self.test_repeats(new, self.point[new], 2 * residual[new])
        return dp, limit + 0 * dp

    def _test_geometry(self, start: Floats, end: Floats) -> None:
        rules, chainage = self.rules, np.where(self.is_new, self.local.real, np.nan)
        beyond, limit = np.maximum(start - chainage, chainage - end), rules.at("line_extension", end - start)
        self.rows.breaches.warn(exceeds(beyond, limit), "line_extended", beyond=beyond, limit=limit)
        offset = np.where(self.is_new, np.abs(self.local.imag), np.nan)
        limit = np.fmin(rules.at("offset_length", offset), rules.at("offset_ratio", end - start))
        self.rows.breaches.warn(exceeds(offset, limit), "polar_offset_too_long", offset=offset, limit=limit)

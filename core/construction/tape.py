"""Corners of right-angled outlines from a table of taped lengths. An outline may stand on the corners of another."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Indices, Mask, Texts, first_of_group, take, texts
from ..fieldwork.settings import FieldSettings
from ..fieldwork.taping.chain import Chain, length_limit
from ..limits import exceeds
from ..plane import COINCIDENT, from_complex
from ..points import PointSet
from ..problems import RowNotes
from ..table import Columns
from .outline import Fit, Outlines, at_corner, crosses_itself, fit_outlines
from .outline_checks import Misclosures, misclosures, unchecked_sides, with_each_sign_changed

MOST_CORNERS = 1000
"""Of one outline, whose errors take a square matrix."""
_CELLS = 500_000
"""Of the matrices that are solved at once."""
_CLEARLY = 3
"""Within the limit, another sign is suspected if it fits so many times better, and the misclosure is not as many times
smaller than its limit."""
_TESTS = ("measured", "scale", "distance", "dd", "dd_lim", "closure", "clos_lim", "dp", "dp_lim")


@dataclass(frozen=True)
class TapedLengths:
    """A row for each corner, in order. The length leads to it, and is negative after a turn to the left."""

    figure: Texts
    """An empty name continues the figure above."""
    target: Texts
    length: Floats
    rounding: float = 0.0
    """Metres: the step that the lengths are read to."""
    point_sigma: float = 0.0
    """Of a coordinate of those known points that have no mean error of their own."""


@dataclass(frozen=True)
class TapedCorners:
    points: Columns
    """The new corners: `id, y, x, m_y, m_x, m_xy`."""
    point_notes: RowNotes
    rows: Columns
    """`figure, used_as, y, x, m_xy`, the `fitted` length, and the `Misclosures`, whose partner is `station`."""
    point: Indices
    """Of each row: a known point's position, a higher number for a new one, a negative one for a row that failed."""
    previous: Indices
    """Of each row: the row that its side starts from, or -1."""


def construct_corners(
    taped: TapedLengths,
    known: PointSet,
    notes: RowNotes,
    settings: FieldSettings,
    progress: Callable[[float], None] = lambda _share: None,
) -> TapedCorners:
    """The rows' problems go to `notes`. Every corner hangs on every length, so a bad row fails its whole figure."""
    with np.errstate(all="ignore"):
        figures = _Figures(taped, known, notes, settings)
        figures.walk(figures.solve, progress)
        return figures.outcome()


def _note_first(note: Callable[..., None], figures: Indices, where: Mask, code: str, **values: Floats) -> None:
    """Notes each figure that has a corner in `where`, with the values at the first such corner."""
    noted = np.flatnonzero(where.any(axis=1))
    corners = where[noted].argmax(axis=1)
    note(figures[noted], code, **{name: column[noted, corners] for name, column in values.items()})


class _Figures(Chain):
    def __init__(self, taped: TapedLengths, known: PointSet, notes: RowNotes, settings: FieldSettings) -> None:
        row = np.arange(len(notes))
        name = taped.figure[np.maximum.accumulate(np.where(taped.figure != "", row, 0))]
        super().__init__(name, taped.target, known, notes, settings.rules)
        self.variance[: len(known)] = np.where(np.isnan(known.errors), taped.point_sigma, known.errors)[:, None] ** 2
        self.previous = np.empty(len(row), dtype=np.intp)
        self.previous[self.by_figure.order] = np.roll(self.by_figure.order, 1)
        self.previous[self.by_figure.order[self.by_figure.starts]] = -1
        self._screen_lengths(taped.length)
        self.scale, self.length = settings.scale, np.nan_to_num(taped.length)
        self.sigma = np.hypot(settings.precision.of_distance(self.length), taped.rounding / np.sqrt(12))
        self.tests = {name: np.full(len(row), np.nan) for name in _TESTS}
        self.partner, self.remarks = np.full(len(row), -1), RowNotes(len(row))

    def _screen_lengths(self, length: Floats) -> None:
        notes, is_first, sizes = self.notes, self.previous < 0, self.by_figure.sizes[self.figure]
        notes.fail(is_first & (np.abs(length) > 0), "first_corner_has_length", length=length)
        notes.fail(~is_first & np.isnan(length), "empty_value", column="length")
        notes.fail(~is_first & (np.abs(length) < COINCIDENT), "side_of_no_length")
        notes.fail(~is_first & (self.point == self.point[self.previous]), "corner_repeated", id=self.target)
        notes.fail(sizes > MOST_CORNERS, "too_many_corners", count=sizes, limit=MOST_CORNERS)
        bad = np.flatnonzero(notes.failed)
        culprit = take(bad, first_of_group(self.figure[bad], len(self.names)), -1)
        self.figure_notes.fail(culprit >= 0, "figure_has_bad_row", row=culprit + 1)

    def solve(self, figures: Indices) -> Indices:
        """Solves those of `figures` that have their known corners by now, and gives their rows."""
        rows = np.sort(np.concatenate([self._fit(batch).ravel() for batch in self._batches(figures)]))
        self._merge(rows[self.is_new[rows]])
        return rows

    def _batches(self, figures: Indices) -> Iterator[Indices]:
        """The rows of figures of one size, as (figures, corners)."""
        sizes = self.by_figure.sizes[figures]
        for size in np.unique(sizes).tolist():
            alike, step = figures[sizes == size], max(_CELLS // size**2, 1)
            for start in range(0, len(alike), step):
                yield self.by_figure.members(alike[start : start + step]).reshape(-1, size)

    def _outlines(self, rows: Indices) -> Outlines:
        point = self.point[rows]
        first_visit = (point[:, :, None] == point[:, None, :]).argmax(axis=2)
        known = np.where(first_visit == np.arange(rows.shape[1]), self.position[point], np.nan)
        return Outlines(self.length[rows], self.sigma[rows], first_visit, known, self.variance[point].mean(axis=2))

    def _loose_ends(self, rows: Indices) -> tuple[Mask, Mask]:
        """The figures whose first, and whose last, corner is neither known nor visited twice: nothing checks it."""
        point = self.point[rows]
        first, last = (
            np.isnan(self.position[point[:, end]]) & ((point == point[:, end, None]).sum(axis=1) < 2) for end in (0, -1)
        )
        return first, last

    def _fit(self, rows: Indices) -> Indices:
        outlines, (first, last) = self._outlines(rows), self._loose_ends(rows)
        ready = np.flatnonzero((outlines.is_known.sum(axis=1) >= 2) & ~first & ~last)
        rows, outlines = rows[ready], outlines.select(ready)
        if not len(rows):
            return rows
        fit = fit_outlines(outlines)
        scale = self.scale.at(from_complex(fit.position[:, 0]), np.full(len(rows), np.nan))[:, None]
        found, collapsed = misclosures(outlines, fit, scale, self.rules), np.isnan(fit.factor)
        # Closing a loop with a wrong sign can bring its known corners together. The loop is then the cause.
        fail = partial(_note_first, self.figure_notes.fail, self.figure[rows[:, 0]])
        is_open = collapsed & exceeds(found.closure, found.clos_lim)
        fail(is_open, "outline_not_closed", id=self.target[rows], apart=found.closure, limit=found.clos_lim)
        fail(collapsed, "known_corners_coincide")
        for name, column in self.tests.items():
            column[rows] = getattr(found, name)
        self.partner[rows] = np.where(np.isnan(found.dd), -1, at_corner(rows, found.partner))
        self.is_base[rows] = at_corner(outlines.is_known, outlines.first_visit) & ~collapsed
        self.is_new[rows] = ~outlines.is_known & ~outlines.returns & ~collapsed
        self.row_position[rows] = fit.position
        self._judge(rows, outlines, fit, found, scale)
        return rows

    def _judge(self, rows: Indices, outlines: Outlines, fit: Fit, found: Misclosures, scale: Floats) -> None:
        ids, figures, worst = self.target[rows], self.figure[rows[:, 0]], found.worst()
        warn = partial(_note_first, self.figure_notes.warn, figures)
        is_open, is_off = exceeds(found.closure, found.clos_lim), exceeds(np.abs(found.dd), found.dd_lim)
        warn(is_open, "outline_not_closed", id=ids, apart=found.closure, limit=found.clos_lim)
        other = at_corner(ids, found.partner)
        warn(is_off, "outline_misfits", first=other, second=ids, difference=found.dd, limit=found.dd_lim)
        is_past = (is_open | is_off).any(axis=1, keepdims=True)
        is_apart = exceeds(found.dp, found.dp_lim) & ~is_past
        warn(is_apart, "corner_misfits", id=ids, apart=found.dp, limit=found.dp_lim)
        is_past |= is_apart.any(axis=1, keepdims=True)
        self._suspect_signs(rows, outlines, worst, scale)
        warn(crosses_itself(fit.closed)[:, None], "outline_crosses_itself")

        # Between near corners, a misclosure within its limit can stretch a long outline by far more.
        reach = np.abs(fit.closed - at_corner(fit.closed, outlines.is_known.argmax(axis=1)[:, None]))
        stretch, limit = np.abs(np.abs(fit.factor) - scale) * reach, length_limit(self.rules, reach)
        is_stretched = exceeds(stretch, limit) & self.is_new[rows]
        warn(is_stretched & ~is_past, "outline_stretched", id=ids, size=stretch, limit=limit)
        error = np.sqrt(fit.variance.mean(axis=2))
        largest = np.maximum(outlines.sigma**2, np.where(outlines.is_known, outlines.known_variance, 0))
        limit = self.rules.at("weak_figure") * np.sqrt(largest.max(axis=1, keepdims=True)) + 0 * error
        is_weak = (
            (error > limit)
            & self.is_new[rows]
            & ~self.notes.warned_among(rows)
            & ~self.figure_notes.warned_among(figures)[:, None]
        )
        self.notes.warn(rows[is_weak], "weak_figure", error=error[is_weak], limit=limit[is_weak])

        # A figure that does not fit shows a larger error than the precision promises.
        shown = np.fmax.reduce(np.fmax(np.fmax(np.abs(found.dd), found.closure), found.dp), axis=1, keepdims=True)
        shown = np.where(is_past, shown, np.where(is_stretched, stretch, 0.0))
        self.row_variance[rows] = np.fmax(fit.variance, shown[:, :, None] ** 2 / 2)
        of_length, of_sign = unchecked_sides(outlines, fit, found)
        self.remarks.remark(rows[of_length & ~is_past], "length_unchecked")
        _note_first(self.figure_notes.remark, figures, of_sign & ~is_past, "sign_unchecked", id=ids)

    def _suspect_signs(self, rows: Indices, outlines: Outlines, worst: Floats, scale: Floats) -> None:
        poor = np.flatnonzero(worst * _CLEARLY > 1)
        shares = with_each_sign_changed(outlines.select(poor), scale[poor], self.rules)
        mends = shares < np.where(worst > 1, 1.0, worst / _CLEARLY)[poor, None]
        for figure, sides in zip(poor[mends.any(axis=1)].tolist(), mends[mends.any(axis=1)]):
            ids = ", ".join(self.target[rows[figure, sides]])
            self.figure_notes.warn(self.figure[rows[figure, :1]], "other_sign_fits", ids=ids)

    def _merge(self, rows: Indices) -> None:
        """Where figures agree on a point it is their mean, and else the first one's.

        The figures may stand on the same known corners, so their mean counts as no better than they are.
        """
        points, same = self.place(rows)
        first = self.row_position[rows[first_of_group(same, len(points))]][same]
        apart, limit = self.test_repeats(rows, same, np.abs(self.row_position[rows] - first))
        self.tests["dp"][rows], self.tests["dp_lim"][rows] = apart, limit
        differs = exceeds(apart, limit)
        self.position[points[same[differs]]] = first[differs]
        np.fmax.at(self.variance, points[same[differs]], apart[differs, None] ** 2 / 2)

    def _fail_unfixed(self) -> None:
        for rows in self._batches(np.flatnonzero(~self.is_solved & ~self.figure_notes.failed)):
            figures = self.figure[rows[:, 0]]
            for end, loose in zip((0, -1), self._loose_ends(rows)):
                self.figure_notes.fail(figures[loose], "outline_end_unknown", id=self.target[rows[loose, end]])
            self.figure_notes.fail(figures, "outline_needs_two_corners")

    def outcome(self) -> TapedCorners:
        self._fail_unfixed()
        self.pass_warnings_on()
        self.notes.take_over(self.remarks)
        new, failed = self.new_points(), self.notes.failed
        corner = np.where(self.is_base, take(self.position, self.point), self.row_position)
        fitted = np.abs(corner - take(corner, self.previous))
        numbers = {**self.tests, "y": corner.imag, "x": corner.real, "fitted": fitted}
        numbers["m_xy"] = np.where(self.is_new, np.sqrt(self.row_variance.mean(axis=1)), np.nan)
        rows = {name: np.where(failed, np.nan, column) for name, column in numbers.items()}
        rows |= {
            "figure": self.names[self.figure],
            "station": take(self.target, np.where(failed, -1, self.partner), ""),
        }
        rows["used_as"] = texts(["check", "detail", "known", ""])[np.where(failed, 3, self.is_new + 2 * self.is_base)]
        return TapedCorners(new.columns, new.notes, rows, np.where(failed, -1, self.point), self.previous)

"""Corners of right-angled outlines from a table of taped lengths. An outline may stand on the corners of another."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Groups, Indices, Mask, Texts, first_of_group, number_distinct, take, texts
from ..fieldwork.settings import FieldSettings
from ..limits import exceeds
from ..plane import COINCIDENT, from_complex, to_complex
from ..points import UNKNOWN, PointSet, note_ambiguous
from ..precision import mean_coordinate_error
from ..problems import RowNotes
from ..table import Columns
from .outline import Fit, Outlines, at_corner, crosses_itself, fit_outlines
from .outline_checks import Misclosures, misclosures, tape_limit, unchecked_sides, with_each_sign_changed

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
        return _Figures(taped, known, notes, settings).solve(progress)


def _note_figures(note: Callable[..., None], rows: Indices, where: Mask, code: str, **values: Floats) -> None:
    """Notes all the rows of a figure, with the values at the first of its corners in `where`."""
    figures = np.flatnonzero(where.any(axis=1))
    corners = where[figures].argmax(axis=1)
    own = {name: np.repeat(column[figures, corners], rows.shape[1]) for name, column in values.items()}
    note(rows[figures].ravel(), code, **own)


class _Figures:
    def __init__(self, taped: TapedLengths, known: PointSet, notes: RowNotes, settings: FieldSettings) -> None:
        self.notes, self.settings, self.rules, self.target = notes, settings, settings.rules, taped.target
        row = np.arange(len(notes))
        self.name = taped.figure[np.maximum.accumulate(np.where(taped.figure != "", row, 0))]
        self.figure, names = number_distinct(self.name.tolist())
        self.by_figure = Groups(self.figure, len(names))
        self.previous = np.empty(len(row), dtype=np.intp)
        self.previous[self.by_figure.order] = np.roll(self.by_figure.order, 1)
        self.previous[self.by_figure.order[self.by_figure.starts]] = -1

        found = known.index.find(taped.target)
        note_ambiguous(found, taped.target, notes)
        known.screen(found, notes)
        numbers, new_ids = number_distinct(taped.target[found == UNKNOWN].tolist())
        found[found == UNKNOWN] = len(known) + numbers
        self.point, self.ids = found, np.concatenate([known.ids, texts(new_ids)])
        self._screen_lengths(taped.length)
        self.length = np.nan_to_num(taped.length)
        self.sigma = np.hypot(settings.precision.of_distance(self.length), taped.rounding / np.sqrt(12))

        self.position = np.r_[to_complex(known.yx), np.full(len(new_ids), np.nan)]
        self.variance = np.zeros((len(self.ids), 2))
        self.variance[: len(known)] = np.where(np.isnan(known.m_xy), taped.point_sigma, known.m_xy)[:, None] ** 2
        self.doubtful = np.zeros(len(self.ids), dtype=bool)
        self.own, self.own_variance = np.full(len(row), np.nan, dtype=complex), np.zeros((len(row), 2))
        self.tests = {name: np.full(len(row), np.nan) for name in _TESTS}
        self.partner = np.full(len(row), -1)
        self.is_given, self.is_new = np.zeros((2, len(row)), dtype=bool)

    def _screen_lengths(self, length: Floats) -> None:
        notes, is_first, sizes = self.notes, self.previous < 0, self.by_figure.sizes[self.figure]
        notes.fail(is_first & (np.abs(length) > 0), "first_corner_has_length", length=length)
        notes.fail(~is_first & np.isnan(length), "empty_value", column="length")
        notes.fail(~is_first & (np.abs(length) < COINCIDENT), "side_of_no_length")
        notes.fail(~is_first & (self.point == self.point[self.previous]), "corner_repeated", id=self.target)
        notes.fail(sizes > MOST_CORNERS, "too_many_corners", count=sizes, limit=MOST_CORNERS)
        bad = np.flatnonzero(notes.failed)
        culprit = take(bad, first_of_group(self.figure[bad], len(self.by_figure.sizes)), -1)[self.figure]
        notes.fail(culprit >= 0, "figure_has_bad_row", row=culprit + 1)

    def solve(self, progress: Callable[[float], None]) -> TapedCorners:
        waiting = np.bincount(self.figure, self.notes.failed) == 0
        by_point = Groups(np.maximum(self.point, 0), len(self.ids))
        figures, done = np.flatnonzero(waiting), 0
        while len(figures):
            solved = []
            for rows in self._batches(figures):
                solved.append(self._solve(rows).ravel())
                progress((done := done + len(solved[-1])) / len(self.point))
            wave = np.sort(np.concatenate(solved))
            waiting[self.figure[wave]] = False
            points = self._place(wave[self.is_new[wave]])
            figures = np.unique(self.figure[by_point.members(points)])
            figures = figures[waiting[figures]]
        self._fail_unfixed(np.flatnonzero(waiting))
        return self._outcome()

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

    def _solve(self, rows: Indices) -> Indices:
        """Fits the figures that have their known corners by now, and gives their rows."""
        outlines, (first, last) = self._outlines(rows), self._loose_ends(rows)
        ready = np.flatnonzero((outlines.is_known.sum(axis=1) >= 2) & ~first & ~last)
        rows, outlines = rows[ready], outlines.select(ready)
        if not len(rows):
            return rows
        fit = fit_outlines(outlines)
        start = from_complex(fit.position[:, 0])
        scale = self.settings.scale.at(start, np.full(len(rows), np.nan))[:, None]
        found = misclosures(outlines, fit, scale, self.rules)
        self._fail_collapsed(rows, np.isnan(fit.factor), found)
        for name, column in self.tests.items():
            column[rows] = getattr(found, name)
        self.partner[rows] = np.where(np.isnan(found.dd), -1, at_corner(rows, found.partner))
        self.is_given[rows] = at_corner(outlines.is_known, outlines.first_visit)
        self.is_new[rows] = ~outlines.is_known & ~outlines.returns & ~self.notes.failed[rows]
        self.own[rows], self.own_variance[rows] = fit.position, fit.variance
        self._judge(rows, outlines, fit, found, scale)
        return rows

    def _fail_collapsed(self, rows: Indices, collapsed: Mask, found: Misclosures) -> None:
        """Closing a loop with a wrong sign can bring its known corners together. The loop is then the cause."""
        is_open = collapsed & exceeds(found.closure, found.clos_lim)
        values = {"id": self.target[rows], "apart": found.closure, "limit": found.clos_lim}
        _note_figures(self.notes.fail, rows, is_open, "outline_not_closed", **values)
        _note_figures(self.notes.fail, rows, collapsed, "known_corners_coincide")

    def _judge(self, rows: Indices, outlines: Outlines, fit: Fit, found: Misclosures, scale: Floats) -> None:
        ids, warn, worst = self.target[rows], partial(_note_figures, self.notes.warn, rows), found.worst()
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
        stretch, limit = np.abs(np.abs(fit.factor) - scale) * reach, tape_limit(self.rules, reach)
        is_stretched = exceeds(stretch, limit) & self.is_new[rows]
        warn(is_stretched & ~is_past, "outline_stretched", id=ids, size=stretch, limit=limit)
        error = np.sqrt(fit.variance.mean(axis=2))
        largest = np.maximum(outlines.sigma**2, np.where(outlines.is_known, outlines.known_variance, 0))
        limit = self.rules.at("weak_figure") * np.sqrt(largest.max(axis=1, keepdims=True)) + 0 * error
        is_weak = (error > limit) & self.is_new[rows] & ~self.notes.warned_among(rows)
        self.notes.warn(rows[is_weak], "weak_figure", error=error[is_weak], limit=limit[is_weak])
        warn(outlines.is_known & self.doubtful[self.point[rows]], "stands_on_doubtful", id=ids)

        # A figure that does not fit shows a larger error than the precision promises.
        shown = np.fmax.reduce(np.fmax(np.fmax(np.abs(found.dd), found.closure), found.dp), axis=1, keepdims=True)
        shown = np.where(is_past, shown, np.where(is_stretched, stretch, 0.0))
        self.own_variance[rows] = np.fmax(fit.variance, shown[:, :, None] ** 2 / 2)
        of_length, of_sign = unchecked_sides(outlines, fit, found)
        self.notes.remark(rows[of_length & ~is_past], "length_unchecked")
        _note_figures(self.notes.remark, rows, of_sign & ~is_past, "sign_unchecked", id=ids)

    def _suspect_signs(self, rows: Indices, outlines: Outlines, worst: Floats, scale: Floats) -> None:
        poor = np.flatnonzero(worst * _CLEARLY > 1)
        shares = with_each_sign_changed(outlines.select(poor), scale[poor], self.rules)
        mends = shares < np.where(worst > 1, 1.0, worst / _CLEARLY)[poor, None]
        for figure, sides in zip(poor[mends.any(axis=1)].tolist(), mends[mends.any(axis=1)]):
            self.notes.warn(rows[figure], "other_sign_fits", ids=", ".join(self.target[rows[figure, sides]]))

    def _place(self, rows: Indices) -> Indices:
        """Gives the points that `rows` determine. Where figures agree on one it is their mean, else the first one's."""
        points, first, same = np.unique(self.point[rows], return_index=True, return_inverse=True)
        offset, count = self.own[rows] - self.own[rows[first]][same], np.bincount(same)
        apart = np.where(count > 1, 0.0, np.nan)
        np.maximum.at(apart, same, np.abs(offset))
        limit = float(self.rules.or_gross(self.rules.position_difference(apart), apart))
        differs = exceeds(apart, limit)
        past = differs[same]
        self.notes.warn(rows[past], "measured_twice", id=self.target[rows[past]], apart=apart[same][past], limit=limit)
        self.tests["dp"][rows], self.tests["dp_lim"][rows] = apart[same], limit + 0 * apart[same]
        mean = (np.bincount(same, offset.real) + 1j * np.bincount(same, offset.imag)) / count
        self.position[points] = self.own[rows[first]] + np.where(differs, 0, mean)
        # The figures may stand on the same known corners, so their mean counts as no better than they are.
        for axis in (0, 1):
            variance = np.bincount(same, self.own_variance[rows, axis]) / count
            self.variance[points, axis] = np.fmax(variance, np.where(differs, apart**2 / 2, 0))
        self.doubtful[self.point[rows[self.notes.warned_among(rows)]]] = True
        return points

    def _fail_unfixed(self, figures: Indices) -> None:
        for rows in self._batches(figures):
            for end, loose in zip((0, -1), self._loose_ends(rows)):
                ids = np.repeat(self.target[rows[loose, end]], rows.shape[1])
                self.notes.fail(rows[loose].ravel(), "outline_end_unknown", id=ids)
            self.notes.fail(rows.ravel(), "outline_needs_two_corners")

    def _outcome(self) -> TapedCorners:
        notes, failed = self.notes, self.notes.failed
        new = np.unique(self.point[self.is_new])
        m_y, m_x = np.sqrt(self.variance[new]).T
        yx, error = from_complex(self.position[new]), mean_coordinate_error(m_y, m_x)
        point_notes = RowNotes(len(self.ids))
        point_notes.absorb(notes, np.where(self.is_new, self.point, -1))
        allowed = self.rules.mean_error(error, control=False)
        past = exceeds(error, allowed) & ~point_notes.warned_among(new)
        point_notes.warn(new[past], "mean_error_too_large", error=error[past], limit=allowed)
        points = {"id": self.ids[new], "y": yx[:, 0], "x": yx[:, 1], "m_y": m_y, "m_x": m_x, "m_xy": error}

        own = np.where(self.is_given, self.position[self.point], self.own)
        numbers = {**self.tests, "y": own.imag, "x": own.real, "fitted": np.abs(own - take(own, self.previous))}
        numbers["m_xy"] = np.where(self.is_new, np.sqrt(self.own_variance.mean(axis=1)), np.nan)
        rows = {name: np.where(failed, np.nan, column) for name, column in numbers.items()}
        rows |= {"figure": self.name, "station": take(self.target, np.where(failed, -1, self.partner), "")}
        rows["used_as"] = texts(["check", "detail", "known", ""])[np.where(failed, 3, self.is_new + 2 * self.is_given)]
        return TapedCorners(points, point_notes.select(new), rows, np.where(failed, -1, self.point), self.previous)

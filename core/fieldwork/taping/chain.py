"""A chain of taped figures, which are survey lines or outlines. A figure may stand on the points of earlier ones."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Groups, Indices, Mask, Texts, distinct_pairs, number_distinct, take, texts
from ...limits import exceeds
from ...plane import from_complex, to_complex
from ...points import UNKNOWN, PointSet, note_ambiguous
from ...precision import mean_coordinate_error
from ...problems import RowNotes
from ..settings import FieldSettings, Rules
from .similarity import Similarities


def length_limit(rules: Rules, length: Floats) -> Floats:
    """The largest misclosure of a survey line of this length."""
    return rules.or_gross(rules.at("orientation_distance", length), length) + 0 * length


def position_limit(rules: Rules, apart: Floats) -> Floats:
    """The largest distance between two positions of a point, wherever `apart` is not NaN."""
    return rules.or_gross(rules.position_difference(apart), apart) + 0 * apart


class LengthTest(NamedTuple):
    measured: Floats
    scale: Floats
    distance: Floats
    dd: Floats
    """The distance from coordinates less the measured one, which is first multiplied by the scale."""
    dd_lim: Floats


class NewPoints(NamedTuple):
    numbers: Indices
    columns: dict[str, Floats]
    """`id, y, x, m_y, m_x, m_xy`."""
    notes: RowNotes


class Chain:
    """Holds the rows of the figures and their points. The known points are numbered first, and the new ones follow."""

    def __init__(self, figure: Texts, target: Texts, known: PointSet, notes: RowNotes, settings: FieldSettings) -> None:
        self.notes, self.rules, self.scale, self.known_count = notes, settings.rules, settings.scale, len(known)
        found = known.index.find(target)
        note_ambiguous(found, target, notes)
        known.screen(found, notes)
        numbers, new_ids = number_distinct(target[found == UNKNOWN].tolist())
        found[found == UNKNOWN] = len(known) + numbers
        self.point, self.ids = np.where(notes.failed, -1, found), np.concatenate([known.ids, texts(new_ids)])
        self.position = np.r_[to_complex(known.yx), np.full(len(new_ids), np.nan)]
        self.variance = np.zeros((len(self.ids), 2))
        """Of each point's y and x."""

        self.figure, names = number_distinct(figure.tolist())
        self.names, self.figure_notes = texts(names), RowNotes(len(names))
        self.by_figure, self.is_solved = Groups(self.figure, len(names)), np.zeros(len(names), dtype=bool)
        self.is_base, self.is_new = np.zeros((2, len(notes)), dtype=bool)
        """The rows whose point fixes their figure, and those that determine their point."""
        self.local, self.row_position = np.full((2, len(notes)), complex(np.nan, np.nan))
        """Each row's point in the axes of its figure, and where that figure puts it in the grid."""
        self.row_variance = np.zeros((len(notes), 2))
        self._waves: list[Indices] = []

    def walk(self, solve: Callable[[Indices], Indices], progress: Callable[[float], None]) -> None:
        """Offers figures to `solve`, which places the points of those that it can and gives their rows.

        A figure that is left is offered again when one of its points has been placed.
        """
        by_point, done = Groups(self.point + 1, len(self.ids) + 1), sum(map(len, self._waves))
        figures = np.arange(len(self.names))
        while len(figures := figures[~self.is_solved[figures] & ~self.figure_notes.failed[figures]]):
            self._waves.append(rows := solve(figures))
            self.is_solved[self.figure[rows]] = True
            placed = np.unique(self.point[rows[self.is_new[rows]]])
            figures = np.unique(self.figure[by_point.members(placed + 1)])
            progress((done := done + len(rows)) / len(self.point))

    def fit(self, figures: Indices, rows: Indices, ties: Indices) -> Similarities:
        """Brings the `rows` of `figures` onto the points of the rows `ties`. All come in order of figure."""
        fit = Similarities(
            np.searchsorted(figures, self.figure[ties]), self.local[ties], self.position[self.point[ties]]
        )
        figure, is_placed = np.searchsorted(figures, self.figure[rows]), np.isfinite(self.position[self.point[rows]])
        self.row_position[rows] = fit.on_grid(figure, self.local[rows])
        self.is_base[rows], self.is_new[rows] = fit.is_fixed[figure] & is_placed, fit.is_fixed[figure] & ~is_placed
        return fit

    def test_lengths(self, first: Indices, last: Indices) -> LengthTest:
        """Compares the taped distances between pairs of rows with their coordinates. A row of -1 gives NaN."""
        start, end = (take(self.position, take(self.point, rows, -1)) for rows in (first, last))
        measured, distance = np.abs(take(self.local, last) - take(self.local, first)), np.abs(end - start)
        scale = self.scale.at(from_complex((start + end) / 2), np.full(len(first), np.nan))
        return LengthTest(measured, scale, distance, distance - measured * scale, length_limit(self.rules, distance))

    def place(self, rows: Indices) -> tuple[Indices, Indices]:
        """Gives each point of `rows` their mean position and mean variance. Returns the points, and each row's one."""
        points, same = np.unique(self.point[rows], return_inverse=True)
        position, count = self.row_position[rows], np.bincount(same)
        self.position[points] = (np.bincount(same, position.real) + 1j * np.bincount(same, position.imag)) / count
        for axis in (0, 1):
            self.variance[points, axis] = np.bincount(same, self.row_variance[rows, axis]) / count
        return points, same

    def test_repeats(self, rows: Indices, same: Indices, offset: Floats) -> tuple[Floats, Floats]:
        """Warns where a point's determinations differ. Gives each row its point's largest `offset`, and the limit."""
        largest = np.where(np.bincount(same) > 1, 0.0, np.nan)
        np.maximum.at(largest, same, offset)
        apart, limit = largest[same], position_limit(self.rules, largest[same])
        past = exceeds(apart, limit)
        self.notes.warn(
            rows[past], "measured_twice", id=self.ids[self.point[rows[past]]], apart=apart[past], limit=limit[past]
        )
        return apart, limit

    def bases_in_doubt(self, doubted_rows: Mask, doubted_known: Mask | None = None) -> Indices:
        """The rows that fix their figure on a doubted point. A point of such a figure is doubted in turn."""
        doubted, stands_on_doubt = np.zeros(len(self.ids), dtype=bool), np.zeros(len(self.names), dtype=bool)
        if doubted_known is not None:
            doubted[: self.known_count] = doubted_known
        for rows in self._waves:
            stands_on_doubt[self.figure[rows[self.is_base[rows] & doubted[self.point[rows]]]]] = True
            new = rows[self.is_new[rows]]
            doubted[self.point[new[doubted_rows[new] | stands_on_doubt[self.figure[new]]]]] = True
        return np.flatnonzero(self.is_base & take(doubted, self.point, False))

    def pass_warnings_on(self, doubted_known: Mask | None = None) -> None:
        """Warns the figures that stand on a point with a warning, and gives every row the notes of its figure."""
        shaky = self.bases_in_doubt(self.notes.warned | self.figure_notes.warned[self.figure], doubted_known)
        self.figure_notes.warn(self.figure[shaky], "stands_on_doubtful", id=self.ids[self.point[shaky]])
        self.notes.take_over(self.figure_notes.spread(self.figure))

    def new_points(self) -> NewPoints:
        """Each has the notes of the rows that determine it, and the test of its mean error."""
        new, notes = np.unique(self.point[self.is_new]), RowNotes(len(self.ids))
        notes.absorb(self.notes, np.where(self.is_new, self.point, -1))
        m_y, m_x = np.sqrt(self.variance[new]).T
        position, error, notes = self.position[new], mean_coordinate_error(m_y, m_x), notes.select(new)
        allowed = self.rules.mean_error(error, control=False)
        notes.warn(exceeds(error, allowed), "mean_error_too_large", error=error, limit=allowed)
        columns = {"id": self.ids[new], "y": position.imag, "x": position.real, "m_y": m_y, "m_x": m_x, "m_xy": error}
        return NewPoints(new, columns, notes)

    def rests_on(self, new: Indices) -> tuple[Indices, Indices]:
        """Pairs of a place in `new` and a point that fixes its figure. Among the second, `new` follows the known."""
        bases, figure = Groups(self.figure[self.is_base], len(self.names)), self.figure[self.is_new]
        number = np.arange(len(self.ids))
        number[new] = self.known_count + np.arange(len(new))
        point = np.repeat(number[self.point[self.is_new]] - self.known_count, bases.sizes[figure])
        return distinct_pairs(point, number[self.point[self.is_base]][bases.members(figure)])

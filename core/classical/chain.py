"""Runs a figure over a table of rows, which may repeat a target or build on each other's points."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Groups, Indices, Matrices, Points, Texts, number_distinct, take, texts
from ..plane import length
from ..points import PointSet, UNKNOWN, IdIndex, note_unmatched
from ..precision import mean_errors
from ..problems import RowNotes
from ..table import Columns
from .combine import Combiner, Determinations, offset_limit
from .figure import DEFAULT_SETTINGS, Figure, Settings
from .schedule import Schedule

_BATCH = 50_000
"""Rows solved at once: enough for numpy's speed, few enough for memory and a prompt cancel."""
_KNOWN_POINT_ROUNDING = 0.005
"""Known coordinates are usually given to the centimetre, so a comparison with one allows for this sigma."""


@dataclass(frozen=True)
class NewPoints:
    ids: Texts
    yx: Points
    covariance: Matrices
    notes: RowNotes


@dataclass(frozen=True)
class SolvedRows:
    results: dict[str, Floats]
    """The figure's own results. NaN in failed rows."""
    determined: dict[str, dict[str, Floats]]
    """For each new role: the row's own `y, x, m_y, m_x, m_xy`; `spread`, `spread_lim`; `known_dp`, `known_lim`."""
    points: NewPoints
    ids: Texts
    """The known points, then every target."""
    yx: Points
    roles: dict[str, Indices]
    """The point that each row has in each role, as a position in `ids` and `yx`; negative where it has none."""


def solve_rows(
    figure: Figure,
    known: PointSet,
    columns: Columns,
    notes: RowNotes,
    settings: Settings = DEFAULT_SETTINGS,
    progress: Callable[[float], None] = lambda _share: None,
) -> SolvedRows:
    """`columns` holds ids for the figure's roles and numbers for the rest. The rows' problems go to `notes`.

    Rows that name one target give one point, their weighted mean. A target that is also a known point is compared
    with it; other rows keep using the known coordinates.
    """
    with np.errstate(all="ignore"):
        return _Chain(figure, known, columns, notes, settings).run(progress)


class _Chain:
    def __init__(self, figure: Figure, known: PointSet, columns: Columns, notes: RowNotes, settings: Settings) -> None:
        self.figure, self.known, self.notes, self.settings = figure, known, notes, settings
        self.values = {name: column for name, column in columns.items() if column.dtype != object}
        self.rows = len(notes)

        named = np.stack([columns[role] for role in figure.new], axis=1).ravel()
        numbers, distinct = number_distinct(named[named != ""].tolist())
        self.target_ids = texts(distinct)
        self.targets = np.full(len(named), -1, dtype=np.intp)
        self.targets[named != ""] = numbers
        self.targets = self.targets.reshape(self.rows, len(figure.new))
        self.given = self._find_given(columns)
        self._fail_self_reference(columns)
        self.parents = np.where(self.given >= len(known), self.given - len(known), -1)

        count, width = len(distinct), len(figure.new)
        self.combiner = Combiner(count)
        self.by_target = Groups(np.where(self.targets >= 0, self.targets, count).ravel(), count + 1)
        self.reading = self._number_readings()
        self.solved = np.zeros(self.rows, dtype=bool)
        self.results: dict[str, Floats] = {}
        # A slot is one new point of one row.
        slots = self.rows * width
        self.yx = np.full((slots, 2), np.nan)
        self.covariance = np.full((slots, 2, 2), np.nan)
        self.by_reading = np.zeros((slots, len(figure.measurements), 2))
        inherits = (self.parents >= 0).any()
        self.parents = self.parents if inherits else self.parents[:, :0]
        self.by_parent = np.zeros((slots, self.parents.shape[1], 2, 2))
        self.spread, self.spread_limit = np.full((2, slots), np.nan)
        self.doubtful = np.zeros(count, dtype=bool)

    def run(self, progress: Callable[[float], None]) -> SolvedRows:
        schedule = Schedule(self.parents, self.targets, len(self.target_ids))
        rows, done = schedule.first_rows(), 0
        while True:
            for start in range(0, max(len(rows), 1), _BATCH):
                self._solve(rows[start : start + _BATCH], schedule)
                progress((done + min(start + _BATCH, len(rows))) / max(self.rows, 1))
            done += len(rows)
            points = schedule.finish(rows, rows[self.solved[rows]])
            if not len(rows):
                points = schedule.break_rings()
                if not len(points):
                    break
            self._combine(points)
            rows = schedule.release(points)
        self._combine(np.flatnonzero(~schedule.released))
        stuck = schedule.waiting_rows()
        for parent in self.parents[stuck].T:
            waits = (parent >= 0) & ~schedule.released[parent]
            self.notes.fail(stuck[waits], "circular_rows", id=self.target_ids[parent[waits]])
        return self._outcome()

    def _find_given(self, columns: Columns) -> Indices:
        """An id as typed wins, a known point first. Only then are leading zeros overlooked."""
        given = np.stack([self.known.index.find(columns[role], exactly=True) for role in self.figure.given], axis=1)
        everything = IdIndex([*self.known.ids, *self.target_ids]) if (given == UNKNOWN).any() else None
        for role, found in zip(self.figure.given, given.T):
            if everything is not None:
                missing = found == UNKNOWN
                found[missing] = everything.find(columns[role][missing])
            note_unmatched(found, columns[role], self.notes)
            self.known.screen(np.where(found < len(self.known), found, -1), self.notes)
        return given

    def _fail_self_reference(self, columns: Columns) -> None:
        roles = (*self.figure.new, *self.figure.given)
        for position, role in enumerate(self.figure.new):
            for other in roles[position + 1 :]:
                same = (columns[role] == columns[other]) & (columns[role] != "")
                self.notes.fail(same, "same_point", id=columns[role], first=role, second=other)
        self.given[self.notes.failed] = -1

    def _role_points(self) -> dict[str, Indices]:
        new = np.where(self.targets >= 0, self.targets + len(self.known), -1)
        return dict(zip((*self.figure.given, *self.figure.new), np.hstack([self.given, new]).T))

    def _number_readings(self) -> Indices:
        """The same value between the same points is one measurement, however many rows repeat it."""
        measurements = self.figure.measurements
        reading = np.arange(self.rows * len(measurements)).reshape(self.rows, len(measurements))
        rows = np.flatnonzero(((self.targets >= 0) & (self.by_target.sizes[self.targets] > 1)).any(axis=1))
        if len(rows):
            roles = self._role_points()
            keys = np.full((len(rows), len(measurements), 4), -9.0)
            for column, measured in enumerate(measurements):
                keys[:, column, 0] = np.nan_to_num(self.values[measured.value][rows])
                for part, role in enumerate(measured.roles, start=1):
                    keys[:, column, part] = roles[role][rows]
            flat = keys.reshape(-1, 4)
            order = np.lexsort(flat.T)
            same = np.empty(len(flat), dtype=np.intp)
            same[order] = np.cumsum(np.r_[False, (flat[order][1:] != flat[order][:-1]).any(axis=1)])
            reading[rows] = reading.size + same.reshape(len(rows), -1)
        return reading

    def _position(self, points: Indices) -> Points:
        is_new = points >= len(self.known)
        position = take(self.known.yx, np.where(is_new, -1, points))
        position[is_new] = self.combiner.yx[points[is_new] - len(self.known)]
        return position

    def _slots(self, rows: Indices) -> Indices:
        width = len(self.figure.new)
        return (rows[:, None] * width + np.arange(width)).ravel()

    def _determinations(self, slots: Indices) -> Determinations:
        rows = slots // len(self.figure.new)
        return Determinations(
            self.targets.ravel()[slots],
            self.yx[slots],
            self.reading[rows],
            self.by_reading[slots],
            self.parents[rows],
            self.by_parent[slots],
        )

    def _solve(self, rows: Indices, schedule: Schedule) -> None:
        figure, settings = self.figure, self.settings
        for parent in self.parents[rows].T:
            lost = (parent >= 0) & np.isnan(self.combiner.yx[parent, 0])
            self.notes.fail(rows[lost], "point_not_computed", id=self.target_ids[parent[lost]])
            doubtful = (parent >= 0) & self.doubtful[parent]
            self.notes.warn(rows[doubtful], "stands_on_doubtful", id=self.target_ids[parent[doubtful]])
        rows = rows[~self.notes.failed[rows]]
        if not len(rows) and self.results:
            return
        at = {role: self._position(points) for role, points in zip(figure.given, self.given[rows].T)}
        values = {name: column[rows] for name, column in self.values.items()}
        solution = figure.solve(at, values, settings)
        at.update(zip(figure.new, solution.points))
        by_reading, by_given = figure.sensitivities(at, values, settings.precision)

        width, notes = len(figure.new), solution.notes
        variance = (by_reading**2).sum(axis=2).reshape(len(rows), width, 2)
        error = np.sqrt(variance.mean(axis=2).max(axis=1))
        notes.fail(~np.isfinite(error + np.hstack(solution.points).sum(axis=1)), "indeterminate")
        limit = settings.limits["weak_figure"].value * figure.natural_error(at, values, settings.precision)
        notes.warn((error > limit) & ~notes.warned, "weak_figure", error=error, limit=limit)
        self.notes.absorb(notes, rows)

        good = ~notes.failed
        rows, slots = rows[good], self._slots(rows[good])
        self.solved[rows] = True
        for name, column in solution.results.items():
            if name not in self.results:
                self.results[name] = np.full(self.rows, np.nan)
            self.results[name][rows] = column[good]
        self.yx[slots] = np.stack(solution.points, axis=1)[good].reshape(-1, 2)
        self.by_reading[slots] = by_reading[good].reshape(-1, 2, len(figure.measurements)).swapaxes(1, 2)
        if self.parents.size:
            self.by_parent[slots] = by_given[good].reshape(-1, 2, len(figure.given), 2).swapaxes(1, 2)
        self.covariance[slots] = self.combiner.own_covariance(self._determinations(slots))

        late = slots[schedule.released[self.targets.ravel()[slots]]]
        if len(late):
            points = self.targets.ravel()[late]
            self.notes.remark(late // width, "only_a_check", id=self.target_ids[points])
            self._test_spread(late, self.combiner.against_point(self._determinations(late), self.covariance[late]))

    def _combine(self, points: Indices) -> None:
        width = len(self.figure.new)
        slots = self.by_target.members(points)
        slots = slots[self.solved[slots // width]]
        if not len(slots):
            return
        found = self._determinations(slots)
        scatter = self.combiner.combine(found, self.covariance[slots])
        _, group, sizes = np.unique(found.point, return_inverse=True, return_counts=True)
        several = sizes[group] > 1
        if several.any():
            self._test_spread(slots[several], scatter[several])
        self.doubtful[found.point[self.notes.warned_among(slots // width)]] = True

    def _test_spread(self, slots: Indices, scatter: Matrices) -> None:
        points = self.targets.ravel()[slots]
        offset = self.yx[slots] - self.combiner.yx[points]
        spread, limit = length(offset), offset_limit(offset, scatter, self.settings.limits["spread"].value)
        self.spread[slots], self.spread_limit[slots] = spread, limit
        beyond = spread > limit
        rows = slots[beyond] // len(self.figure.new)
        self.notes.warn(rows, "spread", id=self.target_ids[points[beyond]], spread=spread[beyond], limit=limit[beyond])

    def _outcome(self) -> SolvedRows:
        width, targets = len(self.figure.new), self.targets.ravel()
        twin = self.known.index.find(self.target_ids, exactly=True)
        offset = self.yx - take(self.known.yx, take(twin, targets, -1))
        apart = length(offset)
        compared = np.flatnonzero(np.isfinite(apart))
        limit = np.full(len(apart), np.nan)
        covariance = self.covariance[compared] + _KNOWN_POINT_ROUNDING**2 * np.eye(2)
        limit[compared] = offset_limit(offset[compared], covariance, self.settings.limits["spread"].value)
        beyond = np.flatnonzero(apart > limit)
        ids = self.target_ids[targets[beyond]]
        self.notes.warn(beyond // width, "differs_from_known", id=ids, apart=apart[beyond], limit=limit[beyond])

        by_slot = {"y": self.yx[:, 0], "x": self.yx[:, 1], **mean_errors(self.covariance)}
        by_slot |= {"spread": self.spread, "spread_lim": self.spread_limit, "known_dp": apart, "known_lim": limit}
        determined = {
            role: {name: column[place::width] for name, column in by_slot.items()}
            for place, role in enumerate(self.figure.new)
        }
        ids, yx = np.concatenate([self.known.ids, self.target_ids]), np.vstack([self.known.yx, self.combiner.yx])
        return SolvedRows(self.results, determined, self._new_points(), ids, yx, self._role_points())

    def _new_points(self) -> NewPoints:
        placed = np.flatnonzero(np.isfinite(self.combiner.yx[:, 0]))
        notes = RowNotes(len(self.target_ids))
        for targets in self.targets.T:
            notes.absorb(self.notes, targets, failures=False)
        lost = self.targets[self.notes.failed].ravel()
        points, counts = np.unique(lost[lost >= 0], return_counts=True)
        notes.warn(points, "determinations_failed", count=counts)
        combiner = self.combiner
        return NewPoints(self.target_ids[placed], combiner.yx[placed], combiner.covariance[placed], notes.select(placed))

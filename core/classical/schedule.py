"""The order in which rows that build on each other's points can be solved."""

from __future__ import annotations

import numpy as np

from ..arrays import Groups, Indices, Mask


class Schedule:
    """`needs` (rows, k) and `gives` (rows, t) number the computed points from 0 to `count`; -1 is none of them.

    A point is released once all its rows are done, so that later rows use its mean. Where points wait for each other
    in a ring, those with a determination in hand are released early.
    """

    def __init__(self, needs: Indices, gives: Indices, count: int) -> None:
        self._gives = gives
        self._user_row = np.nonzero(needs >= 0)[0]
        self._users = Groups(needs[needs >= 0], count)
        self._waiting = (needs >= 0).sum(axis=1)
        self._rows_left = np.bincount(gives[gives >= 0], minlength=count)
        self._in_hand: list[Indices] = []
        self.released: Mask = np.zeros(count, dtype=bool)

    def first_rows(self) -> Indices:
        return np.flatnonzero(self._waiting == 0)

    def waiting_rows(self) -> Indices:
        return np.flatnonzero(self._waiting > 0)

    def finish(self, rows: Indices, solved: Indices) -> Indices:
        """The points that have no row left after `rows`, of which `solved` gave a position."""
        given = self._gives[rows]
        points, counts = np.unique(given[given >= 0], return_counts=True)
        self._rows_left[points] -= counts
        self._in_hand.append(self._gives[solved].ravel())
        return points[(self._rows_left[points] == 0) & ~self.released[points]]

    def break_rings(self) -> Indices:
        points = np.unique(np.concatenate([*self._in_hand, np.empty(0, dtype=np.intp)]))
        self._in_hand = []
        return points[~self.released[points] & (self._users.sizes[points] > 0)]

    def release(self, points: Indices) -> Indices:
        """The rows that were waiting for nothing else."""
        self.released[points] = True
        rows, counts = np.unique(self._user_row[self._users.members(points)], return_counts=True)
        self._waiting[rows] -= counts
        return rows[self._waiting[rows] == 0]

"""Finds which of many boxes meet others, however unevenly they lie."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Indices, Points
from ..files import Progress, unwatched

_PAIRS_AT_ONCE = 200_000


class BoxTree:
    """A balanced binary tree. Each level halves every group of boxes across its longer side."""

    def __init__(self, low: Points, high: Points, progress: Progress = unwatched) -> None:
        count = len(low)
        depth = max(count - 1, 1).bit_length()
        # Repeats fill the last level. They are sorted with their originals, and have no box.
        order, middles = np.arange(2**depth), (low + high).T if count else np.zeros((2, 1))
        middles = middles[:, order % max(count, 1)]
        for level in range(depth - 1):
            progress(0.0)
            groups = middles.reshape(2, 2**level, -1)
            is_wide = np.ptp(groups[0], axis=1) > np.ptp(groups[1], axis=1)
            halved = np.argpartition(np.where(is_wide[:, None], *groups), groups.shape[2] // 2, axis=1)
            moved = (halved + groups.shape[2] * np.arange(2**level)[:, None]).ravel()
            order, middles = order[moved], middles[:, moved]
        boxes = np.full((4, 2**depth), np.inf)
        boxes[:, order < count] = np.c_[low, -high][order[order < count]].T
        self._order, self._levels = order, [boxes]
        """Each level has the least y and x of its nodes, and the greatest negated."""
        for _level in range(depth - 1):
            self._levels.insert(0, np.minimum(self._levels[0][:, ::2], self._levels[0][:, 1::2]))

    def meeting(self, low: Points, high: Points, progress: Progress = unwatched) -> Iterator[tuple[Indices, Indices]]:
        """Yields, a batch at a time, pairs of a given box and a box of the tree that touch or overlap."""
        return self._search(np.c_[high, -low].T.copy(), None, progress)

    def along(
        self, starts: Points, ends: Points, reach: float, progress: Progress = unwatched
    ) -> Iterator[tuple[Indices, Indices]]:
        """As `meeting`, for the boxes within `reach` of straight lines. A long slant passes most of its own box by."""
        way = (ends - starts).astype(float)
        normal = np.c_[-way[:, 1], way[:, 0]] / np.maximum(np.hypot(*way.T), 1e-300)[:, None]
        lines = np.c_[normal, (normal * starts).sum(axis=1), np.full(len(way), reach)].T.copy()
        limits = np.c_[np.maximum(starts, ends) + reach, reach - np.minimum(starts, ends)].T.copy()
        return self._search(limits, lines, progress)

    def _search(self, limits: Floats, lines: Floats | None, progress: Progress) -> Iterator[tuple[Indices, Indices]]:
        count = limits.shape[1]
        waiting = [(0, np.arange(count), np.zeros(count, dtype=np.intp))] if count else []
        while waiting:
            level, asked, nodes = waiting.pop()
            if len(asked) > _PAIRS_AT_ONCE:
                half = len(asked) // 2
                waiting += [(level, asked[half:], nodes[half:]), (level, asked[:half], nodes[:half])]
                continue
            progress(asked[0] / count)
            boxes, asked, nodes = self._levels[level], np.repeat(asked, 2), (2 * nodes[:, None] + (0, 1)).ravel()
            for first, second in ((0, 2), (1, 3)):
                meets = (boxes[first][nodes] <= limits[first][asked]) & (boxes[second][nodes] <= limits[second][asked])
                asked, nodes = asked[meets], nodes[meets]
            if lines is not None:
                (along_y, along_x, offset, reach), (low_y, low_x, high_y, high_x) = lines[:, asked], boxes[:, nodes]
                apart = np.abs(along_y * (low_y - high_y) + along_x * (low_x - high_x) - 2 * offset)
                meets = apart <= 2 * reach - np.abs(along_y) * (high_y + low_y) - np.abs(along_x) * (high_x + low_x)
                asked, nodes = asked[meets], nodes[meets]
            if len(asked) and level + 1 < len(self._levels):
                waiting.append((level + 1, asked, nodes))
            elif len(asked):
                yield asked, self._order[nodes]


def all_pairs(batches: Iterator[tuple[Indices, Indices]]) -> tuple[Indices, Indices]:
    none = np.zeros(0, dtype=np.intp)
    first, second = zip((none, none), *batches)
    return np.concatenate(first), np.concatenate(second)

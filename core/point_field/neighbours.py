"""Each point's nearest neighbour, from a k-d tree that is built and searched a level at a time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Indices, Points, spans, take
from ..plane import distance

_LEAF = 4
"""A leaf holds from this many points to twice as many."""
_BATCH = 8192


def nearest_neighbours(yx: Points, progress: Callable[[float], None] = lambda _done: None) -> tuple[Indices, Floats]:
    """The position of the nearest other point, and its distance: -1 and NaN where there is none."""
    nearest = np.full(len(yx), -1, dtype=np.intp)
    placed = np.flatnonzero(np.isfinite(yx).all(axis=1))
    if len(placed) > 1:
        placed = placed[np.lexsort(yx[placed].T)]
        # Copies stay out of the tree, which cannot part them.
        fresh = np.concatenate([[True], (yx[placed[1:]] != yx[placed[:-1]]).any(axis=1)])
        distinct = placed[fresh]
        if len(distinct) > 1:
            nearest[distinct] = distinct[_Tree(yx[distinct], progress).neighbours(progress)]
        copies = np.flatnonzero(~fresh)
        nearest[placed[copies - 1]] = placed[copies]
        nearest[placed[copies]] = placed[copies - 1]
    return nearest, distance(yx, take(yx, nearest))


class _Tree:
    """Balanced, so it needs no links: node i of a level has the children 2i and 2i + 1 in the next."""

    def __init__(self, yx: Points, progress: Callable[[float], None]) -> None:
        count = len(yx)
        ranks = np.argsort(np.argsort(yx, axis=0), axis=0)
        depth = max((count // _LEAF).bit_length() - 1, 0)
        self.order = np.arange(count)
        self.boxes: list[tuple[Floats, ...]] = []
        for level in range(depth + 1):
            self.edges = np.arange(2**level + 1, dtype=np.int64) * count >> level
            self.node = np.repeat(np.arange(2**level, dtype=np.int64), np.diff(self.edges))
            self.y, self.x = yx[self.order, 0], yx[self.order, 1]
            box = [end.reduceat(axis, self.edges[:-1]) for axis in (self.y, self.x) for end in (np.minimum, np.maximum)]
            self.boxes.append(tuple(box))
            if level < depth:
                longer = (box[3] - box[2] > box[1] - box[0]).astype(np.intp)
                self.order = self.order[np.argsort(self.node * count + ranks[self.order, longer[self.node]])]
            progress(0.0)

    def neighbours(self, progress: Callable[[float], None]) -> Indices:
        count = len(self.order)
        found = np.empty(count, dtype=np.intp)
        for start in range(0, count, _BATCH):
            batch = np.arange(start, min(start + _BATCH, count))
            found[self.order[batch]] = self.order[self._search(batch)]
            progress((batch[-1] + 1) / count)
        return found

    def _search(self, batch: Indices) -> Indices:
        # The nearest point of its own leaf bounds the search, so each point keeps at least that leaf.
        reach = self._closest(batch, self.node[batch])[1]
        point, node = batch, np.zeros(len(batch), dtype=np.intp)
        for low_y, high_y, low_x, high_x in self.boxes[1:]:
            point, node = np.repeat(point, 2), (2 * node[:, None] + (0, 1)).ravel()
            y, x = self.y[point], self.x[point]
            gap = (np.clip(y, low_y[node], high_y[node]) - y) ** 2 + (np.clip(x, low_x[node], high_x[node]) - x) ** 2
            near = gap <= reach[point - batch[0]]
            point, node = point[near], node[near]
        return self._closest(point, node)[0]

    def _closest(self, point: Indices, leaf: Indices) -> tuple[Indices, Floats]:
        """For each distinct point, in ascending order, the closest other one in its leaves, and the squared gap."""
        sizes = self.edges[leaf + 1] - self.edges[leaf]
        point, other = np.repeat(point, sizes), spans(self.edges[leaf], sizes)
        point, other = point[point != other], other[point != other]
        gap = (self.y[point] - self.y[other]) ** 2 + (self.x[point] - self.x[other]) ** 2
        least = np.minimum.reduceat(gap, np.flatnonzero(np.diff(point, prepend=-1)))
        best = np.flatnonzero(gap == least[point - point[0]])
        return other[best[np.diff(point[best], prepend=-1) > 0]], least

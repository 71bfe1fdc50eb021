"""The Delaunay triangulation of points. Thousands are put in at once, and then the sides are flipped, also at once."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ...arrays import Indices, Mask
from ...files import Progress

LARGEST = 5 * 10**8
"""Of a coordinate, from 0. The frame is three times as wide, and twice its area still fits 63 bits."""
_POINTS_AT_ONCE = 25_000
_ROUNDING = 1e-14
"""Of the size of its terms. A smaller test of the circle is taken for zero, so that no side flips for ever."""


def following(sides: Indices) -> Indices:
    """Side 3t + k runs from corner k of triangle t to its next corner."""
    return np.where(sides % 3 == 2, sides - 2, sides + 1)


def preceding(sides: Indices) -> Indices:
    return np.where(sides % 3 == 0, sides + 2, sides - 1)


def twins_among(twins: Indices, triangles: Indices) -> Indices:
    """Returns the twins of the sides once only `triangles` are left, in that order."""
    sides, renumbered = (3 * triangles[:, None] + np.arange(3)).ravel(), np.full(len(twins) + 1, -1)
    renumbered[sides] = np.arange(len(sides))
    return renumbered[twins[sides]]


class Mesh:
    """Every triangle has a positive `turn`. Four more points, the last, make a frame round the given ones.

    Those must differ, and be in the order of `along_a_curve`.
    """

    def __init__(self, points: Indices, progress: Progress) -> None:
        self.count, low, high = len(points), -LARGEST, 2 * LARGEST
        self.y, self.x = np.r_[points, [(low, low), (high, low), (high, high), (low, high)]].astype(np.int64).T.copy()
        self.starts: Indices = np.zeros(6 * self.count + 6, dtype=np.intp)
        """The corner at which each side starts."""
        self.twins: Indices = np.full(len(self.starts), -1)
        """The same side in the neighbouring triangle, or -1 on the frame."""
        self.side_of: Indices = np.zeros(self.count + 4, dtype=np.intp)
        """For each point, a side that starts at it."""
        self.starts[:6], self.twins[[2, 3]] = self.count + np.array([0, 1, 2, 0, 2, 3]), (3, 2)
        self._made, self._claims = 2, np.zeros(2 * self.count + 2, dtype=np.intp)
        self._moved = np.r_[np.arange(len(self.starts)), -1]
        self._fill(progress)
        self.side_of[self.starts] = np.arange(len(self.starts))

    def turn(self, a: Indices, b: Indices, c: Indices) -> Indices:
        """Twice the signed area of each triangle."""
        y, x = self.y[a], self.x[a]
        return (self.y[b] - y) * (self.x[c] - x) - (self.x[b] - x) * (self.y[c] - y)

    def _fill(self, progress: Progress) -> None:
        """In a random order, so that no row of points is a worst case. Each starts its search at a near one."""
        order, done = np.random.RandomState(0).permutation(self.count), 0
        while done < self.count:
            batch, placed = np.sort(order[done : 2 * done + 1]), np.sort(order[:done])
            self.side_of[self.starts[: 3 * self._made]] = np.arange(3 * self._made)
            near = placed[np.minimum(np.searchsorted(placed, batch), done - 1)] if done else batch
            # Neighbours a few thousand at a time: what they touch then fits the processor's cache.
            for start in range(0, len(batch), _POINTS_AT_ONCE):
                watch = partial(progress, (done + start) / self.count)
                part = slice(start, start + _POINTS_AT_ONCE)
                self._put_in(batch[part], self.side_of[near[part]] // 3, watch)
            done += len(batch)

    def _put_in(self, points: Indices, triangles: Indices, watch: Callable[[], None]) -> None:
        while len(points):
            triangles, turns = self._located(points, triangles), _shuffled(len(points))
            self._claims[triangles[turns]] = turns
            wins = self._claims[triangles] == np.arange(len(points))
            self._make_delaunay(self._split(triangles[wins], points[wins]), watch)
            points, triangles = points[~wins], triangles[~wins]

    def _located(self, points: Indices, triangles: Indices) -> Indices:
        """Walks from the triangles to those that hold the points. A point on a side gets the first of its two."""
        found, walking = triangles.copy(), np.arange(len(points))
        while len(walking):
            sides, point = 3 * found[walking], points[walking]
            a, b, c = (self.starts[sides + corner] for corner in range(3))
            turns = np.array([self.turn(a, b, point), self.turn(b, c, point), self.turn(c, a, point)])
            least, beyond = turns.min(axis=0), self.twins[sides + turns.argmin(axis=0)] // 3
            goes_on = (least < 0) | ((least == 0) & (beyond < found[walking]))
            walking = walking[goes_on]
            found[walking] = beyond[goes_on]
        return found

    def _split(self, triangles: Indices, points: Indices) -> Indices:
        """Makes three triangles of each. Returns their outer sides."""
        added = self._made + 2 * np.arange(len(points))
        self._made += 2 * len(points)
        old, new = 3 * triangles + np.arange(3)[:, None], 3 * np.array([triangles, added, added + 1])
        corners = self.starts[old]
        self._move(old.ravel(), new.ravel())
        self.starts[new], self.starts[new + 1], self.starts[new + 2] = corners, np.roll(corners, -1, axis=0), points
        self.twins[new + 1], self.twins[new + 2] = np.roll(new, -1, axis=0) + 2, np.roll(new, 1, axis=0) + 1
        return new.ravel()

    def _move(self, old: Indices, new: Indices) -> None:
        """Gives sides other numbers, and keeps them joined to their twins, which may be moving too."""
        self._moved[old] = new
        twins = self._moved[self.twins[old]]
        self._moved[old] = old
        self.twins[new] = twins
        self.twins[twins[twins >= 0]] = new[twins >= 0]

    def _make_delaunay(self, sides: Indices, watch: Callable[[], None]) -> None:
        while len(sides):
            watch()
            sides = sides[self.twins[sides] >= 0]
            sides = np.unique(np.minimum(sides, self.twins[sides]))
            sides = sides[self._should_flip(sides)]
            twins, places = self.twins[sides], np.arange(len(sides))
            # Two flips cannot share a triangle. The last claim holds, so at least one flip gets both of its own.
            turns = _shuffled(len(sides))
            self._claims[(np.c_[sides, twins] // 3)[turns].ravel()] = np.repeat(turns, 2)
            wins = (self._claims[sides // 3] == places) & (self._claims[twins // 3] == places)
            # A side that waits may be moved by a flip, but is then among the outer sides of that flip.
            sides = np.r_[self._flip(sides[wins], twins[wins]), sides[~wins]]

    def _should_flip(self, sides: Indices) -> Mask:
        """Whether the corner beyond the side lies within the circle, or a point was put right on the side."""
        twins = self.twins[sides]
        a, b, c, d = (self.starts[each] for each in (sides, twins, preceding(sides), preceding(twins)))
        (ay, by, cy), (ax, bx, cx) = (
            [(axis[each] - axis[d]).astype(float) for each in (a, b, c)] for axis in (self.y, self.x)
        )
        lifted = ay * ay + ax * ax, by * by + bx * bx, cy * cy + cx * cx
        crossed = (by * cx, bx * cy), (cy * ax, cx * ay), (ay * bx, ax * by)
        within = sum(square * (plus - minus) for square, (plus, minus) in zip(lifted, crossed))
        noise = _ROUNDING * sum(
            square * (np.abs(plus) + np.abs(minus)) for square, (plus, minus) in zip(lifted, crossed)
        )
        should = np.asarray(within > noise)
        unsure = np.flatnonzero(np.abs(within) <= noise)
        a, b, c, d = (each[unsure] for each in (a, b, c, d))
        is_flat = (self.turn(a, b, c) == 0) | (self.turn(b, a, d) == 0)
        should[unsure] = is_flat & (self.turn(c, a, d) > 0) & (self.turn(d, b, c) > 0)
        return should

    def _flip(self, sides: Indices, twins: Indices) -> Indices:
        """Triangles a b c and b a d become d c a and c d b. Returns their outer sides."""
        bc, ca, ad, db = following(sides), preceding(sides), following(twins), preceding(twins)
        a, b, c, d = (self.starts[each] for each in (sides, twins, ca, db))
        outer = np.r_[bc, ca, ad, db]
        self._move(np.r_[ca, ad, db, bc], outer)
        self.starts[np.r_[sides, twins, outer]] = np.r_[d, c, c, a, d, b]
        return outer


def _shuffled(count: int) -> Indices:
    """An order for claims. If the first of a row always won, the rest of it would wait their turns one by one."""
    return np.argsort(np.arange(count) * 0.6180339887 % 1)


def along_a_curve(points: Indices) -> Indices:
    """Returns an order in which points that lie close mostly come close: the bits of y and x are taken in turn."""
    keys, (y, x) = np.zeros(len(points), dtype=np.int64), points.T.copy()
    for bit in range(LARGEST.bit_length()):
        keys |= (y >> bit & 1) << 2 * bit | (x >> bit & 1) << 2 * bit + 1
    return np.argsort(keys)

"""A surface of triangles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Points
from ..files import Progress, unwatched
from .boxes import BoxTree
from .triangulation.mesh import twins_among

_ON_SIDE = 1e-6
"""Metres. A place so little outside a triangle lies in it."""


def turns(first: Points, second: Points) -> Floats:
    """Returns twice the signed area between two vectors. It is positive from a triangle's first side to its last."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


@dataclass(frozen=True, eq=False)
class Surface:
    yx: Points
    z: Floats
    triangles: Indices
    """(n, 3): the corners of each, with a positive turn."""
    known_twins: Indices | None = None

    @classmethod
    def of_corners(cls, corners: Floats) -> Surface:
        """`corners` is (n, 3, 3): y, x and z. Corners that are equal become one, and either way round will do."""
        flat = corners.reshape(-1, 3)
        order = np.lexsort(flat.T)
        is_first = np.r_[True, (flat[order][1:] != flat[order][:-1]).any(axis=1)][: len(flat)]
        numbers = np.empty(len(flat), dtype=np.intp)
        numbers[order] = np.cumsum(is_first) - 1
        distinct, triangles = flat[order][is_first], numbers.reshape(-1, 3)
        is_turned = turns(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) < 0
        return cls(distinct[:, :2], distinct[:, 2], np.where(is_turned[:, None], triangles[:, ::-1], triangles))

    def __len__(self) -> int:
        return len(self.triangles)

    def select(self, triangles: Indices) -> Surface:
        twins = None if self.known_twins is None else twins_among(self.known_twins, triangles)
        return Surface(self.yx, self.z, self.triangles[triangles], twins)

    @cached_property
    def areas(self) -> Floats:
        a, b, c = self.yx.take(self.triangles.T, axis=0)
        return turns(b - a, c - a) / 2

    @property
    def slopes(self) -> Floats:
        """Metres of rise on a metre, where each triangle is steepest."""
        a, b, c = np.c_[self.yx, self.z].take(self.triangles.T, axis=0)
        normals = np.cross(b - a, c - a)
        return np.asarray(np.hypot(normals[:, 0], normals[:, 1]) / np.maximum(np.abs(normals[:, 2]), 1e-300))

    @property
    def middles(self) -> Points:
        return np.asarray(self.yx[self.triangles.T].mean(axis=0))

    @cached_property
    def sides(self) -> Indices:
        """(3n, 2). Side 3t + k runs from corner k of triangle t to the next."""
        return self.triangles[:, (0, 1, 1, 2, 2, 0)].reshape(-1, 2)

    @cached_property
    def lengths(self) -> Floats:
        """Of the `sides`."""
        corners = (self.yx @ (1, 1j))[self.triangles]
        return np.asarray(np.abs(corners[:, (1, 2, 0)] - corners).ravel())

    @cached_property
    def twins(self) -> Indices:
        """For each side, the same one in the neighbouring triangle, or -1 on the rim."""
        if self.known_twins is not None:
            return self.known_twins
        keys, twins = self.keys_of(self.sides), np.full(len(self.sides), -1)
        order = np.argsort(keys)
        pairs = np.flatnonzero(keys[order][1:] == keys[order][:-1])
        twins[order[pairs]], twins[order[pairs + 1]] = order[pairs + 1], order[pairs]
        return twins

    def keys_of(self, sides: Indices) -> Indices:
        """Returns a number for each pair of corners, which is the same in either direction."""
        return np.minimum(*sides.T).astype(np.int64) * len(self.yx) + np.maximum(*sides.T)

    @cached_property
    def boxes(self) -> tuple[Points, Points]:
        corners = self.yx.take(self.triangles.T, axis=0)
        return corners.min(axis=0), corners.max(axis=0)

    @cached_property
    def tree(self) -> BoxTree:
        return BoxTree(*self.boxes)

    def weights(self, triangles: Indices, places: Points) -> Floats:
        """Returns (3, …): the share that each corner has in the height at a place. All are positive within."""
        a, b, c = self.yx[self.triangles[triangles].T] - places
        with np.errstate(all="ignore"):
            return np.array([turns(b, c), turns(c, a), turns(a, b)]) / (2 * self.areas[triangles])

    def plane_at(self, triangles: Indices, places: Points) -> Floats:
        """Returns the height of each triangle's plane at a place, which may lie outside it."""
        z = self.z[self.triangles[triangles].T]
        return np.asarray(z[0] + (self.weights(triangles, places) * (z - z[0])).sum(axis=0))

    def depths(self, triangles: Indices, places: Points) -> Floats:
        """Returns how far each place lies within its triangle. Outside it is negative."""
        corners = self.yx[self.triangles[triangles].T] - places
        onward = np.roll(corners, -1, axis=0)
        return np.asarray((turns(corners, onward) / np.maximum(np.hypot(*(onward - corners).T).T, 1e-300)).min(axis=0))

    def locate(self, places: Points, progress: Progress = unwatched) -> Indices:
        """Returns the triangle that holds each place, or -1."""
        found, deepest = np.full(len(places), -1), np.full(len(places), -_ON_SIDE)
        for place, triangle in self.tree.meeting(places - _ON_SIDE, places + _ON_SIDE, progress):
            depths = np.where(self.areas[triangle] > 0, self.depths(triangle, places[place]), -np.inf)
            order = np.argsort(depths)
            order = order[depths[order] >= deepest[place[order]]]
            found[place[order]], deepest[place[order]] = triangle[order], depths[order]
        return found

    def heights_at(self, places: Points, progress: Progress = unwatched) -> Floats:
        """Returns NaN where the surface does not reach."""
        found, heights = self.locate(places, progress), np.full(len(places), np.nan)
        heights[found >= 0] = self.plane_at(found[found >= 0], places[found >= 0])
        return heights

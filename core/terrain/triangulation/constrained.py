"""Triangulates points in metres, keeping given sides."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Indices, Points
from ...files import Progress, unwatched
from .forcing import force, hull_of
from .mesh import LARGEST, Mesh, along_a_curve, twins_among
from .noding import Noding, first_of_same

_FINEST = 1e-7
"""Metres. A double holds a coordinate in the millions to a fifth of a nanometre, well under this."""
_LEAST_REACH = 2.0
"""Of those units. Rounding moves a crossing by less."""


@dataclass(frozen=True)
class Triangulation:
    yx: Points
    """The given points, and then the crossings of the given sides."""
    triangles: Indices
    """(n, 3). They fill the convex hull, and all run the same way round."""
    twins: Indices
    """For side k of triangle t, at 3t + k, the same side of the neighbouring triangle, or -1."""
    same: Indices
    """For each given point, the first one in its place. Only that is a corner."""
    sides: Indices
    """(n, 2): the pieces of the given sides. Each is a side of the triangles."""
    crossed: Indices
    """For each crossing, the two given sides."""
    passed: Indices
    """Pairs of a given side and a point that it runs through."""
    dropped: Indices
    """The given sides that could not be kept whole."""


def triangulate(yx: Points, sides: Indices, reach: float = 0.0, progress: Progress = unwatched) -> Triangulation:
    """`sides` is (n, 2), and may cross. A side is led through every point within `reach` metres of it."""
    origin = np.floor(yx.min(axis=0))
    # With a power of ten, points that are in a row by their decimals stay exactly so.
    unit = 10.0 ** math.ceil(math.log10(max((yx - origin).max() / LARGEST, _FINEST)))
    whole = np.rint((yx - origin) / unit).astype(np.int64)
    same = first_of_same(whole)
    is_first = same == np.arange(len(yx))
    numbers = (np.cumsum(is_first) - 1)[same]
    noding = Noding(whole[is_first], numbers[sides], np.arange(len(sides)), max(reach / unit, _LEAST_REACH))
    noding.settle(lambda _done: progress(0.0))
    order = along_a_curve(noding.points)
    mesh = Mesh(noding.points[order], lambda done: progress(0.8 * done))
    force(mesh, np.r_[np.argsort(order)[noding.sides], hull_of(mesh)], lambda done: progress(0.8 + 0.2 * done))

    corners = mesh.starts.reshape(-1, 3)
    # Neighbours stay close in the result too, which makes every later pass over it faster.
    last = np.maximum.reduce(corners.T)
    kept = np.argsort(last)[: np.count_nonzero(last < mesh.count)]
    rows = np.r_[np.flatnonzero(is_first), len(yx) + np.arange(len(noding.crossed))]
    progress(1.0)
    return Triangulation(
        np.r_[yx, origin + unit * noding.points[is_first.sum() :]],
        rows[order][corners[kept]],
        twins_among(mesh.twins, kept),
        same,
        rows[noding.sides],
        noding.crossed,
        np.c_[noding.passed[:, 0], rows[noding.passed[:, 1]]],
        noding.dropped,
    )

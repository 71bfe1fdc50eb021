"""Cuts a surface along a boundary, without changing any height."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, spans
from ..files import Progress, unwatched
from .boxes import all_pairs
from .surface import Surface
from .triangulation.constrained import triangulate

_TOUCHING = 1e-6
_SIDES_AT_ONCE = 200


def lies_within(boundary: Floats, places: Points) -> Mask:
    """`boundary` is (n, 2, 2): the sides of closed rings, in any order. A place is within an odd number of them."""
    order = np.argsort(places[:, 1])
    y, x = places[order].T
    crossings = np.zeros(len(places), dtype=np.intp)
    for sides in np.array_split(boundary, len(boundary) // _SIDES_AT_ONCE + 1):
        first, stop = np.searchsorted(x, np.sort(sides[:, :, 1], axis=1)).T
        rows, (start, end) = spans(first, stop - first), np.repeat(sides, stop - first, axis=0).transpose(1, 2, 0)
        is_before = y[rows] < start[0] + (x[rows] - start[1]) * (end[0] - start[0]) / (end[1] - start[1])
        crossings += np.bincount(order[rows[is_before]], minlength=len(places))
    return crossings % 2 == 1


def clipped(surface: Surface, boundary: Floats, progress: Progress = unwatched) -> tuple[Surface, Indices]:
    """Returns the part within the boundary, and for each of its triangles the one that it is a piece of."""
    corners = boundary.reshape(-1, 2)
    near = all_pairs(surface.tree.meeting(corners.min(axis=0)[None], corners.max(axis=0)[None]))[1]
    side, cut = all_pairs(surface.tree.along(boundary[:, 0], boundary[:, 1], _TOUCHING, progress))
    cut, whole = np.unique(cut), np.setdiff1d(near, cut)
    whole = whole[lies_within(boundary, surface.select(whole).middles)]
    if not len(cut):
        return surface.select(whole), whole

    # The triangles on the boundary are made anew, with their own sides and the boundary's forced in.
    used, own = np.unique(surface.triangles[cut], return_inverse=True)
    on_boundary = Surface(surface.yx[used], surface.z[used], own.reshape(-1, 3))
    cutting = boundary[np.unique(side)].reshape(-1, 2)
    sides = np.r_[on_boundary.sides, len(used) + np.arange(len(cutting)).reshape(-1, 2)]
    made = triangulate(np.r_[on_boundary.yx, cutting], sides, progress=progress)
    pieces = Surface(made.yx, np.zeros(len(made.yx)), made.triangles)
    parents = on_boundary.locate(pieces.middles)
    is_kept = (parents >= 0) & lies_within(boundary, pieces.middles)
    triangles, parents = made.triangles[is_kept], parents[is_kept]
    pieces.z[triangles.ravel()] = on_boundary.plane_at(np.repeat(parents, 3), made.yx[triangles.ravel()])
    numbers = np.r_[used, len(surface.yx) + np.arange(len(made.yx) - len(used))]
    yx, z = np.r_[surface.yx, made.yx[len(used) :]], np.r_[surface.z, pieces.z[len(used) :]]
    return Surface(yx, z, np.r_[surface.triangles[whole], numbers[triangles]]), np.r_[whole, cut[parents]]

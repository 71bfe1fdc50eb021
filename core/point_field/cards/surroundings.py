"""The things around the points: their edges, to be drawn, and their corners, to be measured to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...angles import GON
from ...arrays import Indices, Mask, Points, spans
from ...plane import distance, to_complex

LEAST_BREAK = 30 * GON
"""An outline that turns by less has no corner there that could be found on the ground."""
_SAME_VERTEX = 0.001


@dataclass(frozen=True)
class Surroundings:
    corners: Points
    corner_vertices: Indices
    """The place of each corner among the vertices that were given."""
    is_lone: Mask
    """The corners that are points of their own, such as a pole."""
    starts: Points
    ends: Points
    """Of each edge."""
    rings: Indices
    """The number of each edge's outline if that is closed, and else -1."""

    @classmethod
    def of(cls, vertices: Points, sizes: Indices) -> Surroundings:
        """`sizes` counts the vertices of each point, line and ring. Arcs come as short chords."""
        outline = np.repeat(np.arange(len(sizes)), sizes)
        kept = np.flatnonzero(np.isfinite(vertices).all(axis=1))
        is_new = np.diff(outline[kept], prepend=-1) > 0
        is_new[1:] |= distance(vertices[kept[:-1]], vertices[kept[1:]]) > _SAME_VERTEX
        kept = kept[is_new]
        yx, outline = vertices[kept], outline[kept]

        is_first, is_last = np.diff(outline, prepend=-1) != 0, np.diff(outline, append=-1) != 0
        is_lone = is_first & is_last
        first, last = np.flatnonzero(is_first & ~is_lone), np.flatnonzero(is_last & ~is_lone)
        closes = distance(yx[first], yx[last]) <= _SAME_VERTEX
        before, after = np.arange(len(yx)) - 1, np.minimum(np.arange(len(yx)) + 1, len(yx) - 1)
        before[first[closes]] = last[closes] - 1
        is_corner = is_lone | _breaks(yx[before], yx, yx[after])
        is_corner[last[closes]] = False
        first, last, closed = first[~closes], last[~closes], outline[first[closes]]
        ends = np.concatenate([first, last])
        is_corner[ends] = ~_runs_on(yx[ends], yx[np.concatenate([first + 1, last - 1])])

        edges, corners = np.flatnonzero(~is_last), np.flatnonzero(is_corner)
        rings = np.where(np.isin(outline[edges], closed), outline[edges], -1)
        return cls(yx[corners], kept[corners], is_lone[corners], yx[edges], yx[edges + 1], rings)

    def corners_near(self, yx: Points, reach: float) -> tuple[Indices, Indices]:
        """Pairs of a point and a corner at most `reach` from it along each axis, in the order of the points."""
        return _points_in_boxes(yx, self.corners, self.corners, reach)

    def edges_near(self, yx: Points, reach: float) -> tuple[Indices, Indices]:
        """The same for the edges, each taken as its bounding box."""
        return _points_in_boxes(yx, np.minimum(self.starts, self.ends), np.maximum(self.starts, self.ends), reach)


def _breaks(before: Points, vertex: Points, after: Points) -> Mask:
    return np.abs(np.angle(to_complex(after - vertex) * np.conj(to_complex(vertex - before)))) >= LEAST_BREAK


def _runs_on(ends: Points, neighbours: Points) -> Mask:
    """The ends where just one other line goes straight on, as in a kerb that is drawn piece by piece."""
    places = to_complex(np.round(ends / _SAME_VERTEX))
    _places, place, counts = np.unique(places, return_inverse=True, return_counts=True)
    paired = np.flatnonzero(counts[place] == 2)
    one, other = paired[np.argsort(place[paired], kind="stable")].reshape(-1, 2).T
    runs_on = np.zeros(len(ends), dtype=bool)
    runs_on[one] = runs_on[other] = ~_breaks(neighbours[one], ends[one], neighbours[other])
    return runs_on


def _points_in_boxes(yx: Points, low: Points, high: Points, margin: float) -> tuple[Indices, Indices]:
    """The points are sorted into strips along x, so that a box takes one range of them from each strip it covers."""
    (least_y, least_x), (most_y, most_x) = yx.min(axis=0) - margin, yx.max(axis=0) + margin
    boxes = np.flatnonzero(
        (high[:, 0] >= least_y) & (low[:, 0] <= most_y) & (high[:, 1] >= least_x) & (low[:, 1] <= most_x)
    )
    low, high, width = low[boxes] - margin, high[boxes] + margin, 2 * margin
    strips, strip = np.unique(np.floor(yx[:, 0] / width), return_inverse=True)
    # Complex numbers sort by their real part first.
    keys = strip + 1j * yx[:, 1]
    order = np.argsort(keys)
    first = np.searchsorted(strips, np.floor(low[:, 0] / width))
    counts = np.searchsorted(strips, np.floor(high[:, 0] / width), side="right") - first
    box, covered = np.repeat(np.arange(len(boxes)), counts), spans(first, counts)
    start = np.searchsorted(keys[order], covered + 1j * low[box, 1])
    counts = np.searchsorted(keys[order], covered + 1j * high[box, 1], side="right") - start
    box, point = np.repeat(box, counts), order[spans(start, counts)]
    inside = np.flatnonzero((yx[point, 0] >= low[box, 0]) & (yx[point, 0] <= high[box, 0]))
    inside = inside[np.argsort(point[inside], kind="stable")]
    return point[inside], boxes[box[inside]]

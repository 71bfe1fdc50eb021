"""Chooses the ties: the taped distances to corners by which a point is found again."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...angles import GON
from ...arrays import Floats, Groups, Indices, Mask, Points, Texts, first_of_group
from ...files import Progress, unwatched
from ...plane import cross, length, to_complex
from ...problems import RowNotes
from .surroundings import Surroundings

OWN_PLACE = 0.3
"""Metres. A corner this near is the point itself, as the map has it."""
_LEAST_TIES = 2
"""So many fix a point, so they are taken even where they are poor."""
_LEAST_APART, _WEAK_CUT = 15 * GON, 20 * GON
_HANDLING = 3.0
"""Metres added to each tie when they are compared, or a very short one would win from any direction."""
_LAST_RESORT = 1e12
_GRAZE, _OVERSHOOT, _LEAST_PASSAGE = 0.01, 0.2, 0.5
"""Metres: see `_pass_through`."""
_BATCH = 2000


@dataclass(frozen=True)
class Ties:
    """In the order of the points, and around each point by bearing."""

    point: Indices
    corner: Indices
    is_obstructed: Mask
    """It runs through a closed outline, such as a building."""


def choose_ties(
    ids: Texts,
    yx: Points,
    around: Surroundings,
    corner_names: Texts,
    reach: float,
    most: int,
    notes: RowNotes,
    progress: Progress = unwatched,
) -> Ties:
    """Failed rows get none. A point with too few or with poor ties gets a remark."""
    rows = np.flatnonzero(~notes.failed)
    rows = rows[np.argsort(yx[rows, 0])]
    found = [(rows[:0], rows[:0], np.zeros(0, dtype=bool))]
    for start in range(0, len(rows), _BATCH):
        batch = rows[start : start + _BATCH]
        point, corner = around.corners_near(yx[batch], reach)
        lengths = length(around.corners[corner] - yx[batch[point]])
        usable = (lengths > OWN_PLACE) & (lengths <= reach)
        # A map may have the point itself further off, but then under its number.
        lone = np.flatnonzero(usable & around.is_lone[corner])
        usable[lone] = (corner_names[corner[lone]] != ids[batch[point[lone]]]) | (corner_names[corner[lone]] == "")
        ties = _best(yx[batch], point[usable], corner[usable], around, reach, most)
        found.append((batch[ties.point], ties.corner, ties.is_obstructed))
        progress(start / len(rows))
    point, corner, is_obstructed = map(np.concatenate, zip(*found))
    bearings = np.angle(to_complex(around.corners[corner] - yx[point])) % (2 * np.pi)
    order = np.lexsort((bearings, point))
    ties = Ties(point[order], corner[order], is_obstructed[order])
    _remark_on(ties, bearings[order], reach, notes)
    return ties


def _best(yx: Points, point: Indices, corner: Indices, around: Surroundings, reach: float, most: int) -> Ties:
    """In each round every point takes its cheapest candidate: the length over how much its direction adds.

    The second tie should cut the first at a right angle, so it adds sin² of the angle between them. A later one should
    lie away from all the others, and adds 1 − cos of the least angle, up to 1.
    """
    vectors = to_complex(around.corners[corner] - yx[point])
    lengths = np.abs(vectors)
    directions = vectors / lengths
    near_point, near_edge = around.edges_near(yx, reach)
    is_ring = around.rings[near_edge] >= 0
    edges_of, ring_edges = Groups(near_point[is_ring], len(yx)), near_edge[is_ring]

    counts, cosines = np.zeros(len(yx), dtype=np.intp), np.full(len(point), -1.0)
    is_chosen, is_obstructed = np.zeros((2, len(point)), dtype=bool)
    left = np.arange(len(point))
    while len(left):
        cosine, count = cosines[left], counts[point[left]]
        adds = np.where(count == 1, 1 - cosine**2, np.minimum(1 - cosine, 1))
        costs = (lengths[left] + _HANDLING) / np.maximum(adds, 1e-6) + _LAST_RESORT * is_obstructed[left]
        best = left[_cheapest(point[left], costs, len(yx))]
        stations = point[best]
        tie, edge = np.repeat(np.arange(len(best)), edges_of.sizes[stations]), ring_edges[edges_of.members(stations)]
        blocked = _pass_through(yx[stations], around.corners[corner[best]], tie, edge, around) & ~is_obstructed[best]
        is_obstructed[best[blocked]] = True

        taken, newest = best[~blocked], np.full(len(yx), -1)
        is_chosen[taken], newest[point[taken]] = True, taken
        counts[point[taken]] += 1
        beside = left[newest[point[left]] >= 0]
        latest = newest[point[beside]]
        cosines[beside] = np.maximum(cosines[beside], (directions[beside] * np.conj(directions[latest])).real)
        # The corner just taken is used up, in every outline that shares it.
        cosines[beside[np.abs(vectors[beside] - vectors[latest]) <= OWN_PLACE]] = np.inf
        count, is_good = counts[point[left]], (cosines[left] < np.cos(_LEAST_APART)) & ~is_obstructed[left]
        left = left[np.isfinite(cosines[left]) & (count < most) & (is_good | (count < _LEAST_TIES))]
    return Ties(point[is_chosen], corner[is_chosen], is_obstructed[is_chosen])


def _cheapest(point: Indices, costs: Floats, count: int) -> Indices:
    """The position of each point's least cost. `point` ascends."""
    starts = np.flatnonzero(np.diff(point, prepend=-1))
    least = np.zeros(count)
    least[point[starts]] = np.minimum.reduceat(costs, starts)
    best = np.flatnonzero(costs == least[point])
    return best[np.diff(point[best], prepend=-1) > 0]


def _pass_through(stations: Points, corners: Points, tie: Indices, edge: Indices, around: Surroundings) -> Mask:
    """The ties that enter a ring and leave it again, or end on its far side. `tie` and `edge` are the pairs to try.

    A line is tried just left of the tie and another just right of it, both a little longer. A tie along a wall, or
    past a corner, has one of them outside.
    """
    lengths = length(corners - stations)
    along = ((corners - stations) / lengths[:, None])[tie]
    start, end = around.starts[edge] - stations[tie], around.ends[edge] - stations[tie]
    start_offset, end_offset = cross(along, start), cross(along, end)
    passes = np.zeros((2, len(stations)), dtype=bool)
    for side, offset in enumerate((-_GRAZE, _GRAZE)):
        cut = np.flatnonzero((start_offset > offset) != (end_offset > offset))
        share = (offset - start_offset[cut]) / (end_offset[cut] - start_offset[cut])
        chainage = ((start[cut] + share[:, None] * (end[cut] - start[cut])) * along[cut]).sum(axis=1)
        on_tie = (chainage > -_OVERSHOOT) & (chainage < lengths[tie[cut]] + _OVERSHOOT)
        own, ring, chainage = tie[cut[on_tie]], around.rings[edge[cut[on_tie]]], chainage[on_tie]
        order = np.lexsort((chainage, ring, own))
        own, ring, chainage = own[order], ring[order], chainage[order]
        passes[side, own[1:][(np.diff(own) == 0) & (np.diff(ring) == 0) & (np.diff(chainage) > _LEAST_PASSAGE)]] = True
    return passes[0] & passes[1]


def _remark_on(ties: Ties, bearings: Floats, reach: float, notes: RowNotes) -> None:
    counts = np.bincount(ties.point, minlength=len(notes))
    off_first = bearings - bearings[first_of_group(ties.point, len(notes))[ties.point]]
    # As lines, not as directions: opposite ties cut as poorly as parallel ones.
    off_first = (off_first + np.pi / 2) % np.pi - np.pi / 2
    low, high = np.zeros((2, len(notes)))
    np.minimum.at(low, ties.point, off_first)
    np.maximum.at(high, ties.point, off_first)
    notes.remark((counts == 0) & ~notes.failed, "no_corner_in_reach", reach=reach)
    notes.remark(counts == 1, "one_corner_in_reach", reach=reach)
    notes.remark((counts > 1) & (high - low < _WEAK_CUT), "ties_in_line")
    notes.remark(np.unique(ties.point[ties.is_obstructed]), "tie_obstructed")

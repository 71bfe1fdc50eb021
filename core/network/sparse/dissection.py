"""Orders the nodes of a graph so that eliminating them makes little fill."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Groups, Indices, Mask, Points, group_sum

_LEAF = 24
"""Nodes in an undivided front. Smaller ones cost more in calls to numpy than they save in arithmetic."""


def dissect(edges: Indices, places: Points) -> Indices:
    """The front of each node, numbered in the order of elimination.

    Each domain is halved across its longer side, and the nodes that keep the halves apart are a front that follows
    both. Any `places` give a right result; those near the real ones give a fast one.
    """
    count = len(places)
    if count > _LEAF and np.isnan(places).any():
        places = _places_by_steps(edges, count)
    domain, depth = np.zeros((2, count), dtype=np.int64)
    alive = np.ones(count, dtype=bool)
    while True:
        alive &= np.bincount(domain[alive], minlength=domain.max(initial=0) + 1)[domain] > _LEAF
        if not alive.any():
            break
        edges = edges[alive[edges].all(axis=1)]
        upper = np.zeros(count, dtype=bool)
        upper[alive] = _upper_half(domain[alive], places[alive])
        cut = edges[upper[edges[:, 0]] != upper[edges[:, 1]]]
        # Of each cut edge, the end with more of them: a station then stands for all its detail points.
        claim = 2 * np.bincount(cut.ravel(), minlength=count) + upper
        alive[np.where(claim[cut[:, 0]] > claim[cut[:, 1]], cut[:, 0], cut[:, 1])] = False
        domain[alive], depth[alive] = 2 * domain[alive] + upper[alive], depth[alive] + 1
    below = depth.max(initial=0) - depth
    return np.unique(((domain + 1) << below) * 64 + below, return_inverse=True)[1]


def _upper_half(domain: Indices, places: Points) -> Mask:
    sizes = np.bincount(domain)
    centred = places - group_sum(domain, places, len(sizes))[domain] / sizes[domain, None]
    longer_side = group_sum(domain, centred**2, len(sizes)).argmax(axis=1)
    rank = np.empty(len(domain), dtype=np.intp)
    rank[np.lexsort((centred[np.arange(len(domain)), longer_side[domain]], domain))] = np.arange(len(domain))
    return 2 * (rank - (np.cumsum(sizes) - sizes)[domain]) >= sizes[domain]


def _places_by_steps(edges: Indices, count: int) -> Points:
    """Stand-ins for a levelling network, which has no places: steps from two outlying nodes of each component."""
    by_start, ends = Groups(edges.ravel(), count), edges[:, ::-1].ravel()
    neighbours = [ends[by_start[node]].tolist() for node in range(count)]

    def steps_from(start: int) -> dict[int, int]:
        steps, queue = {start: 0}, [start]
        for node in queue:
            for other in neighbours[node]:
                if other not in steps:
                    steps[other] = steps[node] + 1
                    queue.append(other)
        return steps

    places: Floats = np.full((count, 2), np.nan)
    origin = 0
    for node in range(count):
        if np.isnan(places[node, 0]):
            first = steps_from(next(reversed(steps_from(node))))
            opposite = steps_from(next(reversed(first)))
            midway = {other for other in first if abs(first[other] - opposite[other]) <= 1}
            aside = steps_from(next(other for other in reversed(steps_from(min(midway))) if other in midway))
            places[list(first)] = [(origin + first[other], aside[other]) for other in first]
            origin += len(first)
    return places

"""Finds heights that stand off the surface of their neighbours: of one point, or of a run that was measured in turn.

Two neighbouring triangles make a hinge, and its fold is how far their four corners are from one plane. A wrong target
height lifts a run of points by one step, and so adds a known pattern to the folds round them. A run is named if one
step explains those folds far better than the ground's own roughness could. A hilltop leaves another pattern.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Groups, Indices, Mask
from ..files import Progress
from .surface import Surface, turns
from .triangulation.mesh import preceding

_SIDES_AT_ONCE = 100_000
_LEAST_STEP = 0.25
"""Metres. A kerb, a stone or a pole that sinks in gives less, and the usual slips of a pole's height give more."""
_CLEARLY = 6.0
"""Times the folds that the step leaves unexplained. At 5, rough ground gave a finding in some thousand points."""
_LONGEST_RUN = 60
"""Points. A longer one is tried only as a whole setup."""
_LEAST_EVIDENCE = 0.4
"""The sum of a run's squared shares in its hinges. A point within the surface has about 3, one on its rim about 1."""
_WEAKLY, _LEAST_WEAK_STEP = 30.0, 1.0
"""In place of `_CLEARLY` and `_LEAST_STEP` where the evidence is under 1, or only three hinges give it."""
_LEAST_HEAP = 1.0
"""Metres. So great a step all along the rim is the toe of a heap, or the edge of a pit."""


class Step(NamedTuple):
    corners: Indices
    height: float
    """Metres by which they lie too high."""
    explained: float


class _Hinges(NamedTuple):
    corners: Indices
    """(n, 4), as places in the order of measuring, rising."""
    shares: Floats
    """(n, 4): what a metre of each corner's height adds to the fold. Their squares add up to 1."""
    folds: Floats


def steps_in(surface: Surface, is_on_line: Mask, setups: Indices, progress: Progress) -> list[Step]:
    """The corners are in the order of measuring. `setups` has a number for each, or -1.

    The ground may fold as it likes between two corners that are both on break lines.
    """
    is_used = np.bincount(surface.triangles.ravel(), minlength=len(surface.z)) > 0
    used, hinges = np.flatnonzero(is_used), _hinges(surface, is_on_line, np.cumsum(is_used) - 1, progress)
    if not len(hinges.folds):
        return []
    roughness = 1.5 * float(np.median(np.abs(hinges.folds)))
    found = [*_runs(hinges, len(used), roughness, progress), *_whole_setups(hinges, setups[used], roughness)]
    is_taken, steps = np.zeros(len(used), dtype=bool), []
    at_corner = Groups(hinges.corners.ravel() if found else used[:0], len(used))
    is_on_rim = np.isin(used, surface.triangles.ravel()[surface.twins < 0]) if found else is_taken
    for step in sorted(found, key=lambda each: -each.explained):
        # Beside a run that is too high, the sound points look too low. The better explanation holds for both.
        if not is_taken[step.corners].any():
            touched = hinges.corners[at_corner.members(step.corners) // 4]
            is_taken[touched] = True
            if not _is_heap(step, np.setdiff1d(touched, step.corners), is_on_rim):
                steps.append(step._replace(corners=used[step.corners]))
    # A ditch or a bank that is a break line is meant to stand off the ground beside it.
    wrong = (step for step in steps if len(step.corners) == 1 or is_on_line[step.corners].mean() <= 0.5)
    return sorted(wrong, key=lambda step: int(step.corners[0]))


def _is_heap(step: Step, beside: Indices, is_on_rim: Mask) -> bool:
    """Whether the run, or the ground beside it, is the rim and little else."""
    return (
        len(step.corners) > 2
        and abs(step.height) > _LEAST_HEAP
        and any(
            is_on_rim[side].sum() > max(len(side), np.count_nonzero(is_on_rim)) / 2 for side in (step.corners, beside)
        )
    )


def _hinges(surface: Surface, is_on_line: Mask, places: Indices, progress: Progress) -> _Hinges:
    starts, parts = surface.triangles.ravel(), []
    for sides in np.array_split(np.arange(len(starts)), len(starts) // _SIDES_AT_ONCE + 1):
        progress(0.0)
        twins = surface.twins[sides]
        is_hinge = (twins > sides) & ~(is_on_line[starts[sides]] & is_on_line[starts[twins]])
        own, twins = sides[is_hinge], twins[is_hinge]
        corners = np.sort(starts[np.c_[own, twins, preceding(own), preceding(twins)]])
        a, b, c, d = surface.yx.take(corners.T, axis=0)
        shares = np.c_[turns(c - a, d - a), turns(d - a, b - a), turns(b - a, c - a)]
        shares = np.c_[-shares.sum(axis=1), shares]
        shares /= np.maximum(np.linalg.norm(shares, axis=1, keepdims=True), 1e-300)
        parts.append((places[corners], shares, (shares * (surface.z[corners] - surface.z[corners[:, :1]])).sum(axis=1)))
    return _Hinges(*map(np.concatenate, zip(*parts)))


def _is_clear(pull: Floats, sums: Floats, roughness: float) -> Mask:
    """`pull` is Σ share·fold. `sums` has Σ share², Σ fold² and the count of the hinges that a run touches."""
    evidence, folded, count = sums
    is_clear = (np.abs(pull) >= max(_LEAST_STEP, _CLEARLY * roughness) * evidence) & (evidence >= _LEAST_EVIDENCE)
    rows = np.flatnonzero(is_clear)
    step = pull[rows] / evidence[rows]
    is_weak = (evidence[rows] < 1) | (count[rows] <= 3)
    unexplained = (folded[rows] - step * pull[rows]) / (count[rows] - 1).clip(1)
    is_clear[rows] = (count[rows] > 2) & np.where(
        is_weak,
        step**2 >= np.maximum(_WEAKLY**2 * np.maximum(unexplained, roughness**2), _LEAST_WEAK_STEP**2),
        step**2 >= _CLEARLY**2 * unexplained,
    )
    return np.asarray(is_clear)


def _runs(hinges: _Hinges, count: int, roughness: float, progress: Progress) -> Iterator[Step]:
    """Tries every run. The sums of one follow from those of the shorter runs in it, and from the pair of its ends."""
    corners, shares, folds = hinges
    squared = folds**2
    pulls = np.r_[0, np.cumsum(np.bincount(corners.ravel(), (shares * folds[:, None]).ravel(), count))]
    alone = (shares**2).ravel(), np.repeat(squared, 4), None
    sums, shorter = (
        np.array([np.bincount(corners.ravel(), each, count) for each in alone], dtype=float),
        np.zeros((3, count + 1)),
    )
    pairs = []
    for one, other in combinations(range(4), 2):
        progress(0.0)
        rows = np.flatnonzero(corners[:, other] - corners[:, one] < _LONGEST_RUN)
        # A hinge counts once: each pair of corners that follow each other takes back what the second has added.
        repeats = np.c_[squared[rows], np.ones(len(rows))] * (other == one + 1)
        apart, shared = corners[rows, other] - corners[rows, one], 2 * shares[rows, one] * shares[rows, other]
        pairs.append((apart, corners[rows, one], np.c_[shared, -repeats]))
    apart, firsts, added = (np.concatenate(each) for each in zip(*pairs))
    by_length = Groups(apart, _LONGEST_RUN)
    for size in range(1, min(_LONGEST_RUN, count // 2) + 1):
        progress(size / _LONGEST_RUN)
        if size > 1:
            rows = by_length.members(np.array([size - 1]))
            of_ends = np.array([np.bincount(firsts[rows], each, count - size + 1) for each in added[rows].T])
            sums, shorter = sums[:, :-1] + sums[:, 1:] - shorter[:, 1:-1] + of_ends, sums
        pull = pulls[size:] - pulls[:-size]
        for first in np.flatnonzero(_is_clear(pull, sums, roughness)).tolist():
            step = float(pull[first] / sums[0, first])
            yield Step(np.arange(first, first + size), step, step * float(pull[first]))


def _whole_setups(hinges: _Hinges, setups: Indices, roughness: float) -> Iterator[Step]:
    """A wrong height of the instrument lifts all the points of a setup."""
    if setups.max() < 0:
        return
    of_corners, count = setups[hinges.corners], int(setups.max()) + 1
    hinge, corner = np.nonzero((of_corners >= 0) & (np.ptp(of_corners, axis=1) > 0)[:, None])
    keys, inverse = np.unique(hinge * count + of_corners[hinge, corner], return_inverse=True)
    if not len(keys):
        return
    share, setup, fold = np.bincount(inverse, hinges.shares[hinge, corner]), keys % count, hinges.folds[keys // count]
    pull, *sums = (np.bincount(setup, each, count) for each in (share * fold, share**2, fold**2, np.ones(len(fold))))
    for number in np.flatnonzero(_is_clear(pull, np.array(sums), roughness)).tolist():
        step, corners = float(pull[number] / sums[0][number]), np.flatnonzero(setups == number)
        # Of two setups that only disagree with each other, the smaller is named.
        if 2 * len(corners) <= len(setups):
            yield Step(corners, step, step * float(pull[number]))

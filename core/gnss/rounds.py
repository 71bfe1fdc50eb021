"""Rounds of occupations. A wrong antenna height, or a base set up wrongly, shifts a whole round alike."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Groups, Indices, first_of_group, group_sum, number_rows
from .occupations import Occupations

_BREAK = 1800.0
"""Seconds without an occupation, after which the rover has probably been put together again."""
_ENOUGH_TO_TELL = 3
"""Points. Of two, the median cannot outvote a single false fix."""
_OF_THE_LIMIT = 2 / 3
"""A shift that several points share is surer than one difference, so it counts from a part of that one's limit."""


def rounds_of(occupations: Occupations) -> Indices:
    """Numbers the rounds. One ends with its file, a new antenna height, a break, or the return to an earlier point."""
    rounds, count, seen = np.zeros(len(occupations), dtype=np.intp), 0, set[str]()
    rows = np.flatnonzero(~occupations.notes.unused)
    files, ids = occupations.file[rows], occupations.id[rows]
    times, antennas = np.fmin(occupations.start, occupations.end)[rows], np.nan_to_num(occupations.antenna[rows])
    is_break = np.r_[False, (files[1:] != files[:-1]) | (np.diff(antennas) != 0) | (np.abs(np.diff(times)) > _BREAK)]
    for row, name, previous, ends in zip(rows.tolist(), ids, np.roll(ids, 1), is_break.tolist()):
        if ends or (name in seen and name != previous):
            count, seen = count + 1, set()
        rounds[row] = count
        seen.add(name)
    return rounds


def shifted_rounds(point: Indices, rounds: Indices, values: Floats, limit: float) -> Iterator[tuple[int, Floats]]:
    """Yields each round whose points all miss their other occupations alike, with that shift.

    `values` has a row for each occupation: its position or its height, or NaN if it does not count.
    """
    rows = np.flatnonzero(np.isfinite(values).all(axis=1))
    point, rounds, values = point[rows], rounds[rows], values[rows]
    visit = number_rows(point, rounds)
    first = first_of_group(visit, visit.max(initial=-1) + 1)
    counts, sums = np.bincount(visit)[:, None], group_sum(visit, values, len(first))
    other_counts = np.bincount(point)[point[first], None] - counts
    other_sums = group_sum(point, values, point.max(initial=-1) + 1)[point[first]] - sums
    repeated = np.flatnonzero(other_counts > 0)
    gaps = sums[repeated] / counts[repeated] - other_sums[repeated] / other_counts[repeated]
    by_round = Groups(rounds[first[repeated]], rounds.max(initial=-1) + 1)
    for number in np.flatnonzero(by_round.sizes >= _ENOUGH_TO_TELL).tolist():
        shift = np.median(gaps[by_round[number]], axis=0)
        size = np.linalg.norm(shift)
        is_alike = np.linalg.norm(gaps[by_round[number]] - shift, axis=1) < min(size / 2, limit)
        if size > _OF_THE_LIMIT * limit and is_alike.mean() > 0.5:
            yield number, shift

"""Several books as one. An instrument exports its whole job, so the second day's file often repeats the first's."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Groups, Indices
from ..observations import MEASURED_COLUMNS, Observations

_NO_CHANCE = 3


class Joined(NamedTuple):
    """For each row of all the books."""

    setup: Indices
    """From 0. A setup that a later book repeats and carries on is one setup."""
    repeats: Indices
    """The row of an earlier book that it only repeats, or -1."""
    lacking_in: Indices
    """A later book that repeats its setup without it, as if it had been deleted or changed. Or -1."""


def join_setups(books: Sequence[Observations]) -> Joined:
    """Finds the rows that a later book repeats. Counted twice, such a row would pass for a check of itself."""
    setup, repeats, lacking_in = np.zeros((3, sum(map(len, books))), dtype=np.intp) - 1
    readings: list[Hashable] = []
    earlier: dict[Hashable, list[list[int]]] = {}
    count = 0
    for number, book in enumerate(books):
        first_row, setups = len(readings), book.number_setups()
        readings += _readings(book)
        rows_of, new, lacking, goes_on = Groups(setups, setups.max(initial=-1) + 1), [], list[int](), False
        for rows in ((rows_of[each] + first_row).tolist() for each in range(len(rows_of.sizes))):
            # The first row may be the very one that has been deleted since.
            alike = (candidate for row in rows[:2] for candidate in earlier.get(readings[row], ()))
            original = next((candidate for candidate in alike if _is_repeated(candidate, rows, readings)), None)
            if original is None:
                setup[rows], count, goes_on = count, count + 1, True
                new.append(rows)
                continue
            unmatched: dict[Hashable, list[int]] = {}
            for row in original:
                unmatched.setdefault(readings[row], []).append(row)
            setup[rows] = setup[original[0]]
            repeats[rows] = [unmatched[readings[row]].pop(0) if unmatched.get(readings[row]) else -1 for row in rows]
            left = [row for alike_rows in unmatched.values() for row in alike_rows]
            goes_on |= bool((repeats[rows] < 0).any() or left and min(left) < repeats[rows].max())
            lacking += left
            original += [row for row in rows if repeats[row] < 0]
        # A book that only ends sooner is the earlier export, and has deleted nothing.
        lacking_in[lacking if goes_on else []] = number
        for rows in new:
            for row in rows[:2]:
                earlier.setdefault(readings[row], []).append(rows)
    return Joined(setup, repeats, lacking_in)


def _is_repeated(original: list[int], rows: list[int], readings: list[Hashable]) -> bool:
    """Two setups may begin with the same reading by chance, but several readings are never the same."""
    if all(readings[first] == readings[second] for first, second in zip(original, rows)):
        return True
    shared = len({readings[row] for row in original} & {readings[row] for row in rows})
    return shared >= max(_NO_CHANCE, min(len(original), len(rows)) / 2)


def _readings(book: Observations) -> list[Hashable]:
    values = (np.nan_to_num(getattr(book, name), nan=-1.0).round(8).tolist() for name in MEASURED_COLUMNS)
    return list(zip(book.station.tolist(), book.target.tolist(), *values))

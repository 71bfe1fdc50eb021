"""Several books as one. An instrument exports its whole job, so the second day's file often repeats the first's."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Groups, Indices
from ..observations import MEASURED_COLUMNS, Observations


class Joined(NamedTuple):
    """For each row of all the books."""

    setup: Indices
    """From 0. A setup that a later book repeats and carries on is one setup."""
    repeats: Indices
    """The row of an earlier book that it only repeats, or -1."""


def join_setups(books: Sequence[Observations]) -> Joined:
    """Counted twice, a repeated row would pass for a check of itself."""
    setup, repeats = np.zeros((2, sum(map(len, books))), dtype=np.intp) - 1
    readings: list[Hashable] = []
    earlier: dict[Hashable, list[list[int]]] = {}
    count = 0
    for book in books:
        first_row, numbers = len(readings), book.number_setups()
        readings += _readings(book)
        rows_of, new = Groups(numbers, numbers.max(initial=-1) + 1), []
        for rows in ((rows_of[number] + first_row).tolist() for number in range(len(rows_of.sizes))):
            alike = earlier.get(readings[rows[0]], ())
            original = next((own for own in alike if all(readings[a] == readings[b] for a, b in zip(own, rows))), None)
            if original is None:
                setup[rows], count = count, count + 1
                new.append(rows)
            else:
                common = min(len(original), len(rows))
                setup[rows], repeats[rows[:common]] = setup[original[0]], original[:common]
                original += rows[common:]
        for rows in new:
            earlier.setdefault(readings[rows[0]], []).append(rows)
    return Joined(setup, repeats)


def _readings(book: Observations) -> list[Hashable]:
    values = (np.nan_to_num(getattr(book, name), nan=-1.0).round(8).tolist() for name in MEASURED_COLUMNS)
    return list(zip(book.station.tolist(), book.target.tolist(), *values))

"""Array types, and the grouping steps that the solvers share."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    _Array = np.typing.NDArray[Any]
else:
    # numpy 1.20 has no NDArray.
    _Array = np.ndarray

Floats = _Array
"""Shape (n,). NaN stands for an absent value."""
Points = _Array
"""Shape (n, 2): y, x."""
Matrices = _Array
"""Shape (n, rows, columns)."""
Indices = _Array
Mask = _Array
Texts = _Array
"""Shape (n,), of Python strings. The empty string stands for an absent value."""


def texts(values: Sequence[Any]) -> Texts:
    array = np.empty(len(values), dtype=object)
    array[:] = values
    return array


def repeated(text: str, count: int) -> Texts:
    return texts([text] * count)


def number_distinct(values: Iterable[Hashable]) -> tuple[Indices, list[Any]]:
    """The number of each value, counted in order of first appearance, and the distinct values in that order."""
    number_of: dict[Hashable, int] = defaultdict(itertools.count().__next__)
    return np.fromiter(map(number_of.__getitem__, values), dtype=np.intp), list(number_of)


def first_of_group(group: Indices, count: int) -> Indices:
    """The first position of each group, or -1 for an empty one."""
    first = np.full(count, -1, dtype=np.intp)
    present, positions = np.unique(group, return_index=True)
    first[present] = positions
    return first


def group_sum(group: Indices, values: Floats, count: int) -> Floats:
    """Sums along the first axis, for values of any shape."""
    if values.ndim == 1:
        return np.bincount(group, values, count).astype(float)
    sums = np.empty((count, math.prod(values.shape[1:])))
    for place, column in enumerate(values.reshape(len(values), sums.shape[1]).T):
        sums[:, place] = np.bincount(group, column, count)
    return sums.reshape(count, *values.shape[1:])


def take(values: Floats, positions: Indices, absent: Any = np.nan) -> Floats:
    """`values[positions]`, with `absent` where a position is negative."""
    result = np.full((len(positions), *values.shape[1:]), absent, dtype=values.dtype)
    found = positions >= 0
    result[found] = values[positions[found]]
    return result


def first_text(group: Indices, values: Texts, count: int) -> Texts:
    """The first value of each group that is not empty, or ""."""
    given = np.flatnonzero(values != "")
    return take(values[given], first_of_group(group[given], count), "")


def spans(starts: Indices, lengths: Indices) -> Indices:
    """The ranges `start … start + length`, one after another."""
    ends = np.cumsum(lengths)
    return np.repeat(starts - ends + lengths, lengths) + np.arange(ends[-1] if len(ends) else 0)


def distinct_pairs(start: Indices, end: Indices) -> tuple[Indices, Indices]:
    """Each pair once, in order of first appearance, without those that have a negative end."""
    both = (start >= 0) & (end >= 0)
    start, end = start[both], end[both]
    first = np.sort(np.unique(start * (end.max(initial=0) + 1) + end, return_index=True)[1])
    return start[first], end[first]


def transposed(matrices: Matrices) -> Matrices:
    return np.swapaxes(matrices, -1, -2)


class Groups:
    """Finds the positions that belong to some groups, in time proportional to the answer."""

    def __init__(self, group: Indices, count: int) -> None:
        self.order = np.argsort(group, kind="stable")
        self.sizes = np.bincount(group, minlength=count)
        self.starts = np.cumsum(self.sizes) - self.sizes

    def members(self, groups: Indices) -> Indices:
        return self.order[spans(self.starts[groups], self.sizes[groups])]

    def __getitem__(self, group: int) -> Indices:
        return self.order[self.starts[group] : self.starts[group] + self.sizes[group]]


def group_mean(group: Indices, values: Floats, count: int) -> Floats:
    """The mean of the values that are not NaN. NaN for a group that has none."""
    given = np.isfinite(values)
    sizes = np.bincount(group[given], minlength=count)
    return np.bincount(group[given], values[given], count) / np.where(sizes, sizes, np.nan)


def number_rows(*columns: Floats) -> Indices:
    """One number for rows that are equal in all the numeric `columns`, counted in order of first appearance."""
    order = np.lexsort(columns)
    starts = np.ones(len(order), dtype=bool)
    starts[1:] = np.any([column[order][1:] != column[order][:-1] for column in columns], axis=0)
    numbers = np.empty(len(order), dtype=np.intp)
    numbers[order] = np.argsort(np.argsort(order[starts]))[np.cumsum(starts) - 1]
    return numbers

"""Where the entries of a sparse symmetric matrix, and of its factor, are stored."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Groups, Indices, Points, spans
from ...problems import SurveyError
from .dissection import dissect

MOST_BYTES = 4e9
"""A network whose arrays would be larger is refused before they are made."""


def check_memory(numbers: float) -> None:
    if 8 * numbers > MOST_BYTES:
        raise SurveyError("network_too_large", limit=MOST_BYTES / 1e9)


@dataclass
class Front:
    """Unknowns that are eliminated together. Their rows of the matrix are a dense panel: `own`, then `boundary`."""

    own: slice
    boundary: Indices
    """The later unknowns that they are tied to."""
    panel: slice
    children: list[tuple[int, Indices]] = field(default_factory=list)
    """Each front that hands its remainder to this one, with the columns here of that front's boundary."""

    @property
    def shape(self) -> tuple[int, int]:
        rows = self.own.stop - self.own.start
        return rows, rows + len(self.boundary)


class Fronts:
    """Numbers the unknowns of nodes that have `sizes` of them, and lays out one array for all panels."""

    def __init__(self, sizes: Indices, edges: Indices, places: Points) -> None:
        front_of_node = dissect(edges, places)
        order = np.argsort(front_of_node, kind="stable")
        rank = np.argsort(order)
        sizes, front_of_node = sizes[order], front_of_node[order]
        firsts = np.r_[0, np.cumsum(sizes)]
        self.first_unknown: Indices = firsts[rank]
        """Of each node. Its others follow."""
        self.count = int(firsts[-1])
        self.fronts: list[Front] = []
        self.cells = 0

        ends = np.cumsum(np.bincount(front_of_node)).tolist()
        early, late = np.sort(rank[edges], axis=1).T
        leaving = Groups(front_of_node[early], len(ends))
        handed: list[list[tuple[int, Indices]]] = [[] for _ in ends]
        columns = []
        for number, (start, end) in enumerate(zip([0, *ends], ends)):
            tied = np.unique(np.concatenate([late[leaving[number]], *(nodes for _, nodes in handed[number])]))
            tied = tied[tied >= end]
            own, boundary = slice(int(firsts[start]), int(firsts[end])), spans(firsts[tied], sizes[tied])
            columns.append(np.concatenate([np.arange(own.start, own.stop), boundary]))
            panel = slice(self.cells, self.cells + (own.stop - own.start) * len(columns[-1]))
            children = [
                (child, np.searchsorted(columns[-1], self.fronts[child].boundary)) for child, _ in handed[number]
            ]
            self.fronts.append(Front(own, boundary, panel, children))
            self.cells = panel.stop
            # The factor and the inverse, and the copies of one whole front that are worked on.
            check_memory(2 * self.cells + 5 * len(columns[-1]) ** 2)
            if len(tied):
                handed[front_of_node[tied[0]]].append((number, tied))

        widths = np.array([len(own) for own in columns])
        self._front_of = np.repeat(front_of_node, sizes)
        self._keys = np.concatenate(columns) + np.repeat(np.arange(len(ends)) * self.count, widths)
        row_cells = widths[self._front_of]
        self._row_starts = np.cumsum(row_cells) - row_cells - (np.cumsum(widths) - widths)[self._front_of]

    def cells_of(self, first: Indices, second: Indices) -> Indices:
        """The cell of each pair of unknowns, which must share a node or an edge. `cells` where one is `count`."""
        row, column = np.minimum(first, second), np.maximum(first, second)
        real = column < self.count
        row = row[real]
        found = np.full(real.shape, self.cells)
        found[real] = self._row_starts[row] + np.searchsorted(
            self._keys, self._front_of[row] * self.count + column[real]
        )
        return found

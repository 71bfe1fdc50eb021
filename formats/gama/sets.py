"""Sorts measurements into the sets that the format has, keeping their order where it can."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ...core.arrays import Indices, first_of_group
from ...core.network.model import Correlated, Measured, Network
from ...core.problems import SurveyError
from .covariance import first_linked
from .grammar import POSITION, VECTOR
from .values import listed

_SET_OF_KIND = {
    **dict.fromkeys(Measured, "obs"),
    Measured.HEIGHT_DIFFERENCE: "height-differences",
    **dict.fromkeys(VECTOR.values(), "vectors"),
    **dict.fromkeys(POSITION.values(), "coordinates"),
}


@dataclass
class WrittenSet:
    element: str
    station: int
    circle: int = -1
    last_row: int = -1
    items: list[list[int]] = field(default_factory=list)
    """The rows of each child element."""
    blocks: list[Correlated] = field(default_factory=list)


def sort_into_sets(network: Network) -> list[WrittenSet]:
    measured = network.measurements
    stations = measured.station.tolist()
    elements = [_SET_OF_KIND[kind] for kind in measured.kind.tolist()]
    items = _items(network, elements)
    head = _inseparable(network, items)
    last_row, circle = np.full((2, len(measured)), -1)
    np.maximum.at(last_row, head, np.arange(len(measured)))
    directions = np.flatnonzero(measured.kind == Measured.DIRECTION)
    circle[head[directions]] = directions
    _check_unmixed(network, elements, head, directions, circle[head[directions]])

    sets: list[WrittenSet] = []
    set_of_head: dict[int, WrittenSet] = {}
    heads, last_rows, circles = head.tolist(), last_row.tolist(), circle.tolist()
    for item in items:
        row = heads[item[0]]
        if row not in set_of_head:
            station = stations[row if circles[row] < 0 else circles[row]]
            if not (sets and _takes(sets[-1], elements[row], station, row, circles[row] >= 0)):
                sets.append(WrittenSet(elements[row], station))
            own = set_of_head[row] = sets[-1]
            own.last_row = max(own.last_row, last_rows[row])
            if circles[row] >= 0:
                own.station, own.circle = station, circles[row]
        set_of_head[row].items.append(item)
    for block in network.correlated:
        set_of_head[heads[block.rows[0]]].blocks.append(block)
    return sets


def _takes(open_set: WrittenSet, element: str, station: int, row: int, has_circle: bool) -> bool:
    if open_set.element != element or (has_circle and open_set.circle >= 0):
        return False
    return row < open_set.last_row or element == "height-differences" or (element, station) == ("obs", open_set.station)


def _items(network: Network, elements: list[str]) -> list[list[int]]:
    """Joins the parts of each vector and observed point. A dz that is alone becomes a height difference."""
    measured = network.measurements
    items = [[row] for row in np.flatnonzero(measured.kind < Measured.DY).tolist()]
    seen: Counter[tuple[int, int, int]] = Counter()
    wholes: dict[tuple[str, int, int, int], dict[int, int]] = defaultdict(dict)
    for row in np.flatnonzero(measured.kind >= Measured.DY).tolist():
        kind, station, target = part = int(measured.kind[row]), int(measured.station[row]), int(measured.target[row])
        wholes[elements[row], station, target, seen[part]][kind] = row
        seen[part] += 1
    incomplete = []
    for (element, *_), rows in wholes.items():
        item = [rows[kind] for kind in (*VECTOR.values(), *POSITION.values()) if kind in rows]
        if set(rows) == {Measured.DZ}:
            elements[item[0]] = "height-differences"
        elif len(rows) < 3 if element == "vectors" else (Measured.X in rows) != (Measured.Y in rows):
            incomplete.append(item[0])
        items.append(item)
    if incomplete:
        raise SurveyError("gama_incomplete", ids=named(network, incomplete))
    return sorted(items, key=min)


def _inseparable(network: Network, items: list[list[int]]) -> Indices:
    """For each row, the first one with which it shares an element, a circle or a covariance matrix."""
    measured = network.measurements
    directions = np.flatnonzero(measured.kind == Measured.DIRECTION)
    distinct, circle = np.unique(measured.circle[directions], return_inverse=True)
    tied = [item for item in items if len(item) > 1] + [block.rows.tolist() for block in network.correlated]
    pairs = np.array([(rows[0], row) for rows in tied for row in rows], dtype=np.intp).reshape(-1, 2)
    firsts = directions[first_of_group(circle, len(distinct))[circle]]
    return first_linked(np.append(pairs[:, 0], firsts), np.append(pairs[:, 1], directions), len(measured))


def _check_unmixed(network: Network, elements: list[str], head: Indices, directions: Indices, fellows: Indices) -> None:
    measured = network.measurements
    mixed = [row for row, first in enumerate(head.tolist()) if elements[row] != elements[first]]
    for column in (measured.circle, measured.station):
        mixed += directions[column[directions] != column[fellows]].tolist()
    if mixed:
        raise SurveyError("gama_mixed_block", ids=named(network, mixed))


def named(network: Network, rows: Iterable[int]) -> str:
    ends = ((network.measurements.station[row], network.measurements.target[row]) for row in rows)
    return listed(" → ".join(network.ids[point] for point in dict.fromkeys(pair)) for pair in ends)

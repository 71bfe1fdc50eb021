"""Sections between marks, and the lines, loops and there-and-back runs that they close."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from .book import Setup
from .places import USUAL_LENGTH, Place

LINE, LOOP, THERE_AND_BACK = "line", "loop", "there_and_back"
_GROUND = -1
"""What ties all the known points together."""


@dataclass
class Section:
    places: list[int]
    """From its first mark over the turning points to its last."""
    setups: list[Setup]
    line: int

    def __post_init__(self) -> None:
        lengths = [setup.length for setup in self.setups]
        given = [length for length in lengths if length > 0]
        usual = sum(given) / len(given) if given else USUAL_LENGTH
        counts = [setup.stands_for if setup.stands_for > 0 else 1 for setup in self.setups]
        self.shares = [length if length > 0 else usual * count for length, count in zip(lengths, counts)]
        """The lengths by which an error is spread. With none in the book, that is by setups."""
        self.length = sum(lengths)
        self.rise = sum(setup.rise for setup in self.setups)


@dataclass
class Closure:
    kind: str
    places: list[int]
    """The marks along it."""
    senses: dict[int, int]
    """By section: 1 if it is run as it was levelled, else -1."""
    misclosure: float
    """Given less measured."""
    length: float
    """That the limit goes by. Of a run there and back, it is one way."""
    ends: dict[int, int] = field(default_factory=dict)
    """Of a line: its known points, with the sense in which their heights count."""
    limit: float = math.nan

    def fails(self, less: float = 0.0) -> bool:
        return abs(self.misclosure - less) > self.limit + 1e-9


def closures_of(
    sections: Sequence[Section], places: Sequence[Place], check_cancel: Callable[[], None]
) -> list[Closure]:
    """One for each section that ties what earlier ones have tied already: the shortest that it closes."""
    graph = _Graph(sections, places)
    found = []
    for number in range(len(sections)):
        if closure := graph.closed_by(number):
            found.append(closure)
            check_cancel()
        graph.add(number)
    return found


class _Graph:
    def __init__(self, sections: Sequence[Section], places: Sequence[Place]) -> None:
        self._sections, self._places = sections, places
        self._ways: dict[int, list[tuple[int, int, int]]] = {}
        """From each mark: where a section leads, its number, and its sense."""
        self._between: dict[frozenset[int], int] = {}
        self._group = {number: _GROUND for number, place in enumerate(places) if not math.isnan(place.known)}

    def _group_of(self, place: int) -> int:
        while (above := self._group.get(place, place)) != place:
            self._group[place] = self._group.get(above, above)
            place = above
        return place

    def add(self, number: int) -> None:
        start, end = self._ends(number)
        self._ways.setdefault(start, []).append((end, number, 1))
        self._ways.setdefault(end, []).append((start, number, -1))
        self._between.setdefault(frozenset((start, end)), number)
        low, high = sorted(map(self._group_of, (start, end)))
        self._group[high] = low

    def closed_by(self, number: int) -> Closure | None:
        start, end = self._ends(number)
        if self._group_of(start) != self._group_of(end):
            return None
        if start != end and (twin := self._between.get(frozenset((start, end)))) is not None:
            there, back = self._ends(twin)
            closure = self._closure(THERE_AND_BACK, [there, back, there], {twin: 1, number: 1 if start == back else -1})
            closure.length /= 2
            return closure
        return self._shortest(number)

    def _ends(self, number: int) -> tuple[int, int]:
        return self._sections[number].places[0], self._sections[number].places[-1]

    def _shortest(self, number: int) -> Closure:
        """Around through earlier sections, or else out to a known point from either end."""
        start, end = self._ends(number)
        (from_start, first), (from_end, second) = self._reach(start, end), self._reach(end, start)
        inward, outward = _backwards(_way(from_start, first), start), _way(from_end, second)
        if second == start:
            return self._along(LOOP, start, [(end, number, 1), *outward])
        if first in (end, second):
            return self._along(LOOP, first, [*inward, (end, number, 1), *(outward if first != end else ())])
        closure = self._along(LINE, first, [*inward, (end, number, 1), *outward])
        closure.misclosure += self._places[second].known - self._places[first].known
        closure.ends = {first: 1, second: -1}
        return closure

    def _reach(self, origin: int, goal: int) -> tuple[dict[int, tuple[int, int, int] | None], int]:
        """The ways from `origin`, until they meet the goal or a known point. Gives that one too."""
        came: dict[int, tuple[int, int, int] | None] = {}
        waiting: list[tuple[float, int, tuple[int, int, int]]] = [(0.0, origin, (origin, -1, 0))]
        while waiting:
            length, place, step = heapq.heappop(waiting)
            if place not in came:
                came[place] = step if step[1] >= 0 else None
                if place == goal or not math.isnan(self._places[place].known):
                    return came, place
                for onward, own, sense in self._ways.get(place, ()):
                    heapq.heappush(waiting, (length + sum(self._sections[own].shares), onward, (place, own, sense)))
        raise AssertionError("the two ends are in one group")

    def _along(self, kind: str, origin: int, steps: Sequence[tuple[int, int, int]]) -> Closure:
        senses: dict[int, int] = {}
        for _place, own, sense in steps:
            senses[own] = senses.get(own, 0) + sense
        return self._closure(
            kind, [origin, *(step[0] for step in steps)], {own: sense for own, sense in senses.items() if sense}
        )

    def _closure(self, kind: str, places: list[int], senses: dict[int, int]) -> Closure:
        misclosure = -sum(sense * self._sections[own].rise for own, sense in senses.items())
        return Closure(kind, places, senses, misclosure, sum(sum(self._sections[own].shares) for own in senses))


def _way(came: dict[int, tuple[int, int, int] | None], place: int) -> list[tuple[int, int, int]]:
    """From the origin to `place`. Each step is where it leads, its section, and its sense."""
    steps = []
    while step := came[place]:
        steps.append((place, step[1], step[2]))
        place = step[0]
    return steps[::-1]


def _backwards(steps: Sequence[tuple[int, int, int]], origin: int) -> list[tuple[int, int, int]]:
    """The same way from its far end."""
    before = [origin, *(step[0] for step in steps[:-1])]
    return [(at, own, -sense) for at, (_place, own, sense) in zip(before, steps)][::-1]

"""Tells which of the staff's positions are one place. The numbers of turning points are used again and again."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ..points import unused_names
from .book import Line

_NUMBERED = re.compile(r"(\D{0,3})(\d{1,2})")
_AGREEMENT, _AGREEMENT_A_ROOT_KM = 0.010, 0.060
"""Metres. Two visits to one place agree within this, unless there is a blunder between them."""
USUAL_LENGTH = 100.0
"""Metres, of a setup whose length is not known."""


@dataclass
class Place:
    name: str
    """Its own, also where the book has one number for several places. Empty for a nameless turning point."""
    booked: str
    is_mark: bool
    """Sections end here."""
    known: float = math.nan
    is_running: bool = False
    """Its number only counts the turning points."""
    clash: float = math.nan
    """How far its height lies from that of another place with the same number, which is no running one."""


@dataclass(frozen=True)
class _Visit:
    name: str
    line: int
    is_start: bool
    is_end: bool
    is_running: bool
    is_aside: bool = False
    """An intermediate sight."""


def running_numbers(names: Sequence[str]) -> list[bool]:
    """Those that count up by one under 100, as an instrument or a book-keeper numbers turning points."""
    parts = [_NUMBERED.fullmatch(name) for name in names]
    keys = [(found[1], int(found[2])) if found else ("", -9) for found in parts]
    present = set(keys[1:])

    def counts_up(stem: str, number: int) -> bool:
        return (stem, number) == ("", 1) or not present.isdisjoint([(stem, number - 1), (stem, number + 1)])

    return [
        not name or (at > 0 and counts_up(*keys[at]) and not _counts_down(keys, at)) for at, name in enumerate(names)
    ]


def _counts_down(keys: Sequence[tuple[str, int]], place: int) -> bool:
    """On the way back over marks that have consecutive numbers."""
    stem, number = keys[place]
    return keys[place - 1] == (stem, number + 1) or (number > 1 and keys[place + 1 : place + 2] == [(stem, number - 1)])


class _Heights:
    """Visits that are tied by readings or by known heights, each with its height above the first of them."""

    def __init__(self, count: int) -> None:
        self._above, self._rise = list(range(count)), [0.0] * count

    def of(self, visit: int) -> tuple[int, float]:
        path = []
        while self._above[visit] != visit:
            path.append(visit)
            visit = self._above[visit]
        height = 0.0
        for step in reversed(path):
            height += self._rise[step]
            self._above[step], self._rise[step] = visit, height
        return visit, height

    def tie(self, start: int, end: int, rise: float) -> None:
        (first, low), (second, high) = self.of(start), self.of(end)
        if first != second:
            self._above[second], self._rise[second] = first, low + rise - high

    def rise(self, start: int, end: int) -> float:
        """NaN if nothing ties the two yet."""
        (first, low), (second, high) = self.of(start), self.of(end)
        return high - low if first == second else math.nan


class Places:
    """`known` gives heights by the book's own numbers."""

    def __init__(self, lines: Sequence[Line], known: Mapping[str, float]) -> None:
        self._known, self._visits = known, list[_Visit]()
        self.lengths = [sum(leg.length if leg.length > 0 else USUAL_LENGTH for leg in line.legs) for line in lines]
        ties: list[tuple[int, int, float]] = []
        visits = [self._visit(number, line, ties) for number, line in enumerate(lines)]
        self._ground = len(self._visits)
        self._heights = _Heights(self._ground + 1)
        for tie in ties:
            self._heights.tie(*tie)
        self.all: list[Place] = []
        self._place_of = [-1] * self._ground
        self._candidates: dict[str, list[int]] = {}
        """By number, a visit to each place that has it."""
        # The ends of the lines make the frame in which the heights of the other visits can be compared.
        for visit in sorted(range(self._ground), key=lambda visit: self._rank(self._visits[visit])):
            self._settle(visit)
        self._name_apart()
        self.along = [[self._place_of[visit] for visit in own] for own, _aside in visits]
        """For each line: its start, its turning points and its end."""
        self.ends_running = [self._visits[own[-1]].is_running for own, _aside in visits]
        self.aside = [[[self._place_of[visit] for visit in own] for own in aside] for _own, aside in visits]
        """For each line and setup: its intermediate sights."""

    def _visit(self, number: int, line: Line, ties: list[tuple[int, int, float]]) -> tuple[list[int], list[list[int]]]:
        names, first = line.names, len(self._visits)
        running, last = running_numbers(names), len(names) - 1
        running[-1] &= not line.end_name
        self._visits += [_Visit(name, number, not at, at == last, running[at]) for at, name in enumerate(names)]
        ties += [(first, first + at, rise) for at, rise in enumerate(accumulate(leg.rise for leg in line.legs), 1)]
        aside: list[list[int]] = []
        for at, setup in enumerate(line.setups):
            aside.append(list(range(len(self._visits), len(self._visits) + len(setup.intermediates))))
            for visit, sight in zip(aside[-1], setup.intermediates):
                self._visits.append(
                    _Visit(sight.point, number, False, False, bool(_NUMBERED.fullmatch(sight.point)), True)
                )
                ties.append((first + at, visit, setup.backsight - sight.value))
        return list(range(first, first + len(names))), aside

    def _rank(self, visit: _Visit) -> int:
        is_tip = visit.is_start or visit.is_end
        if is_tip and (visit.name in self._known or not (visit.is_running or self._follows(visit))):
            return 0
        return 1

    def _follows(self, visit: _Visit) -> bool:
        """A line that starts on a small number may go on from the turning point that last had it."""
        return visit.is_start and bool(_NUMBERED.fullmatch(visit.name))

    def _settle(self, number: int) -> None:
        visit = self._visits[number]
        candidates = self._candidates.setdefault(visit.name, []) if visit.name else []
        known = self._known.get(visit.name, math.nan)
        if not math.isnan(known) and self._is_at(number, self._ground, known, is_known=True):
            same = next((each for each in candidates if not math.isnan(self.all[self._place_of[each]].known)), None)
            self._heights.tie(self._ground, number, known)
        else:
            known, unknown = (
                math.nan,
                (each for each in candidates[:-20:-1] if math.isnan(self.all[self._place_of[each]].known)),
            )
            same = next((each for each in unknown if self._is_at(number, each, 0.0)), None)
        if same is None:
            self._place_of[number] = len(self.all)
            is_mark = not visit.is_aside and (visit.is_start or visit.is_end or not visit.is_running or known == known)
            self.all.append(
                Place(
                    visit.name, visit.name, is_mark, known, visit.is_running and not visit.is_aside and known != known
                )
            )
            self._note_clash(number, candidates)
            candidates.append(number)
        else:
            self._place_of[number] = self._place_of[same]
            self.all[self._place_of[same]].is_mark |= not (visit.is_aside and self._visits[same].is_aside)
            self._heights.tie(same, number, 0.0)

    def _is_at(self, number: int, other: int, rise: float, *, is_known: bool = False) -> bool:
        """Whether a visit is to the place of another with its number, or to the known point that has it."""
        visit = self._visits[number]
        earlier = visit if is_known else self._visits[other]
        miss = abs(self._heights.rise(other, number) - rise)
        agrees = miss <= _AGREEMENT + _AGREEMENT_A_ROOT_KM * math.sqrt(
            (self.lengths[visit.line] + self.lengths[earlier.line]) / 1000
        )
        if is_known:
            return agrees or not visit.is_running or visit.is_end
        if self._rank(visit) == 0 or (visit.is_start and (math.isnan(miss) or not earlier.is_running)):
            return True
        if visit.is_running and earlier.is_running:
            return (
                agrees
                and all(each.is_end or each.is_aside for each in (visit, earlier))
                and visit.is_aside == earlier.is_aside
            )
        if visit.is_end and earlier.is_start and visit.line == earlier.line:
            return True
        return agrees or (math.isnan(miss) and not (visit.is_running and not visit.is_end or earlier.is_running))

    def _note_clash(self, number: int, candidates: Sequence[int]) -> None:
        visit = self._visits[number]
        for other in candidates[-1:]:
            if not (visit.is_running or self._visits[other].is_running):
                for place in (self.all[self._place_of[each]] for each in (number, other)):
                    place.clash = abs(self._heights.rise(other, number))

    def _name_apart(self) -> None:
        """A known point keeps its number, and else the first place in the book."""
        taken, named = {*self._known, *(place.name for place in self.all)}, set(self._known)
        free = {name: unused_names(name, taken) for name in taken}
        for place in (self.all[number] for number in dict.fromkeys(self._place_of)):
            if place.name in named and place.name and math.isnan(place.known):
                place.name = next(free[place.booked])
            named.add(place.booked)

"""A system of coordinates that grows point by point, the best determined first."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable

from ..links import GROSS, NORTH, Links, consensus
from .loci import Loci
from .single import Fix, Grade, locate

_THREE, _TWO, _UNCHECKED, _WEAK, _DISPUTED, _LEAF = range(6)
"""The queues, in the order they are served. The first two are named after the number of placed neighbours."""
_QUEUE_OF = {Grade.CHECKED: _THREE, Grade.UNCHECKED: _UNCHECKED, Grade.WEAK: _WEAK, Grade.DISPUTED: _DISPUTED}
_DOUBTED = 0.8
"""The vote of a point that no spare measurement has checked."""
_HUB = 100


class Frame:
    """Without `scaled` the distances are ignored, and without `handed` the directions."""

    def __init__(self, links: Links, main: Frame | None = None, scaled: bool = True, handed: bool = True) -> None:
        self.links, self.main, self.scaled, self.handed = links, main, scaled, handed
        self.at: dict[int, complex] = {}
        self.turn: dict[int, complex] = {}
        """The zero of each oriented bundle."""
        self.given: set[int] = set()
        self.refused: dict[int, Fix] = {}
        self.failures: dict[int, int] = {}
        """Of the main frame: in how many local frames each point has been in vain."""
        self.roughness = 0.0
        self.report: Callable[[int], None] = lambda _count: None
        self._doubted: set[int] = set()
        self._touches: dict[int, int] = {}
        self._queues: list[deque[int]] = [deque() for _ in range(_LEAF + 1)]
        self._queued: dict[int, int] = {}
        self._repairs: dict[int, int] = {}
        self._suspects: list[int] = []
        self.mirrored: list[int] = []
        """Points with two solutions, between which nothing has decided yet."""

    def adopt(self, positions: dict[int, complex], given: bool = False) -> None:
        self.at.update(positions)
        if given:
            self.given.update(positions)
        for point in positions:
            self.refused.pop(point, None)
            self._spread(point)

    def wake(self, points: Iterable[int], touch: int = 0) -> None:
        at, touches, queued, neighbours = self.at, self._touches, self._queued, self.links.neighbours
        late = self.links.late
        for point in points:
            if point not in at:
                count = touches[point] = touches.get(point, 0) + touch
                rank = _THREE if count > 2 else _TWO if count == 2 else _UNCHECKED
                if len(neighbours[point]) == 1:
                    rank = _LEAF
                elif point in late:
                    rank = _DISPUTED
                if rank < queued.get(point, 9):
                    queued[point] = rank
                    self._queues[rank].append(point)

    def grow(self) -> None:
        while True:
            self._serve()
            if self._suspects:
                suspects, self._suspects = self._suspects, []
                self._repair(suspects)
            else:
                return

    def _serve(self) -> None:
        queues, queued = self._queues, self._queued
        while True:
            for rank, queue in enumerate(queues):  # noqa: B007
                if queue:
                    break
            else:
                return
            point = queue.popleft()
            if queued.get(point) != rank:
                continue
            del queued[point]
            if point in self.at:
                continue
            fix = self.solve(point)
            if (fix.dissent or fix.grade == Grade.CONTRADICTORY) and not self.links.conflict:
                self.links.conflict = [point, *(other for other in self.links.neighbours[point] if other in self.at)]
            if fix.grade > Grade.DISPUTED:
                self.refused[point] = fix
                if fix.grade == Grade.MIRRORED:
                    self.mirrored.append(point)
            elif _QUEUE_OF[fix.grade] > rank:
                queued[point] = _QUEUE_OF[fix.grade]
                queues[queued[point]].append(point)
            else:
                self.place(point, fix)

    def place(self, point: int, fix: Fix) -> None:
        self.at[point] = fix.position
        self.refused.pop(point, None)
        if fix.grade == Grade.CHECKED:
            self.roughness += 0.1 * (fix.misfit - self.roughness)
        else:
            self._doubted.add(point)
        self._spread(point)
        if fix.dissent:
            self._repair(fix.dissent)
            self._suspects += [point, *fix.dissent]
        if not len(self.at) % 4096:
            self.report(len(self.at))

    def _spread(self, point: int) -> None:
        links, main = self.links, self.main
        neighbours: Iterable[int] = links.neighbours[point]
        if main is not None and self.is_idle(point):
            return
        if main is not None and point in main.at:
            neighbours = [other for other in neighbours if other not in main.at]
        for bundle in self.orient_around(point):
            self.wake([reading[0] for reading in links.readings[bundle]])
        self.wake(neighbours, 1)

    def is_idle(self, point: int) -> bool:
        """A busy station that is used up would drag its sights into every local frame."""
        links, main = self.links, self.main or self
        if len(links.neighbours[point]) <= _HUB:
            return False
        is_oriented = point in main.at and all(bundle in main.turn for bundle in links.bundles[point])
        return is_oriented or main.failures.get(point, 0) > 8

    def orient_around(self, point: int) -> list[int]:
        """Orients the bundles at a new point, and those elsewhere that waited for it, which it returns."""
        if not self.handed:
            return []
        at, turn = self.at, self.turn
        for bundle in self.links.bundles[point]:
            if bundle not in turn:
                self._orient(point, bundle)
        waited = []
        for station, bundle, _, _ in self.links.rays[point]:
            if bundle not in turn and station in at and bundle != NORTH and not (self.main and self.is_idle(station)):
                self._orient(station, bundle)
                waited.append(bundle)
        return waited

    def _orient(self, station: int, bundle: int) -> None:
        """Reciprocal directions come first: an orientation from new coordinates feeds their errors back."""
        at, turn, given, neighbours = self.at, self.turn, self.given, self.links.neighbours
        here, is_given = at[station], station in given
        back = {other: -turn[number] * unit for other, number, unit, _ in self.links.rays[station] if number in turn}
        firm, lines = [], []
        for target, unit, _ in self.links.readings[bundle]:
            if (
                target in at
                and at[target] != here
                and (len(neighbours[target]) > 1 or bundle not in turn or target in given)
            ):
                lines.append((at[target] - here) / unit)
            if target in back and not (is_given and target in given):
                firm.append(back[target] / unit)
        if not (firm or lines):
            return
        zero = firm[0] if firm else lines[0] / abs(lines[0])
        units = firm + [line / abs(line) for line in lines]
        if max([abs(unit - zero) for unit in units]) > GROSS:
            zero = consensus(firm + [line / abs(line) for line in sorted(lines, key=abs, reverse=True)])
            firm = [unit for unit in firm if abs(unit - zero) < 2 * GROSS]
            lines = [line for line in lines if abs(line / abs(line) - zero) < 2 * GROSS]
        total = sum(firm) if firm else sum([line * abs(line) for line in lines])
        turn[bundle] = total / abs(total)

    def solve(self, point: int) -> Fix:
        return self._polar(point) or locate(self.loci(point), self.roughness)

    def _polar(self, point: int) -> Fix | None:
        """The common case, quickly: every placed neighbour gives a polar point, and they agree."""
        if not self.scaled:
            return None
        at, turn = self.at, self.turn
        rays = [ray for ray in self.links.rays[point] if ray[1] in turn and ray[0] in at]
        lengths = [length for length in self.links.lengths[point] if length[0] in at]
        if not len(rays) == len(lengths) == self._touches.get(point) or not rays:
            return None
        radii = {length[0]: length[1] for length in lengths}
        if radii.keys() != {ray[0] for ray in rays} or len(radii) < len(rays):
            return None
        positions = [at[station] + turn[bundle] * unit * radii[station] for station, bundle, unit, _ in rays]
        if len(positions) == 1:
            return Fix(Grade.UNCHECKED, positions[0])
        mean = sum(positions) / len(positions)
        misfit = max([abs(position - mean) for position in positions])
        return Fix(Grade.CHECKED, mean, 0j, (), misfit) if misfit < GROSS / 2 * min(radii.values()) else None

    def loci(self, point: int) -> Loci:
        links, at, turn, doubted = self.links, self.at, self.turn, self._doubted
        rays = [
            (at[other], turn[bundle] * unit, sigma, _DOUBTED if other in doubted else 1.0, other)
            for other, bundle, unit, sigma in links.rays[point]
            if other in at and bundle in turn
        ]
        rings = [
            (at[other], length, sigma, votes * _DOUBTED if other in doubted else votes, other)
            for other, length, sigma, votes in (links.lengths[point] if self.scaled else ())
            if other in at
        ]
        fans = []
        for bundle in links.bundles[point] if self.handed else ():
            fan = [
                (at[other], unit, sigma, _DOUBTED if other in doubted else 1.0, other)
                for other, unit, sigma in links.readings[bundle]
                if other in at
            ]
            if bundle in turn:
                # An azimuth has oriented it.
                rays += [(end, -turn[bundle] * unit, *rest) for end, unit, *rest in fan if point not in at]  # type: ignore[misc]
            if len(fan) > 1 and (point in at or bundle not in turn):
                fans.append(fan)
        return Loci(rays, rings, fans)

    def gross_misses(self) -> int:
        at, turn, count = self.at, self.turn, 0
        for point, here in at.items():
            for other, bundle, unit, sigma in self.links.rays[point]:
                if other in at and bundle in turn:
                    sight = abs(here - at[other])
                    count += abs(at[other] + turn[bundle] * unit * sight - here) > (2 * GROSS + 5 * sigma) * sight
            for other, length, sigma, _ in self.links.lengths[point]:
                if other < point and other in at:
                    count += abs(abs(here - at[other]) - length) > 2 * GROSS * length + 5 * sigma
        return count

    def orient_by_azimuths(self) -> None:
        """Makes +X of this frame the true one."""
        self.turn[NORTH] = 1 + 0j
        for station, bundles in enumerate(self.links.bundles):
            north = {other: -unit for other, bundle, unit, _ in self.links.rays[station] if bundle == NORTH}
            for bundle in bundles if north and station not in self.at else ():
                zeros = [north[target] / unit for target, unit, _ in self.links.readings[bundle] if target in north]
                if zeros:
                    self.turn[bundle] = consensus(zeros)

    def _repair(self, points: Iterable[int]) -> None:
        """Solves points again, with the neighbours they have now. What moves takes its own neighbours along."""
        at, turn, links = self.at, self.turn, self.links
        waiting = list(dict.fromkeys(points))
        for point in waiting:
            self._repairs[point] = self._repairs.get(point, 0) + 1
            if point not in at or self._repairs[point] > 6:
                continue
            moved = False
            if point not in self.given:
                loci = self.loci(point)
                fix = locate(_without_leaves(loci, links, self.given), self.roughness)
                if fix.grade <= Grade.WEAK:
                    sight = min([abs(at[other] - at[point]) for other in links.neighbours[point] if other in at])
                    moved = abs(fix.position - at[point]) > GROSS * sight
                    if moved:
                        at[point] = fix.position
            for bundle in links.bundles[point]:
                if bundle in turn:
                    before = turn[bundle]
                    self._orient(point, bundle)
                    moved |= abs(turn[bundle] - before) > GROSS
            if moved:
                waiting += [other for other in links.neighbours[point] if other in at]
                self.wake(links.neighbours[point])


def _without_leaves(loci: Loci, links: Links, given: set[int]) -> Loci:
    """A point that hangs on this one alone would only confirm where it is now."""

    def counts(point: int) -> bool:
        return len(links.neighbours[point]) > 1 or point in given

    rays, *fans = ([ray for ray in group if counts(ray[4])] for group in (loci.rays, *loci.fans))
    return Loci(rays, [ring for ring in loci.rings if counts(ring[4])], [fan for fan in fans if len(fan) > 1])

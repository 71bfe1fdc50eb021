"""Where no point can start alone: parts solved in frames of their own, and fitted onto the placed points."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import sqrt

from ..links import NORTH
from .fitting import fit
from .frame import Frame
from .mirrors import grow_through_mirrors
from .single import Grade

_BASE = 100.0
"""The first side of a part without distances, in metres."""


class Parts:
    def __init__(self, main: Frame) -> None:
        self.main, self.links = main, main.links
        self.loose: dict[Frame, Grade] = {}
        """The parts that fit nowhere, and why."""
        self._holders: dict[int, list[Frame]] = defaultdict(list)

    def place(self) -> None:
        """Fits every part that the measurements tie to the main frame."""
        self.loose.clear()
        self._holders.clear()
        self.main.failures.clear()
        for part in self._seeds():
            grow_through_mirrors(part)
            if not part.handed:
                self._find_hand(part)
            self._tie(self._joined(part))
        while self.main.at and self.loose:
            before = len(self.main.at)
            # Back and forth, so that a chain of parts is fitted in one sweep from either end.
            for part in list(self.loose)[::-1]:
                del self.loose[part]
                self._tie(part)
            if len(self.main.at) == before:
                return

    def start_local_system(self, constrained: set[int]) -> bool:
        """Makes the largest part with a constrained point the main frame, true to any azimuth and distance in it."""
        parts = [part for part in self.loose if not constrained.isdisjoint(part.at)]
        if not parts:
            return False
        part = max(parts, key=lambda part: (part.scaled, len(part.at)))
        at, links = part.at, self.links
        turns = (
            unit * abs(at[point] - at[other]) / (at[point] - at[other])
            for point in at
            for other, bundle, unit, _ in links.rays[point]
            if bundle == NORTH and at.get(other, at[point]) != at[point]
        )
        turn = next(turns, 1)
        self.main.adopt({point: position * turn for point, position in at.items()})
        grow_through_mirrors(self.main)
        return True

    def _tie(self, part: Frame) -> None:
        found = fit(part, self.main) if self.main.at else Grade.TOO_FEW
        if isinstance(found, Grade):
            self.loose[part] = found
            for point in part.at:
                if part not in self._holders[point][-4:]:
                    self._holders[point].append(part)
                    self.main.failures[point] = len(self._holders[point])
        else:
            self.main.adopt(found)
            grow_through_mirrors(self.main)

    def _holding(self, point: int) -> list[Frame]:
        return [part for part in self._holders.get(point, [])[-16:] if part in self.loose]

    def _joined(self, part: Frame) -> Frame:
        """`part`, together with the loose parts that share two points with it."""
        shared = Counter(other for point in part.at for other in self._holding(point))
        for other, count in shared.items():
            large, small = sorted((other, part), key=lambda frame: (frame.handed, frame.scaled, len(frame.at)))[::-1]
            found = fit(small, large) if count > 1 else Grade.TOO_FEW
            if not isinstance(found, Grade):
                del self.loose[other]
                large.adopt(found)
                grow_through_mirrors(large)
                part = large
        return part

    def _is_done(self, first: int, second: int, scaled: bool) -> bool:
        """Or left for later: a side to a late point is tried from that point."""
        if second in self.links.late and first not in self.links.late and second not in self.main.at:
            return True
        if any(self.main.failures.get(end, 0) > 8 and self.main.is_idle(end) for end in (first, second)):
            return True
        return first in self.main.at or any(
            second in part.at and part.scaled >= scaled for part in self._holding(first)
        )

    def _seeds(self) -> Iterator[Frame]:
        """Sides with a direction and a distance first, then those with a direction, then triangles of distances."""
        links, main = self.links, self.main
        points = [point for point in range(len(links.rays)) if point not in main.at and self._has_company(point)]
        points.sort(key=lambda point: (point in links.late, -min(len(links.neighbours[point]), 8)))
        for scaled in (True, False):
            for point in points:
                if point in main.at:
                    continue
                lengths = {other: length for other, length, _, _ in links.lengths[point]}
                incoming = {other: unit if bundle == NORTH else None for other, bundle, unit, _ in links.rays[point]}
                outgoing = [reading[0] for bundle in links.bundles[point] for reading in links.readings[bundle]]
                for other in [other for other in outgoing if other in incoming] + outgoing + list(incoming):
                    if (other in lengths) == scaled and not self._is_done(point, other, scaled):
                        part, azimuth = Frame(links, main, scaled), incoming.get(other)
                        part.report = main.report
                        if azimuth is not None:
                            part.turn[NORTH] = 1 + 0j
                        part.adopt({other: 0j, point: (azimuth or 1 + 0j) * lengths.get(other, _BASE)}, given=True)
                        yield part
        for point in points:
            for other, length, _, _ in links.lengths[point][:12]:
                if not self._is_done(point, other, True):
                    part = Frame(links, main, handed=False)
                    part.report = main.report
                    corners = self._triangle(point, other, length)
                    if len(corners) == 3 or not main.at:
                        part.adopt(corners, given=True)
                        yield part

    def _has_company(self, point: int) -> bool:
        """Otherwise the point has been tried with all that concerns it."""
        main = self.main
        return any(other not in main.at for other in self.links.neighbours[point]) or (
            len(self.links.neighbours[point]) > 1 and any(ray[1] not in main.turn for ray in self.links.rays[point])
        )

    def _triangle(self, point: int, other: int, base: float) -> dict[int, complex]:
        """The side, and the third corner that stands best over it."""
        if len(self.links.lengths[other]) < len(self.links.lengths[point]):
            point, other = other, point
        corners, best = {point: 0j, other: complex(base)}, 0.1
        third = {}
        for apex, near, _, _ in self.links.lengths[point]:
            if apex in self.links.neighbours[other]:
                few, end = sorted((apex, other), key=lambda corner: len(self.links.lengths[corner]))
                for far in [length[1] for length in self.links.lengths[few] if length[0] == end][:1]:
                    along = (base**2 + near**2 - far**2) / (2 * base)
                    height = sqrt(max(near**2 - along**2, 0.0))
                    if height / max(base, near, far) > best:
                        best, third = height / max(base, near, far), {apex: complex(along, height)}
        return {**corners, **third}

    def _find_hand(self, part: Frame) -> None:
        """Angles within a part of distances tell it from its mirror image."""
        at, lead = part.at, 0.0
        for station in at:
            for bundle in self.links.bundles[station]:
                sights = [(at[end] - at[station], unit) for end, unit, _ in self.links.readings[bundle] if end in at]
                for (first, first_unit), (second, second_unit) in zip(sights, sights[1:]):
                    if first and second:
                        lead += (second / first).imag * abs(first / second) * (second_unit / first_unit).imag
        if abs(lead) > 1e-3:
            part.handed = True
            part.adopt({point: position if lead > 0 else position.conjugate() for point, position in at.items()})
            grow_through_mirrors(part)

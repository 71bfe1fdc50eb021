"""Joins new boundaries to the old map, and gives each new point its two pairs and its code (annex 16.25 to 16.27)."""

from __future__ import annotations

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...limits import Limits, exceeds
from ...office.quality import least_accurate
from ...points.numbers import natural_order
from ...problems import Problem, problem
from ..map import BOUNDARY, CadastralMap, LineKind, MapLine, MapPoint, box_around
from ..plan import Join, NewPoint
from ..sides import ON_LINE, Course, as_corner, as_place, quality_of, sides_of
from .point_numbers import Numbering, short_name
from .request import Boundary, Stretch, Vertex, is_closed, stop_on

MEASURED = "3"
"""The quality code that a new point needs (annex 13.1)."""
_STEEP = math.pi / 4
"""50 gon. A boundary that comes in more steeply is joined at the intersection."""
_ROUNDED_OFF = 0.0075
"""Metres. A point that lies so near a side is on it, but for its rounding, and stays as it is given."""
_SEARCHED = 10.0
"""Metres. Over three times the limit of the coarsest code: a boundary that ends farther off was not meant to join."""


class _Landing(NamedTuple):
    """Where a vertex comes to lie on a side."""

    place: complex
    host: MapLine
    join: Join
    is_past_limit: bool


@dataclass
class Joining:
    map: CadastralMap
    numbering: Numbering
    record: int
    limits: Limits
    points: dict[Vertex, NewPoint] = field(default_factory=dict)

    def join(self, boundaries: Sequence[Boundary]) -> list[list[MapLine]]:
        """Returns the sides of each boundary, between the map pairs. A loose end stops the plan."""
        stretches = [stretch for boundary in boundaries for stretch in boundary]
        vertices = [
            each for each in dict.fromkeys(v for stretch in stretches for v in stretch.vertices) if not each.old
        ]
        numbers = {
            each: self.numbering.full_number(each.name)
            for each in sorted(vertices, key=lambda each: natural_order(each.name))
        }
        stop_on([finding for each in vertices for finding in self._beside_old_point(each, numbers[each])])
        neighbours = _neighbours(stretches)
        in_rings = {stretch.start for boundary in boundaries if is_closed(boundary) for stretch in boundary}
        shared_ends = _shared_ends(boundaries)
        for vertex in vertices:
            landing = self._corner_landing(vertex, neighbours[vertex], is_in_ring=vertex in in_rings)
            if not landing and vertex in shared_ends:
                landing = self._shared_landing(vertex, neighbours[vertex])
            self.points[vertex] = self._new_point(vertex, numbers[vertex], landing)
        self._join_ends({each: neighbours[each][0] for each in vertices if len(neighbours[each]) == 1}, stretches)
        return [[self._side(stretch) for stretch in boundary] for boundary in boundaries]

    def _join_ends(self, ends: Mapping[Vertex, Vertex], stretches: Sequence[Stretch]) -> None:
        """`ends` has the next point of each. An end on another new boundary is held against that as it was measured."""
        measured, findings, on_new = {self._side(stretch): stretch for stretch in stretches}, [], {}
        for vertex, neighbour in ends.items():
            others = [side for side, stretch in measured.items() if vertex not in stretch.vertices]
            landing = self._nearest_landing(vertex, neighbour, [*self._old_sides(vertex), *others])
            findings += self._refusal(vertex, self.points[vertex].point.id, landing)
            self.points[vertex] = self._new_point(vertex, self.points[vertex].point.id, landing)
            if landing and landing.host in measured:
                on_new[vertex] = landing
        stop_on(findings)
        # The other boundary has moved with its own ends, and one of those may lie on a third.
        for _round in on_new:
            for vertex, landing in on_new.items():
                if moved := self._nearest_landing(vertex, ends[vertex], [self._side(measured[landing.host])]):
                    moved = moved._replace(join=landing.join._replace(between=moved.join.between))
                    self.points[vertex] = self._new_point(vertex, self.points[vertex].point.id, moved)

    def _side(self, stretch: Stretch) -> MapLine:
        points = tuple(each.old or self.points[each].point for each in stretch.vertices)
        return MapLine(LineKind.BOUNDARY, BOUNDARY, points, is_arc=stretch.middle is not None)

    def _old_sides(self, vertex: Vertex) -> list[MapLine]:
        lines = self.map.lines_within(box_around([vertex.yx], _SEARCHED))
        return [side for line in lines if line.kind is LineKind.BOUNDARY for side in sides_of(line)]

    def _name(self, number: str) -> str:
        return short_name(MapPoint(number, (0, 0)), self.record)

    def _beside_old_point(self, vertex: Vertex, number: str, place: complex | None = None) -> list[Problem]:
        place = as_place(vertex.yx) if place is None else place
        near = {point for line in self.map.lines_within(box_around([as_corner(place)], 1)) for point in line.points}
        apart, old = min(((abs(as_place(each.yx) - place), each) for each in near if each.id), default=(math.inf, None))
        if old is None or exceeds(apart, self.limits["same_position"].value):
            return []
        return [problem("beside_old_point", id=vertex.name or self._name(number), old=short_name(old, 0), apart=apart)]

    def _refusal(self, vertex: Vertex, number: str, landing: _Landing | None) -> list[Problem]:
        name, (y, x) = vertex.name or self._name(number), vertex.yx
        if landing is None:
            return [problem("boundary_ends_loose", id=name, y=y, x=x)]
        if landing.is_past_limit:
            first, second = (short_name(each, self.record) for each in landing.join.between)
            limit, shift = landing.join.limit, landing.join.shift
            return [problem("join_past_limit", id=name, first=first, second=second, shift=shift, limit=limit)]
        return self._beside_old_point(vertex, number, landing.place)

    def _corner_landing(self, vertex: Vertex, neighbours: Sequence[Vertex], *, is_in_ring: bool) -> _Landing | None:
        """A corner is moved only where it was plainly meant to lie on the old boundary: a house may stand close."""
        place, sides = as_place(vertex.yx), self._old_sides(vertex)
        if len(neighbours) == 1:
            return None
        touching = self.limits["same_position"].value
        hosts = [side for side in sides if Course.of(side).distance_to(place) <= touching]
        tried = [(neighbour, hosts) for neighbour in neighbours or [vertex]]
        for one, other in (neighbours, neighbours[::-1]) if len(neighbours) == 2 else ():
            if is_in_ring:
                # The ring closes along the old side, from one of its ends.
                ends = [side for side in sides if other.old in (side.points[0], side.points[-1])]
                tried.append((one, ends))
            else:
                tried.append(
                    (one, [side for side in sides if _parts(side, one, vertex) and not _parts(side, other, vertex)])
                )
        landings = filter(None, (self._nearest_landing(vertex, neighbour, hosts) for neighbour, hosts in tried))
        near = [each for each in landings if each.join.shift <= self._length_limit(0, MEASURED)]
        return min(near, key=lambda each: (not each.join.is_intersection, each.join.shift), default=None)

    def _shared_landing(self, vertex: Vertex, neighbours: Sequence[Vertex]) -> _Landing | None:
        """Boundaries that end in one point are joined as one of them would be that comes in steeply."""
        sides = self._old_sides(vertex)
        landings = (self._nearest_landing(vertex, neighbour, sides) for neighbour in neighbours)
        near = [each for each in landings if each and each.join.is_intersection and not each.is_past_limit]
        return min(near, key=lambda each: each.join.shift, default=None)

    def _nearest_landing(self, vertex: Vertex, neighbour: Vertex, hosts: Sequence[MapLine]) -> _Landing | None:
        landings = (landing for host in hosts for landing in self._landings(vertex, neighbour, host))
        return min(landings, key=lambda each: each.join.shift, default=None)

    def _landings(self, vertex: Vertex, neighbour: Vertex, host: MapLine) -> Iterator[_Landing]:
        place, origin, course = as_place(vertex.yx), as_place(neighbour.yx), Course.of(host)
        share = course.share_of(place)
        is_steep = origin != place and abs(math.sin(cmath.phase(course.heading(share) / (place - origin)))) > math.sin(
            _STEEP
        )
        if course.distance_to(place) <= _ROUNDED_OFF:
            places = [place]
        elif is_steep:
            places = [met for met, along in course.meetings(origin, place) if abs(met - origin) > ON_LINE and along > 0]
        else:
            places = [course.at(share)] if 0 <= share <= 1 else []
        code = quality_of([host])
        for landed in (each for each in places if abs(each - place) <= _SEARCHED):
            length, shift = abs(place - origin), abs(landed - place)
            difference, limit = abs(landed - origin) - length, self._length_limit(length, code)
            # Along a shallow boundary the length hardly changes however far the point moves.
            farthest = float(self.limits["cz_position"].at(self.limits["cz_coordinate"].at(self._mean_error(code))))
            is_too_far = bool(exceeds(shift, farthest) and not exceeds(abs(difference), limit))
            join = Join(
                is_steep, (host.points[0], host.points[-1]), shift, difference, farthest if is_too_far else limit
            )
            yield _Landing(landed, host, join, is_too_far or bool(exceeds(abs(difference), limit)))

    def _mean_error(self, code: str) -> float:
        return self.limits[f"cz_code_{code}"].value

    def _length_limit(self, length: float, code: str) -> float:
        return float(self.limits["cz_length_limit"].at(self.limits["cz_length"].at(length, self._mean_error(code))))

    def _new_point(self, vertex: Vertex, number: str, landing: _Landing | None) -> NewPoint:
        yx = as_corner(landing.place) if landing else vertex.yx
        own, of_host = vertex.quality or MEASURED, quality_of([landing.host]) if landing else MEASURED
        warnings, remarks, name = list(vertex.doubts), [], self._name(number)
        if own == MEASURED:
            # On a boundary of code 3 the map adapts to the change. On any other the change adapts to the map.
            position = yx if of_host == MEASURED else vertex.yx if vertex.name else None
            point = MapPoint(number, yx, of_host, position)
        elif of_host != MEASURED and yx == vertex.yx:
            point = MapPoint(number, yx, own)
            remarks.append(problem("point_given_on_boundary", id=name, code=own))
        else:
            point = MapPoint(number, yx, least_accurate({own, of_host}))
            warnings.append(problem("point_worse_than_3", id=name, code=own))
        if not vertex.name:
            remarks.append(problem("point_from_line", id=name))
        elif not self.numbering.keeps(vertex.name):
            remarks.append(problem("point_renumbered", name=vertex.name, id=name))
        join = landing.join if landing else None
        between = join.between if join else ()
        return NewPoint(point, vertex.name, join, warnings=warnings, remarks=remarks, between=between)


def _neighbours(stretches: Sequence[Stretch]) -> dict[Vertex, list[Vertex]]:
    """The next points along the new boundaries. The middle of an arc has none, since nothing joins there."""
    neighbours: dict[Vertex, list[Vertex]] = defaultdict(list)
    for stretch in stretches:
        for end, other in ((stretch.start, stretch.end), (stretch.end, stretch.start)):
            if (following := stretch.middle or other) not in neighbours[end]:
                neighbours[end].append(following)
    return neighbours


def _shared_ends(boundaries: Sequence[Boundary]) -> set[Vertex]:
    """The points in which several typed boundaries end, and through which none goes on."""
    typed = (each for each in boundaries if each[0].is_typed and not is_closed(each))
    ending = Counter(end for boundary in typed for end in (boundary[0].start, boundary[-1].end))
    meeting = Counter(vertex for boundary in boundaries for stretch in boundary for vertex in stretch.vertices)
    return {vertex for vertex, count in ending.items() if count == meeting[vertex] > 1}


def _parts(side: MapLine, first: Vertex, second: Vertex) -> bool:
    """Whether the old side runs between the two."""
    start, end = as_place(first.yx), as_place(second.yx)
    return start != end and any(0 < along < 1 for _place, along in Course.of(side).meetings(start, end))

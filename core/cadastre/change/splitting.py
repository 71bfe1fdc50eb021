"""Splits old and new sides wherever they meet, so that they touch only at their ends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from ...limits import Limits
from ...problems import Problem, problem
from ..map import CadastralMap, LineKind, MapLine, MapPoint, box_around
from ..plan import NewPoint
from ..sides import ON_LINE, Course, as_corner, as_place, key_of, quality_of, sides_of
from .joining import MEASURED
from .point_numbers import Numbering, short_name
from .request import stop_on

_WELL_WITHIN = 0.25
"""Of an arc. A middle point nearer to an end would let its rounding bend the whole arc."""


@dataclass
class Splitting:
    map: CadastralMap
    numbering: Numbering
    record: int
    limits: Limits
    pieces: dict[MapLine, list[MapLine]] = field(default_factory=dict)
    """Of each old side that is split."""
    points: list[NewPoint] = field(default_factory=list)
    """Those that the splitting needs: crossings, and the middles of pieces of arcs."""
    warnings: list[Problem] = field(default_factory=list)

    def pieces_of(self, lines: Iterable[MapLine]) -> list[MapLine]:
        """Returns the sides of old lines, as they are after the splitting."""
        return [piece for line in lines for side in sides_of(line) for piece in self.pieces.get(side, [side])]

    def split(self, boundaries: Sequence[Sequence[MapLine]]) -> tuple[list[list[MapLine]], list[MapLine]]:
        """Returns each boundary in pieces, and those pieces that are new: the others run along old boundaries."""
        drawn = list({key_of(side): side for boundary in boundaries for side in boundary}.values())
        near = {side: self._old_sides(side) for side in drawn}
        ends = {side.points[end] for side in drawn for end in (0, -1)}
        stops = {side: self._stops(side, ends, near[side]) for side in drawn}
        on_old: dict[MapLine, list[MapPoint]] = {}
        for side in drawn:
            for point in (side.points[0], *stops[side], side.points[-1]):
                if host := _host_of(point, near[side]):
                    on_old.setdefault(host, []).append(point)
        for place, side in enumerate(drawn):
            for other in (*near[side], *drawn[:place]):
                crossings = self._crossings(side, stops[side], other, stops.get(other, on_old.get(other, [])))
                stops[side] += crossings
                if crossings:
                    (stops if other in stops else on_old).setdefault(other, []).extend(crossings)
        self.pieces = {side: self._cut(side, points) for side, points in on_old.items()}
        old = {_ends(piece): piece for side in drawn for piece in self.pieces_of(near[side])}
        pieces = {key_of(side): self._cut(side, stops[side], old.get) for side in drawn}
        new = list({key_of(piece): piece for each in pieces.values() for piece in each if not piece.key}.values())
        stop_on(self._loose_ends(new, old.values()))
        return [[piece for side in boundary for piece in pieces[key_of(side)]] for boundary in boundaries], new

    def _old_sides(self, side: MapLine) -> list[MapLine]:
        corners = [(place.real, place.imag) for place in Course.of(side).chords()]
        lines = self.map.lines_within(box_around(corners, self.limits["same_position"].value))
        return [each for line in lines if line.kind is LineKind.BOUNDARY for each in sides_of(line)]

    def _stops(self, side: MapLine, ends: Iterable[MapPoint], old: Sequence[MapLine]) -> list[MapPoint]:
        """The points that a new side runs through between its ends: those of other new sides, and old corners."""
        course, stops = Course.of(side), {each.yx: each for each in ends if _lies_within(side, each, ON_LINE)}
        for corner in dict.fromkeys(each.points[end] for each in old for end in (0, -1)):
            # A crossing beside the corner would be a second point within centimetres of it.
            if corner.id and corner.yx not in stops and _lies_within(side, corner, self.limits["same_position"].value):
                stops[corner.yx] = corner
                if (apart := course.distance_to(as_place(corner.yx))) > ON_LINE:
                    self.warnings.append(problem("led_through_old_point", id=short_name(corner, 0), apart=apart))
        return list(stops.values())

    def _crossings(
        self, side: MapLine, stops: Sequence[MapPoint], other: MapLine, other_stops: Sequence[MapPoint]
    ) -> list[MapPoint]:
        """New points where two sides cross and have none in common."""
        shared = {each.yx for each in (*side.points, *stops)} & {each.yx for each in (*other.points, *other_stops)}
        course, other_course = Course.of(side), Course.of(other)
        if shared and not (side.is_arc or other.is_arc):
            return []
        if len(shared) > 1 and side.is_arc and other.is_arc:
            return []
        chords, reach = course.chords(), self.limits["same_position"].value
        met = [
            place for a, b in zip(chords, chords[1:]) for place, along in other_course.meetings(a, b) if 0 <= along < 1
        ]
        # Where an arc leaves a side at a shallow angle, rounding alone makes the two cross again nearby.
        places = [
            place
            for place in met
            if all(
                abs(place - as_place(each)) > reach and not _coincide(course, other_course, place, as_place(each))
                for each in shared
            )
        ]
        return [self._computed(place, other, "point_at_crossing") for place in places]

    def _computed(self, place: complex, host: MapLine, reason: str) -> MapPoint:
        yx, quality = as_corner(place), quality_of([host])
        point = MapPoint(self.numbering.full_number(), yx, quality, yx if quality == MEASURED else None)
        remarks = [problem(reason, id=short_name(point, self.record))]
        self.points.append(NewPoint(point, between=(host.points[0], host.points[-1]), remarks=remarks))
        return point

    def _cut(
        self,
        side: MapLine,
        stops: Iterable[MapPoint],
        old_between: Callable[[frozenset[tuple[float, float]]], MapLine | None] = lambda _ends: None,
    ) -> list[MapLine]:
        """A piece that follows an old side is that old side."""
        course, pieces = Course.of(side), []
        within = sorted({each.yx: each for each in stops}.values(), key=lambda each: course.share_of(as_place(each.yx)))
        if within and (side.is_curve or not all(point.id for point in side.points)):
            stop_on([problem("cannot_split_line", y=within[0].yx[0], x=within[0].yx[1])])
        corners = [side.points[0], *within, side.points[-1]]
        for start, end in zip(corners, corners[1:]):
            first, last = (course.share_of(as_place(each.yx)) for each in (start, end))
            halfway, old = course.at((first + last) / 2), old_between(frozenset((start.yx, end.yx)))
            if old and Course.of(old).distance_to(halfway) <= self.limits["same_position"].value:
                pieces.append(old)
            elif not side.is_arc:
                pieces.append(side._replace(points=(start, end)))
            else:
                middle = side.points[1]
                share = (course.share_of(as_place(middle.yx)) - first) / (last - first)
                if within and not _WELL_WITHIN <= share <= 1 - _WELL_WITHIN:
                    middle = self._computed(halfway, side, "point_on_arc")
                pieces.append(side._replace(points=(start, middle, end)))
        return pieces

    def _loose_ends(self, new: Sequence[MapLine], old: Iterable[MapLine]) -> list[Problem]:
        """Only an old point that is on no boundary is left to be one."""
        meeting = Counter(side.points[end].yx for side in (*new, *old) for end in (0, -1))
        loose = [side.points[end] for side in new for end in (0, -1) if meeting[side.points[end].yx] == 1]
        return [
            problem("boundary_ends_loose", id=short_name(each, self.record), y=each.yx[0], x=each.yx[1])
            for each in loose
        ]


def _ends(side: MapLine) -> frozenset[tuple[float, float]]:
    return frozenset((side.points[0].yx, side.points[-1].yx))


def _lies_within(side: MapLine, point: MapPoint, reach: float) -> bool:
    course, place = Course.of(side), as_place(point.yx)
    return point.yx not in _ends(side) and 0 < course.share_of(place) < 1 and course.distance_to(place) <= reach


def _host_of(point: MapPoint, old: Sequence[MapLine]) -> MapLine | None:
    """The old side that the point splits."""
    if any(point.yx in _ends(side) for side in old):
        return None
    hosts = (side for side in old if _lies_within(side, point, ON_LINE))
    return min(hosts, key=lambda side: Course.of(side).distance_to(as_place(point.yx)), default=None)


def _coincide(first: Course, second: Course, start: complex, end: complex) -> bool:
    """Whether two sides run together between two places that they share."""
    return second.distance_to(first.at((first.share_of(start) + first.share_of(end)) / 2)) <= ON_LINE

"""The faces that sides enclose. The sides must meet only at their ends."""

from __future__ import annotations

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..office.areas import Rings, plane_areas
from .map import Corner, MapLine, MapPoint
from .plan import Face, Ring
from .sides import Course, Outline, as_corner, as_place, cross, key_of, turned

_FIRST_STRETCH = 0.01
"""Metres. The direction to the place that far along also orders an arc and its tangent."""
_ROWS_TRIED, _NEARLY = 15, 0.9


def open_ends(sides: Iterable[MapLine]) -> list[Corner]:
    """Returns the corners at which an odd number of sides end. The boundary of a parcel has none."""
    ends = Counter(side.points[end].yx for side in sides for end in (0, -1))
    return [corner for corner, count in ends.items() if count % 2]


def sides_around(face: Face) -> list[MapLine]:
    return [side for ring in face.rings for side in ring]


def faces_of(sides: Iterable[MapLine]) -> list[Face]:
    """Returns every enclosed face, also those that fill the holes of others. A side that parts nothing is in none."""
    rings = [(ring, _signed_area(ring)) for walk in _walks(sides) for ring in _simple_rings(walk)]
    outer = [ring for ring, area in sorted(rings, key=lambda each: each[1]) if area > 0]
    outlines, keys = list(map(Outline, outer)), [set(map(key_of, ring)) for ring in outer]
    holes: list[list[Ring]] = [[] for _ring in outer]
    for ring in (ring for ring, area in rings if area < 0):
        # A ring that shares a side with this one lies within it, and not around it.
        place, own = Course.of(ring[0]).at(0.5), set(map(key_of, ring))
        around = (row for row, each in enumerate(outlines) if own.isdisjoint(keys[row]) and each.contains(place))
        if (smallest := next(around, None)) is not None:
            holes[smallest].append(ring)
    return [_face([ring, *within]) for ring, within in zip(outer, holes)]


def _walks(sides: Iterable[MapLine]) -> Iterator[list[MapLine]]:
    """Each side is walked both ways. A walk always takes the sharpest turn to one hand, so it goes round one face."""
    leaving: dict[Corner, list[MapLine]] = defaultdict(list)
    for side in {key_of(side): side for side in sides}.values():
        leaving[side.points[0].yx].append(side)
        leaving[side.points[-1].yx].append(turned(side))
    following: dict[MapLine, MapLine] = {}
    for fan in leaving.values():
        fan.sort(key=_first_direction)
        following |= {turned(side): fan[place - 1] for place, side in enumerate(fan)}
    while following:
        walk = [next(iter(following))]
        while (step := following.pop(walk[-1])) != walk[0]:
            walk.append(step)
        yield walk


def _first_direction(side: MapLine) -> float:
    course = Course.of(side)
    return cmath.phase(course.heading(min(_FIRST_STRETCH / course.length, 0.5)))


def _simple_rings(walk: Sequence[MapLine]) -> Iterator[list[MapLine]]:
    """Parts a walk wherever it comes to a corner again, as it does where a hole touches the outer ring."""
    path: list[MapLine] = []
    passed = {walk[0].points[0].yx: 0}
    for side in walk:
        path.append(side)
        if (start := passed.setdefault(side.points[-1].yx, len(path))) < len(path):
            ring = path[start:]
            for each in ring[:-1]:
                del passed[each.points[-1].yx]
            del path[start:]
            if ring != [turned(side), side]:
                yield ring


def _signed_area(ring: Ring) -> float:
    origin, doubled = as_place(ring[0].points[0].yx), 0.0
    for course in map(Course.of, ring):
        doubled += cross(course.start - origin, course.end - origin)
        if course.sweep:
            doubled += abs(course.start - course.centre) ** 2 * (course.sweep - math.sin(course.sweep))
    return doubled / 2


def _face(rings: Sequence[Ring]) -> Face:
    area = float(plane_areas(as_arrays([[rings]])[0], 1)[0])
    return Face(rings, area, _middle(Outline(side for ring in rings for side in ring)))


def as_arrays(rows: Sequence[Sequence[Sequence[Ring]]]) -> tuple[Rings, list[MapPoint]]:
    """Each row has the rings of some faces. Returns them closed, with the point at each of their vertices."""
    points, middles, of_rings = list[MapPoint](), list[int](), []
    for row, faces in enumerate(rows):
        for place, ring in (each for rings in faces for each in enumerate(rings)):
            start = len(points)
            points.append(ring[0].points[0])
            for side in ring:
                middles += [len(points)] * side.is_arc
                points += side.points[1:]
            of_rings.append((len(points) - start, row, place))
    sizes, parcel, places = np.array(of_rings, dtype=np.intp).reshape(-1, 3).T
    yx = np.array([point.yx for point in points]).reshape(-1, 2)
    return Rings(yx, sizes, parcel, places > 0, np.array(middles, dtype=np.intp)), points


def _middle(outline: Outline) -> Corner:
    """Of places along some lines across the face, the one farthest from its boundary."""
    low, high = outline.starts.imag.min(), outline.starts.imag.max()
    places = [
        complex(left + share * (right - left), x)
        for x in np.linspace(low, high, _ROWS_TRIED + 2)[1:-1].tolist()
        for left, right in outline.crossings(x).reshape(-1, 2).tolist()
        for share in (0.5, 0.25, 0.75)
    ]
    centre = complex(np.mean(places))
    room = {place: outline.distance_to(place) for place in places}
    # Along a strip of even width all are nearly as clear, and the most central one looks best.
    clear = [place for place in places if room[place] >= _NEARLY * max(room.values())]
    best = min(clear, key=lambda place: abs(place - centre))
    return as_corner(best) if outline.contains(as_place(as_corner(best))) else (best.real, best.imag)

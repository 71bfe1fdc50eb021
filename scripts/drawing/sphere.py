"""The drawings of the tasks on the sphere: true curves, seen from far above 25° N on the prime meridian."""

from __future__ import annotations

import math
from collections.abc import Callable

from .sheet import FAINT, INK, LENGTH, Sheet, Spot

Place = tuple[float, float]
"""Latitude and longitude in degrees."""
Curve = Callable[[float], Spot]
"""The spot at a share of the way."""

_CENTRE, _RADIUS, _TILT = 110 + 108j, 100, math.radians(25)
_POLE = (90, 0)
ENDS = ((8, -38), (42, 48))


def _vector(place: Place) -> tuple[float, float, float]:
    lat, lon = map(math.radians, place)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def _seen(front: float, east: float, north: float) -> Spot:
    up = north * math.cos(_TILT) - front * math.sin(_TILT)
    return _CENTRE + _RADIUS * complex(east, -up) / math.hypot(front, east, north)


def spot_of(place: Place) -> Spot:
    return _seen(*_vector(place))


def _great_circle(start: Place, end: Place) -> Curve:
    return lambda share: _seen(*(a + share * (b - a) for a, b in zip(_vector(start), _vector(end))))


def _rhumb_line(start: Place, end: Place) -> Curve:
    first, last = (math.asinh(math.tan(math.radians(lat))) for lat, _lon in (start, end))

    def spot(share: float) -> Spot:
        lat = math.degrees(math.atan(math.sinh(first + share * (last - first))))
        return spot_of((lat, start[1] + share * (end[1] - start[1])))

    return spot


def _trace(sheet: Sheet, curve: Curve, colour: str, end: float = 1, dashed: bool = False) -> None:
    sheet.line(*(curve(end * step / 24) for step in range(25)), colour=colour, dashed=dashed)


def _corner(sheet: Sheet, name: str, sides: tuple[Curve, Curve], label: Spot, directed: bool = True) -> None:
    """The arc ends on the curves themselves, which have left their tangents by then."""
    vertex, radius = sides[0](0), 20
    shares = [step / 500 for step in range(500)]
    ends = [next(spot for spot in map(side, shares) if abs(spot - vertex) >= radius) for side in sides]
    sheet.angle(name, vertex, ends, radius, vertex + label, directed=directed)


def _globe() -> Sheet:
    sheet = Sheet(216, narrow=("azim_end",))
    sheet.ellipse(_CENTRE, _RADIUS, _RADIUS)
    return sheet


def _line(kind: Callable[[Place, Place], Curve], target_is_known: bool) -> Sheet:
    sheet, line = _globe(), kind(*ENDS)
    meridians = [_great_circle(place, _POLE) for place in ENDS]
    for meridian in meridians:
        _trace(sheet, meridian, FAINT)
    sheet.dot(meridians[0](1))
    sheet.text("N", meridians[0](1) + 13j)
    _trace(sheet, line, LENGTH)
    _trace(sheet, lambda share: line(1 + share), FAINT, end=0.3, dashed=True)
    sheet.text("distance", line(0.42) + 16 + 16j, LENGTH)
    _corner(sheet, "azimuth", (meridians[0], line), 36 - 42j)
    at_end = "azim_end" if kind is _great_circle else "azimuth"
    _corner(sheet, at_end, (meridians[1], lambda share: line(1 + share)), -44 - 10j)
    sheet.known("station", line(0), 10 + 15j)
    (sheet.known if target_is_known else sheet.new)("target", line(1), 12 + 16j)
    return sheet


def orthodrome() -> Sheet:
    return _line(_great_circle, target_is_known=True)


def orthodrome_point() -> Sheet:
    return _line(_great_circle, target_is_known=False)


def loxodrome() -> Sheet:
    return _line(_rhumb_line, target_is_known=True)


def loxodrome_point() -> Sheet:
    return _line(_rhumb_line, target_is_known=False)


def spherical_triangle() -> Sheet:
    sheet, corners = _globe(), ((-8, -50), (-10, 50), (80, 5))
    angles = (("alpha", 40 - 11j), ("beta", -40 - 13j), ("gamma", 33j))
    sides = (("a", 10 - 4j), ("b", -10 - 4j), ("c", 11j))
    for index, corner in enumerate(corners):
        following, previous = corners[index - 2], corners[index - 1]
        name, label = angles[index]
        _corner(sheet, name, (_great_circle(corner, previous), _great_circle(corner, following)), label, False)
        opposite = _great_circle(following, previous)
        _trace(sheet, opposite, INK)
        sheet.text(sides[index][0], opposite(0.5) + sides[index][1], LENGTH)
    return sheet


DRAWINGS = (orthodrome, orthodrome_point, loxodrome, loxodrome_point, spherical_triangle)

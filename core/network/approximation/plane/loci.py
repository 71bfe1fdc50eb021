"""The lines and circles on which measurements put a point, and where two of them meet."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from math import sqrt
from typing import NamedTuple, TypeVar

from ..links import SLACK

Ray = tuple[complex, complex, float, float, int]
"""Origin, direction, deviation in radians, votes, and the point it comes from."""
Ring = tuple[complex, float, float, float, int]
"""Centre, radius, deviation in metres, votes, and the point it comes from."""
Fan = list[Ray]
"""Readings at the point itself to placed targets, with an unknown zero. Their origin is the target."""
_Curve = tuple[complex, complex, float]
"""A line (origin, direction, 0) or a circle (centre, 0, radius)."""
_Item = TypeVar("_Item")
_MOST = 5
"""Of each kind, this many loci propose positions. All of them vote."""


class Loci(NamedTuple):
    rays: list[Ray]
    rings: list[Ring]
    fans: list[Fan]

    @property
    def conditions(self) -> int:
        return len(self.rays) + len(self.rings) + sum([len(fan) - 1 for fan in self.fans])


def proposals(loci: Loci) -> Iterator[tuple[list[complex], float]]:
    """The one or two positions that a pair of loci allows, and the sine of their cut. The surest come first."""
    radii = {point: radius for _, radius, _, _, point in loci.rings}
    polar = [origin + unit * radii[point] for origin, unit, _, _, point in loci.rays if point in radii]
    for position in _some(polar):
        yield [position], 1.0
    curves: list[_Curve] = [(ray[0], ray[1], 0.0) for ray in _some(loci.rays)]
    curves += [(ring[0], 0j, ring[1]) for ring in _some(loci.rings)]
    for fan in loci.fans[:_MOST]:
        yield from _free_stations([(end, unit * radii[point]) for end, unit, _, _, point in fan if point in radii])
        sights = _some(fan)
        pairs = combinations(sights, 2) if len(sights) <= 4 else zip(sights, sights[1:] + sights[:1])
        curves += [_arc(first, second) for first, second in pairs if first[0] != second[0]]
    anchors = [ray[0] for group in (loci.rays, *loci.fans) for ray in _some(group)]
    anchors += [ring[0] for ring in _some(loci.rings)]
    for one, other in combinations(curves, 2):
        positions, cut = _meet(one, other)
        # Two arcs over a common target meet in that target too.
        positions = [position for position in positions if _is_apart(position, anchors)]
        if positions:
            yield positions, cut


def _some(items: list[_Item]) -> list[_Item]:
    return items if len(items) <= _MOST else [items[i * len(items) // _MOST] for i in range(_MOST)]


def _is_apart(position: complex, anchors: list[complex]) -> bool:
    gaps = [abs(position - anchor) for anchor in anchors]
    return min(gaps) > SLACK * max(gaps)


def _free_stations(sights: list[tuple[complex, complex]]) -> Iterator[tuple[list[complex], float]]:
    """From pairs of (target, the same target as the instrument sees it), the widest pair first."""
    pairs = sorted(combinations(_some(sights), 2), key=lambda pair: -abs(pair[0][1] - pair[1][1]))
    for (first, to_first), (second, to_second) in pairs:
        if first != second and to_first != to_second:
            turn = (second - first) / (to_second - to_first)
            position = (first + second - turn / abs(turn) * (to_first + to_second)) / 2
            yield [position], min(1.0, abs(second - first) / abs(to_first))


def _arc(first: Ray, second: Ray) -> _Curve:
    """The circle from which two targets are seen under the measured angle, or under 200 gon more."""
    angle, chord = second[1] / first[1], second[0] - first[0]
    if abs(angle.imag) < 1e-6:
        return first[0], chord / abs(chord), 0.0
    to_centre = chord * complex(0.5, 0.5 * angle.real / angle.imag)
    return first[0] + to_centre, 0j, abs(to_centre)


def _meet(one: _Curve, other: _Curve) -> tuple[list[complex], float]:
    """Curves that miss each other give the place where they come closest, with a cut of 0."""
    if one[2] and not other[2]:
        one, other = other, one
    (start, unit, radius), (end, other_unit, other_radius) = one, other
    base = end - start
    if not other_radius:
        sine = (other_unit / unit).imag
        return ([start - unit * (base / other_unit).imag / sine], abs(sine)) if abs(sine) > 1e-9 else ([], 0.0)
    if not radius:
        centre = base / unit
        foot, half = start + unit * centre.real, sqrt(max(other_radius**2 - centre.imag**2, 0.0))
        cut = half / other_radius
    else:
        span = abs(base)
        if span < 1e-9 * radius:
            return [], 0.0
        along = max(-radius, min(radius, (span**2 + radius**2 - other_radius**2) / (2 * span)))
        foot, unit, half = start + base * along / span, 1j * base / span, sqrt(radius**2 - along**2)
        cut = half * span / (radius * other_radius)
    return ([foot + unit * half, foot - unit * half] if half else [foot]), cut

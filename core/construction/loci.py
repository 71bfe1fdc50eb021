"""The lines and circles that a constructed point lies on, and how each moves with the points that give it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..arrays import Floats, Mask, Points
from ..classical.figure import Positions, Values, fail_coincident
from ..classical.resection import circle_through
from ..plane import cross, distance, dot, length, to_the_right
from ..precision import Precision
from ..problems import RowNotes

ROUNDING = 0.002
"""Metres: what coordinates written to the millimetre can make of a distance that should be zero."""
_COARSE_ROUNDING = 0.015
"""The same, of coordinates written to the centimetre."""


def is_given(points: Points) -> Mask:
    return ~np.isnan(points[:, 0])


def checked_circle(notes: RowNotes, at: Positions, roles: Sequence[str]) -> tuple[Points, Floats]:
    """The centre and radius of the circle through three points. Fails the rows in which they give none."""
    for one, other in combinations(roles, 2):
        fail_coincident(notes, at[one], at[other], (one, other))
    a, b, c = (at[role] for role in roles)
    rise = np.abs(cross(b - a, c - a)) / np.max([distance(a, b), distance(b, c), distance(c, a)], axis=0)
    first, second, third = roles
    notes.fail(rise < ROUNDING, "collinear_points", first=first, second=second, third=third)
    notes.warn(rise < _COARSE_ROUNDING, "nearly_collinear", rise=rise)
    return circle_through(a, b, c)


def along_arc(point: Points, through: Sequence[Points], centre: Points) -> tuple[Floats, Floats, Floats]:
    """The chainage of `point` on the arc through three points, the arc's length, and +1 where it bends right.

    Off the arc, the chainage counts from the nearer end, so it is negative before the first point.
    """
    a, b, c = through
    bend, start = np.sign(cross(b - a, c - b)), a - centre
    turned, whole = (bend * np.arctan2(cross(start, end - centre), dot(start, end - centre)) for end in (point, c))
    whole %= 2 * np.pi
    turned = (turned - whole / 2 + np.pi) % (2 * np.pi) + whole / 2 - np.pi
    return turned * length(start), whole * length(start), bend


def _unit(vector: Points) -> Points:
    return vector / length(vector)[:, None]


def _either(rows: Mask, these: dict[str, Points], others: dict[str, Points]) -> dict[str, Points]:
    """Gradients from `these` in `rows`, and from `others` in the rest."""
    return {role: np.where(rows[:, None], these.get(role, 0.0), others.get(role, 0.0)) for role in {**these, **others}}


def _of_line(at: Positions) -> tuple[Points, Floats]:
    """The unit vector from A to B, and their distance as a column."""
    delta = at["point_b"] - at["point_a"]
    size = length(delta)[:, None]
    return delta / size, size


def _across_line(at: Positions) -> dict[str, Points]:
    along, size = _of_line(at)
    right, share = to_the_right(along), dot(at["target"] - at["point_a"], along)[:, None] / size
    return {"target": right, "point_a": (share - 1) * right, "point_b": -share * right}


def _weights_in_triangle(at: Positions, roles: Sequence[str]) -> dict[str, tuple[Points, Points]]:
    """For each corner: the gradient of its barycentric weight, and a point at which that weight is zero."""
    a, b, c = (at[role] for role in roles)
    area = cross(b - a, c - a)[:, None]
    return {role: (to_the_right(end - start) / area, start) for role, start, end in zip(roles, (b, c, a), (c, a, b))}


def _across_circle(at: Positions, roles: Sequence[str]) -> dict[str, Points]:
    """At any point, the circle moves outwards by the barycentric mean of the outward shifts of its three points."""
    centre, _radius = circle_through(*(at[role] for role in roles))
    slopes = {"target": _unit(at["target"] - centre)}
    for role, (gradient, zero) in _weights_in_triangle(at, roles).items():
        slopes[role] = -dot(gradient, at["target"] - zero)[:, None] * _unit(at[role] - centre)
    return slopes


@dataclass(frozen=True)
class _Locus:
    roles: tuple[str, ...]
    sights: tuple[tuple[str, str], ...] = ()
    value: str = ""

    def sigma(self, values: Values, precision: Precision) -> Floats:
        """A single zero where nothing is measured."""
        return np.nan_to_num(precision.of_distance(values[self.value])) if self.value else np.zeros(1)


class OnLine(_Locus):
    """The line through A and B."""

    def gradients(self, positions: Positions) -> dict[str, Points]:
        return _across_line(positions)


class OnCircle(_Locus):
    """The circle about `centre`, or else through the first three roles."""

    def gradients(self, positions: Positions) -> dict[str, Points]:
        outwards = _unit(positions["target"] - positions["centre"])
        by_centre = {"target": outwards, "centre": -outwards}
        return _either(is_given(positions["centre"]), by_centre, _across_circle(positions, self.roles[:3]))


class OnLineOrCircle(_Locus):
    """The line through A and B, or the circle through them and C."""

    def gradients(self, positions: Positions) -> dict[str, Points]:
        is_circle, of_line = is_given(positions["point_c"]), _across_line(positions)
        return _either(is_circle, _across_circle(positions, self.roles[:3]), of_line) if is_circle.any() else of_line


class OnPerpendicular(_Locus):
    """The perpendicular from `point` to such a line or circle."""

    def gradients(self, positions: Positions) -> dict[str, Points]:
        along, size = _of_line(positions)
        turn = (positions["target"] - positions["point"]) / size
        of_line = {"target": along, "point": -along, "point_a": -turn, "point_b": turn}
        is_circle = is_given(positions["point_c"])
        return _either(is_circle, self._of_radius(positions), of_line) if is_circle.any() else of_line

    def _of_radius(self, at: Positions) -> dict[str, Points]:
        """The foot divides the ray from the centre to the point, so it moves sideways with both."""
        centre, radius = circle_through(*(at[role] for role in self.roles[:3]))
        sideways = to_the_right(_unit(at["point"] - centre))
        share = (radius / distance(centre, at["point"]))[:, None]
        slopes = {"target": sideways, "point": -share * sideways}
        for role, (gradient, _zero) in _weights_in_triangle(at, self.roles[:3]).items():
            slopes[role] = (share - 1) * dot(gradient, sideways)[:, None] * (at[role] - centre)
        return slopes

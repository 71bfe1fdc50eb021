"""The angles, sides and height differences along a route, each with the sightings that it comes from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...angles import signed, wrap
from ...arrays import Floats, Groups, Indices
from ...plane import COINCIDENT, distance
from ...problems import SurveyError
from ..observations import DETAIL
from ..orientation import orient
from ..rays import aimed_at_points
from ..sightings import Survey
from .route import Route

_ZERO_BEARING = -1
"""Stands among a setup's targets for +X, so that a bearing is an angle like any other."""


@dataclass(frozen=True)
class Measured:
    value: float
    parts: dict[int, float]
    """How the value moves with the reading of each sighting."""
    spread: float = np.nan
    """The largest of the averaged values less the smallest."""

    def __sub__(self, other: Measured) -> Measured:
        return _combined(self.value - other.value, [(self, 1.0), (other, -1.0)], np.nan)


ABSENT = Measured(np.nan, {})
Circle = dict[int, Measured]
"""The direction to each target of one setup."""


def _combined(value: float, terms: Sequence[tuple[Measured, float]], spread: float) -> Measured:
    parts: dict[int, float] = defaultdict(float)
    for term, factor in terms:
        for row, share in term.parts.items():
            parts[row] += factor * share
    return Measured(value, dict(parts), float(np.fmax.reduce([spread, *(term.spread for term, _factor in terms)])))


def _mean(readings: Sequence[Measured], *, circular: bool = False) -> Measured:
    if len(readings) < 2:
        return readings[0] if readings else ABSENT
    offsets = np.array([reading.value for reading in readings]) - readings[0].value
    offsets = signed(offsets) if circular else offsets
    terms = [(reading, 1 / len(readings)) for reading in readings]
    return _combined(readings[0].value + float(offsets.mean()), terms, float(np.ptp(offsets)))


def values(measured: Sequence[Measured]) -> Floats:
    return np.array([one.value for one in measured])


@dataclass(frozen=True)
class Legs:
    route: Route
    angles: list[Measured]
    """One for each point, clockwise from the point behind to the one ahead. At the ends, +X stands for that point."""
    sides: list[Measured]
    rises: list[Measured]
    closing: Measured
    """The angle between the last and the first side of a closed traverse."""


class Readings:
    """The sightings as if they were aimed at the points themselves, with their distances in the grid."""

    def __init__(self, survey: Survey, scales: Floats, arc_to_chord: Floats | float = 0.0) -> None:
        self.survey, sightings = survey, survey.sightings
        direction, _level, stretch = aimed_at_points(sightings)
        self.direction = direction + arc_to_chord
        self.length = survey.grid_distances(scales) * stretch
        # With no instrument height, a height difference runs from the instrument's axis, not from the point.
        self.rise = np.where(np.isnan(survey.setups.h_station[sightings.setup]), np.nan, sightings.dh)
        self.known_yx, self.known_z = survey.known_positions()
        reach = distance(self.known_yx[sightings.station], self.known_yx[sightings.target])
        self.may_orient = (reach > COINCIDENT) & (sightings.role != DETAIL) & np.isfinite(self.direction)
        self._by_station = Groups(sightings.station, len(survey.ids))

    def along(self, route: Route) -> Legs:
        ids, steps = self.survey.ids, list(zip(route, route[1:]))
        sides = [self._both_ways(self.length, start, end, 1.0) for start, end in steps]
        for side, (start, end) in zip(sides, steps):
            if not side.parts:
                raise SurveyError("side_not_measured", first=ids[start], second=ids[end])
        padded = [_ZERO_BEARING, *route, _ZERO_BEARING]
        corners = list(zip(padded, route, padded[2:]))
        angles = [self._angle(*corner) for corner in corners]
        for angle, (behind, station, ahead) in zip(angles[1:-1], corners[1:-1]):
            if not angle.parts:
                raise SurveyError("angle_not_measured", id=ids[station], first=ids[behind], second=ids[ahead])
        closing = self._angle(route[-2], route[0], route[1]) if route[0] == route[-1] else ABSENT
        if closing.parts and angles[0].parts:
            angles[-1] = closing - angles[0]
        return Legs(route, angles, sides, [self._both_ways(self.rise, *step, -1.0) for step in steps], closing)

    def _both_ways(self, column: Floats, start: int, end: int, sign_back: float) -> Measured:
        readings = []
        for station, target, sign in ((start, end, 1.0), (end, start, sign_back)):
            rows = self._by_station[station]
            rows = rows[(self.survey.sightings.target[rows] == target) & np.isfinite(column[rows])]
            readings += [Measured(sign * column[row], {row: sign}) for row in rows.tolist()]
        return _mean(readings)

    def _angle(self, behind: int, station: int, ahead: int) -> Measured:
        """The mean of the setups that see both points. Failing those, of two setups that share a third."""
        rows, setups = self._by_station[station], self.survey.sightings.setup
        rows = rows[np.isfinite(self.direction[rows])]
        circles = [self._circle(rows[setups[rows] == setup]) for setup in np.unique(setups[rows])]
        angles = [circle[ahead] - circle[behind] for circle in circles if behind in circle and ahead in circle]
        if not angles:
            angles = [
                (second[ahead] - second[shared]) - (first[behind] - first[shared])
                for first in circles
                for second in circles
                if behind in first and ahead in second
                for shared in sorted(first.keys() & second.keys())[:1]
            ]
        angle = _mean(angles, circular=True)
        return Measured(float(wrap(np.array(angle.value))), angle.parts, angle.spread)

    def _circle(self, rows: Indices) -> Circle:
        sightings, readings = self.survey.sightings, defaultdict(list)
        for row, target in zip(rows.tolist(), sightings.target[rows].tolist()):
            readings[target].append(Measured(self.direction[row], {row: 1.0}))
        circle = {target: _mean(own, circular=True) for target, own in readings.items()}
        orientations = rows[self.may_orient[rows]]
        if len(orientations):
            found = orient(
                self.known_yx[sightings.station[orientations[0]]],
                self.known_yx[sightings.target[orientations]],
                self.direction[orientations],
            )
            circle[_ZERO_BEARING] = Measured(-found.shift, dict(zip(orientations.tolist(), found.weights.tolist())))
        return circle

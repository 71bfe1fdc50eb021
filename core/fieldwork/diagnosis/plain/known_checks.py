"""The distances and angles between known points, as the sightings give them and as the list does.

They need no adjustment and no approximate coordinates, so no mistake can make them slow.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Indices
from ....plane import to_complex
from ...rays import aimed_at_points
from ...sightings import Survey

_MOST_SETUPS = 60
"""A slip of a whole book shows in its first setups."""
_SAME_SIDE = 0.3
"""Metres by which two setups may differ about the side that joins them. It is far over their noise. Higher, setups are
joined by a reused number, and sound known points seem not to fit."""
Frame = dict[int, complex]
"""Points in the local system of one setup, or of several that are joined."""


class Checks(NamedTuple):
    first: Indices
    second: Indices
    """The two known points."""
    length: Floats
    miss: Floats
    """Metres: how far they lie apart, and by how much the sightings miss that."""
    broken_links: int
    """How many setups share new points with those before them, and see them in another shape."""


def known_checks(survey: Survey, setups: Indices) -> Checks:
    """Returns the checks that the first of some setups give."""
    sightings, listed = survey.sightings, to_complex(survey.known.yx)
    directions, level, stretch = aimed_at_points(sightings)
    is_side_shot = (np.bincount(np.r_[sightings.target, sightings.station]) == 1)[sightings.target]
    is_useful = np.isfinite(directions) & (~is_side_shot | (sightings.target < len(listed)))
    frame: Frame = {}
    behind: Frame = {}
    checks: list[tuple[int, int, float, float]] = []
    broken_links = 0
    for setup in setups[:_MOST_SETUPS].tolist():
        rows, station = survey.by_setup[setup], int(survey.setups.station[setup])
        rows = rows[is_useful[rows]][::-1]
        targets, rays = sightings.target[rows].tolist(), np.exp(1j * directions[rows])
        vectors = zip(targets, (level[rows] * stretch[rows] * rays).tolist())
        seen = {station: 0j} | {target: vector for target, vector in vectors if cmath.isfinite(vector)}
        if joined := _joined(seen, frame):
            seen = joined
        else:
            broken_links += sum(point >= len(listed) for point in seen.keys() & frame.keys()) > 1
            frame, behind = {}, {}
        frame |= seen
        here = {point: place for point, place in seen.items() if point < len(listed)}
        checks += _of_distances({point: place for point, place in behind.items() if point not in here}, here, listed)
        behind = dict(list((behind | here).items())[-2:])
        if station < len(listed):
            to_known = {target: ray for target, ray in zip(targets, rays.tolist()) if target < len(listed)}
            checks += _of_angles(station, to_known, here, listed)
    first, second, length, miss = np.array(checks).reshape(-1, 4).T
    return Checks(first.astype(np.intp), second.astype(np.intp), length, miss, broken_links)


def _joined(seen: Frame, frame: Frame) -> Frame | None:
    """Returns what a setup has `seen` in the system of `frame`, if two points that they share tie them together."""
    shared = [point for point in seen if point in frame]
    if len(shared) < 2:
        return None
    start, end = shared[0], max(shared, key=lambda point: abs(seen[point] - seen[shared[0]]))
    side, side_in_frame = seen[end] - seen[start], frame[end] - frame[start]
    if not side or abs(abs(side) - abs(side_in_frame)) > _SAME_SIDE:
        return None
    turn = cmath.rect(1, cmath.phase(side_in_frame) - cmath.phase(side))
    return {point: frame[start] + turn * (place - seen[start]) for point, place in seen.items()}


def _of_distances(behind: Frame, here: Frame, listed: Floats) -> Iterator[tuple[int, int, float, float]]:
    """Each known point of a setup with the two before it, so that one wrong point leaves its neighbours a check."""
    chain = [*behind.items(), *here.items()]
    for at in range(len(behind), len(chain)):
        for other, other_place in chain[max(at - 2, 0) : at]:
            point, place = chain[at]
            length = abs(listed[point] - listed[other])
            yield other, point, length, abs(abs(place - other_place) - length)


def _of_angles(station: int, rays: Frame, placed: Frame, listed: Floats) -> Iterator[tuple[int, int, float, float]]:
    """For the known points that have no distance, such as towers. An angle counts across its shorter side."""
    targets = list(rays)
    for first, second in (pair for step in (1, 2) for pair in zip(targets, targets[step:])):
        if first not in placed or second not in placed:
            sides = listed[first] - listed[station], listed[second] - listed[station]
            length = min(map(abs, sides))
            turn = cmath.phase(rays[second] / rays[first] * sides[0] * sides[1].conjugate())
            yield first, second, length, abs(turn) * length

"""Simulated houses with open taped outlines, and an oracle for what their known corners could show.

Nothing here comes from the plugin. Positions are pairs (x, y), so a turn to the right has a positive cross product.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SOUND, SIGN, LENGTH, MIRROR = "sound", "a wrong sign", "a length 1 m off", "a mirror image"
TAPE_SIGMA = 0.01
_ORIGIN = np.array([1_050_000.0, 700_000.0])


@dataclass(frozen=True)
class House:
    truth: Array
    """The corners of the outline, in their order."""
    known: NDArray[np.intp]
    given: Array
    """The coordinates of the known corners, with their errors."""
    lengths: Array
    """The signed length to each corner. The first corner has NaN."""
    wrong_side: int = 0


def _plan(generator: np.random.Generator) -> Array:
    """Two to four wings side by side. Their fronts and backs are often in line, as those of real houses are."""
    wings = generator.integers(2, 5)
    walls = np.cumsum(generator.uniform(2.5, 7, wings + 1))
    fronts, backs = (side * generator.choice(np.cumsum(generator.uniform(1, 3, 3)) + 1.5, wings) for side in (1, -1))
    ends = np.repeat(walls, 2)[1:-1]
    ring = np.r_[np.c_[ends, np.repeat(fronts, 2)], np.c_[ends, np.repeat(backs, 2)][::-1]]
    return ring[_turns(np.r_[ring[-1:], ring, ring[:1]]) != 0]


def _turns(corners: Array) -> Array:
    before, after = np.diff(corners, axis=0)[:-1], np.diff(corners, axis=0)[1:]
    return np.sign(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])


def sound_house(generator: np.random.Generator, known_count: int, point_sigma: float) -> House:
    """Half of the outlines run between two known corners. The others have their known corners anywhere."""
    while len(ring := _plan(generator)) <= known_count:
        pass
    count = generator.integers(known_count + 1, len(ring) + 1)
    corners = np.roll(ring[:: generator.choice([1, -1])], generator.integers(len(ring)), axis=0)[:count]
    lengths = np.hypot(*np.diff(corners, axis=0).T) + generator.normal(0, TAPE_SIGMA, count - 1)
    ends = [0, count - 1] if generator.random() < 0.5 else []
    others = generator.permutation(np.setdiff1d(np.arange(count), ends))
    known, angle = np.sort(np.r_[ends, others][:known_count]).astype(np.intp), generator.uniform(0, 2 * np.pi)
    truth = _ORIGIN + corners @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    given = truth[known] + generator.normal(0, point_sigma, (known_count, 2))
    return House(truth, known, given, np.r_[np.nan, lengths.round(2) * np.r_[1, _turns(corners)]])


def with_mistake(house: House, case: str, generator: np.random.Generator) -> House:
    """The sign of the first side means nothing, so it is never the wrong one."""
    lengths, side = house.lengths.copy(), int(generator.integers(1 + (case == SIGN), len(house.lengths)))
    if case == SIGN:
        lengths[side] *= -1
    elif case == LENGTH:
        lengths[side] += np.sign(lengths[side]) * (generator.choice([1, -1]) if abs(lengths[side]) > 1.5 else 1)
    elif case == MIRROR:
        lengths *= -1
    return replace(house, lengths=lengths, wrong_side=side)


def rigid_miss(house: House) -> float:
    """The root of the summed squares by which the best rigid fit misses the known corners, by Kabsch's method."""
    heading, corners = np.array([1.0, 0.0]), [np.zeros(2)]
    for length in house.lengths[1:]:
        heading = np.sign(length) * np.array([-heading[1], heading[0]])
        corners.append(corners[-1] + abs(length) * heading)
    taped, given = (points - points.mean(axis=0) for points in (np.array(corners)[house.known], house.given))
    left, _sizes, right = np.linalg.svd(taped.T @ given)
    turn = left @ np.diag([1, np.linalg.det(left @ right)]) @ right
    return float(np.linalg.norm(taped @ turn - given))

"""Decides between two solutions for a point by what follows from each."""

from __future__ import annotations

from collections import deque

from ..links import GROSS
from .frame import Frame
from .single import DECISIVE, Fix, Grade, locate

_TRIAL = 12
"""How many points are placed on trial."""


def grow_through_mirrors(frame: Frame) -> None:
    """Grows the frame, and goes on past each point with two solutions of which only one leads anywhere."""
    frame.grow()
    while frame.mirrored:
        point = frame.mirrored.pop()
        if (position := _decide(frame, point)) is not None:
            frame.place(point, Fix(Grade.UNCHECKED, position))
            frame.grow()


def _decide(frame: Frame, point: int) -> complex | None:
    fix, links = frame.refused.get(point), frame.links
    if fix is None or fix.grade != Grade.MIRRORED:
        return None
    if all(other in frame.at for other in links.neighbours[point]) and all(
        bundle in frame.turn for _, bundle, _, _ in links.rays[point]
    ):
        return None
    sides = fix.position, fix.mirror_image
    (first, first_folds), (second, second_folds) = (_trial(frame, point, side) for side in sides)
    common = first.keys() & second.keys()
    strains = [sum(costs[other] for other in common) for costs in (first, second)]
    if min(strains) < DECISIVE * len(common) and abs(strains[0] - strains[1]) > 2 * DECISIVE:
        return sides[strains[1] < strains[0]]
    # A regular grid of distances folds along any of its lines, which lays its points on each other.
    if frame.main is not None and min(first_folds, second_folds) == 0 and max(first_folds, second_folds) > 1:
        return sides[first_folds > 0]
    return None


def _trial(frame: Frame, point: int, position: complex) -> tuple[dict[int, float], int]:
    """With `point` at `position`: how badly each of the next points fits, and how many land on another point."""
    at, turn, links = frame.at, frame.turn, frame.links
    sizes = len(at), len(turn)
    costs: dict[int, float] = {}
    waiting, fix, folds = deque([point]), Fix(Grade.UNCHECKED, position), 0
    for step in range(8 * _TRIAL):
        if not waiting or len(at) > sizes[0] + _TRIAL:
            break
        other = waiting.popleft()
        if other in at:
            continue
        if step:
            fix = locate(frame.loci(other), frame.roughness)
            if fix.grade not in (Grade.TOO_FEW, Grade.FLAT):
                costs[other] = 4 * DECISIVE if fix.grade == Grade.CONTRADICTORY else fix.cost
        if fix.grade <= Grade.WEAK:
            folds += _is_taken(frame, other, fix.position)
            at[other] = fix.position
            sighted = [reading[0] for bundle in frame.orient_around(other) for reading in links.readings[bundle]]
            waiting += [near for near in (*links.neighbours[other], *sighted) if len(links.neighbours[near]) > 1]
    for placed, size in zip((at, turn), sizes):
        while len(placed) > size:
            placed.popitem()
    return costs, folds


def _is_taken(frame: Frame, point: int, position: complex) -> bool:
    at, neighbours = frame.at, frame.links.neighbours
    centre = min((other for other in neighbours[point] if other in at), key=lambda other: len(neighbours[other]))
    reach = 3 * GROSS * abs(at[centre] - position)
    return not frame.is_idle(centre) and any(
        abs(at[other] - position) < reach for other in neighbours[centre] if other in at
    )

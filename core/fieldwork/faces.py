"""Brings circle readings to face I, and repeated sets to one zero."""

from __future__ import annotations

import numpy as np

from ..angles import FULL, GON, signed, wrap
from ..arrays import Floats, Groups, Indices, Mask, first_of_group

_SAME_READING = 0.5 * GON
"""Readings this close are of one direction. It is far over any collimation error."""


def to_face_one(direction: Floats, zenith: Floats, group: Indices, count: int) -> tuple[Floats, Floats, Mask]:
    """The readings in face I, and which were taken in face II. A `group` is one target seen from one setup.

    Face II has a zenith over 200 gon. With no zenith, it lies 200 gon from the group's first reading.
    """
    zenith = wrap(zenith)
    second = zenith > np.pi
    turned = direction - np.pi * second
    # Readings whose face is certain come first, so that one of them is the reference where there is any.
    order = np.lexsort((np.isnan(zenith), np.isnan(direction)))
    reference = turned[order[first_of_group(group[order], count)]][group]
    second |= np.isnan(zenith) & (np.abs(signed(turned - reference - np.pi)) < _SAME_READING)
    return wrap(direction - np.pi * second), np.where(second, FULL - zenith, zenith), second


def circle_turns(direction: Floats, second: Mask, group: Indices, setup: Indices) -> Floats:
    """How far the circle stood from its first setting at each reading.

    A new set begins when a target comes again in the same face. The circle counts as turned only when at least two
    targets, and most of those seen again, moved by the same angle. Anything less is left for the test of differences.
    """
    turns = np.zeros(len(direction))
    read = np.flatnonzero(np.isfinite(direction))
    if not len(read):
        return turns
    first = direction[read[first_of_group(group[read], group.max() + 1)[group[read]]]]
    suspects = np.unique(setup[read[np.abs(signed(direction[read] - first)) > _SAME_READING]])
    by_setup = Groups(setup[read], setup.max() + 1)
    for suspect in suspects.tolist():
        rows = read[by_setup[suspect]]
        turns[rows] = _turns_of_setup(direction[rows], second[rows], group[rows])
    return turns


def _turns_of_setup(direction: Floats, second: Mask, group: Indices) -> Floats:
    starts: list[int] = []
    in_this_set: set[tuple[int, bool]] = set()
    for row, pointing in enumerate(zip(group.tolist(), second.tolist())):
        if pointing in in_this_set:
            starts.append(row)
            in_this_set.clear()
        in_this_set.add(pointing)

    turns, turn = np.zeros(len(direction)), 0.0
    settled: dict[int, list[float]] = {}
    for rows in np.split(np.arange(len(direction)), starts):
        again = [row for row in rows.tolist() if group[row] in settled]
        if again:
            moves = signed(direction[again] - np.array([_mean(settled[group[row]]) for row in again]))
            middle = np.sort(wrap(moves - moves[0] + np.pi))[len(moves) // 2] + moves[0] - np.pi
            agree = np.abs(signed(moves - middle)) < _SAME_READING
            if len(set(group[again][agree].tolist())) > 1 and agree.mean() > 0.5:
                common = _mean(moves[agree].tolist())
                turn = common if abs(signed(np.array(common))) > _SAME_READING else 0.0
        turns[rows] = turn
        for row in rows.tolist():
            settled.setdefault(group[row], []).append(direction[row] - turn)
    return turns


def _mean(angles: list[float]) -> float:
    return float(angles[0] + signed(np.array(angles) - angles[0]).mean())

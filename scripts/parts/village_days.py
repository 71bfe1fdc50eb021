"""The village's short commissions, which the guide goes through: control by GNSS, a levelled line and a stake-out."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

import numpy as np

from .village_layout import beside, heading

Place = tuple[float, float, float]
"""Y, X and the height."""
ROVER_NOISE, STAFF_NOISE = (0.008, 0.008, 0.012), 0.0005
NEW_CONTROL = {"5008": beside(20, 60), "5009": beside(390, -60)}
CHECKED_CONTROL = "4007"
LEVELLED = ("4001", "5001", "5002", "4007", "5003", "5004", "5005", "5006", "4002")
HOUSE = {
    str(number): beside(246, -38) + heading(246) * corner for number, corner in enumerate((0, 11, 11 + 8j, 8j), 2001)
}
STRAY_PEG, STRAY_BY = "2003", (0.06, 0.0, 0.0)


def control_rover(on_ground: Callable[[complex], Place], known: Mapping[str, Place], seed: int) -> list[str]:
    """Each point is occupied in the morning, and again three hours later."""
    chance, rows = np.random.RandomState(seed), []
    marks = {CHECKED_CONTROL: known[CHECKED_CONTROL]} | {name: on_ground(at) for name, at in NEW_CONTROL.items()}
    for hour in (8, 11):
        for turn, (name, true) in enumerate(marks.items()):
            y, x, z = chance.normal(true, ROVER_NOISE)
            rows.append(f"{name},{y:.3f},{x:.3f},{z:.3f},fixed,0.012,1.6,20,2025-05-14 {hour:02}:{10 + 12 * turn}:00")
    return ["id,y,x,z,solution,hrms,pdop,samples,start", *rows]


def levelling_book(known: Mapping[str, Place], seed: int) -> list[str]:
    """One setup between each two points."""
    chance, line = np.random.RandomState(seed), [known[name] for name in LEVELLED]
    backs, fores, lengths = [], [""], [""]
    for start, end in zip(line, line[1:]):
        horizon = max(start[2], end[2]) + chance.uniform(0.4, 1.0)
        back, fore = chance.normal((horizon - start[2], horizon - end[2]), STAFF_NOISE)
        backs.append(f"{back:.3f}")
        fores.append(f"{fore:.3f}")
        lengths.append(f"{math.dist(start[:2], end[:2]):.0f}")
    rows = [";".join(row).replace(".", ",") for row in zip(LEVELLED, [*backs, ""], fores, lengths)]
    return ["bod;vzad;vpřed;délka", *rows]


def house_design(on_ground: Callable[[complex], Place]) -> list[str]:
    return ["{}  {:.3f}  {:.3f}".format(name, *on_ground(corner)) for name, corner in HOUSE.items()]


def house_pegs(on_ground: Callable[[complex], Place], seed: int) -> list[str]:
    chance, rows = np.random.RandomState(seed), []
    for name, corner in HOUSE.items():
        y, x, z = chance.normal(on_ground(corner), ROVER_NOISE) + np.multiply(STRAY_BY, name == STRAY_PEG)
        rows.append(f"{name},{y:.3f},{x:.3f},{z:.3f},fixed,0.012")
    return ["id,y,x,z,solution,hrms", *rows]

"""The plane geometry of a page."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...core.arrays import Floats, Mask, Points
from ...core.cadastre.map import Box
from ...core.plane import cross
from .model import Path, Spot

_STEP_OF_AN_ARC = math.radians(3)


def placed(path: Iterable[Spot], at: Spot, angle: float = 0.0) -> list[Spot]:
    """Returns a shape that is drawn round the origin, turned clockwise by degrees and moved."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return [(at[0] + x * cos - y * sin, at[1] + x * sin + y * cos) for x, y in path]


def direction(start: Spot, end: Spot) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def upright(angle: float) -> float:
    """Returns the direction in which a text along that one is read from the left or from below."""
    return (angle + 90) % 180 - 90


def between(start: Spot, end: Spot, share: float = 0.5) -> Spot:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def circle(radius: float, at: Spot = (0.0, 0.0), start: int = 0, end: int = 360, step: int = 15) -> list[Spot]:
    return [placed([(radius, 0.0)], at, angle)[0] for angle in range(start, end + 1, step)]


def arc(start: Spot, middle: Spot, end: Spot) -> list[Spot]:
    """Returns short chords along the circle through three points."""
    first = complex(*start)
    second, third = complex(*middle) - first, complex(*end) - first
    turn = (second.conjugate() * third).imag
    if abs(turn) < 1e-9:
        return [start, middle, end]
    centre = (abs(second) ** 2 * third - abs(third) ** 2 * second) / (2j * turn)
    sweep = cmath.phase((third - centre) / -centre) % math.copysign(math.tau, turn)
    count = math.ceil(abs(sweep) / _STEP_OF_AN_ARC)
    inner = (first + centre - centre * cmath.rect(1, sweep * step / count) for step in range(1, count))
    return [start, *((each.real, each.imag) for each in inner), end]


def clipped(path: Path, frame: Box) -> list[list[Spot]]:
    """Returns the pieces of a path that lie within the frame."""
    pieces: list[list[Spot]] = []
    for start, end in zip(path, path[1:]):
        enters, leaves = 0.0, 1.0
        for axis in (0, 1):
            low, high, run = frame[axis] - start[axis], frame[axis + 2] - start[axis], end[axis] - start[axis]
            if run:
                enters, leaves = max(enters, min(low / run, high / run)), min(leaves, max(low / run, high / run))
            elif low > 0 or high < 0:
                leaves = -1.0
        if enters < leaves:
            if enters or not pieces or pieces[-1][-1] != start:
                pieces.append([between(start, end, enters)])
            pieces[-1].append(end if leaves == 1 else between(start, end, leaves))
    return pieces


def sides_of(outline: Sequence[Path]) -> Floats:
    """(n, 2, 2): the two ends of each side."""
    return np.array([side for path in outline for side in zip(path, path[1:])], dtype=float).reshape(-1, 2, 2)


def _crossings(sides: Floats, levels: Floats) -> Floats:
    """Returns a row for each level: where the sides cross it, from the left, and then infinities."""
    (x, y), (end_x, end_y), level = sides[:, 0].T, sides[:, 1].T, levels[:, None]
    crosses = (y > level) != (end_y > level)
    with np.errstate(divide="ignore", invalid="ignore"):
        places = np.where(crosses, x + (level - y) * (end_x - x) / (end_y - y), np.inf)
    return np.sort(places, axis=1)[:, : crosses.sum(axis=1).max(initial=0)]


def are_within(spots: Points, sides: Floats) -> Mask:
    """The sides may come in any order, and holes with them."""
    levels, rows = np.unique(spots[:, 1], return_inverse=True)
    return np.asarray((_crossings(sides, levels)[rows] < spots[:, :1]).sum(axis=1) % 2 == 1)


def _hits(spot: Spot, rays: Points, sides: Floats) -> Floats:
    """Returns after how many times its own length each ray from the spot meets a side."""
    start, run = sides[:, 0] - spot, sides[:, 1] - sides[:, 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        slant = cross(rays[:, None], run)
        along_ray, along_side = cross(start, run) / slant, cross(start, rays[:, None]) / slant
    meets = (along_ray > 0) & (along_side >= 0) & (along_side <= 1)
    return np.asarray(np.where(meets, along_ray, np.inf).min(axis=1, initial=np.inf))


def crosses(start: Spot, end: Spot, sides: Floats) -> bool:
    return bool(_hits(start, np.array([end]) - start, sides)[0] <= 1)


def seen_from(spot: Spot, sides: Floats, reach: float) -> Path:
    """Returns the outline of what no side hides from the spot, up to a distance."""
    rays = np.array(circle(reach, step=3)[:-1])
    ends = [(x, y) for x, y in (spot + rays * np.minimum(_hits(spot, rays, sides), 1.0)[:, None]).tolist()]
    return [*ends, ends[0]]


def hatching(outline: Sequence[Path], spacing: float, angle: float) -> Iterator[Path]:
    sides = sides_of([placed(path, (0.0, 0.0), -angle) for path in outline])
    levels = np.arange(sides[..., 1].min() + spacing / 2, sides[..., 1].max(), spacing)
    for level, row in zip(levels.tolist(), _crossings(sides, levels)):
        ends = row[np.isfinite(row)].tolist()
        for start, end in zip(ends[::2], ends[1::2]):
            yield placed([(start, level), (end, level)], (0.0, 0.0), angle)

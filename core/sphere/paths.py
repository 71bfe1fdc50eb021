"""Lines on the sphere as vertices, cut at the antimeridian."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..angles import DEGREE, FULL
from ..arrays import Floats, Indices, Mask, Points, spans
from .great_circle import arc_between, is_pole

Along = Callable[[Points, Floats, Floats], Points]
"""Takes starts, azimuths and arcs. The longitudes that it gives have no jump."""
MOST_TURNS = 100
_SAG = 1e-5
"""How far a segment may leave the line, as a share of the line's length."""
_LEAST_SAG = 1e-9
"""Radians: 6 mm on the Earth."""
_HALVINGS = 24


def drawable(along: Along, start: Points, azimuth: Floats, arc: Floats) -> Mask:
    """A line that winds round the globe or a pole without end would take all the memory."""
    return np.maximum(np.abs(along(start, azimuth, arc)[:, 0] - start[:, 0]), arc) <= MOST_TURNS * FULL


def densified(along: Along, start: Points, azimuth: Floats, arc: Floats) -> list[list[Points]]:
    """The parts of each line, as (longitude, latitude) in degrees. No arc may be zero."""
    counts = np.ceil(arc / DEGREE).astype(np.intp)
    line = np.repeat(np.arange(len(arc)), counts + 1)
    done = spans(np.zeros_like(counts), counts + 1) / counts[line] * arc[line]
    vertices = along(start[line], azimuth[line], done)
    _leave_poles_along_meridians(vertices, np.cumsum(counts + 1) - 1, counts)
    allowed = np.maximum(_SAG * np.minimum(arc, math.pi), _LEAST_SAG)

    doubtful = np.flatnonzero(line[1:] == line[:-1])
    for _halving in range(_HALVINGS):
        rows, first, second = line[doubtful], vertices[doubtful], vertices[doubtful + 1]
        halfway = (done[doubtful] + done[doubtful + 1]) / 2
        middle = along(start[rows], azimuth[rows], halfway)
        # A parallel is straight in longitude and latitude, but not in the CRS that it may be drawn in.
        wide = (np.abs(second[:, 0] - first[:, 0]) > 2 * DEGREE) & (halfway - done[doubtful] > allowed[rows] / 2)
        coarse = wide | (arc_between(middle, (first + second) / 2) > allowed[rows])
        if not coarse.any():
            break
        after = doubtful[coarse] + 1
        line, done = np.insert(line, after, rows[coarse]), np.insert(done, after, halfway[coarse])
        vertices = np.insert(vertices, after, middle[coarse], axis=0)
        doubtful = ((after + np.arange(len(after)))[:, None] + [-1, 0]).ravel()

    # Rounding keeps a line along the antimeridian on one side of it.
    degrees = np.round(vertices / DEGREE, 12)
    return [_cut(path) for path in np.split(degrees, np.flatnonzero(np.diff(line)) + 1)] if len(arc) else []


def _leave_poles_along_meridians(vertices: Points, last: Indices, counts: Indices) -> None:
    """A pole has every longitude, and takes that of the next vertex."""
    for ends, inwards in ((last - counts, 1), (last, -1)):
        polar = ends[is_pole(vertices[ends])]
        vertices[polar, 0] = vertices[polar + inwards, 0]


def _cut(path: Points) -> list[Points]:
    """Longitude only grows or only falls along a path."""
    longitude = path[:, 0]
    low, high = sorted((longitude[0], longitude[-1]))
    if low >= -180 and high <= 180:
        return [path]
    if longitude[0] > longitude[-1]:
        return [part * (-1, 1) for part in _cut(path * (-1, 1))]
    seams = 180.0 + 360 * np.arange(math.floor((low - 180) / 360) + 1, math.ceil((high - 180) / 360))
    crossings = np.column_stack([seams, np.interp(seams, longitude, path[:, 1])])
    parts = []
    for number, inner in enumerate(np.split(path, np.searchsorted(longitude, seams))):
        part = np.vstack([crossings[max(number - 1, 0) : number], inner, crossings[number : number + 1]])
        parts.append(part - (360 * round((part[0, 0] + part[-1, 0]) / 720), 0))
    return parts

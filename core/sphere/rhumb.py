"""The loxodrome: the line of constant azimuth."""

from __future__ import annotations

import math

import numpy as np

from ..angles import signed, wrap
from ..arrays import Floats, Points
from ..plane import COINCIDENT
from ..problems import RowNotes
from .great_circle import AT_POLE, POLE, arc_between, is_pole

_MERIDIONAL = 1e-15
"""The sine of 180° or 360° in radians is not quite zero."""


def _mean_parallel(first: Floats, second: Floats) -> Floats:
    """Δφ / Δψ, where ψ = ln tan(45° + φ/2): the radius that turns a difference of longitude into a length."""
    rise = second - first
    # sinh Δψ = (sin φ₂ − sin φ₁) / (cos φ₁ cos φ₂) subtracts no logarithms, so it holds next to a parallel.
    isometric = np.arcsinh(2 * np.cos(first + rise / 2) * np.sin(rise / 2) / (np.cos(first) * np.cos(second)))
    return np.divide(rise, isometric, out=np.cos(first), where=isometric != 0)


def inverse(start: Points, end: Points, radius: float, notes: RowNotes) -> dict[str, Floats]:
    """`distance`, `azimuth`, and `extra`: the metres over the orthodrome."""
    polar = is_pole(start) | is_pole(end)
    turn = np.where(polar, 0.0, signed(end[:, 0] - start[:, 0]))
    either_way = np.abs(turn) > math.pi - AT_POLE
    east = np.where(either_way, math.pi, turn) * _mean_parallel(start[:, 1], end[:, 1])
    north = end[:, 1] - start[:, 1]
    distance = radius * np.hypot(east, north)

    same = distance < COINCIDENT
    notes.warn(same, "same_place")
    notes.warn(either_way & ~same, "east_or_west")
    notes.remark(polar & ~same, "loxodrome_is_meridian")
    return {
        "distance": distance,
        "azimuth": np.where(same, np.nan, wrap(np.arctan2(east, north))),
        "extra": np.maximum(distance - radius * arc_between(start, end), 0.0),
    }


def along(start: Points, azimuth: Floats, arc: Floats) -> Points:
    """The position after `arc`, no further than a pole. Its longitude runs on past ±180°, with no jump."""
    latitude = np.clip(start[:, 1] + arc * np.cos(azimuth), -POLE, POLE)
    east = np.where(np.abs(np.sin(azimuth)) < _MERIDIONAL, 0.0, arc * np.sin(azimuth))
    return np.column_stack([start[:, 0] + east / _mean_parallel(start[:, 1], latitude), latitude])


def direct(start: Points, azimuth: Floats, distance: Floats, radius: float, notes: RowNotes) -> tuple[Points, Floats]:
    """The end point, and the azimuth there, which is the same."""
    arc, northwards = distance / radius, np.cos(azimuth)
    slanted = np.abs(np.sin(azimuth)) >= _MERIDIONAL
    notes.fail(is_pole(start) & slanted & (arc > 0), "loxodrome_from_pole", azimuth=azimuth)
    reach = radius * (POLE - np.sign(northwards) * start[:, 1]) / np.abs(northwards)
    # Half a millimetre lets a length that was rounded to millimetres end at the pole.
    notes.fail((distance > reach + 0.0005) & (arc > 0), "past_pole", distance=distance, reach=reach)
    end = along(start, azimuth, arc)
    notes.remark(is_pole(end), "ends_at_pole")
    return np.column_stack([signed(np.where(is_pole(end), start[:, 0], end[:, 0])), end[:, 1]]), wrap(azimuth)

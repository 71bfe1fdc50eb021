"""The orthodrome: the shortest line on a sphere."""

from __future__ import annotations

import math

import numpy as np

from ..angles import signed, wrap
from ..arrays import Floats, Mask, Points
from ..plane import COINCIDENT
from ..problems import RowNotes

POLE = math.pi / 2
AT_POLE = 1e-13
"""Radians: under a micrometre on the Earth, and well above the rounding of 90°."""


def is_pole(position: Points) -> Mask:
    return np.abs(position[:, 1]) > POLE - AT_POLE


def _seen_from(start: Points, end: Points) -> tuple[Floats, Floats, Floats]:
    """The unit vector of `end` along east, north and up at `start`."""
    turn, first, second = signed(end[:, 0] - start[:, 0]), start[:, 1], end[:, 1]
    # With 1 − cos Δλ as a squared sine, the north part of a short line keeps its digits.
    versine = 2 * np.cos(second) * np.sin(turn / 2) ** 2
    north = np.sin(second - first) + np.sin(first) * versine
    return np.cos(second) * np.sin(turn), north, np.cos(second - first) - np.cos(first) * versine


def arc_between(start: Points, end: Points) -> Floats:
    """The central angle."""
    east, north, up = _seen_from(start, end)
    return np.arctan2(np.hypot(east, north), up)


def inverse(start: Points, end: Points, radius: float, notes: RowNotes) -> dict[str, Floats]:
    """`distance`, `arc`, `azimuth`, `azim_end` and `chord`."""
    arc = arc_between(start, end)
    azimuth = np.arctan2(*_seen_from(start, end)[:2])
    azimuth_end = np.arctan2(*_seen_from(end, start)[:2]) + math.pi

    same, opposite = arc * radius < COINCIDENT, (math.pi - arc) * radius < COINCIDENT
    notes.warn(same, "same_place")
    notes.warn(opposite, "antipodes")
    polar = is_pole(start)
    notes.remark((polar | is_pole(end)) & ~same, "azimuth_at_pole")
    # Between antipodes the line follows the station's meridian, northwards wherever there is a north.
    azimuth = np.where(opposite, np.where(polar & (start[:, 1] > 0), math.pi, 0.0), azimuth)
    azimuth_end = np.where(opposite & ~polar, math.pi, azimuth_end)
    across = np.where(start[:, 1] > 0, math.pi + start[:, 0] - end[:, 0], end[:, 0] - start[:, 0])
    azimuth_end = np.where(opposite & polar, across, azimuth_end)
    return {
        "distance": radius * arc,
        "arc": arc,
        "azimuth": np.where(same, np.nan, wrap(azimuth)),
        "azim_end": np.where(same, np.nan, wrap(azimuth_end)),
        "chord": 2 * radius * np.sin(arc / 2),
    }


def _travel(start: Points, azimuth: Floats, arc: Floats) -> tuple[Floats, Floats, Floats]:
    """The end's unit vector: towards the start's meridian on the equator, to the east of it, and to the north pole."""
    sine, cosine, north = np.sin(start[:, 1]), np.cos(start[:, 1]), np.sin(arc) * np.cos(azimuth)
    return cosine * np.cos(arc) - sine * north, np.sin(arc) * np.sin(azimuth), sine * np.cos(arc) + cosine * north


def along(start: Points, azimuth: Floats, arc: Floats) -> Points:
    """The position after `arc`. Its longitude runs on past ±180°, with no jump."""
    # Each half of the circle adds 180° of longitude and mirrors the latitude.
    halves, rest = np.divmod(arc, math.pi)
    ahead, east, north = _travel(start, azimuth, rest)
    turn = np.copysign(halves * math.pi + np.arctan2(np.abs(east), ahead), np.sin(azimuth))
    latitude = np.arctan2(north, np.hypot(ahead, east)) * (1 - 2 * (halves % 2))
    return np.column_stack([start[:, 0] + turn, latitude])


def direct(start: Points, azimuth: Floats, distance: Floats, radius: float, notes: RowNotes) -> tuple[Points, Floats]:
    """The end point, and the azimuth there."""
    arc = distance / radius
    end = along(start, azimuth, arc)
    notes.remark(is_pole(start) | is_pole(end), "azimuth_at_pole")
    notes.warn(arc > math.pi + AT_POLE, "past_antipode", distance=distance, half=math.pi * radius)
    # The heading is resolved along the end's own meridian, which keeps it right at a pole too.
    ahead, east, north = _travel(start, azimuth, arc + POLE)
    turn, latitude = end[:, 0] - start[:, 0], end[:, 1]
    outwards = ahead * np.cos(turn) + east * np.sin(turn)
    heading = east * np.cos(turn) - ahead * np.sin(turn), north * np.cos(latitude) - outwards * np.sin(latitude)
    return np.column_stack([signed(end[:, 0]), latitude]), wrap(np.arctan2(*heading))

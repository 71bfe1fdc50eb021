"""A mistake that was found in the data."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

from ..problems import Problem


class Cause(Enum):
    KNOWN_POINT = "known_point"
    STATION_NUMBER = "station_number"
    TARGET_NUMBER = "target_number"
    READING = "reading"
    CIRCLE_MOVED = "circle_moved"
    NUMBER_REUSED = "number_reused"
    DISTANCES = "distances"
    HEIGHT = "height"
    UNRESOLVED = "unresolved"


@dataclass(frozen=True)
class Finding:
    cause: Cause
    what: Problem
    """What is wrong, and by how much."""
    advice: Problem
    station: str = ""
    point: str = ""
    size: float = math.nan
    """Metres. An angle counts across its sight."""
    row: int = -1
    """The recorded row that shows it. Negative where the mistake is in the known points, or in no one row."""
    suggest: str = ""
    suggested_direction: float = math.nan
    """Radians, in place of `suggest`."""
    remarks: tuple[Problem, ...] = ()
    """What else could explain the data, and what the computation did about it."""

"""What the cheap tests give."""

from __future__ import annotations

from typing import NamedTuple

from ....arrays import Indices
from ...findings import Finding


class Slip(NamedTuple):
    finding: Finding
    rows: Indices
    """The recorded rows whose points it touches."""
    touches_stations: bool = True
    sentence: str = "touched_by_finding"
    """The code of their note."""

"""Tells the coordinates that were given to an instrument from those that it computed from the file's measurements."""

from __future__ import annotations

from .book import RecordedPoint

_SAME_DIGITS = 0.0011
"""Metres. A record that repeats another may round it to millimetres."""


class Origins:
    """What the records so far have shown of each point number."""

    def __init__(self) -> None:
        self.uses: list[tuple[str, bool]] = []
        """Each number, and whether this use measured the point. A book with no coordinates never looks them up."""
        self._is_measured: dict[str, bool] = {}
        self._given: dict[str, RecordedPoint] = {}
        self._derived: dict[str, RecordedPoint] = {}

    @property
    def is_measured(self) -> dict[str, bool]:
        """True where a measurement fixed the point, and False where it served as a station or a backsight first."""
        for name, is_measured in self.uses:
            self._is_measured.setdefault(name, is_measured)
        self.uses.clear()
        return self._is_measured

    def are_derived(self, name: str, east: float, north: float) -> bool:
        """Judges coordinates whose record does not say where they come from, as that of a station.

        They are of the same kind as earlier ones that they repeat. Others are derived if the point was measured.
        """
        for earlier in (self._given.get(name), self._derived.get(name)):
            if earlier and abs(earlier.east - east) < _SAME_DIGITS and abs(earlier.north - north) < _SAME_DIGITS:
                return earlier.is_derived
        return self.is_measured.get(name, False)

    def forget_coordinates(self) -> None:
        self._given, self._derived = {}, {}

    def add(self, point: RecordedPoint) -> None:
        (self._derived if point.is_derived else self._given)[point.id] = point

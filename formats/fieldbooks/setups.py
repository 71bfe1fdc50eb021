"""Gathers an instrument's stations, backsights, sightings and points into setups."""

from __future__ import annotations

import math
from typing import ClassVar

from ...core.angles import FULL, GON
from ...core.fieldwork.observations import ORIENTATION
from ...core.problems import Problem, problem
from ..records.units import RecordError
from .book import NAN, UNNAMED, HeldSighting, RecordedPoint, Recorder
from .origins import Origins

SAME_READING = 0.005 * GON
"""Two readings this close were taken with one setting of the circle."""


class SetupKeeper:
    """A setup is held back until it ends, because later records can change its rows."""

    SIGHTINGS_NAME_STATION: ClassVar[bool] = False

    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.line = 0
        self.station: str | None = None
        """None before the first station record, and "" after one that could not be read."""
        self.h_station = NAN
        self.h_target = NAN
        """Where a format gives it once for all the sightings that follow."""
        self.rows: list[HeldSighting] = []
        self.readings: dict[str, float] = {}
        """The latest direction of this setup to each target, in face I."""
        self.origins = Origins()
        self._backsight: HeldSighting | None = None
        self._unnamed = 0
        self._lost_at = 0
        """The unread line since which the setup is not known."""
        self._sighted: list[int] = []
        self._awaits_name = False
        self._at_own_height = 0
        """So many of the setup's rows have their instrument height, since it has changed after them."""

    def set_up(self, station: str, h_station: float = NAN) -> None:
        self._end_setup()
        self.station, self.h_station, self._lost_at = station, h_station, 0

    def lose_setup(self) -> None:
        """Takes this line for one that may have set a station, the circle or a height, and could not be read.

        The sightings up to the next station are doubted on their own lines, so switching this one off clears none.
        They have no station, unless they name it themselves, and no heights until the file gives them again.
        """
        if self.SIGHTINGS_NAME_STATION:
            self._keep_height_of_rows()
        else:
            self.set_up("")
        self.h_station, self.h_target, self._lost_at = NAN, NAN, self.line

    def set_up_unnamed(self, h_station: float = NAN) -> None:
        """The name is one that no known point has, so the setup can only be solved as a free station."""
        self._unnamed += 1
        self.set_up(f"{UNNAMED}{self._unnamed}", h_station)
        self.doubt(problem("raw_no_station", id=self.station))

    def begin_resection(self) -> None:
        """Its shots come before the record that names their station."""
        if not self._awaits_name:
            self.set_up("")
            self._awaits_name = True

    @property
    def is_resecting(self) -> bool:
        """Whether shots were taken for a station that has no name yet."""
        return self._awaits_name and bool(self.rows)

    def name_station(self, station: str, h_station: float = NAN) -> None:
        """Starts a setup, unless one awaits its name."""
        if not self._awaits_name:
            self._end_setup()
        self.station, self.h_station, self._awaits_name = station, h_station, False
        self._lost_at = 0

    def change_height(self, h_station: float) -> None:
        """Of the instrument, from here on. The first that a setup gets holds for its earlier rows too."""
        if abs(h_station - self.h_station) > 0:
            self._keep_height_of_rows()
        self.h_station = h_station

    def _keep_height_of_rows(self) -> None:
        for row in self.rows[self._at_own_height :]:
            row.h_station = self.h_station
        self._at_own_height = len(self.rows)

    def set_up_again(self) -> None:
        """On the same station, with an orientation of its own."""
        if self.station is None:
            self.set_up_unnamed(self.h_station)
        else:
            self._end_setup()

    def set_circle(self, backsight: str, direction: float) -> None:
        """Sightings before it belong to another setup, unless they show that the circle stayed as it was."""
        if abs(math.remainder(self.readings.get(backsight, NAN) - direction, FULL)) < SAME_READING:
            self.pass_over(problem("raw_backsight_measured", id=backsight))
            return
        if self.station is None or self.rows:
            self.set_up_again()
        self.offer_backsight(backsight, direction)

    def offer_backsight(self, backsight: str, direction: float) -> None:
        """Its reading orients the setup, unless the point has a sighting of its own."""
        if self._backsight:
            self.recorder.pass_over(self._backsight.line, problem("raw_backsight_replaced"))
        self._backsight = None
        if backsight and not math.isnan(direction):
            self._backsight = HeldSighting(self.line, backsight, direction % FULL, role=ORIENTATION)
        else:
            self.pass_over(problem("raw_backsight_unnamed"))

    def sight(
        self,
        target: str,
        direction: float,
        zenith: float,
        slope_dist: float = NAN,
        distance: float = NAN,
        grid_dist: float = NAN,
        h_target: float = NAN,
        code: str = "",
        role: str = "",
    ) -> None:
        if not target:
            raise RecordError(problem("raw_no_point_number"))
        if zenith < 0.0 or slope_dist < 0.0 or distance < 0.0 or grid_dist < 0.0:
            raise RecordError(problem("raw_negative"))
        has_distance = slope_dist > 0.0 or distance > 0.0 or grid_dist > 0.0
        if not has_distance and math.isnan(direction) and math.isnan(zenith):
            raise RecordError(problem("raw_nothing_measured", id=target))
        if self.station is None:
            self.set_up_unnamed(self.h_station)
        # A setup is oriented on a point that was known before: the one it names, or else its first target.
        if not self.rows:
            backsight = self._backsight.target if self._backsight else target
            self.origins.uses += [(self.station or "", False), (backsight, False)]
        if has_distance:
            self.origins.uses.append((target, role != ORIENTATION))
        if self._lost_at:
            self.doubt(problem("raw_after_unread", line=self._lost_at))
        self._sighted.append(self.line)
        self.rows.append(
            HeldSighting(
                self.line, target, direction % FULL, zenith, slope_dist, distance, grid_dist, h_target, code, role
            )
        )
        if not math.isnan(direction):
            self.readings[target] = direction - math.pi if zenith > math.pi else direction

    def point(
        self, name: str, east: float, north: float, z: float, code: str = "", is_derived: bool | None = None
    ) -> None:
        """Give `is_derived` where the record shows it. Otherwise the records before it decide."""
        if not name:
            raise RecordError(problem("raw_no_point_number"))
        if math.isnan(east) or math.isnan(north):
            self.pass_over(problem("raw_no_position", id=name))
        else:
            if is_derived is None:
                is_derived = self.origins.are_derived(name, east, north)
            point = RecordedPoint(self.line, name, east, north, z, code, is_derived, name == self.station)
            self.recorder.points.append(point)
            self.origins.add(point)

    def point_of_shot(self, name: str, east: float, north: float, z: float, code: str = "") -> None:
        """Takes the result of a sighting. A station that later has other coordinates did not get them from it."""
        self.point(name, east, north, z, code, True)
        self.origins.is_measured[name] = False

    def was_just_shot(self, name: str) -> bool:
        return bool(self.rows) and self.rows[-1].target == name

    def doubt(self, cause: Problem) -> None:
        self.recorder.doubt(self.line, cause)

    def pass_over(self, cause: Problem) -> None:
        self.recorder.pass_over(self.line, cause)

    def _end_setup(self) -> None:
        if self._awaits_name and self.rows:
            self._unnamed += 1
            self.station = f"{UNNAMED}{self._unnamed}"
            self.recorder.doubt(self.rows[0].line, problem("raw_no_station", id=self.station))
        if self.station is not None:
            self.recorder.set_up(self.station, self.h_station)
        if self._backsight and self._backsight.target in self.readings:
            self.recorder.pass_over(self._backsight.line, problem("raw_backsight_measured", id=self._backsight.target))
        elif self._backsight:
            self.rows.insert(0, self._backsight)
        self.recorder.add_held(self.rows)
        self.rows, self.readings, self._backsight = [], {}, None
        self._awaits_name, self._at_own_height = False, 0

"""What a field book holds, and the recorder that every format's reader fills."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, cast

import numpy as np

from ...core.angles import AngleUnit
from ...core.arrays import Indices, Mask, texts
from ...core.fieldwork.observations import Observations
from ...core.problems import FAILED, OK, WARNING, Problem

NAN = math.nan
UNNAMED = "?"
"""With a count after it, this stands in for a station that the file does not name."""
KIND_IN_DOUBT = "mapa_kokes"
"""The doubt that the user ends by saying which kind of distances the book holds."""
_COLUMNS = ("line", *Observations.__dataclass_fields__)


class RecordedPoint(NamedTuple):
    """`east` and `north` are the instrument's two plane coordinates, which Czech firmware calls Y and X."""

    line: int
    id: str
    east: float
    north: float
    z: float
    code: str
    is_derived: bool = False
    """The instrument computed the coordinates from this file's sightings or occupations. Others were given to it."""
    of_station: bool = False
    """The record sets the instrument up on the point."""


@dataclass
class HeldSighting:
    """A row of a setup that has not ended. Without an `h_station` of its own, it gets the setup's."""

    line: int
    target: str
    direction: float
    zenith: float = NAN
    slope_dist: float = NAN
    distance: float = NAN
    grid_dist: float = NAN
    h_target: float = NAN
    code: str = ""
    role: str = ""
    off_along: float = NAN
    off_right: float = NAN
    h_station: float | None = None


class OrthogonalRow(NamedTuple):
    line: int
    survey_line: str
    target: str
    chainage: float
    offset: float
    code: str
    is_given: bool = False
    """Its line stands on it."""


class LineNote(NamedTuple):
    line: int
    status: str
    """`failed`: it should have given data and gave none. `warning`: read, but doubtful. `ok`: left out on purpose."""
    problem: Problem


@dataclass(frozen=True)
class FieldBook:
    format_name: str
    observations: Observations
    lines: Indices
    """The line of the file, from 1, that each sighting stands on."""
    points: Sequence[RecordedPoint]
    orthogonal: Sequence[OrthogonalRow]
    notes: Sequence[LineNote]
    """Every record that gave nothing, or is doubtful. None is passed over without one."""
    prefix: str = ""
    """The point-number prefix that the file names. It is not put on the ids."""
    warnings: Sequence[Problem] = ()
    """About the file as a whole."""
    is_used: Mask | None = None
    """Of each sighting, where a table's column `use` says so."""

    @property
    def use(self) -> Mask:
        return np.ones(len(self.observations), dtype=bool) if self.is_used is None else self.is_used

    def unnamed_stations(self) -> list[str]:
        """What stands in for the stations that the file does not name, in its order."""
        return [name for name in dict.fromkeys(self.observations.station.tolist()) if name.startswith(UNNAMED)]

    def renamed(self, rename: Callable[[str], str]) -> FieldBook:
        recorded = self.observations
        stations, targets = (texts(list(map(rename, ids.tolist()))) for ids in (recorded.station, recorded.target))
        return replace(
            self,
            observations=replace(recorded, station=stations, target=targets),
            points=[point._replace(id=rename(point.id)) for point in self.points],
            orthogonal=[row._replace(target=rename(row.target)) for row in self.orthogonal],
        )


@dataclass
class Recorder:
    """Angles are radians: directions clockwise, zeniths from straight up. Lengths are metres."""

    progress: Callable[[float], None] = lambda _share: None
    """A reader calls it every few thousand lines. It raises when the user has cancelled."""
    prefix: str = ""
    points: list[RecordedPoint] = field(default_factory=list)
    orthogonal: list[OrthogonalRow] = field(default_factory=list)
    notes: list[LineNote] = field(default_factory=list)
    station: str = ""
    h_station: float = NAN
    setup: str = ""
    warnings: list[Problem] = field(default_factory=list)
    last_line_is_open: bool = False
    """No line break ends the file, so a cut may have taken the end of its last line."""
    angle_unit: AngleUnit = AngleUnit.GON
    """For a file that names none."""
    _setups: int = 0
    _sightings: list[object] = field(default_factory=list)
    """Row after row in one list: a tuple for each would keep the garbage collector busy."""

    def set_up(self, station: str, h_station: float = NAN) -> None:
        """Starts a setup. After an unreadable station record, give "", so that the last station gets no false rows."""
        self._setups += 1
        self.setup, self.station, self.h_station = str(self._setups), station, h_station

    def sight(
        self,
        line: int,
        target: str,
        *,
        direction: float = NAN,
        zenith: float = NAN,
        slope_dist: float = NAN,
        distance: float = NAN,
        h_target: float = NAN,
        off_along: float = NAN,
        off_right: float = NAN,
        code: str = "",
        role: str = "",
    ) -> None:
        """A distance of 0 is how instruments say that none was measured."""
        named = (line, self.setup, self.station, target, code, role)
        lengths = (slope_dist or NAN, distance or NAN, NAN)
        self._sightings.extend((*named, direction, zenith, *lengths, self.h_station, h_target, off_along, off_right))

    def add_held(self, rows: Iterable[HeldSighting]) -> None:
        """As `sight`, for all the rows of a setup."""
        for row in rows:
            self._sightings += (
                row.line, self.setup, self.station, row.target, row.code, row.role, row.direction, row.zenith,
                row.slope_dist or NAN, row.distance or NAN, row.grid_dist or NAN,
                self.h_station if row.h_station is None else row.h_station, row.h_target, row.off_along, row.off_right,
            )  # fmt: skip

    def targets(self) -> list[tuple[int, str]]:
        """The line and the target of each sighting so far."""
        width = len(_COLUMNS)
        lines, targets = (self._sightings[_COLUMNS.index(name) :: width] for name in ("line", "target"))
        return cast("list[tuple[int, str]]", list(zip(lines, targets)))

    def fail(self, line: int, cause: Problem) -> None:
        self.notes.append(LineNote(line, FAILED, cause))

    def doubt(self, line: int, cause: Problem) -> None:
        self.notes.append(LineNote(line, WARNING, cause))

    def pass_over(self, line: int, cause: Problem) -> None:
        self.notes.append(LineNote(line, OK, cause))

    def finish(self, format_name: str) -> FieldBook:
        columns = {}
        for place, name in enumerate(_COLUMNS):
            columns[name] = self._sightings[place :: len(_COLUMNS)]
            self.progress(1.0)
        lines = np.array(columns["line"], dtype=np.intp)
        observations = Observations.from_columns(columns)
        self.progress(1.0)
        notes = sorted(self.notes, key=lambda note: note.line)
        return FieldBook(
            format_name, observations, lines, self.points, self.orthogonal, notes, self.prefix, self.warnings
        )

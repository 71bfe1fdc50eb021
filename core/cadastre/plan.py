"""A geometric plan: the change of a cadastral map, with all that its papers and its proposal say."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..problems import Problem
from .map import CadastralMap, Corner, MapLabel, MapLine, MapParcel, MapPoint, ParcelNumber, Unit

FROM_COORDINATES, FROM_THE_MAP = "2", "0"
"""The codes of the method of an area (§ 10(4) of decree 357/2013)."""
Ring = Sequence[MapLine]
"""Sides that follow each other and close. Each has two points, or three if it is an arc."""


class Face(NamedTuple):
    """A piece of an old parcel that no boundary crosses."""

    rings: Sequence[Ring]
    """The outer one comes first."""
    area: float
    middle: Corner
    """A place well within it."""


class Join(NamedTuple):
    """How a measured point was brought onto an old boundary (annex 16.27 b). Lengths are metres."""

    is_intersection: bool
    """Otherwise it is the foot of the perpendicular."""
    between: tuple[MapPoint, MapPoint]
    """The ends of the old side."""
    shift: float
    difference: float
    """By how much the length to the next new point has changed."""
    limit: float


@dataclass(frozen=True, eq=False)
class NewPoint:
    point: MapPoint
    """Its `quality` belongs to the position if that is 3, and else to the map pair."""
    name: str = ""
    """What the surveyor's list calls it. It is empty for a point that the plan has computed or taken from a line."""
    join: Join | None = None
    is_marked: bool = False
    """A boundary mark stands on it."""
    warnings: Sequence[Problem] = ()
    remarks: Sequence[Problem] = ()


@dataclass(eq=False)
class Part:
    """All that one new parcel takes from one old parcel."""

    source: MapParcel
    number: ParcelNumber
    """Of the new parcel."""
    faces: Sequence[Face]
    is_whole: bool
    """It is the whole of the old parcel."""
    method: str
    letter: str = ""
    computed: float = 0.0
    """Its rounded area, before the balancing."""
    area: float = 0.0
    """Whole square metres. Only a lettered part under 0.50 m² has two places."""

    @property
    def exact(self) -> float:
        return sum(face.area for face in self.faces)

    @property
    def passes(self) -> bool:
        """To a parcel of another number."""
        return self.number != self.source.number


@dataclass(eq=False)
class NewParcel:
    """A parcel of the new state that the plan makes or changes."""

    number: ParcelNumber
    old: MapParcel | None
    """The one whose number it keeps."""
    parts: Sequence[Part]
    outline: Face
    """Its `middle` is the definition point."""
    method: str
    land_type: str
    land_use: str
    acquirer: str = ""
    area: float = 0.0
    soil: Mapping[str, float] = field(default_factory=dict)
    """Whole square metres of each soil unit (BPEJ)."""
    protections: Sequence[str] = ()
    warnings: list[Problem] = field(default_factory=list)
    remarks: list[Problem] = field(default_factory=list)

    @property
    def main_source(self) -> MapParcel:
        """The old parcel whose other data it takes over."""
        return self.old or max(self.parts, key=lambda part: part.exact).source


class NewBuilding(NamedTuple):
    parcel: ParcelNumber
    outline: Ring
    middle: Corner
    building_type: str = ""
    building_use: str = ""
    """The cadastre's codes, if the surveyor has given them."""


class AreaGroup(NamedTuple):
    """Old parcels whose parts are held against their recorded areas together (annex 14.8). Square metres."""

    parcels: Sequence[MapParcel]
    parts: Sequence[Part]
    quality: str
    """The code of its least accurate corner."""
    limit: float
    is_past_limit: bool

    @property
    def recorded(self) -> float:
        return sum(parcel.recorded for parcel in self.parcels)

    @property
    def deviation(self) -> float:
        """Before the balancing."""
        return self.recorded - sum(round(part.computed) for part in self.parts)

    @property
    def remainder(self) -> float:
        """After it."""
        return self.recorded - sum(round(part.area) for part in self.parts)


@dataclass(frozen=True, eq=False)
class Plan:
    map: CadastralMap
    """The old state."""
    unit: Unit
    record: int
    """The number of its survey record (ZPMZ)."""
    old_parcels: Sequence[MapParcel]
    """Those that it changes or cancels. Both lists are in the order of their numbers."""
    parcels: Sequence[NewParcel]
    groups: Sequence[AreaGroup]
    points: Sequence[NewPoint]
    cancelled_points: Sequence[MapPoint]
    """Old ones that no line uses any longer."""
    new_sides: Sequence[MapLine]
    """The new boundaries and inner lines, side by side. The drawing has them in red."""
    removed_sides: Sequence[MapLine]
    """The sides of old lines that cease to be. The drawing strikes them out."""
    cancelled_lines: Sequence[MapLine]
    """The lines of the export that are split or removed, wholly or in part."""
    remaining_sides: Sequence[MapLine]
    """What stays of those."""
    buildings: Sequence[NewBuilding] = ()
    cancelled_labels: Sequence[MapLabel] = ()
    new_labels: Sequence[MapLabel] = ()
    """The numbers of new parcels, and of those that have lost their definition points. `parcel` is the number."""
    warnings: Sequence[Problem] = ()
    remarks: Sequence[Problem] = ()
    """Both are about the plan as a whole."""

    @property
    def parts(self) -> list[Part]:
        return [part for parcel in self.parcels for part in parcel.parts]

    @property
    def listed_points(self) -> list[MapPoint]:
        """Those of the plan's list of coordinates (§ 84(5)): the old ones that the change uses, then the new."""
        sides = [*self.new_sides, *(side for building in self.buildings for side in building.outline)]
        old = {point for side in sides for point in side.points if point.key}
        old |= {point for new in self.points if new.join for point in new.join.between if point.key}
        return [*sorted(old), *(new.point for new in self.points)]

"""What the surveyor asks of a geometric plan: new boundaries through points, and the numbers of parcels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from ...problems import Problem, SurveyError, problem
from ..codes import BUILT_UP
from ..map import Corner, MapPoint, ParcelNumber

_MOST_FINDINGS = 8


@dataclass(frozen=True, eq=False)
class Vertex:
    """A point that a new boundary runs through. Boundaries that meet in a point share the very same vertex."""

    yx: Corner
    """As it was measured. An old point has its map pair."""
    old: MapPoint | None = None
    name: str = ""
    """Its number in the surveyor's list. A bare corner of a drawn line has none."""
    quality: str = ""
    doubts: Sequence[Problem] = ()


class Stretch(NamedTuple):
    """One side of a new boundary."""

    start: Vertex
    end: Vertex
    middle: Vertex | None = None
    """Of an arc."""
    is_typed: bool = False
    """A typed boundary ends where the surveyor means it to. Drawn lines may be broken at any corner."""

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        return (self.start, self.middle, self.end) if self.middle else (self.start, self.end)


Boundary = Sequence[Stretch]


def is_closed(boundary: Boundary) -> bool:
    return boundary[0].start is boundary[-1].end


class Naming(NamedTuple):
    """What is to become of the face that holds a place. What it leaves empty, the face inherits."""

    yx: Corner
    number: ParcelNumber | None = None
    land_type: str = ""
    land_use: str = ""
    acquirer: str = ""
    building_type: str = ""
    building_use: str = ""

    @property
    def type_of_land(self) -> str:
        """The given land type, or the one that goes with a building or with a building plot's number."""
        is_built_on = self.building_type or (self.number and self.number.is_building_plot)
        return self.land_type or (BUILT_UP if is_built_on else "")


def stop_on(findings: Sequence[Problem]) -> None:
    """Raises one error that names them all, if there are any."""
    if findings:
        told = [*findings[:_MOST_FINDINGS]]
        told += [problem("further_findings", count=len(findings) - len(told))] * (len(findings) > len(told))
        raise SurveyError("plan_not_made", findings=reduce(lambda a, b: problem("and_next", first=a, next=b), told))

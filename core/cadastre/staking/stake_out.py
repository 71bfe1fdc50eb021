"""All that the sketch and the protocol of a stake-out say."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, Texts, take
from ...fieldwork.jobs.all_points import GIVEN
from ...limits import Limits
from ...office.check_distances import Lengths, judge_czech, worse_codes
from ...plane import COINCIDENT, bearing, distance
from ...point_field.standards import CZECH_CODES
from ...points import PointSet
from ...points.numbers import UNIT_DIGITS, short_numbers
from ...problems import RowNotes
from ..map import CadastralMap, Corner, LineKind, MapParcel, Unit
from .pegs import CheckedPegs


class ControlPoint(NamedTuple):
    number: str
    yx: Corner
    is_given: bool


class Station(NamedTuple):
    point: ControlPoint
    orientations: Sequence[ControlPoint]
    targets: Sequence[int]
    """The rows of those that were sighted from it."""


class Sight(NamedTuple):
    target: str
    bearing: float
    distance: float
    """In the plane of the coordinates."""
    is_orientation: bool


class Commission(NamedTuple):
    """What the protocol states beside the computation (annex 16.32). What is empty is left to be filled in by hand."""

    export: str
    """The name of its file."""
    valid_at: str = ""
    record: str = ""
    client: str = ""
    sources: str = ""
    methods: str = ""
    marking: str = ""


@dataclass(frozen=True)
class CheckLengths:
    """The sides of the boundary between staked points. Lengths are metres in the plane of the coordinates."""

    ends: Indices
    """(n, 2): rows of the map's points."""
    computed: Floats
    measured: Floats
    """Between the pegs, or NaN."""
    limit: Floats
    notes: RowNotes
    limit_keys: tuple[str, ...]


@dataclass(frozen=True)
class StakeOut:
    map: CadastralMap
    points: PointSet
    """Those of the map, each at its position if it has one."""
    targets: Indices
    """Among the `points`. A number that the map does not have is negative."""
    numbers: Texts
    """Of the targets: a full number, or what was typed."""
    pegs: CheckedPegs
    notes: RowNotes
    """Of the targets."""
    lengths: CheckLengths
    stations: Sequence[Station]
    parcels: Sequence[MapParcel]
    """Those on whose boundary a point is staked (§ 89(1))."""
    lacks_neighbour: bool
    """Beyond a staked boundary lies a parcel that the export does not name."""
    commission: Commission

    @property
    def rows(self) -> Indices:
        """Of the targets that the map has."""
        return np.flatnonzero(self.targets >= 0)

    @property
    def unit(self) -> Unit:
        """That of most of the parcels, or else of the points."""
        codes = [parcel.unit for parcel in self.parcels if parcel.unit]
        codes = codes or [number[:UNIT_DIGITS] for number in self.points.ids[self.targets[self.rows]].tolist()]
        code = max(codes, key=codes.count, default="")
        return self.map.units.get(code, Unit(code))

    @cached_property
    def short_numbers(self) -> Texts:
        """Of all the `points`."""
        return short_numbers(self.points.ids)

    @cached_property
    def names(self) -> Texts:
        """Of the targets: a short number, or what was typed."""
        return np.where(self.targets < 0, self.numbers, take(self.short_numbers, self.targets, ""))

    def sights(self, station: Station) -> list[Sight]:
        """Returns the stake-out elements of a station, its orientations first."""
        places = [(each.number, each.yx, True) for each in station.orientations]
        places += [(self.names[row], self.points.yx[self.targets[row]], False) for row in station.targets]
        start, sights = np.array(station.point.yx), []
        for number, place, is_orientation in places:
            reach = float(distance(start, np.array(place)))
            direction = float(bearing(start, np.array(place))) if reach > COINCIDENT else np.nan
            sights.append(Sight(number, direction, reach, is_orientation))
        return sights


def touched_parcels(cadastral_map: CadastralMap, numbers: Texts, notes: RowNotes) -> tuple[list[MapParcel], bool]:
    """Returns the parcels that have one of the points as a corner, and whether a neighbour of theirs is unnamed."""
    wanted, corners, sides, touched = set(numbers.tolist()) - {""}, set[str](), dict[str, int](), []
    for parcel in cadastral_map.parcels:
        lines = [line for line in parcel.lines if any(point.id in wanted for point in line.points)]
        touched += [parcel] * bool(lines)
        for line in lines:
            sides[line.key] = sides.get(line.key, 0) + 1
            corners.update(point.id for point in line.points)
    notes.warn(~np.isin(numbers, [*corners]), "point_on_no_boundary")
    return sorted(touched, key=lambda parcel: parcel.number), 1 in sides.values()


def check_lengths(
    cadastral_map: CadastralMap, points: PointSet, targets: Indices, pegs: CheckedPegs, limits: Limits, notes: RowNotes
) -> CheckLengths:
    """A length past its limit puts both its pegs in doubt, unless one of them is so already."""
    row_of = {point: row for row, point in enumerate(targets.tolist()) if point >= 0}
    ends = np.array(_sides(cadastral_map, points, row_of), dtype=np.intp).reshape(-1, 2)
    rows = np.array([[row_of.get(end, -1) for end in side] for side in ends.tolist()], dtype=np.intp).reshape(-1, 2)
    computed, measured = (
        distance(*(points.yx[end] for end in ends.T)),
        distance(*(take(pegs.yx, end) for end in rows.T)),
    )
    own = RowNotes(len(ends))
    codes = worse_codes(points, points.quality, int(CZECH_CODES.usual), ends[:, 0], ends[:, 1], limits, own)
    judged = judge_czech(Lengths(computed, np.ones(len(ends)), measured), codes, limits, own)
    is_sound: Mask = ~(notes.warned | notes.failed)
    names = short_numbers(points.ids)[ends] if judged.past.any() else ends
    for side in np.flatnonzero(judged.past & is_sound[rows].all(axis=1)).tolist():
        diff, limit = measured[side] - computed[side], judged.limit[side]
        notes.warn(rows[side], "check_distance_fails", other=names[side, ::-1], diff=diff, limit=limit)
    keys = tuple(key for key in judged.limit_keys if key not in ("cz_set_size", "cz_length_share"))
    return CheckLengths(ends, computed, measured, np.where(np.isnan(measured), np.nan, judged.limit), own, keys)


def _sides(cadastral_map: CadastralMap, points: PointSet, row_of: Mapping[int, int]) -> list[tuple[int, int]]:
    """Those between two targets. A target with no staked neighbour gets its sides to the others."""
    numbers = set(points.ids[[*row_of]].tolist())

    def at_targets() -> Iterator[tuple[int, int]]:
        for line in (line for line in cadastral_map.lines if line.kind is LineKind.BOUNDARY):
            for ends in zip(line.points, line.points[1:]):
                if (ends[0].id in numbers or ends[1].id in numbers) and ends[0].id and ends[1].id:
                    first, second = sorted(points.index.find([end.id for end in ends]).tolist(), key=order)
                    yield first, second

    def order(point: int) -> int:
        return row_of.get(point, len(points))

    sides = sorted(dict.fromkeys(at_targets()), key=lambda side: (order(side[0]), order(side[1])))
    joined = {end for side in sides if side[1] in row_of for end in side}
    return [side for side in sides if side[1] in row_of or side[0] not in joined]


def stations_of(pegs: CheckedPegs, orientations: Mapping[int, Sequence[str]], known: PointSet) -> list[Station]:
    """Returns the stations from which the pegs were measured. Several setups on one point are one station."""
    targets, sighted = dict[int, list[int]](), dict[int, dict[str, None]]()
    for row, peg in enumerate(pegs.measured):
        if peg and peg.station and (station := int(known.index.find([peg.station])[0])) >= 0:
            targets.setdefault(station, []).append(row)
            sighted.setdefault(station, {}).update(dict.fromkeys(orientations.get(peg.setup, ())))
    return [
        Station(
            control_points(known, np.array([station]))[0],
            control_points(known, known.among(known.index.find([*sighted[station]]))),
            rows,
        )
        for station, rows in targets.items()
    ]


def control_points(known: PointSet, rows: Indices) -> list[ControlPoint]:
    """Leaves out those with no position."""
    numbers, places = short_numbers(known.ids[rows]).tolist(), known.yx[rows].tolist()
    are_given = np.isin(known.method[rows], ("", GIVEN)).tolist()
    return [
        ControlPoint(number, (y, x), given)
        for number, (y, x), given in zip(numbers, places, are_given)
        if np.isfinite(y + x)
    ]

"""The lines that a change takes off the map, and those that it puts on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...problems import problem
from ..faces import sides_around
from ..map import INNER_LINE, CadastralMap, LineKind, MapLine, MapPoint, box_around
from ..plan import NewBuilding, NewParcel
from ..sides import key_of, sides_of
from .new_state import inner_sides
from .request import stop_on
from .splitting import Splitting


@dataclass
class ChangedLines:
    """As `Plan` has them."""

    new_sides: list[MapLine]
    removed_sides: list[MapLine] = field(default_factory=list)
    cancelled: list[MapLine] = field(default_factory=list)
    remaining_sides: list[MapLine] = field(default_factory=list)
    points: set[MapPoint] = field(default_factory=set)
    """Those that the new lines run through."""
    cancelled_points: list[MapPoint] = field(default_factory=list)

    def cancel(self, line: MapLine, remaining: Sequence[MapLine]) -> None:
        if remaining and line.is_curve:
            stop_on([problem("cannot_split_line", y=line.points[0].yx[0], x=line.points[0].yx[1])])
        self.cancelled.append(line)
        self.remaining_sides += remaining


def changed_lines(
    splitting: Splitting, new_sides: Sequence[MapLine], parcels: Sequence[NewParcel], buildings: Sequence[NewBuilding]
) -> ChangedLines:
    """A new side within one parcel is an inner line, and so is a wall that is no longer a boundary."""
    around = [side for parcel in parcels for side in sides_around(parcel.outline)]
    within = [side for each in parcels for side in inner_sides(face for part in each.parts for face in part.faces)]
    corners = [point.yx for side in (*around, *new_sides, *splitting.pieces) for point in side.points]
    lines = splitting.map.lines_within(box_around(corners, 1))
    bounding, merged = set(map(key_of, around)), set(map(key_of, within))
    new_walls = [side for building in buildings for side in building.outline]
    outlines = [line for line in lines if line.kind is LineKind.BUILDING]
    replaced = [line for line in outlines if line.building and line.building in {each.key for each in buildings}]
    old_walls = [side for line in outlines if line not in replaced for side in sides_of(line)]
    walls = set(map(key_of, (*new_walls, *old_walls)))
    # The wall between a house and its extension.
    built_over = {key_of(side) for line in replaced for side in sides_of(line)} - walls - bounding

    new_sides = [side for side in new_sides if key_of(side) not in built_over]
    changed = ChangedLines(
        [side if key_of(side) in bounding else _as_inner(side) for side in new_sides], cancelled=replaced
    )
    joints = {side.points[end].yx for side in new_sides if key_of(side) in bounding for end in (0, -1)}
    for line in (line for line in lines if line.kind is LineKind.BOUNDARY):
        pieces = splitting.pieces_of([line])
        gone = [piece for piece in pieces if key_of(piece) in merged]
        # Boundaries may meet only at their ends.
        if gone or pieces != sides_of(line) or any(point.yx in joints for point in line.points[1:-1]):
            changed.removed_sides += [piece for piece in gone if key_of(piece) not in walls]
            still_walls = [_as_inner(piece) for piece in gone if key_of(piece) in walls]
            changed.cancel(line, [*(piece for piece in pieces if piece not in gone), *still_walls])
    # An old inner line gives way to a new line that is laid over it.
    laid = set(map(key_of, new_sides))
    for line in (line for line in lines if line.kind is LineKind.INNER):
        if (kept := [side for side in sides_of(line) if key_of(side) not in laid | built_over]) != sides_of(line):
            changed.removed_sides += [side for side in sides_of(line) if key_of(side) in built_over]
            changed.cancel(line, kept)
    changed.points = {point for side in (*new_sides, *changed.remaining_sides, *new_walls) for point in side.points}
    changed.cancelled_points = _unused_points(splitting.map, changed)
    return changed


def _as_inner(side: MapLine) -> MapLine:
    return side._replace(kind=LineKind.INNER, code=INNER_LINE)


def _unused_points(cadastral_map: CadastralMap, changed: ChangedLines) -> list[MapPoint]:
    points = {point for line in changed.cancelled for point in line.points if point.id} - changed.points
    if points:
        lines = cadastral_map.lines_within(box_around([point.yx for point in points]))
        points -= {point for line in lines if line not in changed.cancelled for point in line.points}
    return sorted(points, key=lambda point: point.id)

"""The labels that a change takes off the map, and those that it puts on."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence

from ..faces import sides_around
from ..map import LAND_NUMBER, PLOT_NUMBER, CadastralMap, Corner, LabelKind, MapLabel, MapParcel, MapPoint, box_around
from ..plan import NewBuilding, NewParcel
from ..sides import Outline, as_corner, as_place, sides_of

_NUMBER_BESIDE, _ARROW, _ARROW_HEAD = "1018", "1032", "1033"
"""Values of TYPPPD_KOD."""
_HEIGHT, _TINY_HEIGHT = 1.7, 0.2
"""Metres, as the office's map has them: of a number, and of one that only holds the definition point."""
_LETTER_WIDTH = 0.9
_CLEAR = 0.05
"""Metres. A definition point nearer to the boundary could be taken for the neighbour's."""
_REACHES, _DIRECTIONS = (5.0, 9.0, 14.0), 12


def changed_labels(
    cadastral_map: CadastralMap,
    old_parcels: Sequence[MapParcel],
    parcels: Sequence[NewParcel],
    buildings: Sequence[NewBuilding],
    cancelled_points: Sequence[MapPoint],
) -> tuple[list[MapLabel], list[MapLabel]]:
    """Returns the cancelled labels and the new ones. A label stays where its parcel still lies under it.

    The number of a parcel with a new building stands within that building (§ 6).
    """
    keys, cancelled, new = {parcel.key for parcel in old_parcels}, [], list[MapLabel]()
    labels = [label for label in cadastral_map.labels if label.parcel in keys]
    cancelled += [label for label in labels if label.parcel not in {each.old.key for each in parcels if each.old}]
    for parcel in parcels:
        outline = Outline(sides_around(parcel.outline))
        own = [label for label in labels if parcel.old and label.parcel == parcel.old.key]
        numbers = [label for label in own if label.kind is LabelKind.NUMBER]
        house = next((each for each in buildings if each.parcel == parcel.number and each.is_main), None)
        room, middle = (Outline(house.outline), house.middle) if house else (outline, parcel.outline.middle)
        keeps_number = (
            len(numbers) == 1
            and outline.contains(as_place(numbers[0].yx))
            and room.clearance(as_place(numbers[0].yx)) > _CLEAR
        )
        keeps_type = parcel.old and (parcel.land_type, parcel.land_use) == (parcel.old.land_type, parcel.old.land_use)
        for label in own:
            is_mark = label.kind is LabelKind.LAND_MARK
            if not (keeps_type and outline.contains(as_place(label.yx)) if is_mark else keeps_number):
                cancelled.append(label)
        if not keeps_number:
            new += _number(parcel, room, as_corner(as_place(middle)), cadastral_map, parcels, new)
    places = {point.yx for point in cancelled_points}
    marks = (label for label in cadastral_map.labels if label.kind is LabelKind.BOUNDARY_MARK)
    return [*cancelled, *(mark for mark in marks if mark.yx in places)], new


def _number(
    parcel: NewParcel,
    outline: Outline,
    middle: Corner,
    cadastral_map: CadastralMap,
    parcels: Sequence[NewParcel],
    placed: Sequence[MapLabel],
) -> list[MapLabel]:
    """A parcel that is too small for its number has it beside, at the end of an arrow."""
    text, name = parcel.number.digits, str(parcel.number)
    code, half_width = PLOT_NUMBER if parcel.number.is_building_plot else LAND_NUMBER, _LETTER_WIDTH * len(text) / 2
    if outline.clearance(as_place(middle)) >= 0.8 * half_width:
        return [MapLabel(LabelKind.NUMBER, code, middle, text, _HEIGHT, parcel=name)]
    box, start = box_around([middle], 2 * _REACHES[-1]), as_place(middle)
    sides = [side for line in cadastral_map.lines_within(box) for side in sides_of(line)]
    lines = Outline([*sides, *(side for each in parcels for side in sides_around(each.outline))])
    texts = [as_place(each.yx) for each in (*cadastral_map.labels_within(box), *placed) if each.text]

    def room(place: complex) -> float:
        return min(lines.distance_to(place), half_width, *(abs(place - each) / 2 for each in texts))

    beside = max(_around(start), key=room)
    way = (beside - start) / abs(beside - start)
    head = as_corner(beside - way * (_HEIGHT + abs(way.real) * (half_width - _HEIGHT / 2)))
    # The head is drawn pointing north, against +X, and turned anticlockwise.
    angle = round(math.atan2(way.real, -way.imag) * 200 / math.pi % 400, 4)
    return [
        MapLabel(LabelKind.NUMBER, code, middle, text, _TINY_HEIGHT, parcel=name),
        MapLabel(LabelKind.ARROW, _ARROW, middle, parcel=name, path=(middle, head)),
        MapLabel(LabelKind.ARROW, _ARROW_HEAD, head, angle=angle, parcel=name),
        MapLabel(LabelKind.NUMBER_BESIDE, _NUMBER_BESIDE, as_corner(beside), text, _HEIGHT, parcel=name),
    ]


def _around(place: complex) -> Iterator[complex]:
    """The nearest come first, so they win a tie."""
    return (
        place + cmath.rect(reach, math.tau * turn / _DIRECTIONS) for reach in _REACHES for turn in range(_DIRECTIONS)
    )

"""Two made-up cadastral maps: that of the village, and a grid of any size."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import count, product
from typing import NamedTuple

import numpy as np

from .made_up_unit import ARABLE, BUILT_UP, GARDEN, GRASS, ORCHARD, OTHER, WATER, Corner, MadeUpUnit
from .village_layout import FENCE_OFFSET, LEFT, PLOT_BORDERS, RIGHT, Village, beside, heading

RECORD = 215
"""The survey record for which numbers are reserved, in either map."""
_MEASURED, _DIGITISED, _OF_HOUSES = 12, 7, 31
"""The survey records of the village's points."""
_NEW_BORDER = (LEFT, 46)
"""It is surveyed, and not yet in the map. Nor is the house before it."""
_OFF_THE_MARK = 0.3
"""Metres by which the digitised back boundary misses the new border's mark."""
_GREENS = {LEFT: 58.0, RIGHT: 42.0}
_FIELDS_END = 95.0
"""Offsets from the street."""
_OF_THE_MUNICIPALITY, _STREET, _GREENERY, _POND = 1, 17, 19, 6


class _Rib(NamedTuple):
    """A corner at the street, and one at the back."""

    chainage: float
    front: Corner
    back: Corner
    is_border: bool


def village_unit(village: Village, to_sjtsk: Callable[[complex], complex]) -> MadeUpUnit:
    return _VillageMap(village, to_sjtsk).unit


class _VillageMap:
    """The street and the houses are of code 3. The left side's back boundary and the fields are of code 8."""

    def __init__(self, village: Village, to_sjtsk: Callable[[complex], complex]) -> None:
        self.unit, self._village, self._to_sjtsk = MadeUpUnit(), village, to_sjtsk
        self._land, self._plots, self._sheets = count(101), count(1), count(21)
        # The line between the two soil units crosses the garden that is to be divided.
        north, south = (to_sjtsk(complex(offset, 52)) for offset in (200, -120))
        self.unit.soil("72901", [north, south, south + 140, north + 140])
        self.unit.soil("73211", [north, north - 400, south - 400, south])
        ribs = {side: self._ribs(side) for side in (LEFT, RIGHT)}
        for side, own in ribs.items():
            borders = [place for place, rib in enumerate(own) if rib.is_border]
            for first, last in zip(borders, borders[1:]):
                self._plot(side, own[first : last + 1])
            self._fields(side, own, [*borders[:-1:3], borders[-1]])
        street = [rib.front for rib in (*ribs[LEFT], *reversed(ribs[RIGHT]))]
        self.unit.parcel("900", [street], OTHER, _OF_THE_MUNICIPALITY, land_use=_STREET, label=to_sjtsk(beside(205, 0)))
        self.unit.place_name("Za humny", to_sjtsk(beside(80, -80)))
        self.unit.reserve(RECORD, "101/2", f"st. {next(self._plots)}")

    def _corner(self, place: complex, record: int, *, is_marked: bool = False) -> Corner:
        quality = 8 if record == _DIGITISED else 3
        return self.unit.corner(self._to_sjtsk(place), record, quality, is_marked=is_marked)

    def _ribs(self, side: int) -> list[_Rib]:
        marks, ribs = [place for place, code in self._village.details if code == "mezník"], []
        at_the_back, miss = (_DIGITISED, -_OFF_THE_MARK) if side == LEFT else (_MEASURED, 0.0)
        for chainage in sorted([190, 238, *(each for own, borders in PLOT_BORDERS if own == side for each in borders)]):
            front, along = beside(chainage, side * FENCE_OFFSET), heading(chainage)
            is_border = front in marks
            back = marks[marks.index(front) + 1] if is_border else beside(chainage, side * _GREENS[side])
            is_new = (side, chainage) == _NEW_BORDER
            for step in (-8, 8) if is_new else (0,):
                is_marked = is_border and not is_new
                corners = (
                    self._corner(front + step * along, _MEASURED, is_marked=is_marked),
                    self._corner(back + complex(step, miss) * along, at_the_back, is_marked=is_marked and not miss),
                )
                ribs.append(_Rib(chainage + step, *corners, is_marked))
        return ribs

    def _plot(self, side: int, ribs: Sequence[_Rib]) -> None:
        start, end = ribs[0].chainage, ribs[-1].chainage
        outline, number = [*(rib.front for rib in ribs), *(rib.back for rib in reversed(ribs))], str(next(self._land))
        if start < 200 < end:
            self._green(side, number, outline)
            return
        sheet, near_the_end = next(self._sheets), beside(end - 16, side * 14)
        house = min(self._village.buildings, key=lambda corners: abs(sum(corners) / len(corners) - near_the_end))
        walls = [self._corner(place, _OF_HOUSES) for place in house]
        plot, middle = list(walls), self._to_sjtsk(sum(house) / 4) - 1j
        if sheet % 3 == 0:
            # A yard behind the house, whose back wall is then an inner line.
            plot[2:] = [
                walls[2],
                *(self._corner(1.6 * house[a] - 0.6 * house[b], _OF_HOUSES) for a, b in ((2, 1), (3, 0))),
            ]
            plot.append(walls[3])
            self.unit.inner_line(walls[2:])
        self.unit.parcel(f"st. {next(self._plots)}", [plot], BUILT_UP, sheet, label=middle)
        label, land_type = self._to_sjtsk(beside(start + 16, side * 30)), ORCHARD if sheet % 5 == 0 else GARDEN
        is_divided = len(ribs) > 2
        number += "/1" * is_divided
        self.unit.parcel(number, [outline, plot], land_type, sheet, label=label, excess=6 * is_divided)

    def _green(self, side: int, number: str, outline: Sequence[Corner]) -> None:
        """With the church on the left, and the pond on the right."""
        places = [place for place, code in self._village.details if code == ("kostel" if side == LEFT else "rybník")]
        within = [self._corner(place, _OF_HOUSES) for place in places]
        if side == LEFT:
            self.unit.parcel(f"st. {next(self._plots)}", [within], BUILT_UP, next(self._sheets))
        else:
            self.unit.parcel(str(next(self._land)), [within], WATER, _OF_THE_MUNICIPALITY, land_use=_POND)
        label = self._to_sjtsk(beside(240, side * 30))
        self.unit.parcel(number, [outline, within], OTHER, _OF_THE_MUNICIPALITY, land_use=_GREENERY, label=label)

    def _fields(self, side: int, ribs: Sequence[_Rib], borders: Sequence[int]) -> None:
        ends = [self._corner(beside(ribs[place].chainage, side * _FIELDS_END), _DIGITISED) for place in borders]
        for order, (first, last) in enumerate(zip(borders, borders[1:])):
            outline = [*(rib.back for rib in ribs[first : last + 1]), ends[order + 1], ends[order]]
            label = self._to_sjtsk(beside((ribs[first].chainage + ribs[last].chainage) / 2, side * 68))
            land_type = (ARABLE, GRASS)[order % 2]
            self.unit.parcel(str(next(self._land)), [outline], land_type, next(self._sheets), label=label)


def grid_unit(parcels: int, seed: int = 1) -> MadeUpUnit:
    """At least so many parcels, of about 30 by 40 m and numbered 1/1, 2/1… Each has twelve corners, three to a side.

    Every fourth boundary between their rows is of code 8. The number 1/2 is reserved.
    """
    unit, size, numbered = MadeUpUnit(), math.ceil(math.sqrt(parcels)), count()
    origin, step, chance = 745_000 + 1_045_000j, 10 + 40j / 3, np.random.RandomState(seed)

    def at(column: float, row: float) -> complex:
        return origin + complex(column * step.real, row * step.imag)

    low, cut, high = -3, 1.5 * size + 0.4, 3 * size + 3
    unit.soil("72901", [at(low, low), at(cut, low), at(cut, high), at(low, high)])
    unit.soil("73211", [at(cut, low), at(high, low), at(high, high), at(cut, high)])
    corners = {
        (column, row): unit.corner(
            at(column, row) + complex(*chance.uniform(-2, 2, 2)), next(numbered) // 3000 + 1, 8 if row % 12 == 9 else 3
        )
        for row, column in product(range(3 * size + 1), repeat=2)
        if not (column % 3 and row % 3)
    }
    around = [*((k, 0) for k in range(3)), *((3, k) for k in range(3))]
    around += [(3 - column, 3 - row) for column, row in around]
    for stem, (row, column) in enumerate(product(range(0, 3 * size, 3), repeat=2), 1):
        ring = [corners[column + right, row + down] for right, down in around]
        unit.parcel(f"{stem}/1", [ring], (ARABLE, GARDEN, GRASS, OTHER)[stem % 4], stem // 4 + 1)
    unit.reserve(RECORD, "1/2")
    return unit

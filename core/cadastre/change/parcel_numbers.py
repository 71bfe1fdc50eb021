"""The numbers of new parcels: those that the office has reserved, or else provisional ones."""

from __future__ import annotations

from collections.abc import Iterable

from ...problems import Problem, problem
from ..map import CadastralMap, MapParcel, ParcelNumber


class ParcelNumbers:
    def __init__(self, cadastral_map: CadastralMap, unit: str, record: int) -> None:
        # A parcel with no record may be of a neighbouring unit, so one with a record wins.
        in_unit = (parcel for parcel in cadastral_map.parcels if parcel.unit in (unit, ""))
        self.existing = {parcel.number: parcel for parcel in sorted(in_unit, key=lambda each: each.is_listed)}
        reservations = [each for each in cadastral_map.reserved if each.unit == unit]
        self._reserved = sorted(each.number for each in reservations if each.record == record)
        self._of_other_plans = {each.number for each in reservations if each.record != record}
        self._taken = set(self.existing) | self._of_other_plans
        self._provisional: set[ParcelNumber] = set()

    def take(self, numbers: Iterable[ParcelNumber]) -> None:
        self._taken.update(numbers)

    def new_number(self, source: MapParcel, *, is_built_on: bool) -> ParcelNumber:
        """Returns a number for a piece of `source`. A building gets a plot's number where the unit has that series."""
        has_plots = any(each.is_building_plot for each in (*self._taken, *self._reserved))
        is_plot = source.number.is_building_plot or (is_built_on and has_plots)
        free = [each for each in self._reserved if each not in self._taken and each.is_building_plot == is_plot]
        # The first subdivision of a stem is for the piece that would keep the number.
        free = [each for each in free if each != source.number._replace(subdivision=1)]
        is_other_series = is_plot != source.number.is_building_plot
        stems = {each.stem for each in self.existing if each.is_building_plot == is_plot}
        fitting = [each for each in free if each.stem == source.number.stem and not is_other_series]
        if reserved := fitting or [each for each in free if each.stem not in stems]:
            number = reserved[0]
        elif is_other_series:
            number = ParcelNumber(
                True, max(each.stem for each in self._taken | {*self._reserved} if each.is_building_plot) + 1
            )
        else:
            highest = max(each.subdivision for each in self._taken if each[:2] == source.number[:2])
            number = source.number._replace(subdivision=max(highest, 1) + 1)
        self._provisional.update([number] * (not reserved))
        self._taken.add(number)
        return number

    def first_subdivision(self, number: ParcelNumber) -> ParcelNumber:
        """Returns 11/1 for 11 if that is reserved and free, and else the number itself."""
        first = number._replace(subdivision=1)
        return first if not number.subdivision and first in self._reserved and first not in self._taken else number

    def objections(self, number: ParcelNumber) -> list[Problem]:
        """Returns why the office would not take a new parcel's number, as far as the export shows."""
        if number in self._provisional:
            return [problem("parcel_number_provisional")]
        if number in self._of_other_plans or (self._reserved and number not in self._reserved):
            return [problem("parcel_number_not_reserved", reserved=", ".join(map(str, self._reserved)) or "–")]
        return []

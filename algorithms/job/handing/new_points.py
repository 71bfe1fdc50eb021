"""A job's new points as they are handed in: in order, with their full numbers, and with their place in the map."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....core.arrays import Mask, Texts, repeated, texts
from ....core.cadastre.change.point_numbers import short_name
from ....core.cadastre.map import MapPoint
from ....core.cadastre.plan import Plan
from ....core.points import PointSet
from ....core.points.numbers import natural_order
from ....core.points.typed import typed_ids
from ....formats.coordinates.cadastral import PointNumber, SurveyRecord
from ....formats.coordinates.writer import one_line, write_list
from ....i18n import tr
from ....layers.axes import usual_sjtsk
from ....report import Section
from ....report.protocols.handed_in import cadastral_list, cancelled_points, list_of_new_points
from ...frame.preferences import CZECHIA
from ..engine.computation import Computation

USUAL_CODE = "3"


@dataclass(frozen=True, eq=False)
class NewPoints:
    computation: Computation

    @property
    def is_czech(self) -> bool:
        return self.computation.contents.country == CZECHIA

    @property
    def suits_cadastre(self) -> bool:
        """The job is Czech, and in the S-JTSK of the cadastre."""
        return self.is_czech and self.computation.axes.shares_numbers_with(usual_sjtsk())

    @cached_property
    def plans(self) -> list[Plan]:
        return [result.said.plan for result in self.computation.steps if result.said.plan]

    @property
    def _named(self) -> tuple[str, str]:
        """The unit and the record. What the job's particulars leave empty, its plan knows."""
        unit, record = (self.computation.contents.particulars.get(key, "").strip() for key in ("unit", "record"))
        if self.plans:
            return unit if SurveyRecord.named_by(unit, "1") else self.plans[0].unit.code, record or str(
                self.plans[0].record
            )
        return unit, record

    @cached_property
    def _planned(self) -> dict[str, MapPoint]:
        """The new points of the map that the plans give, by the job's numbers."""
        points, new = self.computation.points, [(plan, each) for plan in self.plans for each in plan.points]
        rows = points.index.find([each.name or short_name(each.point, plan.record) for plan, each in new])
        return {points.ids[row] if row >= 0 else each.point.id: each.point for row, (_plan, each) in zip(rows, new)}

    def _number(self, name: str) -> PointNumber | None:
        """A plan gives a number of its own to a point that has none of a detail point."""
        return PointNumber.read(self._planned[name].id if name in self._planned else name, self.record)

    @property
    def is_meant_for_cadastre(self) -> bool:
        return self.is_czech and any(self._named)

    @cached_property
    def record(self) -> SurveyRecord | None:
        """None unless the job can be handed in under the decree's names and numbers."""
        return SurveyRecord.named_by(*self._named) if self.suits_cadastre else None

    @cached_property
    def _rows(self) -> list[int]:
        """Among the job's points."""
        ids = self.computation.points.ids

        def order(row: int) -> list[tuple[int, str]]:
            return natural_order(self._listed_number(ids[row]))

        # A plan's point is new to the cadastre even where the job has it from a list.
        is_new = self.computation.table.is_new | np.isin(ids, list(self._planned))
        return sorted(np.flatnonzero(is_new).tolist(), key=order)

    @cached_property
    def points(self) -> PointSet:
        return self.computation.points.select(np.array(self._rows, dtype=np.intp))

    @cached_property
    def heights(self) -> PointSet:
        """The levelled heights that no new point carries. They have no position."""
        heights = self.computation.survey.heights
        return heights.select(np.flatnonzero(self.points.index.find(heights.ids) < 0))

    @property
    def is_checked(self) -> Mask:
        return self.computation.table.is_checked[self._rows]

    @cached_property
    def numbers(self) -> list[PointNumber | None]:
        return list(map(self._number, self.points.ids.tolist()))

    @cached_property
    def _own_numbers(self) -> Texts:
        """By these, too, the user may name the points. One that has none keeps its name."""
        return texts([str(number.own) if number else name for number, name in zip(self.numbers, self.points.ids)])

    @cached_property
    def _typed_off_map(self) -> list[str]:
        return typed_ids(self.computation.contents.off_map, np.r_[self.points.ids, self._own_numbers])

    @property
    def unknown_off_map(self) -> Texts:
        """What the user has listed as not in the map, though it is no new point."""
        names = {*self.points.ids, *self._own_numbers}
        return texts([name for name in self._typed_off_map if name not in names])

    @cached_property
    def is_in_map(self) -> Mask:
        if self.plans:
            return np.array([name in self._planned for name in self.points.ids], dtype=bool)
        typed, rows = set(self._typed_off_map), zip(self.points.ids, self._own_numbers, self.numbers)
        is_off = [name in typed or own in typed or bool(number and number.is_auxiliary) for name, own, number in rows]
        return ~np.array(is_off, dtype=bool)

    @property
    def has_no_number(self) -> Mask:
        return np.array([number is None for number in self.numbers], dtype=bool)

    @property
    def is_of_other_record(self) -> Mask:
        """Another unit numbers its records itself, so nothing is known of those."""
        record = self.record
        return np.array(
            [
                bool(record and each and each.unit == record.unit and each.record != record.number)
                for each in self.numbers
            ],
            dtype=bool,
        )

    @property
    def has_given_number(self) -> Mask:
        """A given point has its full number already. One with a bare own number may be of any record."""
        given = set(self.computation.points.ids[~self.computation.table.is_new].tolist()) - set(self._planned)
        return np.array(
            [bool(each and given & {each.full, each.unit + each.full}) for each in self.numbers], dtype=bool
        )

    @property
    def repeated_numbers(self) -> Texts:
        counts = Counter(filter(None, self.numbers)) if self.record else Counter[PointNumber]()
        return texts([number.full for number, count in counts.items() if count > 1])

    def chapter(self) -> list[Section]:
        """The last one of the protocol."""
        cancelled = cancelled_points([point for plan in self.plans for point in plan.cancelled_points])
        if not len(self.points):
            return cancelled
        if self.record is None:
            return list_of_new_points(self._with_true_classes, _descriptions(self.points), is_czech=self.is_czech)
        listed = self._as_planned.changed(ids=texts(list(map(self._listed_number, self.points.ids))))
        notes = _joined(map(self._remark, self.numbers), _descriptions(listed))
        return [*cadastral_list(listed, self.is_in_map, notes), *cancelled]

    @property
    def _as_planned(self) -> PointSet:
        """With the two pairs and the code that a plan has given a point in joining it to the map."""
        yx, map_yx, quality = (each.copy() for each in (self.points.yx, self.points.map_yx, self.points.quality))
        for row, point in enumerate(map(self._planned.get, self.points.ids)):
            if point:
                yx[row], map_yx[row], quality[row] = point.position or np.nan, point.yx, point.quality
        return self.points.changed(yx=yx, map_yx=map_yx, quality=quality)

    def plain_list(self) -> str:
        """With the job's own numbers. For the cadastre it is in centimetres, so that it agrees with the protocol."""
        points, decimals = self._with_true_classes, 2 if self.record else 3
        if self.plans:
            points = points.changed(yx=np.where(np.isnan(self._as_planned.yx), points.yx, self._as_planned.yx))
        ids = texts(list(map(one_line, points.ids)))
        return write_list(ids, points.yx, points.z, points.quality, _descriptions(points), decimals=decimals)

    def list_of_heights(self) -> str:
        """Empty if the job has none. A height that has failed is left out."""
        heights = self.heights.select(np.flatnonzero(np.isfinite(self.heights.z)))
        ids, remarks = texts(list(map(one_line, heights.ids))), _descriptions(heights)
        columns = ("id", "z", *["code"] * any(remarks))
        return write_list(ids, heights.yx, heights.z, heights.quality, remarks, decimals=4, columns=columns)

    @property
    def _with_true_classes(self) -> PointSet:
        """A class says how well a point fits the national system, so in any other it has none."""
        is_national = self.computation.axes.is_sjtsk
        return self.points if is_national else self.points.changed(quality=repeated("", len(self.points)))

    def _listed_number(self, name: str) -> str:
        number = self._number(name) if self.record else None
        return number.full if number else name

    def _remark(self, number: PointNumber | None) -> str:
        if number is None:
            return tr("not a full number")
        return tr("cadastral unit {unit}", unit=number.unit) if self.record and number.unit != self.record.unit else ""


def _descriptions(points: PointSet) -> Texts:
    """A list has no column for a status, and a doubt must not be lost on the way."""
    doubts = np.where(points.notes.warned, tr("warning: see the protocol"), "").tolist()
    return _joined(map(one_line, points.code.tolist()), doubts)


def _joined(*columns: Iterable[str]) -> Texts:
    return texts([" – ".join(filter(None, cells)) for cells in zip(*columns)])

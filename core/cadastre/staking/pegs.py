"""Finds the peg of each staked point of the map. `check_pegs` judges it, as it does for a job's Pegs tab."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Indices, Points, take, texts
from ...fieldwork.books.peg_numbers import design_number, peg_number
from ...fieldwork.diagnosis.numbering import SAME_POINT
from ...job.pegs.check import MeasuredPegs, Pegs, check_pegs, limit_of_code
from ...job.pegs.measurements import Designs, Measurement
from ...limits import Limits
from ...plane import distance, length
from ...point_field.standards import CZECH_CODES, DIGITISED_CODES
from ...points import PointSet
from ...points.numbers import short_numbers, some_ids
from ...problems import Problem, RowNotes
from ...rounding import round_half_up
from .measured import Measured

_CLEARLY_NEARER = 3.0
"""A peg with another number must lie so many times nearer to its point than to any other point of the map."""
_WORTH_NAMING = 1.5
"""Metres. A measured point this near may be a peg that is off."""


@dataclass(frozen=True)
class CheckedPegs:
    """A row for each target. One with no peg has NaN, or None."""

    yx: Points
    delta: Points
    """The peg minus its point."""
    limit: Floats
    measured: Sequence[Measurement | None]
    findings: Sequence[Problem]
    """Of the setups or files whose pegs are off together."""

    @property
    def dp(self) -> Floats:
        return length(self.delta)


def listed_pegs(listed: PointSet, of_map: PointSet, file: str) -> MeasuredPegs:
    """Each line of a list is a measurement. That of a number which the map does not have has no design yet."""
    designs = take(of_map.ids, of_map.index.find(listed.ids), "").tolist()
    measurements = [
        Measurement(design, peg_number(number, line), file, line, is_listed=True)
        for line, (design, number) in enumerate(zip(designs, listed.ids.tolist()), 1)
    ]
    names = texts([each.name for each in measurements])
    return MeasuredPegs(Designs((), [file], measurements=measurements), replace(listed, ids=names))


def check_targets(
    targets: Indices, of_map: PointSet, measured: Measured, limits: Limits, notes: RowNotes
) -> CheckedPegs:
    """`targets` are rows of the map's points, or negative. `notes` has a row for each."""
    search = _Search(of_map, measured.pegs, limits)
    search.set_misnumbered_aside()
    for row, target in enumerate(targets.tolist()):
        if target >= 0:
            search.match_by_place(target, row, notes)
    search.tell_of_numbers(targets, notes, are_all_pegs=measured.are_all_pegs)

    pegs = search.checked()
    peg_of_point = np.full(len(of_map), -1, dtype=np.intp)
    peg_of_point[pegs.rows] = np.arange(len(pegs))
    found = take(peg_of_point, targets, -1)
    notes.take_over(pegs.notes.without("doubtful_point", "peg_equals_design").spread(found))
    search.tell_of_copies(targets, notes)
    notes.warn(found < 0, "peg_not_measured")

    quality = take(of_map.quality, targets, "")
    limit = np.where(targets < 0, np.nan, [limit_of_code(code, limits) for code in quality.tolist()])
    is_digitised = np.isin(quality, [grade.name for grade in DIGITISED_CODES])
    notes.remark(is_digitised, "point_is_digitised", code=quality, limit=limit)
    latest = [pegs.measured[peg][-1] if peg >= 0 else None for peg in found.tolist()]
    checked = CheckedPegs(take(pegs.yx, found), take(pegs.deviations.delta, found), limit, latest, [])
    is_loose = (checked.dp > search.reach) & (checked.dp <= limit)
    moves = take(pegs.deviations.moves(np.arange(len(pegs)), in_height=False), found, None)
    notes.remark(is_loose, "peg_within_coarse_limit", dp=checked.dp, move=moves)
    together = [group for group in pegs.together if len(group.rows) > 1 and np.isin(group.rows, found).any()]
    return replace(checked, findings=[group.problem for group in together])


class _Search:
    """Sorts the measurements into those that belong to a point of the map, and the spare ones."""

    def __init__(self, of_map: PointSet, measured: MeasuredPegs, limits: Limits) -> None:
        self._map, self._measured, self._limits = of_map, measured, limits
        self._numbers, self._short = set(of_map.ids.tolist()), short_numbers(of_map.ids)
        every = [each for each in measured.designs.measurements if each.name not in self._numbers]
        self._placed = [each for each in every if each.design in self._numbers]
        self._spare = [each for each in every if each.design not in self._numbers]
        self._lies_on: dict[str, str] = {}
        """By the point that a peg is numbered as: the other point on which it lies."""
        self._taken_from: dict[str, Measurement] = {}
        """By point: the peg with another number that lies on it."""
        self.reach = limit_of_code(CZECH_CODES.usual, limits)
        """A peg is set from coordinates, so it lies this near to its point, however coarse the point's code is."""

    def _with(self, measurements: Sequence[Measurement]) -> MeasuredPegs:
        files = self._measured.designs.files
        designs = Designs((), files, cadastral=self._numbers, measurements=list(measurements))
        return MeasuredPegs(designs, self._measured.points)

    def _places(self, measurements: Sequence[Measurement]) -> Points:
        points = self._measured.points
        return take(points.yx, points.index.find([each.name for each in measurements], exactly=True))

    def checked(self) -> Pegs:
        return check_pegs(self._with(self._placed), self._map, self._limits, is_sjtsk=True)

    def set_misnumbered_aside(self) -> None:
        """A peg that lies on another point has the wrong number. It must not be moved."""
        while strays := list(_strays(self.checked())):
            self._lies_on.update((peg.design, other) for peg, other in strays)
            self._spare += [peg for peg, _other in strays]
            self._placed = [each for each in self._placed if all(each is not peg for peg, _other in strays)]
        self._spare_yx = self._places(self._spare)
        self._with_peg = {each.design for each in self._with(self._placed).that_count(self._map).designs.measurements}

    def match_by_place(self, target: int, row: int, notes: RowNotes) -> None:
        number = self._map.ids[target]
        if number in self._with_peg:
            return
        apart = distance(self._map.yx[target], self._spare_yx)
        near = np.flatnonzero(apart <= self.reach).tolist()
        # A controller's copy of the point, under whatever number, does not rival its peg.
        copies = self._with([replace(self._spare[each], design=number) for each in near]).copies(self._map)
        near = [each for each in near if self._spare[each].name not in copies] or near
        if not near:
            if beyond := np.flatnonzero(apart <= _WORTH_NAMING).tolist():
                self._doubt(row, beyond, notes)
            return
        rivals = distance(self._spare_yx[near[0]], self._map.yx[self._map.ids != number])
        if len(near) > 1 or (rivals < _CLEARLY_NEARER * apart[near[0]]).any():
            self._doubt(row, near, notes)
        else:
            self._taken_from[number] = self._spare[near[0]]
            self._placed.append(replace(self._spare[near[0]], design=number))

    def _doubt(self, row: int, spare: Sequence[int], notes: RowNotes) -> None:
        notes.warn(
            [row], "peg_by_place_unsure", ids=some_ids(texts([self._label(self._spare[each]) for each in spare]))
        )

    def _label(self, measurement: Measurement) -> str:
        row = self._map.index.find([measurement.design], exactly=True)[0]
        return str(self._short[row]) if row >= 0 else design_number(measurement.name)

    def tell_of_numbers(self, targets: Indices, notes: RowNotes, *, are_all_pegs: bool) -> None:
        for row, number in enumerate(take(self._map.ids, targets, "").tolist()):
            if peg := self._taken_from.get(number):
                back = self._taken_from.get(peg.design)
                if back and back.design == number:
                    notes.warn([row], "pegs_swapped", other=self._label(peg))
                elif peg.design in self._numbers:
                    notes.warn([row], "peg_numbered_as_other", other=self._label(peg))
                elif are_all_pegs or distance(self._places([peg])[0], self._map.yx[targets[row]]) <= SAME_POINT:
                    notes.remark([row], "peg_matched_by_place", id=self._label(peg))
                else:
                    # A survey has fence posts too, and those often stand beside a boundary's corner.
                    notes.warn([row], "peg_by_place_unsure", ids=self._label(peg))
            elif number in self._lies_on and number not in self._with_peg:
                notes.warn([row], "peg_lies_elsewhere", other=self._lies_on[number])

    def tell_of_copies(self, targets: Indices, notes: RowNotes) -> None:
        """In a list that is mostly in whole centimetres, a sound peg often equals its point."""
        measured, numbers = self._with(self._placed), take(self._map.ids, targets, "")
        copies, latest = measured.copies(self._map), _latest(measured.that_count(self._map))
        real = [each for each in self._placed if each.name not in copies]
        yx, balance = self._places(real), Counter[str]()
        for each, has_millimetres in zip(real, (distance(yx, round_half_up(yx, 2)) > 1e-6).tolist()):
            balance[each.file] += 1 if has_millimetres else -1
        copied = {each.design for each in self._placed if each.name in copies}
        for row, number in enumerate(numbers.tolist()):
            peg = latest.get(number)
            if peg and peg.name in copies and balance[peg.file] <= 0:
                notes.remark([row], "peg_equals_design")
            elif number in copied and (peg is None or peg.name in copies):
                notes.warn([row], "peg_is_a_copy")


def _strays(pegs: Pegs) -> Iterator[tuple[Measurement, str]]:
    for row, (said, *_more) in pegs.notes.only("peg_on_other_design").problems().items():
        yield pegs.measured[row][-1], said.values["other"]


def _latest(measured: MeasuredPegs) -> Mapping[str, Measurement]:
    return {design: own[-1] for design, own in measured.by_design.items()}

"""Holds the latest measurement of each peg against its design."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...arrays import Floats, Indices, Mask, Points, Texts, take, texts
from ...fieldwork.books.peg_numbers import levelled_number
from ...fieldwork.diagnosis.numbering import SAME_POINT
from ...limits import DEFAULTS, Limits
from ...office.pegs import Deviations
from ...plane import distance, to_complex
from ...point_field.standards import CZECH_CODES
from ...points import PointSet
from ...points.numbers import natural_order, short_numbers, some_ids
from ...problems import Problem, RowNotes, problem
from .measurements import Designs, Measurement, are_copies

_COMMON_SHIFT, _LEFT_OVER, _FEWEST_TO_FIT = 0.10, 0.2, 3
"""Three pegs or more are off together if they are off by so many metres, and one shift and turn leaves only such a
share of that. Three pegs with errors of their own do so about once in a hundred, and more pegs far less often."""
_OWN_ERROR = 0.05
"""The share of its way to another design point by which a peg may miss that, and still be taken for its peg."""


@dataclass(frozen=True)
class MeasuredPegs:
    designs: Designs = field(default_factory=lambda: Designs((), ()))
    points: PointSet = field(default_factory=PointSet.none)
    """What the survey has computed of the measurements, under their own names."""
    heights: PointSet = field(default_factory=PointSet.none)
    """The same of its levelling."""

    @cached_property
    def by_design(self) -> dict[str, list[Measurement]]:
        """From the earliest to the latest: by the rover's clock if it has timed them all, else as the job has them."""
        found: dict[str, list[Measurement]] = {}
        for each in sorted(self.designs.measurements, key=lambda each: self.designs.place(each.file, each.line)):
            found.setdefault(each.design, []).append(each)
        for own in found.values():
            if not any(math.isnan(each.started) for each in own):
                own.sort(key=lambda each: each.started)
        return {name: found[name] for name in sorted(found, key=natural_order)}

    def copies(self, points: PointSet) -> set[str]:
        """Returns the names of the listed measurements that repeat their design, which is among the job's `points`."""
        listed = [each for each in self.designs.measurements if each.is_listed]
        rows = points.index.find([each.design for each in listed])
        pegs = self.points.index.find([each.name for each in listed], exactly=True)
        as_listed = PointSet(
            texts([each.name for each in listed]), take(self.points.yx, pegs), take(self.points.z, pegs)
        )
        is_copy = are_copies(as_listed, take(points.yx, rows), take(points.z, rows)) & (rows >= 0) & (pegs >= 0)
        return set(as_listed.ids[is_copy].tolist())

    def that_count(self, points: PointSet) -> MeasuredPegs:
        """Returns the measurements less the mere copies, and with the levelling of the pegs that have no other.

        A controller gives back the design that it was sent. That hides no measurement, and a list of it is none.
        """
        copies, measurements = self.copies(points), self.designs.measurements
        real = [each for each in measurements if each.name not in copies]
        designs, files = {each.design for each in real}, {each.file for each in real}
        kept = [
            each
            for each in measurements
            if each.name not in copies or (each.file in files and each.design not in designs)
        ]
        placed = {each.design for each in kept}
        kept += [each for design, each in self.designs.levelled.items() if design not in placed]
        return replace(self, designs=replace(self.designs, measurements=kept))

    def doubting(self, points: PointSet, doubted: Indices) -> MeasuredPegs:
        """Returns the pegs with a warning on those whose station is among the `doubted` rows of the job's points."""
        measurements = self.designs.measurements
        stations, of_stations = points.index.find([each.station for each in measurements]), RowNotes(len(measurements))
        points.screen(np.where(np.isin(stations, doubted), stations, -1), of_stations)
        notes = self.points.notes.copy()
        notes.absorb(of_stations, self.points.index.find([each.name for each in measurements], exactly=True))
        return replace(self, points=self.points.changed(notes=notes))


@dataclass(frozen=True)
class OffTogether:
    """The pegs of one setup, or of one file of coordinates, that speak against it."""

    first: Measurement
    rows: Indices
    ids: str

    @property
    def problem(self) -> Problem:
        if self.first.setup < 0:
            return problem("pegs_of_file_off_together", name=self.first.file, ids=self.ids)
        return problem("pegs_off_together", station=self.first.station, ids=self.ids)


@dataclass(frozen=True)
class Pegs:
    """A row for each design point that has been measured."""

    design: PointSet
    """With short numbers."""
    rows: Indices
    """Of those among the job's points, or negative."""
    measured: Sequence[Sequence[Measurement]]
    """The last one of each counts."""
    yx: Points
    z: Floats
    deviations: Deviations
    notes: RowNotes
    together: Sequence[OffTogether]
    has_decrees_limit: Mask

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_open(self) -> Mask:
        return self.notes.failed | self.notes.warned


def check_pegs(
    measured: MeasuredPegs,
    points: PointSet,
    limits: Limits,
    tolerances: tuple[float | None, float | None] = (None, None),
    *,
    is_sjtsk: bool,
) -> Pegs:
    """`points` are the job's. With no tolerance in position, a point of the map is held to the limit of its code."""
    measured = measured.that_count(points)
    names, own = texts([*measured.by_design]), list(measured.by_design.values())
    rows, latest = points.index.find(names), measured.points.index.find([each[-1].name for each in own], exactly=True)
    yx, z, quality = take(measured.points.yx, latest), take(measured.points.z, latest), take(points.quality, rows, "")
    levelled = measured.heights.index.find(list(map(levelled_number, names)), exactly=True)
    z = np.where(levelled >= 0, take(measured.heights.z, levelled), z)
    is_only_levelled = np.array([each[-1].name == levelled_number(each[-1].design) for each in own], dtype=bool)
    ids = short_numbers(points.ids) if len(rows) else points.ids
    design = PointSet(np.where(rows < 0, names, take(ids, rows, "")), take(points.yx, rows), take(points.z, rows))
    design.sources = take(points.sources, rows, "")
    position, height = (each or math.nan for each in tolerances)
    by_code = np.array([math.isnan(position) and name in measured.designs.cadastral for name in names], dtype=bool)
    tolerance = np.where(by_code, [limit_of_code(code, limits) for code in quality.tolist()], position)
    deviations = Deviations(yx - design.yx, z - design.z, tolerance, height, is_sjtsk)

    notes = RowNotes(len(rows))
    notes.fail(rows < 0, "peg_without_design")
    notes.fail(np.isnan(np.where(is_only_levelled, z, yx[:, 0])), "peg_not_computed")
    notes.remark(is_only_levelled, "peg_only_levelled")
    deviations.warn(notes)
    _note_other_designs(yx, deviations.dp, _all_designs(measured.designs, points, ids), notes)
    together = list(_off_together([each[-1] for each in own], design, deviations, ~notes.failed & ~is_only_levelled))
    for group in (each for each in together if len(each.rows) > 1):
        notes.warn(group.rows, "peg_among_others_off")
    doubts, of_height, of_design = (each.notes.first_warnings() for each in (measured.points, measured.heights, points))
    for row, (peg, point) in enumerate(zip(latest.tolist(), rows.tolist())):
        if peg in doubts:
            notes.warn([row], "peg_in_doubt", cause=doubts[peg])
        if levelled[row] in of_height:
            notes.warn([row], "peg_in_doubt", cause=of_height[levelled[row]])
        if point in of_design:
            notes.warn([row], "doubtful_point", id=design.ids[row], cause=of_design[point])
    copies = measured.copies(points)
    notes.remark([row for row, each in enumerate(own) if each[-1].name in copies], "peg_equals_design")
    counts = np.array([len(each) for each in own])
    notes.remark(counts > 1, "peg_measured_again", count=counts)
    return Pegs(design, rows, own, yx, z, deviations, notes, together, by_code)


def limit_of_code(code: str, limits: Limits) -> float:
    """The decree's limit of a position, u_p. A point with no code is held to the usual one."""
    grade = CZECH_CODES.grade(code if f"cz_code_{code}" in DEFAULTS else CZECH_CODES.usual)
    return float(limits["cz_position"].at(CZECH_CODES.limit_error(grade, limits)))


def _all_designs(designs: Designs, points: PointSet, short_ids: Texts) -> PointSet:
    rows = points.among(points.index.find([*designs.marked, *designs.cadastral] if designs.measurements else []))
    return PointSet(short_ids[rows], points.yx[rows])


def _note_other_designs(yx: Points, dp: Floats, others: PointSet, notes: RowNotes) -> None:
    for row in np.flatnonzero(dp > SAME_POINT).tolist():
        apart = distance(yx[row], others.yx)
        if apart.min(initial=math.inf) < min(SAME_POINT, _OWN_ERROR * dp[row]):
            notes.warn([row], "peg_on_other_design", other=others.ids[np.argmin(apart)])


def _off_together(
    latest: Sequence[Measurement], design: PointSet, deviations: Deviations, is_computed: Mask
) -> Iterator[OffTogether]:
    groups: dict[tuple[str, int], list[int]] = {}
    for row in np.flatnonzero(is_computed).tolist():
        groups.setdefault((latest[row].file, latest[row].setup), []).append(row)
    off = deviations.is_off, deviations.is_off_in_height
    for rows in map(np.array, groups.values()):
        most_are_off = any(2 * is_off[rows].sum() > len(rows) for is_off in off)
        if most_are_off or _have_moved_as_one(design.yx[rows], deviations.delta[rows]):
            yield OffTogether(latest[rows[0]], rows, some_ids(design.ids[rows], 8))


def _have_moved_as_one(design: Points, delta: Points) -> bool:
    """A wrong station shifts all its pegs alike, and a wrong orientation turns them, within any tolerance or not."""
    should, errors = to_complex(design - design.mean(axis=0)), to_complex(delta)
    found = should + errors - errors.mean()
    left = found - should * np.exp(1j * np.angle(np.vdot(should, found)))
    is_large = len(design) >= _FEWEST_TO_FIT and np.median(np.abs(errors)) > _COMMON_SHIFT
    return bool(is_large and np.linalg.norm(left) < _LEFT_OVER * np.linalg.norm(errors))

"""A rover's occupation is wrong: one of a point's several, all of a point's, or a whole round of them alike."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from ....arrays import Floats, Indices, Mask
from ....gnss.occupations import is_trusted
from ....gnss.rounds import shifted_rounds
from ....problems import Problem, problem
from ...findings import Cause, Finding, RecordKind
from ..context import Context
from ..figure import Figure
from ..fitting.allowances import Agreement
from ..fitting.fit import Fit, Variants
from ..mending import Mending
from .known_points import WrongCoordinates, WrongKnownHeight
from .mistake import LEAST_IN_HEIGHT, Mistake

_MOST_ROUNDS = 6
"""Each costs a fit of its own to find its shift."""


def _finding(context: Context, occupations: Indices, what: Problem, advice: Problem, size: float) -> Finding:
    first = int(occupations[0])
    found = Finding(Cause.OCCUPATION, what, advice, "", context.survey.ids[context.occupied[first]], size, first)
    return replace(found, wrong_rows=tuple(occupations.tolist()), record=RecordKind.OCCUPATION)


def _advice(figure: Figure) -> Problem:
    return problem("occupy_again" if figure.is_plane else "check_antenna_height")


@dataclass(frozen=True)
class WrongOccupations(Mistake):
    """The occupations of a point disagree, and these are the wrong ones."""

    point: int
    wrong: tuple[int, ...]
    unknowns = 0

    def rarity(self, context: Context) -> float:
        """One of them must be wrong."""
        return 0.0

    def occupations(self, context: Context) -> Indices:
        return np.array(self.wrong)

    def rows(self, figure: Figure) -> Mask:
        return figure.rows_at(self.point)

    def undone(self, figure: Figure) -> Figure:
        return figure.with_occupations(np.array(self.wrong), np.nan)

    in_height = undone

    def is_lost_in_noise(self, size: float, agreement: Agreement) -> bool:
        return False

    def findings(self, fit: Fit) -> list[Finding]:
        figure, context, wrong = fit.figure, fit.figure.context, np.array(self.wrong)
        recorded = context.occupation_values(is_plane=figure.is_plane)[wrong]
        size = float(np.linalg.norm(recorded.mean(axis=0) - figure.given[self.point]))
        code = "occupation_is_off" if figure.is_plane else "occupied_height_is_off"
        line, name = context.occupations.file_line[wrong[0]], context.survey.ids[self.point]
        return [_finding(context, wrong, problem(code, id=name, line=line, size=size), _advice(figure), size)]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        if not leaves_out:
            return None
        mending.leave_out_occupations(np.array(self.wrong), whole=fit.figure.is_plane)
        return problem("reading_left_out")


@dataclass(frozen=True)
class WrongFix(WrongCoordinates):
    """All the occupations of a point are wrong alike. Mostly it has just one."""

    def rarity(self, context: Context) -> float:
        """A solution that is not fixed is often off, and two fixed ones hardly ever are in the same way."""
        occupations = self.occupations(context)
        if not is_trusted(context.occupations.solution[occupations[0]]):
            return 2.0
        return 8.0 if len(occupations) == 1 else 14.0

    def occupations(self, context: Context) -> Indices:
        return np.flatnonzero(context.occupied == self.point)

    def least_size(self, figure: Figure) -> float:
        """Two sound occupations may differ by twice as much."""
        return figure.repeat_limit / 2

    def findings(self, fit: Fit) -> list[Finding]:
        figure, occupations, (of_known,) = fit.figure, self.occupations(fit.figure.context), super().findings(fit)
        code = "occupation_is_off" if figure.is_plane else "occupied_height_is_off"
        line = figure.context.occupations.file_line[occupations[0]]
        what = problem(code, id=of_known.point, line=line, size=of_known.size)
        found = _finding(figure.context, occupations, what, _advice(figure), of_known.size)
        return [replace(found, suggest=of_known.suggest, remedy=of_known.remedy)]


@dataclass(frozen=True)
class WrongFixedHeight(WrongFix, WrongKnownHeight):
    unknowns = 1

    def rarity(self, context: Context) -> float:
        """A pole's height is got wrong more often than a fix."""
        return 0.75 * super().rarity(context)


@dataclass(frozen=True)
class ShiftedRound(Mistake):
    """These occupations are all off alike: by the antenna's height, or by an error of the base."""

    shifted: tuple[int, ...]
    shift: tuple[float, ...] = field(compare=False)

    def rarity(self, context: Context) -> float:
        """An antenna's height is mistyped far more often than a base stands wrong."""
        return 8.0 if len(self.shift) == 1 else 14.0

    def identity(self) -> Hashable:
        return self.shifted

    def occupations(self, context: Context) -> Indices:
        return np.array(self.shifted)

    def rows(self, figure: Figure) -> Mask:
        points = figure.context.occupied[list(self.shifted)]
        return np.isin(figure.station, points) | np.isin(figure.target, points)

    def undone(self, figure: Figure) -> Figure:
        shifted = np.array(self.shifted)
        return figure.with_occupations(shifted, figure.occupations[shifted] - self.shift)

    def in_height(self, figure: Figure) -> Figure:
        return figure.with_occupations(self._replaceable(figure), np.nan)

    def findings(self, fit: Fit) -> list[Finding]:
        figure, shifted, size = fit.figure, np.array(self.shifted), float(np.linalg.norm(self.shift))
        first, last = figure.context.occupations.file_line[shifted[[0, -1]]].tolist()
        code = "round_is_off" if figure.is_plane else "round_is_off_in_height"
        advice = problem("check_base" if figure.is_plane else "check_antenna_height")
        return [_finding(figure.context, shifted, problem(code, first=first, last=last, size=size), advice, size)]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        """A point that has no other occupation keeps this one, and the mistake then stays in."""
        if not leaves_out:
            return None
        mending.leave_out_occupations(replaceable := self._replaceable(fit.figure), whole=fit.figure.is_plane)
        return problem("occupations_left_out") if len(replaceable) == len(self.shifted) else None

    def _replaceable(self, figure: Figure) -> Indices:
        shifted, points = np.array(self.shifted), figure.context.occupied
        others = np.setdiff1d(np.flatnonzero(np.isfinite(figure.occupations[:, 0])), shifted)
        return shifted[np.isin(points[shifted], points[others])]


def wrong_occupations(fit: Fit) -> Iterator[Mistake]:
    figure, context = fit.figure, fit.figure.context
    kind = WrongFix if figure.is_plane else WrongFixedHeight
    yield from (
        kind(point) for point in figure.points.tolist() if figure.has_given(point) and context.is_occupied[point]
    )
    for point in sorted(figure.disputed):
        rows = np.flatnonzero((context.occupied == point) & np.isfinite(figure.occupations[:, 0]))
        apart = np.linalg.norm(figure.occupations[rows, None] - figure.occupations[rows], axis=2)
        for wrong in dict.fromkeys(tuple(rows[gaps > figure.repeat_limit].tolist()) for gaps in apart):
            yield from [WrongOccupations(point, wrong)] if wrong else []


def shifted_occupations(fit: Fit) -> Iterator[Mistake]:
    """A round's shift shows against the other occupations of its points, or else against other known points."""
    figure, context = fit.figure, fit.figure.context
    counts = np.isfinite(figure.occupations[:, 0])
    if not counts.any():
        return
    shifts = dict(shifted_rounds(context.occupied, context.rounds, figure.occupations, figure.repeat_limit))
    rounds = np.unique(context.rounds[counts & np.isin(context.occupied, figure.points)])[:_MOST_ROUNDS].tolist()
    groups = [(counts & (context.rounds == number), shifts.get(number)) for number in rounds]
    groups += [(counts, None)] if len(rounds) > 1 else []
    for among, shift in groups:
        shift = _shift_against_known(figure, among) if shift is None else shift
        if np.linalg.norm(shift) > LEAST_IN_HEIGHT:
            yield ShiftedRound(tuple(np.flatnonzero(among).tolist()), tuple(shift.tolist()))


def _shift_against_known(figure: Figure, among: Mask) -> Floats:
    """How far the points that only these occupations give lie from where the other known points put them."""
    occupied, counts = figure.context.occupied, np.isfinite(figure.occupations[:, 0])
    known = [point for point in figure.points.tolist() if figure.has_given(point)]
    points = np.setdiff1d(np.intersect1d(occupied[among], known), occupied[counts & ~among]).tolist()
    if not 1 < len(points) < len(known):
        return np.zeros(1)
    freed = replace(figure, set_aside=figure.set_aside | set(points))
    (fit,) = Variants(freed, [freed], figure.given).fits(np.array([0]))
    return np.median([figure.given[point] - fit.place_of(point) for point in points], axis=0)

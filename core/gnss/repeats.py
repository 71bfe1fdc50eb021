"""One point from the occupations of each number: their mean, their difference and their time apart."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ..arrays import Indices, Mask, number_distinct, repeated, texts
from ..files import Progress, unwatched
from ..limits import Limits, exceeds
from ..points import PointSet
from ..points.codes import all_codes
from ..points.numbers import without_suffix
from ..problems import Problem, RowNotes, problem
from .national import Country
from .occupations import DIFFERENTIAL, FLOAT, SINGLE, Occupations, is_trusted
from .rounds import rounds_of, shifted_rounds

GNSS = "gnss"
"""The method of such a point."""
MOST_OCCUPATIONS = 100
_GPS_PERIOD = 23.9333
_OTHER_PERIODS = {"GLONASS": 22.5, "BeiDou": 25.7667, "Galileo": 28.1667}
"""Hours after which a system's satellites stand as they stood, by Czech decree 31/1995, annex 9.5."""
_RANKS = {FLOAT: 2, DIFFERENTIAL: 3, SINGLE: 4}


@dataclass(frozen=True)
class RoverPoints:
    occupations: Occupations
    """Their notes hold those of their points too."""
    points: PointSet
    """One for each number."""
    first: Indices
    """Of each point, the first occupation that went into it."""
    point_of: Indices
    """Of each occupation, or -1."""
    used: Mask
    """The occupations that went into a point."""
    may_be_right: Mask
    """Those, and the ones that lie elsewhere with no majority against them."""


class _Occupation(NamedTuple):
    row: int
    y: float
    x: float
    z: float
    m_xy: float
    dop: float
    hour: float
    solution: str
    country: int

    @property
    def rank(self) -> int:
        return 0 if is_trusted(self.solution) else _RANKS.get(self.solution, 1)


def rover_points(occupations: Occupations, limits: Limits, progress: Progress = unwatched) -> RoverPoints:
    """Returns a tested point for each number. The occupations must be placed in the plane."""
    notes, hours = occupations.tested(limits), np.fmin(occupations.start, occupations.end) / 3600
    values = (occupations.y, occupations.x, occupations.z, occupations.m_xy, occupations.greatest_dop, hours)
    every = list(
        map(
            _Occupation,
            range(len(notes)),
            *(column.tolist() for column in (*values, occupations.solution, occupations.country)),
        )
    )
    point_of, counted = np.full(len(notes), -1), np.flatnonzero(~notes.unused)
    point_of[counted], ids = number_distinct(occupations.id[counted])
    groups: list[list[_Occupation]] = [[] for _id in ids]
    for row, point in zip(counted.tolist(), point_of[counted].tolist()):
        groups[point].append(every[row])

    rules, means = _Rules(limits), []
    for place, group in enumerate(groups):
        means.append(_Point(group, rules))
        if place % 1000 == 0:
            progress(place / len(groups))
    used, may_be_right = np.zeros((2, len(notes)), dtype=bool)
    used[[each.row for mean in means for each in mean.used]] = True
    may_be_right[[each.row for mean in means for each in mean.may_be_right]] = True

    of_means = RowNotes(len(means))
    of_means.warn_each((place, cause) for place, mean in enumerate(means) for cause in mean.warnings)
    of_means.remark_each((place, cause) for place, mean in enumerate(means) for cause in mean.remarks)
    _doubt_shifted_rounds(occupations, np.where(may_be_right, point_of, -1), rules, of_means)
    first = np.array([mean.used[0].row for mean in means], dtype=np.intp)
    y, x, z, m_xy, count, dp, dz, apart = np.array([mean.numbers() for mean in means]).reshape(-1, 8).T
    points = PointSet(texts(ids), np.column_stack([y, x]), z, m_xy, count=count, dp=dp, dz=dz, hours=apart)
    points.method, points.code = repeated(GNSS, len(ids)), all_codes(point_of[used], occupations.code[used], len(ids))
    points.sources, points.lines = occupations.file[first], occupations.file_line[first]
    points.notes.absorb(notes, np.where(used, point_of, -1))
    points.notes.take_over(of_means)
    points.notes.remark(np.isnan(z), "no_height_to_transform")
    notes.take_over(of_means.spread(point_of))
    return RoverPoints(replace(occupations, notes=notes), points, first, point_of, used, may_be_right)


def _doubt_shifted_rounds(occupations: Occupations, point_of: Indices, rules: _Rules, notes: RowNotes) -> None:
    """A point that was occupied only once is as far off as the repeated ones of its round."""
    counts = point_of >= 0
    if counts.sum() <= len(notes):
        return
    rounds = rounds_of(occupations)
    for values, limit, code in (
        (occupations.yx, rules.dp, "round_is_shifted"),
        (occupations.z[:, None], rules.dz, "round_is_shifted_in_height"),
    ):
        is_told = np.zeros(len(notes), dtype=bool)
        for number, shift in shifted_rounds(point_of, rounds, np.where(counts[:, None], values, np.nan), limit):
            rows = np.flatnonzero(counts & (rounds == number))
            points, (first, last) = np.unique(point_of[rows]), occupations.file_line[rows[[0, -1]]].tolist()
            notes.warn(points[~is_told[points]], code, first=first, last=last, size=float(np.linalg.norm(shift)))
            is_told[points] = True


def suffixed_repeats(points: PointSet, limits: Limits) -> list[str]:
    """The points such as 12.2 that lie in the place of 12.1 or 12."""
    first: dict[str, list[float]] = {}
    found, near = [], limits["gross_difference"].value
    for point_id, place in zip(points.ids, points.yx.tolist()):
        if (stem := without_suffix(point_id)) in first and math.dist(first[stem], place) < near:
            found.append(point_id)
        first.setdefault(stem, place)
    return found


class _Rules:
    def __init__(self, limits: Limits) -> None:
        self.dp, self.dz = limits["gnss_repeat"].numbers
        self.window, self.wide_window, self.dop = limits["gnss_window"].numbers
        self.gross = limits["gross_difference"].value
        self.m_xy = {Country.SLOVAKIA.value: limits["sk_auxiliary"].value}
        self.usual_m_xy = limits["cz_control"].value


class _Point:
    def __init__(self, group: list[_Occupation], rules: _Rules) -> None:
        self.rules, self.warnings, self.remarks = rules, list[Problem](), list[Problem]()
        if len(group) > MOST_OCCUPATIONS:
            self.warnings.append(problem("too_many_occupations", count=len(group), limit=MOST_OCCUPATIONS))
            group = group[-MOST_OCCUPATIONS:]
        self.compared = self._best_solutions(group)
        self.dp = _greatest_difference(self.compared)
        self.used = self._agreeing() if exceeds(self.dp, rules.dp) else self.compared
        self.may_be_right = self.used if 2 * len(self.used) > len(self.compared) else self.compared
        self.y, self.x = fmean(each.y for each in self.used), fmean(each.x for each in self.used)
        self.heights = [each.z for each in self.used if not math.isnan(each.z)]
        self.dz = max(self.heights) - min(self.heights) if len(self.heights) > 1 else math.nan
        self.m_xy = self._mean_error()
        self._judge()

    def numbers(self) -> tuple[float, ...]:
        hours = [each.hour for each in self.used if not math.isnan(each.hour)]
        z, apart = fmean(self.heights or [math.nan]), max(hours) - min(hours) if len(hours) > 1 else math.nan
        return self.y, self.x, z, self.m_xy, len(self.used), self.dp, self.dz, apart

    def _best_solutions(self, group: list[_Occupation]) -> list[_Occupation]:
        best = min(each.rank for each in group)
        kept = [each for each in group if each.rank == best]
        if left := [each for each in group if each.rank > best]:
            apart = max(_apart(each, kept[0]) for each in left)
            # Metres away, it is more likely another point with the same number, and that one is lost.
            if apart > self.rules.gross:
                self.warnings.append(problem("unfixed_elsewhere", count=len(left), apart=apart))
            else:
                notes = self.remarks if len(kept) > 1 else self.warnings
                notes.append(problem("unfixed_left_out", count=len(left), apart=apart))
        return kept

    def _agreeing(self) -> list[_Occupation]:
        """The majority, if there is one. The mean of two different places is no place, so there the last counts."""
        every, limit = self.compared, self.rules.dp
        near = max(([other for other in every if _apart(each, other) <= limit] for each in every), key=len)
        if 2 * len(near) > len(every) > len(near) and not exceeds(_greatest_difference(near), limit):
            self.warnings.append(problem("occupation_outvoted", count=len(every) - len(near), dp=self.dp, limit=limit))
            return near
        if self.dp > self.rules.gross:
            self.warnings.append(problem("occupations_elsewhere", dp=self.dp))
            return [each for each in every if _apart(each, every[-1]) <= limit]
        self.warnings.append(problem("occupations_differ", dp=self.dp, limit=limit))
        return every

    def _mean_error(self) -> float:
        """What the receiver states, or what the scatter shows if that is more."""
        count = len(self.used)
        stated = math.sqrt(fmean(each.m_xy**2 for each in self.used) / count)
        squares = sum((each.y - self.y) ** 2 + (each.x - self.x) ** 2 for each in self.used)
        return max(stated, math.sqrt(squares / (2 * count * (count - 1)))) if count > 1 else stated

    def _judge(self) -> None:
        rules, country = self.rules, self.used[0].country
        if exceeds(self.dz, rules.dz):
            self.warnings.append(problem("occupation_heights_differ", dz=self.dz, limit=rules.dz))
        if self.m_xy > (limit := rules.m_xy.get(country, rules.usual_m_xy)) and not self.warnings:
            self.warnings.append(problem("weak_gnss_point", m_xy=self.m_xy, limit=limit))
        if len(self.used) > 1:
            if country == Country.CZECHIA:
                self._judge_times()
        elif self.used[0].dop > rules.dop:
            self.warnings.append(problem("high_dop", dop=self.used[0].dop, limit=rules.dop))
        elif not self.warnings:
            self.remarks.append(problem("occupied_once"))

    def _judge_times(self) -> None:
        """One pair of independent occupations is enough."""
        pairs = list(self._timed_pairs())
        if not pairs:
            self.remarks.append(problem("times_unknown"))
        elif not (apart := [pair for pair in pairs if not _repeats_sky(*pair, _GPS_PERIOD)]):
            hours, window = max(pairs)
            self.warnings.append(problem("same_satellites", hours=hours, window=window))
        elif same := [name for name, n in _OTHER_PERIODS.items() if all(_repeats_sky(*pair, n) for pair in apart)]:
            self.remarks.append(problem("same_other_satellites", systems=", ".join(same)))

    def _timed_pairs(self) -> Iterator[tuple[float, float]]:
        """The hours between two occupations, and the window that holds for them."""
        for first, second in combinations(self.used, 2):
            if not math.isnan(hours := abs(first.hour - second.hour)):
                is_weak = first.dop > self.rules.dop and second.dop > self.rules.dop
                yield hours, self.rules.wide_window if is_weak else self.rules.window


def _repeats_sky(hours: float, window: float, period: float) -> bool:
    return abs(math.remainder(hours, period)) < window - 1e-6


def _apart(first: _Occupation, second: _Occupation) -> float:
    return math.hypot(first.y - second.y, first.x - second.x)


def _greatest_difference(group: Sequence[_Occupation]) -> float:
    return max((_apart(*pair) for pair in combinations(group, 2)), default=math.nan)

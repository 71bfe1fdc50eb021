"""Explains a figure of any size: a small one whole, and a large one around each measurement that stands out."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Groups, Indices, Mask
from ...network.attempt import attempt
from ...network.clearing import robust_start, standing_out
from .as_network import approximations, as_network
from .figure import Figure
from .fitting.allowances import Agreement
from .positions import Adjusted
from .search import Budget, Explanation, Search, undone

_SMALL = 60
"""Points. The trials of a figure take time as the cube of its size. Lower, more jobs are seen only in parts, where a
far mistake cannot be tried."""
_NEIGHBOURHOODS = (24, 90)
"""Points. The small one is quick; the large one is tried where that leaves the cause open."""
_ROWS_A_POINT = 5
"""Many setups on a few points are as slow as many points, so the rows are limited too."""
_STEPS_TO_DETAIL = 3
"""A neighbourhood takes in the control before the many detail points of its first station."""
_CONFIDENCE = 0.99
"""Of the screening, which only chooses where to look. Lower costs time; higher, small mistakes are passed over."""
_UNMISTAKABLE = 12.0
"""A w with the usual allowances that no grade of sound work reaches. The loosest grade has up to five times the usual
sigmas, which makes it 2.4."""
_ROUNDS = 3
"""Of screening: a gross mistake hides smaller ones until it is undone. Each adjusts the whole figure again."""
_LEAST_FITS, _FITS_A_SIGHTING = 6000, 3
"""The budget. Two mistakes in a small job take 150 fits as a rule, and seldom up to 4,000."""


@dataclass(frozen=True)
class Examination:
    explanations: Sequence[tuple[Search, Explanation]] = ()
    unexplained: Sequence[int] = ()
    """Points near which the measurements contradict each other, in a way that was not understood."""
    agreement: Agreement = Agreement()
    adjusted: Adjusted | None = None
    """Both with the mistakes undone. The latter may be None where there are none."""
    as_booked: Agreement = Agreement()


def examine(figure: Figure, check_cancel: Callable[[], None]) -> Examination:
    """`figure` has the checking sightings alone."""
    if not len(figure):
        return Examination()
    budget = Budget(_LEAST_FITS + _FITS_A_SIGHTING * len(figure), check_cancel)
    if len(figure.points) > _SMALL or len(figure) > _ROWS_A_POINT * _SMALL:
        return _LargeFigure(figure, budget).examine()
    search = Search(figure, approximations(figure), budget)
    explanation = search.explain()
    if not explanation.is_convincing:
        return Examination(unexplained=_strained_points(search))
    return Examination(
        [(search, explanation)], (), explanation.fit.agreement, Adjusted.of(explanation.fit), search.fit(()).agreement
    )


def _strained_points(search: Search) -> list[int]:
    fit = search.fit(())
    order = np.argsort(-fit.suspicion)
    # A mistake spreads into its neighbours' w. A smaller share would name half the job, and a larger might miss its
    # place.
    return list(dict.fromkeys(fit.figure.station[order[fit.suspicion[order] > fit.suspicion.max() / 3]].tolist()))


class _LargeFigure:
    def __init__(self, figure: Figure, budget: Budget) -> None:
        self._figure, self._budget, self._check_cancel, self._constant = figure, budget, budget.check_cancel, 0.0
        self._explanations: list[tuple[Search, Explanation]] = []
        self._unexplained: list[int] = []
        self._places = figure.given

    def examine(self) -> Examination:
        examined: set[int] = set()
        for _round in range(_ROUNDS):
            found = len(self._explanations)
            for points, significance in self._suspects():
                if self._budget.fits < 0:
                    self._unexplained += points
                elif not examined.issuperset(points):
                    examined |= self._look_around(points, significance)
            if len(self._explanations) == found:
                break
        samples = [self._sample(book) for book in np.unique(self._figure.context.book_of[self._figure.sighting])]
        search, sample = samples[0]
        adjusted = self._adjusted() if self._explanations else None
        return Examination(
            self._explanations, self._unexplained, sample.fit.agreement, adjusted, search.fit(()).agreement
        )

    def _sample(self, book: int) -> tuple[Search, Explanation]:
        """What a whole book shares shows in any part of it, and best around its known points."""
        figure = self._figure
        rows = np.flatnonzero(figure.context.book_of[figure.sighting] == book)
        known = [point for point in dict.fromkeys(figure.target[rows].tolist()) if figure.has_given(point)]
        search, sample = self._explain(known or [figure.station[rows[0]]], _NEIGHBOURHOODS[0], 1)
        if sample.is_convincing and sample.rounds:
            self._accept(search, sample)
        elif not sample.is_convincing and not self._unexplained:
            # Where all is wrong alike, nothing has stood out.
            self._unexplained += _strained_points(search)
        return search, sample

    def _suspects(self) -> list[tuple[list[int], float]]:
        """The points of each measurement that stands out, and its w."""
        built = as_network(self._figure, holds_known=False, constant=self._constant)
        network, cancel = built.network, self._check_cancel
        whole = attempt(network, np.ones(len(network.measurements), dtype=bool), cancel)
        robust = robust_start(network, whole, _CONFIDENCE, cancel)
        self._places = built.places(robust.solution.coordinates if robust.solution else whole.start.coordinates)
        outliers = standing_out(network, whole, robust, _CONFIDENCE, cancel)
        suspects = [(built.points_of(outlier.row), outlier.significance) for outlier in outliers]
        # Sights that contradict each other may leave their point with no approximation, and so out of the test.
        refused = [
            point for (point, _part), cause in whole.start.causes.items() if cause.code == "unplaced_contradictory"
        ]
        refused = [int(self._figure.points[point]) for point in refused if point < len(self._figure.points)]
        return (
            [([point], 0.0) for point in sorted(self._figure.disputed)]
            + suspects
            + [([point], 0.0) for point in refused]
        )

    def _look_around(self, points: list[int], significance: float) -> set[int]:
        """Gives the points that need no second look."""
        for size in _NEIGHBOURHOODS:
            search, explanation = self._explain(points, size, len(points))
            # So many rivals suggest that the checks which would tell them apart lie outside the neighbourhood.
            is_plain = all(len(each.alternatives) < 5 for each in explanation.rounds)
            is_settled = bool(explanation.rounds and is_plain) or not explanation.figure.held_loosely
            if explanation.is_convincing and (is_settled or significance < _UNMISTAKABLE and not explanation.rounds):
                break
        if explanation.is_convincing and explanation.rounds:
            self._accept(search, explanation)
        elif self._is_unexplained(points, significance, explanation):
            self._unexplained += points
        inside = explanation.figure
        return set(points) | ({*inside.points.tolist()} if not inside.held_loosely else set())

    def _is_unexplained(self, points: list[int], significance: float, explanation: Explanation) -> bool:
        """A neighbourhood may agree in itself, and yet not with the rest. Near a mistake, that is its echo."""
        is_misplaced = significance > _UNMISTAKABLE and bool(explanation.figure.held_loosely)
        is_echo = any(np.isin(points, other.figure.points).any() for _search, other in self._explanations)
        return not explanation.is_convincing or (is_misplaced and not is_echo)

    def _accept(self, search: Search, explanation: Explanation) -> None:
        self._explanations.append((search, explanation))
        if explanation.fit.figure.has_constant.any() and not self._figure.has_constant.any():
            self._constant = float(explanation.fit.best.constant[0])
        self._figure = undone(self._figure, explanation.mistakes)

    def _explain(self, seeds: list[int], size: int, at_once: int) -> tuple[Search, Explanation]:
        figure = self._figure
        inside = _neighbourhood(figure, seeds, size, at_once)
        rows = np.isin(figure.station, inside) & np.isin(figure.target, inside)
        shared = np.intersect1d(inside, np.union1d(figure.station[~rows], figure.target[~rows]))
        border = [point for point in shared.tolist() if point < len(self._places) and not figure.has_given(point)]
        held = {point: self._places[point] for point in border if np.isfinite(self._places[point]).all()}
        part = replace(figure.select(_some(rows, figure, seeds[:at_once], _ROWS_A_POINT * size)), held_loosely=held)
        search = Search(part, self._places, self._budget)
        return search, search.explain()

    def _adjusted(self) -> Adjusted | None:
        built = as_network(self._figure, holds_known=True, constant=self._constant)
        network = built.network
        solution = attempt(network, np.ones(len(network.measurements), dtype=bool), self._check_cancel).solution
        if solution is None:
            # With no new point to adjust, the known ones are let give way.
            built = as_network(self._figure, holds_known=False, constant=self._constant)
            everything = np.ones(len(built.network.measurements), dtype=bool)
            solution = attempt(built.network, everything, self._check_cancel).solution
        return built.adjusted(solution) if solution else None


def _some(rows: Mask, figure: Figure, seeds: list[int], most: int) -> Indices:
    """Of many setups on the same few points, those that name the seeds go first."""
    chosen = np.flatnonzero(rows)
    if len(chosen) <= most:
        return chosen
    naming = np.isin(figure.station, seeds) * 2 + np.isin(figure.target, seeds)
    rank = np.bincount(figure.setup, naming)[figure.setup[chosen]]
    return np.sort(chosen[np.argsort(-rank, kind="stable")[:most]])


def _neighbourhood(figure: Figure, seeds: list[int], size: int, at_once: int) -> Floats:
    """The points that the fewest sightings lead to from the first seeds. Where those run out, from the next."""
    ends = np.searchsorted(figure.points, np.r_[figure.station, figure.target])
    rows_at, others = Groups(ends, len(figure.points)), np.roll(ends, len(figure))
    steps = np.r_[np.where(figure.to_detail, _STEPS_TO_DETAIL, 1), np.ones(len(figure), dtype=int)]
    starts = np.flatnonzero(np.isin(figure.points, seeds[:at_once])).tolist()
    later = np.searchsorted(figure.points, seeds[at_once:size]).tolist()
    waiting = [(0, point) for point in starts] + [(size * (1 + place), point) for place, point in enumerate(later)]
    inside: set[int] = set()
    while waiting and len(inside) < size:
        reached, point = heapq.heappop(waiting)
        if point not in inside:
            inside.add(point)
            for other, step in zip(others[rows_at[point]].tolist(), steps[rows_at[point]].tolist()):
                heapq.heappush(waiting, (reached + step, other))
    return figure.points[sorted(inside)]

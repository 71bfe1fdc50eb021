"""Which mistakes of numbering are worth a trial."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ....arrays import Floats, Indices
from ....plane import distance
from ....points import SAME_DETAIL
from ..figure import DISTANCE, Figure
from ..fitting.fit import Fit
from .mistake import Mistake
from .numbers import Elsewhere, OtherPoint, Swapped

_GROSS = 30.0
"""The w from which a misfit may be one between two different points. With a usual sigma of 5 to 10 mm, that is 0.15 to
0.3 m. Lower, the many pairs of numbers are tried for every small misfit."""
_MOST_SWAPPED, _MOST_OTHERS = 6, 8
"""The most suspect uses of a number, and the points that each may really be. Fits grow with their products; lower, the
right number is not suggested."""


def _uses(figure: Figure, point: int) -> list[Elsewhere]:
    """Each setup's sightings of the point, and each setup on it, in the order of the book."""
    sighted, stood = figure.target == point, np.unique(figure.setup[figure.station == point]).tolist()
    uses = {setup: Elsewhere(point, setups=(setup,)) for setup in stood}
    for setup in np.unique(figure.setup[sighted]).tolist():
        uses[setup] = Elsewhere(point, tuple(figure.sighting[sighted & (figure.setup == setup)].tolist()))
    return [uses[setup] for setup in sorted(uses)]


def _together(uses: list[Elsewhere]) -> Elsewhere:
    return Elsewhere(uses[0].point, sum((use.sightings for use in uses), ()), sum((use.setups for use in uses), ()))


def _numbered(figure: Figure) -> list[int]:
    return [point for point in figure.points.tolist() if point < len(figure.given)]


def other_places(fit: Fit) -> Iterator[Mistake]:
    figure = fit.figure
    for point in _numbered(figure):
        uses = _uses(figure, point)
        alone = [Elsewhere(point, (sighting,)) for use in uses for sighting in use.sightings if len(use.sightings) > 1]
        later = [] if figure.has_given(point) else [_together(uses[start:]) for start in range(1, len(uses))]
        everything, tried = _together(uses), set[frozenset[int]]()
        whole = frozenset((*everything.sightings, *(-1 - setup for setup in everything.setups)))
        for use in [*uses[::-1], *alone[::-1], *later]:
            own = frozenset((*use.sightings, *(-1 - setup for setup in use.setups)))
            # Of a new point's two places, it is all one which of them keeps the number.
            if figure.has_given(point) or (own != whole and not {own, whole - own} & tried):
                tried.add(own)
                yield use


def swapped_numbers(fit: Fit) -> Iterator[Mistake]:
    figure = fit.figure
    if fit.suspicion.max() < _GROSS:
        return
    uses = {point: _uses(figure, point) for point in _numbered(figure)}

    def worst(among: list[Elsewhere]) -> list[Elsewhere]:
        return sorted(among, key=lambda use: -fit.suspicion[use.rows(figure)].max())[:_MOST_SWAPPED]

    setup_of = figure.context.survey.sightings.setup
    by_setup: dict[int, list[Elsewhere]] = {}
    for use in (use for own in uses.values() for use in own if use.sightings):
        by_setup.setdefault(setup_of[use.sightings[0]], []).append(use)
    in_list = [_together(own) for point, own in uses.items() if figure.has_given(point)]
    pairs = (pair for among in (*by_setup.values(), in_list) for pair in combinations(worst(among), 2))
    for first, second in dict.fromkeys(tuple(sorted(pair, key=lambda use: use.point)) for pair in pairs):
        yield Swapped((_as(first, second.point), _as(second, first.point)))


def other_known_points(fit: Fit) -> Iterator[Mistake]:
    """Directions alone may not say where a setup really stood, so the known points around are tried."""
    figure = fit.figure
    if fit.suspicion.max() < _GROSS:
        return
    uses = [use for point in _numbered(figure) if figure.has_given(point) for use in _uses(figure, point)]
    uses = [use for use in uses if use.setups and np.isnan(figure.values[use.rows(figure), DISTANCE]).any()]
    for use in sorted(uses, key=lambda use: -fit.suspicion[use.rows(figure)].max())[:_MOST_SWAPPED]:
        order = np.argsort(distance(figure.given, figure.given[use.point]))[1 : 2 * _MOST_OTHERS]
        others = np.setdiff1d(order, figure.target[use.rows(figure)]).tolist()
        yield from (_as(use, other) for other in others if figure.has_given(other))


def _as(use: Elsewhere, other: int) -> OtherPoint:
    return OtherPoint(use.point, use.sightings, use.setups, other)


def points_that_fit(mistake: Mistake, fit: Fit) -> Iterator[Mistake]:
    """Given the fit of a place with no number: the same mistake with each point that may be that place."""
    figure = fit.figure
    if not isinstance(mistake, Elsewhere) or mistake.size(fit) < 2 * SAME_DETAIL:
        return
    place, rest = mistake.place(figure.context), _uses(figure, mistake.point)
    sides = [
        (mistake, place),
        *([(rest[0], mistake.point)] if len(rest) == 1 and not figure.has_given(mistake.point) else []),
    ]
    for use, at in sides:
        if not (use.sightings and use.setups):
            others, places = _placed_points(fit, exclude=(place, mistake.point))
            order = np.argsort(_mismatch(fit, at, places))
            own = figure.rows_at(at)
            # A station cannot sight itself.
            others = others[order][
                ~np.isin(others[order], figure.station[own] if use.sightings else figure.target[own])
            ]
            yield from (_as(use, other) for other in others[:_MOST_OTHERS].tolist())


def _placed_points(fit: Fit, exclude: tuple[int, ...]) -> tuple[Indices, Floats]:
    figure = fit.figure
    places = figure.given.copy()
    for point in _numbered(figure):
        places[point] = fit.place_of(point)
    points = np.setdiff1d(np.flatnonzero(np.isfinite(places[:, 0])), exclude)
    return points, places[points]


def _mismatch(fit: Fit, point: int, places: Floats) -> Floats:
    """How badly each of `places` would serve for the point. Where the fit cannot place it, its distances still tell."""
    figure, rows = fit.figure, np.flatnonzero(fit.figure.rows_at(point) & np.isfinite(fit.figure.values[:, DISTANCE]))
    if fit.error_of(point) < 1 or not len(rows):
        return distance(places, fit.place_of(point))
    other_end = figure.station[rows[0]] + figure.target[rows[0]] - point
    return np.abs(distance(places, fit.place_of(other_end)) - figure.values[rows[0], DISTANCE])

"""All distances share an error: a prism constant, or they are of another kind than the book says."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Floats, Mask
from ....problems import Problem, problem
from ...findings import Cause, Change, Finding
from ...observations import DistanceKind
from ..context import Context
from ..figure import DISTANCE, Figure
from ..fitting.allowances import Agreement
from ..fitting.fit import Fit
from .mistake import Implicated, Mistake

_LARGEST_CONSTANT = 0.15
"""Metres. Prisms differ by centimetres; a larger constant only stands in for other mistakes."""
_ALL_BOOKS = -1
_OF_ONE_BOOK = 3.0
"""In the rarity: the books of one job mostly come from one instrument, with one prism."""


@dataclass(frozen=True)
class OfAllDistances(Mistake):
    book: int
    """The one whose distances are meant, or `_ALL_BOOKS`."""

    def rows(self, figure: Figure) -> Mask:
        return np.isfinite(figure.values[:, DISTANCE]) & self.sightings(figure.context)[figure.sighting]

    def sightings(self, context: Context) -> Mask:
        return (context.book_of == self.book) | (self.book == _ALL_BOOKS)

    def finding(self, context: Context, what: Problem, advice: Problem, size: float, remedy: Change) -> Finding:
        """That of one book points to its first line, and its remedy leaves the other books alone."""
        if self.book == _ALL_BOOKS:
            return Finding(Cause.DISTANCES, what, advice, size=size, remedy=(remedy,))
        name, row = context.settings.books[self.book].name, context.first_row(int(self.sightings(context).argmax()))
        what, advice = problem("in_one_book", name=name, cause=what), problem("set_for_the_book", cause=advice)
        return Finding(Cause.DISTANCES, what, advice, size=size, row=row, remedy=(replace(remedy, book=name),))

    def is_lost_in_noise(self, size: float, agreement: Agreement) -> bool:
        """Noise averages out over the distances, and this does not."""
        return False


@dataclass(frozen=True)
class PrismConstant(OfAllDistances):
    def rarity(self, context: Context) -> float:
        """A job has one chance of it, and not one for each sighting, so it needs less proof than a reading."""
        return 7.0 if self.book == _ALL_BOOKS else 7.0 + _OF_ONE_BOOK

    def is_credible(self, fit: Fit) -> bool:
        return bool(abs(fit.best.constant[0]) < _LARGEST_CONSTANT)

    def undone(self, figure: Figure) -> Figure:
        return replace(figure, has_constant=figure.has_constant | self.sightings(figure.context)[figure.sighting])

    def findings(self, fit: Fit) -> list[Finding]:
        constant = float(fit.best.constant[0])
        what, advice = problem("distances_share_constant", size=constant), problem("check_prism_constant")
        found = self.finding(fit.figure.context, what, advice, abs(constant), Change("distance_constant", -constant))
        return [replace(found, suggest=f"{-constant:.3f}")]

    def implicated(self, fit: Fit) -> Implicated:
        context, sightings = fit.figure.context, fit.figure.context.survey.sightings
        measured = np.flatnonzero(
            np.isfinite(np.fmax(sightings.distance, sightings.grid_dist)) & self.sightings(context)
        )
        return Implicated(measured, np.full(len(measured), abs(fit.best.constant[0])))


@dataclass(frozen=True)
class WrongKind(OfAllDistances):
    real: DistanceKind
    unknowns = 0

    def rarity(self, context: Context) -> float:
        """It has no unknown to pay for, so at a prism constant's rarity it would win wherever both fit."""
        return 9.0 if self.book == _ALL_BOOKS else 9.0 + _OF_ONE_BOOK

    def undone(self, figure: Figure) -> Figure:
        values = figure.values.copy()
        values[:, DISTANCE] *= self.factors(figure.context)[figure.sighting]
        return replace(figure, values=values)

    def in_height(self, figure: Figure) -> Figure:
        sightings, factors = figure.context.survey.sightings, self.factors(figure.context)
        rises = np.nan_to_num(np.fmax(sightings.distance, sightings.grid_dist) / np.tan(sightings.zenith))
        return replace(figure, values=figure.values + (rises * (factors - 1))[figure.sighting, None])

    def findings(self, fit: Fit) -> list[Finding]:
        size = float(self._errors(fit.figure.context).max())
        what = {
            DistanceKind.SLOPE: problem("distances_are_slope", size=size),
            DistanceKind.HORIZONTAL: problem("distances_are_horizontal", size=size),
            DistanceKind.GRID: problem("distances_are_in_grid", size=size),
        }[self.real]
        advice = problem("check_distance_kind", column=self.real.value)
        found = self.finding(fit.figure.context, what, advice, size, Change("distance_kind", self.real.value))
        return [replace(found, suggest=self.real.name.lower())]

    def factors(self, context: Context) -> Floats:
        """What each sighting's grid distance would be multiplied by."""
        sightings = context.survey.sightings
        sine, scales = np.nan_to_num(np.sin(sightings.zenith), nan=1.0), context.scales[sightings.setup]
        taken = np.where(np.isfinite(sightings.slope_dist), sine, 1.0) * scales
        real = {DistanceKind.SLOPE: sine * scales, DistanceKind.HORIZONTAL: scales, DistanceKind.GRID: 1.0}[self.real]
        return np.where(self.sightings(context), real / np.where(np.isfinite(sightings.grid_dist), 1.0, taken), 1.0)

    def _errors(self, context: Context) -> Floats:
        return np.nan_to_num(np.abs(self.factors(context) - 1) * context.survey.grid_distances(context.scales))


def shared_errors(fit: Fit) -> Iterator[Mistake]:
    figure = fit.figure
    books = np.unique(figure.context.book_of[figure.sighting[np.isfinite(figure.values[:, DISTANCE])]]).tolist()
    # A part of a large figure cannot speak for the books that it has nothing of.
    every_book = np.flatnonzero(np.bincount(figure.context.book_of)).tolist()
    for book in [_ALL_BOOKS] * (books == every_book) + books * (len(every_book) > 1):
        if not figure.has_constant[PrismConstant(book).rows(figure)].any():
            yield PrismConstant(book)
        # A kind that gives the same lengths as one before it is no hypothesis of its own.
        tried = [np.ones(len(figure))]
        for mistake in (WrongKind(book, kind) for kind in DistanceKind):
            factors = mistake.factors(figure.context)[figure.sighting]
            # Kinds that differ by under 5 mm in every distance cannot be told apart.
            if all(np.nanmax(np.abs(factors - other) * figure.values[:, DISTANCE]) > 0.005 for other in tried):
                tried.append(factors)
                yield mistake

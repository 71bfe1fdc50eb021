"""All distances share an error: a prism constant, or they are of another kind than the book says."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Floats, Mask
from ....problems import problem
from ...findings import Cause, Change, Finding
from ...observations import DistanceKind
from ..context import Context
from ..figure import DISTANCE, Figure
from ..fitting.allowances import Agreement
from ..fitting.fit import Fit
from .mistake import Implicated, Mistake

_LARGEST_CONSTANT = 0.15
"""Metres. Prisms differ by centimetres; a larger constant only stands in for other mistakes."""


class OfAllDistances(Mistake):
    def rows(self, figure: Figure) -> Mask:
        return np.isfinite(figure.values[:, DISTANCE])

    def is_lost_in_noise(self, size: float, agreement: Agreement) -> bool:
        """Noise averages out over the distances, and this does not."""
        return False


@dataclass(frozen=True)
class PrismConstant(OfAllDistances):
    def rarity(self, context: Context) -> float:
        return 7.0

    def is_credible(self, fit: Fit) -> bool:
        return bool(abs(fit.best.constant[0]) < _LARGEST_CONSTANT)

    def undone(self, figure: Figure) -> Figure:
        return replace(figure, has_constant=True)

    def findings(self, fit: Fit) -> list[Finding]:
        constant = float(fit.best.constant[0])
        what, advice = problem("distances_share_constant", size=constant), problem("check_prism_constant")
        remedy = (Change("distance_constant", -constant),)
        return [Finding(Cause.DISTANCES, what, advice, size=abs(constant), suggest=f"{-constant:.3f}", remedy=remedy)]

    def implicated(self, fit: Fit) -> Implicated:
        sightings = fit.figure.context.survey.sightings
        measured = np.flatnonzero(np.isfinite(np.fmax(sightings.distance, sightings.grid_dist)))
        return Implicated(measured, np.full(len(measured), abs(fit.best.constant[0])))


@dataclass(frozen=True)
class WrongKind(OfAllDistances):
    real: DistanceKind
    unknowns = 0

    def rarity(self, context: Context) -> float:
        return 9.0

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
        remedy = (Change("distance_kind", self.real.value),)
        return [Finding(Cause.DISTANCES, what, advice, size=size, suggest=self.real.name.lower(), remedy=remedy)]

    def factors(self, context: Context) -> Floats:
        """What each sighting's grid distance would be multiplied by."""
        sightings = context.survey.sightings
        sine, scales = np.nan_to_num(np.sin(sightings.zenith), nan=1.0), context.scales[sightings.setup]
        taken = np.where(np.isfinite(sightings.slope_dist), sine, 1.0) * scales
        real = {DistanceKind.SLOPE: sine * scales, DistanceKind.HORIZONTAL: scales, DistanceKind.GRID: 1.0}[self.real]
        return real / np.where(np.isfinite(sightings.grid_dist), 1.0, taken)

    def _errors(self, context: Context) -> Floats:
        return np.nan_to_num(np.abs(self.factors(context) - 1) * context.survey.grid_distances(context.scales))


def shared_errors(fit: Fit) -> Iterator[Mistake]:
    figure = fit.figure
    if np.isfinite(figure.values[:, DISTANCE]).any():
        yield from [] if figure.has_constant else [PrismConstant()]
        # A kind that gives the same lengths as one before it is no hypothesis of its own.
        tried = [np.ones(len(figure))]
        for mistake in map(WrongKind, DistanceKind):
            factors = mistake.factors(figure.context)[figure.sighting]
            if all(np.nanmax(np.abs(factors - other) * figure.values[:, DISTANCE]) > 0.005 for other in tried):
                tried.append(factors)
                yield mistake

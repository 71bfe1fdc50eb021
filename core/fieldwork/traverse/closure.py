"""Runs a traverse through its angles and sides, and spreads the misclosures."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ...angles import signed, wrap
from ...arrays import Floats, Points
from ...plane import bearing, unit_vector

_ALONG_AN_AXIS = 1e-3
"""Where Σ|Δy| or Σ|Δx| is a smaller part of the length, its terms are mostly noise and make no weights."""


class Distribution(Enum):
    DIFFERENCES = "differences"
    LENGTHS = "lengths"


@dataclass(frozen=True)
class Figure:
    start: Points
    end: Points
    """NaN for an open traverse."""
    angles: Floats
    """One for each point. The first runs from +X and the last to +X: NaN at an end with no orientation."""
    sides: Floats
    is_ring: bool = False
    """The polygon's own angles close it, so the connecting angle takes no correction."""

    @property
    def oriented(self) -> tuple[bool, bool]:
        return bool(np.isfinite(self.angles[0])), bool(np.isfinite(self.angles[-1]))

    @property
    def is_open(self) -> bool:
        return bool(np.isnan(self.end).any())

    @property
    def angle_shares(self) -> Floats:
        """Each angle's share of the angular misclosure. An end with no orientation takes it all."""
        at_start, at_end = self.oriented
        shares = np.full(len(self.angles), float(at_start and at_end))
        shares[0] = not self.is_ring if at_start and at_end else at_end
        shares[-1] = at_start
        return shares / max(shares.sum(), 1.0)


@dataclass(frozen=True)
class Closure:
    """A misclosure is what should be, less what was measured. It is NaN where the traverse has none."""

    angular: float
    corrections: Floats
    bearings: Floats
    deltas: Points
    """Δy, Δx of each side, from the corrected bearings."""
    gap: Points
    shares: Points
    """Each side's share of `gap`."""
    yx: Points


def close(figure: Figure, distribution: Distribution = Distribution.DIFFERENCES) -> Closure:
    carried = np.cumsum(np.nan_to_num(figure.angles) - np.pi) + np.pi
    # Past the last angle, the direction of travel must be +X again.
    angular = float(signed(-carried[-1]))
    corrections = angular * figure.angle_shares
    bearings = (carried + np.cumsum(corrections))[:-1]
    if not any(figure.oriented):
        chord = figure.sides @ unit_vector(bearings)
        bearings = bearings + bearing(figure.start, figure.end) - bearing(np.zeros(2), chord)
    deltas = figure.sides[:, None] * unit_vector(bearings)
    gap = figure.end - figure.start - deltas.sum(axis=0)

    weights = np.column_stack([figure.sides, figure.sides])
    if distribution is Distribution.DIFFERENCES:
        weights = np.where(np.abs(deltas).sum(axis=0) > _ALONG_AN_AXIS * figure.sides.sum(), np.abs(deltas), weights)
    shares = weights / weights.sum(axis=0) * (not figure.is_open)
    yx = figure.start + np.vstack([np.zeros(2), np.cumsum(deltas + shares * np.nan_to_num(gap), axis=0)])
    if not all(figure.oriented):
        angular, corrections = np.nan, np.full(len(corrections), np.nan)
    return Closure(angular, corrections, wrap(bearings), deltas, gap, shares, yx)


def response(figure: Figure, closure: Closure, angles: Floats, sides: Floats) -> Floats:
    """How the points after the first move, (sides, 2, cases), for columns of small changes of the measurements."""
    turns = np.cumsum(angles - figure.angle_shares[:, None] * angles.sum(axis=0), axis=0)[:-1]
    across = (closure.deltas[:, ::-1] * (1.0, -1.0))[:, :, None]
    moves = across * turns[:, None] + unit_vector(closure.bearings)[:, :, None] * sides[:, None]
    if not any(figure.oriented):
        sideways = across.sum(axis=0)[:, 0]
        moves = moves - across * (sideways @ moves.sum(axis=0)) / (sideways @ sideways)
    return np.cumsum(moves - closure.shares[:, :, None] * moves.sum(axis=0), axis=0)


def heights(start: float, end: float, rises: Floats, sides: Floats) -> tuple[Floats, float]:
    """The height of each point, and the misclosure. Without one, heights run from each end as far as they can."""
    misclosure = float(end - start - rises.sum())
    rises = rises + np.nan_to_num(misclosure) * sides / sides.sum()
    forwards = start + np.r_[0.0, np.cumsum(rises)]
    backwards = end - np.r_[np.cumsum(rises[::-1])[::-1], 0.0]
    return np.where(np.isnan(forwards), backwards, forwards), misclosure

"""An error as a sum over independent measurements, so that errors which share some stay correlated."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, group_sum

_MOST_SOURCES = 2000


class ErrorTerms(NamedTuple):
    sources: Indices
    effects: Floats
    """(values, sources): how each value moves with one sigma of each source."""

    @classmethod
    def of_covariance(cls, sources: Indices, covariance: Floats) -> ErrorTerms:
        variances, axes = np.linalg.eigh(covariance)
        return cls(sources, axes * np.sqrt(np.maximum(variances, 0)))

    @property
    def covariance(self) -> Floats:
        return self.effects @ self.effects.T

    def through(self, jacobian: Floats) -> ErrorTerms:
        return ErrorTerms(self.sources, jacobian @ self.effects)

    def bounded(self, fresh_sources: Indices) -> ErrorTerms:
        """Hundreds of setups down a chain, the same covariance from new sources: memory then stays linear.

        The correlations with earlier setups are lost, so later mean errors come out too large.
        """
        if len(self.sources) <= _MOST_SOURCES:
            return self
        return ErrorTerms(fresh_sources, np.linalg.qr(self.effects.T)[1].T)


def summed(parts: Sequence[ErrorTerms]) -> ErrorTerms:
    if len(parts) == 1:
        return parts[0]
    named = np.concatenate([part.sources for part in parts])
    sources, effects = np.unique(named), np.concatenate([part.effects.T for part in parts])
    return ErrorTerms(sources, group_sum(sources.searchsorted(named), effects, len(sources)).T)

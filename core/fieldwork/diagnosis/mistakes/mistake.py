"""What every hypothesis of a mistake can do."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Indices, Mask
from ....problems import Problem
from ...findings import Finding
from ..context import Context
from ..figure import Figure
from ..fitting.allowances import Agreement
from ..fitting.fit import Fit
from ..mending import Mending

LEAST_IN_HEIGHT = 0.05
"""Metres. Lower, a pole that sinks or a roughly taped height is a finding."""


class Implicated(NamedTuple):
    """Sightings whose points are in doubt wherever the computation puts them."""

    sightings: Indices
    off: Floats
    """Metres that each may be off. NaN where its place is not what is in doubt."""


NOTHING = Implicated(np.zeros(0, dtype=np.intp), np.zeros(0))


class Mistake:
    """A subclass is a frozen dataclass, and speaks of points and sightings by their numbers in the survey."""

    unknowns = 1
    """How many values it is free to choose. Each costs the more, the further it has to reach."""

    def rarity(self, context: Context) -> float:
        """−2·ln of the odds that a job has this very mistake: 8 is 1 in 55, 11 is 1 in 245, and 14 is 1 in 1,100.

        The values are judgements, tuned on simulated jobs and not counted in real ones. A lower one finds smaller
        mistakes of its kind, but is named in place of the true cause, and in sound jobs. `make bench ONLY=findings`
        measures both.
        """
        raise NotImplementedError

    def rows(self, figure: Figure) -> Mask:
        """Those that it touches."""
        raise NotImplementedError

    def undone(self, figure: Figure) -> Figure:
        """The figure as it would be without this mistake."""
        raise NotImplementedError

    def findings(self, fit: Fit) -> list[Finding]:
        """`fit` is that of the figure with the mistake undone."""
        raise NotImplementedError

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        """Keeps the mistake from the computation as far as `leaves_out` allows, and says how. None if it does not."""
        return None

    def in_height(self, figure: Figure) -> Figure:
        """A figure of heights, without what this mistake in the plane does to it."""
        return figure

    def least_size(self, figure: Figure) -> float:
        """Metres. A smaller one is not worth a word."""
        least = figure.context.settings.least_mistake
        return least if figure.is_plane else max(least, LEAST_IN_HEIGHT)

    def is_lost_in_noise(self, size: float, agreement: Agreement) -> bool:
        """True for a size that the tail of a job's ordinary errors reaches now and then."""
        # About four sigmas: of the difference of two placings of the pole, and of a known point.
        return size < 6 * agreement.pole + 4 * agreement.known_points

    def implicated(self, fit: Fit) -> Implicated:
        return NOTHING

    def occupations(self, context: Context) -> Indices:
        """Those of a rover that are wrong if this is the mistake."""
        return np.zeros(0, dtype=np.intp)

    def is_credible(self, fit: Fit) -> bool:
        return True

    def cautious(self) -> Mistake:
        """The same mistake with no guess in it, for a computation that can do without."""
        return self

    def identity(self) -> Hashable:
        """Two hypotheses with one identity are one finding."""
        return self


def shot_from(context: Context, setups: Indices) -> Implicated:
    """All that some setups have measured."""
    sightings = np.flatnonzero(np.isin(context.survey.sightings.setup, setups))
    return Implicated(sightings, np.full(len(sightings), np.nan))

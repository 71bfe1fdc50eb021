"""How far each point may be off because of the findings."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...network.approximation.clusters import components
from .figure import DISTANCE, Figure
from .fitting.allowances import beyond_usual
from .fitting.fit import Fit
from .fitting.lost_checks import hidden_mistakes
from .mistakes.mistake import Implicated
from .positions import Adjusted, errors, positions

NOTICEABLE = 0.035
"""Metres by which two explanations must differ about a point, or by which one must leave it less certain. It is about a
third of `_WRONG`, which leaves room for the point's ordinary error. Lower, every finding warns the whole job."""
_UNPLACED = 2.0
"""Metres of mean error. Past it the linear estimate means little, and the point is said to be anywhere."""
_WRONG = 0.10
"""Metres by which a hidden mistake must be able to move a point, for the point to count as unchecked. It is what the
benchmark of the findings counts as a wrong point."""


@dataclass
class Doubts:
    """About the target of each sighting, and after them about its station."""

    figure: Figure
    """With every sighting, as it was booked."""
    finding: Indices
    """The one that puts each in doubt, or -1."""
    off: Floats
    """Metres. NaN where its place is not what is in doubt, and infinite where it could be anywhere."""
    expected: Floats
    """Where each lies once the mistakes are undone."""
    check_lost_by: Indices
    """The finding whose mistake has spoiled the only good check of each, or -1."""
    unmended: list[int] = field(default_factory=list)
    """The findings in this figure whose mistake is still in the data that the computation takes."""

    @classmethod
    def none(cls, figure: Figure) -> Doubts:
        count = 2 * len(figure)
        nowhere = np.full((count, figure.given.shape[1]), np.nan)
        return cls(figure, np.full(count, -1), np.full(count, np.nan), nowhere, np.full(count, -1))

    def implicate(self, implicated: Implicated, finding: int) -> None:
        self._add(implicated.sightings.astype(np.intp), implicated.off, finding)

    def expect(self, mended: Figure, adjusted: Adjusted) -> None:
        """`mended` is the figure with all its mistakes undone."""
        self.expected = np.where(_same_points(self.figure, mended)[:, None], positions(mended, adjusted), np.nan)

    def compare(self, chosen: tuple[Figure, Fit], other: tuple[Figure, Fit], finding: int) -> None:
        """Doubts whatever two explanations disagree about. Each comes with its version of the same setups."""
        self._add_differences(chosen, other, apart(chosen, other), chosen[1], finding)

    def weaken(self, as_booked: tuple[Figure, Fit], mended: tuple[Figure, Fit], finding: int) -> None:
        """Doubts the points that the figure no longer holds or checks well, once the mistake is out of it."""
        figure, fit = mended
        self._add_differences(as_booked, mended, np.zeros(2 * len(figure)), fit, finding)
        places, both_ends = (
            positions(figure, Adjusted.of(fit)),
            np.r_[figure.sighting, len(self.figure) + figure.sighting],
        )
        for step, in_all_distances in hidden_mistakes(as_booked[1], fit):
            longer = figure.values + in_all_distances * (np.arange(figure.values.shape[1]) == DISTANCE)
            moved = positions(replace(figure, values=longer), Adjusted.of(fit, step)) - places
            self.check_lost_by[both_ends[np.linalg.norm(moved, axis=1) > _WRONG]] = finding

    def _add_differences(
        self, chosen: tuple[Figure, Fit], other: tuple[Figure, Fit], moved: Floats, mended: Fit, finding: int
    ) -> None:
        weaker = np.sqrt(np.maximum(errors(*other) ** 2 - errors(*chosen) ** 2, 0)) * beyond_usual(
            other[0], mended.agreement
        )
        off = np.where(weaker > _UNPLACED, np.inf, moved + 2 * weaker * (weaker > NOTICEABLE))
        differ = np.flatnonzero((off > NOTICEABLE) & _same_points(chosen[0], other[0]))
        own = chosen[0]
        self._add(np.r_[own.sighting, len(self.figure) + own.sighting][differ], off[differ], finding)
        border = np.intersect1d(np.r_[own.target, own.station][differ], list(own.held_loosely))
        self.spread_from(border, finding)

    def spread_from(self, points: Indices, finding: int) -> None:
        """Doubts all that new points tie to the setups at `points`."""
        if not len(points):
            return
        figure, first_point = self.figure, int(self.figure.setup.max()) + 1
        ends, setups = np.r_[figure.station, figure.target], np.tile(figure.setup, 2)
        is_new = np.isnan(figure.given[ends, 0])
        part = components(first_point + len(figure.given), setups[is_new], first_point + ends[is_new])
        tied = np.flatnonzero(np.isin(part[setups], part[setups[np.isin(ends, points)]]))
        self._add(tied, np.full(len(tied), np.inf), finding)

    def _add(self, where: Indices, off: Floats, finding: int) -> None:
        """The finding that moves a point most is the one that its note names."""
        is_worse = (self.finding[where] < 0) | (off > np.nan_to_num(self.off[where]))
        self.finding[where[is_worse]], self.off[where[is_worse]] = finding, off[is_worse]


def apart(first: tuple[Figure, Fit], second: tuple[Figure, Fit]) -> Floats:
    """How far two explanations put each target and each station apart. NaN where they mean different points."""
    places = [positions(own, Adjusted.of(fit)) for own, fit in (first, second)]
    return np.where(_same_points(first[0], second[0]), np.linalg.norm(places[0] - places[1], axis=1), np.nan)


def _same_points(first: Figure, second: Figure) -> Mask:
    return np.r_[first.target == second.target, first.station == second.station]

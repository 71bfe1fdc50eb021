"""Tries single mistakes on outlines: which would explain a misclosure, and which the known corners could not show."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask, Matrices, transposed
from ..fieldwork.taping.similarity import Similarities
from ..network.distributions import chi_square_quantile
from .corner_precision import USUAL_ERROR
from .outline import Outlines

_MOVED = 0.1
"""Metres. A mistake that moves a corner less is lost among the errors of the known corners."""


@lru_cache
def _sound_squares(checks: int) -> float:
    """χ² of a rigid fit, which sound work passes once in a thousand."""
    return chi_square_quantile(0.999, checks)


class Trial(NamedTuple):
    """Outlines with one mistake undone. A sign or a length is tried on each side in turn, and a mirror image once."""

    corners: Matrices
    """By outline, side and corner."""
    misfit: Floats
    """By outline and side: the squared misses, as a share of what sound work stays under."""
    first_side: int
    """The sides before it are left as they are, or only turn the outline as a whole."""


class Trials:
    """Fits outlines onto their known corners rigidly, for a stretch would swallow a part of any mistake.

    `corners` are in the outlines' axes and at the grid's scale. `closure_limit` is NaN but where an outline returns.
    `of_tape` are the squared misses that the errors of each outline's lengths are expected to leave.
    """

    def __init__(self, outlines: Outlines, corners: Floats, closure_limit: Floats, of_tape: Floats) -> None:
        self._outlines, self._corners, self._closure_limit = outlines, corners, closure_limit
        is_known, side = outlines.is_known, np.arange(corners.shape[1])
        count = is_known.sum(axis=1, keepdims=True)
        self.checks = 2 * count - 3
        self._count, self._follows = count, side >= side[:, None]
        known = np.where(is_known, outlines.known - np.nansum(outlines.known, axis=1, keepdims=True) / count, 0)
        self._weights = np.stack([is_known, known.conj()])
        self._known_squares = (np.abs(known) ** 2).sum(axis=1, keepdims=True)
        self.of_tape = of_tape[:, None]
        stated, usual = (
            (np.maximum(outlines.known_variance, least) * is_known).sum(axis=1, keepdims=True) / count
            + self.of_tape / self.checks
            for least in (0, USUAL_ERROR**2)
        )
        distinct, each = np.unique(self.checks[:, 0], return_inverse=True)
        quantile = np.array([_sound_squares(checks) for checks in distinct.tolist()])[each, None]
        self._sound, self._stated_share = quantile * usual, stated / usual
        squares = self.squares = self._squares(corners[:, None])
        self.miss, self.miss_limit = np.sqrt(squares / count), np.sqrt(self._sound / count)
        """The root mean square by which each outline misses its known corners, and its limit."""
        self._misfit = self._tried(corners[:, None]).misfit
        # So few misses estimate a variance poorly. Where the usual error accounts for them, it is the most assumed.
        shown = np.minimum(squares / self.checks, np.where(squares > self._sound, np.inf, usual))
        self.variance_factor = np.where(squares > quantile * stated, shown / stated, 1.0)
        """How many times the stated variances are too small, where the known corners prove it, and else 1."""

    def _squares(self, corners: Matrices) -> Floats:
        """Σ |known − turn·corner|² about the centres, for the best turn."""
        total, cross = np.abs(np.einsum("osc,woc->wos", corners, self._weights))
        squared = np.einsum("osc,oc->os", corners.real**2 + corners.imag**2, self._weights[0].real)
        return np.maximum(squared - total**2 / self._count - 2 * cross + self._known_squares, 0)

    def _tried(self, corners: Matrices, first_side: int = 0) -> Trial:
        misfit, (outline, last) = self._squares(corners) / self._sound, np.nonzero(self._outlines.returns)
        gap = corners[outline, :, last] - corners[outline, :, self._outlines.first_visit[outline, last]]
        np.add.at(misfit, outline, np.abs(gap / self._closure_limit[outline, last, None]) ** 2)
        return Trial(corners, misfit, first_side)

    def mirror(self) -> Trial:
        return self._tried(self._corners.conj()[:, None])

    def signs(self) -> Trial:
        """The other sign turns all that follows by a half circle about the corner before it."""
        corners, pivot = self._corners[:, None], np.roll(self._corners, 1, axis=1)[:, :, None]
        return self._tried(np.where(self._follows, 2 * pivot - corners, corners), first_side=2)

    def lengths(self, change: Floats | float) -> Trial:
        """Each side longer by `change` metres."""
        shift = self._follows * (change * self._outlines.headings)[:, :, None]
        return self._tried(self._corners[:, None] + shift, first_side=1)

    def best_lengths(self, longer: Trial, shorter: Trial) -> Trial:
        """Each side at the length that fits best, which is the vertex of a parabola through trials of a metre.

        Almost any side could mend a lone distance so. Where nothing else is checked, the sides stay as they are.
        """
        change = (shorter.misfit - longer.misfit) / (longer.misfit + shorter.misfit - 2 * self._misfit) / 2
        return self.lengths(change * ((self._count > 2) | self._outlines.returns.any(axis=1, keepdims=True)))

    def explains(self, trial: Trial, is_past: Mask) -> Mask:
        """By outline and side: the trial fits, and misses by under half as much as the outline, which does not.

        An outline that is past no limit is held to the stated precision.
        """
        allowed = np.where(is_past, 1.0, self._stated_share)
        return (trial.misfit <= allowed) & (4 * trial.misfit < self._misfit) & (is_past | (self._misfit > allowed))

    def hides(self, trial: Trial, position: Floats) -> Mask:
        """By outline, corner and side: the trial fits too, and would move the corner from its `position`."""
        fits, hidden = trial.misfit <= 1, np.zeros(trial.corners.shape, dtype=bool)
        fits[:, : trial.first_side] = False
        outline, side = np.nonzero(fits)
        corners, known = trial.corners[outline, side], self._outlines.known[outline]
        is_known = ~np.isnan(known)
        fit = Similarities(np.nonzero(is_known)[0], corners[is_known], known[is_known])
        hidden[outline, side] = (
            np.abs(fit.on_grid(np.arange(len(known))[:, None], corners) - position[outline]) > _MOVED
        )
        return transposed(hidden)

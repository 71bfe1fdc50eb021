"""Tries single mistakes on outlines: which would explain a misclosure, and which the known corners could not show."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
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
    """Outlines with one mistake undone. A sign or a length is tried on each side in turn, and a mirror image once.

    The trial of a side takes the corner that it leads to, and all that follow, to `turn`·corner + `shift`.
    """

    corners: Floats
    turn: int
    shift: Floats
    """By outline and side."""
    misfit: Floats
    """By outline and side: the squared misses, as a share of what sound work stays under."""

    def corner(self, outline: Indices, side: Indices, corner: Indices) -> Floats:
        """Returns where the trial of a side puts a corner. The three broadcast together."""
        place = self.corners[outline, corner]
        return np.where(corner >= side, self.turn * place + self.shift[outline, side], place)


class Trials:
    """Fits outlines onto their known corners rigidly, for a stretch would swallow a part of any mistake.

    `corners` are in the outlines' axes and at the grid's scale. `closure_limit` is NaN but where an outline returns.
    `of_tape` are the squared misses that the errors of each outline's lengths are expected to leave.
    """

    def __init__(self, outlines: Outlines, corners: Floats, closure_limit: Floats, of_tape: Floats) -> None:
        self._outlines, self._corners, self._closure_limit = outlines, corners, closure_limit
        self.of_tape, self._is_known = of_tape[:, None], outlines.is_known
        count = self._count = self._is_known.sum(axis=1, keepdims=True)
        self.checks, known = 2 * count - 3, np.nan_to_num(outlines.known)
        self._known = np.where(self._is_known, known - known.sum(axis=1, keepdims=True) / count, 0).conj()
        parts = np.array([self._is_known, self._known, corners * self._is_known, corners * self._known])
        self._moved_sums = np.cumsum(parts[:, :, ::-1], axis=2)[:, :, ::-1]
        """By outline and side: of 1, conj(known), corner and their product, over the known corners that it moves."""
        self._total, self._cross = self._moved_sums[2:, :, :1]
        self._squared = ((np.abs(corners) ** 2 + np.abs(self._known) ** 2) * self._is_known).sum(axis=1, keepdims=True)

        stated, usual = (
            (np.maximum(outlines.known_variance, least) * self._is_known).sum(axis=1, keepdims=True) / count
            + self.of_tape / self.checks
            for least in (0, USUAL_ERROR**2)
        )
        distinct, each = np.unique(self.checks[:, 0], return_inverse=True)
        quantile = np.array([_sound_squares(checks) for checks in distinct.tolist()])[each, None]
        self._sound, self._stated_share = quantile * usual, stated / usual
        squares = self.squares = self._squares(self._squared, self._total, self._cross)
        self.miss, self.miss_limit = np.sqrt(squares / count), np.sqrt(self._sound / count)
        """The root mean square by which each outline misses its known corners, and its limit."""
        self._misfit = self._tried(corners, 1, np.zeros_like(squares), squares).misfit
        # So few misses estimate a variance poorly. Where the usual error accounts for them, it is the most assumed.
        shown = np.minimum(squares / self.checks, np.where(squares > self._sound, np.inf, usual))
        self.variance_factor = np.where(squares > quantile * stated, shown / stated, 1.0)
        """How many times the stated variances are too small, where the known corners prove it, and else 1."""

    def _squares(self, squared: Floats, total: Floats, cross: Floats) -> Floats:
        """Σ |known − turn·corner|² about the centres, for the best turn.

        It takes Σ (|corner|² + |known|²), Σ corner and Σ corner·conj(known), over the known corners.
        """
        return np.maximum(squared - np.abs(total) ** 2 / self._count - 2 * np.abs(cross), 0)

    def _tried(self, corners: Floats, turn: int, shift: Floats, squares: Floats) -> Trial:
        """Adds the gaps of the loops to the misses of the known corners."""
        trial, side = Trial(corners, turn, shift, squares / self._sound), np.arange(shift.shape[1])
        outline, last = (index[:, None] for index in np.nonzero(self._outlines.returns))
        first = self._outlines.first_visit[outline, last]
        gap = trial.corner(outline, side, last) - trial.corner(outline, side, first)
        np.add.at(trial.misfit, outline[:, 0], np.abs(gap / self._closure_limit[outline, last]) ** 2)
        return trial

    def _moved(self, turn: int, shift: Floats) -> Trial:
        """The sums of the fit change only by what the moved corners add, so no trial is laid out."""
        count, known, corners, products = self._moved_sums
        squared = self._squared + 2 * turn * (shift.conj() * corners).real + count.real * np.abs(shift) ** 2
        total = self._total + (turn - 1) * corners + shift * count
        cross = self._cross + (turn - 1) * products + shift * known
        return self._tried(self._corners, turn, shift, self._squares(squared, total, cross))

    def mirror(self) -> Trial:
        mirrored = self._corners.conj()
        cross = np.einsum("oc,oc->o", mirrored, self._known)[:, None]
        return self._tried(mirrored, 1, 0 * cross, self._squares(self._squared, self._total, cross))

    def signs(self) -> Trial:
        """The other sign turns all that follows by a half circle about the corner before it."""
        return self._moved(-1, 2 * np.roll(self._corners, 1, axis=1))

    def lengths(self, change: Floats | float) -> Trial:
        """Each side longer by `change` metres."""
        return self._moved(1, change * self._outlines.headings)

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

    def hides(self, trial: Trial, position: Floats, first_side: int = 0) -> Mask:
        """By outline, corner and side: the trial fits too, and would move the corner from its `position`.

        The trials before `first_side` change nothing, or only turn the outline as a whole.
        """
        hidden = np.zeros((*position.shape, trial.misfit.shape[1]), dtype=bool)
        outline, side = np.nonzero((trial.misfit <= 1) & (np.arange(hidden.shape[2]) >= first_side))
        if len(outline):
            corners = trial.corner(outline[:, None], side[:, None], np.arange(position.shape[1]))
            is_known, each = self._is_known[outline], np.arange(len(outline))[:, None]
            fit = Similarities(np.nonzero(is_known)[0], corners[is_known], self._outlines.known[outline][is_known])
            hidden[outline, :, side] = np.abs(fit.on_grid(each, corners) - position[outline]) > _MOVED
        return hidden

"""How good the known corners are, as the misclosures of a whole table of outlines show it."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..network.distributions import chi_square_quantile

USUAL_ERROR = 0.035
"""Metres. A known corner may have this mean error whatever is stated: it is what a survey line's limit allows for."""
USUAL_TAPE_ERROR = 0.01
"""Metres: of a length that is taped along a wall. The default precision of distances is that of a total station."""
_CONFIDENCE = 0.95
"""Of the test of a stated error. A false alarm only raises some mean errors, so the test need not be stricter."""
_ENOUGH_CHECKS = 10
"""So many give the mean error to within a quarter."""


@dataclass
class Misses:
    """By how much the sound outlines miss their known corners in a rigid fit, summed over the table."""

    squares: float = 0.0
    of_tape: float = 0.0
    """The part of `squares` that the errors of the lengths account for."""
    checks: int = 0
    """The degrees of freedom: 2n − 3 for an outline with n known corners."""
    corners: int = 0
    """How many different known corners the outlines stand on."""

    @property
    def independent_checks(self) -> int:
        """Outlines on the same corners only repeat one another's misclosures."""
        return max(min(self.checks, 2 * self.corners - 3), 0)

    @property
    def are_enough(self) -> bool:
        return self.independent_checks >= _ENOUGH_CHECKS

    @property
    def variance(self) -> float:
        """Of a coordinate of a known corner."""
        return max(self.squares - self.of_tape, 0) / max(self.checks, 1)

    def sigma(self, stated: float) -> float:
        """Returns the stated standard deviation of a known coordinate, or a larger one if the misses refute it.

        A few misses estimate it poorly, so it passes the usual error only if they refute that too.
        """
        if not self._refute(stated):
            return stated
        shown, usual = math.sqrt(self.variance), max(stated, USUAL_ERROR)
        return shown if self._refute(usual) else min(shown, usual)

    def feared_sigma(self, feared: float) -> float:
        """Returns how rough the corners may yet be. `feared` counts as one more check, and so fades as they add up."""
        return math.sqrt((feared**2 + self.independent_checks * self.variance) / (1 + self.independent_checks))

    def _refute(self, sigma: float) -> bool:
        if not (checks := self.independent_checks):
            return False
        expected = self.checks * sigma**2 + self.of_tape
        return self.squares / expected > chi_square_quantile(_CONFIDENCE, checks) / checks

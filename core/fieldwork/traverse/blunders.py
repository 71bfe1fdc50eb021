"""Looks for the one angle or side whose change would close a traverse.

Each is mended in turn, and what is then left of the misclosures is weighed by its covariance. For an angle this is the
station where the runs from both ends meet; for a side, the one parallel to the gap.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...angles import signed
from ...arrays import Floats, Mask
from ...plane import bearing, unit_vector
from ...precision import Precision
from .closure import Figure

_CENTRING, _CONTROL = 0.002, 0.01
"""Metres. Real misclosures also hold errors of centring and of the known points, which must not pick the suspect."""
_AS_GOOD = 6.0
"""A χ² so much greater is a twentieth as likely."""


@dataclass(frozen=True)
class Suspect:
    is_angle: bool
    place: int
    """The point of the angle, or the point at which the side starts."""
    error: float
    """Measured less true."""
    misfit: float
    mended: Figure


def suspects(figure: Figure, precision: Precision, unsteady: Mask, tick: Callable[[], None]) -> list[Suspect]:
    """The most likely one, then those that fit nearly as well. The traverse has at least one orientation.

    `unsteady` marks the angles, then the sides, whose own readings disagree. These go first among equals.
    """
    measured = np.r_[figure.angles, figure.sides]
    count, found = len(figure.angles), []
    for which in np.flatnonzero(np.isfinite(measured)).tolist():
        # Turning a ring about its known point closes nothing.
        if figure.is_ring and which == 0:
            continue
        tick()
        mended = measured.copy()
        if which < count:
            mended[which] += _turn(figure, which)
        misfit = np.inf
        for _step in range(2):
            trial = replace(figure, angles=mended[:count], sides=mended[count:])
            left, effects, weight = _conditions(trial, precision)
            pull = weight @ effects[which]
            change = float(pull @ left / max(pull @ effects[which], 1e-30))
            misfit = float(left @ weight @ left - change * (pull @ left))
            mended[which] += change
        if mended[count:].min() > 0:
            error = measured[which] - mended[which]
            error = float(signed(error)) if which < count else error
            misfit -= 2 * _AS_GOOD * unsteady[which]
            trial = replace(figure, angles=mended[:count], sides=mended[count:])
            found.append(Suspect(which < count, which if which < count else which - count, error, misfit, trial))
    found.sort(key=lambda suspect: suspect.misfit)
    return [suspect for suspect in found if suspect.misfit <= found[0].misfit + _AS_GOOD]


def _run(figure: Figure) -> tuple[Floats, Floats, float]:
    """With nothing spread: each point's way to the far end, each side's direction, and the angular misclosure.

    The run starts from an oriented end, and stays fixed there.
    """
    carried = np.cumsum(np.nan_to_num(figure.angles) - np.pi) + np.pi
    angular = float(signed(-carried[-1]))
    ahead = unit_vector(carried[:-1] + (0.0 if figure.oriented[0] else angular))
    points = np.vstack([np.zeros(2), np.cumsum(figure.sides[:, None] * ahead, axis=0)])
    return (points[-1] - points if figure.oriented[0] else -points), ahead, angular


def _gap(figure: Figure, ahead: Floats) -> Floats:
    return figure.end - figure.start - figure.sides @ ahead


def _turn(figure: Figure, place: int) -> float:
    """The change of one angle that closes the traverse best. It may be far too large for a linear step."""
    arms, ahead, angular = _run(figure)
    if all(figure.oriented):
        return angular
    # With the orientation at the end, it is the part before the angle that swings, and the other way.
    sense, origin = 1.0 if figure.oriented[0] else -1.0, np.zeros(2)
    wanted = arms[place] + sense * _gap(figure, ahead)
    return sense * float(signed(bearing(origin, wanted) - bearing(origin, arms[place])))


def _conditions(figure: Figure, precision: Precision) -> tuple[Floats, Floats, Floats]:
    """The misclosures, how each angle and side takes from them, and their weight matrix."""
    arms, ahead, angular = _run(figure)
    by_angle = np.column_stack([arms[:, ::-1] * (1.0, -1.0), np.ones(len(arms))])
    effects = np.vstack([by_angle, np.column_stack([ahead, np.zeros(len(ahead))])])
    lengths = np.maximum(np.abs(figure.sides), 1.0)
    centring = (_CENTRING / np.r_[lengths[0], lengths]) ** 2 + (_CENTRING / np.r_[lengths, lengths[-1]]) ** 2
    variances = np.r_[2 * precision.angle**2 + centring, precision.of_distance(lengths) ** 2 + _CENTRING**2]
    variances[: len(arms)] *= np.isfinite(figure.angles)
    covariance = (effects.T * variances) @ effects + np.diag([2 * _CONTROL**2, 2 * _CONTROL**2, 0.0])
    size = 3 if all(figure.oriented) else 2
    left = np.r_[_gap(figure, ahead), angular]
    return left[:size], effects[:, :size], np.linalg.inv(covariance[:size, :size])

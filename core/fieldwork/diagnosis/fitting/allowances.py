"""How inexact sound work may be. The data choose among these grades, so that no user has to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Indices
from ..figure import Figure

POLE = np.array([0.0, 0.004, 0.010])
"""Metres: the sigma of a prism on a tripod, on a pole that is held with care, and on one that is not. This and the next
two give the three grades of measuring. They are judgements: a looser last grade takes small mistakes for rough work,
and a tighter one rough work for mistakes."""
_DETAIL_MARK = np.array([0.003, 0.010, 0.020])
"""Metres: how well a corner or a stone is found again."""
_INSTRUMENT = np.array([1.0, 1.3, 2.5])
"""Times the stated precision."""
_KNOWN_SHARE = np.array([0.0, 0.08, 0.2, 0.4, 0.7, 1.0])
"""Of the largest mean error of a known point. By default that is 0 to 5 cm, in steps close enough for any list to be
near one."""
_STATED_FACTOR = np.array([1.0, 1.0, 1.0, 1.0, 1.5, 2.0])
"""Of a known point's own m_xy, which receivers tend to flatter."""
CHANCES = np.outer([0.45, 0.45, 0.1], [0.2, 0.1, 0.25, 0.25, 0.12, 0.08])
"""Before the data are seen: of each grade of the measurements with each grade of the known points. They are judgements,
which count only where checks are few. Rough grades are rare, or they would explain small mistakes away."""
USUAL, HELD, LOOSEST = (1, 2), (2, 0), (2, 5)
"""Three of those pairs. With `HELD` the known points stay, as they do in the computation."""
_FAVOURED = 2.0
"""By so much the data must raise the chance that something is exact, for it to count as such. At 1, a few checks that
agree by chance would do, and mean errors would be too small."""
_RULED_OUT = 0.05
"""The chance under which rough known points need not be allowed for. It is the usual 5 %. Higher, mean errors are too
small where checks are few."""
_EXACT, _LOOSE = 0.001, 1.0
"""Metres of sigma: the millimetre of a list, and the border of a neighbourhood, which must be held without straining
it."""
_IN_HEIGHT, _AS_CHECK = 1.5, 2.0
"""A known height, and a known point that is only a check, may be so many times less exact. Lower, ordinary heights and
map points are findings; higher, wrong ones pass."""


@dataclass(frozen=True)
class Agreement:
    """How inexact the data show themselves to be, as sigmas in metres. 0 where they speak for exact."""

    known_points: float = 0.0
    pole: float = 0.0
    known_allowed_for: float = 0.0
    """What mean errors take for the known points. A few checks may speak for exact ones, and not rule out rough."""


def row_variances(figure: Figure, sigmas: Floats) -> Floats:
    """(grades, *sigmas.shape), for sigmas in metres whose last two axes are the figure's rows and columns."""
    placing = figure.centring**2 + POLE[:, None] ** 2 + (_DETAIL_MARK[:, None] * figure.to_detail) ** 2
    leading = (len(POLE), *[1] * (sigmas.ndim - 2))
    return (_INSTRUMENT.reshape(*leading, 1, 1) * sigmas) ** 2 + placing.reshape(*leading, -1, 1)


def known_sigmas(figure: Figure, points: Indices) -> Floats:
    """(grades, *points.shape), as if all of `points` were known."""
    context, known = figure.context, figure.context.survey.known
    listed = np.where((points >= 0) & (points < len(known)), points, -1)
    by_grade = (-1, *[1] * points.ndim)
    factor = np.where(np.r_[context.is_detail[: len(known)], False][listed], _AS_CHECK, 1.0)
    assumed = _KNOWN_SHARE.reshape(by_grade) * context.settings.known_error * factor
    stated = _STATED_FACTOR.reshape(by_grade) * np.r_[context.known_errors, np.nan][listed]
    sigmas = np.maximum(np.where(np.isnan(stated), assumed, stated), _EXACT) * (1.0 if figure.is_plane else _IN_HEIGHT)
    return np.where(np.isin(points, list(figure.held_loosely)), _LOOSE, sigmas) if figure.held_loosely else sigmas


def agreement(figure: Figure, chances: Floats) -> Agreement:
    """`chances` are those of the grades once the data are seen."""
    known = _KNOWN_SHARE * figure.context.settings.known_error * (1.0 if figure.is_plane else _IN_HEIGHT)
    of_known, of_pole = (_sigma(own, chances.sum(axis), CHANCES.sum(axis)) for axis, own in enumerate((known, POLE)))
    may_be_rough = of_known or chances[:, USUAL[1] :].sum() > _RULED_OUT
    return Agreement(of_known, of_pole, float(np.sqrt(chances.sum(axis=0) @ known**2)) if may_be_rough else 0.0)


def beyond_usual(figure: Figure, found: Agreement) -> float:
    """How many times less exact the known points are than the usual allowance has them. At least 1."""
    usual = _KNOWN_SHARE[USUAL[1]] * figure.context.settings.known_error * (1.0 if figure.is_plane else _IN_HEIGHT)
    return max(found.known_points / max(usual, _EXACT), 1.0)


def is_very_rough(figure: Figure, found: Agreement) -> bool:
    """True where the known points would have to be nearly as rough as they are allowed to be."""
    return beyond_usual(figure, found) * _KNOWN_SHARE[USUAL[1]] > _KNOWN_SHARE[-2]


def _sigma(sigmas: Floats, chances: Floats, before: Floats) -> float:
    return 0.0 if chances[0] > _FAVOURED * before[0] else float(np.sqrt(chances @ sigmas**2))

"""Tells apart the places that rows have given to one number. A mean of two places would be neither."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Points
from ..plane import distance
from ..points import SAME_DETAIL

_SIGMAS = 3.7
"""Of the distance between two determinations. With it, one sound pair in a million is parted."""
_MOST_PLACES = 50


class Place(NamedTuple):
    determinations: Indices
    apart: float
    """Metres from the place that keeps the number."""


def other_places(yx: Points, variances: Floats, readings: Indices) -> list[Place]:
    """Of one number's determinations, each with the trace of its covariance and the numbers of its readings.

    The place with most keeps the number. Rows that share a reading with it are of the same point, whatever they give.
    """
    rest, places = np.arange(len(yx)), list[Indices]()
    while len(rest) and len(places) < _MOST_PLACES:
        allowed = np.maximum(_SIGMAS * np.sqrt(variances[rest] + variances[rest[0]]), SAME_DETAIL)
        is_here = distance(yx[rest], yx[rest[0]]) <= allowed
        places.append(rest[is_here])
        rest = rest[~is_here]
    main = max(places, key=len)
    others = [*(own for own in places if own is not main), *rest[:, None]]
    return [
        Place(own, float(distance(yx[own[0]], yx[main[0]])))
        for own in others
        if not np.isin(readings[own], readings[main]).any()
    ]

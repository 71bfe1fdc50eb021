"""Whether a sight to a number is a sight to the place that has that number, told from each setup's own shape."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...arrays import Floats, Groups, take
from ...plane import to_complex
from ...points import PointSet
from ..observations import Observations

OTHER_PLACE = 3.0
"""Metres. A false fix is nearer, and so is a point with an offset from its prism."""
_SAME_LENGTH = 0.3
"""Metres. It leaves room for a rover's error and a scale that is not applied. Higher, other points fit by chance."""
_MOST_TRIED = 6
"""Of a setup's first points, which are its orientations as a rule."""


@np.errstate(all="ignore")
def misses_of_sights(recorded: Observations, places: PointSet) -> Floats:
    """Returns how far each row ends from the place of its target, in metres. It is NaN where that cannot be told."""
    level = np.fmax(recorded.distance, recorded.grid_dist)
    # In face II the sine is negative, which turns the direction back.
    level = np.where(np.isnan(level), recorded.slope_dist * np.sin(recorded.zenith), level)
    local = level * np.exp(1j * recorded.direction)
    stations, targets = (
        to_complex(take(places.yx, places.index.find(ids))) for ids in (recorded.station, recorded.target)
    )
    rows, setups = np.flatnonzero(np.isfinite(local + targets)), recorded.number_setups()
    by_setup, misses = Groups(setups[rows], setups.max(initial=-1) + 1), np.full(len(recorded), np.nan)
    for setup in np.flatnonzero(by_setup.sizes).tolist():
        own = rows[by_setup[setup]]
        misses[own] = _misses(np.r_[0, local[own]], np.r_[stations[own[0]], targets[own]])[1:]
    return misses


def _misses(local: Floats, places: Floats) -> Floats:
    """The station comes first. The setup is laid on the two points with which most of the others agree."""
    best, most = np.full(len(local), np.nan), 0
    for first, second in combinations(range(min(len(local), _MOST_TRIED)), 2):
        side, listed = local[second] - local[first], places[second] - places[first]
        if abs(listed) > OTHER_PLACE and abs(abs(side) - abs(listed)) < _SAME_LENGTH:
            laid = places[first] + (local - local[first]) * listed / side
            if (agreeing := (np.abs(laid - places) < OTHER_PLACE).sum()) > most:
                # A point at the right distance may only have been sighted with a circle that has moved.
                may_be_turned = np.abs(np.abs(places - laid[0]) - np.abs(local)) < _SAME_LENGTH
                best, most = np.where(may_be_turned, np.nan, np.abs(laid - places)), agreeing
    return best

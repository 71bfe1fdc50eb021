"""Tells a survey's control from its detail points."""

from __future__ import annotations

import numpy as np

from ...arrays import Indices, Mask
from ..observations import DETAIL, ORIENTATION
from ..sightings import Survey


def control_sightings(survey: Survey) -> Mask:
    """Those that aim at a station, at an orientation, or at a point that only an intersection can give."""
    sightings, count = survey.sightings, len(survey.ids)

    def aimed_at(rows: Mask) -> Mask:
        return np.bincount(sightings.target[rows], minlength=count) > 0

    is_station = np.bincount(survey.setups.station, minlength=count) > 0
    setups = _setups_that_see(survey)
    polar = aimed_at(np.isfinite(sightings.direction + np.fmax(sightings.distance, sightings.grid_dist)))
    # An orientation that one setup alone names is a mistyped number, not a new point.
    is_control = is_station | ((setups > 1) & (aimed_at(sightings.role == ORIENTATION) | ~polar))
    # A known point that is measured as a detail is a check, and must stay independent to be one.
    is_known = sightings.target < len(survey.known)
    return np.where(is_known, (sightings.role != DETAIL) | is_station[sightings.target], is_control[sightings.target])


def linking_sightings(survey: Survey, unsolved: Mask) -> Mask:
    """Those of the detail points that the `unsolved` setups share with others, and that may tie them in."""
    sightings = survey.sightings
    is_link = np.bincount(sightings.target[unsolved[sightings.setup]], minlength=len(survey.ids)) > 0
    is_link &= (_setups_that_see(survey) > 1) & (np.arange(len(is_link)) >= len(survey.known))
    return is_link[sightings.target]


def _setups_that_see(survey: Survey) -> Indices:
    sightings, count = survey.sightings, len(survey.ids)
    return np.bincount(np.unique(sightings.setup * count + sightings.target) % count, minlength=count)

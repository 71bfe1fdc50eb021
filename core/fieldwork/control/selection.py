"""Tells a survey's control from its detail points, and free stations that share a number from each other."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Mask, first_of_group, texts
from ...plane import distance
from ...problems import Problem, RowNotes, problem
from ..observations import DETAIL, ORIENTATION
from ..polar.walk import FREE_STATION, RESECTION, Walk
from ..reduction import Survey
from ..settings import FieldSettings

_SAME_PLACE = 0.03
"""Metres between two setups of a free station that nothing sights. Farther apart, the tripod was moved."""
_SAME_MARK = 1.0
"""The same for one that is sighted, and so is marked. A smaller gap is left to the search for blunders."""


def control_sightings(survey: Survey) -> Mask:
    """Those that aim at a station, at an orientation, or at a point that only an intersection can give."""
    seen, count = survey.sightings, len(survey.ids)

    def aimed_at(rows: Mask) -> Mask:
        return np.bincount(seen.target[rows], minlength=count) > 0

    is_station = np.bincount(survey.setups.station, minlength=count) > 0
    setups = np.bincount(np.unique(seen.setup * count + seen.target) % count, minlength=count)
    polar = aimed_at(np.isfinite(seen.direction + np.fmax(seen.distance, seen.grid_dist)))
    # An orientation that one setup alone names is a mistyped number, not a new point.
    is_control = is_station | ((setups > 1) & (aimed_at(seen.role == ORIENTATION) | ~polar))
    # A known point that is measured as a detail is a check, and must stay independent to be one.
    is_known = seen.target < len(survey.known)
    return np.where(is_known, (seen.role != DETAIL) | is_station[seen.target], is_control[seen.target])


def with_moved_stations_apart(survey: Survey, settings: FieldSettings) -> tuple[Survey, list[Problem]]:
    """A free station's number is often used again for another place. Such a later setup gets a point of its own."""
    stations, count = survey.setups.station.copy(), len(survey.ids)
    unsighted = np.bincount(survey.sightings.target, minlength=count) == 0
    again = (np.bincount(stations, minlength=count) > 1)[stations] & (stations >= len(survey.known))
    if not again.any():
        return survey, []
    with np.errstate(all="ignore"):
        walk = Walk(replace(survey, notes=RowNotes(len(survey.notes))), settings)
        walk.run(lambda _share: None)
    free = np.flatnonzero(again & np.isin(walk.method, (FREE_STATION, RESECTION)))
    apart = distance(
        walk.station_yx[free], walk.station_yx[free[first_of_group(stations[free], count)[stations[free]]]]
    )
    moved = apart > np.where(unsighted[stations[free]], _SAME_PLACE, _SAME_MARK)
    ids, taken, warnings = survey.ids.tolist(), set(survey.ids.tolist()), []
    for setup, gap in zip(free[moved].tolist(), apart[moved].tolist()):
        old, number = ids[stations[setup]], 2
        while (name := f"{old}-{number}") in taken:
            number += 1
        stations[setup] = len(ids)
        ids.append(name)
        taken.add(name)
        warnings.append(problem("setups_split", id=old, apart=gap, name=name))
    sightings = replace(survey.sightings, station=stations[survey.sightings.setup])
    return replace(
        survey, ids=texts(ids), setups=replace(survey.setups, station=stations), sightings=sightings
    ), warnings

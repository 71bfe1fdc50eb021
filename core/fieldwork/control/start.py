"""A survey that starts from one known station and a bearing, which was keyed in or is simply the circle's zero."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import take
from ...plane import bearing, distance, polar_point
from ...points import PointSet
from ...problems import Problem, RowNotes, problem
from ..observations import ORIENTATION, Observations
from ..places import setup_scales
from ..polar.walk import POLAR
from ..rays import aimed_at_points, distance_sigmas
from ..reduction import reduce_observations
from ..settings import FieldSettings

_SAME_STATION, _SAME_SCALE = 0.05, 5e-4
"""Metres, and a share of the sight, within which the controller's point shows that it stood on the same station."""


class Start(NamedTuple):
    known: PointSet
    """The given points, and after them the end of the first side."""
    notes: RowNotes
    """Of the recorded rows."""
    assumption: Problem


@np.errstate(all="ignore")
def started(
    recorded: Observations, known: PointSet, notes: RowNotes, settings: FieldSettings, controller: PointSet
) -> Start | None:
    """Returns the longest side of the first setup as the survey's orientation, if just one known point is measured.

    Its bearing is the controller's, or in a local system the circle's. None where there is neither.
    """
    used = known.index.find(np.r_[recorded.station, recorded.target])
    if len(np.unique(used[used >= 0])) != 1:
        return None
    survey, station = reduce_observations(recorded, known, notes.copy(), settings), int(used.max())
    sightings, setups = survey.sightings, np.flatnonzero(survey.setups.station == station)
    if not len(setups):
        return None
    rows = survey.by_setup[setups[0]]
    bearings, _level, stretch = (column[rows] for column in aimed_at_points(sightings))
    lengths = survey.grid_distances(setup_scales(survey, settings.scale).scale)[rows] * stretch
    ids = survey.ids[sightings.target[rows]]
    if not settings.is_local:
        theirs = take(controller.yx, controller.index.find(ids, exactly=True))
        agrees = np.abs(distance(known.yx[station], theirs) - lengths) < _SAME_STATION + _SAME_SCALE * lengths
        bearings = np.where(agrees, bearing(known.yx[station], theirs), np.nan)
    if not np.isfinite(bearings + lengths).any():
        return None
    side = [int(np.nanargmax(lengths + 0 * bearings))]
    row, m_xy = rows[side], distance_sigmas(sightings)[rows[side]]
    end = PointSet(ids[side], polar_point(known.yx[station], bearings[side], lengths[side]), m_xy=m_xy)
    end = end.changed(
        z=known.z[station] + sightings.dh[row], code=sightings.code[row], method=np.array([POLAR], object)
    )

    # A keyed bearing comes with a sight to a mark that has neither coordinates nor a distance.
    is_seen_once = np.bincount(sightings.target)[sightings.target[rows]] == 1
    marks = survey.rows_of(rows[is_seen_once & np.isnan(lengths) & (sightings.role[rows] == ORIENTATION)])
    code = "local_system_started" if settings.is_local else "bearing_of_the_controller"
    exact = known.changed(m_xy=np.where(np.arange(len(known)) == station, np.nan_to_num(known.m_xy), known.m_xy))
    assumption = problem(code, station=known.ids[station], id=end.ids[0], angle=float(bearings[side][0]))
    return Start(exact.followed_by(end), notes.skipping(marks, "sight_of_keyed_bearing"), assumption)

"""A given point that the rover has put elsewhere. Either may be wrong, unless the sightings tell."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....arrays import Floats
from ....points import PointSet
from ....problems import RowNotes
from ...control.rover import KnownPoints
from ..as_network import approximations
from ..context import Context
from ..figure import Figure, height_figure, plane_figure
from ..fitting.fit import Variants
from ..search import FITS_AS_WELL

_IN_PLANE, _IN_HEIGHT = "rover_off_given", "rover_height_off_given"
_MOST_SETUPS = 6
"""A few tell two positions apart. More only make the fit slow, at a point that every setup sights."""


def failed_checks(known: KnownPoints) -> RowNotes:
    """Of the rover's points. None counts where the rover is in doubt by itself, or misses most of several checks."""
    points = known.rover.points
    failed, checks = points.notes.only(_IN_PLANE, _IN_HEIGHT), len(points) - len(known.measured)
    counts = ~points.notes.without(_IN_PLANE, _IN_HEIGHT).warned
    counts &= failed.warned.sum() == 1 or 2 * failed.warned.sum() < checks
    return failed.spread(np.where(counts, np.arange(len(points)), -1))


def doubts_of_given(given: PointSet, known: KnownPoints, context: Context) -> RowNotes:
    """Returns a note on each given point with a failed check that the sightings do not bear out."""
    points, failed, doubts = known.rover.points, failed_checks(known), RowNotes(len(given))
    numbers, listed = given.index.find(points.ids), context.survey.known.index.find(points.ids)
    for code, figure, positions in (
        (_IN_PLANE, plane_figure(context), points.yx),
        (_IN_HEIGHT, height_figure(context), points.z[:, None]),
    ):
        for point, cause in failed.only(code).first_warnings().items():
            if not _is_borne_out(figure, int(listed[point]), positions[point]):
                doubts.warn_each([(numbers[point], cause)])
    return doubts


def _is_borne_out(figure: Figure, point: int, elsewhere: Floats) -> bool:
    """True where the setups that name the point fit its given position much better than the other."""
    setups = np.unique(figure.setup[figure.rows_at(point)])[:_MOST_SETUPS]
    part, moved = figure.select(np.flatnonzero(np.isin(figure.setup, setups))).checking(), figure.given.copy()
    if not len(part):
        return False
    moved[point] = elsewhere
    as_given, as_occupied = Variants(part, [part, replace(part, given=moved)], approximations(part)).fits(np.arange(2))
    return as_given.score + FITS_AS_WELL < as_occupied.score

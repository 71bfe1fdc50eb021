"""A rover's points as known points of a survey."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....core.arrays import Mask, take
from ....core.limits import exceeds
from ....core.plane import distance
from ....core.points import PointSet, some_ids
from ....core.problems import RowNotes, problem
from ....formats.coordinates.listing import Listing
from ....layers.axes import Axes
from ....report.protocols.gnss import RoverSurvey
from ...frame.common import LIMITS
from ...frame.reading.lists import warn_of_points
from ...frame.reading.points import measured_from
from ...frame.run import Run

_FORMAL = ("same_satellites", "few_records")
"""These warnings say that a rule is not met. They cast no doubt on what is computed from the point."""


def checks_on_given(run: Run, survey: RoverSurvey, given: Sequence[PointSet]) -> Mask:
    """The rover's points that are given too. Those check the rover, and lend a height to a given point with none."""
    columns, notes = survey.points.columns, survey.points.notes
    yx, (is_check, has_failed) = np.column_stack([columns["y"], columns["x"]]), np.zeros((2, len(notes)), dtype=bool)
    limit, height_limit = run[LIMITS]["gnss_check"].numbers
    for points in given:
        found = np.where(is_check, -1, points.index.find(columns["id"]))
        apart, dz = distance(yx, take(points.yx, found)), np.abs(columns["z"] - take(points.z, found))
        notes.warn(exceeds(apart, limit), "rover_off_given", apart=apart, limit=limit)
        notes.warn(exceeds(dz, height_limit), "rover_height_off_given", dz=dz, limit=height_limit)
        has_failed |= exceeds(apart, limit) | exceeds(dz, height_limit)
        notes.remark(np.isfinite(apart) & ~has_failed, "rover_on_given", apart=apart)
        lends = np.isfinite(apart) & np.isnan(take(points.z, found)) & ~notes.warned
        points.z[found[lends]] = columns["z"][lends]
        is_check |= np.isfinite(apart)
    # Among checks that pass, one that fails is that point's own mistake.
    if has_failed.any() and 2 * has_failed.sum() >= is_check.sum():
        notes.warn(~is_check, "rover_failed_checks", ids=some_ids(columns["id"][has_failed], 5))
    return is_check


def as_known(run: Run, survey: RoverSurvey, axes: Axes, kept: Mask) -> PointSet:
    _warn_of_files(run, survey)
    rows, columns, occupations = np.flatnonzero(kept), survey.points.columns, survey.occupations
    first, yx = survey.points.first[rows], np.column_stack([columns["y"], columns["x"]])[rows]
    listing = Listing(occupations["file_line"][first], columns["id"][rows], yx, columns["z"][rows], RowNotes(len(rows)))
    points = measured_from(run, listing, axes, ", ".join(dict.fromkeys(occupations["file"])), averages=False)
    points.sources, points.errors = occupations["file"][first], columns["m_xy"][rows]
    doubts = survey.points.notes.select(rows)
    for code in _FORMAL:
        doubts = doubts.without(code)
    points.defects.warn_each(doubts.first_warnings().items())
    return points


def _warn_of_files(run: Run, survey: RoverSurvey) -> None:
    """Of the lines that are lost, and once of each point in doubt."""
    occupations, points = survey.occupations, survey.points
    notes = RowNotes(len(survey.notes))
    notes.take_over(survey.notes, survey.notes.failed)
    notes.warn_each(
        (points.first[point], problem("of_point", id=points.columns["id"][point], cause=cause))
        for point, cause in points.notes.first_warnings().items()
    )
    for name in dict.fromkeys(occupations["file"]):
        rows = np.flatnonzero(occupations["file"] == name)
        lines, ids = occupations["file_line"][rows], occupations["id"][rows]
        warn_of_points(run, name, Listing(lines, ids, np.zeros((0, 2)), np.zeros(0), notes.select(rows)))

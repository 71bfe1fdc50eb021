"""What levelled heights mean for a survey, where they are in doubt or differ from its own."""

from __future__ import annotations

import numpy as np

from ...arrays import Mask
from ...points import some_ids
from ...problems import problem
from ..control.levelled import JointHeights
from ..findings import Cause, Finding
from .subjects import SurveySubjects


def judge_levelled(heights: JointHeights, subjects: SurveySubjects, is_occupied: Mask) -> list[Finding]:
    """Notes the differences, and returns a finding for those that no other finding explains."""
    # A levelled height that is in doubt has not been used, so nothing rests on it.
    subjects.points.breaches.take_over(heights.of_doubted_places)
    subjects.points.evidence.take_over(heights.differences)
    differs = heights.differences.warned & ~subjects.points.findings.warned
    if not differs.any():
        return []
    ids, size = subjects.survey.ids[differs], float(np.nanmax(heights.apart[differs]))
    what = problem("levelled_heights_differ", ids=some_ids(ids, 8), size=size)
    # Where most of what the level has checked is off, the rest of that setup or that rover may be off too.
    sightings, count = subjects.survey.sightings, len(subjects.setups)
    off, checked = (
        np.bincount(sightings.setup, among[sightings.target], count) for among in (differs, heights.is_levelled)
    )
    subjects.setups.evidence.warn((off > 0) & (2 * off >= checked), "height_may_be_any", cause=what)
    off_by_rover = (differs & is_occupied).sum()
    if off_by_rover and 2 * off_by_rover >= (heights.is_levelled & is_occupied).sum():
        subjects.points.evidence.warn(is_occupied & ~differs, "height_may_be_any", cause=what)
    return [Finding(Cause.HEIGHT, what, problem("check_heights_and_levelling"), point=ids[0], size=size)]

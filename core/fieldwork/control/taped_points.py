"""Adds a field book's orthogonal tasks to its whole survey."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Texts, take
from ...points import PointSet
from ...problems import RowNotes
from ..orthogonal import OrthogonalResult, Taped, orthogonal_survey
from ..settings import FieldSettings
from .whole_survey import WholeSurvey, stacked


def with_taped_points(
    whole: WholeSurvey, given: PointSet, taped: Taped, codes: Texts, notes: RowNotes, settings: FieldSettings
) -> tuple[WholeSurvey, OrthogonalResult]:
    """The lines may stand on computed points, and inherit their errors and their warnings."""
    usable, computed = given.usable(), whole.points
    base = PointSet(
        np.r_[given.ids[usable], computed["id"]],
        np.vstack([given.yx[usable], np.column_stack([computed["y"], computed["x"]])]),
    )
    errors = np.r_[np.zeros(len(usable)), computed["m_xy"]]
    doubtful = np.r_[np.zeros(len(usable), dtype=bool), whole.point_notes.warned]
    result = orthogonal_survey(taped, base, notes, settings, known_errors=errors, doubtful=doubtful)
    new = {name: column for name, column in result.points.items() if name != "row"}
    new["code"] = take(codes, result.points["row"], "")
    points, point_notes = stacked((computed, whole.point_notes), (new, result.point_notes))
    return replace(whole, points=points, point_notes=point_notes), result

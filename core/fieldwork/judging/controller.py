"""The coordinates that the controller computed in the field, as a check on ours."""

from __future__ import annotations

import numpy as np

from ...arrays import take
from ...gnss.repeats import GNSS
from ...plane import distance
from ...points import PointSet
from ...problems import Problem, RowNotes, problem

_SAME_RESULT = 0.10
"""Metres. A controller adjusts nothing, and often applies no scale."""


def compare_with_controller(
    points: PointSet, controller: PointSet, notes: RowNotes, *, is_sound: bool
) -> list[Problem]:
    """Notes the `points` that lie elsewhere than the controller has them, and returns a summary.

    That is a warning only where the controller has worked from the same known points, as most of its points then
    show, and where the survey `is_sound`: a mistake that is left out here is still in the controller's results.
    """
    # Of a point's several results, the controller goes on with the last.
    latest = controller.select(np.arange(len(controller))[::-1])
    apart = distance(points.yx, take(latest.yx, latest.index.find(points.ids, exactly=True)))
    # Each occupation has been compared with the controller's result already.
    apart[points.method == GNSS] = np.nan
    compared = apart[np.isfinite(apart)]
    if not len(compared):
        return []
    if np.median(compared) > _SAME_RESULT:
        return [problem("controller_has_other_system", count=len(compared), apart=float(np.median(compared)))]
    (notes.warn if is_sound else notes.remark)(apart > _SAME_RESULT, "controller_elsewhere", apart=apart)
    return [problem("controller_compared", count=len(compared), most=float(compared.max()))]

"""The protocol of the orthogonal method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....core.fieldwork.orthogonal import OrthogonalResult
from ....core.limits import Limit
from ....core.points import PointSet
from ....core.table import Columns
from ....i18n import _, tr
from ...fields import common as fields
from ...fields.fieldwork import LINE_TESTS, SURVEY_LINE, TAPED, TAPED_RESULTS
from ...model import LimitsUsed, Marks, Section, Sketch, Table
from ..common import given_marks, given_points, new_points


def orthogonal_sections(
    result: OrthogonalResult, taped: Columns, known: PointSet, is_sjtsk: bool, limits: Sequence[Limit]
) -> list[Section]:
    points, used = result.points, known.among(result.point)
    offsets = np.stack([result.feet, np.column_stack([result.rows["y"], result.rows["x"]])], axis=1)
    sights = np.concatenate([result.ends[~result.line_notes.failed], offsets[~result.row_notes.failed]])
    return [
        new_points(points.columns(), points.notes),
        Sketch(given_marks(known, used), Marks(points.ids, points.yx, points.notes.warned), sights, is_sjtsk),
        given_points(known, used),
        *taped_tables(result, taped),
        LimitsUsed(limits),
    ]


def taped_tables(result: OrthogonalResult, taped: Columns) -> tuple[Table, Table]:
    ends = (replace(fields.STATION, label=_("From")), replace(fields.TARGET, label=_("To")))
    return (
        Table(tr("Survey lines"), (SURVEY_LINE, *ends, *LINE_TESTS), result.lines, result.line_notes),
        Table(tr("Chainages and offsets"), (*TAPED[:4], *TAPED_RESULTS), {**taped, **result.rows}, result.row_notes),
    )

"""The protocol of a construction from taped lengths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....core.construction.tape import TapedCorners
from ....core.limits import Limit
from ....core.points import PointSet
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...fields.fieldwork import DP_LIMIT, LENGTH_TEST, SCALE
from ...model import LimitsUsed, Marks, Section, Sketch, Table
from ..classical import POSITION
from ..common import given_marks, given_points

FIGURE, LENGTH = Field("figure", _("Figure")), Field("length", _("Length"), Kind.LENGTH)
FITTED = Field("fitted", _("Fitted length"), Kind.LENGTH)
FROM, TO = replace(fields.STATION, label=_("From")), replace(fields.TARGET, label=_("To"))
BETWEEN_KNOWN = (Field("measured", _("From taped lengths"), Kind.LENGTH), SCALE, fields.DISTANCE, *LENGTH_TEST)
CLOSURE = (Field("closure", _("Misclosure"), Kind.LENGTH), replace(fields.LIMIT, name="clos_lim"))
CORNER = (fields.Y, fields.X, fields.DP, DP_LIMIT)


def tape_sections(
    result: TapedCorners, rows: Columns, known: PointSet, is_sjtsk: bool, limits: Sequence[Limit]
) -> list[Section]:
    points, used = result.points, known.among(result.point)
    new = Marks(points.ids, points.yx, points.notes.warned)
    yx, ends = np.column_stack([rows["y"], rows["x"]]), np.flatnonzero(np.isfinite(rows["fitted"]))
    sides = list(np.stack([yx[result.previous[ends]], yx[ends]], axis=1))
    tests = [
        Table(title, shown, {field.name: rows[field.name][tested] for field in shown})
        for title, shown, tested in (
            (tr("Misclosures between known corners"), (FIGURE, FROM, TO, *BETWEEN_KNOWN), np.isfinite(rows["dd"])),
            (tr("Misclosures of closed outlines"), (FIGURE, fields.TARGET, *CLOSURE), np.isfinite(rows["closure"])),
        )
        if tested.any()
    ]
    return [
        Table(tr("New points"), (fields.ID, *POSITION), points.columns(), points.notes),
        *tests,
        Sketch(given_marks(known, used), new, None, is_sjtsk, paths=sides),
        given_points(known, used),
        Table(
            tr("Taped lengths"), (fields.ROW, FIGURE, fields.TARGET, LENGTH, FITTED, *CORNER), rows, result.row_notes
        ),
        LimitsUsed(limits),
    ]

"""What the three algorithms share: the standards, and outputs that keep the input's features and verdicts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from qgis.core import QgsField, QgsFields

from ...core.arrays import texts
from ...core.point_field import standards
from ...core.problems import FAILED, OK, WARNING, RowNotes
from ...core.table import Columns, Field, Kind
from ...i18n import _
from ...layers import shapes
from ...layers.sink import Carried, Features
from ..frame import fields
from ..frame.outputs import ValueOutput
from ..frame.points import PointLayer
from ..frame.tables import Column, Rows

STANDARDS = {
    _("STN 73 0415: classes 1–5"): standards.STN_CLASSES,
    _("STN 73 0415: trigonometric orders I–V"): standards.TRIGONOMETRIC_ORDERS,
    _("Czech cadastre: quality codes"): standards.CZECH_CODES,
}
ACC_CLASS = Field("acc_class", _("Class"))
PASSED = Field("passed", _("Passed"), Kind.INTEGER)
EARLIER_VERDICT = (
    Column(fields.STATUS, _("the status from an earlier step; a warning is kept"), required=False),
    Column(fields.NOTE, _("the note that goes with it"), required=False),
)
VERDICT = ValueOutput("VERDICT", _("Verdict on the set: ok or warning"), is_text=True)


def verdict(passed: bool) -> str:
    return OK if passed else WARNING


def with_earlier_verdict(notes: RowNotes, rows: Rows) -> RowNotes:
    """`notes`, followed by what an earlier step said of each row."""
    status, note = rows.columns["status"], rows.columns["note"]
    doubtful = np.array([word.lower() in (WARNING, FAILED) for word in status.tolist()], dtype=bool)
    noted = (note != "") & (doubtful | _has_verdict(rows))
    merged = RowNotes(len(notes))
    # A failed row keeps one sentence alone, so that one has to hold both.
    both = np.flatnonzero(notes.failed & noted)
    causes = notes.select(both).problems()
    merged.fail(both, "failed_after_note", cause=texts([causes[row][0] for row in range(len(both))]), note=note[both])
    merged.absorb(notes, np.arange(len(notes)))
    merged.warn(doubtful & noted, "earlier_note", note=note)
    merged.warn(doubtful & ~noted, "earlier_status", status=status)
    merged.remark(noted & ~doubtful, "earlier_note", note=note)
    return merged


def _has_verdict(rows: Rows) -> bool:
    """False for a column `status` that holds the user's own words."""
    words = set(rows.columns["status"].tolist()) - {""}
    return bool(words) and words <= {OK, WARNING, FAILED}


def with_input(
    rows: Rows,
    new_fields: Sequence[Field],
    columns: Columns,
    notes: RowNotes,
    layer: PointLayer | None = None,
    repeated: Iterable[str] = (),
) -> Features:
    """The input's features with the new fields. `layer` places the rows of a table that has only y and x."""
    source, features = rows.source, rows.content.features
    replaced = set(repeated)
    if _has_verdict(rows) and not rows.chosen & {"status", "note"}:
        replaced |= {"status", "note"}
        if all(source.find(field.name) is not None for field in new_fields):
            # The input is an earlier output of this same algorithm.
            replaced |= {field.name for field in new_fields}
    own = QgsFields()
    for field, name in zip(source.fields, source.column_names):
        named = QgsField(field)
        # A header that was recovered from the first row may have gaps and repeats.
        if name and source.column_names.count(name) == 1:
            named.setName(name)
        own.append(named)
    if layer is None or source.has_points:
        geometries = shapes.Shapes(
            source.crs, source.wkb_type, lambda start, stop: (feature.geometry() for feature in features[start:stop])
        )
    else:
        geometries = shapes.points(layer.axes, layer.points.yx)
    return Features(columns, geometries, notes, Carried(own, features, frozenset(replaced)))

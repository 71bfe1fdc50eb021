"""What the three algorithms share: the standards, and outputs that keep the input's features and verdicts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ....core.point_field import standards
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....i18n import _
from ....layers.geometry import shapes
from ....layers.sink import Carried, Features
from ...frame.parameters import Choice
from ...frame.reading.points import PointLayer
from ...frame.reading.tables import Rows
from ...frame.reading.verdicts import has_verdict

STANDARDS = {
    _("STN 73 0415: classes 1–5"): standards.STN_CLASSES,
    _("STN 73 0415: trigonometric orders I–V"): standards.TRIGONOMETRIC_ORDERS,
    _("Czech cadastre: quality codes"): standards.CZECH_CODES,
}
STANDARD = Choice("STANDARD", _("Standard"), {**STANDARDS, _("Slovak cadastre"): standards.SLOVAK_CADASTRE})
PASSED = Field("passed", _("Passed"), Kind.INTEGER)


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
    if has_verdict(rows) and not rows.chosen & {"status", "note"}:
        replaced |= {"status", "note"}
        if all(source.find(field.name) is not None for field in new_fields):
            # The input is an earlier output of this same algorithm.
            replaced |= {field.name for field in new_fields}
    if layer is None or source.has_points:
        geometries = shapes.Shapes(
            source.crs, source.wkb_type, lambda start, stop: (feature.geometry() for feature in features[start:stop])
        )
    else:
        geometries = shapes.points(layer.axes, layer.points.yx)
    return Features(columns, geometries, notes, Carried(source.fields, features, frozenset(replaced)))

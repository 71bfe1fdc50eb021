"""The user's own attributes of several inputs, side by side."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from qgis.core import QgsFeature, QgsField, QgsFields

from ..core.arrays import Indices
from ..core.table import Kind
from .sink import Carried, new_field
from .values import text_of


def carried_from_both(
    inputs: Sequence[tuple[QgsFields, Sequence[QgsFeature], Collection[str]]], rows: Indices
) -> Carried | None:
    """Each input has its fields, its features and the lower-case names to leave out. `rows` count through them all.

    Fields of one name are one field, which holds text if their types differ.
    """
    found: dict[str, QgsField] = {}
    as_text = set()
    for fields, _features, left_out in inputs:
        for field in (field for field in fields if field.name().lower() not in left_out):
            own = found.setdefault(field.name().lower(), QgsField(field))
            own.setLength(0)
            own.setPrecision(0)
            if own.type() != field.type():
                as_text.add(field.name().lower())
    if not found:
        return None
    union, every = QgsFields(), []
    for name, field in found.items():
        union.append(new_field(field.name(), Kind.TEXT) if name in as_text else field)
    for fields, features, left_out in inputs:
        places = [-1 if name in left_out else fields.lookupField(field.name()) for name, field in found.items()]
        every += [(feature, places) for feature in features]
    carried = []
    for feature, places in (every[row] for row in rows.tolist()):
        values = [feature[place] if place >= 0 else None for place in places]
        carried.append(QgsFeature(union))
        carried[-1].setAttributes(
            [text_of(value) or None if name in as_text else value for name, value in zip(found, values)]
        )
    return Carried(union, carried)

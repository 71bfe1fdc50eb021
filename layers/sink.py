"""Writes columns and shapes to a feature sink."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFeatureSink, QgsField, QgsFields
from qgis.PyQt.QtCore import QVariant

from ..core.angles import AngleUnit
from ..core.arrays import Floats, repeated
from ..core.problems import RowNotes
from ..core.table import Columns, Field, Kind
from ..i18n import describe_all
from .shapes import Shapes
from .source import CHUNK, Progress

_SHAPEFILE_NAME_LENGTH = 10


@dataclass(frozen=True)
class Carried:
    """An input's own attributes, which stand before the new fields."""

    fields: QgsFields
    features: Sequence[QgsFeature]
    replaced: frozenset[str] = frozenset()
    """Input columns, in lower case, that a new field of the same name repeats. Other clashing ones are renamed."""


@dataclass(frozen=True)
class Features:
    columns: Columns
    """A declared field that is missing here is written empty."""
    shapes: Shapes | None = None
    notes: RowNotes | None = None
    """Gives the fields `status` and `note`."""
    carried: Carried | None = None

    def __len__(self) -> int:
        return len(self.carried.features) if self.carried else len(next(iter(self.columns.values())))


class WriteError(OSError):
    """The sink refused a feature."""


def layer_fields(fields: Sequence[Field], carried: Carried | None = None) -> QgsFields:
    result = QgsFields()
    if carried:
        new = {field.name for field in fields}
        taken = new | {name.lower() for name in carried.fields.names()}
        for column in _carried_columns(carried):
            kept = QgsField(carried.fields[column])
            if kept.name().lower() in new:
                kept.setName(_free_name(kept.name(), taken))
            result.append(kept)
    types = {Kind.TEXT: QVariant.String, Kind.INTEGER: QVariant.Int}
    for field in fields:
        result.append(QgsField(field.name, types.get(field.kind, QVariant.Double)))
    return result


def _carried_columns(carried: Carried) -> list[int]:
    return [column for column, name in enumerate(carried.fields.names()) if name.lower() not in carried.replaced]


def _free_name(name: str, taken: set[str]) -> str:
    number = 1
    while (free := f"{name[: _SHAPEFILE_NAME_LENGTH - 1 - len(str(number))]}_{number}").lower() in taken:
        number += 1
    taken.add(free.lower())
    return free


def write_features(
    sink: QgsFeatureSink, fields: Sequence[Field], features: Features, angle_unit: AngleUnit, progress: Progress
) -> None:
    count, columns, carried = len(features), dict(features.columns), features.carried
    if features.notes is not None:
        notes = repeated("", count)
        for done, (row, problems) in enumerate(features.notes.problems().items()):
            notes[row] = describe_all(problems, angle_unit)
            if done % CHUNK == 0:
                progress(0.0)
        columns |= {"status": features.notes.status(), "note": notes}

    feature = QgsFeature(layer_fields(fields, carried))
    flag = QgsFeatureSink.Flag.FastInsert
    for start in range(0, count, CHUNK):
        stop = min(start + CHUNK, count)
        cells = [
            _cells(field, columns[field.name][start:stop], angle_unit)
            if field.name in columns
            else [None] * (stop - start)
            for field in fields
        ]
        if carried:
            own = [original.attributes() for original in carried.features[start:stop]]
            cells[:0] = [[row[column] for row in own] for column in _carried_columns(carried)]
        geometries = features.shapes.between(start, stop) if features.shapes else None
        for values in zip(*cells) if cells else [()] * (stop - start):
            feature.setAttributes(list(values))
            if geometries:
                feature.setGeometry(next(geometries))
            if not sink.addFeature(feature, flag):
                raise WriteError(sink.lastError())
        progress(stop / count)
    if not sink.flushBuffer():
        raise WriteError(sink.lastError())


def _cells(field: Field, values: Floats, angle_unit: AngleUnit) -> list[Any]:
    """Plain Python values: a numpy scalar makes `addFeature` fail without a word."""
    if field.kind is Kind.TEXT:
        words = values.tolist()
        # One QVariant for a word that fills the column: a memory layer then stores it once, not once a row.
        return [QVariant(words[0])] * len(words) if words.count(words[0]) == len(words) else list(words)
    absent = ~np.isfinite(values)
    if field.is_angle:
        # The way through radians must not turn a typed 63.30265 into 63.302650000000007.
        values = np.round(values / angle_unit.value, 12) + 0.0
        if field.kind is Kind.DIRECTION:
            values = np.where(values == angle_unit.full_circle, 0.0, values)
    elif field.kind is Kind.INTEGER:
        values = np.where(absent, 0, values).astype(np.int64)
    return list((np.where(absent, np.array(None), values) if absent.any() else values).tolist())

"""Writes columns and shapes to a feature sink."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsFeature, QgsFeatureSink, QgsField, QgsFields, QgsWkbTypes
from qgis.PyQt.QtCore import QMetaType, QVariant

from ..core.angles import AngleUnit
from ..core.arrays import Floats, repeated
from ..core.files import Progress, unwatched
from ..core.problems import RowNotes
from ..core.table import Columns, Field, Kind
from ..formats.tables.cells import guarded
from ..formats.tables.table import BLOCK
from ..i18n import describe_all
from .geometry.shapes import Shapes

_SHAPEFILE_NAME_LENGTH = 10
_META_TYPES = 33800
_ROWS_A_TEXT = 10
"""Making a QVariant costs about as much as converting a text several times."""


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


@dataclass(frozen=True)
class Layout:
    """What a sink must know before its first feature."""

    fields: QgsFields
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    values_of: Callable[[int], list[Any]]
    """Of one of the user's columns, by its place in `fields`."""

    def fields_for(self, suffix: str) -> QgsFields:
        """A spreadsheet would run a heading of a CSV as a formula, as it would any cell."""
        fields = QgsFields()
        for field in map(QgsField, self.fields):
            field.setName(guarded(field.name()) if suffix == ".csv" else field.name())
            fields.append(field)
        return fields

    def geopackage_options(self) -> list[str]:
        """A GeoPackage claims the columns fid and geom. It gets other names where that would cost the user's values."""
        names, options = [name.lower() for name in self.fields.names()], []
        # As the key, fid orders the rows. And unless it comes first, QGIS shifts the columns of an added table.
        if "fid" in names and not (names[0] == "fid" and _are_rising_keys(self.values_of(0))):
            options.append(f"FID={_free_name('fid', set(names))}")
        if "geom" in names:
            options.append(f"GEOMETRY_NAME={_free_name('geom', set(names))}")
        return options


class FormulaGuard:
    """Stands for the sink of a CSV, and keeps a spreadsheet from running a text such as =1+1."""

    def __init__(self, sink: QgsFeatureSink, fields: QgsFields) -> None:
        self._sink, self.lastError = sink, sink.lastError
        self._texts = [column for column, field in enumerate(fields) if not field.isNumeric()]

    def addFeature(self, feature: QgsFeature, flags: Any) -> bool:
        for column in self._texts:
            if isinstance(text := feature.attribute(column), str) and (safe := guarded(text)) is not text:
                feature = QgsFeature(feature)
                feature.setAttribute(column, safe)
        return bool(self._sink.addFeature(feature, flags))

    def addFeatures(self, features: Sequence[QgsFeature], flags: Any) -> bool:
        return all(self.addFeature(feature, flags) for feature in features)


def _are_rising_keys(values: list[Any]) -> bool:
    return all(type(value) is int and value > before for before, value in zip([0, *values], values))


def layout_of(fields: Sequence[Field], features: Features) -> Layout:
    shapes, carried = features.shapes, features.carried

    def values_of(place: int) -> list[Any]:
        if carried is None:
            return []
        column = _carried_columns(carried)[place]
        return [feature[column] for feature in carried.features]

    return Layout(
        layer_fields(fields, carried),
        shapes.wkb_type if shapes else QgsWkbTypes.Type.NoGeometry,
        shapes.crs if shapes else QgsCoordinateReferenceSystem(),
        values_of,
    )


def new_field(name: str, kind: Kind) -> QgsField:
    """QGIS 3.38 brought the types of QMetaType, and warns of the older ones."""
    if Qgis.QGIS_VERSION_INT >= _META_TYPES:
        text, whole, real = QMetaType.Type.QString, QMetaType.Type.Int, QMetaType.Type.Double
    else:
        text, whole, real = QVariant.String, QVariant.Int, QVariant.Double
    return QgsField(name, {Kind.TEXT: text, Kind.INTEGER: whole}.get(kind, real))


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
    for field in fields:
        result.append(new_field(field.name, field.kind))
    return result


def _carried_columns(carried: Carried) -> list[int]:
    return [column for column, name in enumerate(carried.fields.names()) if name.lower() not in carried.replaced]


def _free_name(name: str, taken: set[str]) -> str:
    number = 1
    while (free := f"{name[: _SHAPEFILE_NAME_LENGTH - 1 - len(str(number))]}_{number}").lower() in taken:
        number += 1
    taken.add(free.lower())
    return free


def with_verdicts(features: Features, angle_unit: AngleUnit, progress: Progress = unwatched) -> Columns:
    """The columns, with the notes as `status` and `note`."""
    if features.notes is None:
        return features.columns
    notes = repeated("", len(features))
    plain: dict[str, str] = {}
    for done, (row, problems) in enumerate(features.notes.problems().items()):
        if len(problems) > 1 or problems[0].values:
            notes[row] = describe_all(problems, angle_unit)
        else:
            # A remark with no values may stand in every row.
            notes[row] = plain.get(problems[0].code) or plain.setdefault(problems[0].code, describe_all(problems))
        if done % BLOCK == 0:
            progress(0.0)
    return {**features.columns, "status": features.notes.status(), "note": notes}


def write_features(
    sink: QgsFeatureSink, fields: Sequence[Field], features: Features, angle_unit: AngleUnit, progress: Progress
) -> None:
    count, columns, carried = len(features), with_verdicts(features, angle_unit, progress), features.carried
    feature = QgsFeature(layer_fields(fields, carried))
    flag = QgsFeatureSink.Flag.FastInsert
    for start in range(0, count, BLOCK):
        stop = min(start + BLOCK, count)
        block = {field.name: columns[field.name][start:stop] for field in fields if field.name in columns}
        cells = [_shared(attribute_cells(field, block.get(field.name), stop - start, angle_unit)) for field in fields]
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


def write_onto_carried(
    sink: QgsFeatureSink, fields: Sequence[Field], features: Features, angle_unit: AngleUnit, progress: Progress
) -> None:
    """As `write_features`, in half the time: the input's own features get the new values, and are then spent."""
    carried, shapes = features.carried, features.shapes
    if carried is None or shapes is None or carried.replaced:
        return write_features(sink, fields, features, angle_unit, progress)
    count, columns, first = len(features), with_verdicts(features, angle_unit, progress), carried.fields.count()
    for start in range(0, count, BLOCK):
        block = carried.features[start : start + BLOCK]
        for feature, geometry in zip(block, shapes.between(start, start + len(block))):
            feature.setGeometry(geometry)
            feature.resizeAttributes(first + len(fields))
        for place, field in enumerate(fields, first):
            cells = attribute_cells(field, columns[field.name][start : start + BLOCK], len(block), angle_unit)
            deque(map(QgsFeature.setAttribute, block, repeat(place), _shared(cells)), maxlen=0)
        if not sink.addFeatures(block, QgsFeatureSink.Flag.FastInsert):
            raise WriteError(sink.lastError())
        progress(min((start + BLOCK) / count, 1.0))
    return None


def _shared(cells: list[Any]) -> list[Any]:
    """One QVariant for each text of a column that has few: it is converted once, and a memory layer stores it once."""
    if type(cells[0]) is not str or len(distinct := set(cells)) * _ROWS_A_TEXT > len(cells):
        return cells
    return list(map({text: QVariant(text) if text is not None else None for text in distinct}.__getitem__, cells))


def attribute_cells(field: Field, values: Floats | None, count: int, angle_unit: AngleUnit) -> list[Any]:
    """Plain Python values: a numpy scalar makes `addFeature` fail without a word."""
    if values is None:
        return [None] * count
    if field.kind is Kind.TEXT:
        return list(values.tolist())
    absent = ~np.isfinite(values)
    if field.is_angle:
        # The way through radians must not turn a typed 63.30265 into 63.302650000000007.
        values = np.round(angle_unit.from_radians(values), 12) + 0.0
        if field.kind is Kind.DIRECTION:
            values = np.where(values == angle_unit.full_circle, 0.0, values)
    elif field.kind is Kind.INTEGER:
        values = np.where(absent, 0, values).astype(np.int64)
    return list((np.where(absent, np.array(None), values) if absent.any() else values).tolist())

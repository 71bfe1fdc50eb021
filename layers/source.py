"""Reads a feature source once, into plain lists and arrays."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QVariant

from ..core.arrays import Floats, Indices
from .values import text_of

Progress = Callable[[float], None]
"""Takes the share that is done, and raises when the user has cancelled."""
CHUNK = 2000
"""Features between two looks at the cancel button."""
_MADE_UP_NAME = re.compile(r"field_?\d+", re.IGNORECASE)
_NO_CRS = re.compile(r"Undefined (geographic |Cartesian )?SRS", re.IGNORECASE)
"""What a GeoPackage calls the CRS of a layer that has none."""


@dataclass(frozen=True)
class Content:
    count: int
    values: dict[int, list[Any]]
    """By column number."""
    vertices: Floats
    """(n, 3): each feature's first ordinate, second ordinate and Z. NaN where it has none. Empty unless asked for."""
    parts: Indices
    """How many points each geometry has, for a multipoint layer. Else empty."""
    features: list[QgsFeature]
    """Empty unless asked for."""


class Source:
    """`layer` is the layer behind `features`, where there is one."""

    def __init__(
        self, features: QgsProcessingFeatureSource, layer: QgsVectorLayer | None = None, *, is_selection: bool = False
    ) -> None:
        self._features, self._layer, self._is_selection = features, layer, is_selection
        self.name: str = features.sourceName()
        self.crs = features.sourceCrs()
        if _NO_CRS.fullmatch(self.crs.description()):
            self.crs = QgsCoordinateReferenceSystem()
        self.fields = features.fields()
        self.wkb_type = features.wkbType()
        self.column_names: list[str] = self.fields.names()
        self._header_rows = 0

    @property
    def has_points(self) -> bool:
        return bool(QgsWkbTypes.geometryType(self.wkb_type) == QgsWkbTypes.GeometryType.PointGeometry)

    def recover_header(self, expected: Collection[str]) -> None:
        """GDAL sees no header in a sheet whose cells are all text, and calls the columns Field1, Field2 …"""
        if all(_MADE_UP_NAME.fullmatch(name) for name in self.column_names):
            for feature in islice(self._iterate(QgsFeatureRequest()), 1):
                names = [text_of(value) for value in feature.attributes()]
                if any(name.lower() in expected for name in names):
                    self.column_names, self._header_rows = names, 1

    def find(self, name: str) -> int | None:
        """The number of the column `name`, in any letter case."""
        for names in (self.column_names, self.fields.names()):
            if name in names:
                return int(names.index(name))
        folded = [column.strip(" \ufeff").lower() for column in self.column_names]
        return folded.index(name.lower()) if name.lower() in folded else None

    def read(
        self,
        columns: Collection[int],
        progress: Progress,
        *,
        as_typed: Collection[int] = (),
        vertices: bool = False,
        features: bool = False,
    ) -> Content:
        """`as_typed` are the columns of ids, whose every character counts."""
        empty = self._empty_columns(columns)
        wanted, width = sorted(set(columns) - empty), len(self.column_names)
        request = QgsFeatureRequest()
        if not (vertices or features):
            request.setFlags(QgsFeatureRequest.Flag.NoGeometry)
        # One call for a whole row beats a call for each value, unless most of the row is not wanted.
        whole_rows = 2 * len(wanted) >= width and not empty
        if not (whole_rows or features):
            request.setSubsetOfAttributes(wanted)
        retyped = self._retyped(as_typed)
        multipart = vertices and QgsWkbTypes.isMultiType(self.wkb_type)

        values: dict[int, list[Any]] = {column: [] for column in wanted}
        ordinates: list[float] = []
        parts: list[int] = []
        kept: list[QgsFeature] = []
        feature_ids: list[int] = []
        count, total = 0, max(self._features.featureCount(), 1)
        iterator = islice(self._iterate(request), self._header_rows, None)
        while True:
            cells: list[Any] = []
            before = count
            for feature in islice(iterator, CHUNK):
                count += 1
                cells += feature.attributes() if whole_rows else [feature[column] for column in wanted]
                if vertices:
                    geometry = feature.geometry()
                    vertex = geometry.vertexAt(0)
                    ordinates += (vertex.x(), vertex.y(), vertex.z())
                    if multipart:
                        parts.append(0 if geometry.isNull() else geometry.constGet().nCoordinates())
                if features:
                    kept.append(feature)
                if retyped:
                    feature_ids.append(feature.id())
            if count == before:
                break
            for place, column in enumerate(wanted):
                values[column] += _without_nulls(cells[column::width] if whole_rows else cells[place :: len(wanted)])
            progress(min(count / total, 1.0))
        if retyped:
            self._restore_typed_text(values, retyped, feature_ids, progress)
        values |= {column: [None] * count for column in empty}
        points = np.array(ordinates).reshape(-1, 3)
        points[~np.isfinite(points[:, :2]).all(axis=1)] = math.nan
        return Content(count, values, points, np.array(parts, dtype=np.intp), kept)

    def _empty_columns(self, columns: Collection[int]) -> set[int]:
        """Those that a large temporary layer has no value in. Fetching a NULL costs many times what a value does."""
        if self._layer is None or self._layer.providerType() != "memory" or self._features.featureCount() <= CHUNK:
            return set()
        empty = set(columns)
        while empty:
            tests = [f"{QgsExpression.quotedColumnRef(self.fields[column].name())} IS NOT NULL" for column in empty]
            feature = next(self._iterate(QgsFeatureRequest().setFilterExpression(" OR ".join(tests))), None)
            if feature is None:
                break
            cells = _without_nulls(feature.attributes())
            # A match that shows no value would be found again for ever.
            empty -= {column for column in empty if cells[column] is not None} or empty
        return empty

    def _iterate(self, request: QgsFeatureRequest) -> Iterator[QgsFeature]:
        if self._is_selection:
            # QGIS gives a selection in the order of a hash, but the order of the rows makes setups and routes.
            request.addOrderBy("$id")
        # An invalid geometry must fail its own row, where Processing would stop the run or drop the feature.
        return iter(self._features.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks))

    def _retyped(self, columns: Collection[int]) -> list[int]:
        """The delimited-text provider makes one number of the ids 1.10 and 1.1, and 7 of 007."""
        if self._layer is None or self._layer.providerType() != "delimitedtext":
            return []
        in_file = self._layer.dataProvider().fields().count()
        return [column for column in set(columns) if column < in_file and self.fields[column].type() != QVariant.String]

    def _restore_typed_text(
        self, values: dict[int, list[Any]], columns: list[int], feature_ids: list[int], progress: Progress
    ) -> None:
        path, _, query = (self._layer.source() if self._layer else "").partition("?")
        options = [
            option for option in query.split("&") if not option.startswith(("detectTypes=", "field=", "subset="))
        ]
        as_text = QgsVectorLayer(f"{path}?{'&'.join([*options, 'detectTypes=no'])}", "", "delimitedtext")
        row_of = {feature_id: row for row, feature_id in enumerate(feature_ids)}
        request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
        for count, feature in enumerate(as_text.getFeatures(request)):
            if feature.id() in row_of:
                for column in columns:
                    values[column][row_of[feature.id()]] = feature[column]
            if count % CHUNK == 0:
                progress(1.0)


def _without_nulls(values: list[Any]) -> list[Any]:
    """None for NULL. Each NULL is an object of its own, which fills the memory and slows the garbage collector."""
    if QVariant not in set(map(type, values)):
        return values
    return [None if type(value) is QVariant and value.isNull() else value for value in values]

"""A layer, as QGIS shows it."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import chain, islice
from operator import itemgetter
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QVariant

from ...core.files import Progress, check_fits
from ...core.table import Kind
from ...formats.tables import sides, unused
from ...formats.tables.columns import Request, read_columns
from ...formats.tables.layouts import Wanted
from ...formats.tables.table import BLOCK, SAMPLE, Block
from ..values import as_cells, text_of
from .source import Content, Source

_NO_CRS = re.compile(r"Undefined (geographic |Cartesian )?SRS", re.IGNORECASE)
"""What a GeoPackage calls the CRS of a layer that has none."""


class LayerSource(Source):
    """`layer` is the layer behind `features`, where there is one."""

    def __init__(
        self,
        features: QgsProcessingFeatureSource,
        layer: QgsVectorLayer | None,
        wanted: Wanted,
        *,
        is_selection: bool = False,
    ) -> None:
        self._features, self._layer, self._is_selection = features, layer, is_selection
        self.name, self.crs = features.sourceName(), features.sourceCrs()
        if _NO_CRS.fullmatch(self.crs.description()):
            self.crs = QgsCoordinateReferenceSystem()
        self.fields, self.wkb_type = features.fields(), features.wkbType()
        self.column_names = self.fields.names()
        self.wanted = wanted if self.is_table else wanted.beside_geometry()
        self.header = self.wanted.header(self.column_names)

    def stored_wkt(self) -> str:
        layer = self._layer
        if layer is None or layer.providerType() != "ogr" or layer.dataProvider().crs() != self.crs:
            return ""
        parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
        with suppress(RuntimeError):
            if dataset := gdal.OpenEx(parts.get("path") or "", gdal.OF_VECTOR):
                stored = dataset.GetLayer(parts.get("layerName") or parts.get("layerId") or 0)
                if stored is not None and (reference := stored.GetSpatialRef()):
                    return str(reference.ExportToWkt())
        return ""

    def read(self, request: Request, progress: Progress, *, vertices: bool = False, features: bool = False) -> Content:
        total = max(self._features.featureCount(), 1)
        check_fits(self.name, total)
        ordinates: list[float] = []
        parts: list[int] = []
        kept: list[QgsFeature] = []
        multipart = vertices and QgsWkbTypes.isMultiType(self.wkb_type)

        def blocks() -> Iterator[Block]:
            done, fetch = 0, QgsFeatureRequest()
            if not (vertices or features):
                fetch.setFlags(QgsFeatureRequest.Flag.NoGeometry)
            for chunk, block in self._blocks(request, fetch, features, progress):
                for geometry in map(QgsFeature.geometry, chunk if vertices else ()):
                    vertex = geometry.vertexAt(0)
                    ordinates.extend((vertex.x(), vertex.y(), vertex.z()))
                    if multipart:
                        parts.append(0 if geometry.isNull() else geometry.constGet().nCoordinates())
                kept.extend(chunk if features else ())
                yield block
                progress(min((done := done + block.size) / total, 1.0))

        typed = read_columns(blocks(), request, self.name)
        points = np.array(ordinates).reshape(-1, 3)
        points[~np.isfinite(points[:, :2]).all(axis=1)] = math.nan
        return Content(typed, points, np.array(parts, dtype=np.intp), kept)

    def filled_columns(self) -> set[str]:
        """The wanted columns in which one of the first rows has a value."""
        rows = [as_cells(feature.attributes()) for feature in self._iterate(QgsFeatureRequest().setLimit(SAMPLE))]
        return {name for name, place in self.header.places.items() if any(text_of(row[place.column]) for row in rows)}

    def _chunks(self, fetch: QgsFeatureRequest) -> Iterator[list[QgsFeature]]:
        features = self._iterate(fetch)
        return iter(lambda: list(islice(features, BLOCK)), [])

    def _blocks(
        self, request: Request, fetch: QgsFeatureRequest, whole_features: bool, progress: Progress
    ) -> Iterator[tuple[list[QgsFeature], Block]]:
        """Some features, and their cells."""
        places = {name: place.column for name, place in self.header.places.items() if name in request.kinds}
        columns = {*places.values(), *(unused.candidates(self.header) if request.names_unused else ())}
        columns.update(sides.candidates(self.header, request.kinds))
        uniform = self._uniform_columns(columns)
        wanted, width = sorted(columns - uniform.keys()), len(self.column_names)
        # One call for a whole row beats a call for each value, unless most of the row is not wanted.
        whole_rows = 2 * len(wanted) >= width and not uniform
        if not (whole_rows or whole_features):
            fetch.setSubsetOfAttributes(wanted)
        typed = self._as_typed(
            [column for name, column in places.items() if request.kinds[name] is Kind.TEXT], progress
        )
        for chunk in self._chunks(fetch):
            cells = list(chain.from_iterable(map(QgsFeature.attributes, chunk))) if whole_rows else []
            values = {
                column: as_cells(cells[column::width] if whole_rows else list(map(itemgetter(column), chunk)))
                for column in wanted
            }
            values |= {column: [own.get(feature.id()) for feature in chunk] for column, own in typed.items()}
            if blank := self._blank_rows(chunk, values):
                chunk = [feature for row, feature in enumerate(chunk) if row not in blank]
                values = {
                    column: [own[row] for row in range(len(own)) if row not in blank] for column, own in values.items()
                }
            values |= {column: [value] * len(chunk) for column, value in uniform.items()}
            yield chunk, Block(self.header, len(chunk), values)

    def _blank_rows(self, chunk: list[QgsFeature], values: dict[int, list[Any]]) -> set[int]:
        """The empty rows that a table keeps from the spreadsheet that it was made of."""
        if not (self.is_table and values and self._features.featureCount() > 1):
            return set()
        rows: Collection[int] = range(len(chunk))
        for cells in values.values():
            rows = [] if all(cells) else [row for row in rows if cells[row] in (None, "")]
            if not rows:
                return set()
        row_of = {chunk[row].id(): row for row in rows}
        keys = self._layer.primaryKeyAttributes() if self._layer else []
        return {
            row_of[feature.id()]
            for feature in self._iterate(QgsFeatureRequest().setFilterFids(list(row_of)))
            if feature.id() in row_of
            and not any(text_of(value) for column, value in enumerate(feature.attributes()) if column not in keys)
        }

    def _uniform_columns(self, columns: Collection[int]) -> dict[int, Any]:
        """Those in which a large temporary layer has one text throughout, or no value. They need not be fetched."""
        if self._layer is None or self._layer.providerType() != "memory" or self._features.featureCount() <= BLOCK:
            return {}
        # Not numbers: QGIS compares their texts here, and that of a NULL may be 0.
        of_text = [column for column in columns if self.fields[column].type() == QVariant.String]
        found = {column: as_cells(list(self._features.uniqueValues(column, 2))) for column in of_text}
        uniform = {column: values[0] for column, values in found.items() if len(values) == 1}
        return uniform | dict.fromkeys(self._empty_columns(set(columns) - set(of_text)))

    def _empty_columns(self, columns: set[int]) -> set[int]:
        """Those that have no value in any row. Fetching a NULL costs many times what a value does."""
        empty = set(columns)
        while empty:
            tests = [f"{QgsExpression.quotedColumnRef(self.fields[column].name())} IS NOT NULL" for column in empty]
            feature = next(self._iterate(QgsFeatureRequest().setFilterExpression(" OR ".join(tests))), None)
            if feature is None:
                break
            cells = as_cells(feature.attributes())
            # A match that shows no value would be found again for ever.
            empty -= {column for column in empty if cells[column] is not None} or empty
        return empty

    def _iterate(self, request: QgsFeatureRequest) -> Iterator[QgsFeature]:
        if self._is_selection:
            # QGIS gives a selection in the order of a hash, but the order of the rows makes setups and routes.
            request.addOrderBy("$id")
        # An invalid geometry must fail its own row, where Processing would stop the run or drop the feature.
        return iter(self._features.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks))

    def _as_typed(self, columns: list[int], progress: Progress) -> dict[int, dict[int, Any]]:
        """Text by column and feature, where the delimited-text provider has made one number of 1.10 and 1.1."""
        if self._layer is None or self._layer.providerType() != "delimitedtext":
            return {}
        in_file = self._layer.dataProvider().fields().count()
        typed: dict[int, dict[int, Any]] = {
            column: {} for column in columns if column < in_file and self.fields[column].type() != QVariant.String
        }
        if typed:
            path, _, query = self._layer.source().partition("?")
            options = [each for each in query.split("&") if not each.startswith(("detectTypes=", "field=", "subset="))]
            as_text = QgsVectorLayer(f"{path}?{'&'.join([*options, 'detectTypes=no'])}", "", "delimitedtext")
            for count, feature in enumerate(as_text.getFeatures()):
                for column, cells in typed.items():
                    cells[feature.id()] = text_of(feature[column])
                if count % BLOCK == 0:
                    progress(0.0)
        return typed

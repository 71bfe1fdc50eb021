"""The vertices of a map layer around some points, in the points' own y, x."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsRectangle,
    QgsVectorLayer,
)

from ...core.arrays import Indices, Points, Texts, texts
from ...core.files import Progress
from ...core.problems import RowNotes, SurveyError
from ...core.table import Kind
from ...formats.tables.layouts import Wanted
from ...formats.tables.table import BLOCK, SAMPLE
from ..axes import Axes, Warn, axes_of_layer, crs_name, is_krovak
from ..geometry.wkb import WkbVertices
from ..globe import transformed
from ..values import text_of
from .layer import LayerSource


@dataclass(frozen=True)
class NearbyLayer:
    name: str
    vertices: Points
    sizes: Indices
    """How many vertices each point, line and ring has. Arcs are cut into short chords."""
    feature_names: Texts
    """For each vertex, the number or name of its feature, or ""."""
    other_datum: str
    """The layer's CRS, if it took a change of datum to bring it here: that may be a metre off."""


def read_nearby(
    layer: QgsVectorLayer, axes: Axes, box: Points, context: QgsProcessingContext, warn: Warn, progress: Progress
) -> NearbyLayer:
    """The features that reach into `box`, which is given by two opposite corners."""
    source = LayerSource(QgsProcessingFeatureSource(layer, context), layer, Wanted({"id": Kind.TEXT}, {}))
    if source.is_table:
        raise SurveyError("nearby_without_geometry", layer=source.name)
    own = _own_axes(layer, source.crs, warn)
    is_alike, transform = axes.shares_numbers_with(own), None
    area = QgsRectangle(*(own if is_alike else axes).to_layer(box).ravel().tolist())
    if not is_alike:
        transform = QgsCoordinateTransform(own.crs, axes.crs, context.transformContext())
        if not transform.isValid():
            raise SurveyError("nearby_not_placed", layer=source.name, crs=crs_name(own.crs), other_crs=axes.name)
        area = _in_source(area, transform)

    column = source.header.places["id"].column if source.has("id") else None
    request = QgsFeatureRequest().setFilterRect(area).setSubsetOfAttributes([] if column is None else [column])
    geometries, names, total = [], [], max(layer.featureCount(), 1)
    for row, feature in enumerate(layer.getFeatures(request)):
        if row % BLOCK == 0:
            progress(min(row / total, 1.0))
        if feature.hasGeometry():
            geometries.append(_in_chords(feature.geometry()))
            names.append("" if column is None else text_of(feature[column]))
    found = WkbVertices(geometries)
    yx = axes.to_survey(transformed(transform, found.ordinates)) if transform else own.to_survey(found.ordinates)
    is_exact = is_alike or own.crs.geographicCrsAuthId() == axes.crs.geographicCrsAuthId() != ""
    return NearbyLayer(source.name, yx, found.run_sizes, texts(names)[found.owners], "" if is_exact else own.name)


def _own_axes(layer: QgsVectorLayer, crs: QgsCoordinateReferenceSystem, warn: Warn) -> Axes:
    """The numbers of a layer in S-JTSK, or with no CRS, are looked at: drawings often have them mirrored."""
    if crs.isValid() and not is_krovak(crs):
        return Axes(crs)
    sample = layer.getFeatures(QgsFeatureRequest().setNoAttributes().setLimit(SAMPLE))
    vertices = [feature.geometry().vertexAt(0) for feature in sample]
    ordinates = np.array([(vertex.x(), vertex.y()) for vertex in vertices]).reshape(-1, 2)
    return axes_of_layer(crs, ordinates, layer.name(), RowNotes(len(ordinates)), warn)


def _in_source(area: QgsRectangle, transform: QgsCoordinateTransform) -> QgsRectangle:
    """Where that fails it is empty, and filters nothing out."""
    back = QgsCoordinateTransform(transform.destinationCrs(), transform.sourceCrs(), transform.context())
    with suppress(QgsCsException):
        return back.transformBoundingBox(area)
    return QgsRectangle()


def _in_chords(geometry: QgsGeometry) -> QgsGeometry:
    shape = geometry.constGet()
    return QgsGeometry(shape.segmentize()) if shape.hasCurvedSegments() else geometry

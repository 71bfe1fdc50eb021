"""All the vertices that define some geometries, read from their WKB."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsWkbTypes

from ...core.arrays import Indices, Points
from ...core.files import Progress
from ...formats.tables.table import BLOCK
from .wkb import WkbVertices


@dataclass(frozen=True)
class Vertices:
    ordinates: Points
    """First and second ordinate, as stored: a ring ends with its first vertex again."""
    feature: Indices
    """The row that each belongs to. A feature with no geometry has one vertex, of NaN."""


def read_vertices(features: Sequence[QgsFeature], progress: Progress) -> Vertices:
    """An arc gives its three defining points."""
    found = WkbVertices(_geometries(features, progress))
    empty = np.flatnonzero(np.bincount(found.owners, minlength=len(features)) == 0)
    places = np.searchsorted(found.owners, empty)
    ordinates = np.insert(found.ordinates, places, np.nan, axis=0)
    ordinates[~np.isfinite(ordinates).all(axis=1)] = np.nan
    return Vertices(ordinates, np.insert(found.owners, places, empty))


def outlines(features: Sequence[QgsFeature], progress: Progress) -> list[Points]:
    """Every line and ring, for drawing: arcs are cut into short chords."""
    found = WkbVertices(map(_straightened, _geometries(features, progress)))
    runs = zip(np.cumsum(found.run_sizes).tolist(), found.run_sizes.tolist())
    return [found.ordinates[end - size : end] for end, size in runs if size > 1]


def _geometries(features: Sequence[QgsFeature], progress: Progress) -> Iterator[QgsGeometry]:
    for row, feature in enumerate(features):
        yield feature.geometry()
        if row % BLOCK == 0:
            progress(row / len(features))


def _straightened(geometry: QgsGeometry) -> QgsGeometry:
    if QgsWkbTypes.isCurvedType(geometry.wkbType()):
        geometry.convertToStraightSegment()
    return geometry

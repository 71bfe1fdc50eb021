"""Moves the geometries of features in the plane. Z, M, curves and parts stay as they are."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from qgis.core import Qgis, QgsFeature, QgsGeometry, QgsRectangle
from qgis.PyQt.QtGui import QTransform

from ...core.arrays import Floats, Points
from .wkb import WkbVertices


class Vertices(WkbVertices):
    """The first two ordinates of all vertices of some features, read from their WKB and written back to it."""

    def __init__(self, features: Sequence[QgsFeature]) -> None:
        super().__init__(feature.geometry() for feature in features)
        self._features = features

    def greatest(self, values: Floats) -> Floats:
        """For each feature, among the values of its vertices. NaN for one that has none."""
        result = np.full(len(self._features), np.nan)
        np.fmax.at(result, self.owners, values)
        return result

    def of_points(self, pairs: Points) -> Points:
        """For each feature, the pair of its only vertex. NaN for one that has several, or none."""
        result = np.full((len(self._features), 2), np.nan)
        single = np.bincount(self.owners)[self.owners] == 1
        result[self.owners[single]] = pairs[single]
        return result

    def move_to(self, ordinates: Points) -> None:
        geometry = QgsGeometry()
        for feature, wkb in zip(self._features, self.moved(ordinates)):
            if wkb:
                geometry.fromWkb(wkb)
                feature.setGeometry(geometry)


def move_linearly(features: Sequence[QgsFeature], matrix: Floats, shift: Floats, box: Points) -> list[int]:
    """To matrix · ordinates + shift. Features that reach out of `box` are left as they are, and their rows given."""
    transform = QTransform(*matrix.T.ravel().tolist(), *shift.tolist())
    holds: Callable[[QgsRectangle], bool] = QgsRectangle(*box.min(axis=0).tolist(), *box.max(axis=0).tolist()).contains
    left, done = [], Qgis.GeometryOperationResult.Success
    for row, feature in enumerate(features):
        geometry = feature.geometry()
        if holds(geometry.boundingBox()) and geometry.transform(transform) == done:
            feature.setGeometry(geometry)
        else:
            left.append(row)
    return left


def append_numbers(features: Sequence[QgsFeature], first_column: int, pairs: Points) -> None:
    """Two more attributes for each feature. They stay empty for NaN."""
    for feature, (first, second) in zip(features, pairs.tolist()):
        feature.resizeAttributes(first_column + 2)
        if first == first:
            feature.setAttribute(first_column, first)
            feature.setAttribute(first_column + 1, second)

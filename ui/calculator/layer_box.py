"""A choice of a point layer that tells of every change to that layer."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox

_CHANGES = (
    *("featureAdded", "featureDeleted", "geometryChanged", "attributeValueChanged", "updatedFields"),
    *("afterCommitChanges", "afterRollBack", "dataChanged", "dataSourceChanged", "subsetStringChanged"),
    *("crsChanged", "nameChanged"),
)


class LayerBox(QgsMapLayerComboBox):
    chosen = pyqtSignal()
    """QGIS 3.22 does not emit its own `layerChanged` for every change."""
    edited = pyqtSignal()

    def __init__(self, nothing: str) -> None:
        super().__init__()
        self._connections: list[Any] = []
        self._watched = ""
        self.setFilters(QgsMapLayerProxyModel.Filter.PointLayer)
        self.setAllowEmptyLayer(True, nothing)
        self.setCurrentIndex(0)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.currentIndexChanged.connect(self._watch)
        self.model().rowsAboutToBeRemoved.connect(self._let_go)

    def _watch(self, _row: int) -> None:
        layer = self.currentLayer()
        before, self._watched = self._watched, "" if layer is None else layer.id()
        if self._watched == before:
            return
        for connection in self._connections:
            QObject.disconnect(connection)
        self._connections = [getattr(layer, name).connect(self.edited) for name in _CHANGES if layer is not None]
        self.chosen.emit()

    def _let_go(self, _parent: Any, first: int, last: int) -> None:
        # Left to itself, the box would go on to the next layer, where the same numbers may be other points.
        if first <= self.currentIndex() <= last:
            self.setCurrentIndex(0)

"""The map tool that picks a known point."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsPointLocator, QgsPointXY, QgsProject
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsSnapIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ....algorithms.job.calculator.known import Known
from ....core.arrays import Points
from ....core.plane import distance
from ....layers.axes import Axes
from .overlay import to_canvas

_REACH = 15
"""Pixels."""
_HEAD_START = 0.15
"""Metres. A corner of the map that was measured again lies this near to its new number."""


class Picker(QgsMapTool):
    """Snaps to the known points whatever the project's snapping is, and gives a number, unless it `takes_any_place`."""

    picked = pyqtSignal(str)
    missed = pyqtSignal()
    placed = pyqtSignal(float, float)
    """With y and x."""
    taken_back = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas, known: Callable[[], Known | None]) -> None:
        super().__init__(canvas)
        self._known = known
        self._previous: QgsMapTool | None = None
        self.takes_any_place = self.prefers_cadastre = False
        self.ends_a_line: Callable[[], bool] = bool
        """Is asked at a right click, which stops the picking if it has no line to end."""
        self.indicator = QgsSnapIndicator(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def start(self) -> None:
        if self.canvas().mapTool() is not self:
            self._previous = self.canvas().mapTool()
            self.canvas().setMapTool(self)

    def stop(self) -> None:
        """Gives the canvas back to the tool that had it."""
        if self.canvas().mapTool() is self:
            self.canvas().unsetMapTool(self)
            if self._previous is not None and not sip.isdeleted(self._previous):
                self.canvas().setMapTool(self._previous)
        self._previous = None

    def deactivate(self) -> None:
        self.indicator.setMatch(QgsPointLocator.Match())
        super().deactivate()

    def canvasMoveEvent(self, event: Any) -> None:
        near = None if self.takes_any_place else self._nearest(event)
        vertex = QgsPointLocator.Type.Vertex
        self.indicator.setMatch(QgsPointLocator.Match(vertex, None, 0, 0, near[1]) if near else QgsPointLocator.Match())

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            if not self.ends_a_line():
                self.stop()
        elif self.takes_any_place:
            if known := self._known():
                with suppress(QgsCsException):
                    self.placed.emit(*self._cursor(event, known.layer.axes)[0].tolist())
        elif near := self._nearest(event):
            self.picked.emit(near[0])
        else:
            self.missed.emit()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.stop()
            return
        if event.key() == Qt.Key.Key_Backspace and not self.takes_any_place:
            self.taken_back.emit()
        # On an accepted Backspace, QGIS would delete the selected features.
        event.ignore()

    def _cursor(self, event: Any, axes: Axes) -> Points:
        to_layer = QgsCoordinateTransform(self.canvas().mapSettings().destinationCrs(), axes.crs, QgsProject.instance())
        cursor = to_layer.transform(event.mapPoint())
        return axes.to_survey(np.array([[cursor.x(), cursor.y()]]))

    def _nearest(self, event: Any) -> tuple[str, QgsPointXY] | None:
        """The number of the point within reach, and its place on the canvas."""
        known = self._known()
        if known is None:
            return None
        points, axes, canvas = known.layer.points, known.layer.axes, self.canvas()
        try:
            apart = distance(points.yx, self._cursor(event, axes))
            if self.prefers_cadastre:
                apart -= _HEAD_START * known.is_of_cadastre
            apart[np.isnan(apart) | (points.first < 0)] = np.inf
            nearest = int(apart.argmin())
            if np.isinf(apart[nearest]):
                return None
            place = to_canvas(canvas, axes).transform(QgsPointXY(*axes.to_layer(points.yx[nearest]).tolist()))
        except QgsCsException:
            return None
        in_reach = place.distance(event.mapPoint()) <= _REACH * canvas.mapUnitsPerPixel()
        return (known.short_numbers[nearest], place) if in_reach else None

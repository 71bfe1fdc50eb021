"""Moves the map."""

from __future__ import annotations

from qgis.core import QgsRectangle
from qgis.gui import QgsMapCanvas


def zoom_to(canvas: QgsMapCanvas, extent: QgsRectangle) -> None:
    """With room for labels. `extent` is in the canvas's CRS; a single point only moves to the middle."""
    size = max(extent.width(), extent.height())
    if size:
        canvas.setExtent(extent.buffered(0.15 * size))
    else:
        canvas.setCenter(extent.center())
    canvas.refresh()

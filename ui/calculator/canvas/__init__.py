"""The calculator on the map: what it draws there, and picking from it.

Start with `overlay.Overlay`, whose `show_answer` turns an answer into `strokes` and `marks` in the canvas's CRS.
`picker.Picker` is the map tool that gives the number of a clicked known point. The calculator zooms to the extent of
the marks, here 30 by 40 m on a canvas of its own:

>>> from qgis.core import QgsPointXY
>>> from qgis.gui import QgsMapCanvas
>>> from smernik.ui.calculator.canvas.overlay import KNOWN, NEW, Mark, Overlay
>>> canvas = QgsMapCanvas()
>>> overlay = Overlay(canvas)
>>> overlay.marks = [Mark(QgsPointXY(-748000, -1104000), "1", KNOWN), Mark(QgsPointXY(-748030, -1104040), "2", NEW)]
>>> overlay.extent().width(), overlay.extent().height()
(30.0, 40.0)
"""

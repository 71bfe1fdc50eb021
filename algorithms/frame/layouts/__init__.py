"""A paper as a QGIS print layout. All of this needs the main thread.

Start with `paper_layout.show_paper`, which lets `items` make each label an item that the user can move or reword.
`touch_ups_of` reads those changes back, so that they outlast the next computation. Here a label is moved 10 mm to the
right and 5 mm down, in a project of its own:

>>> from qgis.core import QgsLayoutItemLabel, QgsProject
>>> from smernik.algorithms.frame.layouts.paper_layout import added_layout, show_paper, touch_ups_of
>>> from smernik.report.paper.model import Label, Page, Paper
>>> project = QgsProject()
>>> layout = added_layout(project, "Sketch")
>>> show_paper(layout, Paper("Sketch", [Page((210, 297), [Label("garden", "101/1", at=(50, 80), size=3)])]), {})
>>> next(item for item in layout.items() if isinstance(item, QgsLayoutItemLabel)).attemptMoveBy(10, 5)
>>> [round(millimetres) for millimetres in touch_ups_of(layout)["garden"].shift]
[10, 5]
"""

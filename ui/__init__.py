"""What the plugin adds to QGIS's window. It is imported only where there is one.

Start with `menu`, which opens the `job`'s panel and the `calculator`. They compute through `algorithms.job`, and share
`widgets` and `point_edit`. A field for a point's number offers the numbers that begin with what is typed:

>>> from qgis.PyQt.QtCore import QStringListModel
>>> from smernik.core.arrays import texts
>>> from smernik.ui.point_edit import PointEdit, offered_numbers
>>> numbers = QStringListModel(offered_numbers(texts(["5001", "4002", "4001"])))
>>> field = PointEdit(numbers)
>>> field.completer().setCompletionPrefix("40")
>>> offered = field.completer().completionModel()
>>> [offered.index(row, 0).data() for row in range(offered.rowCount())]
['4001', '4002']
"""

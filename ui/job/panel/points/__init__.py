r"""The widgets of the job's list of points.

Start with `tab.PointsTab`, which shows the `table` and shares its selection with the map. `actions` has what its menus
and keys do, and leaves the edits themselves to `ui.job.points`. The table's model holds no cells, but words each one
when it is asked, to the millimetre:

>>> import numpy as np
>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.ui.job.panel.points.table import PointsModel
>>> from smernik.ui.job.points.listing import PointList
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> model = PointsModel()
>>> model.show_rows(PointList(compute(Contents(files=(known,)))), np.arange(2))
>>> [model.index(1, column).data() for column in range(3)]
['2', '748030.000', '1104040.000']
"""

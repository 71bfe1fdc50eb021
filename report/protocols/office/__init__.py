"""The protocols of the office tasks.

Start with the module that is named after the task, such as `division` or `transformation`; `cadastre` has check
distances and areas. Their functions take the task's results, and return tables and sketches for a `Protocol`.
`outlines` lists the corners and sides from which an area can be checked by hand, here a triangle of 30, 40 and 50 m:

>>> import numpy as np
>>> from smernik.core.office.areas import Rings
>>> from smernik.core.points import PointSet
>>> from smernik.report.protocols.office.outlines import outline_sections
>>> known = PointSet(["1", "2", "3"], [[100, 100], [130, 100], [130, 140]])
>>> rings = Rings(known.yx[[0, 1, 2, 0]], np.array([4]), np.array([0]), np.array([False]), np.zeros(0, int))
>>> sketch, table = outline_sections(rings, np.array(["11/2"], dtype=object), known, is_sjtsk=True, most_rows=100)
>>> table.columns["id"].tolist(), table.columns["side_len"].round(2).tolist()
(['1', '2', '3'], [30.0, 40.0, 50.0])
"""

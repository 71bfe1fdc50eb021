"""The drawing that the points' codes describe.

`typed` reads each point's codes by a `code_list`. `figures.draw` joins the points into `paths`, and notes the `slips`.
A fence that ends at point 2, and a second one after it:

>>> import numpy as np
>>> from smernik.core.drawing.code_list import shipped_list
>>> from smernik.core.drawing.figures import draw
>>> from smernik.core.points import PointSet
>>> codes = np.array(["PLOT", "PLOT E", "PLOT", "PLOT"], dtype=object)
>>> points = PointSet(np.array([*"1234"], dtype=object), np.array([[0.0, 0], [9, 0], [9, 5], [0, 5]]), code=codes)
>>> [*zip(*draw(points, shipped_list()).ends)]
[('1', '2'), ('3', '4')]
"""

"""A sparse symmetric solver: nested dissection, dense fronts, and the inverse where the matrix has entries.

Start with `fronts.Fronts`, which has `dissection` order the unknowns and gives each entry a cell in one array.
`factor.Factor` takes that array, with the diagonal halved, and solves the equations. This solves
a + 0.5 b = 2 and 0.5 a + b = 2.5:

>>> import numpy as np
>>> from smernik.core.network.sparse.factor import Factor
>>> from smernik.core.network.sparse.fronts import Fronts
>>> fronts = Fronts(sizes=np.array([1, 1]), edges=np.array([[0, 1]]), places=np.array([[0.0, 0.0], [30.0, 40.0]]))
>>> half = np.zeros(fronts.cells)
>>> half[fronts.cells_of(np.array([0, 0, 1]), np.array([0, 1, 1]))] = [1 / 2, 0.5, 1 / 2]
>>> Factor(fronts, half, check_cancel=lambda: None).solve(np.array([2.0, 2.5])).round(6).tolist()
[1.0, 2.0]
"""

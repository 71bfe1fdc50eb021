"""A constrained Delaunay triangulation, on whole numbers so that every test of a side is exact.

Start with `constrained.triangulate`, which takes points in metres and the sides to keep. `noding` splits the sides
where they cross, `mesh` triangulates the points, and `forcing` puts the sides in. GEOS is not used: it leaves the hull
incomplete, gives triangles of no area, and cannot be cancelled. Both diagonals of this square of 10 m are kept, so it
gets a point in the middle and four triangles:

>>> import numpy as np
>>> from smernik.core.terrain.triangulation.constrained import triangulate
>>> square = triangulate(np.array([[0.0, 0], [10, 0], [10, 10], [0, 10]]), sides=np.array([[0, 2], [1, 3]]))
>>> square.yx[4:].round(3).tolist(), len(square.triangles)
([[5.0, 5.0]], 4)
"""

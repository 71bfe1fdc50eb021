"""A terrain of triangles, its contours, and the volumes between two. All is in metres.

`model.terrain_model` makes the `surface` from points and `break_lines`, peels its `rim` and finds its `spikes`.
`contours`, `clipping` and `volume` work on a surface. A pyramid of 10 by 10 m that is 3 m high:

>>> import numpy as np
>>> from smernik.core.points import PointSet
>>> from smernik.core.terrain.break_lines import BreakLines
>>> from smernik.core.terrain.model import terrain_model
>>> from smernik.core.terrain.volume import volume
>>> places = np.array([[0.0, 0], [10, 0], [10, 10], [0, 10], [5, 5]])
>>> points = PointSet(np.array([*"12345"], dtype=object), places, np.array([300.0, 300, 300, 300, 303]))
>>> round(float(volume(terrain_model(points, BreakLines()).surface, 300.0).above), 2)
100.0
"""

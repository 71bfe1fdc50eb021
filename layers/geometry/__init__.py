"""Geometries to arrays of vertices, and back.

Start with `shapes`, which builds the geometries of an output from arrays of `(y, x)` in metres. `vertices` and
`polygons` go the other way, through `wkb`, and `moving` shifts the vertices of geometries that exist. This line runs 30
m in Y and 40 m in X:

>>> import numpy as np
>>> from smernik.layers.axes import usual_sjtsk
>>> from smernik.layers.geometry import shapes
>>> lines = shapes.lines(usual_sjtsk(), np.array([[748000.0, 1104000.0]]), np.array([[748030.0, 1104040.0]]))
>>> [(line.asWkt(), line.length()) for line in lines.between(0, 1)]
[('LineString (-748000 -1104000, -748030 -1104040)', 50.0)]
"""

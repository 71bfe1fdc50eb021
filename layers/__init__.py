"""QGIS layers to arrays, and back.

`sources` reads a layer or a file as a table, `geometry` converts shapes, `sink` writes a result and `styles` gives it
its look. Start with `axes`, which alone knows how a layer's coordinates map to the core's `(y, x)` in metres. EPSG:5514
negates both of the surveyor's numbers, and EPSG:5513 has X first:

>>> import numpy as np
>>> from qgis.core import QgsCoordinateReferenceSystem
>>> from smernik.layers.axes import axes_of_crs
>>> yx = np.array([748501.76, 1104232.77])
>>> axes_of_crs(QgsCoordinateReferenceSystem("EPSG:5514"), "points").to_layer(yx).tolist()
[-748501.76, -1104232.77]
>>> axes_of_crs(QgsCoordinateReferenceSystem("EPSG:5513"), "points").to_layer(yx).tolist()
[1104232.77, 748501.76]
"""

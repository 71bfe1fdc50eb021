"""The outputs that the computations from the field share.

Start with `polar_outputs`, which turns computed points, stations and sights into the features of their layers.
`findings.Findings` gives each mistake that `core` has found its file and line, for the log, the protocol and the table
`FINDINGS`. A point's columns have the surveyor's Y and X, and its geometry has those of the map:

>>> import numpy as np
>>> from smernik.algorithms.fieldwork.parts.polar_outputs import point_features
>>> from smernik.core.arrays import texts
>>> from smernik.core.points import PointSet
>>> from smernik.layers.axes import usual_sjtsk
>>> features = point_features(usual_sjtsk(), PointSet(texts(["1"]), np.array([[748000.0, 1104000.0]])))
>>> features.columns["y"].tolist(), next(features.shapes.between(0, 1)).asWkt()
([748000.0], 'Point (-748000 -1104000)')
"""

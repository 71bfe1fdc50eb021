"""What every algorithm stands on: parameters, reading, row errors, progress, writing, help and the protocol.

Start with `algorithm.Algorithm`. A subclass declares what it `takes` and `gives`, and its `compute` gets each value as
`run[PARAMETER]` from a `run.Run`. It returns an `Outcome`, which the frame hands to `writing`. A parameter gives its
value in the core's units, so 2,5 mm arrive in metres:

>>> from qgis.core import QgsProcessingContext, QgsProcessingFeedback
>>> from smernik.algorithms.classical.polar_point import PolarPoint
>>> from smernik.algorithms.frame.common import PRECISION
>>> from smernik.algorithms.frame.run import Run
>>> run = Run(PolarPoint().relabelled(), {"SIGMA_DISTANCE": "2,5"}, QgsProcessingContext(), QgsProcessingFeedback())
>>> run[PRECISION].distance
0.0025
"""

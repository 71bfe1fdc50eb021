"""From an observation table to coordinates: the polar and orthogonal methods, free stations and traverses.

Start with `jobs.whole.compute_survey`, which has an example. It takes `observations.Observations`, looks for mistakes
in `diagnosis`, computes the `control` and the `polar` points, and tests them in `judging`. Lengths are metres and
angles radians. Here the circle reads 350 and 50 gon where the bearings are 0 and 100 gon, so its shift is 50 gon:

>>> import numpy as np
>>> from smernik.core.angles import GON
>>> from smernik.core.fieldwork.orientation import orient
>>> station, targets = np.array([100.0, 100.0]), np.array([[100.0, 200.0], [200.0, 100.0]])
>>> round(orient(station, targets, np.array([350, 50]) * GON).shift / GON, 4)
50.0
"""

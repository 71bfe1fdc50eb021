"""Traverses: the route, its angles and sides, the closure, and the tests.

Start with `survey.traverse_survey`. It finds each `route`, and `solution` takes the `measurements` along it through
`closure` and holds the misclosures against their limits. Where they fail, `blunders` looks for the one wrong angle or
side. Two sides of 100 m run along +Y and fall 2 cm short of the end, so the middle point gets 1 cm:

>>> import numpy as np
>>> from smernik.core.angles import GON
>>> from smernik.core.fieldwork.traverse.closure import Figure, close
>>> start, end = np.array([100.0, 100.0]), np.array([300.02, 100.0])
>>> closure = close(Figure(start, end, angles=np.array([100, 200, 100]) * GON, sides=np.array([100.0, 100.0])))
>>> closure.yx.round(3).tolist()
[[100.0, 100.0], [200.01, 100.0], [300.02, 100.0]]
"""

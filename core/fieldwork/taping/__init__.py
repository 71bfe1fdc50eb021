"""What the orthogonal method and the construction from taped lengths have in common.

Start with `chain.Chain`, which solves taped figures in an order in which each finds the points that it stands on. It
has `similarity` bring each figure onto those points, with positions as complex numbers x + iy in metres. This line is
taped as 100 m and is 100.02 m long along +X, so the point at chainage 50 m gains 1 cm:

>>> import numpy as np
>>> from smernik.core.fieldwork.taping.similarity import Similarities
>>> line = Similarities(figure=np.array([0, 0]), local=np.array([0j, 100]), grid=np.array([200 + 300j, 300.02 + 300j]))
>>> line.on_grid(figure=np.array([0]), local=np.array([50 + 0j])).round(3).tolist()
[(250.01+300j)]
"""

"""What a point card needs: the corners around a point, the ties to them, and the kind of its mark.

Start with `ties.choose_ties`. It takes the `surroundings`, which find the corners of what is drawn, and picks those
within a reach in metres. `marks` says whether a point's mark is permanent enough for its class. Here the poles 5 and
10 m from the point become its ties, and the one 50 m away is beyond the reach of 20 m:

>>> import numpy as np
>>> from smernik.core.point_field.cards.surroundings import Surroundings
>>> from smernik.core.point_field.cards.ties import choose_ties
>>> from smernik.core.problems import RowNotes
>>> poles = Surroundings.of(np.array([[103.0, 104.0], [108.0, 94.0], [70.0, 60.0]]), sizes=np.array([1, 1, 1]))
>>> ids, names = np.array(["501"], dtype=object), np.array(["A", "B", "C"], dtype=object)
>>> ties = choose_ties(ids, np.array([[100.0, 100.0]]), poles, names, reach=20.0, most=3, notes=RowNotes(1))
>>> names[ties.corner].tolist()
['A', 'B']
"""

"""What the protocol of each task says. Each function takes plain results, and gives sections.

Start with `common`, which has the sections that most protocols share. Each other module or package has those of one
subject, and an algorithm puts them into a `Protocol`. This table lists the one given point that was used, in metres:

>>> import numpy as np
>>> from smernik.core.points import PointSet
>>> from smernik.report.protocols.common import given_points
>>> table = given_points(PointSet(["501", "502"], [[100, 100], [130, 140]]), used=np.array([1]))
>>> table.title, [table.columns[name].tolist() for name in ("id", "y", "x")]
('Given points', [['502'], [130.0], [140.0]])
"""

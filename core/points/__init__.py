"""Points and their numbers.

Start with `PointSet`, which holds given and computed points alike, in metres. `index` finds a point by its number,
`numbers` has the rules of numbering, and `typed` reads a list of numbers as a user types it. Here the short cadastral
number 46-447 finds its full one:

>>> from smernik.core.points import PointSet
>>> known = PointSet(["501", "789160000460447"], [[100, 100], [130, 140]])
>>> known.yx[known.index.find(["46-447", "501"])].tolist()
[[130.0, 140.0], [100.0, 100.0]]
"""

from .point_set import SAME_DETAIL, PointSet

__all__ = ["SAME_DETAIL", "PointSet"]

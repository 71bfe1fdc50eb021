"""What passes from one step of a job to the next.

Start with `points.JobPoints`, the table of points so far, to which each step adds its `Contribution`. A new point
inherits a coarse `quality` code from the points that it stands on. `pegs` keeps the design points apart from their
measurements. Here a step adds point 1, and cannot move 501, because the earlier point holds:

>>> import numpy as np
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.job.points import Contribution, JobPoints
>>> from smernik.core.points import PointSet
>>> job = JobPoints(PointSet(["501"], [[100, 100]]), is_checked=np.array([False]), settings=FieldSettings())
>>> points = job.after(Contribution(PointSet(["501", "1"], [[105, 100], [130, 140]]))).points
>>> points.ids.tolist(), points.yx.tolist()
(['501', '1'], [[100.0, 100.0], [130.0, 140.0]])
"""

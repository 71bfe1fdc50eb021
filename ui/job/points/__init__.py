"""The list of a job's points, and what each edit in it comes to. No widget is here.

Start with `listing.PointList`, which sorts and filters the points of a computation. `entering`, `changes` and
`renumbering` return the job as an edit would leave it, and raise `trying.Refused` for one that would do harm. Here a
point is typed into an empty job, and then gets another number:

>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.stored.contents import Contents
>>> from smernik.ui.job.points.entering import with_typed_points
>>> from smernik.ui.job.points.renumbering import renumbered
>>> job = with_typed_points(compute(Contents()), [{"id": "1", "y": "748 000,25", "x": "1104000"}])
>>> points = renumbered(job, {0: "4001"}).points
>>> points.ids.tolist(), points.yx.tolist()
(['4001'], [[748000.25, 1104000.0]])
"""

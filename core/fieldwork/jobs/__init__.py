r"""Whole computations, from recorded rows to judged points. They need no QGIS.

Start with `whole.compute_survey`, which adjusts the control and computes the detail points from it. `polar` uses the
polar method alone, and `network` adjusts all the sightings at once. Each has `job.diagnosed` look for mistakes first.
The free station 4001 sees two known points at a right angle, 30 m along +X and 40 m along +Y:

>>> from smernik.core.fieldwork.jobs.whole import compute_survey
>>> from smernik.core.points import PointSet
>>> from smernik.formats.fieldbooks.detect import read_field_book
>>> known = PointSet(["501", "502"], [[748000, 1104030], [748040, 1104000]])
>>> book = read_field_book("station,target,direction,grid_dist\n4001,501,0,30\n4001,502,100,40\n")
>>> points = compute_survey(book.observations, known).points
>>> points.ids.tolist(), points.yx.round(3).tolist()
(['4001'], [[748000.0, 1104000.0]])
"""

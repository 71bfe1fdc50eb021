r"""The search for the mistakes in a field book, which tries those that surveyors make.

Start with `diagnose.diagnose`. It turns the sightings of a `context` into a `figure` of equations, and `examination`
has `search` try the `mistakes` on it until `fitting` says that it agrees. The result has the findings, the `mending`
that keeps them from the computation, and the `doubts` that remain. Here three known points lie 100 m from 501, and the
distance to 503 is booked as 101 m:

>>> from smernik.core.fieldwork.diagnosis.context import Context
>>> from smernik.core.fieldwork.diagnosis.diagnose import diagnose
>>> from smernik.core.fieldwork.reduction import reduce_observations
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.points import PointSet
>>> from smernik.core.problems import RowNotes
>>> from smernik.formats.fieldbooks.detect import read_field_book
>>> yx = [[748000, 1104000], [748000, 1104100], [748100, 1104000], [748000, 1103900]]
>>> known, settings = PointSet(["501", "502", "503", "504"], yx), FieldSettings()
>>> rows = read_field_book(
...     "station,target,direction,grid_dist\n501,502,0,100\n501,503,100,101\n501,504,200,100\n"
... ).observations
>>> context = Context(rows, reduce_observations(rows, known, RowNotes(3), settings), settings)
>>> for finding in diagnose(context, leaves_out=True, with_heights=False, check_cancel=lambda: None).findings:
...     print(finding.point, round(finding.size, 2))
503 1.0
"""

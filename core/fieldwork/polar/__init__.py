r"""The polar method: the setups of a reduced survey, and the points that they give.

Start with `survey.polar_survey`. It has `walk` solve the setups in the order of the book, and `determinations` average
the positions that they give to each point. The `result` has mean errors in metres, but is not judged yet. The station
501 is oriented on 502, along +X, and point 1 lies 25 m to the right:

>>> from smernik.core.fieldwork.polar.survey import polar_survey
>>> from smernik.core.fieldwork.reduction import reduce_observations
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.points import PointSet
>>> from smernik.core.problems import RowNotes
>>> from smernik.formats.fieldbooks.detect import read_field_book
>>> known, settings = PointSet(["501", "502"], [[748000, 1104000], [748000, 1104100]]), FieldSettings()
>>> book = read_field_book("station,target,direction,grid_dist\n501,502,0,100\n501,1,100,25\n")
>>> result = polar_survey(reduce_observations(book.observations, known, RowNotes(2), settings), settings)
>>> result.points.yx[result.is_computed].round(3).tolist()
[[748025.0, 1104000.0]]
"""

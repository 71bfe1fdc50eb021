"""The protocols of field books, and of what is computed from them.

Start with `survey.survey_sections`, the one protocol of a whole survey. It takes its chapters from `book`, `polar`,
`orthogonal` and `traverse`, which also serve those tasks on their own. `lists` has the protocols of coordinate lists.
This one shows the exported points in the order of their file:

>>> import numpy as np
>>> from smernik.core.points import PointSet
>>> from smernik.core.problems import RowNotes
>>> from smernik.report.protocols.fieldwork.lists import exported_list
>>> points = PointSet(["10", "2"], [[130, 140], [100, 100]])
>>> (table,) = exported_list(points, RowNotes(2), written=np.array([1, 0]), decimals=2)
>>> table.title, table.columns["id"].tolist(), table.columns["y"].tolist()
('Exported points', ['2', '10'], [100.0, 130.0])
"""

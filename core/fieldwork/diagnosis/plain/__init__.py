"""Slips that touch a whole book. Each has a cheap test, which comes before the search and spares it hopeless work.

Start with `whole_books`, which tells from the `known_checks` that a book has another unit of angles, or does not fit
the known points at all. `reused_numbers` and `reused_by_rover` find the numbers that stand for two places. `jobs.job`
runs these tests, and each `slip.Slip` gives it a finding with the rows that it touches. Here a book has 98 m between
two known points that lie 100 m apart:

>>> import numpy as np
>>> from smernik.core.fieldwork.diagnosis.plain.known_checks import known_checks
>>> from smernik.core.fieldwork.observations import Observations
>>> from smernik.core.fieldwork.reduction import reduce_observations
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.points import PointSet
>>> from smernik.core.problems import RowNotes
>>> known = PointSet(["501", "502"], [[748000, 1104000], [748000, 1104100]])
>>> rows = Observations.from_columns({"station": ["501"], "target": ["502"], "direction": [0], "distance": [98]})
>>> checks = known_checks(reduce_observations(rows, known, RowNotes(1), FieldSettings()), setups=np.array([0]))
>>> checks.length.round(3).tolist(), checks.miss.round(3).tolist()
([100.0], [2.0])
"""

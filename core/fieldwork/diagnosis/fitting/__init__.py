"""The adjustment of many variants of one small figure at once, and how well each agrees.

Start with `fit.Variants`. It has `stack` lay the variants out as arrays, adjusts them together, and gives a `fit.Fit`
for those that are worth a closer look. A fit is weighed against the `allowances` for sound work. Two known points lie
100 m apart here, so a distance of 100 m agrees and one of 105 m does not:

>>> import numpy as np
>>> from smernik.core.fieldwork.diagnosis.figure import plane_figure
>>> from smernik.core.fieldwork.diagnosis.fitting.fit import Variants
>>> from smernik.core.fieldwork.jobs.job import diagnosed
>>> from smernik.core.fieldwork.observations import Observations
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.points import PointSet
>>> known = PointSet(["501", "502"], [[748000, 1104000], [748000, 1104100]])
>>> for metres in (100, 105):
...     rows = Observations.from_columns({"station": ["501"], "target": ["502"], "grid_dist": [metres]})
...     book = diagnosed(rows, known, None, FieldSettings(), lambda share: None, leaves_out=False)
...     figure = plane_figure(book.diagnosis.context)
...     print(metres, Variants(figure, [figure], known.yx).fits(np.array([0]))[0].agrees)
100 True
105 False
"""

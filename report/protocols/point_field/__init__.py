"""The protocols of the tests of points.

Start with the module of the task: accuracy `classes`, the `comparison` of two determinations, the `layout` of a point
field, or point `cards`. Each turns the task's result into the sections of a `Protocol`. Here two determinations of a
point differ by 0.3 m in Y and 0.4 m in X, which is past the 0.40 m of quality code 3:

>>> import numpy as np
>>> from smernik.core.limits import Limits
>>> from smernik.core.point_field.comparison import compare
>>> from smernik.core.point_field.standards import CZECH_CODES
>>> from smernik.core.problems import RowNotes
>>> from smernik.report.protocols.point_field.comparison import verdict_sections
>>> delta, counted = np.array([[0.3, 0.4]]), np.array([True])
>>> result = compare(delta, counted, CZECH_CODES, CZECH_CODES.grade("3"), Limits(), RowNotes(1))
>>> verdict_sections(result, "Czech cadastre", "3")[0].text
'The set does not pass.'
"""

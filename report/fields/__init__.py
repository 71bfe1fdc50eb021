"""The columns of the results, which layers, protocols and the manual share.

Start with `common`, which has the point's number, its coordinates and the like; each other module adds the fields of
one subject. A field has the name that is stored, the label that is shown, and a kind that gives its unit and its usual
decimals. So a length in metres is shown to the millimetre, and a bearing in radians is shown within the circle:

>>> from smernik.core.angles import GON, AngleUnit
>>> from smernik.report.cells import format_cells
>>> from smernik.report.fields.common import BEARING, DISTANCE
>>> format_cells(DISTANCE, [49.9996], AngleUnit.GON), format_cells(BEARING, [-100 * GON], AngleUnit.GON)
(['50.000'], ['300.0000'])
"""

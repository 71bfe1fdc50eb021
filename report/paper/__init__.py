"""Forms and drawings as plain data in millimetres, which `pdf` paints and a print layout shows.

Start with `model.Paper`, whose pages hold strokes, texts and labels. `forms` fills pages with tables and title blocks,
and `drawing` puts the ground on a page of its own, where `placing` finds room for the labels. `touch_ups` lays the
user's changes over the result. A plot of 60 by 80 m fits on A4 at 1:500, where 60 m are 120 mm:

>>> from smernik.report.paper.drawing import sheet_for
>>> size, view = sheet_for([(748000, 1104000), (748060, 1104080)])
>>> size, view.scale
((210.0, 297.0), 500)
>>> round(view.spot((748000, 1104000))[0] - view.spot((748060, 1104000))[0])
120
"""

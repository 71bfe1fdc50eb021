"""The north-up sketch of a figure, as inline SVG.

Start with `draw`, which takes a `Sketch` in metres, or `draw_location` for a point card. `view` fits the coordinates
into the picture, and `labels` finds room for the point numbers. In S-JTSK +X points south, so point 502, whose X is
40 m greater, is drawn straight below 501:

>>> import numpy as np
>>> from smernik.report.sketch.view import View
>>> yx = np.array([[748000.0, 1104000.0], [748000.0, 1104040.0]])
>>> view = View(yx, turned=True, geographic=False)
>>> right, down = (view.place(yx[1]) - view.place(yx[0])) / view.pixels_per_metre
>>> round(float(right)), round(float(down))
(0, 40)
"""

from .drawing import SYMBOL_BOX, Drawn, draw
from .location import draw_location

__all__ = ["SYMBOL_BOX", "Drawn", "draw", "draw_location"]

"""DXF, written as release 12: every CAD program reads it, and it needs no handles that could contradict each other.

Start with `site_plan.write_site_plan`, which turns a drawing with its points and contours into the bytes of a file. It
fills a `document.Document`, which knows the format and takes the file's own x and y, in metres. A layer's name loses
its space here, and the point follows the codes 10, 20 and 30 of its x, y and z:

>>> import numpy as np
>>> from smernik.formats.dxf.document import Document
>>> document, places = Document(), np.array([[30.0, 40.0]])
>>> document.points(document.layer("points", "New points", "#000000"), places, z=np.array([250.0]))
>>> content = document.content(places[0], places[0], progress=lambda share: None)
>>> content.decode("cp1250").partition("POINT")[2].split()[:8]
['8', 'New_points', '10', '30.0000', '20', '40.0000', '30', '250.0000']
"""

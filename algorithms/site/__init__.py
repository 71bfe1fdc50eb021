r"""The algorithms of a site plan: its drawing, its terrain and its volumes.

`draw_from_codes` draws lines and symbols from the points' codes. `terrain_model` makes triangles and contours of the
same points, and `volume` takes those triangles as its surface. This square of 10 by 10 m rises by 1 m, so 50 m³ lie
above its lower edge:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> import processing
>>> with TemporaryDirectory() as folder:
...     ramp = Path(folder, "ramp.txt")
...     _ = ramp.write_text("1 748000 1104000 400.0\n2 748010 1104000 400.0\n"
...                         "3 748010 1104010 401.0\n4 748000 1104010 401.0\n")
...     terrain = processing.run("smernik:terrain_model", {"POINTS": str(ramp), "OUTPUT": "memory:"})["OUTPUT"]
>>> round(processing.run("smernik:volume", {"SURFACE": terrain, "LEVEL": 400, "OUTPUT": "memory:"})["ABOVE"], 2)
50.0
"""

r"""The algorithms on the sphere: its triangle, and the orthodrome and loxodrome in both directions.

Start with `orthodrome`. Like `loxodrome`, it finds the line between known points, while `orthodrome_point` and
`loxodrome_point` find a point from an azimuth and a length. Angles are degrees, and lengths are metres. A degree of the
equator is a 360th of a circle with a radius of 6371 km:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> import processing
>>> with TemporaryDirectory() as folder:
...     points = Path(folder, "points.csv")
...     _ = points.write_text("id,lat,lon\nA,0,15\nB,0,16\n")
...     lines = processing.run("smernik:orthodrome", {"POINTS": str(points), "STATION": "A", "OUTPUT": "memory:"})
>>> [(round(line["distance"]), round(line["azimuth"])) for line in lines["OUTPUT"].getFeatures()]
[(111195, 90)]
"""

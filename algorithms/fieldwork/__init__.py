r"""The algorithms that take a field book to coordinates, one method at a time.

`files` imports a book as an observation table, which `reduce_observations`, `polar_survey` and `traverse` get through
`reading`. Start with `polar_survey`. Here the station is the corner 2001 of a house. A right angle from 2002 and a
distance of 8 m lead to its corner 2004 in `house.txt`:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> import processing, smernik
>>> house = str(Path(smernik.__file__).parent / "examples/village/house.txt")
>>> with TemporaryDirectory() as folder:
...     book = Path(folder, "book.csv")
...     _ = book.write_text("station,target,direction,grid_dist\n2001,2002,0,11\n2001,1,100,8\n")
...     new = processing.run("smernik:polar_survey", {"POINTS": house, "OBSERVATIONS": str(book), "OUTPUT": "memory:"})
>>> [(point["id"], round(point["y"], 2), round(point["x"], 2)) for point in new["OUTPUT"].getFeatures()]
[('1', 748362.12, 1104237.01)]
"""

r"""The algorithms that construct points on lines and circles, or from taped lengths.

Start with `foot_point`. Like `offset_point` and `intersection_circle`, it declares a figure of `core.construction`,
which `parts.construction_task` solves for each row. The far corner of a house of 11 by 8 m lies 11 m along its front
wall, and 8 m to the right:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> import processing, smernik
>>> house = str(Path(smernik.__file__).parent / "examples/village/house.txt")
>>> with TemporaryDirectory() as folder:
...     table = Path(folder, "feet.csv")
...     _ = table.write_text("target,point,point_a,point_b\n1,2003,2001,2002\n")
...     inputs = {"POINTS": house, "INPUT": str(table)}
...     feet = processing.run("smernik:foot_point", {**inputs, "OUTPUT": "memory:", "RESULTS": "memory:"})
>>> [(round(row["chainage"], 2), round(row["offset"], 2)) for row in feet["RESULTS"].getFeatures()]
[(11.0, 8.0)]
"""

"""The algorithms that import coordinate lists and field books, and export lists.

Start with `import_coordinates`, which makes a layer of a list, and `export_coordinates`, which does the reverse.
`import_field_book` gives the observation table that the computations take, in gon and metres. The first known point of
the village keeps its positive Y, and is negative on the map:

>>> from pathlib import Path
>>> import processing, smernik
>>> known = str(Path(smernik.__file__).parent / "examples/village/known_points.txt")
>>> points = processing.run("smernik:import_coordinates", {"INPUT": known, "OUTPUT": "memory:"})["OUTPUT"]
>>> point = next(points.getFeatures())
>>> point["id"], point["y"], point.geometry().asPoint().x()
('4001', 748609.46, -748609.46)
"""

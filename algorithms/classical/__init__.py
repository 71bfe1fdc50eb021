"""The classical plane tasks: bearings, polar points, intersections and resections.

Each solves a table with one problem a row, by a solver of `core.classical`. Start with `resection`, which only declares
its columns and its figure, and leaves the work to `parts.figure_task`. `bearing_distance` shows a task with a `compute`
of its own. This resection finds the known point 12 of `points.csv` again:

>>> from pathlib import Path
>>> import processing, smernik
>>> examples = Path(smernik.__file__).parent / "examples/classical"
>>> inputs = {"POINTS": str(examples / "points.csv"), "INPUT": str(examples / "resection.csv")}
>>> points = processing.run("smernik:resection", {**inputs, "OUTPUT": "memory:"})["OUTPUT"]
>>> [(point["id"], round(point["y"], 2), round(point["x"], 2)) for point in points.getFeatures()]
[('N12', 483000.91, 1231696.05)]
"""

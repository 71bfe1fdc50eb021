"""The Processing provider and its algorithms.

Each algorithm is a file in the folder of its subject, where `provider` finds it. Start with
`classical.bearing_distance`. `frame` reads the inputs and writes the outputs for all of them, and `job` runs them as
the steps of a job. This polar point is the known point 12 of `points.csv`, found again:

>>> from pathlib import Path
>>> import processing, smernik
>>> examples = Path(smernik.__file__).parent / "examples/classical"
>>> inputs = {"POINTS": str(examples / "points.csv"), "INPUT": str(examples / "polar_point.csv")}
>>> points = processing.run("smernik:polar_point", {**inputs, "OUTPUT": "memory:"})["OUTPUT"]
>>> [(point["id"], round(point["y"], 2), round(point["x"], 2)) for point in points.getFeatures()]
[('N12', 483000.91, 1231696.05)]
"""

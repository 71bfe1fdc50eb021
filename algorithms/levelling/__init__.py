"""The algorithm that computes heights by levelling.

Start with `levelling.Levelling`. It reads the books and the known heights through `parts`, and has `core.levelling`
test the closures and adjust the lines. The village's line starts on 4001 at 395.71 m, and reads 2.429 m back and 0.650
m forward to 5001:

>>> from pathlib import Path
>>> import processing, smernik
>>> village = Path(smernik.__file__).parent / "examples/village"
>>> inputs = {"FIELD_BOOK": str(village / "levelling.csv"), "POINTS": str(village / "known_points.txt")}
>>> heights = processing.run("smernik:levelling", {**inputs, "OUTPUT": "memory:"})["OUTPUT"]
>>> [round(point["z"], 2) for point in heights.getFeatures() if point["id"] == "5001"]
[397.49]
"""

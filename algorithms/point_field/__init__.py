"""The algorithms that judge the accuracy and the layout of a point field, and make its cards.

Start with `compare_points`, which tests two determinations of the same points against each other. `accuracy_class`
classifies points by their mean errors, and `check_point_field` tests their spacing and density. All three judge by
`core.point_field`. These are the metres by which the pegs of the village's house miss their design, and 2003 stands
out:

>>> from pathlib import Path
>>> import processing, smernik
>>> village = Path(smernik.__file__).parent / "examples/village"
>>> inputs = {"POINTS": str(village / "house.txt"), "OTHER": str(village / "house_pegs.csv")}
>>> compared = processing.run("smernik:compare_points", {**inputs, "OUTPUT": "memory:"})["OUTPUT"]
>>> [round(point["dp"], 2) for point in compared.getFeatures()]
[0.01, 0.01, 0.07, 0.01]
"""

"""The algorithms of least-squares adjustment, and of the whole survey.

Start with `compute_survey`, which takes field books and known points to checked coordinates, and is also the first step
of every job. `adjust_network` adjusts an observation table, `export_gama_file` writes one for GNU Gama, and
`adjust_gama_file` adjusts such a file. The village's book has one blunder, in the direction from 5007 to 4005:

>>> from pathlib import Path
>>> import processing, smernik
>>> village = Path(smernik.__file__).parent / "examples/village"
>>> inputs = {"FIELD_BOOK": str(village / "village.zap"), "COORDINATES": str(village / "known_points.txt")}
>>> survey = processing.run("smernik:compute_survey", {**inputs, "OUTPUT": "memory:", "FINDINGS": "memory:"})
>>> [(finding["station"], finding["point"]) for finding in survey["FINDINGS"].getFeatures()]
[('5007', '4005')]
"""

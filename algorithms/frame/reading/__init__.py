"""The inputs of an algorithm: tables, points and lists, as they come from a layer or a file.

Start with `tables.InputTable` and `points.InputPoints`, the parameters that an algorithm declares. Both get their rows
from the source that `opening` picks, and give arrays in metres and radians, with notes on the faulty rows. This list
names no CRS, so its numbers tell the system:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.classical.bearing_distance import BearingDistance
>>> from smernik.algorithms.frame.reading.points import POINTS
>>> from smernik.algorithms.job.calculator.known import new_run
>>> house = str(Path(smernik.__file__).parent / "examples/village/house.txt")
>>> known = new_run(BearingDistance().relabelled(), {"POINTS": house})[POINTS]
>>> known.points.ids[0], known.points.yx[0].tolist(), known.axes.crs.authid()
('2001', [748361.004, 1104229.089], 'EPSG:5514')
"""

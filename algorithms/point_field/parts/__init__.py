"""What the algorithms of a point field are built from.

Start with `common`, which has the choice of a standard, and adds the results to the input's own features. `nearby`
reads the layers that a card ties its point to. `boundary.covered_area` gives the square metres that a field covers,
here the hull of a house of 11 by 8 m:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.point_field.check_point_field import POINTS, CheckPointField
>>> from smernik.algorithms.point_field.parts.boundary import covered_area
>>> house = str(Path(smernik.__file__).parent / "examples/village/house.txt")
>>> run = new_run(CheckPointField().relabelled(), {"POINTS": house})
>>> area, inside, outlines = covered_area(run, run[POINTS], placed=~run[POINTS].points.notes.failed)
>>> round(area)
88
"""

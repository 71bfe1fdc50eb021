r"""What the algorithms on the sphere are built from.

Start with `line_task.LineTask` and `point_task.PointTask`, which leave only the formula to a subclass, and have
`drawing` draw the lines. They read `inputs.POINTS`, which gives any points as longitude and latitude in radians. This
one lies at 50°30' north and 15° east:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> import numpy as np
>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.sphere.orthodrome import Orthodrome
>>> from smernik.algorithms.sphere.parts.inputs import POINTS
>>> from smernik.core.angles import AngleUnit
>>> with TemporaryDirectory() as folder:
...     table = Path(folder, "points.csv")
...     _ = table.write_text("id,lat,lon\nA,50-30-00,15-00-00\n")
...     run = new_run(Orthodrome().relabelled(), {"POINTS": str(table)})
...     run.angle_unit = AngleUnit.DEGREES
...     points = run[POINTS].points
>>> np.degrees(points.yx).round(6).tolist()
[[15.0, 50.5]]
"""

"""What the classical tasks are built from.

Start with `figure_task.FigureTask`, whose `compute` solves the table of any task that declares a figure. `columns` has
the columns that several tasks share, and `lengths` gives measured lengths their scale. `compute` writes nothing, but
returns a function for each output. This one gives the point 12 of `points.csv`:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.classical.resection import Resection
>>> from smernik.algorithms.job.calculator.known import new_run
>>> examples = Path(smernik.__file__).parent / "examples/classical"
>>> task = Resection().relabelled()
>>> run = new_run(task, {"POINTS": str(examples / "points.csv"), "INPUT": str(examples / "resection.csv")})
>>> new = task.compute(run).outputs[task.gives[0]]().columns
>>> new["y"].round(2).tolist(), new["x"].round(2).tolist()
([483000.91], [1231696.05])
"""

"""What the constructions on lines and circles are built from.

`construction_task.ConstructionTask` is the `FigureTask` of a point that lies on lines or circles through given points.
Its mean error comes from those points, so the task hands their standard deviation to its figure. That is typed in
millimetres, and the figure gets it in metres:

>>> from smernik.algorithms.construction.foot_point import FootPoint
>>> from smernik.algorithms.job.calculator.known import new_run
>>> task = FootPoint().relabelled()
>>> task.figure_for(new_run(task, {"SIGMA_POINT": 20})).point_sigma
0.02
"""

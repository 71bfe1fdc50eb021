"""The solvers: numpy and the standard library only.

Coordinates are the surveyor's `(y, x)` in metres, and angles are radians. A bearing runs clockwise from +X.
Every solver takes arrays of problems, one a row.
"""

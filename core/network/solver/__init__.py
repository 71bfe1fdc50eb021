"""One least-squares solution from given approximations, in metres and radians.

Start with `solution.solve`, which takes the measurements that `screening` has let through. In each iteration it
linearises their `equations`, solves the `normals`, and lets `datum` settle the motions that no measurement sees. Here
distances of 40 and 30 m pull a point that starts a metre off in Y and in X into its place:

>>> import numpy as np
>>> from smernik.core.network.model import FIXED, FREE, UNUSED, Measured, Measurements, Network
>>> from smernik.core.network.solver.screening import screen
>>> from smernik.core.network.solver.solution import solve
>>> distances = Measurements.of(Measured.DISTANCE, station=[0, 1], target=2, value=[40, 30], sigma=0.002)
>>> start = np.array([[130, 100, np.nan], [100, 140, np.nan], [131, 139, np.nan]])
>>> roles = np.array([[FIXED, UNUSED], [FIXED, UNUSED], [FREE, UNUSED]])  # of each position, and each height
>>> network = Network(np.array(["501", "502", "1"], dtype=object), start, roles, distances)
>>> solution = solve(network, start, screen(network, start, np.array([True, True])), check_cancel=lambda: None)
>>> solution.coordinates[2, :2].round(3).tolist()
[130.0, 140.0]
"""

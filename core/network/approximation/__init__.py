"""Approximate coordinates for the points of a network that have none.

Start with `approximate`. It lets `heights`, the `plane` and `clusters` take turns until none of them places a point,
and `causes` then says what the others lack. Here the bearings of 50 and 350 gon from the ends of a base of 100 m meet
50 m off its middle:

>>> import numpy as np
>>> from smernik.core.angles import GON
>>> from smernik.core.network.approximation import approximate
>>> from smernik.core.network.model import FIXED, FREE, UNUSED, Measured, Measurements, Network
>>> rays = Measurements.of(Measured.AZIMUTH, station=[0, 1], target=2, value=[50 * GON, 350 * GON], sigma=0.001 * GON)
>>> coordinates = np.array([[100, 100, np.nan], [200, 100, np.nan], [np.nan, np.nan, np.nan]])
>>> roles = np.array([[FIXED, UNUSED], [FIXED, UNUSED], [FREE, UNUSED]])  # of each position, and each height
>>> network = Network(np.array(["501", "502", "1"], dtype=object), coordinates, roles, rays)
>>> approximate(network, used=np.array([True, True])).coordinates[2, :2].round(3).tolist()
[150.0, 150.0]
"""

from .search import Approximation, approximate

__all__ = ["Approximation", "approximate"]

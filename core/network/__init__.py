"""Least-squares adjustment of networks in one, two or three dimensions.

Start with `adjustment.adjust` and `model.Network`, which it takes in metres and radians. It gets its starting values
from `approximation`, its solution from `solver` and `sparse`, and its statuses from `blunders` and `verdicts`. Point 1
is levelled twice from 501, as 1.000 and 1.004 m higher, and gets the mean:

>>> import numpy as np
>>> from smernik.core.network.adjustment import adjust
>>> from smernik.core.network.model import FIXED, FREE, UNUSED, Measured, Measurements, Network
>>> rises = Measurements.of(Measured.HEIGHT_DIFFERENCE, station=0, target=1, value=[1.000, 1.004], sigma=0.003)
>>> coordinates = np.array([[np.nan, np.nan, 200], [np.nan, np.nan, np.nan]])
>>> roles = np.array([[UNUSED, FIXED], [UNUSED, FREE]])  # of each position, and each height
>>> network = Network(np.array(["501", "1"], dtype=object), coordinates, roles, rises)
>>> adjust(network).coordinates[:, 2].round(3).tolist()
[200.0, 201.002]
"""

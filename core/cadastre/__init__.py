"""The Czech cadastral map, its change by a geometric plan, and the stake-out of its boundaries.

`map` holds an export, and `faces` traces parcels from their `sides`. `change` joins the new boundaries to the map and
makes a `plan`, whose areas `balancing` fits to the recorded ones. `staking` checks pegs against the map. A recorded
area of 1,003 m², shared by two parts in whole square metres:

>>> from smernik.core.cadastre.balancing import apportioned
>>> [int(area) for area in apportioned(1003, [600.2, 399.8])]
[602, 401]
"""

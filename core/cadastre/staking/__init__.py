"""The stake-out of a boundary (§§ 87 to 90 of decree 357/2013).

Start with `pegs.check_targets`. It finds the peg of each staked point among what was `measured`, and holds it to the
limit of the point's quality code. `stake_out.StakeOut` gathers the pegs, the check lengths and the stations for the
sketch and the protocol. This peg is 3 cm off in Y and 4 cm in X, where code 3 allows 0.40 m:

>>> import numpy as np
>>> from smernik.core.cadastre.staking.measured import Measured
>>> from smernik.core.cadastre.staking.pegs import check_targets, listed_pegs
>>> from smernik.core.limits import Limits
>>> from smernik.core.points import PointSet
>>> from smernik.core.problems import RowNotes
>>> of_map = PointSet(["789160000460447"], [[748000, 1104000]], quality=["3"])
>>> pegs = listed_pegs(PointSet(["46-447"], [[748000.03, 1104000.04]]), of_map, "pegs.txt")
>>> checked = check_targets(np.array([0]), of_map, Measured(pegs), Limits(), RowNotes(1))
>>> checked.dp.round(2).tolist(), checked.limit.round(2).tolist()
([0.05], [0.4])
"""

"""A job's design points, and the pegs that are checked against them.

Start with `check.check_pegs`, which holds the latest measurement of each peg against its design. Before the survey is
computed, `measurements` gives each measurement a number of its own, and `sightings` finds those in the field books.
This peg is 3 cm off in Y and 4 cm in X, and the tolerance in position is 2 cm:

>>> from smernik.core.job.pegs.check import MeasuredPegs, check_pegs
>>> from smernik.core.job.pegs.measurements import Designs
>>> from smernik.core.limits import Limits
>>> from smernik.core.points import PointSet
>>> design, designs = PointSet(["101"], [[100, 100]]), Designs(marked=["101"], files=["pegs.txt"])
>>> peg = PointSet([designs.add("101", "pegs.txt", line=1).name], [[100.03, 100.04]])
>>> pegs = check_pegs(MeasuredPegs(designs, peg), design, Limits(), tolerances=(0.02, None), is_sjtsk=True)
>>> peg.ids.tolist(), pegs.deviations.dp.round(3).tolist(), pegs.notes.status().tolist()
(['101*'], [0.05], ['warning'])
"""

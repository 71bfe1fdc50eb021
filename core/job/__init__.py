"""What passes from one step of a job to the next.

`points.JobPoints` is the table of points so far, to which each step adds its `Contribution`. `pegs` keeps the design
points apart from their measurements.
"""

"""The Processing provider and its algorithms.

Each algorithm is a file in the folder of its subject, where `provider` finds it. Start with
`classical.bearing_distance`. `frame` reads the inputs and writes the outputs for all of them, and `job` runs them as
the steps of a job.
"""

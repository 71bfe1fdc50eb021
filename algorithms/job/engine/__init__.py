r"""The computation of a job: first its survey, then each step on the points so far.

Start with `computation.compute`. It has `survey` run Compute survey on the job's files, and `steps` run each step by
its algorithm's own `compute`. Given an earlier computation, it takes over every result whose inputs are the same. This
step lays off 20 m from the point 1 at a bearing of 100 gon:

>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.algorithms.job.stored.step import Step
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> step = Step("polar_point", ({"station": "1", "target": "3", "bearing": "100", "distance": "20"},))
>>> new = compute(Contents(files=(known,), steps=(step,))).new_points()
>>> new.ids.tolist(), new.yx.round(3).tolist()
(['3'], [[748020.0, 1104000.0]])
"""

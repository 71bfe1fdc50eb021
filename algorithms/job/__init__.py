r"""A job: a survey and the steps that follow it, stored in one file and computed with no window.

Start with `stored`, which holds what a job is computed from. `engine` computes it, `handing` makes the files to hand
in, and the algorithm `compute_job` does both for a saved job. This job has one step, which lays off 20 m from the point
1 at a bearing of 100 gon:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> import processing
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.algorithms.job.stored.step import Step
>>> from smernik.algorithms.job.stored.storage import JobStore
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> step = Step("polar_point", ({"station": "1", "target": "3", "bearing": "100", "distance": "20"},))
>>> with TemporaryDirectory() as folder:
...     job = Path(folder, "job.gpkg")
...     JobStore(job).create(Contents(files=(known,), steps=(step,)), {})
...     points = processing.run("smernik:compute_job", {"JOB": str(job), "OUTPUT": "memory:"})["OUTPUT"]
>>> [(point["id"], round(point["y"], 3)) for point in points.getFeatures()]
[('1', 748000.0), ('2', 748030.0), ('3', 748020.0)]
"""

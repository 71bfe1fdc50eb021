r"""What a job hands in: its protocol, its field book, its papers and its list of new points.

Start with `files.hand_in`, which writes all the files of a computed job or none. It takes their contents from
`protocol`, `field_book`, `of_steps` and `new_points`, while `objections` says what an office would send back. This list
has one new point, 20 m from the point 1 at a bearing of 100 gon:

>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.handing.new_points import NewPoints
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.algorithms.job.stored.step import Step
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> step = Step("polar_point", ({"station": "1", "target": "3", "bearing": "100", "distance": "20"},))
>>> NewPoints(compute(Contents(files=(known,), steps=(step,)))).plain_list().split()[:3]
['3', '748020.000', '1104000.000']
"""

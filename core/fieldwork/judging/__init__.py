r"""The tests of what was computed, and what each result rests on. `core.verdict` then gives the status.

Start with `subjects.tested`, which runs a list of tests on the result of the polar method. A failed test of `evidence`
puts its subject in doubt with all that rests on it, while a breach of the `rules` stays where it is made. `record` says
what each point was computed from, and `consequences` what the findings mean for it. This setup has one orientation,
where the rules ask for two:

>>> from smernik.core.fieldwork.jobs.polar import compute_polar
>>> from smernik.core.fieldwork.judging import rules, subjects
>>> from smernik.core.points import PointSet
>>> from smernik.formats.fieldbooks.detect import read_field_book
>>> known = PointSet(["501", "502"], [[748000, 1104000], [748000, 1104100]])
>>> book = read_field_book("station,target,direction,grid_dist\n501,502,0,100\n501,1,100,25\n")
>>> notes = subjects.tested(compute_polar(book.observations, known).polar, rules.TESTS)
>>> [breach.code for breach in notes.setups.problems()[0]], notes.points.problems()
(['few_orientations'], {})
"""

r"""The records of a job's files: its unread lines, and how corrections stay with them when a file changes.

Start with `following.with_new_version`, which replaces a file and carries each correction over to its record, or sets
it aside. `resemblance` tells which file a dropped one may replace, and `lines` gives the lines that the user can
retype. Here a list gets a new first line, so the correction of the point 2 moves from the second line to the third:

>>> from smernik.algorithms.job.records.following import with_new_version
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.core.fieldwork.books.corrections import Correction
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> contents = Contents(files=(known,)).corrected([Correction("known.txt", 2, "2", "y", "748030.000", "748031.000")])
>>> followed = with_new_version(contents, "known.txt", b"9 748100 1104100\n" + known.content)
>>> [(correction.point, correction.line) for correction in followed.contents.corrections]
[('2', 3)]
"""

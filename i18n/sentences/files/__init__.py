"""The sentences about files that are read and written.

Start with `tables`, which has what can go wrong with any text file or workbook. Each other module has the `SENTENCES`
of one kind of file, by the codes that its reader or writer in `formats` reports:

>>> from smernik.i18n import tr
>>> from smernik.i18n.sentences.files.tables import SENTENCES
>>> tr(SENTENCES["file_too_large"], name="points.txt", size=250, limit=200)
'points.txt has 250.0 MB, and the limit is 200 MB. Check the file, or split it.'
"""

"""What a job is computed from, and its file.

Start with `contents.Contents`, which holds copies of the user's files, the corrections, the settings and each
`step.Step`. It never changes: an edit returns new contents. `storage.JobStore` saves them in a GeoPackage, and reads
them back as they were:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.algorithms.job.stored.storage import JobStore
>>> contents = Contents().with_file(JobFile("known.txt", LIST, b"1 748000 1104000"))
>>> with TemporaryDirectory() as folder:
...     JobStore(Path(folder, "job.gpkg")).create(contents, {})
...     loaded = JobStore(Path(folder, "job.gpkg")).load()
>>> [(file.name, file.content) for file in loaded.files]
[('known.txt', b'1 748000 1104000')]
"""

"""The outputs of an algorithm, and their way to their destinations.

Start with `outputs`, which has the kinds of output that an algorithm declares. `destinations` refuses one that would
destroy an input, and `delivery` puts the files in place only once all are whole. Here the protocol cannot be written,
since its folder is a file, so the list stays as it was:

>>> from contextlib import suppress
>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> from smernik.algorithms.frame.writing.delivery import save_files
>>> from smernik.core.problems import SurveyError
>>> with TemporaryDirectory() as folder:
...     points = Path(folder, "points.txt")
...     save_files({points: b"1 748000 1104000"})
...     with suppress(SurveyError):
...         save_files({points: b"2 748030 1104040", points / "protocol.txt": b""})
...     print(points.read_text())
1 748000 1104000
"""

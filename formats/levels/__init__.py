r"""Levelling books: the files of digital levels, and a plain table.

Start with `detect.read_level_file`, which tells the format from the content and hands the file to `gsi`, `m5` or
`table`. The `recorder` puts their readings together into the setups and lines of a book, in metres. These two rows are
one setup, which reads 1.5 m back and 1.0 m forward:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> from smernik.formats.levels.detect import read_level_file
>>> with TemporaryDirectory() as folder:
...     path = Path(folder, "line.csv")
...     _ = path.write_text("point,back,fore\n501,1.5,\n502,,1.0\n")
...     (setup,) = read_level_file(path, path.name).lines[0].setups
>>> [(reading.point, reading.value) for reading in (*setup.back, *setup.fore)]
[('501', 1.5), ('502', 1.0)]
"""

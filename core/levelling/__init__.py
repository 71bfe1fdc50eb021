r"""From a levelling book to adjusted heights.

Start with `heights.level`. It takes a `book.LevelBook` and the known heights in metres, tests the `closures`, names
the `mistakes` and adjusts the lines together. This line rises 0.5 m to 4001, and as much again to 502:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.levelling.heights import level
>>> from smernik.formats.survey_file import read_survey_file
>>> with TemporaryDirectory() as folder:
...     path = Path(folder, "line.csv")
...     _ = path.write_text("point,back,fore,length\n501,1.5,,\n4001,1.7,1.0,50\n502,,1.2,50\n")
...     book = read_survey_file(path).levelling
>>> levelled = level(book, {"501": 200.0, "502": 201.0}, FieldSettings().levelling)
>>> new = levelled.columns(levelled.new)
>>> new["id"].tolist(), new["z"].round(3).tolist()
(['4001'], [200.5])
"""

"""Where the rows of an input come from: a layer, a file, or a table that is held in memory.

Start with `opening`, whose `open_file` and `open_layer` each return a `source.Source`. Its `read` gives the wanted
columns as arrays, whatever their headings. A layer that shows a text or a workbook has its cells read from that file
again, since QGIS may have garbled them. The village's levelling book has Czech headings and decimal commas:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.core.files import unwatched
>>> from smernik.core.table import Kind
>>> from smernik.formats.tables.columns import Request
>>> from smernik.formats.tables.layouts import Wanted
>>> from smernik.layers.sources.opening import open_file
>>> book, kinds = Path(smernik.__file__).parent / "examples/village/levelling.csv", {"back": Kind.LENGTH}
>>> source = open_file(book, Wanted(kinds), unwatched, "book")
>>> source.heading("back"), source.read(Request(kinds), unwatched).typed.columns["back"][:2].tolist()
('vzad', [2.429, 1.677])
"""

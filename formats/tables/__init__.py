"""The one way in for tables, from a text, a workbook or a layer.

Start with `reader.read_file`, which finds the header and the rows, and matches the headings by the `vocabulary`.
`columns.read_columns` turns their cells into arrays in metres and radians. What cannot be true is then caught by
`core.reading.gate`. This table has a title, Czech headings and a decimal comma:

>>> from smernik.core.table import Kind
>>> from smernik.formats.tables.columns import Request, read_columns
>>> from smernik.formats.tables.layouts import Wanted
>>> from smernik.formats.tables.reader import table_in_lines
>>> kinds = {"id": Kind.TEXT, "z": Kind.LENGTH}
>>> table = table_in_lines(["Lhota 2026", "Číslo bodu;Výška", "007;1 250,5"], Wanted(kinds))
>>> columns = read_columns(table.blocks(), Request(kinds), "heights.csv").columns
>>> columns["id"].tolist(), columns["z"].tolist()
(['007'], [1250.5])
"""

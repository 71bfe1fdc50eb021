"""Coordinate lists: their layouts, which the reader of tables uses, and their writer.

To read one, start with `reader.read_list_file`, whose `layouts` tell the columns by their shape where there is no
header. To write one, start with `export.export`. It fits the points to a format, and has `writer` or `instrument_files`
make the text. This list is sorted by number, and rounded to centimetres:

>>> from smernik.core.points import PointSet
>>> from smernik.formats.coordinates.export import ExportOptions, export
>>> points = PointSet(["10", "2"], [[748030.004, 1104040], [748000, 1104000.006]])
>>> options = ExportOptions(columns=("id", "y", "x"), is_sorted=True, decimals=2, separator=";")
>>> export(points, options).text("job").splitlines()
['id;y;x', '2;748000.00;1104000.01', '10;748030.00;1104040.00']
"""

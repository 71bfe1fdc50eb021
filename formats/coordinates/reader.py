"""A coordinate list as a table. A file from an instrument or from the cadastre gives the coordinates that it holds."""

from __future__ import annotations

import math
from functools import partial
from pathlib import Path
from typing import Any

from ...core.files import Progress, unwatched
from ...core.problems import FAILED, SurveyError, problem
from ..fieldbooks.book import FieldBook
from ..fieldbooks.detect import instrument_format, read_records
from ..markup import read_xml, root_in
from ..tables.cells import shown
from ..tables.headings import match
from ..tables.layouts import IN_CELLS, Wanted
from ..tables.reader import read_file
from ..tables.table import Sheet, Table
from ..tables.workbook import is_workbook
from ..vfk.blocks import is_vfk
from ..vfk.point_list import point_table
from .layouts import COLUMNS, CoordinateList

PLAIN_LIST = CoordinateList(COLUMNS)
_NO_LIST = ("lat", "lon", "station", "target", "point_a", "direction", "distance", "slope_dist", "angle", "bearing")


def read_list_file(path: Path, wanted: Wanted, progress: Progress = unwatched, **options: Any) -> Table:
    """Takes the options of `read_file`."""
    if is_vfk(path):
        return point_table(path, wanted, progress)
    if not is_workbook(path) and root_in(path) and (reader := instrument_format(lines := [read_xml(path)])):
        return _points_of(read_records(reader, lines, progress), wanted, path.name)
    table = read_file(path, wanted, progress, **options)
    if table.has_header:
        return table
    if reader := instrument_format(table.sheet.lines):
        return _points_of(read_records(reader, table.sheet.lines, progress), wanted, path.name)
    # Under a header of measurements, three numbers in a row are no point.
    if len(match(table.headings, _NO_LIST).places) > 1:
        raise SurveyError("not_a_list", name=path.name, columns=shown(", ".join(table.headings)))
    return table


def _points_of(book: FieldBook, wanted: Wanted, name: str) -> Table:
    if not book.points:
        raise SurveyError("book_as_list", name=name, format=book.format_name)
    rows = [(0, ["id", "y", "x", "z", "code"])]
    for point in book.points:
        numbers = ("" if math.isnan(value) else repr(value) for value in (point.east, point.north, point.z))
        rows.append((point.line, [point.id, *numbers, point.code]))
    table = Table(Sheet(partial(iter, rows), rows[-1][0], IN_CELLS), wanted)
    table.warnings.append(problem("list_from_book", name=name, format=book.format_name, count=len(book.points)))
    if failure := next((note for note in book.notes if note.status == FAILED), None):
        table.warnings.append(problem("on_line", line=failure.line, cause=failure.problem))
    return table

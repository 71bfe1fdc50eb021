"""Tells a field book's format from its content, and reads it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from ...core.angles import AngleUnit
from ...core.files import Progress, unwatched
from ...core.problems import SurveyError
from ..markup import read_xml, root_in, root_of
from ..tables.cells import shown
from ..tables.reader import headed_table, table_in_sheets
from ..tables.workbook import is_workbook, read_sheets
from ..text import read_text, split_lines
from ..vfk.blocks import is_vfk
from . import table
from .book import FieldBook, Recorder
from .readers import geodimeter, gsi, gts7, idex, jobxml, landxml, m5, mapa2, nikon, rw5, sdr

_XML_FORMATS = (jobxml, landxml)
_SIGNED_FORMATS = (*_XML_FORMATS, gsi, sdr, nikon, m5, idex, rw5, geodimeter)
_SHAPED_FORMATS = (gts7, mapa2)
"""They have no signature, only a shape, so a plain table with its header goes before them."""
_FORMAT_NAMES = ", ".join(sorted(reader.NAME for reader in (*_SIGNED_FORMATS, *_SHAPED_FORMATS)))
_CUT_OFF = ("raw_file_ends", "raw_may_end_early", "raw_unknown_last")
_LINES_OF_A_TASK = 20_000


def read_book_file(path: Path, angle_unit: AngleUnit, progress: Progress = unwatched, encoding: str = "") -> FieldBook:
    if is_vfk(path):
        raise SurveyError("vfk_as_table", name=path.name)
    if not is_workbook(path):
        text = read_xml(path) if root_in(path) else read_text(path, encoding)
        return _read_text(text, path.name, angle_unit, progress)
    found = table_in_sheets(read_sheets(path, progress), table.SIGHTINGS, path.name)
    if not found.has_header:
        raise SurveyError("book_no_sheet")
    return table.read(found, path.name, angle_unit, progress)


def read_field_book(text: str, angle_unit: AngleUnit = AngleUnit.GON, progress: Progress = unwatched) -> FieldBook:
    r"""Returns the field book in `text`, which is an instrument's format or a table. The content tells which.

    `angle_unit` is for a file that names none. The book's `observations` are always in radians and metres, and its
    `notes` name each record that gave nothing or is doubtful. `progress` is called with the share that is done, from
    0 to 1. Raises `SurveyError` for a text that is empty, or in no known format.

    >>> from smernik.core.angles import GON
    >>> from smernik.formats.fieldbooks.detect import read_field_book
    >>> book = read_field_book("station,target,direction,distance\n501,502,0,100\n501,1,100,25\n")
    >>> sightings = book.observations
    >>> sightings.target.tolist(), (sightings.direction / GON).round(4).tolist(), sightings.distance.tolist()
    (['502', '1'], [0.0, 100.0], [100.0, 25.0])
    """
    return _read_text(text, table.NAME, angle_unit, progress)


def instrument_format(lines: Sequence[str]) -> ModuleType | None:
    """The reader of a file that is no table, judged by its start."""
    head = lines[:_LINES_OF_A_TASK]
    return next((reader for reader in (*_SIGNED_FORMATS, *_SHAPED_FORMATS) if reader.recognises(head)), None)


def read_records(
    reader: ModuleType,
    lines: Sequence[str],
    progress: Progress,
    is_open: bool = False,
    angle_unit: AngleUnit = AngleUnit.GON,
) -> FieldBook:
    recorder = Recorder(progress, last_line_is_open=is_open, angle_unit=angle_unit)
    reader.read(lines, recorder)
    recorder.warnings += [note.problem for note in recorder.notes if note.problem.code in _CUT_OFF][-1:]
    return recorder.finish(reader.NAME)


def _read_text(text: str, name: str, angle_unit: AngleUnit, progress: Progress) -> FieldBook:
    if root_of(text):
        # It may be one line of any length.
        if reader := instrument_format([text]):
            return read_records(reader, [text], progress, angle_unit=angle_unit)
        raise SurveyError("book_unknown_format", text=f"<{root_of(text)}>", formats=_FORMAT_NAMES)
    lines, is_open = split_lines(text, lambda _share: progress(0.0)), not text.endswith(("\n", "\r"))
    first = next((line for line in lines if line.strip()), None)
    if first is None:
        raise SurveyError("book_empty")
    reader = instrument_format(lines)
    if reader not in _SIGNED_FORMATS and (found := headed_table(lines, table.SIGHTINGS)) is not None:
        return table.read_text_table(found, lines, is_open, name, angle_unit, progress)
    if reader is None and not mapa2.recognises(lines):
        raise SurveyError("book_unknown_format", text=shown(first), formats=_FORMAT_NAMES)
    return read_records(reader or mapa2, lines, progress, is_open, angle_unit)

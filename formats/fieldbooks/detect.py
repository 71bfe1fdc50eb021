"""Tells a field book's format from its content, and reads it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from ...core.angles import AngleUnit
from ...core.files import Progress, unwatched
from ...core.problems import SurveyError
from ..tables.cells import shown
from ..tables.reader import table_in_lines, table_in_sheets
from ..tables.workbook import is_workbook, read_sheets
from ..text import read_text, split_lines
from . import gsi, gts7, mapa2, nikon, sdr, table
from .book import FieldBook, Recorder

_SIGNED_FORMATS = (gsi, sdr, nikon)
_SHAPED_FORMATS = (gts7, mapa2)
"""They have no signature, only a shape, so a plain table with its header goes before them."""
_CUT_OFF = ("raw_file_ends", "raw_may_end_early", "raw_unknown_last")
_LINES_OF_A_TASK = 20_000


def read_book_file(path: Path, angle_unit: AngleUnit, progress: Progress = unwatched, encoding: str = "") -> FieldBook:
    if not is_workbook(path):
        return _read_text(read_text(path, encoding), path.name, angle_unit, progress)
    found = table_in_sheets(read_sheets(path, progress), table.SIGHTINGS, path.name)
    if not found.has_header:
        raise SurveyError("book_no_sheet")
    return table.read(found, path.name, angle_unit, progress)


def read_field_book(text: str, angle_unit: AngleUnit = AngleUnit.GON, progress: Progress = unwatched) -> FieldBook:
    """`angle_unit` is for a plain table alone. Every other format has its own."""
    return _read_text(text, table.NAME, angle_unit, progress)


def instrument_format(lines: Sequence[str]) -> ModuleType | None:
    """The reader of a file that is no table, judged by its start."""
    head = lines[:_LINES_OF_A_TASK]
    return next((reader for reader in (*_SIGNED_FORMATS, *_SHAPED_FORMATS) if reader.recognises(head)), None)


def read_records(reader: ModuleType, lines: Sequence[str], progress: Progress, is_open: bool = False) -> FieldBook:
    recorder = Recorder(progress, last_line_is_open=is_open)
    reader.read(lines, recorder)
    recorder.warnings += [note.problem for note in recorder.notes if note.problem.code in _CUT_OFF][-1:]
    return recorder.finish(reader.NAME)


def _read_text(text: str, name: str, angle_unit: AngleUnit, progress: Progress) -> FieldBook:
    lines, is_open = split_lines(text, lambda _share: progress(0.0)), not text.endswith(("\n", "\r"))
    first = next((line for line in lines if line.strip()), None)
    if first is None:
        raise SurveyError("book_empty")
    reader = instrument_format(lines)
    if reader not in _SIGNED_FORMATS and (found := table_in_lines(lines, table.SIGHTINGS)).has_header:
        return table.read_text_table(found, lines, is_open, name, angle_unit, progress)
    if reader is None and not mapa2.recognises(lines):
        raise SurveyError("book_unknown_format", text=shown(first))
    return read_records(reader or mapa2, lines, progress, is_open)

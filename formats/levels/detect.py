"""Tells a levelling book's format from its content, and reads it."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from ...core.files import Progress, unwatched
from ...core.levelling.book import LevelBook
from ...core.problems import SurveyError
from ..fieldbooks.instrument import first_records
from ..fieldbooks.table import rows_in_use
from ..tables.columns import Request, read_columns
from ..tables.reader import read_file, table_in_lines
from ..tables.workbook import is_workbook
from ..text import read_text, split_lines
from . import gsi, m5, table
from .recorder import LevelRecorder

_RECORDS_TO_TELL, _START = 200, 30_000
_COLUMNS = table.LevelColumns(table.KINDS)


def read_level_file(path: Path, name: str, progress: Progress = unwatched) -> LevelBook:
    lines = [] if is_workbook(path) else split_lines(read_text(path))
    for reader in (gsi, m5):
        if reader.recognises(first_records(lines, _RECORDS_TO_TELL)):
            reader.read(lines, recorder := LevelRecorder(name), progress)
            return recorder.finish(reader.NAME)
    found = read_file(path, _COLUMNS, progress)
    if not found.has_header:
        raise SurveyError("level_unknown_format", name=name)
    typed = read_columns(found.blocks(progress), Request(table.KINDS, plain_ids=True, dispensable=["z"]), name)
    notes = typed.notes.skipping(~rows_in_use(typed.columns["use"], typed.notes), "switched_off")
    return table.book_of(typed.columns, notes, typed.lines, name)


def is_level_file(path: Path) -> bool:
    """By its start, since every field book is asked."""
    with suppress(SurveyError):
        if is_workbook(path):
            return read_file(path, _COLUMNS).has_header
        head = first_records(split_lines(read_text(path)[:_START]), _RECORDS_TO_TELL)
        return gsi.recognises(head) or m5.recognises(head) or table_in_lines(head, _COLUMNS).has_header
    return False

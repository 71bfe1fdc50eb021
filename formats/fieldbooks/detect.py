"""Tells a field book's format from its content, and reads it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from ...core.angles import AngleUnit
from ...core.problems import SurveyError, problem
from ..text import split_lines
from . import gsi, gts7, mapa2, nikon, sdr, table
from .book import FieldBook, Recorder, excerpt

# MAPA2 goes last: it has no signature, only a shape.
_FORMATS = (gsi, sdr, nikon, table, gts7, mapa2)
_CUT_OFF = ("raw_file_ends", "raw_may_end_early", "raw_unknown_last")


def read_field_book(
    text: str, angle_unit: AngleUnit = AngleUnit.GON, progress: Callable[[float], None] = lambda _share: None
) -> FieldBook:
    """`angle_unit` is for a plain table alone. Every other format has its own."""
    lines = split_lines(text)
    first = next((line for line in lines if line.strip()), None)
    if first is None:
        raise SurveyError("book_empty")
    reader = next((reader for reader in _FORMATS if reader.recognises(lines)), None)
    if reader is None:
        raise SurveyError("book_unknown_format", text=excerpt(first))
    recorder = Recorder(progress, last_line_is_open=not text.endswith(("\n", "\r")))
    if reader is table:
        table.read(lines, recorder, angle_unit)
    else:
        reader.read(lines, recorder)
    recorder.warnings += [note.problem for note in recorder.notes if note.problem.code in _CUT_OFF][-1:]
    return recorder.finish(reader.NAME)


def read_workbook(
    sheets: Mapping[str, Sequence[table.Row]],
    angle_unit: AngleUnit = AngleUnit.GON,
    progress: Callable[[float], None] = lambda _share: None,
) -> FieldBook:
    """The first sheet that has the header of an observation table."""
    chosen = next((name for name, rows in sheets.items() if table.has_header(rows)), None)
    if chosen is None:
        raise SurveyError("book_no_sheet")
    recorder = Recorder(progress)
    if others := [name for name in sheets if name != chosen]:
        recorder.warnings.append(problem("book_other_sheets", sheet=chosen, others=excerpt(", ".join(others))))
    table.read_rows(sheets[chosen], recorder, angle_unit)
    return recorder.finish(table.NAME)

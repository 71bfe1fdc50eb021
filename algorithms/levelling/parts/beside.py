"""Levelling beside a total station's sightings: rows of an observation table, and the files of levels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ....core.levelling.book import LevelBook
from ....core.problems import RowNotes, problem
from ....formats.fieldbooks.table import rows_in_use
from ....formats.levels.table import KINDS, book_of
from ....i18n import _
from ...frame.reading.tables import Rows
from ...frame.run import Marked, Run

LEVELLED_HELP = _(
    "A row with a levelled height difference and its length, in the columns level_dh and level_len, is adjusted with "
    "the trigonometric heights, and outweighs them."
)
_LINES_NAMED = 10


def levelling_beside(
    run: Run, table: Rows | None, books: Sequence[LevelBook] = (), first_row: int = 0
) -> LevelBook | None:
    """Returns the table's levelled rows and the `books` as one. The table begins at `first_row` of the sightings."""
    for book in books:
        run.state(_("Format"), Marked(book.format_name))
        lost = np.flatnonzero(book.notes.failed)[:_LINES_NAMED]
        for row, cause in zip(lost, book.notes.select(lost).first_problems()):
            run.warn(problem("in_file_line", name=book.files[row], line=book.file_lines[row], cause=cause))
    books = [*(_of_table(table, first_row) if table else ()), *books]
    if not books:
        return None
    joined = reduce(LevelBook.followed_by, books)
    for warning in joined.warnings:
        run.warn(warning)
    return joined


def _of_table(table: Rows, first_row: int) -> list[LevelBook]:
    columns = table.columns
    is_used = rows_in_use(columns["use"], RowNotes(len(table))) & ~table.notes.failed
    rows = np.flatnonzero(
        np.isfinite(columns["level_dh"]) & is_used & (columns["station"] != "") & (columns["target"] != "")
    )
    if not len(rows):
        return []
    levelled = {name: columns.get(name, np.full(len(table), np.nan))[rows] for name in KINDS}
    book = book_of(
        levelled, RowNotes(len(rows)), table.lines[rows] if len(table.lines) else rows + 1, table.source.name
    )
    return [replace(book, table_rows=(first_row + rows).tolist())]

"""Levelling beside a total station's sightings: rows of an observation table, and the files of levels."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from pathlib import Path

import numpy as np

from ....core.arrays import Indices, texts
from ....core.fieldwork.books.reduced import Origin
from ....core.levelling.book import LevelBook
from ....core.levelling.network import LevelNetwork
from ....core.points import PointSet
from ....core.problems import RowNotes
from ....formats.fieldbooks.table import LEVELLED_ROW, rows_in_use
from ....formats.levels.table import KINDS, book_of
from ....i18n import _
from ....layers.sink import Features
from ...fieldwork.parts.findings import Findings
from ...frame.reading.tables import Rows
from ...frame.run import Run
from .reading import heights_for, level_settings, read_level_files

LEVELLED_HELP = _(
    "A row with a levelled height difference and its length, in the columns level_dh and level_len, is adjusted with "
    "the trigonometric heights, and outweighs them."
)


def levelled_rows(rows: Rows) -> Indices:
    """Those of an observation table that are the records of its levelling, in their order."""
    columns = rows.columns
    is_used = rows_in_use(columns["use"], RowNotes(len(rows)))
    has_ends = (columns["station"] != "") & (columns["target"] != "")
    return np.flatnonzero(np.isfinite(columns["level_dh"]) & is_used & has_ends & ~rows.notes.failed)


def levelling_beside(run: Run, table: Rows | None, paths: Sequence[Path], known: PointSet) -> LevelNetwork | None:
    """The table's records come first."""
    books = read_level_files(run, paths) if paths else []
    if table and len(rows := levelled_rows(table)):
        columns = {name: table.columns.get(name, np.full(len(table), np.nan))[rows] for name in KINDS}
        lines = table.lines[rows] if len(table.lines) else rows + 1
        books.insert(0, book_of(columns, RowNotes(len(rows)), lines, table.source.name))
    if not books:
        return None
    book = reduce(LevelBook.followed_by, books)
    for warning in book.warnings:
        run.warn(warning)
    return LevelNetwork(book, heights_for(book, known), level_settings(run), run.step(0.05))


def findings_of(run: Run, levelling: LevelNetwork | None, known: PointSet) -> Findings:
    if levelling is None:
        return Findings(run, [], Origin(texts([]), np.zeros(0, dtype=np.intp)), known)
    return Findings(
        run, levelling.findings, Origin(texts(levelling.book.files), np.array(levelling.book.file_lines)), known
    )


def both_findings(first: Findings, second: Findings) -> Features:
    own, more = first.features().columns, second.features().columns
    return Features({name: np.concatenate([column, more[name]]) for name, column in own.items()})


def with_levelled_notes(notes: RowNotes, rows: Indices, levelling: LevelNetwork) -> RowNotes:
    """The notes of a table whose levelled `rows` have been used."""
    used = notes.without(LEVELLED_ROW)
    used.absorb(levelling.book.notes, np.r_[rows, np.full(len(levelling.book.notes) - len(rows), -1)])
    return used

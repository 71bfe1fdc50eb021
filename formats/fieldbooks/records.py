"""A field book's lines as records, each with what the reader said of it."""

from __future__ import annotations

import numpy as np

from ...core.angles import FULL
from ...core.arrays import repeated, texts
from ...core.fieldwork.books.records import Records
from ...core.fieldwork.observations import LENGTH_COLUMNS, Observations
from ...core.problems import FAILED, OK, WARNING, Problem, RowNotes
from ...core.reading.gate import doubt_distances
from .book import FieldBook


def book_records(book: FieldBook, file: str) -> Records:
    lines = [*book.lines.tolist(), *(point.line for point in book.points), *(row.line for row in book.orthogonal)]
    ends = np.cumsum([len(book.observations), len(book.points), len(book.orthogonal)])
    # Filled backwards, so that a line with both a sighting and a point is the sighting's.
    of_line = dict(zip(reversed(lines), range(len(lines) - 1, -1, -1))) if book.notes else {}
    causes: dict[str, list[tuple[int, Problem]]] = {FAILED: [], WARNING: [], OK: []}
    for line, status, cause in book.notes:
        record = len(lines) if status == FAILED else of_line.setdefault(line, len(lines))
        if record == len(lines):
            lines.append(line)
        causes[status].append((record, cause))

    order = np.argsort(lines, kind="stable")
    place = np.argsort(order)
    notes = RowNotes(len(lines))
    for status, add in ((FAILED, notes.fail_each), (WARNING, notes.warn_each), (OK, notes.remark_each)):
        add((place[record], cause) for record, cause in causes[status])
    sightings, points, orthogonal, _rest = np.split(place, ends)
    files, names = repeated(file, len(lines)), repeated("", len(lines))
    records = Records(files, np.array(lines, dtype=np.intp)[order], names, notes, sightings, points, orthogonal)
    name_records(records, book)
    return records


def name_records(records: Records, book: FieldBook) -> None:
    """By the points that they are of."""
    records.names[records.sightings] = book.observations.target
    records.names[records.points] = texts([point.id for point in book.points])
    records.names[records.orthogonal] = texts([row.target for row in book.orthogonal])


def doubts_of_readings(recorded: Observations) -> RowNotes:
    """Such sightings are kept as recorded, to be put right in the table."""
    doubts = RowNotes(len(recorded))
    for name in ("station", "target"):
        doubts.warn(getattr(recorded, name) == "", "empty_value", column=name)
    for name in ("direction", "zenith"):
        angles = getattr(recorded, name)
        doubts.warn(np.abs(angles) > FULL + 1e-12, "beyond_circle", column=name, angle=angles)
    for name in LENGTH_COLUMNS:
        lengths = getattr(recorded, name)
        doubts.warn(lengths < 0, "distance_not_positive", column=name, value=lengths)
        doubt_distances(name, lengths, doubts)
    return doubts

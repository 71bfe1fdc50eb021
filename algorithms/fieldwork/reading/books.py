"""Field books as an algorithm's input: read, corrected, numbered as the parameters say, and joined."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from pathlib import Path
from typing import Optional

import numpy as np

from ....core.arrays import Mask, texts
from ....core.fieldwork.books.corrections import USE, Corrections
from ....core.fieldwork.books.joining import Joined, join_setups
from ....core.fieldwork.books.records import Records
from ....core.fieldwork.observations import DistanceKind, Observations
from ....core.points import with_prefix, without_suffix
from ....core.problems import FAILED, Problem, SurveyError, problem
from ....core.table import Columns
from ....formats.fieldbooks import detect
from ....formats.fieldbooks.book import KIND_IN_DOUBT, UNNAMED, FieldBook, OrthogonalRow, RecordedPoint
from ....formats.fieldbooks.records import book_records, doubts_of_readings, name_records
from ....formats.tables.cells import shown
from ....i18n import _, value_name
from ...frame.common import ANGLE_UNIT
from ...frame.parameters import Choice, Switch, Text
from ...frame.run import Marked, Run

BOOK_FILTER = _(
    "All files (*);;Field books (*.zap *.asc *.gsi *.idx *.sdr *.raw *.gt7 *.gts7 *.m5 *.dat *.rw5 *.jxl *.xml *.job "
    "*.txt *.csv *.xlsx *.ods)"
)
STATION = Text("STATION", _("Stations that the file does not name, with commas"), advanced=True)
PREFIX = Text("PREFIX", _("Prefix for point numbers of up to four digits"), advanced=True)
HEADER_PREFIX = Switch("HEADER_PREFIX", _("With no prefix given, take the one in a MAPA2 header"), advanced=True)
TABLE_UNIT = replace(ANGLE_UNIT, label=_("Angle unit of a file that names none"), advanced=True)
"""Not `ANGLE_UNIT` itself, which would also turn the outputs into degrees."""
ENCODING = Text("ENCODING", _("Encoding (empty: detected)"), advanced=True)
_KINDS = {_("slope"): DistanceKind.SLOPE, _("horizontal"): DistanceKind.HORIZONTAL, _("in the grid"): DistanceKind.GRID}
DISTANCE_KIND = Choice[Optional[DistanceKind]](
    "DISTANCE_KIND", _("Kind of distances"), {_("as the format says"): None, **_KINDS}, advanced=True, is_added=True
)
DROP_SUFFIX = Switch("DROP_SUFFIX", _("Drop suffixes of point numbers: 4002.1 is 4002"), advanced=True, is_added=True)
BOOK_PARAMETERS = (STATION, PREFIX, HEADER_PREFIX, TABLE_UNIT, ENCODING, DISTANCE_KIND, DROP_SUFFIX)
"""What `read_book_file` and `joined_books` read."""


@dataclass(frozen=True)
class BookInput:
    """One file or table, with nothing changed in it."""

    book: FieldBook
    records: Records
    is_table: bool = False
    """Its values have been tested as it was read."""


@dataclass(frozen=True)
class Books:
    """All the books of a run as one."""

    as_read: Columns
    """The sightings before any correction, with `use`. Their setups are those of `observations`."""
    is_repeat: Mask
    """The sightings that only repeat an earlier book."""
    observations: Observations
    records: Records
    points: Sequence[RecordedPoint]
    orthogonal: Sequence[OrthogonalRow]

    @property
    def taped_columns(self) -> Columns:
        rows = self.orthogonal
        return {
            "line": texts([row.survey_line for row in rows]),
            "target": texts([row.target for row in rows]),
            "chainage": np.array([row.chainage for row in rows]),
            "offset": np.array([row.offset for row in rows]),
            "code": texts([row.code for row in rows]),
            "file_line": np.array([row.line for row in rows]),
        }


def distinct_names(paths: Sequence[Path]) -> list[str]:
    """An instrument gives each day's file the same name, so such files are named with their folders."""
    counts = Counter(path.name for path in paths)
    return [path.name if counts[path.name] == 1 else f"{path.parent.name}/{path.name}" for path in paths]


def read_book_file(run: Run, path: Path, name: str = "", *, points_suffice: bool = False) -> BookInput:
    """Refuses a file with no measurement. With a `name`, it is one of several, and its messages say which."""

    def of_file(cause: Problem) -> Problem:
        return problem("in_list", name=name, cause=cause) if name else cause

    try:
        book = detect.read_book_file(path, run[TABLE_UNIT], run.step(0.1 if name else 0.3), run[ENCODING])
    except SurveyError as error:
        raise SurveyError(of_file(error.problem).code, **of_file(error.problem).values) from None
    run.step(0.0)
    if run[DISTANCE_KIND]:
        notes = [note for note in book.notes if note.problem.code != KIND_IN_DOUBT]
        book = replace(book, notes=notes, warnings=[each for each in book.warnings if each.code != KIND_IN_DOUBT])
    run.state(_("Format"), Marked(book.format_name))
    run.inform(_("Format: {format}."), format=value_name("format", book.format_name))
    for warning in book.warnings:
        run.warn(of_file(warning))
    if not (len(book.observations) or book.orthogonal or (points_suffice and book.points)):
        raise SurveyError("book_no_sightings", name=path.name, format=book.format_name, cause=_why_empty(book))
    return BookInput(book, book_records(book, name or path.name))


def _why_empty(book: FieldBook) -> Problem:
    failure = next((note for note in book.notes if note.status == FAILED), None)
    if failure:
        return problem("book_at_line", line=failure.line, cause=failure.problem)
    return problem("book_only_points", count=len(book.points)) if book.points else problem("book_check_export")


def joined_books(run: Run, inputs: Sequence[BookInput], corrections: Corrections | None = None) -> Books:
    joined = join_setups([each.book.observations for each in inputs]) if len(inputs) > 1 else None
    books = _told_apart([each.book for each in inputs]) if joined else [inputs[0].book]
    as_read = reduce(Observations.followed_by, (book.observations for book in books))
    if joined:
        as_read = replace(as_read, setup=texts([str(number + 1) for number in joined.setup.tolist()]))
    elif corrections and corrections.all:
        as_read = as_read.with_named_setups()
    read_columns = as_read.columns() | {USE: np.concatenate([book.use for book in books])}

    books = [_corrected(book, each.records, corrections or Corrections()) for book, each in zip(books, inputs)]
    books = [book.renamed(without_suffix) if run[DROP_SUFFIX] else book for book in books]
    books = [_prefixed(run, _with_kind_of_distances(run, book)) for book in _stationed(run, books)]
    records = reduce(Records.followed_by, map(_judged_records, books, inputs))
    observations = reduce(Observations.followed_by, (book.observations for book in books))
    observations = replace(observations, setup=as_read.setup)
    orthogonal = [row for book in books for row in book.orthogonal]
    if joined:
        observations, records = _without_repeats(run, observations, records, joined)
        orthogonal, records = _without_repeated_lines(orthogonal, records)
    is_repeat = joined.repeats >= 0 if joined else np.zeros(len(as_read), dtype=bool)
    points = [point for book in books for point in book.points]
    return Books(read_columns, is_repeat, observations, records, points, orthogonal)


def _told_apart(books: Sequence[FieldBook]) -> list[FieldBook]:
    """Each book counts its unnamed stations and its survey lines from 1."""
    apart, stations = [], 0
    for number, book in enumerate(books, 1):
        names = {name: f"{UNNAMED}{count}" for count, name in enumerate(book.unnamed_stations(), stations + 1)}
        stations += len(names)
        lines = [row._replace(survey_line=f"{number}/{row.survey_line}") for row in book.orthogonal]
        apart.append(replace(book, orthogonal=lines).renamed(partial(_name_in, names)))
    return apart


def _name_in(names: dict[str, str], name: str) -> str:
    return names.get(name, name)


def _corrected(book: FieldBook, records: Records, corrections: Corrections) -> FieldBook:
    files, lines = records.files[records.sightings], records.lines[records.sightings]
    columns = corrections.applied(files, lines, book.observations.columns() | {USE: book.use}, "target")
    return replace(book, is_used=columns.pop(USE), observations=Observations(**columns))


def _with_kind_of_distances(run: Run, book: FieldBook) -> FieldBook:
    """A format may not say which kind it holds, so the protocol always states the one that was taken."""
    if kind := run[DISTANCE_KIND]:
        book = replace(book, observations=book.observations.with_distances_as(kind))
    taken = book.observations.distance_kinds()
    for label in (label for label, kind in _KINDS.items() if kind in taken):
        run.state(DISTANCE_KIND.label, Marked(label))
    return book


def _stationed(run: Run, books: list[FieldBook]) -> list[FieldBook]:
    unnamed, given = [name for book in books for name in book.unnamed_stations()], run[STATION]
    if not (unnamed and given):
        if unnamed:
            run.warn(problem("book_needs_station", ids=shown(", ".join(unnamed))))
        elif given:
            run.warn(problem("book_station_unused", id=given))
        return books
    names = [name.strip() for name in given.split(",")]
    if len(names) != len(unnamed) or not all(names):
        raise SurveyError("book_station_count", count=len(unnamed), value=given)
    run.state(STATION.label, given)
    return [book.renamed(partial(_name_in, dict(zip(unnamed, names)))) for book in books]


def _prefixed(run: Run, book: FieldBook) -> FieldBook:
    prefix = run[PREFIX] or (book.prefix if run[HEADER_PREFIX] else "")
    if prefix:
        run.state(_("Prefix"), prefix)
        return book.renamed(lambda name: with_prefix(name, prefix))
    if run[HEADER_PREFIX]:
        run.warn(problem("book_no_prefix"))
    elif book.prefix.strip("0"):
        run.inform(
            _("The header names the prefix {prefix}. {switch:setting} adds it."),
            prefix=book.prefix,
            switch=HEADER_PREFIX.name,
        )
    return book


def _judged_records(book: FieldBook, read: BookInput) -> Records:
    """With the final numbers, and with notes on the values as they are after the corrections."""
    records = read.records
    name_records(records, book)
    notes = records.notes.copy() if book.unnamed_stations() else records.notes.without("raw_no_station")
    if not read.is_table:
        notes.absorb(doubts_of_readings(book.observations), records.sightings)
    return replace(records, notes=notes.skipping(records.sightings[~book.use], "switched_off"))


def _without_repeats(
    run: Run, observations: Observations, records: Records, joined: Joined
) -> tuple[Observations, Records]:
    rows = np.flatnonzero(joined.repeats >= 0)
    if not len(rows):
        return observations, records
    repeats, originals = records.sightings[rows], records.sightings[joined.repeats[rows]]
    for (name, other), count in Counter(zip(records.files[repeats], records.files[originals])).items():
        run.remark(problem("book_repeats", name=name, other=other, count=count))
    # A setup that is carried on keeps the station that it has been given in the earlier book.
    station = observations.station.copy()
    for setup in np.unique(joined.setup[rows]).tolist():
        station[joined.setup == setup] = station[np.argmax(joined.setup == setup)]
    notes = records.notes.without("switched_off").skipping(repeats, "repeated_record", name=records.files[originals])
    notes = notes.skipping(records.notes.skipped & ~notes.skipped, "switched_off")
    return replace(observations, station=station), replace(records, notes=notes)


def _without_repeated_lines(rows: list[OrthogonalRow], records: Records) -> tuple[list[OrthogonalRow], Records]:
    """The survey lines that an earlier book has with the very same values."""
    places: dict[str, list[int]] = {}
    for place, row in enumerate(rows):
        places.setdefault(row.survey_line, []).append(place)
    first_in: dict[tuple[object, ...], str] = {}
    notes = records.notes
    for own in places.values():
        file, taped = records.files[records.orthogonal[own[0]]], (rows[place] for place in own)
        original = first_in.setdefault(tuple((row.target, row.chainage, row.offset) for row in taped), file)
        if original != file:
            notes = notes.skipping(records.orthogonal[own], "repeated_record", name=original)
    kept = np.flatnonzero(~notes.skipped[records.orthogonal])
    return [rows[place] for place in kept], replace(records, notes=notes, orthogonal=records.orthogonal[kept])

"""A field book's file as an algorithm's input: its parameters, its notes, and the coordinates in it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core import sjtsk
from ....core.angles import FULL
from ....core.arrays import Indices, Texts, texts
from ....core.fieldwork.observations import DistanceKind
from ....core.gate import doubt_distances
from ....core.points import PointSet, with_prefix, without_suffix
from ....core.problems import FAILED, OK, WARNING, Problem, RowNotes, SurveyError, problem
from ....core.table import Columns
from ....formats.fieldbooks import detect
from ....formats.fieldbooks.book import FieldBook
from ....formats.tables.cells import shown
from ....i18n import _
from ....layers.axes import Axes, axes_of_crs, mostly_sjtsk
from ....report import Table
from ...frame import fields
from ...frame.common import ANGLE_UNIT
from ...frame.parameters import Choice, Switch, Text
from ...frame.run import Marked, Run

BOOK_FILTER = _("All files (*);;Field books (*.zap *.asc *.gsi *.sdr *.raw *.gt7 *.gts7 *.txt *.csv *.xlsx *.ods)")
STATION = Text("STATION", _("Stations that the file does not name, with commas"), advanced=True)
PREFIX = Text("PREFIX", _("Prefix for point numbers of up to four digits"), advanced=True)
HEADER_PREFIX = Switch("HEADER_PREFIX", _("With no prefix given, take the one in a MAPA2 header"), advanced=True)
TABLE_UNIT = replace(ANGLE_UNIT, label=_("Angle unit of a plain table that names none"), advanced=True)
"""Not `ANGLE_UNIT` itself, which would also turn the outputs into degrees."""
ENCODING = Text("ENCODING", _("Encoding (empty: detected)"), advanced=True)
_KINDS = {_("slope"): DistanceKind.SLOPE, _("horizontal"): DistanceKind.HORIZONTAL, _("in the grid"): DistanceKind.GRID}
DISTANCE_KIND = Choice[Optional[DistanceKind]](
    "DISTANCE_KIND", _("Kind of distances"), {_("as the format says"): None, **_KINDS}, advanced=True, is_added=True
)
DROP_SUFFIX = Switch("DROP_SUFFIX", _("Drop suffixes of point numbers: 4002.1 is 4002"), advanced=True, is_added=True)
BOOK_PARAMETERS = (STATION, PREFIX, HEADER_PREFIX, TABLE_UNIT, ENCODING, DISTANCE_KIND, DROP_SUFFIX)
"""What `read_book_file` reads."""


def read_book_file(run: Run, path: Path, *, points_suffice: bool = False) -> FieldBook:
    """Refuses a file with no measurement. What holds for the file as a whole goes to the run's warnings."""
    book = detect.read_book_file(path, run[TABLE_UNIT], run.step(0.3), run[ENCODING])
    run.step(0.0)
    run.facts.append((_("Format"), book.format_name))
    run.inform(_("Format: {format}."), format=book.format_name)
    for warning in book.warnings:
        run.warn(warning)
    if not (len(book.observations) or book.orthogonal or (points_suffice and book.points)):
        raise SurveyError("book_no_sightings", name=path.name, format=book.format_name, cause=_why_empty(book))
    book = book.renamed(without_suffix) if run[DROP_SUFFIX] else book
    return _prefixed(run, _stationed(run, _with_kind_of_distances(run, book)))


def _with_kind_of_distances(run: Run, book: FieldBook) -> FieldBook:
    """A format may not say which kind it holds, so the protocol always states the one that was taken."""
    if kind := run[DISTANCE_KIND]:
        book = replace(book, observations=book.observations.with_distances_as(kind))
    taken = book.observations.distance_kinds()
    run.facts += [(DISTANCE_KIND.label, Marked(label)) for label, kind in _KINDS.items() if kind in taken]
    return book


def _why_empty(book: FieldBook) -> Problem:
    failure = next((note for note in book.notes if note.status == FAILED), None)
    if failure:
        return problem("book_at_line", line=failure.line, cause=failure.problem)
    return problem("book_only_points", count=len(book.points)) if book.points else problem("book_check_export")


def _stationed(run: Run, book: FieldBook) -> FieldBook:
    unnamed, given = book.unnamed_stations(), run[STATION]
    if not (unnamed and given):
        if unnamed:
            run.warn(problem("book_needs_station", ids=shown(", ".join(unnamed))))
        elif given:
            run.warn(problem("book_station_unused", id=given))
        return book
    names = [name.strip() for name in given.split(",")]
    if len(names) != len(unnamed) or not all(names):
        raise SurveyError("book_station_count", count=len(unnamed), value=given)
    run.facts.append((STATION.label, given))
    named = dict(zip(unnamed, names))
    notes = [note for note in book.notes if note.problem.code != "raw_no_station"]
    return replace(book, notes=notes).renamed(lambda name: named.get(name, name))


def _prefixed(run: Run, book: FieldBook) -> FieldBook:
    prefix = run[PREFIX] or (book.prefix if run[HEADER_PREFIX] else "")
    if prefix:
        run.facts.append((_("Prefix"), prefix))
        return book.renamed(lambda name: with_prefix(name, prefix))
    if run[HEADER_PREFIX]:
        run.warn(problem("book_no_prefix"))
    elif book.prefix.strip("0"):
        run.inform(_("The header names the prefix {prefix}. HEADER_PREFIX adds it."), prefix=book.prefix)
    return book


@dataclass(frozen=True)
class Records:
    """What became of each record, in the file's order. A failure is a record of its own, even on a line with data."""

    lines: Indices
    names: Texts
    notes: RowNotes
    sightings: Indices
    points: Indices
    orthogonal: Indices
    """The record that each of the book's sightings, points and orthogonal rows is."""


def book_records(book: FieldBook) -> Records:
    recorded = book.observations
    lines = [*book.lines.tolist(), *(point.line for point in book.points), *(row.line for row in book.orthogonal)]
    names = [*recorded.target.tolist(), *(point.id for point in book.points), *(row.target for row in book.orthogonal)]
    ends = np.cumsum([len(recorded), len(book.points), len(book.orthogonal)])
    # Filled backwards, so that a line with both a sighting and a point is the sighting's.
    of_line = dict(zip(reversed(lines), range(len(lines) - 1, -1, -1))) if book.notes else {}
    causes: dict[str, list[tuple[int, Problem]]] = {FAILED: [], WARNING: [], OK: []}
    for line, status, cause in book.notes:
        record = len(lines) if status == FAILED else of_line.setdefault(line, len(lines))
        if record == len(lines):
            lines.append(line)
            names.append("")
        causes[status].append((record, cause))

    order = np.argsort(lines, kind="stable")
    place = np.argsort(order)
    notes = RowNotes(len(lines))
    for status, add in ((FAILED, notes.fail_each), (WARNING, notes.warn_each), (OK, notes.remark_each)):
        add((place[record], cause) for record, cause in causes[status])
    sightings, points, orthogonal, _rest = np.split(place, ends)
    _screen(book, sightings, notes)
    return Records(np.array(lines)[order], texts(names)[order], notes, sightings, points, orthogonal)


def _screen(book: FieldBook, records: Indices, notes: RowNotes) -> None:
    """Such sightings are kept as recorded, to be put right in the table."""
    recorded, doubts = book.observations, RowNotes(len(book.observations))
    for name in ("station", "target"):
        notes.warn(records[getattr(recorded, name) == ""], "empty_value", column=name)
    for name in ("direction", "zenith"):
        beyond = np.abs(getattr(recorded, name)) > FULL + 1e-12
        notes.warn(records[beyond], "beyond_circle", column=name, angle=getattr(recorded, name)[beyond])
    for name in ("slope_dist", "distance", "grid_dist"):
        negative = getattr(recorded, name) < 0
        notes.warn(records[negative], "distance_not_positive", column=name, value=getattr(recorded, name)[negative])
        doubt_distances(name, getattr(recorded, name), doubts)
    notes.absorb(doubts, records)


def book_points(run: Run, book: FieldBook, crs: QgsCoordinateReferenceSystem) -> tuple[PointSet, Axes]:
    """The file's own coordinates. Where `crs` is S-JTSK and they are not, they get no CRS: they are a local system."""
    axes = axes_of_crs(crs, "CRS")
    numbers = np.array([(point.east, point.north, point.z) for point in book.points], dtype=float).reshape(-1, 3)
    yx = numbers[:, :2]
    if axes.is_sjtsk and len(yx):
        # Instruments hold S-JTSK in either order and with either sign.
        righted = sjtsk.unmirrored(yx)
        fits = sjtsk.in_range(righted - axes.offset)
        if mostly_sjtsk(righted - axes.offset):
            yx = np.where(fits[:, None], righted, yx)
            if not fits.all():
                run.warn(problem("book_some_local_points", count=int((~fits).sum())))
        else:
            run.warn(problem("book_local_points", crs=axes.name))
            axes = Axes(QgsCoordinateReferenceSystem())
    return PointSet([point.id for point in book.points], yx, numbers[:, 2]), axes


def note_table(title: str, records: Records, rows: Indices) -> Table:
    columns = {"file_line": records.lines[rows], "id": records.names[rows]}
    return Table(title, (fields.FILE_LINE, fields.ID), columns, records.notes.select(rows))


def orthogonal_columns(book: FieldBook) -> Columns:
    rows = book.orthogonal
    return {
        "line": texts([row.survey_line for row in rows]),
        "target": texts([row.target for row in rows]),
        "chainage": np.array([row.chainage for row in rows]),
        "offset": np.array([row.offset for row in rows]),
        "code": texts([row.code for row in rows]),
        "file_line": np.array([row.line for row in rows]),
    }

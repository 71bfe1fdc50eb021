"""A whole survey's known points: from lists, a layer and rovers together, or else from the books."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core import sjtsk
from ....core.arrays import Indices, Texts, repeated
from ....core.fieldwork.books.corrections import USE, Corrections
from ....core.gnss.national import Country
from ....core.points import PointSet
from ....core.problems import RowNotes, SurveyError, problem
from ....core.table import Columns
from ....formats.coordinates.listing import Listing
from ....formats.fieldbooks.book import RecordedPoint
from ....layers.axes import Axes, axes_of_crs, mostly_sjtsk, require_same_system, usual_sjtsk
from ....report.protocols.gnss import RoverSurvey
from ...frame.reading.points import InputPoints, listed_points, measured_from, with_repeats_merged
from ...frame.run import Run
from ...gnss.parts.rover_files import read_rovers
from .books import PREFIX, Books, distinct_names
from .rovers import as_known, checks_on_given


@dataclass(frozen=True)
class KnownPoints:
    points: PointSet
    axes: Axes
    as_read: Columns
    """`file, file_line, id, y, x, z, use` of each before any correction, and `unread` for a line that failed."""
    rover: RoverSurvey | None = None
    from_rover: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    """Those of the rover's points that are among `points`. The others check a given point."""


@dataclass(frozen=True)
class Sources:
    lists: Sequence[Path]
    layer: InputPoints
    rover_files: Sequence[Path]
    country: Country


class _Correcting:
    """Corrects one source after another, and keeps what each held."""

    def __init__(self, corrections: Corrections) -> None:
        self._corrections = corrections
        self.as_read: list[Columns] = []

    def __call__(self, listing: Listing, name: str | Texts) -> Listing:
        count = len(listing.ids)
        files = repeated(name, count) if isinstance(name, str) else name
        lines = listing.lines if len(listing.lines) else np.zeros(count, dtype=np.intp)
        y, x = listing.yx.T.copy()
        columns = {"id": listing.ids, "y": y, "x": x, "z": listing.z.copy(), USE: np.ones(count, dtype=bool)}
        self.as_read.append(columns | {"file": files, "file_line": lines, "unread": listing.notes.failed.copy()})
        if not self._corrections.all:
            return listing
        own = self._corrections.applied(files, lines, columns, "id")
        yx = np.where(own[USE][:, None], np.column_stack([own["y"], own["x"]]), np.nan)
        notes = listing.notes.skipping(~own[USE], "switched_off")
        return Listing(listing.lines, np.where(own[USE], own["id"], ""), yx, own["z"].copy(), notes)


def read_known(
    run: Run,
    sources: Sources,
    crs: QgsCoordinateReferenceSystem,
    books: Books | None,
    corrections: Corrections,
) -> KnownPoints:
    correcting, found, layer, lists = _Correcting(corrections), [], sources.layer, sources.lists
    if run.is_set(layer.name):
        from_layer = layer.read_corrected(run, correcting)
        found.append((from_layer.points, from_layer.axes, from_layer.name))
    for path, name in zip(lists, distinct_names(lists)):
        found.append((*listed_points(run, path, crs, name, correcting), name))
    rover, from_rover = None, np.zeros(0, dtype=bool)
    if sources.rover_files:
        axes = next(
            (own for own in (*(each[1] for each in found), axes_of_crs(crs, "CRS")) if own.crs.isValid()), usual_sjtsk()
        )
        rover = read_rovers(run, sources.rover_files, axes, sources.country, run[PREFIX], correcting)
        from_rover = ~checks_on_given(run, rover, [each[0] for each in found])
        found.append((as_known(run, rover, axes, from_rover), axes, sources.rover_files[0].name))
        run.state_system(axes.name)
    if not found:
        if books is None or not books.points:
            raise SurveyError("no_known_points")
        found.append((*_from_books(run, books, crs, correcting), ""))
    (_first, axes, first_name), *others = found
    for _points, other_axes, other_name in others:
        require_same_system(axes, first_name, other_axes, other_name)
    points = reduce(PointSet.followed_by, (each[0] for each in found))
    as_read = {name: np.concatenate([own[name] for own in correcting.as_read]) for name in correcting.as_read[0]}
    points = with_repeats_merged(run, points) if others else points
    return KnownPoints(points, axes, as_read, rover, np.flatnonzero(from_rover))


def _from_books(
    run: Run, books: Books, crs: QgsCoordinateReferenceSystem, correcting: _Correcting
) -> tuple[PointSet, Axes]:
    run.warn(problem("known_from_book", count=len(books.points)))
    recorded, axes = book_points(run, books.points, crs)
    files, lines = books.records.files[books.records.points], books.records.lines[books.records.points]
    listing = correcting(Listing(lines, recorded.ids, recorded.yx, recorded.z, RowNotes(len(recorded))), files)
    points = measured_from(run, listing, axes, ", ".join(dict.fromkeys(files)), averages=False)
    points.sources = files
    return points, axes


def book_points(run: Run, points: Sequence[RecordedPoint], crs: QgsCoordinateReferenceSystem) -> tuple[PointSet, Axes]:
    """A file's own coordinates. Where `crs` is S-JTSK and they are not, they get no CRS: they are a local system."""
    axes = axes_of_crs(crs, "CRS")
    numbers = np.array([(point.east, point.north, point.z) for point in points], dtype=float).reshape(-1, 3)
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
    return PointSet([point.id for point in points], yx, numbers[:, 2]), axes

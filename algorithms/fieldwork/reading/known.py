"""A whole survey's known points: from lists and a layer together, or else from the books."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core import sjtsk
from ....core.arrays import Texts, repeated
from ....core.fieldwork.books.corrections import USE, Corrections
from ....core.points import PointSet
from ....core.problems import RowNotes, SurveyError, problem
from ....core.table import Columns
from ....formats.coordinates.listing import Listing
from ....formats.fieldbooks.book import RecordedPoint
from ....layers.axes import Axes, axes_of_crs, mostly_sjtsk, require_same_system
from ...frame.reading.points import InputPoints, listed_points, measured_from, with_repeats_merged
from ...frame.run import Run
from .books import Books, distinct_names


@dataclass(frozen=True)
class KnownPoints:
    points: PointSet
    axes: Axes
    as_read: Columns
    """`file, file_line, id, y, x, z, use` of each before any correction, and `unread` for a line that failed."""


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
    lists: Sequence[Path],
    layer: InputPoints,
    crs: QgsCoordinateReferenceSystem,
    books: Books | None,
    corrections: Corrections,
) -> KnownPoints:
    correcting, found = _Correcting(corrections), []
    if run.is_set(layer.name):
        from_layer = layer.read_corrected(run, correcting)
        found.append((from_layer.points, from_layer.axes, from_layer.name))
    for path, name in zip(lists, distinct_names(lists)):
        found.append((*listed_points(run, path, crs, name, correcting), name))
    if not found:
        if books is None or not books.points:
            raise SurveyError("no_known_points")
        found.append((*_from_books(run, books, crs, correcting), ""))
    (_first, axes, first_name), *others = found
    for _points, other_axes, other_name in others:
        require_same_system(axes, first_name, other_axes, other_name)
    points = reduce(PointSet.followed_by, (each[0] for each in found))
    as_read = {name: np.concatenate([own[name] for own in correcting.as_read]) for name in correcting.as_read[0]}
    return KnownPoints(with_repeats_merged(run, points) if others else points, axes, as_read)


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

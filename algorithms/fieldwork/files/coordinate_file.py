"""Known points from a coordinate list in a file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException

from ....core import sjtsk
from ....core.arrays import texts
from ....core.points import PointSet
from ....core.problems import SurveyError, problem
from ....core.table import Field, Kind
from ....formats.coordinates.entries import Entries
from ....formats.coordinates.listing import Listing
from ....formats.coordinates.reader import read_list, read_sheet
from ....formats.text import read_text
from ....i18n import _
from ....layers.axes import Axes, axes_of_crs, mostly_sjtsk, usual_sjtsk
from ....layers.spreadsheet import is_spreadsheet, sheets
from ...frame import fields
from ...frame.points import drop_placeholder_heights, share_heights
from ...frame.run import Run
from ..inputs import CODE

LIST_FILES = _("All files (*.*);;Coordinate lists (*.txt *.csv *.stx *.xyz *.xlsx *.ods)")
LINE = Field("line", _("Line"), Kind.INTEGER)
LIST_FIELDS = (fields.ID, fields.Y, fields.X, fields.Z, fields.QUALITY, CODE)
_LARGEST_LOCAL = 100_000.0
_AREA_MARGIN = 200_000.0
"""A zone is often used past its edge."""
_LINES_NAMED = 20
_OWN_DIGITS = 4


@dataclass(frozen=True)
class CoordinateFile:
    listing: Listing
    axes: Axes
    titles: list[tuple[int, str]]


def known_points(run: Run, path: Path, crs: QgsCoordinateReferenceSystem) -> tuple[PointSet, Axes]:
    """For a computation. Each bad line is a warning of the run, and its id stays as a point that cannot be used."""
    file = read_coordinates(run, path, crs)
    listing, notes = file.listing, file.listing.notes
    if notes.failed.any():
        run.warn(problem("lines_left_out", name=path.name, count=int(notes.failed.sum())))
    for noted in (notes.failed, notes.warned):
        for causes in notes.select(np.flatnonzero(noted)[:_LINES_NAMED]).problems().values():
            for cause in causes:
                run.warn(problem("in_list", name=path.name, cause=cause))
    points = PointSet(listing.ids, listing.yx, listing.z)
    points.defects.absorb(notes, np.where(notes.failed, np.arange(len(points)), -1))
    drop_placeholder_heights(run, points, file.axes)
    share_heights(run, points)
    return points, file.axes


def read_coordinates(
    run: Run, path: Path, crs: QgsCoordinateReferenceSystem, *, encoding: str = "", prefix: str = ""
) -> CoordinateFile:
    """The caller reports the lines that have notes. An invalid `crs` is S-JTSK or a local system, by the numbers."""
    axes = axes_of_crs(crs, path.name)
    entries = _sheet(run, path) if is_spreadsheet(path) else read_list(read_text(path, encoding))
    run.step(0.3)
    if not entries.rows:
        raise SurveyError("empty_list", name=path.name)
    listing = Listing.of(entries)
    if prefix:
        run.facts.append((_("Prefix"), prefix))
        listing.ids[:] = texts([with_prefix(point_id, prefix) for point_id in listing.ids])
    axes = _place(run, listing, axes, path.name)
    if listing.notes.failed.all():
        cause = listing.notes.select(np.arange(1)).problems()[0][0]
        raise SurveyError("no_readable_point", name=path.name, cause=cause)
    listing.note_repeats()
    if among := [title for title in entries.titles if title[0] > listing.lines[0]]:
        run.warn(problem("text_among_points", name=path.name, count=len(among), line=among[0][0], text=among[0][1]))
    for line, text in entries.titles[:_LINES_NAMED]:
        run.inform(_("Line {line} is read as a title: {title}"), line=line, title=text)
    if entries.unread_columns:
        run.inform(_("These columns are not read: {columns}."), columns=", ".join(entries.unread_columns))
    run.state_system(axes.name)
    return CoordinateFile(listing, axes, entries.titles)


def with_prefix(point_id: str, prefix: str) -> str:
    is_own = len(point_id) <= _OWN_DIGITS and point_id.isascii() and point_id.isdigit()
    return prefix + point_id.zfill(_OWN_DIGITS) if is_own else point_id


def _sheet(run: Run, path: Path) -> Entries:
    read = {name: read_sheet(rows) for name, rows in sheets(path).items()}
    with_points = [name for name, entries in read.items() if len(entries.rows) > len(entries.failures)]
    if len(with_points) > 1:
        run.warn(problem("other_sheets", name=path.name, sheet=with_points[0], others=", ".join(with_points[1:])))
    return read[with_points[0]] if with_points else next((found for found in read.values() if found.rows), Entries())


def _place(run: Run, listing: Listing, axes: Axes, name: str) -> Axes:
    sound = listing.yx[~listing.notes.failed]
    if not axes.crs.isValid() and mostly_sjtsk(sjtsk.unmirrored(sound)):
        run.warn(problem("assumed_sjtsk", layer=name))
        axes = usual_sjtsk()
    if axes.is_sjtsk and len(sound) and np.abs(sound).max() < _LARGEST_LOCAL:
        run.warn(problem("local_list", name=name))
        return Axes(QgsCoordinateReferenceSystem())
    if axes.is_sjtsk:
        listing.place_in_sjtsk(axes.offset)
    elif area := _area_of_use(run, axes.crs):
        low, high = np.array(area[:2]) - _AREA_MARGIN, np.array(area[2:]) + _AREA_MARGIN
        if listing.place_within(low, high):
            run.warn(problem("swapped_list", name=name, crs=axes.name))
    return axes


def _area_of_use(run: Run, crs: QgsCoordinateReferenceSystem) -> tuple[float, ...]:
    if not crs.isValid() or crs.bounds().isEmpty():
        return ()
    transform = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), crs, run.context.transformContext())
    try:
        box = transform.transformBoundingBox(crs.bounds())
    except QgsCsException:
        return ()
    return box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()

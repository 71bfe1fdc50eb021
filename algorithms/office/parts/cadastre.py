"""What the cadastral tasks share: the layer of parcels, whose limits hold, and the Czech quality code."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsProcessing, QgsWkbTypes

from ....core.arrays import Indices, Mask
from ....core.cadastre.map import CadastralMap
from ....core.fieldwork.settings import LimitSet
from ....core.office.quality import CODES, least_accurate
from ....core.parcels.arcs import ends_of_straight_sides
from ....core.parcels.numbered import Boundaries, numbered_parcels
from ....core.points import PointSet
from ....core.problems import RowNotes, SurveyError
from ....core.table import Field
from ....i18n import _
from ....layers.axes import axes_of_crs, require_same_system
from ....layers.geometry import shapes
from ....layers.sources.held import HeldTable
from ....report.fields import common as fields
from ....report.protocols.office.cadastre import PARCEL
from ...cadastre.parts.map_input import MAP
from ...frame.parameters import Choice, Number
from ...frame.reading.points import DESCRIBED, POINTS
from ...frame.reading.tables import Column, LayerWithColumns, Rows
from ...frame.run import Parameter, Run
from .map_parcels import MapOutlines, map_outlines

LIMIT_SET = Choice("LIMIT_SET", _("Limits"), {_("Czech"): LimitSet.CZECH, _("Slovak"): LimitSet.SLOVAK})
QUALITY = Number("QUALITY", _("Czech quality code, where no column gives one"), 3, CODES[0], CODES[-1], decimals=0)
QUALITY_COLUMN = Column(fields.QUALITY, _("from 3 to 8; for the Czech limits"), required=False)
"""Read as text, so that a bad code fails only the rows whose limit needs it."""
PARCEL_COLUMN = Column(PARCEL, _("its number, for the protocol"), required=False)
CORNERS_COLUMN = Column(
    Field("corners", _("Corners")),
    _("the numbers round the parcel, such as 1 2 7-9"),
    False,
)
CORNERS_IN_A_STEP = replace(
    CORNERS_COLUMN, meaning=_("the numbers round the parcel, such as 1 2 7-9; empty for a parcel of the cadastral map")
)
CORNERS_HELP = _(
    "A table can give each parcel by the numbers of its corners, with the known points. They are first rounded to "
    "centimetres."
)
CORNER_POINTS = replace(
    POINTS,
    label=_("Known points, for parcels that are given by numbers"),
    optional=True,
    advanced=True,
    has_choosers=False,
    id_parameter="POINT_ID_FIELD",
    further=(*POINTS.further, *DESCRIBED),
)


@dataclass(frozen=True)
class ParcelRows(Rows):
    corners: PointSet = field(default_factory=PointSet.none)
    """The known points at their corners, as far as there are any."""
    boundaries: Boundaries | None = None
    """Where they are given by numbers, as they always are in a job."""


@dataclass(frozen=True)
class HeldParcels(HeldTable):
    """The parcels of an earlier step, with the numbers of their corners."""

    boundaries: Boundaries | None = None


def held_boundaries(run: Run, parameter: str) -> Boundaries | None:
    held = run.held.get(parameter)
    return held.boundaries if isinstance(held, HeldParcels) else None


class Parcels(LayerWithColumns, Parameter[ParcelRows]):
    """A layer of polygons, or a table that gives each parcel by the numbers of its corners."""

    def definitions(self) -> list[Any]:
        layer, *choosers = super().definitions()
        layer.setDataTypes([self.geometry, QgsProcessing.SourceType.TypeVector])
        return [layer, *choosers]

    def read(self, run: Run) -> ParcelRows:
        source, kinds = self.open(run), QgsWkbTypes.GeometryType
        if source.is_table and (source.has(CORNERS_COLUMN.name) or MAP.name in run.held):
            return _drawn(run, self.read_rows(run, source, self.columns))
        if QgsWkbTypes.geometryType(source.wkb_type) not in (kinds.PolygonGeometry, kinds.UnknownGeometry):
            raise SurveyError("not_polygons", layer=source.name)
        # An unfit CRS is refused before a large layer is read.
        axes = axes_of_crs(source.crs, source.name)
        rows = self.read_rows(run, source, [column for column in self.columns if column is not CORNERS_COLUMN])
        if not run.is_set(CORNER_POINTS.name):
            return ParcelRows(**vars(rows))
        require_same_system(axes, source.name, run[CORNER_POINTS].axes, run[CORNER_POINTS].name)
        if boundaries := held_boundaries(run, self.name):
            return _referred(rows, boundaries, run[CORNER_POINTS].points)
        return ParcelRows(**vars(rows), corners=run[CORNER_POINTS].points)


def _referred(rows: Rows, boundaries: Boundaries, points: PointSet) -> ParcelRows:
    corners = _screened_corners(boundaries, points, rows.notes)
    lacks_number = (points.index.find(boundaries.numbers) < 0) & ends_of_straight_sides(boundaries.rings)
    rows.notes.warn(np.unique(boundaries.parcel[lacks_number]), "corner_without_number")
    return ParcelRows(**vars(rows), corners=points.select(corners), boundaries=boundaries)


def _screened_corners(boundaries: Boundaries, points: PointSet, notes: RowNotes) -> Indices:
    """Returns the rows of the corners among the `points`. A check may have put one in doubt, and so its parcel."""
    parcel, corner = np.unique(np.c_[boundaries.parcel, points.index.find(boundaries.numbers)], axis=0).T
    of_corners = RowNotes(len(corner))
    points.screen(corner, of_corners)
    notes.absorb(of_corners, parcel)
    return points.among(corner)


def _drawn(run: Run, rows: Rows) -> ParcelRows:
    """Gives the table's features their polygons, and the quality code of their corners where they have none."""
    if not run.is_set(CORNER_POINTS.name):
        raise SurveyError("corners_without_points", layer=rows.source.name, parameter=CORNER_POINTS.name)
    known, columns = run[CORNER_POINTS], rows.columns
    is_of_map = (columns[CORNERS_COLUMN.name] == "") & (columns["id"] != "") & (MAP.name in run.held)
    parcels = numbered_parcels(columns[CORNERS_COLUMN.name], known.points, rows.notes, is_of_map)
    boundaries = Boundaries(parcels.rings, known.points.ids[parcels.corners])
    corners, quality = known.points.select(np.unique(parcels.corners)), parcels.quality
    if is_of_map.any():
        outlines = _of_the_map(run, rows, is_of_map)
        _screened_corners(outlines.boundaries, known.points, rows.notes)
        boundaries = boundaries.together_with(outlines.boundaries.without(rows.notes.failed))
        corners = corners.followed_by(outlines.corners.without(outlines.corners.index.find(corners.ids).tolist()))
        for row, parcel in outlines.parcels.items():
            quality[row] = least_accurate({point.quality for line in parcel.lines for point in line.points})
            if "recorded" in columns and np.isnan(columns["recorded"][row]):
                columns["recorded"] = np.where(np.arange(len(rows)) == row, parcel.recorded, columns["recorded"])
    polygons = shapes.multipolygons(known.axes, boundaries.rings, len(rows))
    for feature, polygon in zip(rows.content.features, polygons.between(0, len(rows))):
        feature.setGeometry(QgsGeometry(polygon))
    rows.source.crs, rows.source.wkb_type = polygons.crs, polygons.wkb_type
    if "quality" in columns:
        columns["quality"] = np.where(columns["quality"] == "", quality, columns["quality"])
    return ParcelRows(**vars(rows), corners=corners, boundaries=boundaries)


def _of_the_map(run: Run, rows: Rows, among: Mask) -> MapOutlines:
    """With no map, only these rows fail."""
    try:
        cadastral_map = run[MAP].map
    except SurveyError as error:
        rows.notes.fail(among, "no_corners_and_no_map", cause=error.problem)
        cadastral_map = CadastralMap((), (), (), ())
    names = {row: rows.columns["id"][row] for row in np.flatnonzero(among).tolist()}
    return map_outlines(cadastral_map, names, rows.notes)


def is_czech(run: Run) -> bool:
    return run[LIMIT_SET] is LimitSet.CZECH

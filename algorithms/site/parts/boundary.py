"""The polygons that bound a terrain or a volume."""

from __future__ import annotations

from dataclasses import dataclass, replace

from qgis.core import QgsProcessing

from ....core.arrays import Floats
from ....core.office.areas import Rings
from ....i18n import _
from ....layers.axes import Axes, require_same_system
from ....layers.geometry.polygons import read_rings
from ....layers.terrain import boundary_sides
from ...frame.run import Run
from ...office.parts.cadastre import CORNERS_COLUMN, PARCEL_COLUMN, ParcelRows, Parcels

NAME = replace(
    PARCEL_COLUMN,
    field=replace(PARCEL_COLUMN.field, label=_("Name")),
    meaning=_("its name"),
    parameter="BOUNDARY_ID_FIELD",
)
BOUNDARY = Parcels(
    "BOUNDARY",
    _("Boundary"),
    (NAME, CORNERS_COLUMN),
    optional=True,
    geometry=QgsProcessing.SourceType.TypeVectorPolygon,
    keep_features=True,
)

TYPED_COLUMNS = (
    NAME,
    replace(
        CORNERS_COLUMN, meaning=_("the numbers round it, such as 1 2 7-9; with no row, all the points"), required=True
    ),
)
"""Of a step's table."""


@dataclass(frozen=True)
class Bounds:
    rows: ParcelRows
    rings: Rings
    sides: list[Floats]
    """Of each row. One that has failed has none."""


def read_bounds(run: Run, axes: Axes, layer: str) -> Bounds | None:
    """`axes` are those of the `layer` that they are to bound."""
    if not run.is_set(BOUNDARY.name):
        return None
    rows = run[BOUNDARY]
    own, rings = read_rings(
        rows.content.features, rows.source.crs, rows.source.name, rows.notes, run.warn, run.step(0.02)
    )
    require_same_system(own, rows.source.name, axes, layer)
    return Bounds(rows, rings, boundary_sides(rings, len(rows)))

"""What every source of rows offers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsFields, QgsWkbTypes

from ...core.arrays import Floats, Indices
from ...core.files import Progress
from ...core.problems import Problem
from ...formats.tables.columns import Request, TypedColumns
from ...formats.tables.headings import Header, find
from ...formats.tables.table import Title


@dataclass(frozen=True)
class Content:
    typed: TypedColumns
    vertices: Floats
    """(n, 3): each feature's first ordinate, second ordinate and Z. NaN where it has none. Empty unless asked for."""
    parts: Indices
    """How many points each geometry has, for a multipoint layer. Else empty."""
    features: list[QgsFeature]
    """Empty unless asked for."""


class Source:
    name: str
    crs: QgsCoordinateReferenceSystem
    wkb_type: Any
    header: Header
    """Where the wanted columns are."""
    fields: QgsFields
    """Those of the features. A file's get their types when it is read."""
    column_names: Sequence[str]
    is_file = False
    """The cells are read from a text or a workbook."""
    titles: Sequence[Title] = ()
    warnings: Sequence[Problem] = ()
    """Both are complete once the source has been read."""

    @property
    def has_points(self) -> bool:
        return bool(QgsWkbTypes.geometryType(self.wkb_type) == QgsWkbTypes.GeometryType.PointGeometry)

    @property
    def is_table(self) -> bool:
        return bool(self.wkb_type == QgsWkbTypes.Type.NoGeometry)

    def has(self, *names: str) -> bool:
        """True if it has all these wanted columns, under whatever heading."""
        return all(name in self.header.places for name in names)

    def heading(self, name: str) -> str:
        return self.header.headings[self.header.places[name].column]

    def find(self, heading: str) -> int | None:
        """The number of the field with this very heading, in any letter case."""
        return find(self.fields.names(), heading)

    def stored_wkt(self) -> str:
        """The CRS as the layer's file gives it. Empty where there is no such file, or the user has set another CRS."""
        return ""

    def read(self, request: Request, progress: Progress, *, vertices: bool = False, features: bool = False) -> Content:
        raise NotImplementedError

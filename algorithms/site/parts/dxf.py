"""The drawing as a DXF file, and the contours that go into it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from qgis.core import QgsGeometry, QgsProcessing, QgsWkbTypes

from ....core.arrays import Floats
from ....core.drawing.figures import Drawing
from ....core.files import Progress, unwatched
from ....core.problems import RowNotes, SurveyError, problem
from ....core.table import Field, Kind
from ....formats.dxf.site_plan import Contour, LayerNames, write_site_plan
from ....i18n import _, tr
from ....layers.axes import Axes, axes_of_layer, require_same_system
from ....layers.geometry.wkb import WkbVertices
from ....report.fields import common as fields
from ...frame.reading.tables import Column, LayerWithColumns
from ...frame.run import Parameter, Run
from ...frame.writing.outputs import FileOutput

DRAWING = FileOutput("DRAWING", _("Drawing for CAD"), _("DXF files (*.dxf)"), by_default=False)
_LAYERS = LayerNames(
    _("Points"),
    _("Points with no height"),
    _("Point numbers"),
    _("Heights"),
    _("Points in doubt"),
    _("Contours"),
    _("Major contours"),
    _("Heights of contours"),
)


class _Contours(LayerWithColumns, Parameter[None]):
    def lines(self, run: Run, axes: Axes, points: str) -> list[Contour]:
        """With no column z, a line's height is that of its first vertex."""
        if not run.is_set(self.name):
            return []
        source = self.open(run)
        if QgsWkbTypes.geometryType(source.wkb_type) != QgsWkbTypes.GeometryType.LineGeometry:
            raise SurveyError("not_contours", layer=source.name)
        rows = self.read_rows(run, source, self.further, may_be_empty=True)
        geometries = [feature.geometry() for feature in rows.content.features]
        if not geometries:
            return []
        first = np.array([(at.x(), at.y(), at.z()) for at in (each.vertexAt(0) for each in geometries)])
        own = axes_of_layer(source.crs, first[:, :2], source.name, RowNotes(len(first)), run.warn)
        require_same_system(own, source.name, axes, points)
        z = rows.columns["z"] if "z" in rows.present else np.where(first[:, 2].any(), first[:, 2], np.nan)
        if np.isnan(z).any():
            run.warn(problem("contours_without_heights", layer=source.name, count=int(np.isnan(z).sum())))
        return contours_of(geometries, z, rows.columns["major"], own)


CONTOURS = _Contours(
    "CONTOURS",
    _("Contours for the DXF"),
    optional=True,
    geometry=QgsProcessing.SourceType.TypeVectorLine,
    keep_features=True,
    further=(Column(fields.Z, required=False), Column(Field("major", _("Major"), Kind.TEXT), required=False)),
)


def contours_of(geometries: Iterable[QgsGeometry], z: Floats, major: Iterable[object], axes: Axes) -> list[Contour]:
    """Each part is a contour. One with no height is left out."""
    found = []
    for geometry, height, mark in zip(geometries, z.tolist(), major):
        is_major = str(mark).lower() in ("1", "1.0", "true", "yes")
        for part in geometry.asGeometryCollection():
            yx = axes.to_survey(WkbVertices([QgsGeometry(part.constGet().segmentize())]).ordinates)
            found += [Contour(yx, height, is_major)] if len(yx) > 1 and np.isfinite(yx + height).all() else []
    return found


def dxf_file(drawing: Drawing, contours: Sequence[Contour], axes: Axes, progress: Progress = unwatched) -> bytes:
    names = LayerNames(*map(tr, _LAYERS))
    return write_site_plan(drawing, contours, names, is_sjtsk=axes.is_sjtsk, progress=progress)

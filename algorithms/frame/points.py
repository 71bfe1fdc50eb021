"""Input layers of points."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessing, QgsProcessingParameterFeatureSource

from ...core import sjtsk
from ...core.arrays import Floats, Points, texts
from ...core.parsing import parse_number
from ...core.points import PointSet
from ...core.problems import RowNotes, SurveyError, problem
from ...core.table import Kind
from ...i18n import _, tr
from ...layers.axes import Axes, axes_of_layer, mostly_sjtsk, usual_sjtsk
from ...layers.source import Source
from ...layers.values import to_numbers
from . import fields
from .run import Parameter, Run
from .tables import Column, LayerWithColumns, Rows

_COORDINATES = (Column(fields.Y, required=False), Column(fields.X, required=False))
_HEIGHT = Column(replace(fields.Z, kind=Kind.TEXT), required=False)
"""Read as text, because a bad height must not make the position unusable."""
_SAME_HEIGHT = 0.001


@dataclass(frozen=True)
class PointLayer:
    points: PointSet
    axes: Axes
    rows: Rows
    """The layer's further columns, and its features if they were kept."""

    @property
    def name(self) -> str:
        return self.rows.source.name


@dataclass(frozen=True, eq=False)
class InputPoints(LayerWithColumns, Parameter[PointLayer]):
    """A point layer, or a table with the columns y and x. Heights come from a column z, or else from Z."""

    id_parameter: str = "ID_FIELD"
    ids_required: bool = True
    """If not, the points of a layer with no id column are numbered from 1."""
    heights: bool = False
    computes_with_heights: bool = False
    """They give the scale or new heights, so a 0 that stands for none must not pass as sea level."""

    @property
    def all_columns(self) -> tuple[Column, ...]:
        return (Column(fields.ID, required=self.ids_required, parameter=self.id_parameter), *self.columns)

    def definitions(self) -> list[Any]:
        types = [QgsProcessing.SourceType.TypeVectorPoint, QgsProcessing.SourceType.TypeVector]
        layer = QgsProcessingParameterFeatureSource(self.name, tr(self.label), types, optional=self.optional)
        return [layer, *super().definitions()[1:]]

    def read(self, run: Run) -> PointLayer:
        source = self.open(run)
        if not source.has_points and None in (source.find("y"), source.find("x")):
            raise SurveyError("not_points", layer=source.name)
        extra = [*(() if source.has_points else _COORDINATES), *([_HEIGHT] if self.heights else [])]
        rows = self.read_rows(run, source, (*self.all_columns, *extra), vertices=source.has_points)
        ids = rows.columns["id"] if "id" in rows.present else texts([str(row + 1) for row in range(len(rows))])

        defects = RowNotes(len(rows))
        if len(rows.content.parts):
            defects.fail(rows.content.parts > 1, "several_parts", count=rows.content.parts)
        axes, yx = self.place(run, source, rows, defects)
        points = PointSet(ids, yx, _heights(run, rows) if self.heights else None)
        points.defects.absorb(defects, np.arange(len(rows)))
        if self.computes_with_heights:
            drop_placeholder_heights(run, points, axes)
        share_heights(run, points)
        run.state_system(axes.name)
        return PointLayer(points, axes, rows)

    def place(self, run: Run, source: Source, rows: Rows, defects: RowNotes) -> tuple[Axes, Points]:
        """The layer's axes, and the y, x of its points."""
        if source.has_points:
            ordinates = rows.content.vertices[:, :2]
            axes = axes_of_layer(source.crs, ordinates, source.name, defects, run.warn)
            return axes, axes.to_survey(ordinates)
        typed = np.column_stack([rows.columns["y"], rows.columns["x"]])
        defects.absorb(rows.notes, np.where(np.isnan(typed).any(axis=1), np.arange(len(rows)), -1))
        if mostly_sjtsk(sjtsk.unmirrored(typed)):
            run.warn(problem("assumed_sjtsk", layer=source.name))
            return usual_sjtsk(), sjtsk.unmirrored(typed)
        run.warn(problem("assumed_local_table", layer=source.name))
        return Axes(QgsCoordinateReferenceSystem()), typed


def _heights(run: Run, rows: Rows) -> Floats:
    heights, unreadable = to_numbers(rows.columns["z"].tolist(), parse_number)
    if unreadable.any():
        value = rows.columns["z"][unreadable][0]
        run.warn(problem("unreadable_heights", layer=rows.source.name, count=int(unreadable.sum()), value=value))
    if "z" in rows.present or not len(rows.content.vertices):
        return heights
    from_geometry = rows.content.vertices[:, 2]
    # A layer that is 3D in name only has Z = 0 throughout.
    return from_geometry if np.nan_to_num(from_geometry).any() else heights


def drop_placeholder_heights(run: Run, points: PointSet, axes: Axes) -> None:
    if axes.is_sjtsk and (zero := sjtsk.placeholder_heights(points.z)).any():
        run.warn(problem("placeholder_heights", count=int(zero.sum())))
        points.z = np.where(zero, np.nan, points.z)


def share_heights(run: Run, points: PointSet) -> None:
    """A point that stands twice gets the height that one of its copies has, and none if they disagree."""
    copies = np.flatnonzero((points.first >= 0) & (points.first != np.arange(len(points))) & np.isfinite(points.z))
    first = points.first[copies]
    points.z[first] = np.where(np.isnan(points.z[first]), points.z[copies], points.z[first])
    differ = np.abs(points.z[first] - points.z[copies]) > _SAME_HEIGHT
    if differ.any():
        run.warn(problem("two_heights", ids=", ".join(dict.fromkeys(points.ids[first[differ]][:10]))))
        points.z[first[differ]] = np.nan


POINTS = InputPoints("POINTS", _("Known points"))
POINTS_WITH_HEIGHTS = replace(POINTS, heights=True, computes_with_heights=True)

"""The layer of what is set out: points, or the vertices of lines and polygons."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsProcessing, QgsProcessingParameterFeatureSource, QgsWkbTypes

from ...core.office.stake_out import Targets, name_targets
from ...core.problems import RowNotes, SurveyError
from ...i18n import _, tr
from ...layers.axes import Axes, axes_of_layer, require_same_system
from ...layers.vertices import read_vertices
from ..frame import fields
from ..frame.points import POINTS_WITH_HEIGHTS, InputPoints
from ..frame.run import Parameter, Run
from ..frame.tables import Column, LayerWithColumns

_ID = Column(fields.ID, _("the number of a point, a line or a parcel"), False, "TARGET_ID_FIELD")
_COORDINATES = (Column(fields.Y, required=False), Column(fields.X, required=False))


@dataclass(frozen=True)
class TargetLayer:
    targets: Targets
    axes: Axes
    features: list[Any]
    """Empty for a layer of single points, which has nothing to outline."""


class _InputTargets(LayerWithColumns, Parameter[TargetLayer]):
    def definitions(self) -> list[Any]:
        types = [QgsProcessing.SourceType.TypeVectorAnyGeometry, QgsProcessing.SourceType.TypeVector]
        return [QgsProcessingParameterFeatureSource(self.name, tr(self.label), types), *super().definitions()[1:]]

    def read(self, run: Run) -> TargetLayer:
        known, source = run[POINTS_WITH_HEIGHTS], self.open(run)
        is_table = source.wkb_type == QgsWkbTypes.Type.NoGeometry
        if is_table and None in (source.find("y"), source.find("x")):
            raise SurveyError("targets_without_geometry", layer=source.name)
        if is_table or (source.has_points and not QgsWkbTypes.isMultiType(source.wkb_type)):
            rows = self.read_rows(run, source, (_ID, *(_COORDINATES if is_table else ())), vertices=not is_table)
            feature, defects = np.arange(len(rows)), RowNotes(len(rows))
            axes, yx = InputPoints(self.name, self.label).place(run, source, rows, defects)
        else:
            rows = replace(self, keep_features=True).read_rows(run, source, self.columns)
            vertices = read_vertices(rows.content.features, run.step(0.1))
            feature, defects = vertices.feature, RowNotes(len(vertices.feature))
            axes = axes_of_layer(source.crs, vertices.ordinates, source.name, defects, run.warn)
            yx = axes.to_survey(vertices.ordinates)
        require_same_system(known.axes, known.name, axes, source.name)
        targets = name_targets(yx, feature, rows.columns["id"], defects, known.points)
        return TargetLayer(targets, axes, rows.content.features)


TARGETS = _InputTargets("TARGETS", _("Points, lines or polygons to set out"), (_ID,))

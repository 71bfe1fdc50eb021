"""The layer of what is set out: points, or the vertices of lines and polygons."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ...core.office.stake_out import Targets, name_targets
from ...core.problems import SurveyError
from ...i18n import _
from ...layers.axes import Axes, axes_of_layer, require_same_system
from ...layers.vertices import read_vertices
from ..frame import fields
from ..frame.reading.points import (
    COORDINATES,
    POINTS_WITH_HEIGHTS,
    LayerOfPoints,
    admit_positions,
    doubt_stale_columns,
    placed,
)
from ..frame.reading.tables import Column
from ..frame.run import Parameter, Run
from ..frame.writing.outputs import AS_INPUT

_ID = Column(fields.ID, _("the number of a point, a line or a parcel"), False, "TARGET_ID_FIELD")


@dataclass(frozen=True)
class TargetLayer:
    targets: Targets
    axes: Axes
    features: list[Any]
    """Empty for a layer of single points, which has nothing to outline."""


class _InputTargets(LayerOfPoints, Parameter[TargetLayer]):
    def read(self, run: Run) -> TargetLayer:
        known, source = run[POINTS_WITH_HEIGHTS], self.open(run)
        if source.is_table and not source.has("y", "x"):
            raise SurveyError("targets_without_geometry", layer=source.name)
        if source.is_table or (source.has_points and not QgsWkbTypes.isMultiType(source.wkb_type)):
            rows = self.read_rows(run, source, (_ID, *COORDINATES), vertices=source.has_points)
            listing, axes = placed(run, rows)
            feature, yx, defects = np.arange(len(rows)), listing.yx, listing.notes
            doubt_stale_columns(run, rows, yx, defects)
        else:
            rows = replace(self, keep_features=True).read_rows(run, source, self.columns)
            vertices = read_vertices(rows.content.features, run.step(0.1))
            feature, defects = vertices.feature, rows.notes.spread(vertices.feature)
            axes = axes_of_layer(source.crs, vertices.ordinates, source.name, defects, run.warn)
            yx = axes.to_survey(vertices.ordinates)
        admit_positions(run, axes, yx, source.name, defects)
        require_same_system(known.axes, known.name, axes, source.name)
        targets = name_targets(yx, feature, rows.columns["id"], defects, known.points)
        return TargetLayer(targets, axes, rows.content.features)


TARGETS = _InputTargets("TARGETS", _("Points, lines or polygons to set out"), (_ID,), geometry=AS_INPUT)

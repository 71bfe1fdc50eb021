"""The layer of what is set out: points, or the vertices of lines and polygons."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsWkbTypes

from ....core import sjtsk
from ....core.arrays import Floats, Indices, Points, Texts, repeated, take, texts
from ....core.office.stake_out import Targets, name_targets
from ....core.points import PointSet
from ....core.points.typed import typed_ids
from ....core.problems import RowNotes, SurveyError
from ....i18n import _
from ....layers.axes import Axes, axes_of_layer, require_same_system
from ....layers.geometry.vertices import read_vertices
from ....report.fields import common as fields
from ...frame.parameters import Text
from ...frame.reading.points import (
    COORDINATES,
    EARLIER_RESULT,
    POINTS_WITH_HEIGHTS,
    LayerOfPoints,
    admit_positions,
    doubt_stale_columns,
    heights_in,
    inherit_warnings,
    placed,
)
from ...frame.reading.tables import Column
from ...frame.run import Parameter, Run
from ...frame.writing.outputs import AS_INPUT
from .cadastre import held_boundaries

_ID = Column(fields.ID, _("the number of a point, a line or a parcel"), False, "TARGET_ID_FIELD")
_HEIGHT = Column(fields.Z, required=False, is_dispensable=True)


TARGET_IDS = Text("TARGET_IDS", _("Numbers of the points to set out, such as 61, 62, 70-75"))


@dataclass(frozen=True)
class TargetLayer:
    targets: Targets
    axes: Axes
    features: list[Any]
    """Empty for a layer of single points, which has nothing to outline."""


class _Vertices(NamedTuple):
    yx: Points
    z: Floats
    feature: Indices
    feature_ids: Texts
    defects: RowNotes

    def followed_by(self, more: _Vertices) -> _Vertices:
        feature = np.r_[self.feature, more.feature + len(self.feature_ids)]
        ids = np.r_[self.feature_ids, more.feature_ids]
        yx, z = np.vstack([self.yx, more.yx]), np.r_[self.z, more.z]
        return _Vertices(yx, z, feature, ids, self.defects.followed_by(more.defects))


class _InputTargets(LayerOfPoints, Parameter[TargetLayer]):
    def read(self, run: Run) -> TargetLayer:
        known = run[POINTS_WITH_HEIGHTS]
        parcels = held_boundaries(run, self.name)
        corners = known.points.index.find(parcels.numbers if parcels else [])
        vertices, axes, features = _typed(run[TARGET_IDS], known.points, corners), known.axes, list[Any]()
        numbers = None
        if run.is_set(self.name):
            of_layer, axes, features = self._of_layer(run)
            vertices = of_layer.followed_by(vertices) if len(vertices.yx) else of_layer
            if parcels:
                numbers = repeated("", len(vertices.yx))
                numbers[: len(of_layer.yx)] = parcels.numbers_at(of_layer.feature, of_layer.yx)
        elif not len(vertices.yx):
            raise SurveyError("no_targets")
        return TargetLayer(name_targets(*vertices, known.points, numbers), axes, features)

    def _of_layer(self, run: Run) -> tuple[_Vertices, Axes, list[Any]]:
        known, source = run[POINTS_WITH_HEIGHTS], self.open(run)
        if source.is_table and not source.has("y", "x"):
            raise SurveyError("targets_without_geometry", layer=source.name)
        if source.is_table or (source.has_points and not QgsWkbTypes.isMultiType(source.wkb_type)):
            rows = self.read_rows(
                run, source, (_ID, *COORDINATES, _HEIGHT, *EARLIER_RESULT), vertices=source.has_points
            )
            listing, axes = placed(run, rows)
            feature, yx, defects = np.arange(len(rows)), listing.yx, listing.notes
            z = heights_in(rows)
            doubt_stale_columns(run, rows, yx, defects)
            inherit_warnings(rows, defects)
        else:
            rows = replace(self, keep_features=True).read_rows(run, source, self.columns)
            vertices = read_vertices(rows.content.features, run.step(0.1))
            feature, defects = vertices.feature, rows.notes.spread(vertices.feature)
            axes = axes_of_layer(source.crs, vertices.ordinates, source.name, defects, run.warn)
            yx, z = axes.to_survey(vertices.ordinates), np.full(len(feature), np.nan)
        admit_positions(run, axes, yx, source.name, defects)
        z = np.where(sjtsk.placeholder_heights(z) & axes.is_sjtsk, np.nan, z)
        require_same_system(known.axes, known.name, axes, source.name)
        return _Vertices(yx, z, feature, rows.columns["id"], defects), axes, rows.content.features


def _typed(text: str, known: PointSet, corners: Indices) -> _Vertices:
    """Leaves out the points that are set out as `corners` of parcels anyway."""
    ids = texts(typed_ids(text, known.ids, known.prefix) if text else [])
    ids = ids[~np.isin(known.index.find(ids), corners[corners >= 0])]
    defects = RowNotes(len(ids))
    found = known.locate(ids, defects)
    names = np.where(found < 0, ids, take(known.ids, found, ""))
    return _Vertices(take(known.yx, found), take(known.z, found), np.arange(len(ids)), names, defects)


TARGETS = _InputTargets(
    "TARGETS",
    _("Points, lines or polygons to set out"),
    (_ID,),
    optional=True,
    geometry=AS_INPUT,
    further=(*LayerOfPoints.further, *EARLIER_RESULT),
)

"""The layer that `transform_points` moves: its axes, its fields, and how it is written."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFeatureSink, QgsField, QgsFields, QgsWkbTypes

from ....core import sjtsk
from ....core.arrays import Floats, Points, Texts, repeated
from ....core.files import Progress
from ....core.office.transformation import Transformation
from ....core.office.transformation_checks import Reach
from ....core.problems import RowNotes, SurveyError, problem
from ....core.table import Kind
from ....formats.tables.table import BLOCK
from ....i18n import _
from ....layers.axes import Axes, axes_of_layer, mostly_sjtsk, require_same_system
from ....layers.geometry import shapes
from ....layers.geometry.moving import Vertices, append_numbers, move_linearly
from ....layers.sink import Layout, WriteError, new_field
from ....layers.sources.source import Source
from ....layers.values import text_of
from ....report.fields import common as fields
from ...frame.reading.points import COORDINATES, LayerOfPoints, PointLayer
from ...frame.reading.tables import Column
from ...frame.run import Parameter, Run
from ...frame.writing.outputs import LayerOutput

_SAMPLE = 200
_ANOTHER_SYSTEM = 10_000.0
"""Metres from the common points at which a layer with an unproven system is taken to be in another."""


class _AnyLayer(LayerOfPoints, Parameter[Source]):
    def read(self, run: Run) -> Source:
        return self.open(run)


LAYER = _AnyLayer(
    "INPUT", _("Layer to transform"), keep_features=True, further=(Column(fields.ID, required=False), *COORDINATES)
)


@dataclass(frozen=True)
class Moved:
    features: list[QgsFeature]
    fields: QgsFields
    wkb_type: Any
    axes: Axes
    notes: RowNotes
    id_column: int | None

    def __len__(self) -> int:
        return len(self.features)

    @property
    def is_points(self) -> bool:
        return bool(QgsWkbTypes.flatType(self.wkb_type) == QgsWkbTypes.Type.Point)

    def names(self, rows: Any) -> Texts:
        """The ids of `rows`, in an array for all rows. Reading the others would cost as much as moving them."""
        names = repeated("", len(self.features))
        if self.id_column is not None:
            names[rows] = [text_of(self.features[row][self.id_column]) for row in rows]
        return names


def move_layer(run: Run, common: PointLayer, target: Axes, transformation: Transformation, reach: Reach) -> Moved:
    source = run[LAYER]
    is_table = source.is_table
    if is_table and not source.has("y", "x"):
        raise SurveyError("nothing_to_move", layer=source.name)
    rows = LAYER.read_rows(run, source, [replace(column, required=True) for column in COORDINATES if is_table])
    features, notes = rows.content.features, rows.notes
    found = {name: source.find(source.heading(name)) if source.has(name) else None for name in ("id", "y", "x")}
    stale = sorted(column for name, column in found.items() if name != "id" and column is not None)
    layout = _renamed(source, stale)
    wkb_type = QgsWkbTypes.Type.Point if is_table else source.wkb_type
    refreshed = bool(stale) and QgsWkbTypes.geometryType(wkb_type) == QgsWkbTypes.GeometryType.PointGeometry

    if is_table:
        yx = np.column_stack([rows.columns["y"], rows.columns["x"]])
        yx[notes.failed] = np.nan
        if common.axes.is_sjtsk and mostly_sjtsk(sjtsk.unmirrored(yx)):
            yx = sjtsk.unmirrored(yx)
        outside, yx = reach.outside(yx), transformation.apply(yx)
        for feature, geometry in zip(features, shapes.points(target, yx).between(0, len(yx))):
            feature.setGeometry(geometry)
    else:
        axes = _axes(run, source, features, common, reach)
        outside, yx = _move(features, axes, target, transformation, reach, refreshed, run.step(0.4))
        notes.remark(np.isnan(outside), "no_geometry_to_move")

    if stale:
        renamed = ", ".join(layout[column].name() for column in stale)
        if refreshed:
            append_numbers(features, layout.count(), yx)
            for name in ("y", "x"):
                layout.append(new_field(name, Kind.LENGTH))
            run.inform(_("The fields y and x hold the new coordinates. The old ones are in {names}."), names=renamed)
        else:
            run.warn(problem("stale_coordinates", layer=source.name, names=renamed))
    far = outside > reach.margin
    notes.warn(far, "far_from_commons", outside=outside, limit=reach.margin)
    if far.any():
        run.warn(problem("many_far_from_commons", count=int(far.sum()), most=outside[far].max(), limit=reach.margin))
    return Moved(features, layout, wkb_type, target, notes, found["id"])


def _axes(run: Run, source: Source, features: list[QgsFeature], common: PointLayer, reach: Reach) -> Axes:
    both_drawn = common.rows.source.has_points
    if both_drawn and source.crs == common.axes.crs:
        return common.axes
    sample = Vertices(features[:: len(features) // _SAMPLE + 1]).ordinates
    own = axes_of_layer(source.crs, sample, source.name, RowNotes(len(sample)), lambda _problem: None)
    if own.shares_numbers_with(common.axes) or (source.crs.isValid() and common.axes.crs.isValid()):
        require_same_system(own, source.name, common.axes, common.name)
        return own
    # Only one of the two has a CRS. QGIS often lends the project's to a local drawing, so the numbers decide.
    axes = common.axes if both_drawn else own
    names = {"layer": source.name, "crs": own.name, "other": common.name, "other_crs": common.axes.name}
    if len(sample) and not (reach.outside(axes.to_survey(sample)) < reach.margin + _ANOTHER_SYSTEM).any():
        raise SurveyError("input_not_in_source_system", **names)
    run.warn(problem("assumed_source_system", **names))
    return axes


def _move(
    features: list[QgsFeature],
    axes: Axes,
    target: Axes,
    transformation: Transformation,
    reach: Reach,
    locate: bool,
    progress: Progress,
) -> tuple[Floats, Points]:
    """How far each feature may lie outside the hull and, with `locate`, the new y, x of those that are one point."""
    outside, places = np.zeros(len(features)), np.full((len(features), 2), np.nan)
    matrix = target.to_layer(axes.to_survey(np.eye(2)) @ transformation.matrix.T).T
    shift, box = target.to_layer(transformation.shift), axes.to_layer(reach.safe_box())
    for start in range(0, len(features), BLOCK):
        chunk = features[start : start + BLOCK]
        rows = np.arange(start, start + len(chunk))
        # QGIS is quickest where it can do the work. The rest goes vertex by vertex.
        if transformation.spread is None and not locate:
            left = move_linearly(chunk, matrix, shift, box)
            chunk, rows = [chunk[row] for row in left], rows[left]
        if chunk:
            vertices = Vertices(chunk)
            yx = axes.to_survey(vertices.ordinates)
            outside[rows] = vertices.greatest(reach.outside(yx))
            yx = transformation.apply(yx)
            vertices.move_to(target.to_layer(yx))
            places[rows] = vertices.of_points(yx)
        progress(start / len(features))
    return outside, places


def _free_name(stem: str, taken: list[str]) -> str:
    folded = {name.lower() for name in taken}
    return next(name for name in (f"{stem}{number or ''}" for number in count()) if name not in folded)


def _renamed(source: Source, stale: list[int]) -> QgsFields:
    names, layout = source.fields.names(), QgsFields()
    for column in stale:
        names[column] = _free_name(names[column].strip(" \ufeff").lower() + "_old", names)
    for field, name in zip(map(QgsField, source.fields), names):
        field.setName(name)
        layout.append(field)
    return layout


class MovedOutput(LayerOutput):
    """Its content is `Moved`, whose features are written whole."""

    def layout(self, content: Moved) -> Layout:
        features = content.features
        return Layout(content.fields, content.wkb_type, content.axes.crs, lambda at: [one[at] for one in features])

    def fill(self, sink: QgsFeatureSink, run: Run, content: Moved, progress: Progress) -> None:
        features = content.features
        for start in range(0, len(features), BLOCK):
            if not sink.addFeatures(features[start : start + BLOCK], QgsFeatureSink.Flag.FastInsert):
                raise WriteError(sink.lastError())
            progress(min((start + BLOCK) / len(features), 1.0))

"""What a terrain is made of: the points on the ground, and the break lines."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsProcessing, QgsWkbTypes

from ....core.arrays import Texts, texts
from ....core.points import PointSet
from ....core.problems import WARNING, RowNotes, SurveyError
from ....core.table import Field
from ....core.terrain.break_lines import BreakLines
from ....i18n import _
from ....layers.axes import Axes, require_same_system
from ....layers.projection import require_conformal
from ....layers.sources.source import Source
from ....layers.terrain import read_break_lines
from ....report.fields import common as fields
from ...frame.reading.points import DESCRIBED, POINTS_WITH_HEIGHTS, InputPoints, PointLayer, inherit_warnings
from ...frame.reading.tables import Column, LayerWithColumns, Rows
from ...frame.run import Parameter, Run


class _GroundPoints(InputPoints):
    """They are never looked up by their numbers, so they need none, and two days may share one."""

    def read_points(self, run: Run, source: Source, columns: tuple[Column, ...]) -> Rows:
        rows = self.read_rows(
            run, source, (replace(self.all_columns[0], required=False), *columns), vertices=source.has_points
        )
        unnamed = np.flatnonzero(rows.columns["id"] == "")
        rows.columns["id"][unnamed] = [f"#{row + 1}" for row in unnamed.tolist()]
        return rows


POINTS = _GroundPoints(
    "POINTS",
    _("Points with heights"),
    further=(*POINTS_WITH_HEIGHTS.further, *DESCRIBED, Column(fields.STATION, required=False)),
    heights=True,
    computes_with_heights=True,
    shares_heights=False,
)
_OF_A_LINE = tuple(
    Column(field, required=False) for field in (fields.CODE, Field("terrain", _("Terrain")), *fields.VERDICT)
)


class _Lines(LayerWithColumns, Parameter[Rows]):
    def read(self, run: Run) -> Rows:
        source = self.open(run)
        if source.is_table or QgsWkbTypes.geometryType(source.wkb_type) == QgsWkbTypes.GeometryType.PointGeometry:
            raise SurveyError("not_break_lines", layer=source.name)
        return self.read_rows(run, source, self.further, may_be_empty=True)


BREAKLINES = _Lines(
    "BREAKLINES",
    _("Break lines"),
    optional=True,
    geometry=QgsProcessing.SourceType.TypeVectorAnyGeometry,
    keep_features=True,
    further=_OF_A_LINE,
)


@dataclass(frozen=True)
class Ground:
    axes: Axes
    name: str
    ids: Texts
    notes: RowNotes
    """These two are of every row of the input."""
    points: PointSet
    stations: Texts | None
    lines: BreakLines


def read_ground(run: Run) -> Ground:
    layer = run[POINTS]
    points, rows = layer.points, layer.rows
    require_conformal(layer.axes, points.yx, layer.name)
    notes = points.notes.copy()
    inherit_warnings(rows, notes)
    notes.fail(np.isnan(points.z), "no_height_for_terrain")
    used = np.flatnonzero(~notes.unused)
    stations = rows.columns["station"][used] if "station" in rows.present else None
    on_ground = points.changed(notes=notes).select(used)
    return Ground(layer.axes, layer.name, points.ids, notes, on_ground, stations, _break_lines(run, layer))


def _break_lines(run: Run, layer: PointLayer) -> BreakLines:
    if not run.is_set(BREAKLINES.name) or not len(rows := run[BREAKLINES]):
        return BreakLines()
    columns, notes = rows.columns, RowNotes(len(rows))
    notes.warn(columns["status"] == WARNING, "earlier_note", note=columns["note"])
    names = texts([f"{row} ({code})" if code else str(row) for row, code in enumerate(columns["code"].tolist(), 1)])
    kept = np.arange(len(rows))
    features = [rows.content.features[row] for row in kept.tolist()]
    axes, lines = read_break_lines(rows.source, features, names[kept], notes.select(kept), run.warn)
    require_same_system(axes, rows.source.name, layer.axes, layer.name)
    return lines

"""What a terrain is made of: the points on the ground, and the break lines."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from qgis.core import QgsProcessing, QgsWkbTypes

from ....core.arrays import Mask, Texts, number_distinct, take, texts
from ....core.drawing.code_list import NO_GROUND, POINT, CodeList
from ....core.drawing.figures import draw
from ....core.drawing.typed import Parser, off_the_ground
from ....core.fieldwork.jobs.all_points import GIVEN
from ....core.points import PointSet
from ....core.points.numbers import some_ids
from ....core.points.typed import typed_ids
from ....core.problems import WARNING, RowNotes, SurveyError, problem
from ....core.table import Field
from ....core.terrain.break_lines import BreakLines
from ....i18n import _
from ....layers.axes import Axes, require_same_system
from ....layers.projection import require_conformal
from ....layers.sources.source import Source
from ....layers.terrain import read_break_lines
from ....report.fields import common as fields
from ...frame.parameters import Text
from ...frame.reading.points import DESCRIBED, POINTS_WITH_HEIGHTS, InputPoints, PointLayer, inherit_warnings
from ...frame.reading.tables import Column, LayerWithColumns, Rows
from ...frame.run import Parameter, Run
from .codes import CODE_LIST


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
ONLY = Text("ONLY", _("Only these points (100-250) or files of the job"), advanced=True)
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


class AsSurveyed(NamedTuple):
    """What a job knows of its points from their records."""

    coded: PointSet
    """As its drawing takes them."""
    stations: Texts


AS_SURVEYED = "AS_SURVEYED"
"""Its name among what a step is handed."""


def read_ground(run: Run) -> Ground:
    """In a job the break lines come from the codes, and what has no height is simply no part of the terrain."""
    layer, codes, of_job = run[POINTS], run[CODE_LIST], run.held.get(AS_SURVEYED)
    require_conformal(layer.axes, layer.points.yx, layer.name)
    notes = layer.points.notes.copy()
    inherit_warnings(layer.rows, notes)
    points, stations = layer.points, layer.rows.columns.get("station")
    if run[ONLY]:
        notes = notes.skipping(~_chosen(run[ONLY], points), "not_chosen_for_terrain")
    elif of_job:
        notes = notes.skipping(_control_of_a_job(run, points, codes, of_job.stations != ""), "not_chosen_for_terrain")
    if of_job:
        # A record that gave no point stays, so that its line says that it lacks one.
        is_chosen = ~take(notes.skipped, points.index.find(of_job.coded.ids), bool(run[ONLY]))
        lines, stations = draw(of_job.coded.select(np.flatnonzero(is_chosen)), codes).break_lines(), of_job.stations
        notes = notes.skipping(np.isnan(points.z), "no_height_for_terrain")
    else:
        lines = _break_lines(run, layer)
    notes = notes.skipping(off_the_ground(points.code, codes), "not_on_the_ground")
    notes.fail(np.isnan(points.z), "no_height_for_terrain")
    if notes.unused.all():
        raise SurveyError("no_terrain")
    used = np.flatnonzero(~notes.unused)
    on_ground = points.changed(notes=notes).select(used)
    return Ground(
        layer.axes, layer.name, points.ids, notes, on_ground, None if stations is None else stations[used], lines
    )


def _chosen(text: str, points: PointSet) -> Mask:
    """Each entry is the name of a file, or numbers and ranges."""
    entries = [entry.strip() for entry in re.split("[,;]", text)]
    files = set(entries) & set(points.sources.tolist())
    numbers = texts(typed_ids(",".join(entry for entry in entries if entry not in files), points.ids, points.prefix))
    rows = points.index.find(numbers)
    if (rows < 0).any():
        raise SurveyError("terrain_choice_unknown", ids=some_ids(numbers[rows < 0]), parameter=ONLY.name)
    return np.asarray(np.isin(points.first, rows) | np.isin(points.sources, list(files)))


def _control_of_a_job(run: Run, points: PointSet, codes: CodeList, is_sighted: Mask) -> Mask:
    """Beside measured points, a given one may be a spire or a benchmark. It counts only with a listed code.

    One that a station sights is an orientation or a check, whatever its code, and may lie far from the site.
    """
    is_given, parser = points.method == GIVEN, Parser(codes)
    if np.isnan(points.z[~is_given]).all():
        return np.zeros(len(points), dtype=bool)
    which, distinct = number_distinct(points.code.tolist())
    is_control: Mask = is_given & (is_sighted | np.array([not parser.parse(text).codes for text in distinct])[which])
    if count := int(np.isfinite(points.z[is_control]).sum()):
        run.remark(problem("given_points_not_in_terrain", count=count, parameter=ONLY.name))
    return is_control


def _break_lines(run: Run, layer: PointLayer) -> BreakLines:
    """Of a drawing from codes, only the lines that its code list calls break lines."""
    if not run.is_set(BREAKLINES.name):
        return BreakLines()
    rows = run[BREAKLINES]
    columns, notes = rows.columns, RowNotes(len(rows))
    notes.warn(columns["status"] == WARNING, "earlier_note", note=columns["note"])
    names = texts([f"{row} ({code})" if code else str(row) for row, code in enumerate(columns["code"].tolist(), 1)])
    kept = np.flatnonzero(~np.isin(columns["terrain"], (POINT, NO_GROUND)))
    if not len(kept):
        return BreakLines()
    features = [rows.content.features[row] for row in kept.tolist()]
    axes, lines = read_break_lines(rows.source, features, names[kept], notes.select(kept), run.warn)
    require_same_system(axes, rows.source.name, layer.axes, layer.name)
    return lines

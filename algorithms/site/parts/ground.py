"""What a terrain is made of: the points on the ground, and the break lines."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from qgis.core import QgsProcessing

from ....core.arrays import Mask, Texts, number_distinct, take, texts
from ....core.drawing.code_list import NO_GROUND, POINT, CodeList
from ....core.drawing.figures import draw
from ....core.drawing.typed import Parser, off_the_ground
from ....core.fieldwork.jobs.all_points import GIVEN
from ....core.points import PointSet
from ....core.points.codes import CodedRecords
from ....core.points.numbers import some_ids
from ....core.points.typed import typed_ids
from ....core.problems import WARNING, RowNotes, SurveyError, problem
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
from .codes import CODE_LIST, TERRAIN, code_list_for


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
_OF_A_LINE = tuple(Column(field, required=False) for field in (fields.CODE, TERRAIN, *fields.VERDICT))


class _Lines(LayerWithColumns, Parameter[Rows]):
    def read(self, run: Run) -> Rows:
        source = self.open(run)
        if source.is_table or source.has_points:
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

    records: CodedRecords
    coded: PointSet
    """As its drawing takes them."""
    stations: Texts
    designs: Sequence[str]


AS_SURVEYED = "AS_SURVEYED"
"""Its name among what a step is handed."""


def read_ground(run: Run) -> Ground:
    """Unless break lines are given, they come from the codes. In a job, a point needs no height."""
    layer, of_job = run[POINTS], run.held.get(AS_SURVEYED)
    codes = code_list_for(run, layer.points.code)
    require_conformal(layer.axes, layer.points.yx, layer.name)
    notes = layer.points.notes.copy()
    inherit_warnings(layer.rows, notes)
    points, stations = layer.points, of_job.stations if of_job else layer.rows.columns.get("station")
    if run[ONLY]:
        notes = notes.skipping(~_chosen(run, points, of_job), "not_chosen_for_terrain")
    elif of_job:
        notes = notes.skipping(_control_of_a_job(run, points, codes, of_job), "not_chosen_for_terrain")
    lines = _break_lines(run, layer) if run.is_set(BREAKLINES.name) else _coded_lines(run, points, notes, of_job)
    notes = notes.skipping(off_the_ground(points.code, codes), "not_on_the_ground")
    if of_job and (is_flat := np.isnan(points.z) & ~notes.unused).any():
        run.remark(problem("points_without_height", count=int(is_flat.sum()), ids=some_ids(points.ids[is_flat], 8)))
        notes = notes.skipping(is_flat, "no_height_for_terrain")
    notes.fail(np.isnan(points.z), "no_height_for_terrain")
    if notes.unused.all():
        raise SurveyError("no_terrain")
    used = np.flatnonzero(~notes.unused)
    on_ground = points.changed(notes=notes).select(used)
    return Ground(
        layer.axes, layer.name, points.ids, notes, on_ground, None if stations is None else stations[used], lines
    )


def _chosen(run: Run, points: PointSet, of_job: AsSurveyed | None) -> Mask:
    """Each entry is the name of a file, or numbers and ranges."""
    entries = [entry.strip() for entry in re.split("[,;]", run[ONLY])]
    files = set(entries) & set((of_job.records.files if of_job else points.sources).tolist())
    numbers = texts(typed_ids(",".join(entry for entry in entries if entry not in files), points.ids, points.prefix))
    rows = points.index.find(numbers)
    if (rows < 0).any():
        raise SurveyError("terrain_choice_unknown", ids=some_ids(numbers[rows < 0]), parameter=ONLY.name)
    is_chosen: Mask = np.isin(points.first, rows) | np.isin(points.sources, list(files))
    if of_job is None:
        return is_chosen
    records = of_job.records
    of_files = points.index.find(records.ids[np.isin(records.files, list(files)) & ~records.is_off])
    is_named, is_given = np.isin(np.arange(len(points)), of_files), points.method == GIVEN
    # A list's point keeps its height, whatever another file says under that number. An orientation is no loss.
    if (is_taken := is_named & is_given & ~is_chosen & (of_job.stations == "")).any():
        taken = problem("terrain_numbers_taken", ids=some_ids(points.ids[is_taken]))
        if not (is_chosen | is_named & ~is_given).any():
            raise SurveyError.of(taken)
        run.warn(taken)
    return is_chosen | is_named & ~is_given


def _control_of_a_job(run: Run, points: PointSet, codes: CodeList, of_job: AsSurveyed) -> Mask:
    """Returns the designs, and the points of each list that the survey rests on, which may be spires or benchmarks.

    Such a list's point counts if it has a listed code, unless it is sighted: an orientation may lie far from the site.
    """
    is_given, is_sighted, records = points.method == GIVEN, of_job.stations != "", of_job.records
    rows = points.index.find(records.ids)
    of_others = rows[(rows >= 0) & (records.files != take(points.sources, rows, ""))]
    is_control = is_given & np.isin(points.sources, points.sources[of_others[is_given[of_others]]])
    if np.isnan(points.z[~is_given]).all():
        is_control[:] = False
    which, distinct = number_distinct(points.code.tolist())
    is_control &= is_sighted | np.array([not each.codes for each in map(Parser(codes).parse, distinct)])[which]
    is_control |= np.isin(np.arange(len(points)), points.index.find(of_job.designs))
    if count := int(np.isfinite(points.z[is_control]).sum()):
        run.remark(problem("given_points_not_in_terrain", count=count, parameter=ONLY.name))
    return np.asarray(is_control)


def _coded_lines(run: Run, points: PointSet, notes: RowNotes, of_job: AsSurveyed | None) -> BreakLines:
    """A slip in their coding is added to `notes`, since the terrain may lack an edge there."""
    if not (points.code != "").any() and of_job is None:
        return BreakLines()
    coded, rows = (of_job.coded, points.index.find(of_job.coded.ids)) if of_job else (points, np.arange(len(points)))
    # A record that gave no point stays, so that its line says that it lacks one.
    is_left_out = take(notes.skipped, rows, bool(run[ONLY]))
    drawing = draw(coded.changed(notes=coded.notes.skipping(is_left_out, "not_chosen_for_terrain")), run[CODE_LIST])
    notes.absorb(drawing.slips_of_the_ground().select(np.flatnonzero(rows >= 0)), rows[rows >= 0])
    return drawing.break_lines()


def _break_lines(run: Run, layer: PointLayer) -> BreakLines:
    """Of a drawing from codes, only the lines that its code list calls break lines."""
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

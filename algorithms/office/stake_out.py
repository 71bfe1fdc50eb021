from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import repeated
from ...core.fieldwork.scale import ScaleRule
from ...core.office.stake_out import elements, locate
from ...core.plane import bearing, distance
from ...core.problems import problem
from ...core.table import Columns, Field
from ...i18n import _, tr
from ...layers import shapes
from ...layers.sink import Features
from ...layers.vertices import outlines
from ...report import Facts, Marks, Paragraph, Section, Sketch, Table
from ..fieldwork.inputs import GRID_DIST, MEAN_HEIGHT, SCALE, SCALE_FIELD, read_scale
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import ANGLE_UNIT
from ..frame.parameters import Text
from ..frame.reading.points import POINTS_WITH_HEIGHTS, PointLayer
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, LayerOutput, results_table
from .stake_out_targets import TARGETS, TargetLayer

STATION = Text("STATION", _("Station"), optional=False)
REF = Text("REF", _("Reference point"), optional=False)

_REF = Field("ref", REF.label)
_FEATURE = Field("feature", _("Feature"))
_TICK = Field("tick", _("Set out, checked"))
_ELEMENTS = (
    fields.ANGLE,
    fields.DISTANCE,
    fields.CHAINAGE,
    fields.OFFSET,
)
_ON_GRID = (fields.Y, fields.X, fields.BEARING, GRID_DIST)
_FIELDS = (fields.STATION, fields.TARGET, *_ELEMENTS, _REF)
OUTPUT = LayerOutput("OUTPUT", _("Stake-out lines"), AS_LINES, (*_FIELDS, *fields.VERDICT))
RESULTS = results_table(*_FIELDS, _FEATURE, *_ON_GRID, SCALE_FIELD)
_BLANK = "_" * 12


@dataclass(frozen=True)
class _Setup:
    station: int
    ref: int
    scale: float
    height: float
    """The one in the scale. NaN where none enters it."""
    rule: ScaleRule


def _read_setup(run: Run, known: PointLayer) -> _Setup:
    points, rule = known.points, read_scale(run, known.axes, known.points)
    station, ref = (locate(points, run[point], point.name) for point in (STATION, REF))
    # In the order of the polar survey, so that the two agree.
    heights = points.z[station], points.z[ref] if rule.mean_height is None else rule.mean_height
    height = next(filter(np.isfinite, heights), np.nan) if rule.varies else np.nan
    if rule.varies and np.isnan(height):
        run.warn(problem("station_without_height", id=points.ids[station]))
    (scale,) = rule.at(points.yx[[station]], np.array([height]))
    return _Setup(station, ref, float(scale), float(height), rule)


def _sheet(run: Run, known: PointLayer, layer: TargetLayer, setup: _Setup, columns: Columns) -> list[Section]:
    points, targets, notes = known.points, layer.targets, layer.targets.notes
    base = np.array([setup.station, setup.ref])
    station, ref = points.yx[base]
    check = distance(station, ref) / setup.scale
    facts = [
        (fields.STATION, points.ids[setup.station]),
        (_REF, points.ids[setup.ref]),
        (replace(fields.BEARING, label=_("Bearing to the reference point")), bearing(station, ref)),
        (replace(fields.DISTANCE, label=_("Check distance to it, on the ground")), check),
        (Field("measured", _("Measured")), _BLANK),
        (SCALE_FIELD, setup.scale),
        (replace(fields.Z, label=_("Height in the scale")), setup.height),
        (Field("signed", _("Date, set out by")), 3 * _BLANK),
    ]
    caption = tr(
        "Set zero on {ref} and turn clockwise. Chainage runs from {station} towards {ref}; a positive offset is to "
        "the right. Lengths are horizontal and on the ground: apply no further scale in the instrument.",
        station=points.ids[setup.station],
        ref=points.ids[setup.ref],
    )
    far = int((columns["distance"] > check + 0.001).sum())
    advice = tr("Targets farther than the reference point: {count}. An error of orientation grows there.", count=far)
    shown = ~notes.failed & ~np.isin(targets.ids, points.ids[base])
    ticks = np.where(notes.failed, "", f"☐ {_BLANK}")
    # A point is its own feature, and needs no second name.
    owners = np.where(columns["feature"] == targets.ids, "", columns["feature"])
    return [
        Facts(tr("Setup"), facts),
        Sketch(
            sections.given_marks(points, base),
            Marks(targets.ids[shown], targets.yx[shown], notes.warned[shown]),
            points.yx[base][None],
            known.axes.is_sjtsk,
            [layer.axes.to_survey(path) for path in outlines(layer.features, run.step(0.1))],
        ),
        Table(
            tr("Stake-out elements"),
            (fields.TARGET, *_ELEMENTS, _TICK),
            {**columns, "tick": ticks},
            notes,
            caption=caption,
        ),
        *([Paragraph(advice)] if far else []),
        sections.given_points(points, base),
        Table(tr("Targets in the grid"), (fields.TARGET, _FEATURE, *_ON_GRID), {**columns, "feature": owners}),
    ]


class StakeOut(Algorithm):
    key = "stake_out"
    title = _("Stake-out elements")
    family = Group.OFFICE
    keywords = _("stake out, set out, polar, orthogonal, chainage, offset, boundary")
    explanation = (
        _("Computes the polar and orthogonal elements of points, or of the vertices of lines and polygons."),
        _(
            "The angle runs clockwise at the station from the reference point. Chainage runs from the station towards "
            "the reference point, and an offset is positive to the right. The protocol is a sheet for the field."
        ),
        _(
            "Lengths are horizontal and on the ground: the grid's, divided by the scale. An empty scale is that of "
            "the projection and the station's height; 1 gives grid lengths."
        ),
        _(
            "A vertex is listed once, however many parcels share it. It takes the number of the known point that it "
            "lies on; otherwise 125/3:2 is vertex 2 of feature 125/3, and #4 stands for a missing id in row 4."
        ),
    )
    takes = (POINTS_WITH_HEIGHTS, STATION, REF, TARGETS, SCALE, ANGLE_UNIT, MEAN_HEIGHT)
    gives = (OUTPUT, RESULTS)

    def compute(self, run: Run) -> Outcome:
        known = run[POINTS_WITH_HEIGHTS]
        setup, layer = _read_setup(run, known), run[TARGETS]
        points, targets, notes = known.points, layer.targets, layer.targets.notes
        station, count = points.yx[setup.station], len(notes)
        for base_point in (setup.station, setup.ref):
            points.screen(np.full(count, base_point), notes)
        columns = {
            "row": np.arange(1, count + 1),
            "station": repeated(points.ids[setup.station], count),
            "ref": repeated(points.ids[setup.ref], count),
            "target": targets.ids,
            "feature": targets.feature,
            "y": targets.yx[:, 0],
            "x": targets.yx[:, 1],
            "scale": np.full(count, setup.scale),
            **elements(station, points.yx[setup.ref], targets.yx, setup.scale, setup.rule, notes),
        }

        def lines() -> Features:
            good = np.flatnonzero(~notes.failed)
            solved = {field.name: columns[field.name][good] for field in _FIELDS}
            # A line of no length is an invalid geometry, which would stop the next step of a model.
            start = np.where(np.isnan(solved["angle"])[:, None], np.nan, station)
            return Features(solved, shapes.lines(known.axes, start, targets.yx[good]), notes.select(good))

        outputs = {OUTPUT: lines, RESULTS: lambda: Features(columns, notes=notes)}
        return Outcome(notes, outputs, lambda: _sheet(run, known, layer, setup, columns), targets.ids)

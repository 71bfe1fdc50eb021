from __future__ import annotations

import numpy as np

from ...core.arrays import repeated
from ...core.job.points import Contribution
from ...core.office.stake_out import Setup, elements, locate
from ...core.problems import problem
from ...i18n import _
from ...layers.geometry import shapes
from ...layers.geometry.vertices import outlines
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.fields import fieldwork
from ...report.protocols.office import stake_out as protocol
from ..fieldwork.reading.settings import MEAN_HEIGHT, SCALE, read_scale
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.common import ANGLE_UNIT
from ..frame.parameters import Text
from ..frame.reading.points import POINTS_WITH_HEIGHTS, PointLayer
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, LayerOutput, results_table
from .parts.stake_out_targets import TARGET_IDS, TARGETS

STATION = Text("STATION", _("Station"), optional=False)
REF = Text("REF", _("Reference point"), optional=False)

_FIELDS = (fields.STATION, fields.TARGET, *protocol.ELEMENTS, protocol.REF)
OUTPUT = LayerOutput("OUTPUT", _("Stake-out lines"), AS_LINES, (*_FIELDS, *fields.VERDICT))
RESULTS = results_table(*_FIELDS, protocol.FEATURE, *protocol.ON_GRID, fieldwork.SCALE, *protocol.HEIGHTS)


def _read_setup(run: Run, known: PointLayer) -> Setup:
    points, rule = known.points, read_scale(run, known.axes, known.points)
    station, ref = (locate(points, run[point], point.name) for point in (STATION, REF))
    # In the order of the polar survey, so that the two agree.
    heights = points.z[station], points.z[ref] if rule.mean_height is None else rule.mean_height
    height = next(filter(np.isfinite, heights), np.nan) if rule.varies else np.nan
    if rule.varies and np.isnan(height):
        run.warn(problem("station_without_height", id=points.ids[station]))
    (scale,) = rule.at(points.yx[[station]], np.array([height]))
    return Setup(station, ref, float(scale), float(height), rule)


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
    takes = (POINTS_WITH_HEIGHTS, STATION, REF, TARGET_IDS, TARGETS, SCALE, ANGLE_UNIT, MEAN_HEIGHT)
    gives = (OUTPUT, RESULTS)
    as_step = AsStep(POINTS_WITH_HEIGHTS, referring=TARGETS, drawn=(Drawn("stake_out", OUTPUT),))

    def compute(self, run: Run) -> Outcome:
        known = run[POINTS_WITH_HEIGHTS]
        setup, layer = _read_setup(run, known), run[TARGETS]
        points, targets, notes = known.points, layer.targets, layer.targets.notes
        station, count = points.yx[setup.station], len(notes)
        for base_point in (setup.station, setup.ref):
            points.screen(np.full(count, base_point), notes)
        # One often stands on a corner of the parcel. A job's step may name its corners by their numbers alone.
        is_corner = (targets.feature != targets.ids) | bool(run.held)
        is_station = is_corner & (targets.ids == points.ids[setup.station])
        columns = {
            "row": np.arange(1, count + 1),
            "station": repeated(points.ids[setup.station], count),
            "ref": repeated(points.ids[setup.ref], count),
            "target": targets.ids,
            "feature": targets.feature,
            "y": targets.yx[:, 0],
            "x": targets.yx[:, 1],
            "z": targets.z,
            "dh": targets.z - points.z[setup.station],
            "scale": np.full(count, setup.scale),
            **elements(station, points.yx[setup.ref], targets.yx, setup.scale, setup.rule, notes, is_station),
        }

        def lines() -> Features:
            good = np.flatnonzero(~notes.failed)
            solved = {field.name: columns[field.name][good] for field in _FIELDS}
            # A line of no length is an invalid geometry, which would stop the next step of a model.
            start = np.where(np.isnan(solved["angle"])[:, None], np.nan, station)
            return Features(solved, shapes.lines(known.axes, start, targets.yx[good]), notes.select(good))

        def sheet() -> list[Section]:
            paths = [layer.axes.to_survey(path) for path in outlines(layer.features, run.step(0.1))]
            return protocol.sheet(points, setup, targets, columns, paths, known.axes.is_sjtsk)

        outputs = {OUTPUT: lines, RESULTS: lambda: Features(columns, notes=notes)}
        used = np.r_[points.ids[[setup.station, setup.ref]], targets.ids[~notes.failed]]
        return Outcome(notes, outputs, sheet, targets.ids, for_job=lambda: Contribution(used=used))

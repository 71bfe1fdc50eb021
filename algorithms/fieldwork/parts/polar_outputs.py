"""The layers of the polar method, which Traverse and Compute survey also give."""

from __future__ import annotations

from dataclasses import replace

from ....core.arrays import Mask, Points, distinct_pairs
from ....core.fieldwork.jobs.polar import PolarJob
from ....core.fieldwork.sightings import Survey
from ....core.points import PointSet
from ....core.table import Field, Kind
from ....i18n import _
from ....layers.axes import Axes
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....report.fields import common as fields
from ....report.fields.fieldwork import DH, DP_LIMIT, OF_STATION, ORIENTATION_TESTS, REPEATS, SETUP, USED_AS
from ...frame.writing.lines import bearing_lines
from ...frame.writing.outputs import AS_POINTS, NEW_POINTS, LayerOutput, results_table
from ..reading.observations import OBSERVATIONS

OUTPUT = replace(NEW_POINTS, fields=(*NEW_POINTS.fields, fields.CODE, *REPEATS))
_OF_SETUP = (fields.STATION, SETUP, fields.METHOD, *OF_STATION, Field("count", _("Orientations"), Kind.INTEGER))
STATIONS = LayerOutput("STATIONS", _("Stations"), AS_POINTS, (*_OF_SETUP, *fields.VERDICT))
RESULTS = results_table(
    *OBSERVATIONS.fields,
    USED_AS,
    fields.BEARING,
    DH,
    *ORIENTATION_TESTS,
    fields.Y,
    fields.X,
    fields.Z,
    fields.DP,
    DP_LIMIT,
    fields.DZ,
)


def station_features(axes: Axes, job: PolarJob) -> Features:
    return Features(vars(job.polar.stations), shapes.points(axes, job.polar.stations.yx), job.setup_notes)


def point_features(axes: Axes, points: PointSet) -> Features:
    return Features(points.columns(), shapes.points(axes, points.yx, points.z), points.notes)


def sight_features(axes: Axes, survey: Survey, yx: Points, used: Mask) -> Features:
    sights = distinct_pairs(survey.sightings.station[used], survey.sightings.target[used])
    return bearing_lines(axes, survey.ids, yx, *sights)

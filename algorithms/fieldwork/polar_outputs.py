"""The layers of the polar method, which Traverse and Compute survey also give."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.arrays import Mask, Points
from ...core.fieldwork.jobs.polar import PolarJob
from ...core.fieldwork.reduction import Survey
from ...core.problems import RowNotes
from ...core.table import Columns
from ...i18n import _
from ...layers import shapes
from ...layers.axes import Axes
from ...layers.sink import Features
from ..frame import fields, sections
from ..frame.writing.outputs import AS_POINTS, NEW_POINTS, LayerOutput, results_table
from .inputs import (
    CODE,
    DH,
    OBSERVATIONS,
    USED_AS,
)
from .polar_sections import DP_LIMIT, ORIENTATION_TESTS, REPEAT_FIELDS, STATION_FIELDS

OUTPUT = replace(NEW_POINTS, fields=(*NEW_POINTS.fields, CODE, *REPEAT_FIELDS))
STATIONS = LayerOutput("STATIONS", _("Stations"), AS_POINTS, (*STATION_FIELDS, *fields.VERDICT))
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


def point_features(axes: Axes, points: Columns, notes: RowNotes) -> Features:
    return Features(points, shapes.points(axes, np.column_stack([points["y"], points["x"]]), points["z"]), notes)


def sight_features(axes: Axes, survey: Survey, yx: Points, used: Mask) -> Features:
    sights = sections.distinct_sights(survey.sightings.station[used], survey.sightings.target[used])
    return sections.bearing_lines(axes, survey.ids, yx, *sights)

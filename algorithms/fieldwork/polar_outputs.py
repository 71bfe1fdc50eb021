"""The layers of the polar method, which Traverse and Compute survey also give."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.fieldwork.polar.survey import PolarResult
from ...core.fieldwork.reduction import Survey
from ...core.fieldwork.traverse.survey import TraverseResult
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
from .polar_sections import DP_LIMIT, REPEAT_FIELDS, STATION_FIELDS, TIE_TESTS

OUTPUT = replace(NEW_POINTS, fields=(*NEW_POINTS.fields, CODE, *REPEAT_FIELDS))
STATIONS = LayerOutput("STATIONS", _("Stations"), AS_POINTS, (*STATION_FIELDS, *fields.VERDICT))
RESULTS = results_table(
    *OBSERVATIONS.fields,
    USED_AS,
    fields.BEARING,
    DH,
    *TIE_TESTS,
    fields.Y,
    fields.X,
    fields.Z,
    fields.DP,
    DP_LIMIT,
    fields.DZ,
)


def station_features(axes: Axes, result: PolarResult) -> Features:
    yx = np.column_stack([result.stations["y"], result.stations["x"]])
    return Features(result.stations, shapes.points(axes, yx), result.station_notes)


def point_features(axes: Axes, result: PolarResult | TraverseResult) -> Features:
    geometry = shapes.points(axes, result.yx[result.new], result.points["z"])
    return Features(result.points, geometry, result.point_notes)


def sight_features(axes: Axes, survey: Survey, result: PolarResult | TraverseResult) -> Features:
    seen, used = survey.sightings, result.sightings["used_as"] != ""
    sights = sections.distinct_sights(seen.station[used], seen.target[used])
    return sections.bearing_lines(axes, survey.ids, result.yx, *sights)

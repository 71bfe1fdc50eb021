"""The observation table and the settings, as every algorithm that reads observations has them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.fieldwork.observations import MEASURED_COLUMNS, Observations
from ...core.fieldwork.reduction import Survey, reduce_observations
from ...core.fieldwork.scale import ScaleRule
from ...core.fieldwork.settings import FieldSettings, LimitSet, Rules
from ...core.gate import is_grid_scale
from ...core.points import PointSet
from ...core.problems import RowNotes, SurveyError, problem
from ...core.table import Field, Kind
from ...formats.fieldbooks.table import take_stations_from_above, with_known_roles
from ...i18n import _
from ...layers.axes import Axes
from ...layers.projection import projection_scale
from ..frame import fields
from ..frame.common import ANGLE_UNIT, LIMITS, PRECISION
from ..frame.parameters import Choice, Number, OptionalNumber, Switch
from ..frame.reading.tables import Column, InputTable
from ..frame.reading.verdicts import EARLIER_VERDICT, with_earlier_verdict
from ..frame.run import Parameter, Run
from .findings import BookSource

SETUP = Field("setup", _("Setup"))
CODE = Field("code", _("Code"))
DIRECTION = Field("direction", _("Direction"), Kind.DIRECTION)
ZENITH = Field("zenith", _("Zenith angle"), Kind.ANGLE)
GRID_DIST = Field("grid_dist", _("Grid distance"), Kind.LENGTH)
H_STATION = Field("h_station", _("Instrument height"), Kind.LENGTH)
DH = Field("dh", _("Height difference"), Kind.LENGTH)
SCALE_FIELD = Field("scale", _("Scale"), Kind.NUMBER, 8)
SCALE_HEIGHT = Field("height", _("Height for the scale"), Kind.LENGTH, 1)
USED_AS = Field("used_as", _("Used as"))
LIST_FIELDS = (fields.ID, fields.Y, fields.X, fields.Z, fields.QUALITY, CODE)

OBSERVATIONS = InputTable(
    "OBSERVATIONS",
    _("Observations"),
    (
        Column(SETUP, _("tells two occupations of one station apart; else a run of rows is a setup"), False),
        Column(fields.STATION, _("the point under the instrument")),
        Column(fields.TARGET, _("the sighted point")),
        Column(CODE, _("a description, which the new point keeps"), False),
        Column(Field("role", _("Role")), _("orientation or detail; if empty, a known target is an orientation"), False),
        Column(DIRECTION, _("the reading of the horizontal circle, clockwise"), False),
        Column(ZENITH, _("the reading of the vertical circle, 0 straight up; over 200 gon in face II"), False),
        Column(Field("slope_dist", _("Slope distance"), Kind.LENGTH), _("as measured"), False),
        Column(fields.DISTANCE, _("horizontal, as measured"), False),
        Column(GRID_DIST, _("in the plane of the coordinates; it wins over the other two and is never scaled"), False),
        Column(H_STATION, required=False),
        Column(Field("h_target", _("Target height"), Kind.LENGTH), required=False),
        Column(Field("off_along", _("Offset along"), Kind.LENGTH), _("from the prism, away from the station"), False),
        Column(Field("off_right", _("Offset right"), Kind.LENGTH), _("from the prism, right of the sight"), False),
    ),
    further=(*EARLIER_VERDICT, Column(fields.FILE_LINE, required=False, is_dispensable=True)),
)
SCALE = OptionalNumber("SCALE", _("Scale of distances (empty: automatic)"), decimals=8)
MEAN_HEIGHT = OptionalNumber(
    "MEAN_HEIGHT", _("Height for the scale, where none is known (m)"), None, -500, 9000, advanced=True, decimals=1
)
LIMIT_SET = Choice(
    "LIMIT_SET", _("Limits"), {_("Czech"): LimitSet.CZECH, _("Slovak"): LimitSet.SLOVAK, _("none"): LimitSet.NONE}
)
ZERO_HEIGHT = Switch("ZERO_HEIGHT", _("A target height of 0 is a real one, not “no height wanted”"), advanced=True)
CIRCLE_BEARINGS = Switch("CIRCLE_BEARINGS", _("Directions of a setup with no orientation are bearings"), advanced=True)
KNOWN_ERROR = Number("KNOWN_ERROR", _("Largest mean error of a known point (m)"), 0.05, 0, advanced=True)
ADDED_KNOWN_ERROR = replace(KNOWN_ERROR, is_added=True)
FIELD_PARAMETERS: tuple[Parameter[Any], ...] = (
    LIMIT_SET,
    SCALE,
    ANGLE_UNIT,
    MEAN_HEIGHT,
    ZERO_HEIGHT,
    PRECISION,
    LIMITS,
)
"""What `read_settings` reads."""
SCALE_HELP = _(
    "With an empty scale, each station's distances get the scale of the projection and the reduction from its height. "
    "A number is used as it is; 1 leaves the distances alone. The column grid_dist is never scaled."
)


def read_rules(run: Run) -> Rules:
    run.facts.append(LIMIT_SET.fact(run))
    return Rules(run[LIMIT_SET], run[LIMITS])


def read_scale(run: Run, axes: Axes, known: PointSet) -> ScaleRule:
    """Numbers that are not in the CRS that they are marked with get no scale from it."""
    projection = projection_scale(axes, run.context.transformContext())
    rule = ScaleRule(projection, run[SCALE], run[MEAN_HEIGHT], axes.offset if axes.is_sjtsk else None)
    if rule.varies and axes.system.holds_none(known.yx):
        with np.errstate(all="ignore"):
            scales = rule.at(known.yx[:100], np.zeros(len(known))[:100])
        if axes.is_sjtsk or not is_grid_scale(scales).any():
            run.warn(problem("no_scale_outside_system", crs=axes.name))
            return replace(rule, projection=None)
    return rule


def read_settings(run: Run, axes: Axes, known: PointSet, **more: Any) -> FieldSettings:
    """`more` are the settings that only some algorithms have."""
    scale = read_scale(run, axes, known)
    return FieldSettings(run[PRECISION], read_rules(run), scale, run[ZERO_HEIGHT], **more)


@dataclass(frozen=True)
class Book:
    """An observation table, as recorded and as reduced."""

    recorded: Observations
    notes: RowNotes
    """One for each recorded row."""
    survey: Survey


def read_observations(run: Run) -> tuple[Observations, RowNotes]:
    rows = run[OBSERVATIONS]
    notes, columns = rows.notes, rows.columns | {"role": with_known_roles(rows.columns["role"])}
    if rows.source.is_file:
        notes = notes.without("empty_value")
        take_stations_from_above(columns, notes)
    notes = with_earlier_verdict(notes, rows) if "status" in rows.present else notes
    if not rows.present & set(MEASURED_COLUMNS):
        raise SurveyError("no_measured_column", layer=rows.source.name, columns=", ".join(MEASURED_COLUMNS))
    return Observations(**{column.name: columns[column.name] for column in OBSERVATIONS.columns}), notes


def observations_source(run: Run) -> BookSource:
    """An imported table knows the lines of the field book that it comes from."""
    rows = run[OBSERVATIONS]
    imported = np.nan_to_num(rows.columns["file_line"]).astype(np.intp)
    return BookSource("", imported) if imported.any() else BookSource(rows.source.name, rows.lines)


def read_book(run: Run, known: PointSet, settings: FieldSettings) -> Book:
    recorded, notes = read_observations(run)
    survey = reduce_observations(recorded, known, notes, settings)
    for warning in survey.warnings:
        run.warn(warning)
    return Book(recorded, notes, survey)

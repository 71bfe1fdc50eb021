"""What every computation from the field is told besides its data."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ....core.fieldwork.scale import ScaleRule
from ....core.fieldwork.settings import FieldSettings, LimitSet, Rules
from ....core.points import PointSet
from ....core.problems import problem
from ....core.reading.gate import is_grid_scale
from ....i18n import _
from ....layers.axes import Axes
from ....layers.projection import projection_scale
from ...frame.common import ANGLE_UNIT, LIMITS, PRECISION
from ...frame.parameters import Choice, Number, OptionalNumber, Switch
from ...frame.run import Parameter, Run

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
    return FieldSettings(run[PRECISION], read_rules(run), scale, run[ZERO_HEIGHT], system=axes.system, **more)

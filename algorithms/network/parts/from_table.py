"""The network of an observation table, for the algorithms that adjust or export one."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.fieldwork.jobs.network import SurveyNetwork
from ....core.fieldwork.observations import Observations
from ....core.fieldwork.settings import FieldSettings
from ....core.levelling.book import LevelBook
from ....report.fields import fieldwork
from ...fieldwork.reading.observations import OBSERVATIONS
from ...fieldwork.reading.settings import FIELD_PARAMETERS, read_settings
from ...frame.reading.points import POINTS_WITH_HEIGHTS
from ...frame.run import Parameter, Run
from ...levelling.parts.beside import levelling_beside
from ...levelling.parts.reading import level_settings
from .parameters import CONFIDENCE, DATUM, HEIGHTS, M0_USED, SIGMA_CENTRING

NETWORK_PARAMETERS: tuple[Parameter[Any], ...] = (
    POINTS_WITH_HEIGHTS,
    OBSERVATIONS,
    DATUM,
    HEIGHTS,
    *FIELD_PARAMETERS,
    SIGMA_CENTRING,
    M0_USED,
    CONFIDENCE,
)


def read_levelling(run: Run) -> LevelBook | None:
    return levelling_beside(run, run[OBSERVATIONS]) if run[HEIGHTS] else None


def read_network_settings(run: Run, levelling: LevelBook | None, **more: Any) -> FieldSettings:
    known = run[POINTS_WITH_HEIGHTS]
    more |= {"levelling": level_settings(run)} if levelling else {}
    return read_settings(run, known.axes, known.points, centring=run[SIGMA_CENTRING] / 1000, **more)


def state_network(run: Run, recorded: Observations, built: SurveyNetwork) -> None:
    """Adds its datum and its scale to the facts."""
    run.facts.append(DATUM.fact(run))
    if run[SIGMA_CENTRING]:
        run.facts.append((SIGMA_CENTRING.label, f"{run[SIGMA_CENTRING]:g}"))
    scales = built.scales[np.isfinite(built.scales)]
    if len(scales) and np.isnan(recorded.grid_dist).all():
        extremes = dict.fromkeys(f"{scale:.8f}" for scale in (scales.min(), scales.max()))
        run.facts.append((fieldwork.SCALE.label, " – ".join(extremes)))

"""The network of an observation table, for the algorithms that adjust or export one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...core.fieldwork.control.adjusting import SurveyNetwork, whole_network
from ...core.fieldwork.control.networks import NetworkBuilder
from ...core.fieldwork.settings import FieldSettings
from ...layers.axes import Axes
from ..fieldwork.inputs import FIELD_PARAMETERS, OBSERVATIONS, SCALE_FIELD, Book, read_book, read_settings
from ..frame.algorithm import stop_if_all_failed
from ..frame.reading.points import POINTS_WITH_HEIGHTS
from ..frame.run import Parameter, Run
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


@dataclass(frozen=True)
class TableNetwork:
    axes: Axes
    settings: FieldSettings
    book: Book
    builder: NetworkBuilder
    built: SurveyNetwork


def read_network(run: Run) -> TableNetwork:
    known = run[POINTS_WITH_HEIGHTS]
    settings = read_settings(run, known.axes, known.points)
    book = read_book(run, known.points, settings)
    stop_if_all_failed(run, book.notes, book.recorded.target)
    everything = np.ones(len(book.survey.sightings), dtype=bool)
    builder = NetworkBuilder(book.survey, settings, everything, run[SIGMA_CENTRING] / 1000, run[DATUM])
    built = whole_network(builder, run[HEIGHTS], partial(run.step(0.1), 0.5))
    run.facts.append(DATUM.fact(run))
    if run[SIGMA_CENTRING]:
        run.facts.append((SIGMA_CENTRING.label, f"{run[SIGMA_CENTRING]:g}"))
    scales = builder.scales.scale[np.isfinite(builder.scales.scale)]
    if len(scales) and np.isnan(book.recorded.grid_dist).all():
        extremes = dict.fromkeys(f"{scale:.8f}" for scale in (scales.min(), scales.max()))
        run.facts.append((SCALE_FIELD.label, " – ".join(extremes)))
    for warning in built.warnings:
        run.warn(warning)
    return TableNetwork(known.axes, settings, book, builder, built)

"""Adjusts all the sightings of a survey as one network."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Indices
from ...network.adjustment import Adjustment, Options, adjust
from ...network.attempt import attempt
from ...network.model import Network
from ...problems import Problem, problem
from .networks import NetworkBuilder, Sighted, tell_sightings


@dataclass(frozen=True)
class SurveyNetwork:
    network: Network
    sighting: Indices
    """Of each measurement."""
    warnings: list[Problem]


@np.errstate(all="ignore")
def whole_network(builder: NetworkBuilder, with_heights: bool, check_cancel: Callable[[], None]) -> SurveyNetwork:
    """Sightings that give no measurement fail in the survey's notes."""
    sighted, warnings, survey = builder.plane(), list(builder.warnings), builder.survey
    if with_heights:
        yx = survey.known_positions()[0]
        if builder.bare_zeniths().any():
            plane = attempt(builder.network(sighted), np.ones(len(sighted.sighting), dtype=bool), check_cancel).solution
            if plane and plane.converged:
                yx = np.where(plane.adjusted[: len(yx), :2], plane.coordinates[: len(yx), :2], yx)
        heights = builder.heights(yx)
        if builder.has_known_height(heights):
            sighted = Sighted.joined(sighted, heights)
        elif len(heights.sighting):
            warnings.append(problem("no_known_height"))
    survey.notes.fail(np.bincount(sighted.sighting, minlength=len(survey.notes)) == 0, "nothing_for_network")
    return SurveyNetwork(builder.network(sighted), sighted.sighting, warnings)


def adjust_survey(
    builder: NetworkBuilder, built: SurveyNetwork, options: Options, progress: Callable[[float], None]
) -> Adjustment:
    """The measurements' problems go to the survey's notes too."""
    adjustment = adjust(built.network, None, options, progress)
    # A doubt about a record must reach the point that it measures.
    survey = builder.survey
    adjustment.point_notes.absorb(survey.notes, np.where(survey.notes.warned, survey.sightings.target, -1))
    tell_sightings(adjustment.notes, built.sighting, builder.survey.notes)
    return adjustment

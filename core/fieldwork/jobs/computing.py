"""The numbers of a whole survey: its control by least squares, the detail points from it, and the levelled heights."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Mask
from ...files import Progress
from ...levelling.network import LevelNetwork
from ...network.adjustment import Options
from ...network.view import ADJUSTMENT
from ...precision import mean_errors
from ..control.adjusting import Control, adjust_control
from ..control.levelled import JointHeights, joint_heights
from ..control.selection import control_sightings, linking_sightings
from ..polar.result import PolarResult
from ..polar.survey import polar_survey
from ..polar.walk import FREE_STATION, KNOWN, RESECTION
from ..settings import FieldSettings
from .job import Diagnosed


def computed(
    book: Diagnosed, settings: FieldSettings, options: Options, progress: Progress
) -> tuple[Control, PolarResult]:
    """Setups that the control leaves unsolved get a second chance, with the detail points that they share."""
    # The diagnosis has judged the measurements already, with more knowledge of them than a network has.
    options = replace(options, leave_out_from=np.inf, mean_error_limit=np.inf, tests_residuals=False)
    chosen = control_sightings(book.survey) & ~book.does_not_fit
    control, result = _computed_once(book, chosen, settings, options, lambda share: progress(0.85 * share))
    # The way to an unsolved setup may lead over one that only the polar method has solved.
    is_outside = result.setup_notes.failed | np.isin(result.stations.method, (FREE_STATION, RESECTION))
    links = linking_sightings(book.survey, is_outside) & ~chosen & ~book.does_not_fit
    if links.any() and result.setup_notes.failed.any():
        return _computed_once(book, chosen | links, settings, options, lambda share: progress(0.85 + 0.15 * share))
    return control, result


def _computed_once(
    book: Diagnosed, chosen: Mask, settings: FieldSettings, options: Options, progress: Progress
) -> tuple[Control, PolarResult]:
    diagnosis, given = book.diagnosis, len(book.survey.known)
    control = adjust_control(
        book.survey, chosen, settings, options, diagnosis.in_height.known_points, lambda share: progress(0.6 * share)
    )
    result = polar_survey(
        control.survey,
        settings,
        lambda share: progress(0.6 + 0.4 * share),
        pole=diagnosis.in_plane.pole,
        adjusted=control.setup_covariances,
    )
    # The polar method has taken the adjusted points as known ones.
    of_adjusted = {**mean_errors(control.covariances), "m_z": control.m_z, "method": ADJUSTMENT, "count": np.nan}
    columns = {name: getattr(result.points, name).copy() for name in of_adjusted}
    for name, values in of_adjusted.items():
        columns[name][given : len(control.survey.known)] = values
    is_adjusted = (control.survey.setups.station >= given) & (result.stations.method == KNOWN)
    stations = replace(result.stations, method=np.where(is_adjusted, ADJUSTMENT, result.stations.method))
    points = result.points.changed(**columns)
    return control, replace(result, given=given, points=points, stations=stations, can_intersect=True)


def with_levelled_heights(
    result: PolarResult, levelling: LevelNetwork, has_rovers_height: Mask, progress: Progress
) -> tuple[PolarResult, JointHeights]:
    """Returns the result with the heights that one adjustment of the sightings and the levelling gives."""
    survey, points, stations = result.survey, result.points, result.stations
    is_fixed = (np.arange(len(points)) < result.given) & ~has_rovers_height
    heights = joint_heights(survey, points.z, is_fixed, has_rovers_height, levelling, result.settings, progress)
    points = points.changed(z=heights.z, m_z=np.where(np.isnan(heights.m_z), points.m_z, heights.m_z))
    z = np.where(np.isnan(survey.setups.h_station), stations.z, heights.z[survey.setups.station])
    return replace(result, points=points, stations=replace(stations, z=z)), heights

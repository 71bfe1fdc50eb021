"""Adjusts a survey's control by least squares, so that the polar method can stand on it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Indices, Mask, Matrices
from ...files import Progress
from ...network.adjustment import Adjustment, Options, adjust
from ...network.model import FREE, IS_ANGULAR, Measured, Measurements
from ...plane import distance
from ...points import PointSet
from ...problems import Problem, RowNotes, SurveyError
from ..observations import ORIENTATION
from ..settings import FieldSettings
from ..sightings import Survey
from .networks import Datum, NetworkBuilder, Sighted

_SHARED = 0.25
"""Of the variance of the known points. Sights to one point share its error, and so do not average it out."""


@dataclass(frozen=True)
class Control:
    plane: Adjustment | None
    heights: Adjustment | None
    """Adjusted apart, so that a wrong target height cannot spoil a position. None where there is no unknown."""
    survey: Survey
    """With its points numbered anew: the given ones, the adjusted ones, which now count as known, and the rest."""
    covariances: Matrices
    """Of the adjusted points' y and x."""
    m_z: Floats
    setup_covariances: Matrices
    """Of each setup's y, x and shift. NaN for a setup that was not in the adjustment."""
    point_notes: RowNotes
    """For each point of `survey`."""
    warnings: list[Problem]
    sighted: list[tuple[Adjustment, Indices]]
    """Each adjustment, with the sighting that each of its measurements comes from."""
    point_of: Indices
    """The number in `survey` of each point of the adjustments."""


def adjust_control(
    survey: Survey, chosen: Mask, settings: FieldSettings, options: Options, height_error: float, progress: Progress
) -> Control:
    """The known points never move. Their errors, and `height_error` of their heights, weaken the sights to them."""
    survey = replace(survey, notes=survey.notes.copy())
    builder, count, warnings = NetworkBuilder(survey, settings, chosen, Datum.FIXED), len(survey.ids), list[Problem]()
    errors = np.zeros(len(builder.ids))
    errors[: len(survey.known)] = np.nan_to_num(survey.known.m_xy)
    (yx, z), sighted = survey.known_positions(), builder.plane()

    adjustments: list[tuple[Adjustment, Indices]] = []

    def adjusted(own: Sighted, own_errors: Floats, own_progress: Progress, *, is_plane: bool) -> Adjustment | None:
        network = builder.network(replace(own, measurements=_weakened(own.measurements, own_errors, builder.yx)))
        if not (network.roles >= FREE).any():
            return None
        known_blunders = tuple(np.flatnonzero(own.left_out).tolist())
        try:
            adjustment = adjust(network, None, replace(options, known_blunders=known_blunders), own_progress)
        except SurveyError as error:
            if error.problem.code in ("cancelled", "network_too_large"):
                raise
            warnings.append(
                Problem("control_not_adjusted" if is_plane else "heights_not_adjusted", {"cause": error.problem})
            )
            return None
        adjustments.append((adjustment, own.sighting))
        return adjustment

    plane = adjusted(sighted, errors, lambda share: progress(0.7 * share), is_plane=True)
    new, point_notes = plane.adjusted if plane else np.zeros(0, dtype=np.intp), RowNotes(count)
    if plane:
        yx[new] = plane.coordinates[new, :2]
        point_notes = plane.point_notes.select(np.arange(count))
        # The polar method may yet solve what the control alone does not, from detail points.
        is_settled = np.isfinite(yx[sighted.measurements.ends, 0]).all(axis=1) & ~sighted.left_out
        survey.notes.absorb(plane.notes, np.where(is_settled, sighted.sighting, -1))
        # What stays undetermined after the polar method is listed then.
        warnings += [warning for warning in plane.warnings if warning.code != "points_not_determined"]

    sighted, heights = builder.heights(yx), None
    if builder.has_known_height(sighted):
        of_heights = np.r_[np.isfinite(z) * height_error, np.zeros(len(errors) - count)]
        heights = adjusted(sighted, of_heights, lambda share: progress(0.7 + 0.3 * share), is_plane=False)
    if heights:
        z = np.where(np.isnan(z), heights.coordinates[:count, 2], z)

    order = np.r_[np.arange(len(survey.known)), new]
    order = np.r_[order, np.setdiff1d(np.arange(count), order)]
    used = np.intersect1d(survey.sightings.target[chosen], np.arange(len(survey.known)))
    shared = _SHARED * float(np.mean(errors[used] ** 2)) if len(used) else 0.0
    return Control(
        plane,
        heights,
        _with_control_known(survey, chosen, order, len(new), np.column_stack([yx, z, errors[:count]])),
        plane.covariance[new, :2, :2] + shared * np.eye(2) if plane else np.zeros((0, 2, 2)),
        heights.point_columns()["m_z"][new] if heights else np.full(len(new), np.nan),
        _setup_covariances(survey, plane, yx, np.where(np.arange(len(errors)) < len(survey.known), errors**2, shared)),
        point_notes.select(order),
        warnings,
        adjustments,
        np.argsort(order),
    )


def _weakened(measured: Measurements, errors: Floats, yx: Floats) -> Measurements:
    """Each measurement takes up the errors of its two points."""
    if not errors.any():
        return measured
    angular, per_metre = IS_ANGULAR[measured.kind], np.ones(len(measured))
    reach = distance(yx[measured.station[angular]], yx[measured.target[angular]])
    per_metre[angular] = np.nan_to_num(1 / np.maximum(reach, 1.0))
    of_points = np.hypot(errors[measured.station], errors[measured.target])
    return replace(measured, sigma=np.hypot(measured.sigma, of_points * per_metre))


def _with_control_known(survey: Survey, chosen: Mask, order: Indices, adjusted: int, values: Floats) -> Survey:
    """`values` are y, x, z and m_xy of each point."""
    number, sightings, known = np.argsort(order), survey.sightings, order[: len(survey.known) + adjusted]
    station, target = number[sightings.station], number[sightings.target]
    role = np.where(chosen & (np.maximum(station, target) < len(known)), ORIENTATION, sightings.role)
    return replace(
        survey,
        known=PointSet(survey.ids[known], values[known, :2], values[known, 2], values[known, 3]),
        ids=survey.ids[order],
        setups=replace(survey.setups, station=number[survey.setups.station]),
        sightings=replace(sightings, station=station, target=target, role=role),
    )


def _setup_covariances(survey: Survey, plane: Adjustment | None, yx: Floats, variances: Floats) -> Matrices:
    """`variances` are what each point has besides its adjustment's."""
    stations = survey.setups.station
    covariances = np.full((len(stations), 3, 3), np.nan)
    if plane:
        measured, solution = plane.network.measurements, plane.solution
        read = solution.screened.used & (measured.kind == Measured.DIRECTION)
        circles = np.unique(measured.circle[read & np.isfinite(yx[measured.ends, 0]).all(axis=1)])
        covariances[circles] = plane.scale**2 * solution.circle_covariance[circles]
        covariances += variances[stations, None, None] * np.diag([1.0, 1.0, 0.0])
    return covariances

"""The polar method: solves every setup, and gives the new points. Nothing is judged here."""

from __future__ import annotations

import numpy as np

from ...angles import GON, signed, wrap
from ...arrays import Floats, Indices, Matrices, Points, repeated, texts
from ...files import Progress, unwatched
from ...plane import bearing, distance
from ...points import PointSet
from ...points.codes import all_codes
from ...precision import mean_errors
from ..observations import DETAIL, ORIENTATION
from ..settings import FieldSettings
from ..sightings import Survey
from .result import CHECK, PolarResult, SightingTable, StationTable
from .walk import POLAR, Walk


@np.errstate(all="ignore")
def polar_survey(
    survey: Survey,
    settings: FieldSettings,
    progress: Progress = unwatched,
    *,
    pole: float = 0.0,
    adjusted: Matrices | None = None,
) -> PolarResult:
    """`pole` is the sigma, in metres, of holding the prism over a point.

    `adjusted` has the covariance of each setup's y, x and shift where an adjustment gave it, and else NaN.
    """
    walk = Walk(survey.usable(), settings, pole, adjusted)
    walk.run(progress)
    found, rules, count = walk.found, settings.rules, len(survey.sightings)
    points = _points(walk)
    check_dp = np.where(found.counted, np.nan, distance(found.yx, points.yx[found.point]))
    differences = np.r_[check_dp, points.dp]
    dp_limit = float(rules.or_gross(rules.position_difference(differences), differences))
    return PolarResult(
        walk.survey,
        settings,
        len(survey.known),
        points,
        _stations(walk, points.z),
        _sightings(walk, points, check_dp[:count], dp_limit),
        walk.notes,
        found.counted[count:],
        check_dp[count:],
        walk.is_chained,
        walk.by_bearings,
        dp_limit,
        walk.warnings,
    )


def _points(walk: Walk) -> PointSet:
    survey, found, sightings = walk.survey, walk.found, walk.survey.sightings
    (yx, z), size = found.means(), len(survey.ids)
    (dp, dz), count = found.differences(yx), np.bincount(found.point[found.counted], minlength=size)
    method, is_free = repeated(POLAR, size), found.counted[len(sightings) :]
    method[survey.setups.station[is_free]] = walk.method[is_free]
    errors = mean_errors(found.covariances(walk.covariance, walk.is_chained))
    # The precision of the instrument is a promise, and repeats that disagree are a fact.
    raised = np.fmax(np.fmax(dp, _range_of_repeats(walk)) / np.sqrt(2) / errors["m_xy"], 1.0)
    m_y, m_x, m_xy = (raised * errors[name] for name in ("m_y", "m_x", "m_xy"))
    code = all_codes(sightings.target, sightings.code, size)
    return PointSet(survey.ids, yx, z, m_xy, m_y, m_x, code=code, method=method, count=count, dp=dp, dz=dz)


def _range_of_repeats(walk: Walk) -> Floats:
    """For each point, how far apart the readings lie that one setup averaged. Two faces differ by collimation too."""
    survey, sightings = walk.survey, walk.survey.sightings
    rows = np.flatnonzero(walk.found.counted[: len(sightings)] & (sightings.distances > 1))
    has_both_faces = np.isin(rows, survey.of_row[survey.second_face])
    across = np.where(has_both_faces, 0.0, np.nan_to_num(sightings.diff_dir[rows]) * walk.grid_distances(rows))
    ranges = np.full(len(survey.ids), np.nan)
    np.fmax.at(ranges, sightings.target[rows], np.hypot(sightings.diff_dist[rows], across))
    return ranges


def _stations(walk: Walk, z: Floats) -> StationTable:
    survey, setups = walk.survey, walk.survey.setups
    return StationTable(
        setups.name,
        survey.ids[setups.station],
        walk.method,
        walk.station_yx[:, 0],
        walk.station_yx[:, 1],
        np.where(np.isnan(setups.h_station), z[setups.station], walk.station_z),
        setups.h_station,
        walk.scale,
        walk.height,
        walk.shift,
        walk.m0,
        targets_of_setups(survey, np.flatnonzero(np.isfinite(walk.residual))),
        mean_errors(walk.covariance)["m_xy"],
    )


def targets_of_setups(survey: Survey, sightings: Indices) -> Indices:
    """How many different points each setup has among `sightings`."""
    pairs = np.unique(survey.sightings.setup[sightings] * len(survey.ids) + survey.sightings.target[sightings])
    return np.bincount(pairs // len(survey.ids), minlength=len(survey.setups.station))


def _sightings(walk: Walk, points: PointSet, check_dp: Floats, dp_limit: float) -> SightingTable:
    sightings, found, rules = walk.survey.sightings, walk.found, walk.settings.rules
    own = slice(len(sightings))
    is_detail, is_placed = found.counted[own], np.isfinite(found.yx[own, 0])
    ends: tuple[Points, Points] = walk.station_yx[sightings.setup], points.yx[sightings.target]
    oriented, reach = wrap(walk.direction + walk.shift[sightings.setup]), distance(*ends)
    grid = walk.grid_distances(np.arange(len(sightings)))
    # A direction alone, such as a closing sight to a tower, checks across the sight. A distance alone checks along it.
    partial_dp = np.fmax(np.abs(signed(bearing(*ends) - oriented)) * reach, np.abs(reach - grid))
    is_unused = ~walk.is_reference & ~is_placed & ~walk.survey.notes.failed
    dp = np.select([is_detail, is_unused], [points.dp[sightings.target], partial_dp], check_dp)
    used_as = texts(["", ORIENTATION, DETAIL, CHECK])[
        np.select([walk.is_reference, is_detail, np.isfinite(dp)], [1, 2, 3])
    ]
    dd = np.where(walk.is_reference, reach - grid, np.nan)
    return SightingTable(
        used_as=used_as,
        bearing=np.where(walk.is_reference, bearing(*ends), oriented),
        oriented=oriented,
        grid_dist=grid,
        reach=reach,
        dh=sightings.dh,
        residual=walk.residual,
        res_lim=np.where(np.isnan(walk.residual), np.nan, rules.at("orientation_residual", walk.residual) * GON),
        dd=dd,
        dd_lim=np.where(np.isnan(dd), np.nan, rules.at("orientation_distance", reach, tested=dd)),
        y=found.yx[own, 0],
        x=found.yx[own, 1],
        z=found.z[own],
        dp=dp,
        dp_lim=np.where(np.isnan(dp), np.nan, dp_limit),
        dz=np.where(is_placed & ~is_detail, points.z[sightings.target] - found.z[own], walk.height_residual),
    )

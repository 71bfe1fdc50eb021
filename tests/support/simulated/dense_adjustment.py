"""Simulated networks, and their textbook solution by dense matrices and numerical derivatives."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import scipy.linalg
from smernik.core.network.model import FIXED, FREE, Correlated, Measurements, Network
from smernik.core.network.model import Measured as M

ANGULAR = (M.DIRECTION, M.ANGLE, M.AZIMUTH, M.ZENITH)
PLANE_KINDS = (M.DIRECTION, M.DISTANCE)


def readings(measured, yxz, shifts):
    target = yxz[measured.target]
    (dy, dx, dz), (back_y, back_x, _) = (
        (target - yxz[measured.station]).T,
        (yxz[measured.back] - yxz[measured.station]).T,
    )
    bearing, level, rise = np.arctan2(dy, dx), np.hypot(dy, dx), dz - measured.lift
    by_kind = [bearing - shifts[measured.circle], bearing - np.arctan2(back_y, back_x), bearing, level]
    by_kind += [np.hypot(level, rise), np.pi / 2 - np.arctan2(rise, level), dz, dy, dx, dz, *target.T]
    return np.choose(measured.kind, by_kind)


def difference(measured, first, second):
    plain = first - second
    return np.where(np.isin(measured.kind, ANGULAR), np.arctan2(np.sin(plain), np.cos(plain)), plain)


def simulated(truth, sights, fixed=(), seed=0, noise=1.0, approximate=True):
    """`sights` are (kind, station, target) or, for an angle, (kind, station, target, back). One circle a station."""
    random, truth = np.random.default_rng(seed), np.array(truth, dtype=float)
    truth = np.column_stack([truth, np.zeros(len(truth))])[:, :3]
    kind, station, target, back = np.array([(*sight, -1)[:4] for sight in sights]).T
    angular, spatial = np.isin(kind, ANGULAR), np.isin(kind, (M.SLOPE_DISTANCE, M.ZENITH))
    sigma = np.where(angular, 1.5e-5, 0.003) * random.uniform(0.7, 1.4, len(kind))
    circle, lift = np.where(kind == M.DIRECTION, station, -1), spatial * random.uniform(-0.5, 0.5, len(kind))
    measured = Measurements.of(kind, station, target, 0 * sigma, sigma, back, circle, lift)
    value = readings(measured, truth, random.uniform(0, 6.28, len(truth))) + noise * random.normal(0, sigma)
    upright = np.isin(kind, (M.HEIGHT_DIFFERENCE, M.DZ, M.Z))
    roles = np.tile([FREE * (~upright).any(), FREE * (upright | spatial).any()], (len(truth), 1))
    roles[list(fixed)] = np.minimum(roles[0], FIXED)
    given = truth + random.normal(0, 0.05, truth.shape) if approximate else np.full(truth.shape, np.nan)
    given[list(fixed)] = truth[list(fixed)]
    given[roles[:, [0, 0, 1]] == 0] = np.nan
    ids = np.array([f"P{point}" for point in range(len(truth))], dtype=object)
    return Network(ids, given, roles, replace(measured, value=np.where(angular, value % (2 * np.pi), value)))


def grid(side, kinds=PLANE_KINDS, seed=0):
    """The truth and the sights of a rough grid, braced by one diagonal."""
    places = [(row, column) for row in range(side) for column in range(side)]
    truth = np.column_stack([100.0 * np.array(places), np.zeros(side**2)]) + (740000, 1040000, 300)
    truth += np.random.default_rng(seed).uniform(-25, 25, truth.shape)
    sights, steps = [], ((0, 1), (1, 0), (1, 1), (0, -1), (-1, 0), (-1, -1))
    for station, (row, column) in enumerate(places):
        near = [(row + a) * side + column + b for a, b in steps if 0 <= row + a < side and 0 <= column + b < side]
        for kind in kinds:
            if kind in (M.Y, M.X, M.Z):
                sights.append((kind, station, station))
            elif kind == M.ANGLE:
                sights += [(kind, station, target, near[0]) for target in near[1:]]
            else:
                sights += [(kind, station, target) for target in near]
    return truth, sights


def correlated(network):
    """The measurements of each station in one block."""
    measured, random, blocks = network.measurements, np.random.default_rng(1), []
    for station in np.unique(measured.station):
        rows = np.flatnonzero(measured.station == station)
        correlation = np.corrcoef(random.normal(size=(len(rows), 4 * len(rows) + 2)))
        blocks.append(Correlated(rows, correlation * np.outer(measured.sigma[rows], measured.sigma[rows])))
    return replace(network, correlated=blocks)


def dense_solution(network, start=None):
    """Every point must be determined. `start` replaces the approximations."""
    measured, roles = network.measurements, network.roles[:, [0, 0, 1]]
    unknown, count = roles >= FREE, int((roles >= FREE).sum())
    given = np.nan_to_num(network.coordinates if start is None else start)
    circles, first = np.unique(measured.circle, return_index=True)
    circles, first, shifts = circles[circles >= 0], first[circles >= 0], np.zeros(measured.circle.max() + 2)
    covariance = np.diag(measured.sigma**2)
    for block in network.correlated:
        covariance[np.ix_(block.rows, block.rows)] = block.covariance
    whiten = np.linalg.inv(np.linalg.cholesky(covariance))

    def residuals(values):
        yxz, own = given.copy(), shifts.copy()
        yxz[unknown] += values[:count]
        own[circles] = values[count:] / 100
        return difference(measured, readings(measured, yxz, own), measured.value)

    values = np.zeros(count + len(circles))
    values[count:] = 100 * residuals(values)[first]
    held, nudge = np.r_[roles[unknown] > FREE, np.zeros(len(circles), dtype=bool)], 2.0**-11
    for _ in range(5):
        nudges = nudge * np.eye(len(values))
        design = np.array([residuals(values + one) - residuals(values - one) for one in nudges]).T / (2 * nudge)
        left, sizes, right = scipy.linalg.svd(whiten @ design)
        rank = int((sizes > 1e-7 * sizes[0]).sum())
        null, root = right[rank:].T, right[:rank].T / sizes[:rank]
        into_datum = np.eye(len(values)) - null @ np.linalg.solve(null[held].T @ null[held], null.T * held)
        values = into_datum @ (values - root @ (left[:, :rank].T @ (whiten @ residuals(values))))
    residual, weight = residuals(values), whiten.T @ whiten
    of_residuals = covariance - (design @ root) @ (design @ root).T
    stiffness = np.diag(weight @ of_residuals @ weight)
    by_point = np.zeros((*unknown.shape, rank))
    by_point[unknown] = (into_datum @ root)[:count]
    given[unknown] += values[:count]
    return SimpleNamespace(
        coordinates=np.where(roles > 0, given, np.nan),
        covariance=by_point @ by_point.transpose(0, 2, 1),
        residual=residual,
        residual_variance=np.diag(of_residuals),
        redundancy=np.diag(of_residuals @ weight),
        stiffness=stiffness,
        weighted=weight @ residual,
        squares=residual @ weight @ residual,
        dof=len(measured) - rank,
        defect=null.shape[1],
    )

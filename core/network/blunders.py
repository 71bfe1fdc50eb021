"""Finds the wrong measurement by leaving out each likely one and seeing how well the rest agree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Mask, first_of_group
from .attempt import Attempt, attempt
from .model import IS_ANGULAR, Measured, Measurements, Network
from .solver.equations import first_shifts, linearise, sight_lengths
from .solver.screening import screen
from .solver.solution import Solution, solve
from .statistics import critical_value, scatter, suspects

_AS_LIKELY = 6.0
"""In vᵀPv. An explanation that is worse by less is at least a twentieth as likely."""
_MOST_RIVALS = 6
_GROSS_ANGLE, _GROSS_LENGTH = 0.005, 0.3
"""Radians and metres. A larger error may spoil the approximations, and the linear theory of the test."""
_LARGE_NETWORK = 5000
"""Measurements. Past it fewer candidates are tried, as each costs an adjustment."""


@dataclass(frozen=True)
class Blunder:
    rows: Indices
    """One measurement, or all that one sighting gave: a wrong point number spoils them together."""
    rivals: list[int]
    """Measurements that explain the residuals about as well."""
    doubtful: Mask
    """The points that would lie elsewhere if a rival were the wrong one."""
    without: Attempt


def find_blunder(
    network: Network, current: Attempt, confidence: float, least: float, check_cancel: Callable[[], None]
) -> Blunder | None:
    """The most likely blunder, if there is one of `least` metres or more."""
    solution = current.solution
    if solution is None:
        return None
    gross, rows = not solution.converged, suspects(solution, confidence)
    if not gross:
        measured, errors = network.measurements.select(rows), np.abs(solution.error[rows])
        large = errors * sight_lengths(measured, solution.coordinates) >= least
        if not large[:1].any():
            return None
        gross = errors[0] > (_GROSS_ANGLE if IS_ANGULAR[measured.kind[0]] else _GROSS_LENGTH)
    candidates = _gross_candidates(network, current, solution, check_cancel) if gross else _near_the_worst(solution)
    trials = []
    for left_out in candidates:
        wanted = current.wanted.copy()
        wanted[list(left_out)] = False
        trials.append((np.array(left_out), attempt(network, wanted, check_cancel, None if gross else current.start)))
    return _best(trials, solution, critical_value(solution, confidence))


def _near_the_worst(solution: Solution) -> list[tuple[int, ...]]:
    squares = solution.significance**2
    rows = np.argsort(-squares, kind="stable")[: _MOST_RIVALS + 1]
    return [(row,) for row in rows[squares[rows] > squares[rows[0]] - _AS_LIKELY * scatter(solution) ** 2].tolist()]


def _gross_candidates(
    network: Network, current: Attempt, solution: Solution, check_cancel: Callable[[], None]
) -> list[tuple[int, ...]]:
    """The worst by three witnesses: the first linearisation, the approximations, and the distorted solution."""
    measured, start = network.measurements, current.start.coordinates
    screened = screen(network, start, current.wanted)
    used = np.flatnonzero(screened.used)
    own, misfit = measured.select(used), np.zeros(len(measured))
    misfit[used] = np.abs(linearise(own, start, first_shifts(own, start, len(solution.shifts)))[0]) / own.sigma
    witnesses = (
        solve(network, start, screened, check_cancel, most_iterations=1).significance,
        misfit,
        solution.significance,
    )
    count = _MOST_RIVALS if len(measured) < _LARGE_NETWORK else 1
    rows = [row for witness in witnesses for row in np.argsort(-witness)[:count].tolist() if witness[row] > 0]
    return list(dict.fromkeys(group for row in rows for group in ((row,), _sighting(measured, row, screened.used))))


def _sighting(measured: Measurements, row: int, used: Mask) -> tuple[int, ...]:
    """Of each kind, the nearest row between the same two points."""
    same = np.flatnonzero(
        used & (measured.station == measured.station[row]) & (measured.target == measured.target[row])
    )
    same = same[np.argsort(np.abs(same - row), kind="stable")]
    nearest = first_of_group(measured.kind[same], len(Measured))
    return tuple(sorted({row, *same[nearest[nearest >= 0]].tolist()}))


def _best(trials: list[tuple[Indices, Attempt]], before: Solution, critical: float) -> Blunder | None:
    solved = [(rows, trial, trial.solution) for rows, trial in trials if trial.solution and trial.solution.converged]
    if not solved:
        # Another blunder may still be in the way.
        stuck = [(rows, trial) for rows, trial in trials if trial.solution and not before.converged]
        return Blunder(stuck[0][0], [], np.ones(len(before.loose), dtype=bool), stuck[0][1]) if stuck else None
    fullest = max(solution.dof for *_, solution in solved)
    squares = np.array([solution.squares for *_, solution in solved])
    variance = max(1.0, squares.min() / max(fullest, 1))
    # Every degree of freedom given up must buy as much as a measurement that fails the test.
    scores = squares / variance + critical**2 * np.array([fullest - solution.dof for *_, solution in solved])
    scores += _AS_LIKELY / 10 * np.array([len(rows) for rows, *_ in solved])
    order = np.argsort(scores, kind="stable").tolist()
    rows, trial, best = solved[order[0]]
    if before.converged and best.squares >= before.squares:
        return None
    rivals, doubtful = [], np.zeros(len(best.loose), dtype=bool)
    for other_rows, _, other in (solved[place] for place in order[1:] if scores[place] < scores.min() + _AS_LIKELY):
        if not np.isin(other_rows, rows).any():
            rivals.append(int(other_rows[0]))
            sigma = np.sqrt(variance * np.abs(np.einsum("nii->ni", best.covariance)))
            near = other.adjusted & (np.abs(other.coordinates - best.coordinates) <= 3 * sigma + 1e-4)
            doubtful |= (best.adjusted & ~near).any(axis=1)
    return Blunder(rows, rivals, doubtful, trial)

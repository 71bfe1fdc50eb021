"""Finds the wrong measurement by leaving out each likely one and seeing how well the rest agree.

Errors of up to 0.3 m or 0.32 gon are tried from the same approximations. A larger one gets new approximations, which
are found without the candidate. Among perfectly correlated alternatives, the one that is named is chance.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Mask, first_of_group
from .attempt import Attempt, attempt, solved
from .model import IS_ANGULAR, Measured, Measurements, Network
from .solver.equations import first_shifts, linearise, sight_lengths
from .solver.snooping import AS_LIKELY
from .solver.solution import Solution
from .statistics import critical_value, scatter, suspects

_MOST_ALTERNATIVES = 6
_GROSS_ANGLE, _GROSS_LENGTH = 0.005, 0.3
"""Radians and metres. A larger error may spoil the approximations, and the linear theory of the test."""
_LARGE_NETWORK = 5000
"""Measurements. Past it fewer candidates are tried, as each costs an adjustment."""
_DOMINANT = 30.0
"""A trial that divides vᵀPv by this has found the blunder or an alternative of it."""

Rows = tuple[int, ...]


@dataclass(frozen=True)
class Blunder:
    rows: Indices
    """One measurement, or all that one sighting gave: a wrong point number spoils them together."""
    alternatives: list[int]
    """Measurements that explain the residuals about as well."""
    doubtful: Mask
    """The points that would lie elsewhere if an alternative were the wrong one."""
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
    if gross:
        trials = _gross_trials(network, current, solution, check_cancel)
    else:
        alike = _near_the_worst(solution)[: _MOST_ALTERNATIVES + 1]
        trials = {
            (row,): attempt(network, _without(current.wanted, [row]), check_cancel, current.start)
            for row in alike.tolist()
        }
    blunder = _best(network.measurements, trials, solution, critical_value(solution, confidence))
    if blunder and len(blunder.alternatives) >= _MOST_ALTERNATIVES - 1:
        # A long line has more alternatives than can be tried, and the others would move other points.
        linear = _at_solution(network, blunder.without, current.wanted, check_cancel) or solution
        doubtful = blunder.doubtful | hanging_on_alternatives(network, linear, check_cancel)
        blunder = replace(blunder, doubtful=doubtful)
    if blunder and len(blunder.rows) > 1:
        blunder = _with_alternatives_of_each_row(network, blunder, confidence, check_cancel)
    return blunder


def _with_alternatives_of_each_row(
    network: Network, blunder: Blunder, confidence: float, check_cancel: Callable[[], None]
) -> Blunder:
    """Leaving out a whole sighting can hide a second blunder, in a measurement that only the sighting checked."""
    alternatives, doubtful = list(blunder.alternatives), blunder.doubtful.copy()
    for row in blunder.rows.tolist():
        wanted = blunder.without.wanted.copy()
        wanted[row] = True
        linear = _at_solution(network, blunder.without, wanted, check_cancel)
        if linear and row in suspects(linear, confidence) and row in (alike := _near_the_worst(linear)):
            alternatives += [
                other for other in alike[:_MOST_ALTERNATIVES].tolist() if other != row and other not in alternatives
            ]
            doubtful |= hanging_on_alternatives(network, linear, check_cancel)
    return replace(blunder, alternatives=alternatives, doubtful=doubtful)


def hanging_on_alternatives(network: Network, solution: Solution, check_cancel: Callable[[], None]) -> Mask:
    """If the worst measurement has alternatives, the points that the rest of the network does not hold in place."""
    alike = _near_the_worst(solution)
    if len(alike) < 2:
        return np.zeros(len(network.ids), dtype=bool)
    rest = _one_step(network, solution.coordinates, _without(solution.screened.used, alike), check_cancel)
    if rest is None:
        return solution.adjusted.any(axis=1)
    sigma = solution.deviations
    held = _agrees(rest, solution, scatter(solution) * sigma) & (rest.deviations <= 2 * sigma + 1e-4)
    return (solution.adjusted & ~held).any(axis=1)


def _near_the_worst(solution: Solution) -> Indices:
    squares = solution.significance**2
    rows = np.argsort(-squares, kind="stable")
    # The share allows for the linearisation, which is rough beside a gross error.
    margin = max(AS_LIKELY * scatter(solution) ** 2, 0.01 * squares[rows[0]])
    return rows[squares[rows] > max(squares[rows[0]] - margin, 0)]


def _without(wanted: Mask, rows: Sequence[int] | Indices) -> Mask:
    rest = wanted.copy()
    rest[list(rows)] = False
    return rest


def _one_step(network: Network, start: Floats, wanted: Mask, check_cancel: Callable[[], None]) -> Solution | None:
    return solved(network, start, wanted, check_cancel, most_iterations=1)


def _at_solution(network: Network, trial: Attempt, wanted: Mask, check_cancel: Callable[[], None]) -> Solution | None:
    return _one_step(network, trial.solution.coordinates, wanted, check_cancel) if trial.solution else None


def _gross_trials(
    network: Network, current: Attempt, solution: Solution, check_cancel: Callable[[], None]
) -> dict[Rows, Attempt]:
    """A trial starts from new approximations, and is slow while the blunder is in it. One linear step picks them."""
    measured, start, wanted = network.measurements, current.start.coordinates, current.wanted

    def squares_without(rows: Rows, coordinates: Floats) -> float:
        step = _one_step(network, coordinates, _without(wanted, rows), check_cancel)
        return step.squares if step else np.inf

    first = _one_step(network, start, wanted, check_cancel) or solution
    used = np.flatnonzero(first.screened.used)
    own, misfit = measured.select(used), np.zeros(len(measured))
    misfit[used] = np.abs(linearise(own, start, first_shifts(own, start, len(solution.shifts)))[0]) / own.sigma
    candidates = _candidates(measured, first.screened.used, first.significance, misfit, solution.significance)
    trials: dict[Rows, Attempt] = {}
    from_start = {rows: squares_without(rows, start) for rows in candidates}
    for rows in sorted(candidates, key=from_start.__getitem__):
        trial = trials[rows] = attempt(network, _without(wanted, rows), check_cancel)
        rest = trial.solution
        if not (rest and rest.converged):
            continue
        whole = _at_solution(network, trial, wanted, check_cancel)
        if whole is None or whole.squares < _DOMINANT * (rest.squares + 1):
            continue
        # These rows hold nearly all the misfit. Only what takes up most of it here can be an alternative.
        for other in dict.fromkeys([*candidates, *_candidates(measured, whole.screened.used, whole.significance)]):
            if other not in trials and (
                # A far alternative is past the reach of a linear step, so the other two places are asked too.
                from_start.get(other, np.inf) < first.squares / 4
                or solution.significance[list(other)].max() ** 2 > 0.75 * solution.squares
                or squares_without(other, rest.coordinates) < whole.squares / 4
            ):
                trials[other] = attempt(network, _without(wanted, other), check_cancel)
        break
    return trials


def _candidates(measured: Measurements, used: Mask, *witnesses: Floats) -> list[Rows]:
    """The worst by each witness, alone and with the rest of their sightings."""
    count = _MOST_ALTERNATIVES if len(measured) < _LARGE_NETWORK else 1
    rows = [row for witness in witnesses for row in np.argsort(-witness)[:count].tolist() if witness[row] > 0]
    return list(dict.fromkeys(group for row in rows for group in ((row,), _sighting(measured, row, used))))


def _sighting(measured: Measurements, row: int, used: Mask) -> Rows:
    """Of each kind, the nearest row between the same two points."""
    same = np.flatnonzero(
        used & (measured.station == measured.station[row]) & (measured.target == measured.target[row])
    )
    same = same[np.argsort(np.abs(same - row), kind="stable")]
    nearest = first_of_group(measured.kind[same], len(Measured))
    return tuple(sorted({row, *same[nearest[nearest >= 0]].tolist()}))


def _best(measured: Measurements, tried: dict[Rows, Attempt], before: Solution, critical: float) -> Blunder | None:
    trials = [(np.array(rows), trial) for rows, trial in tried.items()]
    converged = [(rows, trial, trial.solution) for rows, trial in trials if trial.solution and trial.solution.converged]
    if not converged:
        # Another blunder may still be in the way.
        stuck = [(rows, trial) for rows, trial in trials if trial.solution and not before.converged]
        return Blunder(stuck[0][0], [], np.ones(len(before.loose), dtype=bool), stuck[0][1]) if stuck else None
    fullest = max(solution.dof for *_, solution in converged)
    squares = np.array([solution.squares for *_, solution in converged])
    variance = max(1.0, squares.min() / max(fullest, 1))
    # Every degree of freedom given up must buy as much as a measurement that fails the test.
    scores = squares / variance + critical**2 * np.array([fullest - solution.dof for *_, solution in converged])
    scores += AS_LIKELY / 10 * np.array([len(rows) for rows, *_ in converged])
    order = np.argsort(scores, kind="stable").tolist()
    rows, trial, best = converged[order[0]]
    if before.converged and best.squares >= before.squares:
        return None
    alternatives, doubtful = [], np.zeros(len(best.loose), dtype=bool)
    margin = AS_LIKELY * variance
    for place in order[1:]:
        other_rows, _, other = converged[place]
        # A wrong point number is one mistake, so as an alternative it does not pay for its several rows.
        fits = other.dof + len(other_rows) >= best.dof + len(rows) and other.squares < best.squares + margin
        if (fits or scores[place] < scores.min() + AS_LIKELY) and not np.isin(other_rows, rows).any():
            alternatives.append(int(other_rows[0]))
            near = _agrees(other, best, np.sqrt(variance) * best.deviations)
            doubtful |= (best.adjusted & ~near).any(axis=1)
    placed = [solution.adjusted for solution in (before, *(trial.solution for _, trial in trials)) if solution]
    lost = (np.any(placed, axis=0) & ~best.adjusted).any(axis=1)
    unused = np.flatnonzero(trial.wanted & ~best.screened.used & lost[measured.ends].any(axis=1))
    if len(unused) > 2 * lost.sum():
        # Spare measurements went with the lost points. The rest may agree only because nothing checks it now.
        alternatives += unused[:_MOST_ALTERNATIVES].tolist()
        doubtful[:] = True
    return Blunder(rows, list(dict.fromkeys(alternatives)), doubtful, trial)


def _agrees(other: Solution, solution: Solution, sigma: Floats) -> Mask:
    return other.adjusted & (np.abs(other.coordinates - solution.coordinates) <= 2 * sigma + 1e-4)

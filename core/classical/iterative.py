"""Iterative intersection (Bitterer, 1990), for the near-zero angles of railway track design."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..angles import GON
from ..arrays import Floats, Indices, Mask, Points
from ..plane import cross, distance, polar_point, unit_vector
from ..problems import SurveyError
from .figure import DEFAULT_SETTINGS, Figure, Settings, Solution
from .intersection import by_bearings, figure_of_rays

FINEST_STEP = 1e-5
"""At flat angles the angular test alone leaves centimetres, so the step must come under this too, in metres."""
STEPS_BEFORE_GROWING = 100
"""So many steps without passing the other ray make the step ten times longer, which bounds the walk."""
SHORTEST_STEP, LONGEST_STEP = 1e-3, 1e6


@np.errstate(all="ignore")
def by_iteration(
    a: Points,
    bearing_a: Floats,
    b: Points,
    bearing_b: Floats,
    settings: Settings = DEFAULT_SETTINGS,
    *,
    step: float = 10.0,
    tolerance: float = 1e-6 * GON,
) -> Solution:
    """Walks a trial point along A's ray; each time it passes B's ray it steps back and the step is divided by ten.

    The direct solution says which rays meet at all, and checks the result.
    """
    if not (SHORTEST_STEP <= step <= LONGEST_STEP and tolerance > 0):
        raise SurveyError("bad_iteration", shortest=SHORTEST_STEP, longest=LONGEST_STEP)
    direct = by_bearings(a, bearing_a, b, bearing_b, settings)
    notes = direct.notes
    rows = np.flatnonzero(~notes.failed & np.isfinite(direct.results["dist_a"]))
    reach, iterations, left_over = np.full((3, len(a)), np.nan)
    reach[rows], iterations[rows], left_over[rows] = _walk(
        (a - b)[rows], bearing_a[rows], bearing_b[rows], step, tolerance
    )
    notes.warn(left_over >= tolerance, "tolerance_not_reached")
    point = polar_point(a, bearing_a, reach)
    results = {
        **direct.results,
        "dist_a": reach,
        "dist_b": distance(b, point),
        "iterations": iterations,
        "check_ab": distance(point, direct.points[0]),
    }
    return Solution((point,), results, notes)


def _walk(
    start: Points, bearing_a: Floats, bearing_b: Floats, first_step: float, tolerance: float
) -> tuple[Floats, Floats, Floats]:
    """The length walked, the steps taken and the angle left over. `start` is A as seen from B."""
    ray_b = unit_vector(bearing_b)
    # The trial point's offset across and along B's ray, each linear in the length walked.
    across, across_rate = cross(ray_b, start), np.sin(bearing_a - bearing_b)
    along, along_rate = (ray_b * start).sum(axis=1), np.cos(bearing_a - bearing_b)
    across_rate, across = across_rate * np.sign(across), np.abs(across)

    reach, steps, left_over = np.zeros((3, len(start)))
    step = np.full(len(start), first_step)
    active: Indices = np.arange(len(start))
    while len(active):
        passed = _advance(across[active], across_rate[active], reach, step, steps, active)
        walked = reach[active]
        angle = np.abs(
            np.arctan2(across[active] + walked * across_rate[active], along[active] + walked * along_rate[active])
        )
        left_over[active] = angle
        converged = (angle < tolerance) & (step[active] < FINEST_STEP * 0.999)
        exhausted = step[active] < 16 * np.spacing(walked + FINEST_STEP)
        step[active] *= np.where(passed, 0.1, 10.0)
        active = active[~(passed & (converged | exhausted))]
    return reach, steps, left_over


def _advance(across: Floats, rate: Floats, reach: Floats, step: Floats, steps: Floats, active: Indices) -> Mask:
    """Moves the active rows on at their present step, up to the last place before B's ray. True where it was met."""
    start, stride = reach[active], step[active]
    taken = np.zeros(len(active))
    walking: Indices = np.arange(len(active))
    for count in range(1, STEPS_BEFORE_GROWING + 1):
        walking = walking[across[walking] + (start[walking] + count * stride[walking]) * rate[walking] > 0]
        if not len(walking):
            break
        taken[walking] = count
    passed = taken < STEPS_BEFORE_GROWING
    reach[active] = start + taken * stride
    steps[active] += taken + passed
    return passed


def iterative_figure(step: float, tolerance: float) -> Figure:
    return figure_of_rays(partial(by_iteration, step=step, tolerance=tolerance))

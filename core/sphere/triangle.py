"""The spherical triangle from any three of its six elements.

A triangle is a row of a, b, c, α, β, γ in radians. No element is taken from a cosine, which has no digits left in a
triangle of a metre, nor from a sine, which has none near 90°.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import permutations

import numpy as np

from ..angles import DEGREE, FULL
from ..arrays import Floats, Matrices
from ..problems import RowNotes

ELEMENTS = ("a", "b", "c", "alpha", "beta", "gamma")
_ROUNDING = 2e-15
"""What a sum of a few angles is out by, once they have come from degrees."""
_WEAK_EXCESS = 500 / 3600 * DEGREE
"""Under it, one second in an angle changes the sides that follow from three angles by over a thousandth."""


@np.errstate(invalid="ignore", divide="ignore")
def solve(given: Matrices, notes: RowNotes) -> Matrices:
    """`given` is (n, 6), with NaN for the unknown. Gives (n, 2, 6): two solutions, the shorter perimeter first."""
    known = np.isfinite(given)
    notes.fail(known.sum(axis=1) != 3, "three_elements", count=known.sum(axis=1))
    for name, values in zip(ELEMENTS, given.T):
        notes.fail((values <= 0) | (values >= math.pi), "element_range", column=name, value=values)
    solutions = np.full((len(given), 2, 6), np.nan)
    waiting = ~notes.failed
    for vertices in permutations(range(3)):
        order = np.array([*vertices, *(vertex + 3 for vertex in vertices)])
        for columns, case in _CASES.items():
            rows = np.flatnonzero(waiting & known[:, order[list(columns)]].all(axis=1))
            waiting[rows] = False
            own = RowNotes(len(rows))
            for number, elements in enumerate(case(*given[rows][:, order[list(columns)]].T, own)):
                solutions[rows[:, None], number, order] = np.column_stack(elements)
            notes.absorb(own, rows)

    solutions = np.where(known[:, None], given[:, None], solutions)
    solutions[notes.failed[:, None] | np.isnan(solutions).any(axis=2)] = np.nan
    perimeter = solutions[..., :3].sum(axis=2)
    swapped = np.isnan(perimeter[:, 0]) | (perimeter[:, 1] < perimeter[:, 0])
    solutions[swapped] = solutions[swapped, ::-1]
    notes.fail(np.isnan(solutions[:, 0, 0]), "sides_against_angles")
    notes.warn(np.isfinite(solutions[:, 1, 0]), "two_triangles")
    return solutions


def excess(triangles: Matrices) -> Floats:
    """α + β + γ − 180°, which in a small triangle is lost in the rounding of that sum, and so comes from b, c, α."""
    b, c, alpha = triangles[:, 1] / 2, triangles[:, 2] / 2, triangles[:, 3]
    sines = np.sin(b) * np.sin(c)
    return 2 * np.arctan2(sines * np.sin(alpha), np.cos(b) * np.cos(c) + sines * np.cos(alpha))


def misclosure(triangles: Matrices) -> Floats:
    """The largest residual of the sine rule, both cosine rules and the sine-cosine rule, at any vertex."""
    residuals = []
    for first, second, third in permutations(range(3)):
        order = [first, second, third, first + 3, second + 3, third + 3]
        sin_a, sin_b, sin_c, sin_alpha, sin_beta, sin_gamma = np.sin(triangles[:, order]).T
        cos_a, cos_b, cos_c, cos_alpha, cos_beta, cos_gamma = np.cos(triangles[:, order]).T
        residuals += [
            sin_a * sin_beta - sin_b * sin_alpha,
            cos_a - cos_b * cos_c - sin_b * sin_c * cos_alpha,
            cos_alpha + cos_beta * cos_gamma - sin_beta * sin_gamma * cos_a,
            sin_a * cos_beta - cos_b * sin_c + sin_b * cos_c * cos_alpha,
        ]
    return np.abs(residuals).max(axis=0)


Solutions = list[tuple[Floats, ...]]


def _three_sides(a: Floats, b: Floats, c: Floats, notes: RowNotes) -> Solutions:
    total, longest = a + b + c, np.max([a, b, c], axis=0)
    notes.fail(total - 2 * longest <= _ROUNDING * longest, "triangle_inequality", side=longest, others=total - longest)
    notes.fail(total >= FULL - _ROUNDING, "side_sum", total=total)
    rests = np.sin(np.array([b - a + c, c - b + a, a - c + b]) / 2)
    inradius = np.sqrt(rests.prod(axis=0) / np.sin(total / 2))
    return [(a, b, c, *2 * np.arctan2(inradius, rests))]


def _three_angles(alpha: Floats, beta: Floats, gamma: Floats, notes: RowNotes) -> Solutions:
    angles = np.array([alpha, beta, gamma])
    total, least = angles.sum(axis=0), angles.min(axis=0)
    surplus = total - math.pi
    notes.fail(surplus <= _ROUNDING, "spherical_angle_sum", total=total)
    notes.fail(2 * least - surplus <= _ROUNDING, "angle_inequality", least=least, others=total - least)
    notes.warn(surplus < _WEAK_EXCESS, "weak_excess", seconds=surplus / DEGREE * 3600)
    rests = np.sin(angles - surplus / 2)
    circumradius = np.sqrt(np.sin(surplus / 2) / rests.prod(axis=0))
    return [(*2 * np.arctan(circumradius * rests), alpha, beta, gamma)]


def _angle_between(b: Floats, c: Floats, alpha: Floats, _notes: RowNotes) -> Solutions:
    versine = 2 * np.sin(alpha / 2) ** 2
    at_b = np.sin(b) * np.sin(alpha), np.sin(c - b) + np.sin(b) * np.cos(c) * versine
    at_c = np.sin(c) * np.sin(alpha), np.sin(b - c) + np.sin(c) * np.cos(b) * versine
    a = np.arctan2(np.hypot(*at_b), np.cos(b - c) - np.sin(b) * np.sin(c) * versine)
    return [(a, b, c, alpha, np.arctan2(*at_b), np.arctan2(*at_c))]


def _side_between(a: Floats, beta: Floats, gamma: Floats, _notes: RowNotes) -> Solutions:
    versine = 2 * np.sin(a / 2) ** 2
    for_b = np.sin(a) * np.sin(beta), np.sin(beta + gamma) - np.sin(beta) * np.cos(gamma) * versine
    for_c = np.sin(a) * np.sin(gamma), np.sin(beta + gamma) - np.sin(gamma) * np.cos(beta) * versine
    alpha = np.arctan2(np.hypot(*for_b), -np.cos(beta + gamma) - np.sin(beta) * np.sin(gamma) * versine)
    return [(a, np.arctan2(*for_b), np.arctan2(*for_c), alpha, beta, gamma)]


def _opposite_angle(a: Floats, b: Floats, alpha: Floats, notes: RowNotes) -> Solutions:
    return [_angle_between(b, 2 * np.arctan(root), alpha, notes)[0] for root in _roots(a, b, alpha, notes)]


def _opposite_side(a: Floats, alpha: Floats, beta: Floats, notes: RowNotes) -> Solutions:
    # In the polar triangle the same equation holds, for cot(γ/2).
    return [_side_between(a, beta, 2 * np.arctan2(1, root), notes)[0] for root in _roots(alpha, beta, a, notes)]


def _roots(a: Floats, b: Floats, alpha: Floats, notes: RowNotes) -> Matrices:
    """The positive roots t = tan(c/2) of the cosine rule: (cos a + cos b) t² − 2 sin b cos α t + cos a − cos b = 0."""
    square = 2 * _cosine((a + b) / 2) * np.cos((a - b) / 2)
    linear = np.sin(b) * _cosine(alpha)
    constant = 2 * np.sin((a + b) / 2) * np.sin((b - a) / 2)
    notes.fail((square == 0) & (linear == 0) & (constant == 0), "endless_triangles")

    # The discriminant has two forms. The one with the smaller terms loses fewer digits.
    height, steep = np.sin(b) * np.sin(alpha), np.abs(linear) < np.sin(a)
    plus = np.where(steep, linear, np.sin(a)) ** 2
    minus = np.where(steep, square * constant, height**2)
    # Roots that only the rounding of the given values keeps apart are one root: a right angle facing b.
    blur = a * np.abs(np.sin(2 * a)) + height * np.abs(b * np.cos(b) * np.sin(alpha)) + height * np.abs(alpha * linear)
    touching = (np.abs(plus - minus) <= _ROUNDING * (plus + blur)) & (square * constant > 0)
    notes.fail((plus < minus) & ~touching, "sine_rule", sine=height / np.sin(a))
    larger = linear + np.copysign(np.sqrt(np.where(touching, 0.0, plus - minus)), linear)
    roots = np.array([larger / square, np.where(touching, np.nan, constant / larger)])
    return np.where((roots > 0) & np.isfinite(roots), roots, np.nan)


def _cosine(angle: Floats) -> Floats:
    """Exactly zero at 90°, where rounding would make up a triangle with a side of 0° or 180°."""
    cosine = np.cos(angle)
    return np.where(np.abs(cosine) < _ROUNDING / 2, 0.0, cosine)


_CASES: dict[tuple[int, ...], Callable[..., Solutions]] = {
    (0, 1, 2): _three_sides,
    (3, 4, 5): _three_angles,
    (1, 2, 3): _angle_between,
    (0, 4, 5): _side_between,
    (0, 1, 3): _opposite_angle,
    (0, 3, 4): _opposite_side,
}
"""By the elements that they start from."""

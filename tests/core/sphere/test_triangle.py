"""Triangles against 60-digit cosine rules, from every choice of three elements."""

from itertools import combinations

import numpy as np
import pytest
from smernik.core.problems import RowNotes
from smernik.core.sphere.triangle import ELEMENTS, excess, misclosure, solve

mp = pytest.importorskip("mpmath")
RADIUS = 6_371_000


def exact(sides):
    """The six elements and the excess."""
    with mp.workdps(60):
        a, b, c = map(mp.mpf, sides)
        angles = [
            mp.acos((mp.cos(p) - mp.cos(q) * mp.cos(r)) / (mp.sin(q) * mp.sin(r)))
            for p, q, r in ((a, b, c), (b, c, a), (c, a, b))
        ]
        return [float(value) for value in (a, b, c, *angles, sum(angles) - mp.pi)]


def solved(**degrees):
    notes = RowNotes(1)
    solutions = solve(np.radians([[degrees.get(name, np.nan) for name in ELEMENTS]]), notes)[0]
    return np.degrees(solutions[np.isfinite(solutions[:, 0])]), [found.code for found in notes.problems().get(0, [])]


@pytest.mark.parametrize("size", [1 / RADIUS, 1000 / RADIUS, 0.1, 1.0, 1.6, "hemisphere"])
def test_any_three_elements_give_the_triangle_back(size):
    shapes = np.random.default_rng(1).uniform(0.7, 1.3, (60, 3))
    sides = shapes / shapes.sum(axis=1)[:, None] * np.radians(359.9) if size == "hemisphere" else shapes * size
    truth = np.array([exact(row) for row in sides.tolist()])
    for chosen in combinations(range(6), 3):
        given, notes = np.full((len(truth), 6), np.nan), RowNotes(len(truth))
        given[:, chosen] = truth[:, chosen]
        solutions = solve(given, notes)
        assert not notes.failed.any()
        if chosen == (3, 4, 5) and sides.max() < 0.01:
            assert notes.warned.all()
            continue
        errors = np.nan_to_num(np.abs(solutions / truth[:, None, :6] - 1).max(axis=2), nan=np.inf)
        best = solutions[np.arange(len(truth)), errors.argmin(axis=1)]
        assert errors.min(axis=1).max() < 1e-10, chosen
        assert excess(best) == pytest.approx(truth[:, 6], rel=1e-10, abs=0)
        assert np.nanmax(misclosure(solutions.reshape(-1, 6))) < 1e-13


@pytest.mark.parametrize("polar", [False, True])
def test_the_number_of_solutions_is_that_of_a_scan(polar):
    values = np.random.default_rng(2).uniform(0.1, 3.04, (400, 3))
    given = np.full((400, 6), np.nan)
    given[:, [3, 4, 0] if polar else [0, 1, 3]] = np.pi - values if polar else values
    a, b, alpha = values.T[..., None]
    c = np.linspace(0, np.pi, 5000)
    residual = np.cos(b) * np.cos(c) + np.sin(b) * np.sin(c) * np.cos(alpha) - np.cos(a)
    counts = np.isfinite(solve(given, RowNotes(400))[..., 0]).sum(axis=1)
    assert counts.tolist() == (np.diff(np.sign(residual)) != 0).sum(axis=1).tolist()
    assert set(counts.tolist()) == {0, 1, 2}


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({"a": 10, "b": 20, "c": 30}, "triangle_inequality"),
        ({"a": 120, "b": 120, "c": 120}, "side_sum"),
        ({"alpha": 50, "beta": 60, "gamma": 70}, "spherical_angle_sum"),
        ({"alpha": 170, "beta": 170, "gamma": 20}, "angle_inequality"),
        ({"a": 10, "b": 60, "alpha": 50}, "sine_rule"),
        ({"a": 50, "b": 60, "alpha": 170}, "sides_against_angles"),
        ({"a": 50, "b": 50, "alpha": 90}, "sides_against_angles"),
        ({"a": 90, "b": 90, "alpha": 60}, "sides_against_angles"),
        ({"a": 90, "b": 90, "alpha": 90}, "endless_triangles"),
        ({"a": 90, "alpha": 90, "beta": 90}, "endless_triangles"),
        ({"a": 180, "b": 20, "gamma": 30}, "element_range"),
        ({"a": 10, "b": 20}, "three_elements"),
    ],
)
def test_an_impossible_triangle_names_its_rule(given, code):
    solutions, codes = solved(**given)
    assert (len(solutions), codes) == (0, [code])


def test_the_borders_between_one_and_two_solutions_give_one():
    for angle in range(1, 90):
        solutions, codes = solved(a=angle, b=90, alpha=angle)
        assert not codes and solutions[0, [2, 4, 5]] == pytest.approx(90)
        for other in (angle, 180 - angle):
            assert len(solved(a=angle, b=other, alpha=40)[0]) == 1

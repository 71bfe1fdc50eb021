"""Figures of every layout return their true points."""

import itertools

import numpy as np
import pytest
from smernik.core.classical.figure import DEFAULT_SETTINGS
from smernik.core.classical.hansen import inaccessible_distance
from smernik.core.classical.iterative import by_iteration
from smernik.core.classical.resection import circle_through
from support.simulated.classical import GON, TASKS, measure, roles_of

ORIGIN = np.array([483000.37, 1231000.81])


def scattered(task, count=4000):
    random = np.random.default_rng(7)
    return {role: ORIGIN + random.uniform(-1500, 1500, (count, 2)) for role in roles_of(task)}


def on_a_grid(task):
    """Every way to stand on a small grid: rays on the axes, and angles of exactly 0, 100, 200 and 300 gon."""
    roles = [role for role in roles_of(task) if not role.startswith("ref_")]
    nodes = np.array(list(itertools.permutations(itertools.product(range(4), range(3)), len(roles))), dtype=float)
    at = {role: np.full((len(nodes), 2), np.nan) for role in roles_of(task)}
    return at | {role: ORIGIN + 250 * nodes[:, place] for place, role in enumerate(roles)}


def determinant(*points, circle=False):
    """Zero for three points on a line, or for four on a circle or a line."""
    local = np.stack([(at - points[0]) / 250 for at in points[1:]], axis=1)
    return np.abs(np.linalg.det(np.dstack([local, (local**2).sum(axis=2)]) if circle else local))


def strength(task, at):
    if task == "polar":
        return np.ones(len(at["target"]))
    if task == "resection":
        return determinant(*at.values(), circle=True)
    if task == "hansen":
        return np.minimum(*(determinant(at["target_p"], at["target_q"], at[end]) for end in ("point_a", "point_b")))
    return determinant(at["point_a"], at["point_b"], at["target"])


@pytest.mark.parametrize("layout", [scattered, on_a_grid])
@pytest.mark.parametrize("task", TASKS)
def test_true_points_come_back(task, layout):
    at, figure = layout(task), TASKS[task][0]
    solution = figure.solve({role: at[role] for role in figure.given}, measure(task, at), DEFAULT_SETTINGS)
    failed, degenerate = solution.notes.failed, strength(task, at) < 1e-9
    assert not failed[strength(task, at) > 0.5].any()
    assert failed[~degenerate].mean() < 0.002
    # Circles that touch have their one point, with a warning.
    assert (solution.notes.warned if task == "distances" else failed)[degenerate].all()
    for role, points in zip(figure.new, solution.points):
        assert np.abs(points - at[role])[~failed & ~degenerate].max() < 2e-5
    for name, column in solution.results.items():
        assert np.isfinite(column[~failed]).all(), name
        if name.startswith("check"):
            assert np.abs(column[~failed]).max() < 1e-5, name


@pytest.mark.parametrize("layout", [scattered, on_a_grid])
def test_inaccessible_distance_in_every_layout(layout):
    at = layout("hansen")
    base = np.linalg.norm(at["target_p"] - at["target_q"], axis=1)
    solution = inaccessible_distance(base, list(measure("hansen", at).values()))
    good = ~solution.notes.failed
    assert good[strength("hansen", at) > 0.5].all()
    assert (
        np.abs(solution.results["distance"] - np.linalg.norm(at["point_a"] - at["point_b"], axis=1))[good].max() < 1e-5
    )
    assert (solution.results["m_dist"][good] > 0).all()


@pytest.mark.parametrize("task", ["polar", "bearings", "iterative", "resection", "hansen"])
@pytest.mark.parametrize("turns", [-1, 1])
def test_a_full_turn_changes_nothing(task, turns):
    at, figure = scattered(task, 200), TASKS[task][0]
    values = {name: value + turns * 400 * GON * ("angle" in name) for name, value in measure(task, at).items()}
    solution = figure.solve(at, values, DEFAULT_SETTINGS)
    assert np.abs(solution.points[0] - at[figure.new[0]])[strength(task, at) > 0.5].max() < 2e-5


@pytest.mark.parametrize("step", [1e-3, 10.0, 1e6])
@pytest.mark.parametrize("reach", [0.01, 500.0, 1e5, 1e9])
def test_iteration_is_bounded_and_exact_at_flat_angles(step, reach):
    a, b = np.array([[0.0, 0.0]]), np.array([[4.75, 0.0]])
    solution = by_iteration(a, np.zeros(1), b, np.arctan2([-4.75], [reach]), step=step)
    assert solution.points[0][0] == pytest.approx((0, reach), abs=1e-5, rel=1e-6 if reach > 1e5 else 0)
    assert solution.results["iterations"][0] < 1500


def test_iteration_ends_when_the_tolerance_is_beyond_floating_point():
    at = scattered("bearings", 50) | {"ref_a": np.full((50, 2), np.nan), "ref_b": np.full((50, 2), np.nan)}
    values = measure("bearings", at)
    solution = by_iteration(at["point_a"], values["angle_a"], at["point_b"], values["angle_b"], tolerance=1e-300)
    assert np.abs(solution.points[0] - at["target"]).max() < 1e-6
    assert "tolerance_not_reached" in {found.code for row in solution.notes.problems().values() for found in row}


def test_danger_circle_passes_through_the_known_points():
    corners = list(scattered("resection", 100).values())[:3]
    centre, radius = circle_through(*corners)
    for corner in corners:
        assert np.linalg.norm(corner - centre, axis=1) == pytest.approx(radius, rel=1e-9)

"""Propagated errors and the spread warning, against simulated measurements."""

import numpy as np
import pytest
from smernik.core.classical.hansen import inaccessible_distance
from support.simulated.classical import GON, codes, noisy_copies, run, table

KNOWN = {"A": (0, 0), "B": (900, 150), "C": (1300, 900), "D": (-300, 800)}
NEW = {"P": (350, 620), "Q": (820, 1150), "R": (200, 1500), "S": (900, 1900), "T": (500, -700)}
COPIES = 3000
TOLERANCE = 4 / np.sqrt(2 * COPIES)
"""Four times the relative error of a standard deviation from so many samples."""
SINGLE = [
    ("polar", ["A B P"]),
    ("polar", ["A - P"]),
    ("bearings", ["A B - - P"]),
    ("bearings", ["A B C D P"]),
    ("iterative", ["A B B A P"]),
    ("angles", ["A B P", "A B T"]),
    ("distances", ["A B P", "A B T"]),
    ("resection", ["A B C P"]),
    ("hansen", ["A B P Q"]),
    ("hansen", ["A B P T"]),
]
CHAINS = [
    ("polar", ["R Q S", "P A Q", "Q P R", "A B P"]),
    ("bearings", ["A B - - P", "P C A P Q", "P Q Q A R"]),
    ("angles", ["A B P", "P C Q", "P Q R", "R Q S"]),
    ("distances", ["A B P", "P C Q", "P Q R", "R Q S"]),
    ("resection", ["A B C P", "D P C R", "R P C Q"]),
    ("hansen", ["P Q R S", "A B P Q"]),
]
COMBINED = [
    ("polar", ["A B P", "C D P"]),
    ("polar", ["A B P", "A D P"]),
    ("bearings", ["A B - - P", "B C - - P", "A C - - P"]),
    ("bearings", ["A B - - P", "B C - - P"]),
    ("angles", ["A B P", "B A P", "B C P"]),
    ("distances", ["A B P", "B C P", "D A P"]),
    ("resection", ["A B C P", "B C D P"]),
    ("hansen", ["A B P Q", "B C P Q"]),
    ("hansen", ["B D P Q", "B D P T"]),
    ("polar", ["A B P", "P A Q", "P A R", "Q P S", "R P S", "S Q T"]),
    ("polar", ["A B P", "P A Q", "Q P R", "R Q P"]),
]


@pytest.mark.parametrize(("task", "rows"), SINGLE + CHAINS + COMBINED)
def test_mean_errors_match_the_scatter(task, rows):
    solved, notes = run(task, KNOWN, noisy_copies(task, KNOWN, NEW, rows, COPIES))
    assert not notes.failed.any()
    names = np.array([name[0] for name in solved.points.ids])
    for name in set(names):
        errors, covariance = solved.points.yx[names == name] - NEW[name], solved.points.covariance[names == name][0]
        whitened = np.linalg.solve(np.linalg.cholesky(covariance), errors.T)
        assert whitened @ whitened.T / COPIES == pytest.approx(np.eye(2), abs=2 * TOLERANCE)
    for own in solved.determined.values():
        for row in range(len(rows)):
            y, x = (own[axis][row :: len(rows)].std() for axis in "yx")
            stated = [own[name][row] for name in ("m_y", "m_x", "m_xy")]
            assert stated == pytest.approx([y, x, np.sqrt((y**2 + x**2) / 2)], rel=TOLERANCE)
    # One in a thousand is expected. A row of Hansen's has two points to pass.
    alarms = np.array(["spread" in row for row in codes(notes)]).reshape(COPIES, -1)
    assert alarms.mean(axis=0).max() <= (0.005 if task == "hansen" else 0.003)


@pytest.mark.parametrize(("task", "rows"), COMBINED)
def test_a_blunder_is_a_warning_on_the_point(task, rows):
    columns = table(task, KNOWN | NEW, rows)
    assert not any("spread" in row for row in codes(run(task, KNOWN, columns)[1]))
    name = next(name for name in columns if name.startswith(("angle", "dist")))
    # In the longer tables, the second row only turns the figure about a point, which nothing can detect.
    columns[name][2 if len(rows) > 3 else 1] += 0.05 * GON if name.startswith("angle") else 0.1
    solved, _ = run(task, KNOWN, columns)
    assert any({"spread", "number_at_two_places"} & set(point) for point in codes(solved.points.notes))


@pytest.mark.parametrize("row", ["A B P Q", "A B P T", "A C Q B"])
def test_mean_error_of_the_inaccessible_distance(row):
    truth = KNOWN | NEW
    columns = noisy_copies("hansen", truth, {}, [row], COPIES)
    base = np.linalg.norm(np.subtract(*(truth[name] for name in row.split()[2:])))
    bases = np.random.default_rng(5).normal(base, 0.003 + 2e-6 * base, COPIES)
    results = inaccessible_distance(bases, [columns[f"angle_{number}"] for number in (1, 2, 3, 4)]).results
    assert results["m_dist"][0] == pytest.approx(results["distance"].std(), rel=TOLERANCE)

"""The course texts' examples, each within 0.2 mm."""

import numpy as np
import pytest
from smernik.core.classical.hansen import inaccessible_distance
from smernik.core.classical.polar import bearing_distance
from support.examples import COURSE_POINTS
from support.simulated.classical import GON, codes, positions, run_rows

KNOWN = {name: at for name, at in COURSE_POINTS.items() if name != "12"}
TO_12 = {"38": 241.49109, "64": 181.09324, "160": 125.16584}
PAIRS = {
    ("38", "64"): (483000.9099, 1231696.0508),
    ("64", "160"): (483000.9040, 1231696.0701),
    ("38", "160"): (483000.9196, 1231696.0636),
}
HANSEN_ANGLES = {"angle_1": 80.76986, "angle_2": 62.20126, "angle_3": 29.39704, "angle_4": 48.00640}


def close(expected):
    return pytest.approx(expected, abs=2e-4, rel=0)


def assert_sound(solved, notes):
    checks = [column for name, column in solved.results.items() if name.startswith("check")]
    assert checks and np.abs(checks).max() < 1e-5
    assert not notes.failed.any()


def test_bearing_and_distance():
    results = bearing_distance(np.array([COURSE_POINTS["123"]]), np.array([COURSE_POINTS["121"]])).results
    assert results["bearing"][0] / GON == pytest.approx(337.75565, abs=1e-5)
    assert results["back_brg"][0] / GON == pytest.approx(137.75565, abs=1e-5)
    assert results["distance"][0] == close(989.0237)
    assert abs(results["check_50"][0]) < 1e-12


@pytest.mark.parametrize(
    ("task", "row", "values"),
    [
        ("polar", "160 64 12", {"angle": 63.30265, "distance": 1944.811}),
        ("angles", "160 64 12", {"angle_a": 63.30265, "angle_b": 80.77048, "side": 1}),
        ("angles", "64 160 12", {"angle_b": 63.30265, "angle_a": 80.77048, "side": -1}),
        ("distances", "160 64 12", {"dist_a": 1944.811, "dist_b": 1707.8658, "side": 1}),
        ("distances", "64 160 12", {"dist_b": 1944.811, "dist_a": 1707.8658, "side": -1}),
    ],
)
def test_point_12(task, row, values):
    solved, notes = run_rows(task, KNOWN, [row], **values)
    assert positions(solved)["12"] == close(COURSE_POINTS["12"])
    assert codes(notes) == [[]]
    assert_sound(solved, notes)


@pytest.mark.parametrize("task", ["bearings", "iterative"])
def test_three_pairs_of_bearings_give_the_least_squares_point(task):
    rows = [f"{a} {b} - - 12" for a, b in PAIRS]
    angles = {"angle_a": [TO_12[a] for a, _ in PAIRS], "angle_b": [TO_12[b] for _, b in PAIRS]}
    solved, notes = run_rows(task, KNOWN, rows, **angles)
    own = solved.determined["target"]
    assert np.column_stack([own["y"], own["x"]]) == close(np.array(list(PAIRS.values())))
    assert_sound(solved, notes)
    assert codes(notes) == [[], [], []]

    dy, dx = (np.array(COURSE_POINTS["12"]) - [COURSE_POINTS[name] for name in TO_12]).T
    design = np.column_stack([dx, -dy]) / (dy**2 + dx**2)[:, None]
    misclosure = np.array(list(TO_12.values())) * GON - np.arctan2(dy, dx) % (2 * np.pi)
    assert positions(solved)["12"] == close(COURSE_POINTS["12"] + np.linalg.lstsq(design, misclosure, rcond=None)[0])
    assert solved.points.covariance[0] == pytest.approx((0.001 * GON) ** 2 * np.linalg.inv(design.T @ design), rel=1e-3)


def test_resection():
    solved, notes = run_rows("resection", KNOWN, ["160 64 38 12"], angle_ab=55.92687, angle_bc=60.39782)
    assert positions(solved)["12"] == close((483000.9101, 1231696.0500))
    auxiliary = [solved.results[name][0] / GON for name in ("phi", "psi", "gamma")]
    assert auxiliary == pytest.approx([63.3026, 77.4021, 142.9705], abs=1e-4)
    assert_sound(solved, notes)


def test_hansen():
    solved, notes = run_rows("hansen", COURSE_POINTS, ["12 160 P Q"], **HANSEN_ANGLES)
    assert positions(solved)["P"] == close((482501.1729, 1233329.1487))
    assert positions(solved)["Q"] == close((483916.6139, 1232896.2842))
    assert_sound(solved, notes)


def test_inaccessible_distance():
    solved = inaccessible_distance(np.array([1480.1503]), [np.array([angle * GON]) for angle in HANSEN_ANGLES.values()])
    assert solved.results["distance"][0] == close(1944.811)
    assert_sound(solved, solved.notes)

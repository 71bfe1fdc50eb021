"""Mean errors that say what the data show."""

import numpy as np
import pytest
from support.qgis_tools import points, run
from support.simulated.survey import noisy, setup
from support.simulated.survey_job import KNOWN, TRUTH, book, computed, given, written

ROUTES = pytest.mark.parametrize("algorithm", ["compute_survey", "polar_survey", "adjust_network"])


def by(algorithm, folder, rows, known, **parameters):
    source = "FIELD_BOOK" if algorithm == "compute_survey" else "OBSERVATIONS"
    return run(algorithm, **{source: written(folder, rows)}, POINTS=known, SCALE=1, **parameters)


@ROUTES
def test_the_known_points_own_mean_errors_reach_the_new_ones(tmp_path, algorithm):
    rows = book({"A": "F1 F2 N3"})
    exact = by(algorithm, tmp_path, rows, points(given(), m_xy=[0.001] * len(KNOWN))).by_id()["Ad0"]
    rough = by(algorithm, tmp_path, rows, points(given(), m_xy=[0.04] * len(KNOWN))).by_id()["Ad0"]
    assert exact["m_xy"] < 0.006 and 0.03 < rough["m_xy"] < 0.06
    assert exact["status"] == rough["status"] == "ok"


def test_a_rough_known_point_that_says_so_is_no_mistake(tmp_path):
    known, rows = given(N1=(0.25, 0, 0)), book({"FS": "N1 N2 N3 A B"})
    stated = [0.14 if name == "N1" else 0.005 for name in KNOWN]
    assert [row["point"] for row in computed(tmp_path, rows, known).rows("FINDINGS")] == ["N1"]
    result = computed(tmp_path, rows, POINTS=points(known, m_xy=stated))
    assert result.rows("FINDINGS") == []
    assert result.by_id()["FS"]["y"] == pytest.approx(TRUTH["FS"][0], abs=0.01)


@pytest.mark.parametrize("algorithm", ["compute_survey", "polar_survey"])
def test_a_mean_error_is_never_less_than_the_repeats_show(tmp_path, algorithm):
    moved = {**TRUTH, "S1": np.add(TRUTH["S1"], (0.055, 0, 0))}
    rows = setup(TRUTH, "A", ["F1", "F2", "N3", "S1"]) + setup(moved, "N3", ["A", "N1", "N2", "S1"])
    point = by(algorithm, tmp_path, rows, points(given())).by_id()["S1"]
    assert point["m_xy"] >= 0.055 / np.sqrt(2) - 0.001


@ROUTES
@pytest.mark.parametrize("seed", range(4))
def test_known_points_a_little_off_and_a_hand_held_pole_are_no_warning(tmp_path, algorithm, seed):
    random, rows = np.random.RandomState(seed), []
    for station, targets in {"FS": "N1 N2 N3 S1 S2", "N1": "N2 N3 A S1 S2", "N3": "N1 N2 A S2"}.items():
        held = {name: np.add(place, [*random.normal(0, 0.004, 2), 0]) for name, place in TRUTH.items()}
        rows += noisy(setup({**held, station: TRUTH[station]}, station, targets.split()), random)
    known = given(**{name: random.normal(0, 0.012, 3) for name in KNOWN})
    result = by(algorithm, tmp_path, rows, points(known))
    assert result.warnings == [] and {row["status"] for row in result.rows()} == {"ok"}

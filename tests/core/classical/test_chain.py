"""Rows that repeat a target or build on each other's points."""

import itertools

import numpy as np
import pytest
from smernik.core.classical import chain
from smernik.core.points import PointSet
from smernik.core.problems import RowNotes
from support.simulated.classical import TASKS, codes, noisy_copies, positions, run, table

KNOWN = {"A": (0, 0), "B": (900, 150), "007": (-300, 800)}
NEW = {"P": (350, 620), "Q": (820, 1150), "R": (200, 1500)}


def polar(rows, known=KNOWN, longer=None):
    columns = table("polar", KNOWN | NEW | {"7": KNOWN["007"]}, rows)
    for row, metres in (longer or {}).items():
        columns["distance"][row] += metres
    return run("polar", known, columns)


def test_the_order_of_rows_does_not_matter():
    rows = ["A B P", "B A P", "P A Q", "Q P R"]
    columns = noisy_copies("polar", KNOWN, NEW, rows, 1)
    expected = positions(run("polar", KNOWN, columns)[0])
    for order in itertools.permutations(range(4)):
        found = positions(run("polar", KNOWN, {name: column[list(order)] for name, column in columns.items()})[0])
        assert np.array([found[name] for name in expected]) == pytest.approx(np.array([*expected.values()]), abs=1e-9)


def test_a_failed_row_takes_only_its_descendants_with_it():
    solved, notes = polar(["Q P R", "P A Q", "A B P", "A B 7"], longer={2: -1e4})
    assert codes(notes) == [["point_not_computed"], ["point_not_computed"], ["distance_not_positive"], []]
    assert list(solved.points.ids) == ["7"]


def test_a_point_survives_one_failed_determination():
    solved, notes = polar(["A B P", "B A P", "P A Q"], longer={0: -1e4})
    assert notes.failed.tolist() == [True, False, False]
    assert codes(solved.points.notes)[0] == ["determinations_failed"]


def test_a_ring_with_no_way_in_fails():
    _, notes = polar(["P A Q", "Q A P", "A B R"])
    assert codes(notes) == [["circular_rows"], ["circular_rows"], []]


def test_a_row_that_closes_a_ring_checks_the_point_and_leaves_it():
    solved, notes = polar(["A B P", "P A Q", "Q P R", "R Q P"], longer={3: 0.5})
    assert codes(notes) == [[], [], [], ["only_a_check", "spread"]]
    assert positions(solved)["P"] == pytest.approx(NEW["P"], abs=1e-9)
    assert solved.determined["target"]["spread"][3] == pytest.approx(0.5)


def test_doubt_is_handed_down():
    _, notes = polar(["A B P", "B A P", "P A Q", "Q A R"], longer={0: 0.1})
    assert codes(notes) == [["spread"], ["spread"], ["stands_on_doubtful"], ["stands_on_doubtful"]]


def test_one_number_at_two_places_gives_two_points():
    solved, notes = polar(["A B P", "B A P", "007 A P", "P A Q"], longer={0: 7.0})
    found = positions(solved)
    assert found["P"] == pytest.approx(NEW["P"], abs=1e-9) and found["Q"] == pytest.approx(NEW["Q"], abs=1e-9)
    assert np.linalg.norm(np.subtract(found["P-2"], NEW["P"])) == pytest.approx(7.0)
    assert codes(notes) == [["parted_from_number"], *[["number_at_two_places"]] * 2, ["stands_on_doubtful"]]
    assert solved.points.notes.warned.all()


def test_rows_that_disagree_raise_the_mean_error():
    solved, _ = polar(["A B P", "A B P"], longer={0: 0.055})
    assert np.sqrt(np.trace(solved.points.covariance[0]) / 2) == pytest.approx(0.055 / np.sqrt(2), rel=0.01)


def test_a_known_target_is_compared_and_keeps_its_coordinates():
    solved, notes = polar(["A B P", "P A Q"], KNOWN | {"P": NEW["P"]}, longer={0: 0.5})
    assert codes(notes) == [["differs_from_known"], []]
    assert solved.determined["target"]["known_dp"][0] == pytest.approx(0.5)
    assert positions(solved)["Q"] == pytest.approx(NEW["Q"], abs=1e-9)


def test_a_listed_point_without_a_position_can_be_computed_and_used():
    solved, notes = polar(["P A Q", "A B P"], KNOWN | {"P": (np.nan, np.nan)})
    assert codes(notes) == [[], []]
    assert positions(solved)["Q"] == pytest.approx(NEW["Q"], abs=1e-9)


def test_a_row_without_a_target_leaves_the_others_alone():
    solved, notes = polar(["A B -", "A B P", "P A Q"])
    assert codes(notes) == [["empty_value"], [], []]
    assert solved.ids[solved.roles["station"][1:]].tolist() == ["A", "P"]


def test_leading_zeros_are_overlooked_when_nothing_else_matches():
    assert positions(polar(["7 A P"])[0])["P"] == pytest.approx(NEW["P"], abs=1e-9)


def test_a_copied_row_adds_no_precision():
    once, twice = (polar(["A B P"] * count)[0].points.covariance for count in (1, 2))
    assert twice == pytest.approx(once, rel=1e-9)


def test_a_point_with_many_doubtful_rows_notes_the_worst_few():
    solved, notes = polar(["A B P"] * 50, longer={row: row * 0.002 for row in range(50)} | {20: 0.149})
    noted = solved.points.notes.problems()[0]
    assert notes.warned.sum() > 30 and len(noted) == 3
    assert max(problem.values["spread"] for problem in noted) > 0.09


def test_a_straight_traverse_follows_the_textbook_law():
    legs, leg = 1100, 100.0
    truth = {str(number): (0.0, leg * number) for number in range(-1, legs + 1)}
    columns = table("polar", truth, [f"{number} {number - 1} {number + 1}" for number in range(legs)])
    solved, _ = run("polar", {name: truth[name] for name in ("-1", "0")}, columns)
    across = np.pi / 200_000 * leg * np.sqrt(legs * (legs + 1) * (2 * legs + 1) / 6)
    assert np.sqrt(np.diag(solved.points.covariance[-1])) == pytest.approx([across, 0.0032 * np.sqrt(legs)], rel=1e-6)


def test_batches_change_nothing_and_report_progress(monkeypatch):
    columns = noisy_copies("polar", KNOWN, NEW, ["A - P", "B - P", "P - Q"], 10)
    whole, _ = run("polar", KNOWN, columns)
    monkeypatch.setattr(chain, "_BATCH", 7)
    del columns["ref"]
    shares = []
    known = PointSet(list(KNOWN), list(KNOWN.values()))
    batched = chain.solve_rows(TASKS["polar"][0], known, columns, RowNotes(30), progress=shares.append)
    assert batched.points.yx == pytest.approx(whole.points.yx, abs=1e-9)
    assert batched.points.covariance == pytest.approx(whole.points.covariance, rel=1e-9)
    assert shares == sorted(shares) and len(shares) > 4 and shares[-1] == 1

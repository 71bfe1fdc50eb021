"""Each figure that has no answer fails with its own cause, and each weak one is a warning."""

import numpy as np
import pytest
from smernik.core.classical.hansen import inaccessible_distance
from smernik.core.classical.iterative import by_iteration
from smernik.core.classical.polar import bearing_distance
from smernik.core.problems import SurveyError
from support.simulated.classical import GON, TASKS, codes, positions, run, run_rows, table

KNOWN = {"A": (0, 0), "A2": (0, 0), "B": (100, 0), "C": (100, 100), "D": (800, 600), "nowhere": (np.nan, np.nan)}


@pytest.mark.parametrize(
    ("task", "row", "values", "code"),
    [
        ("polar", "A B P", (10, -5), "distance_not_positive"),
        ("polar", "A B P", (10, 0), "distance_not_positive"),
        ("polar", "A B P", (np.nan, 5), "empty_value"),
        ("polar", "A B P", (10, np.inf), "indeterminate"),
        ("polar", "A A2 P", (10, 5), "coincident"),
        ("polar", "A X P", (10, 5), "unknown_point"),
        ("polar", "A nowhere P", (10, 5), "unusable_point"),
        ("polar", "- B P", (10, 5), "empty_value"),
        ("polar", "A B -", (10, 5), "empty_value"),
        ("polar", "A B A", (10, 5), "same_point"),
        *[
            (task, *case)
            for task in ("bearings", "iterative")
            for case in [
                ("A B - - P", (20, 20), "parallel_rays"),
                ("A B - - P", (100, 300), "parallel_rays"),
                ("A B - - P", (0, 400), "parallel_rays"),
                ("A B - - P", (350, 50), "diverging_rays"),
                ("A B - - P", (50, 150), "diverging_rays"),
                ("A B - - P", (100, 0), "rays_meet_on_station"),
                ("A A2 - - P", (10, 20), "coincident"),
            ]
        ],
        ("angles", "A B P", (120, 80, 1), "angle_sum"),
        ("angles", "A B P", (350, 20, 1), "angle_sum"),
        ("angles", "A B P", (0, 80, 1), "interior_angle"),
        ("angles", "A A2 P", (50, 80, 1), "coincident"),
        ("distances", "A B P", (40, 59.999, 1), "circles_apart"),
        ("distances", "A B P", (20, 130, 1), "circles_nested"),
        ("distances", "A B P", (-70, 70, 1), "distance_not_positive"),
        ("resection", "A B C P", (350, 350), "on_danger_circle"),
        ("resection", "A B C P", (0, 0), "no_such_station"),
        ("resection", "A B C P", (100, 100), "no_such_station"),
        ("resection", "A B A2 P", (30, 40), "coincident"),
        ("hansen", "A B P Q", (50, 0, 50, 150), "hansen_collinear"),
        ("hansen", "A B P Q", (50, 150, 50, 50), "hansen_diverging"),
        ("hansen", "A B P Q", (0, 50, 50, 0), "hansen_no_base"),
        ("hansen", "A B P P", (50, 50, 50, 50), "same_point"),
    ],
)
def test_failure(task, row, values, code):
    solved, notes = run_rows(task, KNOWN, [row], **dict(zip([*TASKS[task][1], "side"], values)))
    assert notes.failed[0] and codes(notes) == [[code]]
    assert not len(solved.points.ids)
    assert solved.results and np.isnan(list(solved.results.values())).all()


@pytest.mark.parametrize(
    ("task", "row", "new", "code"),
    [
        ("bearings", "A B - - P", {"P": (50, 900)}, "flat_intersection"),
        ("angles", "A B P", {"P": (50, 5)}, "flat_intersection"),
        ("distances", "A B P", {"P": (40, 0)}, "flat_intersection"),
        ("distances", "A D P", {"P": (400, 300)}, "flat_intersection"),
        ("resection", "A B C P", {"P": (-1, 101)}, "near_danger_circle"),
        ("resection", "A B C P", {"P": (-3000, 2000)}, "no_good_angle"),
        ("resection", "A B D P", {"P": (-1193, 703)}, "weak_figure"),
        ("hansen", "A B P Q", {"P": (-200, 200), "Q": (300, 200)}, "hansen_ratio"),
    ],
)
def test_warning(task, row, new, code):
    solved, notes = run(task, KNOWN, table(task, KNOWN | new, [row]))
    assert notes.warned[0] and codes(notes) == [[code]]
    assert positions(solved)["P"] == pytest.approx(new["P"], abs=1e-5)
    assert codes(solved.points.notes)[0] == [code]


def test_the_gap_and_the_distance_from_the_danger_circle_are_given():
    _, notes = run_rows("distances", KNOWN, ["A B P"], dist_a=40, dist_b=59.75, side=1)
    assert notes.problems()[0][0].values["gap"] == pytest.approx(0.25)
    solved, _ = run("resection", KNOWN, table("resection", KNOWN | {"P": (-1, 101)}, ["A B C P"]))
    assert solved.results["danger"][0] == pytest.approx(np.sqrt(2))


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize("known", [KNOWN, {}])
def test_an_empty_table_has_its_columns(task, known):
    solved, _ = run(task, known, table(task, {}, []))
    assert solved.results and {len(column) for column in solved.results.values()} == {0}
    assert solved.points.yx.shape == (0, 2)


def test_tasks_without_new_points():
    assert codes(bearing_distance(np.ones((1, 2)), np.ones((1, 2))).notes) == [["coincident"]]
    assert codes(inaccessible_distance(np.array([-1.0]), np.full((4, 1), 50 * GON)).notes) == [
        ["distance_not_positive"]
    ]
    assert inaccessible_distance(np.empty(0), np.empty((4, 0))).results["m_dist"].shape == (0,)


@pytest.mark.parametrize("options", [{"step": 0}, {"step": np.nan}, {"tolerance": 0}])
def test_iteration_refuses_a_step_or_tolerance_that_cannot_end(options):
    with pytest.raises(SurveyError, match="bad_iteration"):
        by_iteration(np.zeros((1, 2)), np.zeros(1), np.ones((1, 2)), np.ones(1), **options)

import numpy as np
import pytest
from smernik.core.fieldwork.settings import LimitSet, Rules
from smernik.core.fieldwork.traverse.closure import Distribution, Figure, close
from smernik.core.problems import SurveyError
from smernik.i18n import describe, describe_all
from support.simulated.survey import GON, noisy, setup
from support.simulated.traverses import KINDS, KNOWN, blunder_hits, computed, simulated, spoil_angle, spoil_side


def example(kind="both", new=4):
    return simulated(kind, np.random.default_rng(7), new)


def assert_true_points(result, truth, ids):
    assert sorted(result.points.id) == sorted(ids)
    found = np.column_stack([result.points.columns()[axis] for axis in "yxz"])
    assert np.abs(found - [truth[key] for key in result.points.id]).max() < 1e-6


def note(result, point=0):
    return describe_all(result.points.notes.problems().get(point, []))


def refused(*arguments, **options):
    with pytest.raises(SurveyError) as error:
        computed(*arguments, **options)
    return describe(error.value.problem)


def without(rows, *sights):
    return [row for row in rows if (row["station"], row["target"]) not in sights]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_found_and_gives_the_truth(kind):
    random = np.random.default_rng(1)
    for trial in range(20):
        truth, route, rows = simulated(kind, random, 2 + trial % 5, bend=2.5)
        new = [key for key in route if key not in KNOWN]
        for given in ("", ", ".join(route), ",".join(route[::-1])):
            result = computed(truth, rows, given)
            assert result.traverses["kind"].tolist() == [KINDS[kind]]
            assert_true_points(result, truth, new)
        assert computed(truth, rows).traverses["route"][0] == ", ".join(route)


def test_a_traverse_worked_by_hand():
    # 100 m along +X, then 300 m along +Y. Each angle is 0.01 gon too large, and the end lies 0.08 m further in Y.
    figure = Figure(
        np.zeros(2), np.array([300.08, 100.04]), np.array([0.01, 300.01, 100.01]) * GON, np.array([100.0, 300])
    )
    closure = close(figure)
    assert closure.angular / GON == pytest.approx(-0.03) and closure.corrections / GON == pytest.approx([-0.01] * 3)
    assert closure.gap == pytest.approx([0.08, 0.04])
    assert closure.yx[1] == pytest.approx([0, 100.04], abs=1e-9)
    assert close(figure, Distribution.LENGTHS).yx[1] == pytest.approx([0.02, 100.01])


def test_a_traverse_along_an_axis_spreads_the_cross_error_by_length():
    figure = Figure(np.zeros(2), np.array([0.08, 400]), np.array([0, 200.0001, np.nan]) * GON, np.array([100.0, 300]))
    assert close(figure).yx[1] == pytest.approx([0.02, 100], abs=2e-4)


@pytest.mark.parametrize(
    ("kind", "distribution"), [*((k, Distribution.DIFFERENCES) for k in KINDS), ("both", Distribution.LENGTHS)]
)
def test_mean_errors_agree_with_monte_carlo(kind, distribution):
    truth, _, rows = example(kind, 3)
    random, exact = np.random.default_rng(2), computed(truth, rows, distribution=distribution).points
    runs = [computed(truth, noisy(rows, random), distribution=distribution).points for _ in range(400)]
    for axis in "yx":
        # Four standard errors of a deviation from 400 runs.
        assert np.std([run.columns()[axis] for run in runs], axis=0) == pytest.approx(
            exact.columns()[f"m_{axis}"], rel=0.14
        )


@pytest.mark.parametrize("kind", KINDS)
def test_mean_errors_agree_with_numerical_derivatives(kind):
    truth, _, rows = example(kind, 3)
    rows = [
        {key: row[key] for key in ("station", "target", "direction")}
        | {"distance": row["slope_dist"] * np.sin(row["zenith"] * GON)}
        for row in rows
    ]
    exact, squares = computed(truth, rows).points, np.zeros((2, 3))
    for place, row in enumerate(rows):
        for key, sigma in (("direction", 0.001), ("distance", 0.003 + 2e-6 * row["distance"])):
            moved = computed(truth, [*rows[:place], {**row, key: row[key] + sigma}, *rows[place + 1 :]]).points
            squares += [(moved.columns()[axis] - exact.columns()[axis]) ** 2 for axis in "yx"]
    assert np.sqrt(squares) == pytest.approx(np.array([exact.m_y, exact.m_x]), rel=1e-3)


@pytest.mark.parametrize("kind", ["both", "start", "end", "closed"])
@pytest.mark.parametrize("is_angle", [True, False])
def test_the_wrong_angle_or_side_is_named(kind, is_angle):
    failed, first, listed = blunder_hits(kind, is_angle, 40)
    assert failed >= 25 and first >= 0.7 * failed and listed >= 0.95 * failed


def test_a_failed_misclosure_gives_value_limit_and_suspect():
    truth, _, rows = example()
    spoil_angle(rows, "502", "503", 1)
    result = computed(truth, rows)
    assert "-1.0000 gon (limit 0.0566 gon)" in note(result) and "angle at 502 is wrong, by 1.0000 gon" in note(result)
    assert result.points.notes.warned.all()
    assert "angular" not in note(computed(truth, rows, rules=Rules(LimitSet.NONE)))


@pytest.mark.parametrize(("station", "ahead"), [("A", "501"), ("B", "OB")])
def test_a_wrong_orientation_is_named(station, ahead):
    truth, _, rows = example()
    spoil_angle(rows, station, ahead, 30)
    assert f"angle at {station} or its orientation is wrong, by 30.0000 gon" in note(computed(truth, rows))


def test_what_cannot_be_told_is_not_guessed():
    truth, _, rows = example("neither")
    spoil_side(rows, ("501", "502"), 5)
    assert "cannot be told" in note(computed(truth, rows))
    truth, _, rows = example()
    spoil_angle(rows, "501", "502", 5)
    spoil_side(rows, ("503", "504"), 30)
    result = computed(truth, rows)
    assert "No single angle or side" in note(result) and result.traverses["suspect"][0] == ""


def test_parallel_sides_are_told_apart_only_by_their_two_ways():
    truth, _, rows = simulated("both", np.random.default_rng(3), 3, bend=0)
    spoil_side(rows, ("502", "503"), 2)
    assert "fit nearly as well" in note(computed(truth, rows))
    next(row for row in rows if (row["station"], row["target"]) == ("503", "502"))["slope_dist"] -= 2
    text = note(computed(truth, rows))
    assert "side 502–503 is wrong" in text and "502–503 differ by" in text and "as well" not in text


def test_two_way_distances_are_averaged():
    truth, _, rows = example()
    for row, error in zip((row for row in rows if {row["station"], row["target"]} == {"501", "502"}), (0.01, -0.01)):
        row["slope_dist"] += error
    assert computed(truth, rows).traverses["mis_pos"][0] < 1e-4


def test_the_height_misclosure_is_spread_and_tested():
    truth, route, rows = example()
    result = computed({**truth, "B": np.add(truth["B"], [0, 0, 0.5])}, rows)
    way = np.cumsum(np.hypot(*np.diff([truth[key][:2] for key in route], axis=0).T))
    assert result.points.z - [truth[key][2] for key in route[1:-1]] == pytest.approx(0.5 * way[:-1] / way[-1])
    assert f"height misclosure is 0.500 m (limit {0.004 * way[-1] ** 0.5 + 0.05:.3f} m)" in note(result)
    result = computed({**truth, "A": (*truth["A"][:2], np.nan)}, rows)
    assert_true_points(result, truth, route[1:-1])
    assert "unchecked" in note(result)


def test_geometry_limits_are_czech():
    truth, _, rows = example("open", 4)
    assert "3 breaks (limit 2)" in note(computed(truth, rows)) and "limit 250.000 m" in note(computed(truth, rows))
    assert not computed(truth, rows, rules=Rules(LimitSet.SLOVAK)).points.notes.warned.any()
    truth, _, rows = example("both", 20)
    assert "limit 2000.000 m" in note(computed(truth, rows))


def test_ends_on_which_nobody_stood():
    truth, route, rows = example("neither")
    result = computed(truth, [row for row in rows if row["station"] not in "AB"])
    assert_true_points(result, truth, route[1:-1])


def test_a_ring_that_is_closed_by_a_second_setup():
    truth, route, rows = example("closed")
    for targets in (["504", "501"], ["504", "OA"]):
        result = computed(truth, without(rows, ("A", "504")) + setup(truth, "A", targets, 77))
        assert_true_points(result, truth, route[1:-1])
        assert abs(result.traverses["mis_angle"][0]) < 1e-9 and result.traverses["angles"][0] == 5


def test_a_station_occupied_twice_is_averaged_and_tested():
    truth, _, rows = example()
    again = setup(truth, "502", ["501", "503"], 123)
    spoil_angle(again, "502", "503", 0.08)
    result = computed(truth, rows + again)
    assert result.traverses["mis_angle"][0] / GON == pytest.approx(-0.04) and "angles at 502 differ" in note(result)


def test_an_offset_sight_reaches_the_point():
    truth, route, rows = example("open", 2)
    level = rows[-1]["slope_dist"] * np.sin(rows[-1]["zenith"] * GON)
    rows[-1] = {
        "station": "501",
        "target": "502",
        "distance": (level**2 - 4) ** 0.5 - 1,
        "off_along": 1,
        "off_right": 2,
        "direction": rows[-1]["direction"] - np.arcsin(2 / level) / GON,
    }
    assert computed(truth, rows).yx[-1] == pytest.approx(truth["502"][:2], abs=1e-6)


def test_a_known_point_on_the_way_cuts_the_route():
    truth, route, rows = example("both", 5)
    for given in ("", ",".join(["OA", *route, "OB"])):
        result = computed(truth, rows, given, known=(*KNOWN, "503"))
        assert result.traverses["route"].tolist() == ["A, 501, 502, 503", "503, 504, 505, B"]
        assert_true_points(result, truth, ["501", "502", "504", "505"])


def test_spare_sights_are_checks():
    truth, _, rows = example()
    rows = [row for row in rows if row["station"] != "502"] + setup(truth, "502", ["501", "503", "OB"])
    assert computed(truth, rows).sightings["used_as"][-1] == "check"
    spoil_angle(rows, "502", "OB", 1)
    assert computed(truth, rows).points.notes.warned.tolist() == [False, True, False, False]


def test_an_ambiguous_route_is_said():
    truth, route, rows = example()
    truth["9"] = tuple(np.add(truth["502"], 30))
    rows = [row for row in rows if row["station"] != "502"] + setup(truth, "502", ["501", "503", "9"])
    assert_true_points(computed(truth, rows), truth, route[1:-1])
    rows += setup(truth, "9", ["502"])
    assert "from 502 it may go to 501, 503, 9" in refused(truth, rows)
    assert_true_points(computed(truth, rows, ",".join(route)), truth, route[1:-1])
    assert "from 502 it may go to 503, 9" in refused(truth, [r for r in rows if r["station"] in ("A", "501", "502")])


def test_a_broken_traverse_does_not_pass_for_two_open_ones():
    truth, _, rows = example()
    assert "No setup on 503 has directions to both 502 and 504" in refused(truth, without(rows, ("503", "502")))
    assert "No setup on 504 has directions to both 503 and B" in refused(truth, without(rows, ("504", "B")))
    assert "No setup on 501 has directions to both A and 502" in refused(truth, without(rows, ("501", "A")))
    for ends in (("502", "503"), ("504", "B")):
        cut = [{**row, "slope_dist": None} if {row["station"], row["target"]} == set(ends) else row for row in rows]
        assert f"side {'–'.join(ends)} has no horizontal distance" in refused(truth, cut)


@pytest.mark.parametrize(
    ("route", "cause"),
    [
        ("A,501,77", "names 77"),
        ("501,502", "no known point"),
        ("A,B", "no side to a new point"),
        (",", "no side to a new point"),
        ("A,501,502,501", "501 twice"),
        ("A,501,A", "A twice"),
        ("A,502,503", "A–502 has no"),
    ],
)
def test_a_bad_route_is_refused(route, cause):
    truth, _, rows = example()
    assert cause in refused(truth, rows, route)


@pytest.mark.parametrize("kind", ["closed", "open"])
def test_nothing_is_turned_at_random(kind):
    truth, _, rows = example(kind)
    assert "rotation about A" in refused(truth, without(rows, ("A", "OA"), ("A", "OC")))


def test_a_book_with_one_sighting_lost_never_gives_a_wrong_point():
    for kind in KINDS:
        truth, _, rows = example(kind, 3)
        solved = 0
        for lost in range(len(rows)):
            try:
                result = computed(truth, rows[:lost] + rows[lost + 1 :])
            except SurveyError:
                continue
            solved += 1
            assert_true_points(result, truth, result.points.id)
        assert solved


def test_the_order_of_the_setups_does_not_matter():
    random = np.random.default_rng(5)
    for kind in KINDS:
        truth, route, rows = example(kind)
        shuffled = [rows[place] | {"setup": "1"} for place in random.permutation(len(rows))]
        assert_true_points(computed(truth, shuffled), truth, [key for key in route if key not in KNOWN])


def test_a_wrong_orientation_point_warns_every_point():
    truth, _, rows = example("open", 2)
    spoil_angle(rows, "A", "OC", 1)
    result = computed(truth, rows, rules=Rules(LimitSet.SLOVAK))
    assert result.points.notes.warned.all() and "has a residual of" in note(result, 1)

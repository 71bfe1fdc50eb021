import numpy as np
import pytest
from scipy.optimize import least_squares
from smernik.core.fieldwork.jobs.polar import compute_polar
from smernik.core.fieldwork.polar.survey import polar_survey
from smernik.core.fieldwork.reduction import reduce_observations
from smernik.core.fieldwork.scale import ScaleRule
from smernik.core.fieldwork.settings import FieldSettings, LimitSet, Rules
from smernik.core.problems import RowNotes
from support.simulated.survey import GON, noisy, observations, point_set, setup

LOCAL = {
    "A": (0, 0, 0),
    "B": (300, 20, 8),
    "C": (120, 280, -5),
    "D": (-150, 190, 3),
    "S": (90, 100, 2),
    "T": (170, 140, 4),
    "1": (60, 70, 1),
    "2": (140, 60, -2),
    "3": (200, 170, 6),
}
TRUTH = {key: np.add(value, (612000, 1131000, 400)) for key, value in LOCAL.items()}


def solve(rows, truth=TRUTH, known="ABCD", limit_set=LimitSet.CZECH):
    settings = FieldSettings(rules=Rules(limit_set), scale=ScaleRule(fixed=1.0), known_error=0.0)
    job = compute_polar(observations(rows), point_set(truth, known), settings)
    return job, job.row_notes


def new_points(job):
    return dict(zip(job.points.id, np.column_stack([job.points.yx, job.points.z])))


def codes(notes, row):
    return [found.code for found in notes.problems().get(row, [])]


def assert_true(result, ids, truth=TRUTH, axes=3):
    found = new_points(result)
    assert sorted(found) == sorted(ids)
    for key in ids:
        assert found[key][:axes] == pytest.approx(truth[key][:axes], abs=1e-5)


@pytest.mark.parametrize("zero", [0.0, 1e-9, 200.0, 399.99999, 123.4])
def test_a_known_station(zero):
    result, notes = solve(setup(TRUTH, "A", "BC12", zero))
    assert_true(result, "12")
    assert np.cos(result.polar.stations.shift[0] - zero * GON) == pytest.approx(1, abs=1e-15)
    assert not notes.problems() and not result.setup_notes.problems()


def test_the_shift_is_weighted_by_distance_and_m0_is_not():
    truth = {"A": (0, 0, 0), "B": (0, 300, 0), "C": (100, 0, 0)}
    rows = [{"station": "A", "target": "B", "direction": 0.004}, {"station": "A", "target": "C", "direction": 99.996}]
    result, _ = solve(rows, truth, "ABC")
    assert result.polar.stations.shift / GON == pytest.approx([399.998])
    assert result.polar.sightings.residual / GON == pytest.approx([-0.002, 0.006])
    assert result.polar.stations.m0 / GON == pytest.approx([np.hypot(0.002, 0.006)])


def test_setups_in_any_order_build_on_each_other():
    setups = [setup(TRUTH, "T", "S3", 10), setup(TRUTH, "S", "AT2", 20), setup(TRUTH, "A", "BCS1", 30)]
    result, _ = solve([row for rows in setups for row in rows])
    assert_true(result, "ST123")
    assert result.polar.stations.method.tolist() == ["computed", "computed", "known"]


MIXES = {
    "two with distances": ("AB", "AB"),
    "resection": ("ABC", ""),
    "resection on four": ("ABCD", ""),
    "three directions and a distance": ("ABC", "B"),
    "an angle and three distances": ("AB", "BCD"),
    "distances alone": ("", "ABC"),
}


@pytest.mark.parametrize("mix", MIXES)
def test_free_stations_of_every_mix_and_layout(mix):
    random, solved = np.random.default_rng(4), 0
    for _ in range(40):
        truth = {key: (*random.uniform(-300, 300, 2) + (7e5, 1.1e6), 0) for key in "ABCDS"}
        rows = setup(truth, "S", MIXES[mix][0], random.uniform(0, 400), only=["direction"])
        result, notes = solve(rows + setup(truth, "S", MIXES[mix][1], only=["distance"]), truth)
        if not notes.failed.all():
            assert_true(result, "S", truth, axes=2)
            solved += 1
    assert solved >= 39


def test_a_free_station_is_the_least_squares_one():
    rows = noisy(setup(TRUTH, "S", "ABCD", 77, only=["direction", "distance"]), np.random.default_rng(2), 0.005, 0.01)
    targets, directions, distances = (
        np.array(v) for v in zip(*((TRUTH[r["target"]][:2], r["direction"], r["distance"]) for r in rows))
    )

    def misfit(unknown):
        delta = targets - TRUTH["S"][:2] - unknown[:2]
        turned = (np.arctan2(*delta.T) / GON - unknown[2] - directions + 200) % 400 - 200
        return np.r_[turned / 0.001, (np.hypot(*delta.T) - distances) / (0.003 + 2e-6 * distances)]

    expected = TRUTH["S"][:2] + least_squares(misfit, [0, 0, 77], xtol=1e-14, ftol=1e-14).x[:2]
    assert new_points(solve(rows)[0])["S"][:2] == pytest.approx(expected, abs=1e-6)


def test_free_stations_that_are_not_fixed():
    def cause(rows, truth=TRUTH):
        return codes(solve(rows, truth, "ABC")[0].setup_notes, 0)

    assert cause(setup(TRUTH, "S", "AB", only=["direction"])) == ["too_few_for_free_station"]
    assert cause(setup(TRUTH, "S", "AB", only=["distance"])) == ["two_free_stations"]
    circle = {key: (200 * np.sin(angle), 200 * np.cos(angle), 0) for key, angle in zip("ABCS", (0, 1, 2.2, 4))}
    rows = setup(circle, "S", "ABC", only=["direction"])
    assert cause(rows, circle) == ["free_station_not_fixed"]
    for seed in range(20):
        notes = solve(noisy(rows, np.random.default_rng(seed)), circle, "ABC")[0].setup_notes
        assert notes.failed[0] or notes.warned[0]


def test_heights_from_a_free_station_need_no_instrument_height():
    rows = setup(TRUTH, "S", "ABC1", only=["direction", "zenith", "slope_dist", "h_target"])
    found = new_points(solve(rows)[0])
    assert found["1"] == pytest.approx(TRUTH["1"], abs=1e-5) and np.isnan(found["S"][2])
    resected = setup(TRUTH, "S", "ABC", only=["direction", "zenith", "h_station", "h_target"])
    assert_true(solve(resected)[0], "S")


def test_a_free_stations_number_used_for_another_place():
    moved = {**TRUTH, "S": TRUTH["T"]}
    result, _ = solve(setup(TRUTH, "S", "AB1", setup="1") + setup(moved, "S", "BC3", setup="2"))
    found = new_points(result)
    assert found["3"] == pytest.approx(TRUTH["3"], abs=1e-5) and found["1"] == pytest.approx(TRUTH["1"], abs=1e-5)
    assert found["S"] == pytest.approx(TRUTH["S"], abs=1e-5) and found["S-2"] == pytest.approx(TRUTH["T"], abs=1e-5)
    assert [(finding.cause.value, finding.point) for finding in result.findings] == [("number_reused", "S")]


def test_offsets_run_along_the_sight_and_to_its_right():
    truth = {"A": (0, 0, 0), "B": (0, 500, 0), "P": (50, 0, 0)}
    rows = setup(truth, "A", "B") + setup(truth, "A", "P", off_along=2.0, off_right=1.0)
    assert new_points(solve(rows, truth, "AB")[0])["P"][:2] == pytest.approx((52, -1))


def test_a_point_measured_twice_and_a_check():
    moved = {**TRUTH, "1": TRUTH["1"] + (0.03, 0.04, 0), "C": TRUTH["C"] + (0.5, 0, 0)}
    result, notes = solve(setup(TRUTH, "A", "BD1") + setup(moved, "B", "AD1") + setup(moved, "B", "C", role="detail"))
    assert new_points(result)["1"] == pytest.approx(TRUTH["1"] + (0.015, 0.02, 0), abs=1e-5)
    assert (result.points.dp[0], result.points.s_xy[0]) == pytest.approx((0.05, 0.05 / 2**0.5))
    assert result.polar.sightings.dp[-1] == pytest.approx(0.5) and "check_differs" in codes(notes, 6)
    assert result.polar.points.yx[2] == pytest.approx(TRUTH["C"][:2])


def test_a_bad_orientation_warns_all_that_is_built_on_it():
    rows = setup(TRUTH, "A", "BCS") + setup(TRUTH, "S", "A2")
    rows[1]["direction"] += 0.3
    result, notes = solve(rows)
    assert notes.warned[1] and result.point_notes.warned.all() and "may_be_off" in codes(result.setup_notes, 1)
    # A mistake is one under any decree.
    assert solve(rows, limit_set=LimitSet.NONE)[0].point_notes.warned.all()


def test_rows_that_give_nothing_say_why():
    rows = (
        setup(TRUTH, "A", "B1")
        + setup(TRUTH, "A", "2", role="orientation")
        + setup(TRUTH, "A", "3", only=["direction"])
    )
    result, notes = solve(rows + setup(TRUTH, "C", "T"))
    assert [codes(notes, row) for row in (2, 3, 4)] == [["unknown_point"], ["not_polar"], ["setup_not_solved"]]
    assert codes(result.setup_notes, 0) == ["few_orientations"] and list(new_points(result)) == ["1"]


def test_the_czech_limits_on_geometry():
    truth = {**TRUTH, "F": TRUTH["A"] + (0, 1200, 0)}
    rows = setup(truth, "A", "BCF") + setup(truth, "A", "1", off_right=31.0)
    notes = solve(rows, truth)[1]
    assert codes(notes, 2) == ["polar_too_long", "past_the_orientation"] and codes(notes, 3) == [
        "polar_offset_too_long"
    ]
    assert not solve(rows, truth, limit_set=LimitSet.SLOVAK)[1].problems()


def test_mean_errors_against_monte_carlo():
    plane = {"only": ["direction", "distance"]}
    rows = setup(TRUTH, "S", "ABT12", **plane) + setup(TRUTH, "T", "S23", **plane)
    rows += setup(TRUTH, "3", "TC1", **plane) + setup(TRUTH, "D", "AC1", **plane)
    random, expected = np.random.default_rng(7), solve(rows)[0].points
    settings, known = FieldSettings(scale=ScaleRule(fixed=1.0)), point_set(TRUTH, "ABCD")
    surveys = (
        reduce_observations(observations(noisy(rows, random)), known, RowNotes(len(rows)), settings) for _ in range(500)
    )
    runs = [polar_survey(survey, settings).points.select(np.arange(len(known), len(survey.ids))) for survey in surveys]
    for axis in "yx":
        assert np.std([getattr(run, axis) for run in runs], axis=0) == pytest.approx(
            getattr(expected, f"m_{axis}"), rel=0.1
        )

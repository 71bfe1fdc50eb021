"""Books as they come from the field: every figure, and every usual mistake."""

import numpy as np
import pytest
from support.simulated.survey_job import KNOWN, TRAVERSE, TRUTH, book, computed, details, error, given, row

OPEN = {"A": "F1 F2 S1", "S1": "A S2", "S2": "S1 S3", "S3": "S2"}
PLANS = {
    "traverse": TRAVERSE,
    "backwards": dict(reversed(TRAVERSE.items())),
    "known stations only": {"A": "F1 F2", "B": "F3 F4"},
    "open traverse": OPEN,
    "unoriented traverse": {**TRAVERSE, "A": "S1", "B": "S3"},
    "free station on detail points": {"FS": "S2d0 S2d1 S1d0", **TRAVERSE},
}


def changed(rows, at, **values):
    return [{**row, **values} if row["station"] == at else row for row in rows]


def warned(result):
    return {point["id"] for point in result.rows() if point["status"] != "ok"}


def named(result):
    return [(row["cause"], row["station"] or "", row["point"] or "") for row in result.rows("FINDINGS")]


def worst_ok(result):
    passed = [point for point in result.rows() if point["status"] == "ok"]
    return max((max(error(point), abs(point["z"] - TRUTH[point["id"]][2])) for point in passed), default=0)


@pytest.mark.parametrize("name", PLANS)
def test_every_figure_gives_all_its_points(tmp_path, name):
    plan = PLANS[name]
    result = computed(tmp_path, book(plan))
    assert set(result.by_id()) == {point for station in plan for point in (station, *details(station))} - set(KNOWN)
    assert all(error(point) < 4 * point["m_xy"] for point in result.rows())
    # The open traverse is 300 m long, and the decree allows 250.
    assert warned(result) == ({"S1", "S2", "S3"} if plan is OPEN else set())
    assert worst_ok(result) < 0.025


def test_a_rule_that_a_setup_breaks_is_noted_at_its_points(tmp_path):
    assert "1 orientation(s)" in computed(tmp_path, book({"A": "F1"})).by_id()["Ad0"]["note"]
    narrow = computed(tmp_path, book({"FS": "B S3 F3", "B": "F3 F4 S3"})).by_id()["FS"]
    assert (narrow["status"], "No angle at the station" in narrow["note"]) == ("warning", True)


def test_heights_are_given_only_where_the_data_hold_them(tmp_path):
    flat = computed(tmp_path, book(only=("direction", "distance")))
    unlevelled = computed(tmp_path, book(), {name: place[:2] for name, place in given().items()})
    for result in (flat, unlevelled):
        assert [(point["z"], point["status"]) for point in result.rows()] == [(None, "ok")] * 18
    no_instrument = computed(tmp_path, book(only=("direction", "zenith", "slope_dist", "h_target")))
    assert not warned(no_instrument)
    assert worst_ok(no_instrument) < 0.01


def test_a_wrong_target_height_is_left_out_and_costs_nothing(tmp_path):
    rows = book()
    row(rows, "S1", "S2")["h_target"] = 1.3
    result = computed(tmp_path, rows)
    assert "height difference S1 → S2" in result.log
    assert not warned(result)
    assert worst_ok(result) < 0.01


@pytest.mark.parametrize("station", ["A", "S2"])
@pytest.mark.parametrize("height", [1.25, 1.45])
def test_a_wrong_instrument_height_warns_the_points_of_its_setup(tmp_path, station, height):
    result = computed(tmp_path, changed(book(), station, h_station=height))
    assert named(result) == [("height", station, station)]
    assert float(result.rows("FINDINGS")[0]["suggest"]) == pytest.approx(1.55, abs=0.005)
    assert f"The instrument height on {station} is off" in result.by_id()[f"{station}d0"]["note"]
    assert worst_ok(result) < 0.01


def test_a_spire_with_target_height_zero_gets_the_height_that_was_aimed_at(tmp_path):
    rows = book({station: f"{targets} SPIRE" for station, targets in TRAVERSE.items()})
    rows = [{**row, "h_target": 0.0, "slope_dist": None} if row["target"] == "SPIRE" else row for row in rows]
    spire = computed(tmp_path, rows).by_id()["SPIRE"]
    assert error(spire) < 0.01
    assert spire["z"] == pytest.approx(TRUTH["SPIRE"][2] + 1.8, abs=0.01)


@pytest.mark.parametrize("sighted", ["", "FS"])
def test_a_free_stations_number_may_be_used_again(tmp_path, sighted):
    rows = changed(book({"FS": "N1 N2 N3", "A": f"F1 F2 {sighted}", "FT": "N1 N2 N3"}), "FT", station="FS")
    found = computed(tmp_path, rows).by_id()
    assert error({**found["FS-2"], "id": "FT"}) < 0.01
    assert all(error(found[name]) < 0.01 and found[name]["status"] == "ok" for name in ("FS", "FSd0", "FTd0"))


@pytest.mark.parametrize(("ties", "cause"), [("", "sees too few points"), ("N1", "tied to N1 alone")])
def test_a_station_that_nothing_ties_is_listed_with_its_points(tmp_path, ties, cause):
    result = computed(tmp_path, book({**TRAVERSE, "FS": ties}))
    assert "4 point(s) could not be computed: FS, FSd0" in result.log
    assert cause in result.report
    assert len(result.rows()) == 18


def test_a_mistyped_number_shows_as_a_point_on_another(tmp_path):
    rows = changed(book(), "S2", station="S22")
    row(rows, "A", "F1")["target"] = "F11"
    found = computed(tmp_path, rows).by_id()
    assert "from point S22. One of the numbers may be mistyped" in found["S2"]["note"]
    assert "from point F1." in found["F11"]["note"]
    assert error(found["S2d0"]) < 0.02


def test_a_station_typed_as_another_known_point_is_named(tmp_path):
    result = computed(tmp_path, changed(book(), "A", station="N3"))
    (finding,) = result.rows("FINDINGS")
    assert (finding["cause"], finding["station"], finding["suggest"]) == ("station_number", "N3", "A")
    assert "Change the number to A." in result.report and warned(result) >= set(details("A"))
    assert worst_ok(result) < 0.01


@pytest.mark.parametrize("name", ["A", "F1"])
@pytest.mark.parametrize("shift", [0.5, 1, 10])
def test_a_wrong_known_point_passes_no_wrong_point(tmp_path, name, shift):
    result = computed(tmp_path, book(), given(**{name: (shift, 0, 0)}))
    assert worst_ok(result) < 0.02
    assert name == "A" or named(result) == [("known_point", "", "F1")]


@pytest.mark.parametrize("others", [{}, {"FS": "N1 N2 N3"}])
@pytest.mark.parametrize("blunder", [0.15, 5])
def test_one_wrong_orientation_of_two_warns_the_points_of_that_setup(tmp_path, others, blunder):
    rows = book({"A": "F1 F2", **others})
    row(rows, "A", "F1")["direction"] += blunder
    result = computed(tmp_path, rows)
    assert warned(result) == set(details("A"))
    assert "allow the known points" not in result.log


@pytest.mark.parametrize("plan", [{"A": "F1 N3"}, {"A": "F1 S1 N3", "S1": "A"}])
def test_a_check_that_misses_warns_a_setup_with_an_unconfirmed_orientation(tmp_path, plan):
    rows = book(plan)
    row(rows, "A", "F1")["direction"] += 2
    row(rows, "A", "N3")["role"] = "detail"
    result = computed(tmp_path, rows)
    assert warned(result) == set(result.by_id())


def test_a_small_blunder_is_not_put_down_to_the_known_points(tmp_path):
    rows = book()
    row(rows, "A", "S1")["slope_dist"] += 0.06
    result = computed(tmp_path, rows)
    assert "book.csv, line 4: The distance A → S1 is off by 0.060 m." in result.log
    assert worst_ok(result) < 0.01


@pytest.mark.parametrize("seed", range(6))
def test_known_points_of_a_cadastre_cost_no_measurement_and_warn_no_point(tmp_path, seed):
    random = np.random.RandomState(seed)
    known = given(**{name: random.normal(0, 0.03, 3) for name in KNOWN})
    result = computed(tmp_path, book({**TRAVERSE, "FS": "N1 N2 N3", "N1": "N2 N3 A"}, seed), known)
    assert not result.warnings and not named(result)
    assert "allow the known points a mean error of about" in result.log
    assert not warned(result)
    assert all(error(point) < 4 * point["m_xy"] for point in result.rows())

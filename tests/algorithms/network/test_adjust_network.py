"""adjust_network and export_gama_file on a simulated survey."""

import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from support.qgis_tools import ordinates, points, refusal, run
from support.simulated.survey import noisy, setup

LOCAL = {
    "A": (0, 0, 0),
    "B": (420, 30, 12),
    "C": (60, 380, -8),
    "1": (190, 150, 5),
    "2": (350, 310, 9),
    "3": (-90, 200, 2),
}
TRUTH = {key: tuple(np.add(place, (483000.0, 1231700.0, 500.0)).tolist()) for key, place in LOCAL.items()}
TRUTH["spire"] = (483230.0, 1232200.0, 545.0)
KNOWN = {key: TRUTH[key] for key in "ABC"}
SIGHTS = {"A": "BC13", "B": "A12", "C": "A123", "1": "ABC2", "2": "BC1"}
SCALE = 0.99990762 * 6380703.6105 / (6380703.6105 + 503)
FIXED, CONSTRAINED, FREE = range(3)


def book(seed=None, scale=1.0, spire=True):
    rows = []
    for number, (station, targets) in enumerate(SIGHTS.items()):
        rows += setup(TRUTH, station, targets, 77 * number, scale=scale)
        if spire and station in "C2":
            only = ("direction", "zenith", "h_station", "h_target")
            rows += setup(TRUTH, station, ["spire"], 77 * number, scale=scale, only=only)
    return rows if seed is None else noisy(rows, np.random.default_rng(seed))


def adjusted(rows, known=KNOWN, **parameters):
    return run("adjust_network", **{"POINTS": points(known), "OBSERVATIONS": rows, "SCALE": 1, **parameters})


def assert_true(result, ids=("1", "2", "3", "spire"), tolerance=1e-4):
    found = result.by_id()
    assert set(found) == set(ids)
    for key, row in found.items():
        assert [row[axis] for axis in "yxz"] == pytest.approx(TRUTH[key], abs=tolerance), key


@pytest.mark.parametrize("datum", [FIXED, CONSTRAINED, FREE])
@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_exact_measurements_give_the_truth(crs, datum):
    result = adjusted(book(), POINTS=points(KNOWN, crs), DATUM=datum)
    assert_true(result, set(TRUTH) - set(KNOWN if datum == FIXED else ()))
    place = result.by_id()["1"]["geometry"].constGet()
    assert (place.x(), place.y(), place.z()) == pytest.approx((*ordinates(*TRUTH["1"][:2], crs), 505), abs=1e-4)
    assert result["M0"] < 0.01 and {row["status"] for row in result.rows()} == {"ok"}


def test_noisy_measurements_err_as_the_deviations_say():
    results = [adjusted(book(seed), M0_USED=2, HEIGHTS=False, REPORT=None) for seed in range(25)]
    errors = [
        (row[axis] - TRUTH[row["id"]][column]) / row[f"m_{axis}"]
        for result in results
        for row in result.rows()
        for column, axis in enumerate("yx")
    ]
    assert np.std(errors) == pytest.approx(1, abs=0.2)
    assert np.mean([result["M0"] for result in results]) == pytest.approx(1, abs=0.08)


def test_each_row_has_its_residuals():
    result = adjusted(book(1))
    rows = result.rows("RESULTS")
    assert sum(row[f"r_{part}"] or 0 for row in rows for part in ("dir", "dist", "dh")) == pytest.approx(result["DOF"])
    assert [row["v_dist"] is None for row in rows] == [row["target"] == "spire" for row in rows]
    level = rows[0]["slope_dist"] * np.sin(rows[0]["zenith"] * np.pi / 200)
    assert rows[0]["v_dist"] == pytest.approx(np.hypot(420, 30) - level, abs=1e-4)
    directions = [row["residual"] for row in result.rows("RESIDUALS") if row["kind"] == "direction"]
    assert directions == pytest.approx([row["v_dir"] for row in rows]) and 1e-4 < max(directions) < 0.004


def test_distances_are_scaled_once():
    rows = book(scale=SCALE)
    assert_true(adjusted(rows, SCALE=None), tolerance=5e-4)
    reduced = run("reduce_observations", POINTS=points(KNOWN), OBSERVATIONS=rows, SCALE=SCALE)
    assert_true(adjusted(reduced.layer(), SCALE=None))


def test_a_setup_without_an_instrument_height_carries_heights_but_gets_none():
    rows = [{**row, "h_station": None} if row["station"] in "A1" else row for row in book()]
    assert_true(adjusted(rows))
    truth = {**TRUTH, "S": (483100.0, 1231800.0, 501.0)}
    found = adjusted([{**row, "h_station": None} for row in setup(truth, "S", "ABC1")]).by_id()
    assert set(found) == {"S", "1"} and found["S"]["z"] is None and found["1"]["z"] == pytest.approx(505, abs=1e-4)


def test_offsets_lead_from_the_prism_to_the_point():
    along = np.subtract(TRUTH["3"], TRUTH["A"])[:2] / np.hypot(90, 200)
    truth = {**TRUTH, "D": TRUTH["3"]}
    found = adjusted(setup(truth, "A", "BC") + setup(truth, "A", "D", off_along=0.4, off_right=-1.2)).by_id()["D"]
    expected = TRUTH["3"][:2] + 0.4 * along - 1.2 * np.array([along[1], -along[0]])
    assert [found["y"], found["x"]] == pytest.approx(expected, abs=1e-4)


def test_a_checked_height_does_not_vouch_for_a_position():
    found = adjusted(book(1)).by_id()
    assert "No other measurement checks it" in found["spire"]["note"] and not found["3"]["note"]


def test_the_protocol_states_the_datum_and_the_scale():
    report = adjusted(book(1, 0.9999), DATUM=CONSTRAINED, SCALE=0.9999).report
    assert "laid on the known points" in report and "0.99990000" in report and "Part 1 of" not in report


def test_a_point_keeps_its_code():
    rows = [{**row, "code": "<b>věž" if row["target"] == "spire" else None} for row in book()]
    found = adjusted(rows).by_id()
    assert found["spire"]["code"] == "<b>věž" and not found["1"]["code"]


def test_a_blunder_is_warned_of_and_left_out_only_on_request():
    rows = book(2)
    rows[2]["slope_dist"] += 0.2
    kept, searched = adjusted(rows), adjusted(rows, BLUNDER_SEARCH=True)
    assert "The distance A → 1 is off by 0.20" in kept.log and kept.by_id()["1"]["status"] == "warning"
    assert "It is left out as a blunder." in searched.log
    # The height difference comes from the same slope distance, and goes with it.
    assert searched["DOF"] == kept["DOF"] - 2
    assert_true(searched, tolerance=0.02)


def test_a_point_on_one_ray_is_named_and_the_rest_is_adjusted():
    result = adjusted([row for row in book() if (row["station"], row["target"]) != ("2", "spire")])
    assert_true(result, "123")
    assert "not determined: spire" in result.log and result["FAILED"] == 1


def test_known_points_without_heights_give_positions_alone():
    result = adjusted(book(), {key: place[:2] for key, place in KNOWN.items()})
    assert "no heights are adjusted" in result.log and {row["z"] for row in result.rows()} == {None}


@pytest.mark.parametrize("known", [{"A": TRUTH["A"]}, {"elsewhere": TRUTH["A"]}], ids=["one", "none"])
def test_too_few_known_points_are_a_datum_defect_which_a_free_network_mends(known):
    message = refusal("adjust_network", POINTS=points(known), OBSERVATIONS=book(), SCALE=1, HEIGHTS=False)
    assert "datum defect" in message and "free network" in message
    if "A" in known:
        assert "heights, but no position. The network has a datum defect" in adjusted(book(), known).log
    result = adjusted(book(), known, DATUM=FREE)
    found = result.by_id()
    assert np.hypot(*(found["A"][axis] - found["B"][axis] for axis in "yx")) == pytest.approx(np.hypot(420, 30))
    assert "local system" in result.log and {row["status"] for row in result.rows()} == {"warning"}
    if "A" in known:
        assert [found["A"][axis] for axis in "yxz"] == pytest.approx(TRUTH["A"], abs=1e-3)


def exported(tmp_path, datum, blunder):
    rows = book(1)
    rows[2]["slope_dist"] += blunder
    known = {**KNOWN, "B": tuple(np.add(TRUTH["B"], (0.012, -0.008, 0.004)).tolist())}
    given = {"POINTS": points(known), "OBSERVATIONS": rows, "DATUM": datum, "SCALE": 1, "SIGMA_CENTRING": 1}
    return run("adjust_network", **given), run("export_gama_file", **given, OUTPUT=str(tmp_path / "out.gkf"))["OUTPUT"]


@pytest.mark.parametrize("blunder", [0, 3])
@pytest.mark.parametrize("datum", [FIXED, CONSTRAINED, FREE])
def test_an_exported_file_gives_the_same_result(tmp_path, datum, blunder):
    ours, path = exported(tmp_path, datum, blunder)
    again = run("adjust_gama_file", INPUT=path)
    assert (again["DOF"], again["M0"]) == pytest.approx((ours["DOF"], ours["M0"]), rel=1e-5)
    names, found = ("y", "x", "z", "m_y", "m_x", "m_z"), again.by_id()
    for row in ours.rows():
        assert [found[row["id"]][name] for name in names] == pytest.approx([row[name] for name in names], abs=1e-6)


@pytest.mark.skipif(not shutil.which("gama-local"), reason="gama-local is not on PATH")
@pytest.mark.parametrize("datum", [FIXED, CONSTRAINED, FREE])
def test_an_exported_file_gives_the_same_result_in_gama(tmp_path, datum):
    ours, path = exported(tmp_path, datum, 0)
    subprocess.run(["gama-local", path, "--xml", str(tmp_path / "out.xml")], check=True, capture_output=True)
    root, found = ElementTree.parse(tmp_path / "out.xml"), ours.by_id()
    assert int(root.findtext(".//{*}degrees-of-freedom")) == ours["DOF"]
    theirs = root.findall(".//{*}adjusted/{*}point")
    assert len(theirs) == len(found)
    for point in theirs:
        values = {child.tag.split("}")[1].lower(): child.text for child in point}
        assert [float(values[axis]) for axis in "yxz"] == pytest.approx(
            [found[values["id"]][a] for a in "yxz"], abs=1e-5
        )
    std_res = sorted(float(element.text) for element in root.findall(".//{*}std-residual"))[-20:]
    assert std_res == pytest.approx(sorted(row["std_res"] or 0 for row in ours.rows("RESIDUALS"))[-20:], abs=2e-3)

import csv

import numpy as np
import pyproj
import pytest
from support.examples import VILLAGE
from support.qgis_tools import points, refusal, run
from support.reference_data import MAPA2, needs
from support.simulated.survey import setup

TRUTH = {"A": (483000.91, 1231696.05, 500.0), "B": (483900.0, 1231700.0, 520.0), "C": (483000.0, 1232600.0, 490.0)}
TRUTH["1"] = (483500.0, 1232200.0, 510.0)
KNOWN = {key: TRUTH[key] for key in "ABC"}
SCALE = 0.99990762 * 6380703.6105 / (6380703.6105 + 500)


def position(result):
    return [result.by_id()["1"][axis] for axis in "yxz"]


def test_the_first_setup_of_the_village_from_its_files(tmp_path):
    first_setup = (VILLAGE / "village.zap").read_text("utf-8").partition("\n/\n")[0]
    (tmp_path / "book.zap").write_text(first_setup + "\n/\n-2\n", encoding="cp1250")
    known = run("import_coordinates", INPUT=str(VILLAGE / "known_points.txt"))
    book = run("import_field_book", INPUT=str(tmp_path / "book.zap"))
    found = run("polar_survey", POINTS=known.layer(), OBSERVATIONS=book.layer()).rows()
    truth = {row["id"]: row for row in csv.DictReader((VILLAGE / "truth.csv").read_text("utf-8").splitlines())}
    assert [row["id"] for row in found] == ["5001", *map(str, range(1, 14))]
    for row in found:
        assert [row[axis] for axis in "yxz"] == pytest.approx([float(truth[row["id"]][a]) for a in "yxz"], abs=0.03)


@needs(MAPA2)
def test_the_shed_from_its_files():
    known = run("import_coordinates", INPUT=str(MAPA2 / "shed_known.txt"))
    book = run("import_field_book", INPUT=str(MAPA2 / "shed.zap"))
    result = run("polar_survey", POINTS=known.layer(), OBSERVATIONS=book.layer())
    found = result.by_id()
    expected = list(csv.DictReader((MAPA2 / "shed_expected.csv").read_text().splitlines()))
    assert len(found) == len(expected) and found["1"]["code"] == "roh kůlny"
    for row in expected:
        assert [found[row["id"]][axis] for axis in "yxz"] == pytest.approx([float(row[a]) for a in "yxz"], abs=1e-3)
    assert [row["shift"] for row in result.rows("STATIONS")] == pytest.approx([329.5806, 129.5663], abs=1e-4)
    assert "329.5806" in result.report and result["FAILED"] == 0


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_distances_get_the_krovak_scale_and_the_height_reduction(crs):
    result = run("polar_survey", POINTS=points(KNOWN, crs), OBSERVATIONS=setup(TRUTH, "A", "BC1", 7, scale=SCALE))
    assert position(result) == pytest.approx(TRUTH["1"], abs=1e-4)
    assert result.by_id()["1"]["geometry"].constGet().z() == pytest.approx(510, abs=1e-4)
    assert [row["used_as"] for row in result.rows("RESULTS")] == ["orientation", "orientation", "detail"]
    assert len(result.rows("LINES")) == 3


def test_a_free_station_gets_the_scale_of_its_own_place():
    truth = {**TRUTH, "S": TRUTH["A"]}
    result = run("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=setup(truth, "S", "BC1", 7, scale=SCALE))
    assert position(result) == pytest.approx(TRUTH["1"], abs=1e-4) and result.by_id()["S"]["method"] == "free_station"


def test_utm_gets_its_own_scale():
    lon, lat = pyproj.Transformer.from_crs(32633, 4326, always_xy=True).transform(*TRUTH["A"][:2])
    scale = pyproj.Proj("EPSG:32633").get_factors(lon, lat).parallel_scale * 6380703.6105 / (6380703.6105 + 500)
    result = run("polar_survey", POINTS=points(KNOWN, "EPSG:32633"), OBSERVATIONS=setup(TRUTH, "A", "BC1", scale=scale))
    assert position(result) == pytest.approx(TRUTH["1"], abs=1e-4)


def test_nothing_is_scaled_twice():
    once = run("reduce_observations", POINTS=points(KNOWN), OBSERVATIONS=setup(TRUTH, "A", "BC1", scale=SCALE))
    twice = run("reduce_observations", POINTS=points(KNOWN), OBSERVATIONS=once.layer(), SCALE=1.005)
    assert twice.rows()[2]["grid_dist"] == pytest.approx(np.hypot(499.09, 503.95), abs=1e-4)
    assert twice.rows()[2]["dh"] == pytest.approx(10)
    assert position(run("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=twice.layer())) == pytest.approx(
        TRUTH["1"], abs=1e-4
    )


def test_without_points_the_scale_is_not_made_up():
    rows = setup(TRUTH, "A", "1")
    result = run("reduce_observations", OBSERVATIONS=rows)
    assert result.rows()[0]["grid_dist"] is None and "Give “Known points” (POINTS) or" in result.log
    given = run("reduce_observations", OBSERVATIONS=rows, SCALE=0.999).rows()[0]
    assert given["grid_dist"] == pytest.approx(0.999 * given["distance"])


def test_a_missing_height_is_said():
    flat = points({key: value[:2] for key, value in KNOWN.items()})
    result = run("polar_survey", POINTS=flat, OBSERVATIONS=setup(TRUTH, "A", "BC1", scale=SCALE))
    assert "MEAN_HEIGHT" in result.log and "MEAN_HEIGHT" in result.report
    given = run("polar_survey", POINTS=flat, OBSERVATIONS=setup(TRUTH, "A", "BC1", scale=SCALE), MEAN_HEIGHT=500)
    assert position(given)[:2] == pytest.approx(TRUTH["1"][:2], abs=1e-4) and position(given)[2] is None


def test_bad_rows_and_bad_tables():
    rows = [*setup(TRUTH, "A", "BC1", scale=SCALE), {"station": "A", "target": "2", "direction": "x"}]
    result = run("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=rows)
    assert (result["SOLVED"], result["FAILED"]) == (3, 1) and "not an angle" in result.report
    for name in ("polar_survey", "reduce_observations"):
        assert "not an angle" in refusal(name, POINTS=points(KNOWN), OBSERVATIONS=rows[3:])
    assert "no direction to a point" in refusal("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=rows[2:3])
    assert "measured value" in refusal(
        "polar_survey", POINTS=points(KNOWN), OBSERVATIONS=[{"station": "A", "target": "B"}]
    )
    assert "near 1" in refusal("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=rows, SCALE=0)


def test_a_long_protocol_keeps_the_flagged_rows_of_its_last_setups():
    rows = [
        row for n in range(30) for row in setup({**TRUTH, f"p{n}": TRUTH["1"]}, "A", ["B", "C", f"p{n}"], setup=str(n))
    ]
    rows[-2]["direction"] += 1
    report = run("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=rows, SCALE=1, REPORT_ROWS=20).report
    assert report.count("Station A") == 2 and "Further stations" in report and "has a residual of" in report


@pytest.mark.parametrize(("doubted", "note"), [("B", "Cut short."), ("1", "Cut short."), ("1", "")])
def test_a_warning_of_an_earlier_step_reaches_the_point(doubted, note):
    rows = setup(TRUTH, "A", "BC1", scale=SCALE)
    rows = [{**row, "status": "warning", "note": note} if row["target"] == doubted else row for row in rows]
    assert run("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=rows).by_id()["1"]["status"] == "warning"


def test_orientations_that_disagree_within_the_limit_raise_the_mean_errors():
    rows = setup(TRUTH, "A", "BC1", scale=SCALE)
    rows[0]["direction"] += 0.05
    point = run("polar_survey", POINTS=points(KNOWN), OBSERVATIONS=rows).by_id()["1"]
    off = np.hypot(point["y"] - TRUTH["1"][0], point["x"] - TRUTH["1"][1])
    assert 0.25 < off < 2 * point["m_xy"]

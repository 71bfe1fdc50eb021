"""Whole files, and the ways to give the known points."""

import csv
import math

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support.examples import VILLAGE
from support.qgis_tools import Log, points, refusal, run
from support.reference_data import INSTRUMENTS, MAPA2, needs
from support.simulated.survey_job import TRAVERSE, TRUTH, book, computed, error, given

FILES = {"FIELD_BOOK": str(VILLAGE / "village.zap"), "COORDINATES": str(VILLAGE / "known_points.txt")}


def listed(path):
    with path.open(encoding="utf-8") as file:
        return {row["id"]: [float(row[axis]) for axis in "yxz"] for row in csv.DictReader(file)}


def place(point):
    return [point[axis] for axis in "yxz"]


def village_with(folder, change):
    path = folder / "changed.zap"
    path.write_text(change((VILLAGE / "village.zap").read_text(encoding="utf-8")), encoding="utf-8")
    return run("compute_survey", **{**FILES, "FIELD_BOOK": str(path)})


def test_the_village_agrees_with_its_truth_and_its_blunder_is_named():
    result, truth = run("compute_survey", **FILES), listed(VILLAGE / "truth.csv")
    found = result.by_id()
    assert set(found) == set(truth) - {str(number) for number in range(4001, 4008)}
    assert {point["status"] for point in found.values()} == {"ok"}
    misses = np.array([np.subtract(place(point), truth[name]) for name, point in found.items()])
    assert np.abs(misses).max() < 0.012
    ratios = np.hypot(*misses.T[:2]) / math.sqrt(2) / [point["m_xy"] for point in found.values()]
    assert 0.5 < np.sqrt(np.mean(ratios**2)) < 1.1
    gone = [row for row in result.rows("RESIDUALS") if row["status"] != "ok"]
    assert [(row["kind"], row["station"], row["target"]) for row in gone] == [("direction", "5007", "4005")]
    assert gone[0]["residual"] == pytest.approx(-0.1, abs=0.003)
    assert "direction 5007 → 4005" in result.log
    assert len(result.rows("ELLIPSES")) == 8
    assert [row["method"] for row in result.rows("STATIONS")][:2] == ["known", "adjustment"]


def test_the_first_sketch_leaves_out_far_orientations():
    drawings = (part.split("</svg>")[0] for part in run("compute_survey", **FILES).report.split("<svg")[1:])
    first, control = (drawing for drawing in drawings if 'class="north"' in drawing)
    assert ">4001<" in first
    assert ">4006<" not in first
    assert ">4006<" in control


def test_mean_errors_match_the_scatter_of_repeated_surveys(tmp_path):
    plan, outputs = {**TRAVERSE, "FS": "S2 N1 N2"}, dict.fromkeys(("REPORT", "LINES", "RESIDUALS", "RESULTS"))
    runs = [computed(tmp_path, book(plan, seed), SIGMA_CENTRING=0, M0_USED=2, **outputs).rows() for seed in range(40)]
    for method in ("adjustment", "polar"):
        ratios = [error(point) / point["m_xy"] for rows in runs for point in rows if point["method"] == method]
        assert math.sqrt(np.mean(np.square(ratios)) / 2) == pytest.approx(1, abs=0.15)


@needs(MAPA2)
def test_the_shed_agrees_with_its_expected_points_and_with_polar_survey():
    files = {"FIELD_BOOK": str(MAPA2 / "shed.zap"), "COORDINATES": str(MAPA2 / "shed_known.txt")}
    found = run("compute_survey", **files).by_id()
    seen, known = (
        run("import_field_book", INPUT=files["FIELD_BOOK"]),
        run("import_coordinates", INPUT=files["COORDINATES"]),
    )
    polar = run("polar_survey", OBSERVATIONS=seen.layer(), POINTS=known.layer()).by_id()
    expected = listed(MAPA2 / "shed_expected.csv")
    assert set(found) == set(expected)
    for name, point in found.items():
        assert place(point) == pytest.approx(expected[name], abs=0.001)
        assert place(point) == pytest.approx(place(polar[name]), abs=1e-6)
        assert point["status"] == polar[name]["status"]


@needs(INSTRUMENTS)
def test_a_book_brings_its_own_known_points_or_says_that_it_has_none():
    result = run("compute_survey", FIELD_BOOK=str(INSTRUMENTS / "20151125.sdr"))
    assert [point["status"] for point in result.rows()] == ["ok"] * 13
    assert "7 point(s) in the field book" in result.log
    assert "no known points" in refusal("compute_survey", FIELD_BOOK=str(INSTRUMENTS / "RILIEVO.gsi"))
    assert "no sightings" in refusal("compute_survey", FIELD_BOOK=str(INSTRUMENTS / "coords.gsi"))
    assert "sights from two stations" in run("compute_survey", FIELD_BOOK=str(INSTRUMENTS / "focus6.sdr")).log


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_a_layer_and_a_list_give_the_same_points(tmp_path, crs):
    path = tmp_path / "known.txt"
    path.write_text("".join(f"{name} {y:.3f} {x:.3f} {z:.3f}\n" for name, (y, x, z) in given().items()))
    by_layer = computed(tmp_path, book(), POINTS=points(given(), crs)).by_id()["S2d0"]
    by_list = computed(tmp_path, book(), POINTS=None, COORDINATES=str(path), CRS=crs).by_id()["S2d0"]
    y, x, _ = TRUTH["S2d0"]
    assert place(by_list) == pytest.approx(place(by_layer), abs=1e-6)
    for point in (by_layer, by_list):
        drawn = point["geometry"].asPoint()
        assert (drawn.x(), drawn.y()) == pytest.approx((x, y) if crs == "EPSG:5513" else (-y, -x), abs=0.01)


def test_an_unreadable_line_costs_only_its_point(tmp_path):
    result = village_with(tmp_path, lambda text: text.replace("2 48.018 1.500", "2 4#.018 1.500"))
    assert len(result.rows()) == 308
    assert "2" not in result.by_id()
    assert "4#.018" in result.report


def test_a_file_cut_off_within_a_number_gives_no_point_from_that_line(tmp_path):
    result = village_with(tmp_path, lambda text: text[: text.index("17 22.434 2.000 259.4808 99.2477") + 20])
    assert "16" in result.by_id()
    assert "17" not in result.by_id()


def test_orthogonal_tasks_stand_on_computed_points(tmp_path):
    truth = listed(VILLAGE / "truth.csv")
    start, end = np.array(truth["5001"][:2]), np.array(truth["5002"][:2])
    length = math.dist(start, end)
    task = f"0 5001 0 0\n5002 {length:.3f} 0\n-1\n900 {length / 2:.3f} 0\n/\n-2\n"
    point = village_with(tmp_path, lambda text: text[: text.rindex("-2")] + task).by_id()["900"]
    assert (point["y"], point["x"]) == pytest.approx((start + end) / 2, abs=0.005)


def test_strict_stops_at_a_row_that_failed(tmp_path):
    with pytest.raises(QgsProcessingException, match=r"\(STRICT\) is on.*setup on FS"):
        computed(tmp_path, book({**TRAVERSE, "FS": ""}), STRICT=True)


@pytest.mark.parametrize("percent", [1, 35, 50, 70])
def test_cancel_stops_the_run(percent):
    feedback = Log()
    feedback.progressChanged.connect(lambda done: done >= percent and feedback.cancel())
    assert "cancel" in refusal("compute_survey", feedback=feedback, **FILES).lower()

"""Levelled differences in a network and in a whole survey."""

import csv
import math

import pytest
from support.examples import VILLAGE
from support.qgis_tools import points, refusal, run
from support.simulated.levels import as_dini, dini, setups
from support.simulated.rovers import village_rover

KNOWN = {"A": (600000, 1100000, 300.0), "B": (600000, 1100200, 302.0)}
NEW = (600100, 1100100, 301.0)


def sighted(station, target, dz=0.0):
    start, end = KNOWN[station], KNOWN.get(target, NEW)
    level = math.dist(start[:2], end[:2])
    rise = end[2] - start[2] + dz - 0.87 * level**2 / 12_760_000
    direction, zenith = math.atan2(end[0] - start[0], end[1] - start[1]), math.atan2(level, rise)
    angles = {"direction": direction * 200 / math.pi % 400, "zenith": zenith * 200 / math.pi}
    return {"station": station, "target": target, **angles, "distance": level, "h_station": 1.5, "h_target": 1.5}


def levelled(station, target, dh, length=100.0):
    return {"station": station, "target": target, "level_dh": dh, "level_len": length}


SIGHTINGS = [sighted("A", "B"), sighted("A", "P", 0.006), sighted("B", "A"), sighted("B", "P", 0.006)]


def adjusted(*rows, task="adjust_network"):
    return run(task, OBSERVATIONS=list(rows), POINTS=points(KNOWN), SCALE=1)


@pytest.mark.parametrize("task", ["adjust_network", "compute_survey"])
def test_levelled_differences_outweigh_trigonometric_ones(task):
    assert adjusted(*SIGHTINGS, task=task).by_id()["P"]["z"] == pytest.approx(301.006, abs=0.0002)
    result = adjusted(*SIGHTINGS, levelled("A", "P", 1.0), levelled("P", "B", 1.0), task=task)
    point = result.by_id()["P"]
    assert 301 < point["z"] < 301.0015 and point["status"] == "ok" and (result["SOLVED"], result.warnings) == (6, [])
    assert point["m_z"] < 0.002 and "line between known points" in result.report


def test_a_row_may_be_sighted_and_levelled():
    rows = [row | levelled("A", "P", 1.0) if row == SIGHTINGS[1] else row for row in SIGHTINGS]
    assert adjusted(*rows).by_id()["P"]["z"] < 301.0025


def test_a_network_of_levelling_alone_and_a_point_that_is_only_levelled():
    rows = levelled("A", "1", 0.503, 300.0), levelled("1", "B", 1.501, 100.0)
    alone = adjusted(*rows)
    assert alone.by_id()["1"]["z"] == pytest.approx(300.5) and alone["DOF"] == 1
    assert [row["v_dh"] for row in alone.rows("RESULTS")] == pytest.approx([-0.003, -0.001])
    beside = adjusted(*SIGHTINGS, *rows).by_id()
    assert (beside["1"]["z"], beside["1"]["y"], beside["P"]["y"]) == (pytest.approx(300.5), None, pytest.approx(600100))
    assert "smernik:levelling" in refusal("compute_survey", OBSERVATIONS=list(rows), POINTS=points(KNOWN))


@pytest.mark.parametrize("task", ["adjust_network", "compute_survey"])
@pytest.mark.parametrize(
    "rows", [[levelled("A", "P", 1.3), levelled("P", "B", 1.0)], [levelled("A", "P", 1.3)], [levelled("A", "P", 1.09)]]
)
@pytest.mark.parametrize("known_off", [0, 0.04])
def test_a_wrong_levelled_difference_gives_no_wrong_height_that_is_ok(task, rows, known_off):
    known = KNOWN | {"B": (600000, 1100200 + known_off, 302.0)}
    result = run(task, OBSERVATIONS=[*SIGHTINGS, *rows], POINTS=points(known), SCALE=1)
    assert result.by_id()["P"]["status"] == "warning" and result.warnings


def test_a_wrong_sighting_is_still_found_beside_points_that_are_only_levelled():
    rows = [*SIGHTINGS, SIGHTINGS[1] | {"setup": "2", "distance": 142.4}, SIGHTINGS[0] | {"setup": "2"}]
    result = adjusted(*rows, levelled("A", "X", 0.5))
    assert result.rows("FINDINGS")[0]["point"] == "P" and result.by_id()["X"]["z"] == pytest.approx(300.5)


def test_other_tasks_leave_a_levelled_row_out():
    result = adjusted(*SIGHTINGS, levelled("A", "P", 1.0), task="polar_survey")
    assert result["FAILED"] == 0 and "levelled" in result.rows("RESULTS")[-1]["note"]


@pytest.mark.parametrize("has_rover", [False, True])
def test_a_levels_file_among_the_books_of_the_village(tmp_path, has_rover):
    with (VILLAGE / "truth.csv").open(encoding="utf-8") as file:
        truth = {row["id"]: float(row["z"]) for row in csv.DictReader(file) if row["z"]}
    line = setups(("4001", 395.71), ("1", 396.5), ("5001", truth["5001"]), ("2", 398.0), ("4007", 399.0))
    first_result = dini("1", "Z 396.50000 m")
    text = as_dini(line, 395.71).replace(
        first_result, first_result + dini("17", f"Rz {395.71 + line[0][1] - truth['17']:.5f} m")
    )
    (tmp_path / "level.dat").write_text(text)
    known = (
        {"ROVER_FILE": village_rover(tmp_path / "rtk.csv")}
        if has_rover
        else {"COORDINATES": str(VILLAGE / "known_points.txt")}
    )
    result = run(
        "compute_survey", FIELD_BOOK=str(VILLAGE / "village.zap"), MORE_BOOKS=str(tmp_path / "level.dat"), **known
    )
    heights = {name: row["z"] for name, row in result.by_id("ALL_POINTS").items()}
    assert [heights[name] - heights["4001"] for name in ("5001", "17")] == pytest.approx(
        [truth[name] - 395.71 for name in ("5001", "17")], abs=0.002
    )
    assert heights["1"] == pytest.approx(truth["1"], abs=0.03) and "Levelling" in result.report


def test_a_benchmark_that_has_only_a_height_needs_no_warning(tmp_path):
    listed = [f"{name};{y};{x};{z}" for name, (y, x, z) in KNOWN.items()]
    (tmp_path / "known.csv").write_text("\n".join(["id;y;x;z", *listed, "N1;;;299.5"]), encoding="utf-8")
    rows = [*SIGHTINGS, levelled("N1", "P", 1.5)]
    result = run("compute_survey", OBSERVATIONS=rows, COORDINATES=str(tmp_path / "known.csv"), SCALE=1)
    assert result.warnings == [] and result.by_id()["P"]["z"] == pytest.approx(301, abs=0.003)


def test_a_gama_file_has_the_levelled_rows(tmp_path):
    rows, path = [*SIGHTINGS, levelled("A", "P", 1.0), levelled("P", "B", 1.0)], str(tmp_path / "network.gkf")
    run("export_gama_file", OBSERVATIONS=rows, POINTS=points(KNOWN), SCALE=1, OUTPUT=path)
    from_file = run("adjust_gama_file", INPUT=path).by_id()["P"]
    assert from_file["z"] == pytest.approx(adjusted(*rows).by_id()["P"]["z"], abs=0.0002) and from_file["z"] < 301.0015

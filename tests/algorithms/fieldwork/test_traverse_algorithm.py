import json
import re

import numpy as np
import pyproj
import pytest
from support.qgis_tools import points, refusal, run
from support.reference_data import NETWORKS, needs
from support.simulated.survey import setup
from support.simulated.traverses import KINDS, KNOWN, simulated, spoil_side

KNIN = NETWORKS / "2019-08-13-traverse-knin_male.gkf"
KROVAK = pyproj.Proj("EPSG:5514")


def true_scale(point):
    factors = KROVAK.get_factors(*KROVAK(-point[0], -point[1], inverse=True))
    return factors.parallel_scale * 6380703.6105 / (6380703.6105 + point[2])


def example(kind="both", crs="EPSG:5514"):
    truth, route, rows = simulated(kind, np.random.default_rng(7), scale=true_scale)
    return truth, route, rows, points({key: truth[key] for key in KNOWN}, crs)


def assert_true_points(result, truth):
    assert list(result.by_id()) == ["501", "502", "503", "504"]
    for key, point in result.by_id().items():
        assert [point[axis] for axis in "yxz"] == pytest.approx(truth[key], abs=1e-4)
        assert point["method"] == "traverse" and 0 < point["m_xy"] < 0.02


@needs(NETWORKS)
@pytest.mark.parametrize("route", [None, "4254,4261,4262,4263,4264", "4253, 4254, 4261, 4262, 4263, 4264"])
@pytest.mark.parametrize("distribution", [0, 1])
def test_knin_lies_within_two_centimetres_of_least_squares(route, distribution):
    text = KNIN.read_text()
    known = {key: (y, x) for key, y, x in re.findall(r'id="(\d+)"\s+y="(.*?)" x="(.*?)"', text)}
    rows = [
        {"station": station, "target": target, kind: float(value)}
        for station, body in re.findall(r'<obs from="(\d+)">(.*?)</obs>', text, re.S)
        for kind, target, value in re.findall(r'<(\w+)\s+to="(\d+)"\s+val="(.*?)"', body)
    ]
    result = run("traverse", POINTS=points(known), OBSERVATIONS=rows, SCALE=1, ROUTE=route, DISTRIBUTION=distribution)
    expected = json.loads(KNIN.with_suffix(".expected.json").read_text())["points"]
    assert list(result.by_id()) == list(expected) and result.rows("TRAVERSES")[0]["kind"] == "one_oriented"
    for key, point in result.by_id().items():
        assert np.hypot(point["y"] - expected[key]["y"], point["x"] - expected[key]["x"]) < 0.02
    assert {row["status"] for row in result.rows("RESULTS")} == {"ok"}


@pytest.mark.parametrize(("kind", "crs"), [*((kind, "EPSG:5514") for kind in KINDS), ("both", "EPSG:5513")])
def test_every_kind_with_each_stations_own_scale(kind, crs):
    truth, _, rows, known = example(kind, crs)
    result = run("traverse", POINTS=known, OBSERVATIONS=rows)
    assert_true_points(result, truth)
    assert result.rows("TRAVERSES")[0]["kind"] == KINDS[kind] and ("is open" in result.log) == (kind == "open")
    assert "<svg" in result.report and f"{truth['502'][0]:.3f}" in result.report


def test_nothing_is_scaled_twice():
    truth, _, rows, known = example("open")
    reduced = run("reduce_observations", POINTS=known, OBSERVATIONS=rows)
    assert_true_points(run("traverse", POINTS=known, OBSERVATIONS=reduced.layer(), SCALE=1.005), truth)


def test_a_failed_misclosure_is_in_every_output():
    _, _, rows, known = example()
    spoil_side(rows, ("502", "503"), 2)
    result = run("traverse", POINTS=known, OBSERVATIONS=rows)
    (summary,) = result.rows("TRAVERSES")
    assert summary["mis_pos"] == pytest.approx(2, abs=0.01) and summary["suspect"] == "502–503"
    assert summary["pos_lim"] == pytest.approx(0.012 * summary["length"] ** 0.5 + 0.1)
    assert summary["angle_lim"] == pytest.approx(0.02 * 8**0.5)
    for text in (result.log, result.report, summary["note"], *(row["note"] for row in result.rows())):
        assert "the side 502–503 is wrong" in text
    assert {row["status"] for row in result.rows()} == {"warning"} and "OVER THE LIMIT" in result.report


def test_every_row_keeps_its_place():
    truth, _, rows, known = example()
    detail = setup({**truth, "<b>": truth["504"]}, "B", ["<b>"])
    rows = [*rows, *detail, {"station": "B", "target": "2", "direction": "x"}]
    result = run("traverse", POINTS=known, OBSERVATIONS=rows)
    found = result.rows("RESULTS")
    assert [(row["station"], row["target"]) for row in found] == [(row["station"], row["target"]) for row in rows]
    assert [row["status"] for row in found] == ["ok"] * (len(rows) - 1) + ["failed"] and "is not used" in found[-2][
        "note"
    ]
    assert [row["used_as"] for row in found[:4]] == ["orientation", "orientation", "traverse", "traverse"]
    assert "does not use: 1." in result.report and "not an angle" in result.report
    assert_true_points(result, truth)


def test_a_traverse_that_fails_leaves_the_others():
    truth, _, rows, _ = example()
    rows = [row for row in rows if (row["station"], row["target"]) != ("504", "503")]
    known = points({key: truth[key] for key in (*KNOWN, "502")})
    result = run("traverse", POINTS=known, OBSERVATIONS=rows, ROUTE="A,501,502; 502,503,504,B")
    assert list(result.by_id()) == ["501"] and result["FAILED"] == 5 and "No setup on 504" in result.log


def test_a_bad_row_that_breaks_the_route_is_named():
    _, _, rows, known = example()
    rows[5]["direction"] = "12,3x"
    assert "Row 6: direction is “12,3x”" in refusal("traverse", POINTS=known, OBSERVATIONS=rows)
    assert "not an angle" in refusal("traverse", POINTS=known, OBSERVATIONS=rows[5:6])
    assert "hold no traverse" in refusal("traverse", POINTS=known, OBSERVATIONS=rows[:2])

"""The course texts' examples, through Processing."""

import math

import pytest
from support.examples import COURSE_POINTS
from support.qgis_tools import ordinates, points, refusal, run

MM = 2e-4
WITHOUT_12 = {key: yx for key, yx in COURSE_POINTS.items() if key != "12"}
BASE = {"target": "P", "point_a": "160", "point_b": "64"}
RAYS = {"target": "P", "point_a": "38", "point_b": "64", "bearing_a": 241.49109, "bearing_b": 181.09324}
HANSEN = {"angle_1": 80.76986, "angle_2": 62.20126, "angle_3": 29.39704, "angle_4": 48.00640}
EXAMPLES = {
    "polar_point": (
        {"station": "160", "target": "P", "ref": "64", "angle": 63.30265, "distance": 1944.811},
        COURSE_POINTS["12"],
    ),
    "intersection_bearings": (RAYS, (483000.9099, 1231696.0508)),
    "intersection_iterative": (RAYS, (483000.9099, 1231696.0508)),
    "intersection_angles": ({**BASE, "angle_a": 63.30265, "angle_b": 80.77048, "side": "right"}, COURSE_POINTS["12"]),
    "intersection_distances": ({**BASE, "dist_a": 1944.811, "dist_b": 1707.8658, "side": "P"}, COURSE_POINTS["12"]),
    "resection": ({**BASE, "point_c": "38", "angle_ab": 55.92687, "angle_bc": 60.39782}, (483000.9101, 1231696.0500)),
    "hansen": (
        {"point_a": "12", "point_b": "160", "target_p": "P", "target_q": "Q", **HANSEN},
        (482501.1729, 1233329.1487),
    ),
}


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513", "EPSG:32633"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_gives_its_point_in_any_axes(name, crs):
    row, (y, x) = EXAMPLES[name]
    result = run(name, POINTS=points(crs=crs), INPUT=[row])
    point = result.by_id()["P"]
    assert (point["y"], point["x"]) == pytest.approx((y, x), abs=MM)
    assert tuple(point["geometry"].asPoint()) == pytest.approx(ordinates(y, x, crs), abs=MM)
    assert result.layer().crs().authid() == result.layer("LINES").crs().authid() == crs
    assert (point["method"], point["status"], point["z"]) == (name, "ok", None)
    assert point["m_xy"] == pytest.approx(math.sqrt((point["m_y"] ** 2 + point["m_x"] ** 2) / 2))
    assert (result["SOLVED"], result["FAILED"]) == (1, 0)
    checks = {key: value for key, value in result.rows("RESULTS")[0].items() if key.startswith("check")}
    assert checks and all(abs(value) < 1e-4 for value in checks.values())
    assert f"{point['y']:.3f}" in result.report and "<svg" in result.report and "Check" in result.report


def test_bearing_and_distance():
    (line,) = run("bearing_distance", POINTS=points(), INPUT=[{"station": 123, "target": 121.0}]).rows()
    assert (line["station"], line["target"]) == ("123", "121")
    assert (line["bearing"], line["back_brg"]) == pytest.approx((337.75565, 137.75565), abs=1e-5)
    assert (line["dy"], line["dx"], line["distance"]) == pytest.approx((-820.13, 552.77, 989.0237), abs=1e-4)
    assert abs(line["check_50"]) < 1e-9
    assert line["geometry"].asWkt(2) == "LineString (-422566.71 -1170421.55, -421746.58 -1170974.32)"


def test_pairs_without_a_table():
    layer = points(dict(list(COURSE_POINTS.items())[:3]))
    pairs = lambda **more: [(r["station"], r["target"]) for r in run("bearing_distance", POINTS=layer, **more).rows()]  # noqa: E731
    assert pairs() == [("12", "38"), ("38", "64")]
    assert pairs(STATION="38") == [("38", "12"), ("38", "64")]
    assert "no point 99" in refusal("bearing_distance", POINTS=layer, STATION="99")
    assert "two points" in refusal("bearing_distance", POINTS=points({"12": COURSE_POINTS["12"]}))


def test_cassinis_auxiliary_angles():
    (row,) = run("resection", POINTS=points(), INPUT=[EXAMPLES["resection"][0]]).rows("RESULTS")
    assert (row["phi"], row["psi"], row["gamma"]) == pytest.approx((63.3026, 77.4021, 142.9705), abs=1e-4)
    assert row["angle_ab"] == 55.92687


def test_hansen_gives_both_stations():
    result = run("hansen", POINTS=points(), INPUT=[EXAMPLES["hansen"][0]])
    (row,) = result.rows("RESULTS")
    assert (row["y_q"], row["x_q"]) == pytest.approx((483916.6139, 1232896.2842), abs=MM)
    assert list(result.by_id()) == ["P", "Q"]
    assert len(result.rows("LINES")) == 6


def test_inaccessible_distance():
    result = run("inaccessible_distance", INPUT=[{"id": "AB", "base": 1480.1503, **HANSEN}, {"base": -1.0, **HANSEN}])
    (row,) = result.rows()
    assert row["distance"] == pytest.approx(1944.811, abs=5e-4)
    assert [row["status"] for row in result.rows("RESULTS")] == ["ok", "failed"]
    assert "1944.811" in result.report


def test_three_pairs_of_bearings_give_one_point_and_their_spread():
    bearings = {"38": 241.49109, "64": 181.09324, "160": 125.16584}
    rows = [
        {"target": "12", "point_a": a, "point_b": b, "bearing_a": bearings[a], "bearing_b": bearings[b]}
        for a, b in (("38", "64"), ("64", "160"), ("38", "160"))
    ]
    result = run("intersection_bearings", POINTS=points(WITHOUT_12), INPUT=rows)
    (point,), table = result.rows(), result.rows("RESULTS")
    expected = [(483000.9099, 1231696.0508), (483000.9040, 1231696.0701), (483000.9196, 1231696.0636)]
    for row, yx in zip(table, expected):
        assert (row["y"], row["x"]) == pytest.approx(yx, abs=MM)
        assert row["spread"] == pytest.approx(math.dist(yx, (point["y"], point["x"])), abs=MM)
    assert point["status"] == "ok" and len(result.rows("LINES")) == 3

    rows[0]["bearing_a"] += 0.05
    (point,) = run("intersection_bearings", POINTS=points(WITHOUT_12), INPUT=rows).rows()
    assert point["status"] == "warning" and "from the mean" in point["note"]


def test_rows_build_on_later_rows():
    rows = [
        {"station": "A", "target": "B", "ref": "12", "angle": 100.0, "distance": 30.0},
        {"station": "12", "target": "A", "bearing": 0.0, "distance": 40.0},
    ]
    new = run("polar_point", POINTS=points(), INPUT=rows).by_id()
    assert (new["B"]["y"], new["B"]["x"]) == pytest.approx((483000.91 - 30, 1231696.05 + 40), abs=1e-6)
    assert new["B"]["m_xy"] > new["A"]["m_xy"]


@pytest.mark.parametrize("angle", ["56°58'20.586\"", "56-58-20.586", "56,972385", 56.972385])
def test_degrees_hold_for_input_and_output(angle):
    row = {**EXAMPLES["polar_point"][0], "angle": angle}
    result = run("polar_point", POINTS=points(), INPUT=[row], ANGLE_UNIT=1)
    assert (result.rows()[0]["y"], result.rows()[0]["x"]) == pytest.approx(COURSE_POINTS["12"], abs=MM)
    assert result.rows("RESULTS")[0]["bearing"] == pytest.approx(125.1655 * 0.9, abs=1e-3)


def test_side_comes_from_the_column_or_else_from_the_parameter():
    row = {**BASE, "dist_a": 1944.811, "dist_b": 1707.8658}
    by_parameter = run("intersection_distances", POINTS=points(), INPUT=[row], SIDE=1)
    assert "(SIDE) decides" in by_parameter.report and by_parameter.rows("RESULTS")[0]["side"] == "left"
    in_czech = run("intersection_distances", POINTS=points(), INPUT=[row], SIDE=1, REPORT_LANGUAGE=2)
    assert ">vlevo<" in in_czech.report and ">left<" not in in_czech.report
    assert in_czech.rows("RESULTS")[0]["side"] == "left"
    words = ["L", "vlevo", "Vľavo", "left", "up", None]
    rows = [{**row, "target": str(number), "side": word} for number, word in enumerate(words)]
    by_column = run("intersection_distances", POINTS=points(), INPUT=rows, SIDE=0)
    assert {point["y"] for point in by_column.rows()} == {by_parameter.rows()[0]["y"]}
    assert abs(by_parameter.rows()[0]["y"] - 483000.91) > 1000
    assert [row["status"] for row in by_column.rows("RESULTS")[3:]] == ["ok", "failed", "failed"]


def test_precision_and_limits_can_be_set():
    usual = run("intersection_bearings", POINTS=points(), INPUT=[RAYS]).rows()[0]
    own = run("intersection_bearings", POINTS=points(), INPUT=[RAYS], SIGMA_ANGLE=3, LIMITS="intersection_angle=70 130")
    assert own.rows()[0]["m_xy"] == pytest.approx(3 * usual["m_xy"])
    assert own.rows()[0]["status"] == "warning" and "set by the user" in own.report
    assert "not a limit" in refusal("intersection_bearings", POINTS=points(), INPUT=[RAYS], LIMITS="angle=3")
    assert "2 number" in refusal("intersection_bearings", POINTS=points(), INPUT=[RAYS], LIMITS="intersection_angle=x")
    assert "SIGMA_ANGLE" in refusal("intersection_bearings", POINTS=points(), INPUT=[RAYS], SIGMA_ANGLE=0)
    assert "STEP" in refusal("intersection_iterative", POINTS=points(), INPUT=[RAYS], STEP=0)


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("polar_point", {"station": "99"}, "no point 99"),
        ("polar_point", {"distance": -5.0}, "-5.000 m"),
        ("polar_point", {"distance": None}, "distance is empty"),
        ("polar_point", {"distance": "12 m"}, "“12 m”, which is not a number"),
        ("polar_point", {"distance": "inf"}, "not a number"),
        ("polar_point", {"angle": "45°12'"}, "not an angle"),
        ("polar_point", {"angle": None}, "neither bearing nor ref"),
        ("polar_point", {"ref": None}, "angle but no ref"),
        ("polar_point", {"bearing": 10.0}, "both bearing and ref"),
        ("polar_point", {"ref": "160"}, "coincide"),
        ("intersection_bearings", {"bearing_b": 241.49109}, "parallel"),
        ("intersection_iterative", {"bearing_a": 41.49109}, "diverge"),
        ("intersection_angles", {"angle_b": 150.0}, "add up to 213.302"),
        ("intersection_distances", {"dist_a": 500.0, "dist_b": 1000.0}, "miss each other by 68.0"),
        ("resection", {"angle_ab": 25.96, "angle_bc": 31.0695}, "danger circle"),
        ("hansen", {"angle_2": 0.0, "angle_3": 50.0, "angle_4": 150.0}, "line through P and Q"),
    ],
)
def test_a_bad_row_fails_alone_and_says_why(name, change, words):
    good = EXAMPLES[name][0]
    bad = {**good, **change, **{key: f"{good[key]}2" for key in good if key.startswith("target")}}
    if name == "resection":
        # From a point on the circle through the three known points, the angles are those of their triangle.
        a, b, c = (complex(*COURSE_POINTS[key][::-1]) for key in ("160", "64", "38"))
        gon = lambda z: math.atan2(z.imag, z.real) * 200 / math.pi % 400  # noqa: E731
        bad |= {"angle_ab": gon((b - c) / (a - c)), "angle_bc": gon((c - a) / (b - a))}
    result = run(name, POINTS=points(), INPUT=[bad, good])
    first, second = result.rows("RESULTS")
    assert (first["status"], second["status"]) == ("failed", "ok")
    assert words in first["note"] and words in result.log
    assert "P2" not in result.by_id() and (result["SOLVED"], result["FAILED"]) == (1, 1)
    assert words in refusal(name, POINTS=points(), INPUT=[bad])
    assert "STRICT" in refusal(name, POINTS=points(), INPUT=[good, bad], STRICT=True)


def test_a_chosen_column_wins_over_a_conventional_name():
    row = {"station": "160", "target": "P", "ref": "64", "uhel": 63.30265, "bearing": 1.0, "distance": 1944.811}
    (point,) = run("polar_point", POINTS=points(), INPUT=[row], ANGLE_FIELD="uhel").rows()
    assert point["y"] == pytest.approx(483000.91, abs=MM)

"""The five tasks as users run them."""

import math

import pytest
from support.qgis_tools import refusal, run

QUARTER = math.pi / 2 * 6_371_000
REFERENCE = [
    ((50.0875, 14.4214), (40.7128, -74.0060), (6570792.817, 297.980693, 228.376459), (6958931.958, 261.384904)),
    ((48.1486, 17.1077), (-33.8688, 151.2093), (15922283.602, 84.387305, 126.898693), (16227756.289, 124.193882)),
    ((35.6762, 139.6503), (37.7749, -122.4194), (8274614.978, 54.365004, 123.356454), (8730003.176, 88.468224)),
    ((50, 10), (50, 70), (4169195.342, 66.141345, 113.858655), (4288483.266, 90)),
    ((10, 20), (60, 20), (5559746.332, 0, 0), (5559746.332, 0)),
]
"""From GeographicLib's GeodSolve and RhumbSolve on the sphere."""


def places(*positions):
    return [{"id": name, "lat": lat, "lon": lon} for name, (lat, lon) in zip("ABCDEFGH", positions)]


def legs(*rows):
    return [dict(zip(("station", "target", "azimuth", "distance"), row)) for row in rows]


@pytest.mark.parametrize(("start", "end", "orthodrome", "loxodrome"), REFERENCE)
def test_the_reference_table_both_ways(start, end, orthodrome, loxodrome):
    for task, (distance, *azimuths) in (("orthodrome", orthodrome), ("loxodrome", loxodrome)):
        (row,) = run(task, POINTS=places(start, end)).rows()
        assert row["distance"] == pytest.approx(distance, abs=0.0005) and row["status"] == "ok"
        assert [row[name] for name in ("azimuth", "azim_end") if name in row] == pytest.approx(azimuths, abs=5e-7)
        assert len(row["geometry"].asMultiPolyline()) == (2 if end[1] < -100 else 1)
        result = run(f"{task}_point", POINTS=places(start), INPUT=legs(("A", "P", row["azimuth"], row["distance"])))
        (point,) = result.rows()
        assert (point["lat"], point["lon"]) == pytest.approx(end, abs=1e-9)
        assert tuple(point["geometry"].asPoint()) == pytest.approx(end[::-1], abs=1e-9)
        assert point["azim_end"] == pytest.approx(azimuths[-1], abs=5e-7) and len(result.rows("LINES")) == 1


def test_the_ellipsoid_agrees_with_geographiclib_at_poles_and_antipodes_too():
    geodesic = pytest.importorskip("geographiclib.geodesic").Geodesic.WGS84
    positions = [(50, 14), (-50, -166), (49.9, 14.3), (90, 0), (-90, 0), (0, 0), (0, 179.7), (0, 179.7)]
    for row, start, end in zip(run("orthodrome", POINTS=places(*positions)).rows(), positions, positions[1:]):
        assert row["ell_dist"] == pytest.approx(geodesic.Inverse(*start, *end)["s12"], abs=1e-6)
        assert row["ell_diff"] == pytest.approx(row["distance"] - row["ell_dist"])


@pytest.mark.parametrize(
    ("task", "start", "end", "quarters", "azimuth", "words"),
    [
        ("orthodrome", (10, 180), (10, -180), 0, None, "one place"),
        ("loxodrome", (90, 0), (90, 50), 0, None, "one place"),
        ("orthodrome", (50, 14), (-50, -166), 2, 0, "antipodes"),
        ("orthodrome", (90, 0), (-90, 30), 2, 180, "antipodes"),
        ("orthodrome", (90, 0), (0, 30), 1, 150, "At a pole"),
        ("loxodrome", (90, 0), (0, 30), 1, 180, "meridian"),
        ("loxodrome", (-90, 0), (90, 30), 2, 0, "meridian"),
        ("loxodrome", (60, 90), (60, -90), 1, 90, "east and west"),
    ],
)
def test_special_lines_have_an_answer_and_a_note(task, start, end, quarters, azimuth, words):
    (row,) = run(task, POINTS=places(start, end)).rows()
    assert row["distance"] == pytest.approx(quarters * QUARTER, abs=1e-6) and words in row["note"]
    assert row["azimuth"] == pytest.approx(azimuth) and row["geometry"].isNull() == (azimuth is None)
    if start[0] == 90 and quarters == 1:
        assert {round(vertex.x(), 9) for vertex in row["geometry"].vertices()} == {30}


def test_a_loxodrome_stops_at_the_pole():
    rows = [("A", "P", 60, 2 * QUARTER + 1), ("A", "Q", 60, 2 * QUARTER), ("B", "R", 45, 5), ("B", "S", 180, QUARTER)]
    rows += [("C", "T", 90, 1e7), ("A", "U", 0, -1)]
    result = run("loxodrome_point", POINTS=places((0, 0), (90, 20), (89.9999, 0)), INPUT=legs(*rows))
    past, to_pole, slanted, south, endless, negative = result.rows("RESULTS")
    assert past["status"] == "failed" and "20015086.796 m" in past["note"] and past["lat"] is None
    assert to_pole["lat"] == pytest.approx(90) and slanted["status"] == negative["status"] == "failed"
    assert (south["lat"], south["lon"]) == pytest.approx((0, 20), abs=1e-9) and "winds" in endless["note"]


def test_rows_build_on_each_other_and_repeated_targets_show():
    rows = [("P", "Q", 0, QUARTER / 2), ("A", "P", 90, QUARTER), ("A", "R", 90, 1000), ("A", "R", 90, 1002)]
    rows += [
        ("R", "S", 0, 1),
        ("X", "Y", 0, 1),
        ("Y", "X", 0, 1),
        ("no", "Z", 0, 1),
        ("Z", "W", 0, 1),
        ("P", "A", 0, 1),
    ]
    result = run("orthodrome_point", POINTS=places((0, 0)), INPUT=legs(*rows))
    points, table = result.by_id(), result.rows("RESULTS")
    assert list(points) == ["Q", "P", "R", "S", "A"]
    assert (points["Q"]["lat"], points["Q"]["lon"]) == pytest.approx((45, 90))
    assert points["R"]["lon"] == points["S"]["lon"] == pytest.approx(90 * 1001 / QUARTER)
    assert points["R"]["note"].count("mean of 2 rows") == 1 and table[2]["offset"] == pytest.approx(1)
    assert [row["status"] for row in table] == ["ok"] * 2 + ["warning"] * 3 + ["failed"] * 4 + ["warning"]
    assert "wait for each other" in table[5]["note"] and "also a known point" in table[9]["note"]


def test_triangles():
    metre = 90 / QUARTER
    rows = [{"a": 50, "b": 60, "c": 70}, {"a": 40, "b": 60, "alpha": 30}, {"a": 10, "b": 20, "c": 40}]
    result = run("spherical_triangle", INPUT=[*rows, {"a": 3 * metre, "b": 4 * metre, "gamma": 90}])
    usual, first, second, impossible, small = result.rows()
    expected = [54.568911, 67.096177, 88.218318, 29.883406]
    assert [usual[name] for name in ("alpha", "beta", "gamma", "excess")] == pytest.approx(expected, abs=5e-7)
    assert usual["b"] == 60 and (first["solution"], second["solution"]) == (1, 2)
    assert first["beta"] + second["beta"] == pytest.approx(180)
    assert impossible["status"] == "failed" and "longer than the third" in impossible["note"]
    assert (small["area"], small["length_c"]) == pytest.approx((6, 5), rel=1e-12)
    assert small["excess"] == pytest.approx(math.degrees(6 / 6_371_000**2), rel=1e-12, abs=0)
    assert [row["solutions"] for row in result.rows("RESULTS")] == [1, 2, 0, 1]
    assert "RADIUS" in refusal("spherical_triangle", INPUT=rows, RADIUS=0)

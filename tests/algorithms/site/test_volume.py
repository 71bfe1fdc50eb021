"""Volumes against solids that are known exactly, and against a fine grid on SciPy's interpolation."""

import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator
from support.maps.terrain import X, Y, polygons, terrain, vertices
from support.qgis_tools import refusal, run, table

SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]
_kept = []


def scattered(seed, count=120):
    return np.r_[SQUARE, np.random.default_rng(seed).uniform(0, 100, (count, 2))]


def surface(places, z):
    _kept.append(terrain(places, z, MAX_SIDE=500))
    return _kept[-1].layer()


@pytest.fixture(autouse=True)
def layers_released():
    yield
    _kept.clear()


def test_two_planes_that_cross():
    result = run(
        "volume", SURFACE=surface(scattered(1), lambda y, x: 300 + 0.1 * (y - 30)), BASE=surface(scattered(2), 300)
    )
    assert (result["ABOVE"], result["BELOW"]) == pytest.approx((100 * 70 * 7 / 2, 100 * 30 * 3 / 2), rel=1e-10)
    (row,) = result.rows()
    assert (row["area"], row["geometry"].area(), row["balance"], row["status"]) == (
        *[pytest.approx(10_000)] * 2,
        pytest.approx(20_000),
        "ok",
    )
    assert "above by over 4 m" in result.report and "below by over 2 m" in result.report


def test_a_pyramid_to_a_level_through_it_and_to_zero():
    pyramid = surface([*SQUARE, (50, 50)], [300, 300, 300, 300, 330])
    result = run("volume", SURFACE=pyramid, LEVEL=315)
    assert (result["ABOVE"], result["BELOW"]) == pytest.approx((12_500, 150_000 - 87_500))
    assert run("volume", SURFACE=pyramid, LEVEL=0)["ABOVE"] == pytest.approx(3_100_000)


def test_a_cone_in_the_limit():
    errors = []
    for count in (30, 300):
        angles = np.arange(count) * 2 * np.pi / count
        cone = surface(np.r_[[(0, 0)], 20 * np.c_[np.cos(angles), np.sin(angles)]], np.r_[309, np.full(count, 300)])
        errors.append(np.pi * 400 * 3 - run("volume", SURFACE=cone, LEVEL=300)["ABOVE"])
    assert 0 < errors[1] < 0.3 and errors[0] / errors[1] == pytest.approx(100, rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_two_rough_surfaces_within_a_boundary(seed):
    models = [
        (places := scattered(10 * seed + each), 300 + np.random.default_rng(each).normal(0, 1, len(places)))
        for each in (1, 2)
    ]
    fine = np.mgrid[10.025:90:0.05, 20.025:70:0.05]
    top, base = (LinearNDInterpolator(*model)(*fine) for model in models)
    rises = (top - base) * ~((fine[0] > 50) & (fine[1] > 40)) * 0.05**2
    bounds = polygons([[(10, 20), (90, 20), (90, 40), (50, 40), (50, 70), (10, 70)]])
    result = run("volume", SURFACE=surface(*models[0]), BASE=surface(*models[1]), BOUNDARY=bounds)
    assert (result["ABOVE"], result["BELOW"]) == pytest.approx(
        (rises[rises > 0].sum(), -rises[rises < 0].sum()), rel=2e-4
    )


def test_a_surface_against_itself_has_no_volume():
    rough = surface(scattered(3), 300 + np.random.default_rng(3).normal(0, 1, 124))
    result = run("volume", SURFACE=rough, BASE=rough)
    assert result["ABOVE"] + result["BELOW"] < 1e-6 and result.rows()[0]["area"] == pytest.approx(10_000)


def test_each_boundary_has_its_row_and_says_what_is_not_covered():
    holed = [[(10, 10), (40, 10), (40, 40), (10, 40)], [(20, 20), (30, 20), (30, 30), (20, 30)]]
    bounds = polygons(
        holed,
        [[(80, 0), (130, 0), (130, 10), (80, 10)]],
        [[(200, 0), (210, 0), (210, 9)]],
        [[(50, 50), (50.5, 50), (50, 50.5)]],
    )
    result = run("volume", SURFACE=surface(scattered(4), 302), LEVEL=300, BOUNDARY=bounds)
    rows = result.rows()
    assert [row["status"] for row in rows] == ["ok", "warning", "failed", "ok"]
    assert [rows[each]["above"] for each in (0, 1, 3)] == pytest.approx([1600, 400, 0.25])
    assert "does not cover 300.00 m² of the boundary's 500.00 m²" in rows[1]["note"] and result[
        "ABOVE"
    ] == pytest.approx(2000.25)


def test_overlapping_boundaries_count_twice_in_the_totals_and_say_so():
    bounds = polygons([[(0, 0), (60, 0), (60, 10), (0, 10)]], [[(40, 0), (99, 0), (99, 10), (40, 10)]])
    assert "overlap on 200.00 m²" in run("volume", SURFACE=surface(SQUARE, 301), LEVEL=300, BOUNDARY=bounds).log


def test_a_round_boundary():
    ring = "CurvePolygon(CircularString" + vertices([(20, 50), (80, 50), (20, 50)]) + ")"
    result = run(
        "volume",
        SURFACE=surface(scattered(5), 301),
        LEVEL=300,
        BOUNDARY=table([{"wkt": ring}], "CurvePolygon", "EPSG:5514"),
    )
    assert result["ABOVE"] == pytest.approx(np.pi * 900, abs=0.02) and not result.warnings


def test_surfaces_of_different_extent_give_what_both_cover():
    result = run("volume", SURFACE=surface(SQUARE, 301), BASE=surface(np.add(SQUARE, (60, 50)), 300))
    (row,) = result.rows()
    assert (row["area"], row["geometry"].area(), row["above"]) == pytest.approx(
        (2000,) * 3
    ) and "8000.00 m² more" in row["note"]


def test_surfaces_survive_a_shapefile(tmp_path):
    path = terrain(scattered(6), 302, MAX_SIDE=500, OUTPUT=str(tmp_path / "terrain.shp"))["OUTPUT"]
    assert run("volume", SURFACE=path, LEVEL=300)["ABOVE"] == pytest.approx(20_000)


def test_what_gives_no_volume():
    flat, triangle = surface(SQUARE, 300), f"(({-Y} {-X} 1, {-Y - 9} {-X} 1, {-Y} {-X - 9} 1, {-Y} {-X} 1))"
    assert "Give either" in refusal("volume", SURFACE=flat) and "Give either" in refusal(
        "volume", SURFACE=flat, BASE=flat, LEVEL=1
    )
    assert "no place in common" in refusal("volume", SURFACE=flat, BASE=surface(np.add(SQUARE, 200), 300))
    assert "not a layer of triangles" in refusal("volume", SURFACE=polygons([SQUARE]), LEVEL=1)
    assert "have no heights" in refusal("volume", SURFACE=polygons([SQUARE[:3]]), LEVEL=1)
    assert "overlap at" in refusal(
        "volume", SURFACE=table([{"wkt": "PolygonZ" + triangle}] * 2, "PolygonZ", "EPSG:5514"), LEVEL=0
    )

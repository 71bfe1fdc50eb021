"""Surfaces, break lines and boundaries as other programs leave them, and the doubts that reach a volume."""

import numpy as np
import pytest
from support.maps.terrain import X, Y, grid, lines, polygons, terrain, triangles, vertices
from support.qgis_tools import refusal, run, table

SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]
DITCH = np.array([(y, x, 300.0) for y in (0, 25, 50, 75, 100) for x in (-2, 2)] + [(0, 0, 299), (100, 0, 299)])


def slope(y, x):
    return 300 + 0.05 * y + 0.03 * x


def faces(corners):
    return table([{"wkt": f"PolygonZ({vertices([*each, each[0]])})"} for each in corners], "PolygonZ", "EPSG:5514")


def volume_of(result, **more):
    return run("volume", SURFACE=result.layer(), LEVEL=300, **more).rows()[0]


def causes(result):
    return [row["cause"] for row in result.rows("FINDINGS")]


def test_a_surface_whose_heights_are_lost_gives_no_volume():
    corners = triangles(terrain(grid(6, 6), slope))
    assert "have no heights" in refusal("volume", SURFACE=faces(corners), BASE=faces(corners * (1, 1, 0)))
    # So a hatch in a DXF keeps a triangle.
    corners[:, :, 2] = corners[:, :, 2].mean(axis=1, keepdims=True)
    assert "is level" in refusal("volume", SURFACE=faces(corners), LEVEL=300)


def test_two_level_floors_are_a_surface():
    floor = np.array([[(0, 0, 301), (10, 0, 301), (10, 10, 301)], [(0, 0, 301), (10, 10, 301), (0, 10, 301)]])
    result = run("volume", SURFACE=faces(np.r_[floor, np.add(floor, (10, 0, 1))]), LEVEL=300)
    assert result["ABOVE"] == pytest.approx(300) and not result.warnings


def test_a_corner_at_the_height_zero_puts_a_volume_in_doubt():
    corners = triangles(terrain(grid(6, 6), slope))
    corners[np.abs(corners[:, :, :2] - 40).sum(axis=2) < 1e-6, 2] = 0
    bounds = polygons([[(0, 0), (20, 0), (20, 20)]], [[(30, 30), (50, 30), (50, 50), (30, 50)]])
    rows = run("volume", SURFACE=faces(corners), LEVEL=300, BOUNDARY=bounds).rows()
    assert [row["status"] for row in rows] == ["ok", "warning"] and "height 0" in rows[1]["note"]


def test_a_vertex_at_the_height_zero_takes_that_of_its_point():
    result = terrain(DITCH[:, :2], DITCH[:, 2], BREAKLINES=lines([(0, 0, 299), (100, 0, 0)]))
    assert not result.warnings and volume_of(result)["below"] == pytest.approx(200)


def test_the_points_and_texts_of_a_drawing_are_no_break_lines(tmp_path):
    line = f"0 LINE 8 A 10 {-Y} 20 {-X} 30 299 11 {-Y - 100} 21 {-X} 31 299"
    point = f"0 POINT 8 B 10 {-Y - 60} 20 {-X - 1} 30 300.2"
    (path := tmp_path / "plan.dxf").write_text(
        f"0 SECTION 2 ENTITIES {line} {point} 0 ENDSEC 0 EOF ".replace(" ", "\n")
    )
    result = terrain(DITCH[:, :2], DITCH[:, 2], BREAKLINES=str(path))
    assert volume_of(result)["below"] == pytest.approx(200)


def test_a_flat_arc_needs_no_point_at_its_middle():
    result = terrain(grid(6, 6), slope, BREAKLINES=lines([(10, 10), (15, 12), (20, 10)], kind="CircularString"))
    corners = triangles(result).reshape(-1, 3)
    assert not result.warnings and corners[np.hypot(*(corners[:, :2] - (15, 12)).T).argmin(), 2] == pytest.approx(
        301.05
    )


@pytest.mark.parametrize("bottom", [[(0, 0.1), (100, 0.1)], [(0, 0), (100, 0.1)], [(0, 0), (50, 0), (100, 0)]])
def test_a_break_line_that_lacks_heights_puts_the_volume_along_it_in_doubt(bottom):
    result = terrain(
        np.r_[DITCH[:, :2], grid(5, 2, 25) + 27 * np.eye(2)[1]],
        np.r_[DITCH[:, 2], [300] * 10],
        BREAKLINES=lines(bottom),
    )
    assert any("Break line 1" in row["note"] for row in result.rows() if row["note"])
    assert volume_of(result)["status"] == "warning"
    assert volume_of(result, BOUNDARY=polygons([[(0, 30), (100, 30), (100, 50)]]))["status"] == "ok"


def test_a_toe_that_is_peeled_off_puts_the_volume_in_doubt():
    result = terrain(np.r_[grid(20, 20, 1.0) + 40, SQUARE], np.r_[[305] * 400, [300] * 4])
    assert causes(result) == ["left_out"] * 4 and "not in the terrain" in volume_of(result)["note"]


@pytest.mark.parametrize("again", [(-0.002, 0), (0.0009, 0), (20.0009, 0), (20.003, 20), (50.002, 50.002)])
def test_a_point_that_is_measured_again_millimetres_off(again):
    places = np.r_[grid(6, 6), [again]]
    assert not terrain(places, np.r_[[300] * 36, 300.02]).warnings
    result = terrain(places, np.r_[[300] * 36, 302])
    assert len(causes(result)) == 1 and "point 37" in volume_of(result)["note"]


def heap(seed, height):
    generator, counts = np.random.default_rng(seed), (12 + 4 * seed, 8 + seed)
    toe, crest = (
        radius * generator.uniform(0.95, 1.05, count) * np.exp(2j * np.pi * np.arange(count) / count)
        for radius, count in zip((20, 13), counts)
    )
    places = np.r_[np.c_[toe.real, toe.imag], np.c_[crest.real, crest.imag], generator.uniform(-7, 7, (10, 2))]
    return places, 300 + height * (np.arange(len(places)) >= counts[0]) + generator.normal(0, 0.03, len(places))


@pytest.mark.parametrize("seed", range(4))
def test_a_heap_or_a_pit_with_no_codes_is_no_wrong_target_height(seed):
    assert not terrain(*heap(seed, 4)).warnings and not terrain(*heap(seed, -2)).warnings
    assert causes(terrain(*heap(seed, 0.5))) == ["step"]


@pytest.mark.parametrize("row", [1, 2, 3, 4, 11, 12, 17, 32])
def test_a_spike_on_the_straight_rim_of_a_grid(row):
    z = slope(*grid(6, 6).T) + 2 * (np.arange(36) == row)
    assert [each["point"] for each in terrain(grid(6, 6), z).rows("FINDINGS")] == [str(row + 1)]


def test_boundaries_with_long_arcs_neither_overlap_nor_lose_area():
    circles = [f"CurvePolygon(CircularString{vertices([(y, 0), (y + 1000, 0), (y, 0)])})" for y in (0, 1001)]
    bounds = table([{"wkt": each} for each in circles], "CurvePolygon", "EPSG:5514")
    result = terrain(np.multiply(SQUARE, 30) - (100, 1000), 301, BOUNDARY=bounds)
    between = run("volume", SURFACE=result.layer(), LEVEL=300, BOUNDARY=bounds)
    assert sum(row["geometry"].area() for row in result.rows()) == pytest.approx(2 * np.pi * 500**2, abs=3)
    assert not between.warnings


def test_a_row_with_no_geometry_is_not_left_out_unsaid():
    triangle = {"wkt": f"PolygonZ({vertices([(0, 0, 301), (9, 0, 301), (0, 9, 301), (0, 0, 301)])})"}
    surface = table([triangle, {"code": "lost"}], "PolygonZ", "EPSG:5514")
    assert "no geometry, and are left out: 1" in run("volume", SURFACE=surface, LEVEL=300).log
    lost = table([{"code": "PRIKOP"}], "LineStringZ", "EPSG:5514")
    assert "no geometry, and are left out: 1" in terrain(SQUARE, 300, BREAKLINES=lost).log

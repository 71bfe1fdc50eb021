"""Terrain and contours on geometry that is known exactly."""

import numpy as np
import pytest
from support.maps.terrain import X, Y, grid, ground, lines, placed, polygons, terrain, triangles
from support.qgis_tools import refusal, run, table

SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]


def plane(y, x):
    return 300 + 0.05 * y - 0.02 * x


def hills(y, x):
    return 300 + 6 * np.sin(y / 70) * np.cos(x / 90)


def area(result):
    return sum(row["geometry"].area() for row in result.rows())


def causes(result):
    return [(row["cause"], row["point"] or "") for row in result.rows("FINDINGS")]


def has_side(result, start, end):
    return any({start, end} <= set(map(tuple, corners[:, :2].round(6).tolist())) for corners in triangles(result))


def test_contours_of_a_plane_are_whole_straight_lines_with_every_fifth_major():
    result = terrain(
        np.r_[SQUARE, np.random.default_rng(1).uniform(0, 100, (200, 2))], plane, INTERVAL=0.2, MAX_SIDE=200
    )
    rows = result.rows("CONTOURS")
    assert sorted(row["z"] for row in rows) == [round(298.2 + 0.2 * step, 1) for step in range(34)]
    for row in rows:
        y, x, z = placed(row["geometry"]).T
        assert (
            plane(y, x) == pytest.approx(z, abs=1e-8) and set(z) == {row["z"]} and row["major"] == (row["z"] % 1 == 0)
        )
        assert all(np.isclose([y[end], x[end], 100 - y[end], 100 - x[end]], 0, atol=1e-6).any() for end in (0, -1))
    assert [row["slope"] for row in result.rows()] == pytest.approx([np.hypot(5, 2)] * len(result.rows()))
    assert area(result) == pytest.approx(10_000) and not result.warnings


def test_contours_of_a_cone_are_closed_rings_also_through_its_points():
    angles = np.arange(72) * np.pi / 36
    places = np.vstack([(0, 0), *(radius * np.c_[np.cos(angles), np.sin(angles)] for radius in (4, 8, 12, 16))])
    result = terrain(places, np.r_[308, np.repeat([306, 304, 302, 300], 72)])
    assert sorted(row["z"] for row in result.rows("CONTOURS")) == list(range(301, 308)) and not causes(result)
    for row in result.rows("CONTOURS"):
        assert row["geometry"].constGet().isClosed() and row["geometry"].isSimple()
        assert row["geometry"].length() == pytest.approx(4 * np.pi * (308 - row["z"]), rel=0.002)


DITCH = [(y, x, 300.0) for y in (0, 25, 50, 75, 100) for x in (-2, 2)] + [(0, 0, 299.0), (100, 0, 299.0)]


@pytest.mark.parametrize("bottom", [[(0, 0, 299), (100, 0, 299)], [(0, 0), (100.02, 0)], [(0, 0, 0), (100, 0, 0)]])
def test_a_break_line_keeps_a_ditch_open_with_its_own_heights_or_its_points(bottom):
    places, z = np.array(DITCH)[:, :2], np.array(DITCH)[:, 2]
    assert not has_side(terrain(places, z), (0, 0), (100, 0))
    result = terrain(places, z, BREAKLINES=lines(bottom))
    assert has_side(result, (0, 0), (100, 0)) and not result.warnings
    assert run("volume", SURFACE=result.layer(), LEVEL=300)["BELOW"] == pytest.approx(200)


def test_a_break_line_with_no_heights_and_no_points_is_named():
    result = terrain(
        grid(5, 5), plane, BREAKLINES=lines([(3, 3), (33, 7)], [(0, 0), (14, 3), (30, 0)], code=["ZED", "CESTA"])
    )
    notes = [row["note"] for row in result.rows("FINDINGS")]
    assert "1 (ZED) is left out" in notes[0] and "2 (CESTA) has vertices with no height" in notes[1]
    assert has_side(result, (0, 0), (14, 3)) and "Y 745003.00, X 1045003.00" in result.log


def test_crossing_lines_are_both_kept_and_named_only_if_their_heights_differ():
    for rise, found in ((0.04, []), (1.0, [("crossing", "")])):
        crossing = lines([(0, 0, 300), (100, 100, 300)], [(0, 80, 300 + rise), (80, 0, 300 + rise)])
        result = terrain([(100, 0), (0, 100)], 300, BREAKLINES=crossing)
        assert (
            all(has_side(result, (40, 40), end) for end in ((0, 0), (100, 100), (0, 80), (80, 0)))
            and causes(result) == found
        )
        corners = triangles(result).reshape(-1, 3)
        assert corners[np.hypot(*(corners[:, :2] - 40).T) < 1e-5, 2] == pytest.approx(300 + rise / 2)


def test_a_line_through_points_and_lines_that_share_ends():
    along = [
        [(y, x, plane(y, x)) for y, x in line]
        for line in ([(0, 0), (40, 40)], [(40, 40), (40, 0)], [(10, 10), (30, 30)])
    ]
    result = terrain(grid(5, 5), plane, BREAKLINES=lines(*along))
    assert all(has_side(result, (at, at), (at + 10, at + 10)) for at in (0, 10, 20, 30)) and len(result.rows()) == 32
    assert not result.warnings
    lower = terrain(grid(5, 5), 300, BREAKLINES=lines([(5, 20, 299), (15, 20, 299)]))
    assert ("two_heights", "8") in causes(lower)


def test_a_wall_a_centimetre_thick_is_sound():
    foot, top = ([(y, x, z) for y in (0, 13, 27, 40)] for x, z in ((24.0, 300), (24.01, 302)))
    result = terrain(grid(5, 6), lambda y, x: 300 + 2 * (x > 24), BREAKLINES=lines(foot, top))
    assert not result.warnings and run("volume", SURFACE=result.layer(), LEVEL=300)["ABOVE"] == pytest.approx(
        40 * 2 * 25.995
    )


def test_an_arc_is_kept_as_chords():
    result = terrain(
        grid(5, 5), 300, BREAKLINES=lines([(5, 21, 300), (20, 36, 300), (35, 21, 300)], kind="CircularString")
    )
    radii = np.hypot(*(np.unique(triangles(result).reshape(-1, 3), axis=0)[:, :2] - (20, 21)).T)
    assert np.isclose(radii, 15).sum() > 50


def test_a_point_that_is_measured_twice():
    places, z = np.r_[grid(3, 3), [(10, 10), (0, 0)]], np.r_[np.full(9, 300.0), 300.04, 301.5]
    result = terrain(places, z)
    assert len(result.rows()) == 8 and triangles(result)[:, :, 2].max() == pytest.approx(300.02)
    assert causes(result) == [("two_heights", "1, 11")]


def test_the_rim_is_peeled_to_the_longest_side_but_keeps_a_break_line():
    corner = grid(11, 11)[(grid(11, 11) <= 30).any(axis=1)]
    assert area(terrain(corner, plane, MAX_SIDE=15)) == pytest.approx(5100 + 50)
    assert 5150 < area(terrain(corner, plane)) < 5600 and area(terrain(corner, plane, MAX_SIDE=200)) == pytest.approx(
        7550
    )
    across = lines([(y, x, plane(y, x)) for y, x in ((30, 80), (80, 30))])
    assert has_side(terrain(corner, plane, MAX_SIDE=15, BREAKLINES=across), (30, 80), (80, 30))
    assert "Every triangle has a side over 5.000 m" in refusal(
        "terrain_model", POINTS=ground(corner, plane), MAX_SIDE=5
    )


def test_a_far_point_is_left_out_and_named():
    result = terrain(np.r_[grid(10, 10), [(900, 50)]], 300)
    assert causes(result) == [("left_out", "101")] and area(result) == pytest.approx(8100)


def test_a_turned_grid_has_no_slivers():
    turned = np.exp(0.3j) * (grid(12, 12) @ (1, 1j))
    result = terrain(np.c_[turned.real, turned.imag].round(3), plane)
    assert len(result.rows()) == 242 and min(row["geometry"].area() for row in result.rows()) > 49


def test_a_boundary_cuts_the_surface_and_changes_no_height():
    places = np.r_[SQUARE, np.random.default_rng(2).uniform(0, 100, (150, 2))]
    whole = terrain(places, hills, MAX_SIDE=200)
    bounds = polygons(
        [[(10, 10), (120, 10), (120, 60), (10, 60)], [(30, 30), (40, 30), (35, 40)]],
        [[(50, 50), (70, 50), (70, 90), (50, 90)]],
    )
    cut = terrain(places, hills, BOUNDARY=bounds)
    assert area(cut) == pytest.approx(90 * 50 - 50 + 600)
    between = run("volume", SURFACE=cut.layer(), BASE=whole.layer())
    assert between["ABOVE"] + between["BELOW"] < 1e-4


def rough(seed, size=15):
    generator = np.random.default_rng(seed)
    places = grid(size, size) + generator.uniform(-3, 3, (size**2, 2))
    return places, hills(*places.T) + generator.normal(0, 0.03, size**2)


@pytest.mark.parametrize("seed", range(4))
def test_sound_ground_has_no_finding(seed):
    places, z = rough(seed, 30)
    assert not terrain(places, z + np.random.default_rng(seed).normal(0, 0.08 * seed, len(z))).warnings


@pytest.mark.parametrize("error", [0.5, -1.3, 100, -200])
def test_a_spike_is_named_and_its_triangles_are_in_doubt(error):
    places, z = rough(1)
    z[111] += error
    result = terrain(places, z)
    assert causes(result) == [("spike", "112")] and result.rows("FINDINGS")[0]["size"] == pytest.approx(error, rel=0.15)
    touches = (np.abs(triangles(result)[:, :, :2] - places[111]).sum(axis=2) < 1e-6).any(axis=1)
    assert [row["status"] == "warning" for row in result.rows()] == touches.tolist()
    assert "point 112" in run("volume", SURFACE=result.layer(), LEVEL=300).rows()[0]["note"]


@pytest.mark.parametrize(("first", "count"), [(50, 2), (64, 7), (100, 40)])
def test_a_run_with_a_wrong_target_height_is_one_finding(first, count):
    places, z = rough(2)
    z[first : first + count] -= 0.6
    (finding,) = terrain(places, z).rows("FINDINGS")
    assert finding["cause"] == "step" and finding["size"] == pytest.approx(-0.6, abs=0.06)
    assert f"Points {first + 1} to {first + count} ({count})" in finding["note"]


def test_a_whole_setup_with_a_wrong_height_is_named_by_its_station():
    places, z = rough(3, 20)
    stations = ["4001"] * 150 + ["4002"] * 100 + ["4003"] * 150
    z[150:250] += 0.5
    (finding,) = run("terrain_model", POINTS=ground(places, z, station=stations)).rows("FINDINGS")
    assert "Points 151 to 250 (100) from station 4002 all stand +0.5" in finding["note"]


def test_a_coded_ditch_is_no_step():
    z = np.where(grid(7, 9)[:, 0] == 30, 299.0, 300.0)
    assert causes(terrain(grid(7, 9), z)) == [("step", ", ".join(map(str, range(28, 37))))]
    assert not causes(terrain(grid(7, 9), z, BREAKLINES=lines([(30, x) for x in range(0, 90, 10)])))


def test_points_need_no_numbers_and_one_with_no_height_fails_alone():
    rows = [
        {"wkt": f"PointZ({-Y - y} {-X - x} {z})"} for (y, x), z in zip([*SQUARE, (50, 50)], [300, 301, 302, 301, 0])
    ]
    result = run("terrain_model", POINTS=table(rows, "PointZ", "EPSG:5514"))
    assert len(result.rows()) == 2 and result["FAILED"] == 1 and "Point #5: The point has no height" in result.log


def test_a_point_in_doubt_puts_its_triangles_in_doubt():
    layer = ground(SQUARE, 300, status=["ok"] * 3 + ["warning"], method=["polar"] * 4, note=["", "", "", "Knocked."])
    assert any("Knocked." in (row["note"] or "") for row in run("terrain_model", POINTS=layer).rows())


@pytest.mark.parametrize(
    ("places", "more", "words"),
    [
        (SQUARE[:2], {}, "three points"),
        ([(at, 2 * at) for at in range(9)], {}, "do not lie in a row"),
        ([(5, 5)] * 4, {}, "three points"),
        (SQUARE, {"BOUNDARY": [[(200, 0), (300, 0), (300, 9)]]}, "lies outside the points"),
        (SQUARE, {"BOUNDARY": [[(0, 0), (50, 50), (50, 0), (0, 50)]]}, "Row 1 of bounds is no boundary"),
    ],
)
def test_what_gives_no_terrain(places, more, words):
    assert words in refusal(
        "terrain_model", POINTS=ground(places, 300), **{name: polygons(rings) for name, rings in more.items()}
    )

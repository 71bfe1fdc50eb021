"""Division against constructed truth, and against GEOS on random parcels."""

import cmath
import math
import re
from itertools import combinations

import numpy as np
import pytest
from drawing import parcels as drawn
from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle
from support.qgis_tools import ordinates, points, refusal, run, table

Y, X = 745_000.0, 1_045_000.0
BOX = [(0, 0), (40, 0), (40, 25), (0, 25)]
U_SHAPE = [(0, 0), (30, 0), (30, 30), (20, 30), (20, 10), (10, 10), (10, 30), (0, 30)]


def placed(y, x, crs="EPSG:5514"):
    origin = (500_000.0, 5_500_000.0) if crs == "EPSG:32633" else (Y, X)
    return ordinates(origin[0] + y, origin[1] + x, crs)


def polygon(*rings, crs="EPSG:5514"):
    return QgsGeometry.fromPolygonXY([[QgsPointXY(*placed(*corner, crs)) for corner in ring] for ring in rings])


def pivot(y, x, crs="EPSG:5514"):
    return "{!r},{!r}".format(*map(float, placed(y, x, crs)))


def parcels(*shapes, crs="EPSG:5514"):
    rows = [{"id": f"12/{row}", "wkt": shape.asWkt(17)} for row, shape in enumerate(shapes, 1)]
    return table(rows, "MultiPolygon", crs)


def divided(shape, **settings):
    return run("divide_parcel", INPUT=parcels(shape), **settings)


def corners_of(result):
    return {(round(row["y"] - Y, 6), round(row["x"] - X, 6)) for row in result.rows("CORNERS")}


def assert_same(shape, other):
    assert shape.symDifference(other).area() < 1e-5


def assert_covers(shape, parts, areas):
    """Rounding moves a corner by up to 7 mm, and a side sweeps no more than its length times that."""
    shapes = [part["geometry"] for part in parts]
    assert all(each.isGeosValid() for each in shapes)
    assert [part["wanted"] for part in parts] == pytest.approx(areas, abs=1e-5)
    for part, each in zip(parts, shapes):
        assert each.area() == pytest.approx(part["wanted"], abs=0.0071 * each.length())
        assert each.area() == pytest.approx(part["area_exact"], abs=1e-5)
        assert each.asWkt(2) == each.asWkt(6)
    whole = QgsGeometry.unaryUnion(shapes)
    assert whole.symDifference(shape).area() < 0.0071 * shape.length()
    # A gap along a cut would leave the cut in the boundary of the whole.
    assert whole.length() == pytest.approx(shape.length(), abs=0.3)
    assert all(one.intersection(other).area() < 1e-6 for one, other in combinations(shapes, 2))
    for part in parts:
        assert part["pieces"] == part["geometry"].constGet().numGeometries()
        assert (f"Part {part['part']} falls into" in (part["note"] or "")) == (part["pieces"] > 1)


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513", "EPSG:32633"])
def test_parts_are_counted_from_the_left_in_every_system(crs):
    layer = parcels(polygon(BOX, crs=crs), crs=crs)
    result = run("divide_parcel", INPUT=layer, AREAS="250, 400", BEARING=0)
    for part, (left, right) in zip(result.rows(), [(0, 10), (10, 26), (26, 40)]):
        assert_same(part["geometry"], polygon([(left, 0), (right, 0), (right, 25), (left, 25)], crs=crs))
    assert [(row["part"], row["area"], row["status"]) for row in result.rows()] == [
        (1, 250, "ok"),
        (2, 400, "ok"),
        (3, 350, "ok"),
    ]
    found = {tuple(row["geometry"].asPoint()) for row in result.rows("CORNERS")}
    assert found == {placed(y, x, crs) for y in (10, 26) for x in (0, 25)}
    fan = run("divide_parcel", INPUT=layer, AREAS="250", PIVOT=pivot(0, 0, crs))
    assert_same(fan.rows()[0]["geometry"], polygon([(0, 0), (0, 25), (20, 25)], crs=crs))


@pytest.mark.parametrize(
    ("bearing", "unit", "corners"),
    [(200, 0, {(30, 0), (30, 25)}), (100, 0, {(0, 18.75), (40, 18.75)}), (270, 1, {(0, 6.25), (40, 6.25)})],
)
def test_bearings_and_units(bearing, unit, corners):
    assert corners_of(divided(polygon(BOX), AREAS="250", BEARING=bearing, ANGLE_UNIT=unit)) == corners


@pytest.mark.parametrize(
    ("at", "settings", "corners"),
    [
        ((0, 0), {"PARTS": 2}, set()),
        ((0.004, -0.004), {"PARTS": 4}, {(20, 25), (40, 12.5)}),
        ((10, 0.004), {"PARTS": 2}, {(10, 0), (30, 25)}),
        ((20, -25), {"AREAS": "312.5"}, {(15, 0), (10, 25)}),
        ((20, 12.5), {"PARTS": 4}, {(20, 12.5), (20, 25), (40, 12.5), (20, 0), (0, 12.5)}),
        ((20, 12.5), {"AREAS": "250", "BEARING": 100}, {(20, 12.5), (40, 12.5), (20, 0)}),
    ],
)
def test_a_pivot_at_a_corner_on_a_side_outside_and_inside(at, settings, corners):
    result = divided(polygon(BOX), PIVOT=pivot(*at), **settings)
    assert corners_of(result) == corners
    assert {row["status"] for row in result.rows()} == {"ok"} and not result.warnings


def test_a_pivot_as_a_surveyor_types_it_or_from_another_system():
    for typed in (f"{Y},{X}", f"{X},{Y} [EPSG:5513]", f"{-Y},{-X} [EPSG:5514]"):
        assert corners_of(divided(polygon(BOX), AREAS="250", PIVOT=typed)) == {(20, 25)}


def test_a_pivot_that_just_misses_the_boundary_is_doubted():
    rows = divided(polygon(BOX), PARTS=2, PIVOT=pivot(10, 0.08)).rows()
    assert all(row["status"] == "warning" and "0.080 m from the boundary" in row["note"] for row in rows)


def test_a_part_in_pieces_is_named():
    result = divided(polygon(U_SHAPE), AREAS="200", BEARING=100)
    assert [(row["pieces"], row["status"]) for row in result.rows()] == [(2, "warning"), (1, "ok")]
    assert "Part 1 falls into 2" in result.log and "Part 1 falls into 2" in result.report


def test_a_cut_along_a_side_makes_no_sliver():
    result = divided(polygon(U_SHAPE), AREAS="300", BEARING=0.0001)
    assert [row["pieces"] for row in result.rows()] == [1, 1] and corners_of(result) == {(10, 0)}


def test_a_hole_that_touches_a_side_parts_the_piece():
    shape = polygon(BOX, [(0, 12), (20, 5), (20, 20)])
    parts = divided(shape, AREAS="212.5", BEARING=0).rows()
    assert_covers(shape, parts, [212.5, 637.5])
    assert [part["pieces"] for part in parts] == [2, 1]


def test_equal_pieces_of_a_multipolygon_need_no_cut():
    halves = [polygon([(0, 0), (30, 10), (0, 20)]), polygon([(50, 10), (80, 0), (80, 20)])]
    result = divided(QgsGeometry.collectGeometry(halves), PARTS=2, BEARING=0)
    assert [row["pieces"] for row in result.rows()] == [1, 1] and not result.rows("CORNERS")


def star(generator, count, least, most, middle=(0, 0)):
    angles = (np.arange(count) + generator.uniform(0, 0.8, count)) * math.tau / count
    reach = generator.uniform(least, most, (count, 1))
    return np.round(middle + reach * np.column_stack([np.sin(angles), np.cos(angles)]), 2).tolist()


def ragged_parcel(generator):
    shape = polygon(star(generator, 16, 20, 70))
    for _ in range(3):
        shape = shape.difference(polygon(star(generator, 6, 2, 9, generator.uniform(-22, 22, 2))))
    return shape.combine(polygon(star(generator, 5, 5, 20, (95, 0)))) if generator.random() < 0.3 else shape


def chequered_parcel(generator):
    """Cuts run along its sides and through its corners, and its rings touch each other."""
    cells = np.argwhere(generator.random((5, 5)) < 0.7) * 10.0
    return QgsGeometry.unaryUnion(
        [QgsGeometry.fromRect(QgsRectangle(*placed(y, x), *placed(y + 10, x + 10))) for y, x in cells.tolist()]
    )


def assert_in_order(parts, measure):
    """`measure` grows from left to right."""
    reach = [[measure(complex(-each.y(), -each.x())) for each in part["geometry"].vertices()] for part in parts]
    assert all(max(one) <= min(other) + 0.0142 for one, other in zip(reach, reach[1:]))


@pytest.mark.parametrize("seed", range(6))
def test_random_parcels_by_parallel_cuts(seed):
    generator = np.random.default_rng(seed)
    shapes, bearing = [ragged_parcel(generator) for _ in range(15)], generator.uniform(0, 400)
    areas = generator.uniform(50, 600, 4).round(2).tolist()
    rows = run("divide_parcel", INPUT=parcels(*shapes), AREAS="; ".join(map(str, areas)), BEARING=bearing).rows()
    assert any(len(piece) > 1 for row in rows for piece in row["geometry"].asMultiPolygon())
    for row, shape in enumerate(shapes):
        parts = rows[5 * row : 5 * row + 5]
        assert_covers(shape, parts, [*areas, shape.area() - sum(areas)])
        assert_in_order(parts, lambda corner: (corner * np.exp(-1j * bearing * math.pi / 200)).imag)


@pytest.mark.parametrize("seed", range(6))
def test_random_parcels_from_a_pivot(seed):
    generator = np.random.default_rng(seed)
    shape = ragged_parcel(generator)
    piece = shape.asGeometryCollection()[0].asPolygon()
    on_side = QgsPointXY(*(np.array(tuple(piece[0][3])) + tuple(piece[0][4])) / 2)
    on_boundary = [f"{each.x()!r},{each.y()!r}" for each in (piece[0][0], piece[0][7], piece[-1][1], on_side)]
    for at in (*on_boundary, pivot(*generator.uniform(-15, 15, 2)), pivot(*generator.uniform(100, 200, 2))):
        count = int(generator.integers(2, 7))
        parts = divided(shape, PARTS=count, PIVOT=at, REPORT=None).rows()
        assert_covers(shape, parts, [shape.area() / count] * count)


@pytest.mark.parametrize("seed", range(6))
def test_cuts_along_sides_and_through_corners(seed):
    generator = np.random.default_rng(seed)
    shapes = [chequered_parcel(generator) for _ in range(8)]
    pivots = [{"PIVOT": pivot(*generator.integers(0, 11, 2) * 5)} for _ in range(4)]
    for cuts in ({"BEARING": 0}, {"BEARING": 50}, {"BEARING": 300}, *pivots):
        rows = run("divide_parcel", INPUT=parcels(*shapes), AREAS="100; 200; 50; 450", REPORT=None, **cuts).rows()
        for row, shape in enumerate(shapes):
            assert_covers(shape, rows[5 * row : 5 * row + 5], [100, 200, 50, 450, shape.area() - 800])


def test_the_areas_are_those_of_parcel_area_on_the_parts():
    generator = np.random.default_rng(1)
    result = run(
        "divide_parcel", INPUT=parcels(*(polygon(star(generator, 9, 60, 200)) for _ in range(20))), PARTS=3, BEARING=37
    )
    rows = result.rows()
    measured = run("parcel_area", INPUT=result.layer()).rows()
    for name in ("area", "area_exact"):
        assert [row[name] for row in rows] == [row[name] for row in measured]
    assert any("With its corners rounded" in row["note"] for row in rows)
    assert all(f"{row['area_exact']:.2f}"[-6:] in result.report for row in rows)


def test_a_part_under_half_a_square_metre_counts_as_one():
    result = divided(polygon(BOX), AREAS="0.25", BEARING=0)
    assert [(row["area"], row["status"]) for row in result.rows()] == [(1, "ok"), (1000, "ok")]
    assert result.rows("RESULTS")[0]["diff"] == 1
    (row,) = run("parcel_area", INPUT=parcels(polygon([(0, 0), (1, 0), (0, 0.6)]))).rows()
    assert (row["area"], row["area_exact"], row["status"]) == (1, 0.3, "ok")


@pytest.mark.parametrize(("first", "ids"), [(None, ["N1", "N2"]), ("791-09", ["791-09", "791-10"])])
def test_the_corners_go_straight_to_stake_out(first, ids):
    corners = divided(polygon(BOX), AREAS="250", BEARING=0, FIRST_ID=first)
    known = points({"1": (Y, X), "2": (Y + 40, X)})
    lines = run("stake_out", POINTS=known, STATION="1", REF="2", TARGETS=corners.layer("CORNERS"), SCALE=1).rows()
    assert [(line["target"], line["status"]) for line in lines] == [(each, "ok") for each in ids]
    assert [(round(line["chainage"], 6), round(line["offset"], 6)) for line in lines] == [(10, 0), (10, -25)]


def test_neighbours_share_a_new_corner():
    layer = parcels(polygon(BOX), polygon([(y, x + 25) for y, x in BOX]))
    assert len(run("divide_parcel", INPUT=layer, PARTS=2, BEARING=0).rows("CORNERS")) == 3


@pytest.mark.parametrize(
    ("text", "areas", "status"),
    [
        ("400,300", [400, 300, 300], "ok"),
        ("400, 50", [400, 50, 550], "ok"),
        ("400.5,50.25", [400.5, 50.25, 549.25], "ok"),
        ("400,5; 50,25", [400.5, 50.25, 549.25], "ok"),
        ("250,5;", [250.5, 749.5], "ok"),
        ("400 m2; 600 m²", [400, 600], "ok"),
        ("999.75", [999.75, 0.25], "ok"),
        ("400,50", [400, 50, 550], "warning"),
        ("1,200", [1, 200, 799], "warning"),
    ],
)
def test_typed_areas(text, areas, status):
    rows = divided(polygon(BOX), AREAS=text, BEARING=0).rows()
    assert [(row["wanted"], row["status"]) for row in rows] == [(area, status) for area in areas]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        *(({"AREAS": text}, "may be a decimal one") for text in ("250,5", "250,05", "400,50, 300", "400,300; 20")),
        *(({"AREAS": text}, "is not an area") for text in ("abc", "400;;20", "-5", "0", "400 50", ";")),
        ({"AREAS": "1000"}, "nothing is left"),
        ({"AREAS": "600; 500"}, "add up to 1100 m²"),
        ({"AREAS": "100", "PARTS": 2}, "either"),
        ({}, "either"),
        ({"AREAS": "0.05"}, "narrower than the centimetre"),
        ({"PARTS": 2.5}, "whole number"),
        ({"PARTS": 2, "BEARING": None}, "for parallel cuts"),
        ({"PARTS": 2, "BEARING": 10.75, "ANGLE_UNIT": 2}, "no bearing"),
        ({"PARTS": 2, "BEARING": 380, "ANGLE_UNIT": 1}, "no bearing"),
        ({"PARTS": 2, "PIVOT": pivot(0, 0)}, "does not surround"),
        ({"PARTS": 2, "BEARING": None, "PIVOT": "5,5"}, "km from the parcel"),
        ({"PARTS": 2, "FIRST_ID": "A"}, "end in a digit"),
    ],
)
def test_refusals(settings, words):
    assert words in refusal("divide_parcel", INPUT=parcels(polygon(BOX)), **{"BEARING": 0, **settings})


def test_rounding_moves_no_cut_across_a_corner():
    """The tip of a notch lies a few millimetres to either side of a slanting cut."""
    shape = polygon([(0, 0), (40, 0), (40, 25), (0, 25), (0, 14), (20, 12.5), (0, 11)])
    pieces = set()
    for area in np.arange(469.7, 470.3, 0.02).round(2).tolist():
        parts = divided(shape, AREAS=f"{area};", BEARING=7.3, REPORT=None).rows()
        assert_covers(shape, parts, [area, 970 - area])
        pieces.add(parts[0]["pieces"])
    assert pieces == {1, 2}


def test_parts_carry_the_attributes_of_their_parcel(tmp_path):
    row = {"fid": 7, "id": "12/3", "land": "=orná", "výměra": 1003, "status": "old", "wkt": polygon(BOX).asWkt()}
    layer = table([row], "Polygon", "EPSG:5514")
    result = run("divide_parcel", INPUT=layer, PARTS=2, BEARING=0, OUTPUT=str(tmp_path / "parts.gpkg"))
    kept = [[part[name] for name in ("fid", "id", "land", "whole_rec", "status_1", "status")] for part in result.rows()]
    assert kept == [[7, "12/3", "=orná", 1003, "old", "ok"]] * 2 and "id_1" not in result.rows()[0]
    assert [part["status"] for part in run("parcel_area", INPUT=result.layer()).rows()] == ["ok", "ok"]


def test_a_bad_parcel_fails_alone():
    shapes = [polygon([(0, 0), (9, 9), (9, 0), (0, 9)]), polygon([(0, 0), (5, 0), (0, 5)]), polygon(BOX)]
    layer = table([{"wkt": each.asWkt()} for each in shapes], "Polygon", "EPSG:5514")
    result = run("divide_parcel", INPUT=layer, AREAS="250", BEARING=0)
    notes = [row["note"] for row in result.rows("RESULTS")]
    assert "not valid" in notes[0] and "nothing is left" in notes[1]
    assert [(row["id"], row["area"]) for row in result.rows()] == [("#3", 250), ("#3", 750)]


def test_the_drawn_cuts_are_the_computed_ones():
    """The sheet is a map in S-JTSK at a metre to the pixel: y grows to the left, and x downwards."""

    def on_map(spot):
        return -spot.real, spot.imag

    sheet = drawn.divide_parcel().svg()
    marked = [on_map(complex(float(a), float(b))) for a, b in re.findall(r'cx="(.*?)" cy="(.*?)" r="4"', sheet)]
    found = []
    for corners, cuts in (
        (drawn.STRIPS, {"BEARING": cmath.phase(drawn.ALONG / 1j) * 200 / math.pi % 400}),
        (drawn.FAN, {"PIVOT": pivot(*on_map(drawn.FAN[0]))}),
    ):
        result = divided(polygon(list(map(on_map, corners))), PARTS=3, **cuts)
        found += corners_of(result)
        for part, spot in zip(result.rows(), drawn.NUMBERS[corners]):
            assert part["geometry"].contains(QgsPointXY(*placed(*on_map(spot))))
    assert np.array(sorted(found)) == pytest.approx(np.array(sorted(marked)), abs=0.01)

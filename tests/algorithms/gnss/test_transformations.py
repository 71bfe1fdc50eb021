"""ETRS89 to S-JTSK and back, for layers and tables. The expected numbers are those of the offices' services."""

import pytest
from osgeo import ogr, osr
from pyproj import Transformer
from qgis.core import QgsWkbTypes
from support.qgis_tools import points, refusal, run, saved, table

CZECH, CZECH_SJTSK = (50.0, 15.0, 100.0), (703011.898, 1058147.296, 55.562)
WEST, WEST_SJTSK = (50.0, 14.0, 100.0), (774041.354, 1048448.752, 54.368)
SLOVAK, SLOVAK_SJTSK = (48.375253425, 17.590843219, 183.494), (535523.0, 1258746.0, 140.3)


def rows_in_etrs(*places):
    return [{"id": str(row), **dict(zip(("lat", "lon", "h"), place))} for row, place in enumerate(places, 1)]


def drawn(*places, crs="EPSG:4258"):
    return table([{"id": "1", "wkt": f"PointZ({lon} {lat} {h})"} for lat, lon, h in places], "PointZ", crs)


def yxz(row):
    return row["y"], row["x"], row["z"]


def vertices(row):
    return [number for vertex in row["geometry"].vertices() for number in (vertex.x(), vertex.y(), vertex.z())]


def near(numbers):
    return pytest.approx(numbers, abs=0.001)


def test_a_table_of_both_countries():
    result = run("etrs_to_sjtsk", INPUT=rows_in_etrs(CZECH, SLOVAK))
    czech, slovak = result.rows()
    assert yxz(czech) == near(CZECH_SJTSK) and yxz(slovak) == near(SLOVAK_SJTSK)
    assert vertices(czech) == near([-703011.898, -1058147.296, 55.562])
    assert (czech["status"], czech["note"], czech["lat"], result.warnings) == ("ok", "", 50.0, [])
    assert result.layer().crs().authid() == "EPSG:5514"
    assert all(word in result.report for word in ("v1710", "DVRM05", "not among the programs", "binding", "703011.898"))


@pytest.mark.parametrize(
    "crs, place, expected",
    [
        ("EPSG:5516", CZECH, (5703011.867, 6058147.236, 55.562)),
        ("EPSG:8353", SLOVAK, (535523.814, 1258745.909, 140.3)),
        ("EPSG:5513", CZECH, CZECH_SJTSK),
    ],
)
def test_the_other_realisations_both_ways(crs, place, expected):
    there = run("etrs_to_sjtsk", INPUT=drawn(place), CRS=crs)
    assert yxz(there.rows()[0]) == near(expected) and there.layer().crs().authid() == crs
    (back,) = run("sjtsk_to_etrs", INPUT=there.layer()).rows()
    assert (back["lat"], back["lon"], back["h"]) == pytest.approx(place, abs=1e-8, rel=1e-8)


def test_a_table_in_jtsk03_names_its_crs():
    given = [{"y": 535523.814, "x": 1258745.909, "z": 140.3}]
    (back,) = run("sjtsk_to_etrs", INPUT=given, CRS="EPSG:8353").rows()
    assert (back["lat"], back["lon"]) == pytest.approx(SLOVAK[:2], abs=1e-8)


@pytest.mark.parametrize(
    "text",
    [
        "id,lat,lon,h\n7,50.0,15.0,100\n",
        "Název;Zem. šířka;Zem. délka;H\n7;50 00 00,0000;15 00 00,0000;100,000\n",
        "bod;B;L;Hel\n7;50°00'00.0\"N;15°00'00.0\"E;100,000\n",
        "name,Longitude,Latitude,Elevation,Ellipsoidal height\n7,E 15.0,N 50.0,55.5,100\n",
        "id;lat [ddd.mmss];lon [ddd.mmss];h\n7;49,595999999;14,595999999;100\n",
    ],
)
def test_degrees_as_people_type_them(tmp_path, text):
    (tmp_path / "points.csv").write_bytes(text.encode("cp1250"))
    result = run("etrs_to_sjtsk", INPUT=str(tmp_path / "points.csv"))
    assert yxz(result.rows()[0]) == near(CZECH_SJTSK) and result.warnings == []


def test_a_list_with_no_header(tmp_path):
    (tmp_path / "points.txt").write_text("7 50.000000000 15.000000000 100.000\n")
    result = run("etrs_to_sjtsk", INPUT=str(tmp_path / "points.txt"))
    assert yxz(result.rows()[0]) == near(CZECH_SJTSK) and "taken as the ellipsoidal height" in result.log


def test_a_height_above_the_sea_is_not_taken_for_an_ellipsoidal_one():
    result = run("etrs_to_sjtsk", INPUT=[{"lat": 50.0, "lon": 15.0, "H (Bpv)": 55.562}])
    assert yxz(result.rows()[0]) == near(CZECH_SJTSK) and not result.warnings


def test_each_bad_row_names_its_cause_and_keeps_its_attributes():
    given = rows_in_etrs(CZECH, (15.0, 50.0, 100.0), (48.21, 16.37, 200.0), (48.838, 17.13, 200.0), (50.0, 15.0, None))
    result = run("etrs_to_sjtsk", INPUT=[*given, {"id": "6", "lon": 15.0}])
    rows = result.rows()
    assert [row["status"] for row in rows] == ["ok", "failed", "failed", "failed", "warning", "failed"]
    for row, word in zip(rows[1:], ("swapped", "outside Czechia and Slovakia", "COUNTRY", "height is missing", "lat")):
        assert word in row["note"]
    assert all(row["geometry"].isNull() and row["y"] is None for row in rows[1:4])
    assert (result["SOLVED"], result["FAILED"], rows[4]["z"]) == (2, 4, None)
    assert run("etrs_to_sjtsk", INPUT=given, COUNTRY=2).rows()[3]["status"] == "ok"


def test_wgs84_is_taken_as_etrf2000_and_the_run_says_so():
    result = run("etrs_to_sjtsk", INPUT=drawn(CZECH, crs="EPSG:4326"))
    assert yxz(result.rows()[0]) == near(CZECH_SJTSK) and "ETRF2000" in result.warnings[0] and "1 m" in result.report


@pytest.mark.parametrize("crs", ["EPSG:25833", "EPSG:3035", "EPSG:32633", "EPSG:3857", "EPSG:4937"])
def test_a_projected_layer_is_unprojected(crs):
    first, second = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(15.0, 50.0)
    result = run("etrs_to_sjtsk", INPUT=drawn((second, first, 100), crs=crs))
    assert yxz(result.rows()[0]) == near(CZECH_SJTSK)
    assert bool(result.warnings) == (crs in ("EPSG:32633", "EPSG:3857"))


def test_lines_and_polygons_keep_their_shape_their_m_and_their_attributes(tmp_path):
    rows = [
        {"name": "=road", "wkt": "MultiLineStringZM((15 50 100 7, 14 50 100 8))"},
        {"name": "abroad", "wkt": "MultiLineStringZM((15 50 100 0, 16.37 48.21 200 0))"},
        {"name": "nothing"},
    ]
    path = saved(table(rows, "MultiLineStringZM", "EPSG:4258"), tmp_path / "roads.gpkg")
    there = run("etrs_to_sjtsk", INPUT=path, OUTPUT=str(tmp_path / "moved.gpkg"))
    road, abroad, nothing = there.rows()
    assert vertices(road) == near([-703011.898, -1058147.296, 55.562, -774041.354, -1048448.752, 54.368])
    assert [vertex.m() for vertex in road["geometry"].vertices()] == [7, 8] and road["name"] == "=road"
    assert there.layer().fields().names() == ["fid", "name", "status", "note"]
    assert abroad["geometry"].isEmpty() and "48.21" in abroad["note"] and nothing["status"] == "failed"
    back = run("sjtsk_to_etrs", INPUT=there.layer())
    assert vertices(back.rows()[0]) == pytest.approx([15, 50, 100, 14, 50, 100], abs=1e-8, rel=1e-8)
    assert "48.21" in back.rows()[1]["note"] and back.layer().fields().names() == ["fid", "name", "status", "note"]

    flat = table([{"wkt": "CurvePolygon(CircularString(15 50, 15.001 50, 15 50))"}], "CurvePolygon", "EPSG:4258")
    result = run("etrs_to_sjtsk", INPUT=flat)
    assert result.layer().wkbType() == QgsWkbTypes.Type.CurvePolygon and result.rows()[0]["status"] == "ok"
    assert vertices(result.rows()[0])[:2] == pytest.approx([-703011.898, -1058147.296], abs=0.01)


def test_a_z_of_zeros_is_no_height():
    result = run("etrs_to_sjtsk", INPUT=drawn((50, 15, 0), (50, 14, 0)))
    assert [(row["z"], vertices(row)[2]) for row in result.rows()] == [(None, 0)] * 2
    assert "no ellipsoidal heights" in result.warnings[0]


def test_known_points_go_back_with_their_heights_and_their_doubts():
    layer = points({"1": WEST_SJTSK, "2": SLOVAK_SJTSK}, status=["ok", "warning"], note=["", "Weak figure."])
    result = run("sjtsk_to_etrs", INPUT=layer)
    west, slovak = result.rows()
    assert (west["lat"], west["lon"], slovak["lat"], slovak["lon"]) == pytest.approx((50, 14, *SLOVAK[:2]), abs=1e-8)
    assert (west["h"], slovak["h"]) == near((100, 183.494)) and result.layer().crs().authid() == "EPSG:4258"
    assert slovak["status"] == "warning" and "Weak figure." in slovak["note"]


def test_the_result_serves_as_known_points():
    there = run("etrs_to_sjtsk", INPUT=rows_in_etrs(CZECH, WEST))
    line = run("bearing_distance", POINTS=there.layer(), INPUT=[{"station": "1", "target": "2"}])
    assert line.rows()[0]["distance"] == near(71688.531) and line.warnings == []


def test_refusals_name_the_way_out():
    assert "S-JTSK to ETRS89" in refusal("etrs_to_sjtsk", INPUT=points())
    assert "EPSG:4258" in refusal("etrs_to_sjtsk", INPUT=drawn(CZECH, crs="EPSG:4156"))
    assert "no latitudes" in refusal("etrs_to_sjtsk", INPUT=[{"y": 703011.898, "x": 1058147.296}])
    assert "LAT_FIELD" in refusal("etrs_to_sjtsk", INPUT=[{"id": "1"}])
    assert "is not S-JTSK" in refusal("etrs_to_sjtsk", INPUT=drawn(CZECH), CRS="EPSG:4326")
    assert "swapped" in refusal("etrs_to_sjtsk", INPUT=drawn((15, 50, 100)))
    assert "not in S-JTSK" in refusal("sjtsk_to_etrs", INPUT=drawn(CZECH))
    assert "etrs_to_sjtsk" in refusal("bearing_distance", POINTS=drawn(CZECH), INPUT=[{"station": "1", "target": "1"}])


@pytest.mark.parametrize(
    "crs, status, words", [("EPSG:8360", "ok", "in Bpv already"), ("EPSG:9707", "warning", "EGM96")]
)
def test_heights_above_the_sea_are_kept(crs, status, words):
    result = run("etrs_to_sjtsk", INPUT=drawn((50, 15, 55.562), crs=crs))
    (row,) = result.rows()
    assert yxz(row) == near(CZECH_SJTSK) and vertices(row)[2] == 55.562 and "100.000" in result.report
    assert row["status"] == status and words in row["note"]


def file_in_utm(path, driver, vertical):
    east, north = Transformer.from_crs(4258, 25833).transform(50, 15)
    reference, dataset = osr.SpatialReference(), ogr.GetDriverByName(driver).CreateDataSource(str(path))
    reference.SetFromUserInput(f"EPSG:25833+{vertical}")
    stored = dataset.CreateLayer("points", reference, ogr.wkbPoint25D)
    feature = ogr.Feature(stored.GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT ({east} {north} 55.562)"))
    stored.CreateFeature(feature)
    return str(path)


@pytest.mark.parametrize("driver, name", [("GPKG", "utm.gpkg"), ("ESRI Shapefile", "utm.shp")])
def test_a_file_in_utm_with_heights_in_bpv(tmp_path, driver, name):
    (row,) = run("etrs_to_sjtsk", INPUT=file_in_utm(tmp_path / name, driver, 8357)).rows()
    assert yxz(row) == near(CZECH_SJTSK) and row["status"] == "ok"


@pytest.mark.parametrize("vertical", [8358, 8050], ids=["depths", "feet"])
def test_depths_and_feet_are_refused(tmp_path, vertical):
    assert "not ellipsoidal" in refusal("etrs_to_sjtsk", INPUT=file_in_utm(tmp_path / "utm.gpkg", "GPKG", vertical))


def test_a_column_of_heights_above_the_sea_is_kept():
    flat = table([{"wkt": "Point(15 50)", "H": 55.562}], "Point", "EPSG:8360")
    for layer in (flat, [{"lat": 50.0, "lon": 15.0, "nadmořská výška": 55.562}]):
        (row,) = run("etrs_to_sjtsk", INPUT=layer).rows()
        assert yxz(row) == near(CZECH_SJTSK) and "in Bpv already" in row["note"]


def test_heights_beside_a_geometry(tmp_path):
    def layer(*rows):
        return table([{"wkt": f"PointZ(15 50 {z})", **more} for z, more in rows], "PointZ", "EPSG:4258")

    assert run("etrs_to_sjtsk", INPUT=layer((55.562, {"Bpv": 55.562}))).rows()[0]["z"] == 55.562
    rows = (100, {"h": 100.0}), (100, {"h": 12.0}), (100, {"h": None})
    result = run("etrs_to_sjtsk", INPUT=layer(*rows), OUTPUT=str(tmp_path / "points.shp"))
    assert [row["status"] for row in result.rows()] == ["ok", "warning", "warning"]

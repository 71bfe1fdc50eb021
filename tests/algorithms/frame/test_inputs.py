import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from support.examples import COURSE_POINTS
from support.qgis_tools import points, refusal, run, saved, table

PAIR = [{"station": "123", "target": "121"}]
BEARING = pytest.approx(337.75565, abs=1e-5)
START, END = "-422566.71 -1170421.55", "-421746.58 -1170974.32"


def bearing(layer, pairs=PAIR, **more):
    return run("bearing_distance", POINTS=layer, INPUT=pairs, **more).rows()[0]["bearing"]


def two_points(start, end, crs, geometry="Point"):
    rows = [{"id": "123", "wkt": f"{geometry}({start})"}, {"id": "121", "wkt": f"{geometry}({end})"}]
    return table(rows, geometry, crs)


@pytest.mark.parametrize("crs", ["EPSG:5513", "EPSG:5221", "EPSG:2065", "ESRI:102067", "EPSG:8353", "EPSG:8352"])
def test_every_krovak_system_gives_the_same_bearing_for_points_that_proj_moved_there(crs):
    layer, moved = points(), []
    systems = layer.crs(), QgsCoordinateReferenceSystem(crs)
    for feature in layer.getFeatures():
        point = QgsCoordinateTransform(*systems, QgsProject.instance()).transform(feature.geometry().asPoint())
        moved.append({"id": feature["id"], "wkt": point.asWkt()})
    # JTSK03 is another realisation, turned against the old one by less than a milligon.
    assert bearing(table(moved, "Point", crs)) == pytest.approx(337.75565, abs=1e-3)


def test_modified_krovak_keeps_its_offset():
    assert bearing(two_points("-5422566.71 -6170421.55", "-5421746.58 -6170974.32", "EPSG:5516")) == BEARING


def test_utm_bearings_run_from_grid_north():
    assert bearing(two_points("500000 5500000", "500100 5500100", "EPSG:32633")) == pytest.approx(50)


@pytest.mark.parametrize(
    ("crs", "words"), [("EPSG:4326", "not a plane"), ("EPSG:3857", "on the ground"), ("EPSG:2263", "not in metres")]
)
def test_unfit_systems_are_refused(crs, words):
    message = refusal("bearing_distance", POINTS=two_points("14 50", "15 50", crs))
    assert words in message and ("Reproject" if crs == "EPSG:2263" else "etrs_to_sjtsk") in message


@pytest.mark.parametrize(
    ("start", "crs"),
    [
        ("422566.71 1170421.55", "EPSG:5514"),
        ("-1170421.55 -422566.71", "EPSG:5514"),
        ("1170421.55 422566.71", "EPSG:5514"),
        ("422566.71 1170421.55", "EPSG:5513"),
        ("1170421.55 422566.71", ""),
    ],
)
def test_a_mirrored_layer_is_refused(start, crs):
    assert "Import coordinate list" in refusal("bearing_distance", POINTS=two_points(start, start, crs))


def test_a_layer_with_no_crs():
    result = run("bearing_distance", POINTS=two_points(START, END, ""))
    assert result.rows()[0]["bearing"] == BEARING and "read as EPSG:5514" in result.log
    local = run("bearing_distance", POINTS=two_points("0 0", "10 0", ""))
    assert local.rows()[0]["bearing"] == 100 and "local system" in local.log


@pytest.mark.parametrize(("geometry", "height"), [("MultiPoint", ""), ("PointZ", " 250"), ("MultiPointZ", " 250")])
def test_single_point_multipoints_and_z(geometry, height):
    assert bearing(two_points(START + height, END + height, "EPSG:5514", geometry)) == BEARING


def test_a_bad_known_point_fails_only_the_rows_that_use_it():
    shapes = {
        "123": START,
        "121": END,
        "many": f"({START}),({END})",
        "mirrored": "421746.58 1170974.32",
        "twice": END,
        "same": END,
    }
    rows = [{"id": key, "wkt": f"MultiPoint({wkt})"} for key, wkt in shapes.items()]
    rows += [
        {"id": "null"},
        {"id": "twice", "wkt": f"MultiPoint({START})"},
        {"id": "same", "wkt": f"MultiPoint({END})"},
    ]
    causes = {"many": "multipoint of 2", "mirrored": "wrong sign", "twice": "989.024 m apart", "null": "no position"}
    pairs = [{"station": "123", "target": key} for key in (*causes, "same")]
    *failed, same = run("bearing_distance", POINTS=table(rows, "MultiPoint", "EPSG:5514"), INPUT=pairs).rows("RESULTS")
    assert all(row["status"] == "failed" and words in row["note"] for row, words in zip(failed, causes.values()))
    assert failed[0]["bearing"] is None and same["bearing"] == BEARING


def test_ids_are_text():
    ids = ["007", "123456000420017", "08", "008"]
    layer = points(dict(zip(ids, COURSE_POINTS.values())))
    pairs = [{"station": 7, "target": 123456000420017.0}, {"station": 7, "target": 8.0}]
    found, ambiguous = run("bearing_distance", POINTS=layer, INPUT=pairs).rows("RESULTS")
    assert (found["status"], found["target"]) == ("ok", "123456000420017")
    assert "leading zeros" in ambiguous["note"]


def test_delimited_text_keeps_every_character_of_an_id(tmp_path):
    path = tmp_path / "points.csv"
    path.write_text(f"id,e,n\n1.1,-400000,-1100000\n1.10,{START.replace(' ', ',')}\n007,{END.replace(' ', ',')}\n")
    layer = QgsVectorLayer(f"{path.as_uri()}?xField=e&yField=n&crs=EPSG:5514", "csv", "delimitedtext")
    assert layer.fields()[0].isNumeric()
    assert bearing(layer, [{"station": "1.10", "target": "007"}]) == BEARING


@pytest.mark.parametrize("suffix", [".shp", ".gpkg"])
def test_points_from_files(tmp_path, suffix):
    assert bearing(saved(points(), tmp_path / f"points{suffix}")) == BEARING


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".ods", ".gpkg"])
def test_tables_from_files(tmp_path, suffix):
    listed = table([{"ID": key, "Y": y, "X": x} for key, (y, x) in COURSE_POINTS.items()])
    pairs = table([{"Station": "123", "TARGET": "121"}])
    assert bearing(saved(listed, tmp_path / f"list{suffix}"), saved(pairs, tmp_path / f"pairs{suffix}")) == BEARING


def test_numbers_as_people_type_them():
    row = {"station": " 12 ", "target": "P", "bearing": "100,0", "distance": "1\u00a0232,5"}
    assert run("polar_point", POINTS=points(), INPUT=[row]).rows()[0]["y"] == pytest.approx(483000.91 + 1232.5)


def test_selection_and_filter():
    layer, context = points(), QgsProcessingContext()
    context.temporaryLayerStore().addMapLayer(layer)
    layer.selectByExpression("id in ('121', '123')")
    selected = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert [row["target"] for row in run("bearing_distance", context=context, POINTS=selected).rows()] == ["123"]
    layer.setSubsetString("id in ('12', '38')")
    assert [row["target"] for row in run("bearing_distance", POINTS=layer).rows()] == ["38"]
    layer.setSubsetString("id = 'none'")
    assert "no rows" in refusal("bearing_distance", POINTS=layer)


def test_input_may_be_the_points_themselves():
    layer = points(dict(list(COURSE_POINTS.items())[:2]), towards=["38", "12"])
    lines = run("bearing_distance", POINTS=layer, INPUT=layer, STATION_FIELD="id", TARGET_FIELD="towards").rows()
    assert lines[0]["bearing"] == pytest.approx(lines[1]["back_brg"])


def test_a_missing_column_is_named_with_the_columns_there_are():
    message = refusal("bearing_distance", POINTS=points(), INPUT=[{"odkud": "12", "target": "38"}])
    assert "no column station" in message and "odkud, target" in message and "STATION_FIELD" in message
    assert "(ID_FIELD) names" in refusal("bearing_distance", POINTS=points(), ID_FIELD="cislo")
    assert "not a point layer" in refusal("bearing_distance", POINTS=[{"id": "1"}])
    row = {"station": "12", "target": "P", "distance": 1.0}
    assert "needs the column bearing" in refusal("polar_point", POINTS=points(), INPUT=[row])

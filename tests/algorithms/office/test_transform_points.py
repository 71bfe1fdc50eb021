import pytest
from qgis.core import QgsGeometry, QgsVectorLayer
from support.qgis_tools import ordinates, points, refusal, rows_of, run, saved, table

LOCAL = {"1": (0, 0), "2": (200, 0), "3": (200, 150), "4": (0, 150), "05": (90, 60)}
SHAPES = {
    "PointZM": "PointZM(10 20 301.5 7)",
    "MultiPoint": "MultiPoint((1 2),(3 4))",
    "LineStringM": "LineStringM(0 0 1,50 60 2)",
    "LineString25D": "LineString25D(0 0 1,50 60 2)",
    "MultiPolygonZ": "MultiPolygonZ("
    "((0 0 1,30 0 2,0 30 3,0 0 1),(5 5 1,9 5 1,5 9 1,5 5 1)),((1 1 0,2 1 0,1 2 0,1 1 0)))",
    "CurvePolygon": "CurvePolygon(CompoundCurve(CircularString(0 0,10 10,20 0),(20 0,0 0)))",
}


def truth(y, x):
    return 483000 + 0.8 * y + 0.6 * x, 1231000 - 0.6 * y + 0.8 * x


def commons(crs="EPSG:5514", **errors):
    target = {name.lstrip("0"): truth(y + errors.get(f"p{name}", 0), x) for name, (y, x) in LOCAL.items()}
    return {"SOURCE": points({**LOCAL, "lonely": (5, 5)}, "", "local"), "TARGET": points(target, crs, "grid")}


@pytest.mark.parametrize("jung", [False, True])
@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
@pytest.mark.parametrize("kind", SHAPES)
def test_any_geometry_keeps_its_kind_z_and_m(kind, crs, jung):
    layer = table([{"wkt": SHAPES[kind], "status": "old", "note": "mine"}, {"status": "none"}], kind)
    result = run("transform_points", INPUT=layer, JUNG=jung, **commons(crs))
    (moved, bare), original = result.rows(), next(layer.getFeatures()).geometry()
    assert result.layer().crs().authid() == crs and moved["geometry"].wkbType() == original.wkbType()
    assert (moved["status"], moved["note"], bare["status"], bare["geometry"].isNull()) == ("old", "mine", "none", True)
    for new, old in zip(moved["geometry"].vertices(), original.vertices()):
        expected = (*ordinates(*truth(old.x(), old.y()), crs), old.z(), old.m())
        assert (new.x(), new.y(), new.z(), new.m()) == pytest.approx(expected, abs=1e-7, nan_ok=True)
    assert original.asWkt() == QgsGeometry.fromWkt(SHAPES[kind]).asWkt() or "25D" in kind


def test_numbers_and_lonely_points():
    result = run("transform_points", INPUT=points(LOCAL, ""), ANGLE_UNIT=1, **commons())
    numbers = [result[name] for name in ("M0", "SCALE", "ROTATION", "SHIFT_Y", "SHIFT_X", "A", "B", "C", "COMMON")]
    assert numbers == pytest.approx([0, 1, 36.8698976, 483000, 1231000, 0.8, 0.6, -0.6, 5], abs=1e-6)
    assert "lonely" in result.log and "lonely" in result.report


def test_a_table_and_stale_fields():
    rows = [{"id": "a", "Y": "10,5", "X": "20"}, {"id": "b", "Y": "?", "X": "1"}]
    result = run("transform_points", INPUT=rows, **commons())
    good, bad = result.rows()
    assert (good["y"], good["x"]) == pytest.approx(truth(10.5, 20), abs=1e-7) and good["y_old"] == "10,5"
    assert good["geometry"].asPoint().x() == -good["y"]
    assert bad["y"] is None and bad["geometry"].isNull() and result.by_id("RESULTS")["b"]["status"] == "failed"
    (row,) = run("transform_points", INPUT=points({"a": (1, 2)}, "", y=[1], x=[2]), **commons("EPSG:5513")).rows()
    assert (row["y"], row["x"]) == pytest.approx(truth(1, 2), abs=1e-7)
    line = run("transform_points", INPUT=table([{"wkt": "LineString(0 0,1 1)", "y": 1}], "LineString"), **commons())
    assert line.layer().fields().names() == ["y_old"] and "old numbers" in line.log


@pytest.mark.parametrize("keys", [[7, 90], [3, 3], ["a", "b"], [None, 4]])
def test_fid_survives_in_a_geopackage(keys, tmp_path):
    layer, path = points({"a": (1, 2), "b": (3, 4)}, "", fid=keys, geom=["g", "h"]), str(tmp_path / "out.gpkg")
    run("transform_points", INPUT=layer, OUTPUT=path, **commons())
    assert [(row["fid"], row["geom"]) for row in rows_of(QgsVectorLayer(path))] == list(zip(keys, "gh"))


def test_a_wrong_point_is_named_excluded_or_spread():
    given = {"INPUT": points(LOCAL, ""), **commons(p3=0.5)}
    result = run("transform_points", **given)
    assert result["SUSPECTS"] == "3" and "point 3 does not fit: it lies 0.500 m" in result.report
    vector = result.by_id("VECTORS")["3"]
    assert 10 < vector["geometry"].length() == pytest.approx(vector["vp"] * vector["magnified"])
    without = run("transform_points", EXCLUDE="3", **given)
    row = without.by_id("RESIDUALS")["3"]
    assert (without["M0"], row["used"], row["vy"], row["vx"]) == pytest.approx((0, 0, 0.4, -0.3), abs=1e-7)
    landed = run("transform_points", JUNG=True, **given).by_id()["3"]["geometry"].asPoint()
    assert (-landed.x(), -landed.y()) == pytest.approx(truth(200.5, 150), abs=1e-8)
    assert "(EXCLUDE) names 33" in refusal("transform_points", EXCLUDE="1 33", **given)
    assert "at least 3" in refusal("transform_points", EXCLUDE="1; 2, 5", METHOD=2, **given)
    assert run("transform_points", EXCLUDE="1 2 3", **given)["M0"] is None


def test_far_features_are_warned_of_and_moved():
    result = run("transform_points", INPUT=points({"near": (320, 10), "far": (900, 10)}, ""), **commons())
    near, far = result.rows("RESULTS")
    assert (near["status"], far["status"]) == ("ok", "warning") and "700.000 m" in far["note"]
    assert -result.by_id()["far"]["geometry"].asPoint().x() == pytest.approx(truth(900, 10)[0], abs=1e-7)


def test_input_and_source_share_a_system(tmp_path):
    grid = {name: truth(*place) for name, place in LOCAL.items()}
    assert "one system" in refusal("transform_points", INPUT=points(grid), **commons())
    lent = run("transform_points", INPUT=table([{"wkt": "Point(1 2)"}], "Point", "EPSG:5514"), **commons())
    assert -lent.rows()[0]["geometry"].asPoint().x() == pytest.approx(truth(1, 2)[0], abs=1e-7)
    back = {"SOURCE": points(grid), "TARGET": saved(points(LOCAL, ""), tmp_path / "local.shp")}
    result = run("transform_points", INPUT=points(grid, "EPSG:5513"), **back)
    assert list(result.by_id()["3"]["geometry"].asPoint()) == pytest.approx([200, 150], abs=1e-7)
    assert not result.layer().crs().isValid()
    assert "Reproject" in refusal("transform_points", INPUT=points(grid, "EPSG:32633"), **back)


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_files_with_no_crs(suffix, tmp_path):
    local = saved(points(LOCAL, ""), tmp_path / f"local.{suffix}")
    result = run("transform_points", INPUT=local, SOURCE=local, TARGET=commons()["TARGET"])
    assert -result.by_id()["3"]["geometry"].asPoint().y() == pytest.approx(truth(200, 150)[1], abs=1e-7)


@pytest.mark.parametrize("jung", [False, True])
def test_empty_and_null_geometries_are_copied(jung):
    layer = table([{"id": "a", "wkt": "Point EMPTY"}, {"id": "b"}], "Point")
    result = run("transform_points", INPUT=layer, JUNG=jung, **commons())
    assert [row["geometry"].isEmpty() for row in result.rows()] == [True, True]
    assert "no geometry" in result.by_id("RESULTS")["b"]["note"]

"""Public files of three makers. The controllers' own grid coordinates are the independent result."""

import math
import re
from collections import Counter
from xml.etree import ElementTree

import pytest
from pyproj import Transformer
from support.qgis_tools import refusal, run
from support.reference_data import GNSS, needs

pytestmark = needs(GNSS)


def test_emlid():
    result = run("import_gnss", INPUT=str(GNSS / "emlid_reachview2.csv"), CRS="EPSG:32719")
    base = result.by_id()["Base"]
    expected = Transformer.from_crs(4326, 32719, always_xy=True).transform(-67.43280641243774, -46.55810794112583)
    assert (base["y"], base["x"], base["z"]) == pytest.approx((*expected, 33.850), abs=0.001)
    assert len(result.rows()) == 13 and result.rows("RESULTS")[0]["ended"] == "2019-11-02 15:09:31"
    assert "UTM zone 19S" in result.warnings[0] and "accuracy is 0 m" in result.warnings[0]
    assert "outside Czechia and Slovakia" in refusal("import_gnss", INPUT=str(GNSS / "emlid_reachview2.csv"))


def test_a_change_of_datum_is_named_with_its_accuracy():
    warning = run("import_gnss", INPUT=str(GNSS / "emlid_reachview2.csv"), CRS="EPSG:22192").warnings[0]
    assert re.search(r"Campo Inchauspe to WGS 84 \(\d\).* Its stated accuracy is [1-9]\d* m", warning)


def test_survce_agrees_with_its_own_grid_values_and_gives_the_height_of_the_mark():
    path = GNSS / "survce_short.rw5"
    result = run("import_gnss", INPUT=str(path), CRS="EPSG:2953")
    grid = re.findall(r"--GS,PN(\w+),N ([\d.]+),E ([\d.]+),EL([-\d.]+)", path.read_text("latin-1"))
    points = result.by_id()
    assert len(points) == len(grid) == 24 and "S321" in result.report
    for name, north, east, height in grid:
        own = points[name]
        assert (own["y"], own["x"], own["z"]) == pytest.approx((float(east), float(north), float(height)), abs=0.001)
    first = result.by_id("RESULTS")["6000"]
    assert [first[name] for name in ("solution", "satellites", "pdop", "hrms")] == ["fixed", 20, 1.29, 0.046]
    assert first["started"] == "2024-10-04 17:33:24"


def test_survce_with_averaged_readings_and_repeated_names():
    result = run("import_gnss", INPUT=str(GNSS / "survce_long_overwritten.rw5"), CRS="EPSG:2953")
    assert result["SOLVED"] == 29 and len(result.rows()) == 27
    first = result.by_id("RESULTS")["6033"]
    assert [first[name] for name in ("solution", "records", "satellites", "hrms")] == ["fixed", 10, 26, 0.0058]
    assert all(result.by_id()[name]["dp"] is not None for name in ("5605", "5618"))


def reduced_points():
    points = ElementTree.parse(GNSS / "trimble.jxl").findall("Reductions/Point")
    names = ("Grid/East", "Grid/North", "WGS84/Height")
    return {
        point.findtext("Name"): [float(point.findtext(name)) for name in names]
        for point in points
        if point.findtext("SurveyMethod") != "KeyedIn"
    }


def test_trimble_agrees_with_its_own_grid_values():
    result, expected = run("import_gnss", INPUT=str(GNSS / "trimble.jxl"), CRS="EPSG:2177"), reduced_points()
    points, occupations = result.by_id(), result.rows("RESULTS")
    assert points.keys() == expected.keys()
    assert max(math.dist([row[name] for name in "yxz"], expected[row["id"]]) for row in points.values()) < 0.001
    assert Counter(row["solution"] for row in occupations) == {"fixed": 301, "float": 8, "single": 1, "": 77}
    assert all(
        points[row["id"]]["status"] == "warning" for row in occupations if row["solution"] in ("float", "single")
    )


def test_trimble_with_no_reductions_is_worked_out_from_its_vectors(tmp_path):
    text = re.sub(r"<Reductions>.*</Reductions>", "", (GNSS / "trimble.jxl").read_text("utf-8"), flags=re.DOTALL)
    (tmp_path / "job.jxl").write_text(text, encoding="utf-8")
    points, expected = run("import_gnss", INPUT=str(tmp_path / "job.jxl"), CRS="EPSG:2177").by_id(), reduced_points()
    assert max(math.dist([points[name][axis] for axis in "yxz"], own) for name, own in expected.items()) < 0.001

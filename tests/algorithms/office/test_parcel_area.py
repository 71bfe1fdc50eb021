import math
from fractions import Fraction

import numpy as np
import pytest
from qgis.core import QgsFeatureRequest, QgsProcessingContext, QgsProject
from support.qgis_tools import refusal, run, saved, table

EAST, NORTH = -483000.91, -1231696.05


def ring(*corners, tail=""):
    return "(" + ",".join(f"{EAST + east:.4f} {NORTH + north:.4f}{tail}" for east, north in corners) + ")"


def box(width, height, at=0, tail=""):
    return ring((at, at), (at + width, at), (at + width, at + height), (at, at + height), (at, at), tail=tail)


def parcels(*rows, kind="Polygon", crs="EPSG:5514"):
    return table([{"id": "p", "wkt": f"Polygon({box(40, 25)})", **row} for row in rows], kind, crs)


def test_areas_agree_with_exact_fractions_and_halves_round_up():
    generator, rows, truths = np.random.default_rng(1), [], []
    for _ in range(400):
        # Sliding the apex along the base keeps n + 0.5 m², and a centimetre more or less just misses it.
        width, height = (2 * generator.integers(0, 900, 2) + 1).tolist()
        apex = (int(generator.integers(-9999, 9999)), 100 * height)
        east, north = (-generator.integers((45_000_000, 100_000_000), (85_000_000, 130_000_000))).tolist()
        base = (100 * width, int(generator.choice([0, 0, -1, 1])))
        corners = [(east + e, north + n) for e, n in [(0, 0), base, apex, (0, 0)]][:: generator.choice([1, -1])]
        truths.append(Fraction(abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(corners, corners[1:]))), 20_000))
        rows.append({"wkt": "Polygon((" + ",".join(f"{e / 100} {n / 100}" for e, n in corners) + "))"})
    result = run("parcel_area", INPUT=parcels(*rows)).rows()
    assert sum(truth.denominator == 2 for truth in truths) > 150
    assert [row["area_exact"] for row in result] == [float(truth) for truth in truths]
    assert [row["area"] for row in result] == [math.floor(truth + Fraction(1, 2)) for truth in truths]


def rounded_side(*arc):
    return f"CompoundCurve(CircularString{ring(*arc)},{ring(arc[-1], (0, 30), (20, 30), arc[0])})"


@pytest.mark.parametrize(
    ("kind", "body", "area"),
    [
        ("Polygon", f"({box(40, 25)},{box(5, 4, 2)},{box(2, 2, 10)})", 976),
        ("MultiPolygon", f"(({box(40, 25)},{box(5, 4, 2)}),({box(3, 3, 100)}))", 989),
        ("PolygonZ", f"({box(40, 25, tail=' 300')})", 1000),
        ("MultiPolygonZM", f"(({box(40, 25, tail=' 3 4')}),({box(3, 3, 100, ' 3 4')}))", 1009),
        ("Polygon25D", f"({box(40, 25, tail=' 300')})", 1000),
        ("CurvePolygon", f"(CircularString{ring((0, 0), (200, 0), (0, 0))})", math.pi * 1e4),
        ("CurvePolygon", f"(CircularString{ring((5, 0), (-3, 4), (0, -5), (3, -4), (5, 0))})", math.pi * 25),
        ("CurvePolygon", f"({rounded_side((20, 0), (16, -8), (0, 0))})", 600 + 50 * math.pi),
        ("CurvePolygon", f"({rounded_side((20, 0), (10, 5), (0, 0))})", 675 - 12.5**2 * math.asin(0.8)),
        ("CurvePolygon", f"({rounded_side((20, 0), (10, 0), (0, 0))})", 600),
        ("CurvePolygon", f"({rounded_side((20, 0), (10, -0.003), (0, 0))})", 600.04),
        (
            "MultiSurface",
            f"(CurvePolygon({box(40, 25)},CircularString{ring((5, 9), (9, 9), (5, 9))}),Polygon({box(3, 3, 100)}))",
            1009 - 4 * math.pi,
        ),
    ],
)
def test_holes_parts_and_arcs(kind, body, area):
    layer = parcels({"wkt": kind + body}, kind=kind)
    (row,) = run("parcel_area", INPUT=layer).rows()
    assert (row["area_exact"], row["area"], row["status"]) == (pytest.approx(area, abs=1e-8), round(area), "ok")
    assert row["geometry"].asWkb() == next(layer.getFeatures()).geometry().asWkb()


def test_the_ellipsoid_of_the_project_is_not_used():
    context, project = QgsProcessingContext(), QgsProject()
    project.setEllipsoid("EPSG:7004")
    context.setProject(project)
    context.setEllipsoid("EPSG:7004")
    result = run("parcel_area", context=context, INPUT=parcels({"wkt": f"Polygon({box(1000, 1000)})"}))
    assert result.rows()[0]["area"] == 1_000_000


def test_the_limit_takes_the_larger_area():
    given = [("1 002", None), ("997,0", 3), ("1 024", 4), ("900", 5), ("1000", 6), ("1000", 7), ("1000", 8), (None, 9)]
    result = run("parcel_area", INPUT=parcels(*({"recorded": area, "quality": code} for area, code in given)))
    rows, root = result.rows(), math.sqrt(1000)
    limits = [2, 2, 16.8, 1.2 * root + 12, 0.3 * root + 3, 0.8 * root + 8, 2 * root + 20, None]
    assert [row["limit"] for row in rows] == pytest.approx(limits)
    assert [row["diff"] for row in rows] == [-2, 3, -24, 100, 0, 0, 0, None]
    assert [row["status"] for row in rows] == ["ok", *["warning"] * 3, *["ok"] * 4]
    assert (result["TOTAL_AREA"], result["PAST_LIMIT"]) == (8000, 3)
    assert "6923" in "".join(result.report.split())


def test_the_slovak_limit_comes_from_the_user():
    layer = parcels({"recorded": 1024})
    assert "sk_area=a b" in refusal("parcel_area", INPUT=layer, LIMIT_SET=1)
    assert run("parcel_area", INPUT=layer, LIMIT_SET=1, LIMITS="sk_area=0,5 -1").rows()[0]["limit"] == 15
    assert run("parcel_area", INPUT=parcels({}), LIMIT_SET=1).rows()[0]["area"] == 1000


@pytest.mark.parametrize("constant", ["0,42", "-0,42"])
def test_the_slovak_limit_takes_its_constant_off_at_the_recorded_area(constant):
    result = run("parcel_area", INPUT=parcels({"recorded": 100}), LIMIT_SET=1, LIMITS=f"sk_area=0,84 {constant}")
    assert result.rows()[0]["limit"] == pytest.approx(7.98)


@pytest.mark.parametrize("setting", ["GeometryAbortOnInvalid", "GeometrySkipInvalid"])
def test_a_bad_parcel_fails_alone_and_keeps_its_place(setting):
    bad = {
        "Y 482995.91, X 1231691.05": {"wkt": f"Polygon({ring((0, 0), (10, 10), (10, 0), (0, 10), (0, 0))})"},
        "not valid at": {"wkt": f"Polygon({box(10, 10)},{box(2, 2, 50)})"},
        "not valid": {"wkt": f"Polygon({ring((0, 0), (10, 10), (0, 0))})"},
        "no geometry": {"wkt": None},
        "empty one": {"wkt": "Polygon EMPTY"},
        "wrong sign": {"wkt": "Polygon((483000 1231000,483010 1231000,483010 1231010,483000 1231000))"},
        "“many”": {"recorded": "many"},
        "negative": {"recorded": -5},
        "“2”": {"recorded": 1000, "quality": 2},
    }
    context = QgsProcessingContext()
    context.setInvalidGeometryCheck(getattr(QgsFeatureRequest.InvalidGeometryCheck, setting))
    result = run("parcel_area", context=context, INPUT=parcels(*bad.values(), {}))
    *failed, last = result.rows()
    for row, cause in zip(failed, bad):
        assert (row["status"], row["area"]) == ("failed", None)
        assert cause in row["note"]
    assert (len(failed), last["area"], result["TOTAL_AREA"]) == (len(bad), 1000, 1000)


@pytest.mark.parametrize(
    ("wkt", "crs", "cause"),
    [
        ("Polygon((17 48,18 48,18 49,17 48))", "EPSG:4326", "etrs_to_sjtsk"),
        ("Polygon((17 48,18 48,18 49,17 48))", "EPSG:3857", "eproject"),
        ("Polygon((483000 1231000,483010 1231000,483010 1231010,483000 1231000))", "EPSG:5514", "Affine transform"),
        ("LineString(0 0,1 1)", "EPSG:5514", "not a polygon layer"),
        ("Polygon EMPTY", "EPSG:5514", "no geometry"),
    ],
)
def test_unfit_layers_are_refused(wkt, crs, cause):
    kind = "LineString" if wkt.startswith("Line") else "Polygon"
    assert cause in refusal("parcel_area", INPUT=parcels({"wkt": wkt}, kind=kind, crs=crs))


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_attributes_are_kept_and_a_second_run_adds_no_fields(tmp_path, suffix):
    source = saved(parcels({"owner": "Žofia", "area": 999}), tmp_path / f"in.{suffix}")
    first = run("parcel_area", INPUT=source, RECORDED_FIELD="area", OUTPUT=str(tmp_path / f"out.{suffix}"))
    (row,) = first.rows()
    assert (row["owner"], row["area_1"], row["area"], row["diff"]) == ("Žofia", 999, 1000, 1)
    assert run("parcel_area", INPUT=first["OUTPUT"]).layer().fields().names() == first.layer().fields().names()


def test_a_file_of_mixed_geometries(tmp_path):
    circle = f"CurvePolygon Z(CircularString Z{ring((0, 0), (20, 0), (0, 0), tail=' 7')})"
    shapes = [circle, f"LineString{box(4, 4)}", f"Polygon({box(4, 4)})", f"GeometryCollection(Point{ring((0, 0))})"]
    (tmp_path / "mixed.csv").write_text("WKT,id\n" + "".join(f'"{wkt}",p\n' for wkt in shapes))
    rows = run("parcel_area", INPUT=str(tmp_path / "mixed.csv")).rows()
    assert [row["area"] for row in rows] == [314, None, 16, None]
    assert "LineString" in rows[1]["note"]

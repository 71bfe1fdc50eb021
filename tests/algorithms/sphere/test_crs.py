"""Points in any CRS, and geometries that a CRS cannot hold."""

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProcessingContext
from support.qgis_tools import points, refusal, run, table

PRAGUE, BRNO = (14.4214, 50.0875), (16.6068, 49.1951)
WGS84 = QgsCoordinateReferenceSystem("EPSG:4326")


def layer(crs, *ordinates):
    rows = [{"id": name, "wkt": f"Point({a!r} {b!r})"} for name, (a, b) in zip("ABCDEF", ordinates)]
    return table(rows, "Point", crs)


def projected(crs, *degrees):
    transform = QgsCoordinateTransform(
        WGS84, QgsCoordinateReferenceSystem(crs), QgsProcessingContext().transformContext()
    )
    return [tuple(transform.transform(QgsPointXY(*place))) for place in degrees]


def leg(azimuth, distance, target="P"):
    return {"station": "A", "target": target, "azimuth": azimuth, "distance": distance}


@pytest.mark.parametrize("code", [5514, 5513, 2065, 5221, 3857, 32633, 4258, 3035, 4807])
def test_every_crs_gives_the_same_line_and_keeps_its_ends(code):
    crs, expected = f"EPSG:{code}", run("orthodrome", POINTS=layer("EPSG:4326", PRAGUE, BRNO)).rows()[0]
    start, end = projected(crs, PRAGUE, BRNO)
    result = run("orthodrome", POINTS=layer(crs, start, end))
    (row,) = result.rows()
    assert row["distance"] == pytest.approx(expected["distance"], abs=0.005) and row["status"] == "ok"
    (line,) = row["geometry"].asMultiPolyline()
    assert result.layer().crs().authid() == crs and (*line[0], *line[-1]) == pytest.approx((*start, *end), abs=1e-5)
    (point,) = run("orthodrome_point", POINTS=layer(crs, start), INPUT=[leg(row["azimuth"], row["distance"])]).rows()
    assert tuple(point["geometry"].asPoint()) == pytest.approx(end, abs=1e-5)


def test_the_transformation_of_the_context_is_used():
    context, chosen = QgsProcessingContext(), QgsProcessingContext().transformContext()
    shifted = "+proj=pipeline +step +proj=affine +xoff=1"
    chosen.addCoordinateOperation(QgsCoordinateReferenceSystem("EPSG:4258"), WGS84, shifted)
    context.setTransformContext(chosen)
    (row,) = run("orthodrome_point", context=context, POINTS=layer("EPSG:4258", (10, 0)), INPUT=[leg(0, 0)]).rows()
    assert row["lon"] == pytest.approx(11) and row["geometry"].asPoint().x() == pytest.approx(10)


def test_what_sjtsk_cannot_hold_has_no_geometry_and_says_so():
    given = {"POINTS": points({"A": (573000, 1280000)}), "INPUT": [leg(84.387305, 15922283.6), leg(10, 500, "Q")]}
    result = run("orthodrome_point", **given)
    for far, near in (result.rows(), result.rows("LINES")):
        assert far["geometry"].isNull() and far["status"] == "warning" and "OUTPUT_CRS" in far["note"]
        assert not near["geometry"].isNull() and near["status"] == "ok"
    assert [row["status"] for row in run("orthodrome_point", OUTPUT_CRS="EPSG:4326", **given).rows()] == ["ok"] * 2


@pytest.mark.parametrize(
    ("crs", "start", "end", "parts"),
    [
        ("EPSG:3857", (140, 35), (-122, 37), 2),
        ("EPSG:4258", (140, 35), (-122, 37), 2),
        ("EPSG:3832", PRAGUE, (-74, 40), 0),
        ("EPSG:3857", PRAGUE, (0, 90), 0),
        ("EPSG:3995", (0, 80), (180, 80), 1),
        ("EPSG:3995", (0, 89.99), (180, 89.99), 1),
        ("EPSG:5514", PRAGUE, (21.26, 48.72), 1),
    ],
)
def test_a_line_is_never_drawn_across_a_seam(crs, start, end, parts):
    (row,) = run("orthodrome", POINTS=layer("EPSG:4326", start, end), OUTPUT_CRS=crs).rows()
    assert len(list(row["geometry"].constParts()) if not row["geometry"].isNull() else []) == parts
    assert row["status"] == ("ok" if parts else "warning")


def test_bad_points_fail_their_rows():
    rows = run("loxodrome", POINTS=layer("EPSG:4326", PRAGUE, BRNO, (10, 95), (500, 0)), STATION="A").rows("RESULTS")
    assert rows[0]["status"] == "ok" and "latitude is 95°" in rows[1]["note"] and "longitude" in rows[2]["note"]
    rows = run("orthodrome", POINTS=layer("EPSG:32633", (5e5, 5e6), (6e5, 5e6), (9e9, 5e6))).rows("RESULTS")
    assert rows[0]["status"] == "ok" and "no place" in rows[1]["note"]
    typed = [("A", "50°30'", "14,5"), ("B", "51-30-00", "14.5"), ("C", "north", "1"), ("D", "0", "1"), ("D", "0", "2")]
    result = run("orthodrome", POINTS=[dict(zip(("id", "LAT", "Lon"), row)) for row in typed], STATION="A")
    rows = result.rows("RESULTS")
    assert rows[0]["arc"] == pytest.approx(1) and "north" in rows[1]["note"] and "111194.927 m" in rows[2]["note"]


def test_mirrored_layers_and_layers_with_no_crs():
    numbers = [(-743000, -1043000), (-598000, -1160000)]
    assert "wrong sign" in refusal("orthodrome", POINTS=layer("EPSG:5514", *[(-a, -b) for a, b in numbers]))
    expected = run("orthodrome", POINTS=layer("EPSG:5514", *numbers)).rows()[0]["distance"]
    for given in (layer("", *numbers), [{"id": str(a), "y": -a, "x": -b} for a, b in numbers]):
        result = run("orthodrome", POINTS=given)
        assert result.rows()[0]["distance"] == expected and "read as EPSG:5514" in result.log
    assert "read as EPSG:4326" in run("orthodrome", POINTS=layer("", PRAGUE, BRNO)).log
    assert "Set its CRS" in refusal("orthodrome", POINTS=layer("", (1000, 5000), (1200, 5000)))
    assert "lat and lon" in refusal("orthodrome", POINTS=[{"id": "A"}])

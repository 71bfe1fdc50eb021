"""Point cards as a user makes them."""

import re
import shutil
import subprocess

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCoordinateTransformContext, QgsGeometry
from support.qgis_tools import points, refusal, run, saved, table

Y, X = 480_000, 1_230_000
HOUSE = "Polygon((-4 3,9 3,9 12,-4 12,-4 3))"


def things(kind, *shapes, crs="EPSG:5514", drawn_in="EPSG:5514", origin=(-Y, -X), name="things", **columns):
    """The shapes are in metres east and north of the origin."""
    systems = QgsCoordinateReferenceSystem(drawn_in), QgsCoordinateReferenceSystem(crs)
    rows = []
    for row, shape in enumerate(shapes):
        geometry = QgsGeometry.fromWkt(shape)
        geometry.translate(*origin)
        geometry.transform(QgsCoordinateTransform(*systems, QgsCoordinateTransformContext()))
        rows.append({"wkt": geometry.asWkt(), **{key: values[row] for key, values in columns.items()}})
    return table(rows, kind, crs, name)


def cards(*nearby, **parameters):
    return run(
        "point_cards", **{"POINTS": points({"501": (Y, X, 312.456)}), "NEARBY": list(nearby) or None, **parameters}
    )


def lengths(result):
    return sorted(row["distance"] for row in result.rows())


def test_ties_run_to_points_lines_and_polygons():
    result = cards(
        things("Polygon", HOUSE, name="houses", id=["12"]),
        things("LineString", "LineString(-6 -8,-60 -8)", name="fences"),
        things("MultiPointZ", "MultiPointZ(5 -12 1,500 0 1)", id=["S1"]),
    )
    found = sorted((row["distance"], row["station"], row["target"], row["layer"]) for row in result.rows())
    assert found == [
        (5, "501", "12", "houses"),
        (pytest.approx(90**0.5), "501", "12", "houses"),
        (10, "501", "fences", "fences"),
        (13, "501", "S1", "things"),
    ]
    assert all(row["geometry"].length() == pytest.approx(row["distance"]) for row in result.rows())
    assert not result.warnings
    for text in ("480000.00", "1230000.00", "312.46", ">5.00</text>", ">13.00</text>", "houses 12", 'class="scale"'):
        assert text in result.report


@pytest.mark.parametrize(("crs", "origin"), [("EPSG:5514", (-Y, -X)), ("EPSG:32633", (500_000, 5_500_000))])
def test_the_sketch_has_north_up(crs, origin):
    pole = things("Point", "Point(3 4)", crs=crs, drawn_in=crs, origin=origin)
    report = cards(pole, POINTS=points({"1": tuple(map(abs, origin))}, crs)).report
    left, top, right, bottom = map(float, re.search(r'"tie" d="M(\S+) (\S+)L(\S+) (\S+)"', report).groups())
    bar, metres = map(float, re.search(r'v5h([\d.]+)v-5"/><text[^>]*>(\d+) m', report).groups())
    assert (right - left, top - bottom) == pytest.approx((3 * bar / metres, 4 * bar / metres), abs=0.2)


def test_an_arc_has_corners_only_at_its_ends():
    apse = "CurvePolygon(CompoundCurve(CircularString(-6 8,0 2,6 8),(6 8,6 40,-6 40,-6 8)))"
    tower = "CurvePolygon(CircularString(0 -2,0 -6,0 -2))"
    kerb = "CircularString(-12 -5,-3 0,-12 5)"
    assert lengths(cards(things("CurvePolygon", apse, tower), things("CompoundCurve", kerb))) == [13, 13]


@pytest.mark.parametrize(("crs", "warns"), [("EPSG:5513", False), ("EPSG:4156", False), ("EPSG:4326", True)])
def test_nearby_layers_in_other_systems(crs, warns):
    result = cards(things("Polygon", HOUSE, crs=crs))
    assert lengths(result) == pytest.approx([5, 90**0.5], abs=0.005)
    assert bool(result.warnings) == ("a metre or more off. Tape them" in result.report) == warns


def test_the_point_is_not_tied_to_itself():
    assert lengths(cards(things("Point", "Point(0 0)", "Point(0 0.8)", "Point(3 4)", id=["a", "501", "b"]))) == [5]


def test_a_point_with_no_corner_keeps_its_card():
    for result in (cards(), cards(things("Point", "Point(900 0)"))):
        assert (result.rows(), result.warnings, result.report.count("<article")) == ([], [], 1)
        assert "No corner lies within 30 m" in result.report


def test_classes_from_accuracy_class_warn_of_temporary_marks():
    field = points(
        {str(501 + row): (Y + 200 * row, X) for row in range(3)},
        m_xy=[0.01, 0.01, 0.19],
        mark=["drevený kolík", "kameň", "kolík"],
        signal=["<b>tyč", "", ""],
    )
    classed = run("accuracy_class", POINTS=field)
    result = cards(things("Polygon", HOUSE), POINTS=classed.layer())
    assert [line for line in result.warnings if line.startswith("Row ")] == [
        "Row 1 (501): Class 1 needs a permanent mark, but “drevený kolík” is a temporary one."
    ]
    assert "&lt;b&gt;tyč" in result.report


def test_a_czech_table_with_a_bad_row(tmp_path):
    lines = ["Číslo;Název;Y;X;Třída;Stabilizace", f"501;U kříže;{Y},00;{X},00;2;kolík", "502;;?;1;;"]
    (tmp_path / "body.csv").write_text("\n".join(lines), encoding="cp1250")
    result = cards(things("Polygon", HOUSE), POINTS=str(tmp_path / "body.csv"), REPORT_LANGUAGE=2)
    assert (result.values["FAILED"], lengths(result)[0], result.report.count("<article")) == (1, 5, 1)
    assert "Bod 501 – U kříže" in result.report
    assert "vyžaduje trvalou stabilizaci" in result.report


@pytest.mark.parametrize("heading", ["name", "název"])
def test_a_name_numbers_points_that_have_no_other_number(heading):
    layer = table([{heading: "501", "wkt": f"Point({-Y} {-X})"}], "Point", "EPSG:5514")
    assert "<h2>Point 501</h2>" in cards(POINTS=layer).report


def test_layers_that_cannot_serve_are_refused(tmp_path):
    def refused(layer, **more):
        return refusal("point_cards", POINTS=points({"501": (Y, X)}), NEARBY=[layer], **more)

    assert "no geometry" in refused(table([{"a": 1}]))
    assert "Set the CRS" in refused(table([{"wkt": "Point(1 2)"}], "Point"))
    assert "480000" in refused(table([{"wkt": f"Point({Y} {X})"}], "Point", "EPSG:5514"))
    path = saved(things("Polygon", HOUSE), tmp_path / "houses.gpkg")
    assert "houses" in refused(path, OUTPUT=path)
    assert refused(str(tmp_path / "missing.gpkg"))


def test_cards_past_the_cap_are_counted():
    report = cards(POINTS=points({str(row): (Y + row, X) for row in range(3)}), REPORT_ROWS=2).report
    assert (report.count("<article"), "Cards left out: 1 of 3" in report) == (2, True)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_no_card_is_parted_by_a_page(tmp_path):
    marks = ["stone " * (300 * (row % 3)) for row in range(8)]
    field = points({str(row): (Y + 99 * row, X) for row in range(8)}, mark=marks, signal=marks)
    cards(POINTS=field, REPORT=str(tmp_path / "cards.pdf"))
    text = subprocess.run(["pdftotext", tmp_path / "cards.pdf", "-"], capture_output=True, text=True, check=True).stdout
    counts = [(len(re.findall(r"Point \d", page)), page.count("No corner lies")) for page in text.split("\f")]
    assert all(heads == feet for heads, feet in counts)
    assert sum(heads for heads, _feet in counts) == 8

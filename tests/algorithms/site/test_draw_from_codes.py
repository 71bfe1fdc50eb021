import math

import ezdxf
import pytest
from osgeo import ogr
from qgis.core import QgsGeometry
from support.examples import VILLAGE
from support.qgis_tools import points, refusal, run, table

Y0, X0 = 748500, 1104200
SITE = [
    (0, 0, "OBRUBA"),
    (10, 10, "OBRUBA A"),
    (20, 0, "OBRUBA"),
    (30, 0, "OBRUBA"),
    (0, 20, "dům"),
    (8, 26, "dům"),
    (5, 30, "dům R"),
    (40, 40, "ŠACHTA D0,6"),
]


def site(rows=SITE, crs="EPSG:5514", flat=(), ids=None, **columns):
    """The points are numbered from 1, and lie at 300 m plus their number."""
    places = {
        ids[at - 1] if ids else str(at): (Y0 + y, X0 + x, None if at in flat else 300.0 + at)
        for at, (y, x, _code) in enumerate(rows, 1)
    }
    return points(places, crs, code=[row[2] for row in rows], **columns)


def audited(result):
    document = ezdxf.readfile(result["DRAWING"])
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    return document


def on_layer(document, name):
    return [entity for entity in document.modelspace() if entity.dxf.layer == name]


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_lines_have_true_arcs_and_heights_in_the_layers_and_the_dxf(crs):
    result = run("draw_from_codes", POINTS=site(crs=crs))
    (kerb, circle), (house,), (manhole,) = (result.rows(name) for name in ("OUTPUT", "AREAS", "SYMBOLS"))
    assert kerb["geometry"].length() == pytest.approx(10 * math.pi + 10)
    assert [vertex.z() for vertex in kerb["geometry"].vertices()] == [301, 302, 303, 304]
    assert [kerb[name] for name in ("code", "layer", "terrain", "status")] == ["OBRUBA", "Obruby", "break_line", "ok"]
    assert circle["geometry"].length() == pytest.approx(0.6 * math.pi) and house["geometry"].area() == pytest.approx(50)
    assert (manhole["id"], manhole["symbol"], manhole["geometry"].constGet().z()) == ("8", "manhole", 308)
    assert not result.warnings and "No slip in coding" in result.report

    document = audited(result)
    *arcs, _straight = on_layer(document, "Obruby")[0].virtual_entities()
    for arc in arcs:
        assert (*arc.dxf.center, arc.dxf.radius) == pytest.approx((-Y0 - 10, -X0, 0, 10), abs=1e-4)
    in_space = list(on_layer(document, "Obruby_3D")[0].points())
    assert [math.dist(at.vec2, (-Y0 - 10, -X0)) for at in in_space[:-1]] == pytest.approx(
        [10] * (len(in_space) - 1), abs=1e-3
    )
    assert (in_space[0].z, in_space[-1].z) == (301, 304) and on_layer(document, "Budovy")[0].is_closed
    assert [text.dxf.text for text in on_layer(document, "Heights")][:2] == ["301.00", "302.00"]
    data = ogr.Open(result["DRAWING"])
    lengths = {each["Layer"]: each.GetGeometryRef().Clone() for each in data.GetLayer()}
    assert lengths["Obruby"].Length() == pytest.approx(10 * math.pi + 10, abs=0.02) and "Šachty" in lengths


def test_a_missing_height_is_never_a_zero():
    result = run("draw_from_codes", POINTS=site([(at, 0, "PLOT") for at in range(5)], flat=[3]))
    (fence,), document = result.rows(), audited(result)
    assert math.isnan(fence["geometry"].vertexAt(2).z()) and "Point 3 has no height" in fence["note"]
    assert [[at.z for at in line.points()] for line in on_layer(document, "Ploty_3D")] == [[301, 302], [304, 305]]
    assert [len(on_layer(document, name)) for name in ("Points", "Heights", "Points_with_no_height")] == [4, 4, 1]


def test_a_line_through_a_point_in_doubt_is_in_doubt():
    status = ["ok", "warning", *["ok"] * 5, "warning"]
    result = run("draw_from_codes", POINTS=site(status=status, method=["polar"] * 8, note=["Off."] * 8))
    assert [[row["status"] for row in result.rows(name)] for name in ("OUTPUT", "AREAS", "SYMBOLS")] == [
        ["warning", "warning"],
        ["ok"],
        ["warning"],
    ]
    assert len(on_layer(audited(result), "Points_in_doubt")) == 2


def test_an_offices_list_from_czech_excel_with_awkward_layers(tmp_path):
    layers = ["Zeď/plot", "Zeď:plot", "ZEĎ=PLOT", "0", "Points", "?*" * 30, "Příliš žluťoučký kůň"]
    rows = [f"{code};linie;{layer};hrana;#ff0000" for code, layer in enumerate(layers, 101)]
    path = tmp_path / "kódy.csv"
    path.write_bytes("\r\n".join(["Kód;Druh;Hladina;Terén;Barva", *rows, "200;kruh;;;"]).encode("cp1250"))
    coded = [(at, end, str(101 + at)) for at in range(len(layers)) for end in (0, 5)]
    ids = ["%%c^J\\P", "ž\nEOF", "ж", *map(str, range(len(coded) - 3))]
    result = run("draw_from_codes", POINTS=site(coded, ids=ids), CODE_LIST=str(path))
    assert [row["layer"] for row in result.rows()] == layers and len(result.warnings) == 1 and "kruh" in result.log
    document = audited(result)
    names = [line.dxf.layer for line in document.modelspace().query("POLYLINE") if line.is_2d_polyline]
    assert len({name.upper() for name in names}) == len(layers) and names[-1] == "Příliš_žluťoučký_kůň"
    assert all(ezdxf.lldxf.validator.is_valid_layer_name(name) and len(name) < 32 for name in names)
    assert document.layers.get(names[0]).color == 10 and len(on_layer(document, "Points")) == 1
    written = [text.dxf.text for text in on_layer(document, "Point_numbers")[:3]]
    assert written == ["%%%%%%c^ J\\U+005CP", "ž EOF", "\\U+0436"]


@pytest.mark.parametrize("task", ["draw_from_codes", "terrain_model"])
def test_an_own_list_names_the_shipped_codes_that_it_drops(tmp_path, task):
    (path := tmp_path / "codes.csv").write_text("code,kind\nKAM,point\n")
    coded = site([(0, 0, "hrana"), (9, 0, "HRANA E"), (0, 9, "KAM"), (9, 9, "xyzzy")])
    (warning,) = run(task, POINTS=coded, CODE_LIST=str(path)).warnings
    assert "lacks these codes that your points have: HRANA." in warning and not run(task, POINTS=coded).warnings


def test_contours_get_their_elevations_and_labels():
    lines = [f"LineString({-Y0} {-X0 - at}, {-Y0 - 30} {-X0 - at})" for at in (0, 5)]
    rows = [{"wkt": wkt, "z": z, "major": major} for wkt, z, major in zip(lines, (300.0, 300.5), (1, 0))]
    document = audited(run("draw_from_codes", POINTS=site(), CONTOURS=table(rows, "LineString", "EPSG:5514")))
    assert [on_layer(document, name)[0].dxf.elevation.z for name in ("Major_contours", "Contours")] == [300, 300.5]
    assert [text.dxf.text for text in on_layer(document, "Heights_of_contours")] == ["300", "300.5"]


def test_points_with_nothing_to_draw():
    assert "no column “code”" in refusal("draw_from_codes", POINTS=points())
    result = run("draw_from_codes", POINTS=site([(0, 0, "bod"), (1, 1, "")]))
    assert not result.warnings and not result.rows() and len(on_layer(audited(result), "Points")) == 2


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_the_village_draws_the_houses_that_were_simulated(suffix, tmp_path):
    import simulate_village

    files = {"FIELD_BOOK": "village.zap", "MORE_BOOKS": "site_rover.csv", "COORDINATES": "known_points.txt"}
    survey = run("compute_survey", **{name: str(VILLAGE / file) for name, file in files.items()})
    result = run("draw_from_codes", POINTS=survey.layer(), AREAS=str(tmp_path / f"areas.{suffix}"))
    assert not result.warnings and {row["status"] for row in result.rows()} == {"ok"}
    rings, areas = simulate_village.Job().village.rings, [row["geometry"] for row in result.rows("AREAS")]
    assert len(areas) == len(rings)
    for _code, ring in rings:
        corners = (simulate_village.Point.at(place, "").yx for place in [*ring, ring[0]])
        true = QgsGeometry.fromWkt(f"Polygon(({','.join(f'{-y} {-x}' for y, x in corners)}))")
        assert min(true.symDifference(area).area() for area in areas) < 0.02 * true.length()


@pytest.mark.parametrize("suffix", ["shp", "geojson"])
def test_a_plain_format_has_no_heights_where_a_vertex_lacks_one(suffix, tmp_path):
    listed = tmp_path / "fence.csv"
    listed.write_text("id;y;x;z;code\n1;745000;1045000;300;PLOT\n2;745009;1045000;;PLOT\n3;745018;1045003;300;PLOT\n")
    (fence,) = run("draw_from_codes", POINTS=str(listed), OUTPUT=str(tmp_path / f"fence.{suffix}")).rows()
    assert fence["geometry"].length() == pytest.approx(9 + 90**0.5) and not fence["geometry"].constGet().is3D()

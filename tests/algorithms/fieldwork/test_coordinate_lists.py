from pathlib import Path

import pytest
from osgeo import ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext
from smernik.algorithms.frame.reading.points import listed_points
from smernik.algorithms.frame.run import Run
from smernik.core.arrays import texts
from smernik.core.problems import RowNotes
from smernik.i18n import describe_all
from support.qgis_tools import Log, algorithm, ordinates, points, refusal, run

LIST = "; Dané body\n17 612410.25 1131872.40 412.35 3\nKV-12 612190.44 1131700.05 věž kostela\n"
EXPECTED = [("17", 612410.25, 1131872.4, 412.35, "3", ""), ("KV-12", 612190.44, 1131700.05, None, "", "věž kostela")]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "list.txt").write_text(text, encoding="cp1250")
        return str(tmp_path / "list.txt")

    return save


def values(result):
    return [(r["id"], r["y"], r["x"], r["z"], r["quality"] or "", r["code"] or "") for r in result.rows()]


def place(result):
    return tuple(result.rows()[0]["geometry"].asPoint())


def workbook(path, **sheets):
    """The first row of a sheet gives its column names; the last one their types."""
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
    for name, (header, *rows) in sheets.items():
        layer = book.CreateLayer(name)
        for title, cell in zip(header, rows[-1]):
            layer.CreateField(ogr.FieldDefn(title, ogr.OFTString if isinstance(cell, str) else ogr.OFTReal))
        for row in rows:
            feature = ogr.Feature(layer.GetLayerDefn())
            for column, cell in enumerate(row):
                if cell is not None:
                    feature.SetField(column, cell)
            layer.CreateFeature(feature)
    return str(path)


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513", "EPSG:8353"])
def test_points_land_in_the_right_place(saved, crs):
    result = run("import_coordinates", INPUT=saved(LIST), CRS=crs)
    assert values(result) == EXPECTED and result.layer().crs().authid() == crs
    assert place(result) == ordinates(612410.25, 1131872.4, crs)


@pytest.mark.parametrize("text", ["1 500100.5 5500200.5", "id,X,Y\n1,500100.5,5500200.5"])
def test_utm_in_either_order(saved, text):
    assert place(run("import_coordinates", INPUT=saved(text), CRS="EPSG:32633")) == (500100.5, 5500200.5)


def test_a_local_list_gets_no_crs(saved):
    result = run("import_coordinates", INPUT=saved("1 5000.0 -100.0"))
    assert place(result) == (5000, -100) and not result.layer().crs().isValid() and "local system" in result.log
    assert place(run("import_coordinates", INPUT=saved("1 200000.0 100.0"), LOCAL=True)) == (200000, 100)


def test_prefix(saved):
    result = run("import_coordinates", INPUT=saved(LIST + "000420018 612410.25 1131872.40"), PREFIX="12345600042")
    assert list(result.by_id()) == ["123456000420017", "KV-12", "000420018"]


def test_a_bad_line_is_in_the_log_the_table_and_the_protocol(saved):
    path = saved(LIST + "5 612410.25 <b>\n")
    result = run("import_coordinates", INPUT=path)
    assert values(result) == EXPECTED and (result["SOLVED"], result["FAILED"]) == (2, 1)
    assert "Line 4: “<b>”" in result.log and "Line 4: “&lt;b&gt;”" in result.report
    assert [(row["line"], row["status"]) for row in result.rows("RESULTS")] == [(2, "ok"), (3, "ok"), (4, "failed")]
    assert "Line 4" in refusal("import_coordinates", INPUT=path, STRICT=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no points"),
        ("id;y;x", "holds no points"),
        ("1 500100.5 5500200.5", "own CRS"),
        ("\0" * 9, "not text"),
    ],
)
def test_refusals(saved, text, message):
    assert message in refusal("import_coordinates", INPUT=saved(text))


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_workbooks(tmp_path, extension):
    body = [
        ("Výška", "X", "Y", "Číslo bodu"),
        (None, 1131700.05, 612190.44, "007"),
        (None, None, None, None),
        (1.0, None, 612190.44, "8"),
        (412.0, 1131872.4, 612410.25, "1.10"),
    ]
    more = [("id", "y", "x"), (123456000420017.0, 612410.25, 1131872.4)]
    path = workbook(tmp_path / f"a.{extension}", cover=[("Zakázka",), ("plot",)], body=body, more=more)
    result = run("import_coordinates", INPUT=path)
    assert values(result) == [("007", 612190.44, 1131700.05, None, "", ""), ("1.10", 612410.25, 1131872.4, 412, "", "")]
    assert "Line 4: A coordinate is missing" in result.log and "hold such a table too: more" in result.log
    numeric = workbook(tmp_path / f"b.{extension}", more=more)
    assert list(run("import_coordinates", INPUT=numeric).by_id()) == ["123456000420017"]
    Path(path).write_bytes(Path(path).read_bytes()[:500])
    assert "not text" in refusal("import_coordinates", INPUT=path)


def test_known_points_keep_the_cause_of_a_bad_line(saved):
    log, task = Log(), algorithm("import_coordinates")
    own = Run(task, {}, QgsProcessingContext(), log)
    path = Path(saved(LIST + "5 612410.25\n6 612410.25 1131872.4\n6 612411.25 1131872.4"))
    known, axes = listed_points(own, path, QgsCoordinateReferenceSystem("EPSG:5514"))
    assert axes.is_sjtsk and list(known.ids[known.usable()]) == ["17", "KV-12"]
    assert "list.txt: Line 4: A coordinate is missing" in describe_all(own.warnings)
    notes = RowNotes(2)
    known.locate(texts(["5", "6"]), notes)
    assert notes.failed.all() and "Line 4" in describe_all(notes.problems()[0])


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.tsv"])
@pytest.mark.parametrize("options", [{}, {"DECIMAL_COMMA": True, "ENCODING": 1}])
def test_export_reads_back(tmp_path, name, options):
    given = {"PB 1;a": (612410.2505, 1131872.4, 412.3445), "=007": (612190.44, 1131700.05)}
    layer = points(given, "EPSG:5513", quality=[3, None], code=[None, "3 věže"])
    path = run("export_coordinates", POINTS=layer, OUTPUT=str(tmp_path / name), **options)["OUTPUT"]
    assert values(run("import_coordinates", INPUT=path)) == [
        ("PB 1;a", 612410.251, 1131872.4, 412.345, "3", ""),
        ("=007", 612190.44, 1131700.05, None, "", "3 věže"),
    ]


def test_export_is_a_plain_list(tmp_path):
    layer = points({"1": (612410.25, 1131890.525, 412.0), "": (612410.0, 1131890.0)}, quality=[3, 3])
    result = run("export_coordinates", POINTS=layer, DECIMALS=2, OUTPUT=str(tmp_path / "a.txt"))
    assert (tmp_path / "a.txt").read_bytes() == b"1  612410.25  1131890.53  412.00  3\r\n"
    assert result["FAILED"] == 1 and "no number" in result.log


def test_export_refusals(tmp_path):
    layer = points({"Ω": (612410.25, 1131890.525)})
    assert "Choose UTF-8" in refusal("export_coordinates", POINTS=layer, ENCODING=1)
    assert ".txt or .csv" in refusal("export_coordinates", POINTS=layer, OUTPUT=str(tmp_path / "a.xlsx"))


def test_the_export_tells_of_points_that_have_a_warning():
    layer = points({"1": (700000, 1050000)}, status=["warning"], note=["Weak figure."])
    assert "Weak figure." in run("export_coordinates", POINTS=layer).log

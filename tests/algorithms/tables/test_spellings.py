"""However a table is saved, and whichever way it comes, it gives the result of the clean one."""

import pytest
from qgis.core import QgsFeature, QgsField, QgsProcessingContext, QgsProcessingFeatureSourceDefinition, QgsVectorLayer
from qgis.PyQt.QtCore import QDate, QVariant
from smernik.algorithms.frame.reading.tables import LayerWithColumns
from smernik.algorithms.provider import algorithm_classes
from smernik.formats.tables.headings import match
from smernik.i18n import field_label, language
from support.examples import EXAMPLES
from support.files import ROUTES, Formatted, dropped_on_qgis, given, ods, written, xlsx
from support.qgis_tools import points, refusal, run, saved, table

HEADER = "station;target;ref;angle;distance"
ROWS = "160;Věž;64;63,30265;1944,811\n160;4001;64;73,3;944,811\n"
CLEAN = f"{HEADER}\n{ROWS}"
CELLS = [HEADER.split(";"), [160, "Věž", 64, 63.30265, 1944.811], [160, 4001, 64, 73.3, 944.811]]
KNOWN = "id;y;x\n160;481206,09;1232444,99\n64;482501,12;1233329,15\n"
by_every_route = pytest.mark.parametrize("route", ROUTES)


def computed(result):
    return {row["id"]: (round(row["y"], 3), round(row["x"], 3), row["status"]) for row in result.rows()}


@pytest.fixture(scope="module")
def clean():
    rows = [dict(zip(CELLS[0], map(str, row))) for row in CELLS[1:]]
    found = computed(run("polar_point", POINTS=points(), INPUT=rows))
    assert found["Věž"] == (483000.91, 1231696.05, "ok")
    return found


def check(clean, route, path, **more):
    result = run("polar_point", POINTS=points(), **given(route, INPUT=path), STRICT=True, **more)
    assert (computed(result), result.warnings) == (clean, [])


TEXTS = {
    "commas": CLEAN.replace(",", ".").replace(";", ","),
    "quoted": "".join(",".join(f'"{cell}"' for cell in line.split(";")) + "\n" for line in CLEAN.splitlines()),
    "tabs": CLEAN.replace(";", "\t"),
    "bars": CLEAN.replace(";", "|"),
    "spaces": CLEAN.replace(";", "   "),
    "padded": CLEAN.replace(";", " ; "),
    "sep line": "sep=;\n" + CLEAN,
    "titles": "Zakázka 12/2026, Dolní Lhota;;;;\nMěřil: Novák\n;;;;\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n;;;;\n\n"),
    "empty columns": "".join(f";{line};;\n" for line in CLEAN.splitlines()),
    "repeated header": CLEAN.replace("\n160;4001", f"\n{HEADER}\n160;4001"),
    "comments": "# export\n" + CLEAN + "# 160;X;64;1;1\n",
    "no last break": CLEAN.rstrip(),
    "capitals": HEADER.upper() + "\n" + ROWS,
    "czech": "Stanovisko;Číslo bodu;Orientace;Úhel [gon];Délka (m)\n" + ROWS,
    "slovak": "Stanovisko;Cieľ;Orientácia;Uhol_gon;Vodorovná dĺžka v m\n" + ROWS,
    "row of units": f"{HEADER}\n;;;[gon];[m]\n{ROWS}",
    "row of no units": f"{HEADER}\n-;;-;-;-\n{ROWS}",
    "other units": f"{HEADER}\n160;Věž;64;56°58'20,586\";1944811\n160;4001;64;65,97;944811\n".replace(
        "angle;distance", "angle [°];distance [mm]"
    ),
    "formatted ids": CLEAN.replace("160;", "160.0;").replace("4001", "4\u00a0001"),
    "thousands": CLEAN.replace("1944,811", "1 944,811"),
    "notes": f"{HEADER};pozn\n" + ROWS.replace("\n", ';"roh; plotu"\n'),
}


@by_every_route
@pytest.mark.parametrize("name", TEXTS)
def test_texts(clean, tmp_path, route, name):
    path = written(tmp_path / "table.csv", TEXTS[name])
    if name == "other units" and route is ROUTES[-1] and dropped_on_qgis(path, None).featureCount() == 1:
        # Older GDAL takes the mark of seconds for a quote, and shows both rows as one.
        assert "by its path" in refusal("polar_point", POINTS=points(), **given(route, INPUT=path))
    else:
        check(clean, route, path)


@by_every_route
@pytest.mark.parametrize("encoding", ["cp1250", "iso8859-2", "cp852", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings(clean, tmp_path, route, encoding, line_end):
    path = written(tmp_path / "table.csv", TEXTS["czech"].replace("\n", line_end), encoding)
    if encoding == "utf-16" and route is ROUTES[-1]:
        pytest.skip("GDAL shows no rows of such a file to select")
    check(clean, route, path)


@pytest.mark.parametrize("name", ["table", "table.txt", "table.dat", "table.xlsx", "table.xls", "table.tab"])
def test_the_extension_does_not_count(clean, tmp_path, name):
    check(clean, ROUTES[0], written(tmp_path / name, CLEAN))
    if name != "table.xlsx":
        check(clean, ROUTES[0], xlsx(tmp_path / name, table=CELLS))


@by_every_route
def test_workbooks(clean, tmp_path, route):
    check(clean, route, xlsx(tmp_path / "a.xlsx", table=[["Zakázka 12"], [], *([None, *row] for row in CELLS)]))
    check(clean, route, xlsx(tmp_path / "b.xlsx", table=[[line] for line in CLEAN.splitlines()]))
    check(clean, route, xlsx(tmp_path / "c.xlsx", table=[*CELLS[:2], [*CELLS[2][:4], Formatted(944.811, '0.000" m"')]]))


def test_the_sheet_is_found_or_named(clean, tmp_path):
    known = [line.split(";") for line in KNOWN.splitlines()]
    other = [CELLS[0], [160, "B", 64, 1.0, 10.0]]
    path = xlsx(tmp_path / "job.xlsx", cover=[["Stanovisko", 160]], known=known, first=CELLS, second=other)
    for route in ROUTES[:2]:
        result = run("polar_point", **given(route, POINTS=path, INPUT=path))
        assert computed(result) == clean and len(result.warnings) == 1 and "table too: second" in result.log
    result = run("polar_point", POINTS=f"{path}|layername=known", INPUT=f"{path}|layername=second")
    assert (list(result.by_id()), result.warnings) == (["B"], [])


@pytest.mark.parametrize("form", ["[h]:mm:ss.0", "mm:ss.0", "d.m.yyyy h:mm"])
def test_degrees_in_a_time_cell(clean, tmp_path, form):
    rows = [[*row[:3], Formatted(row[3] * 0.9 / 24, form), row[4]] for row in CELLS[1:]]
    path = xlsx(tmp_path / "a.xlsx", table=[CELLS[0], *rows])
    check(clean, ROUTES[0], path, ANGLE_UNIT=1)
    assert "“56:58:20.586”, which is not an angle" in refusal("polar_point", POINTS=points(), INPUT=str(path))


def test_times_and_dates_in_an_ods(tmp_path):
    def row(target):
        time, length = 'office:time-value="PT56H58M20.586S"', 'office:value="1944.811"'
        return [("", "160"), target, ("", "64"), (time, "56:58"), (length, "1 944,81")]

    header = [("", name) for name in CELLS[0]]
    path = ods(tmp_path / "a.ods", [header, row(("", "N<text:s/>12")), row(('office:date-value="2026-10-01"', "1.X"))])
    sound, spoiled = run("polar_point", POINTS=points(), INPUT=str(path), ANGLE_UNIT=1).rows("RESULTS")
    assert (sound["target"], sound["y"]) == ("N 12", pytest.approx(483000.91, abs=1e-3)) and "date" in spoiled["note"]


@pytest.mark.parametrize("spoiled", ["01.X", "1.říj", "led.26", "1-Oct", "01.10.2026", "2026-10-01", "1.23457E+14"])
def test_a_spoiled_number_fails_its_row_alone(tmp_path, spoiled):
    path = written(tmp_path / "a.csv", CLEAN.replace("4001", spoiled))
    rows = run("polar_point", POINTS=points(), INPUT=str(path)).rows("RESULTS")
    assert [row["status"] for row in rows] == ["ok", "failed"] and "A spreadsheet has" in rows[1]["note"]


@pytest.mark.parametrize("sound", ["1.10", "V.12", "12/3", "791-12", "1-2-3", "2E5", "JM-07-51", "007", "PROPUSTEK"])
def test_numbers_that_only_look_odd(tmp_path, sound):
    path = written(tmp_path / "a.csv", CLEAN.replace("4001", sound))
    assert run("polar_point", POINTS=points(), INPUT=str(path), STRICT=True).rows()[1]["id"] == sound


def test_a_date_in_a_layer_is_no_number_either():
    layer = table([{"station": "160", "bearing": 1.0, "distance": 5.0}])
    layer.dataProvider().addAttributes([QgsField("target", QVariant.Date)])
    layer.updateFields()
    layer.dataProvider().changeAttributeValues({1: {3: QDate(2026, 10, 1)}})
    assert "into the date 2026-10-01" in refusal("polar_point", POINTS=points(), INPUT=layer)


def test_point_1_0_is_not_point_1_where_both_are_known(tmp_path):
    known = points({"1": (600000, 1100000), "1.0": (600100, 1100000)})
    path = written(tmp_path / "a.csv", "station;target;bearing;distance\n1.0;P;0;10\n")
    assert run("polar_point", POINTS=known, INPUT=str(path)).rows()[0]["y"] == 600100


@pytest.mark.parametrize(
    ("heading", "cell", "status"),
    [("kolmice", "0,8", "warning"), ("zenit", "99,1", "ok"), ("excentricita", "2", "ok"), ("korekce", "0,35", "ok")],
)
@by_every_route
def test_an_unused_measurement_is_named(tmp_path, route, heading, cell, status):
    path = written(tmp_path / "a.csv", f"{HEADER};{heading};den\n160;N;64;1;100;{cell};3\n")
    result = run("polar_point", POINTS=points(), **given(route, INPUT=path))
    assert f"are not used: {heading}." in result.warnings[0] and result.rows()[0]["status"] == status


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("station;target;ref;úhel;délka [ft]", "whose unit is not known"),
        ("station;target;ref;úhel;délka;zenit", "slope or a horizontal"),
        ("station;target;ref;úhel;délka;vzdálenost", "for one column"),
        ("station;target;ref;úhel;dálka", "no column distance. Its columns are: station, target, ref, úhel, dálka"),
    ],
)
def test_a_header_that_needs_a_guess_is_refused(tmp_path, header, cause):
    path = written(tmp_path / "a.csv", f"{header}\n{ROWS}")
    assert cause in refusal("polar_point", POINTS=points(), INPUT=str(path))


def test_a_column_is_chosen_by_the_name_that_qgis_shows(clean, tmp_path):
    path = written(tmp_path / "a.csv", CLEAN.replace("distance", "měřeno"), "cp1250")
    for route in ROUTES:
        check(clean, route, path, DISTANCE_FIELD=dropped_on_qgis(path, None).fields().names()[-1])
    path = written(tmp_path / "b.csv", ROWS)
    chosen = {f"{name.upper()}_FIELD": f"field_{number}" for number, name in enumerate(CELLS[0], 1)}
    shown = f"{path.as_uri()}?delimiter=;&useHeader=no&geomType=none&decimalPoint=,"
    assert (
        computed(run("polar_point", POINTS=points(), INPUT=QgsVectorLayer(shown, "b", "delimitedtext"), **chosen))
        == clean
    )


def test_a_garbled_layer_keeps_its_selection_filter_edits_and_joins(clean, tmp_path):
    path = written(tmp_path / "a.csv", CLEAN.replace(";distance", ";taped"), "cp1250")
    layer, context = dropped_on_qgis(path, None), QgsProcessingContext()
    context.temporaryLayerStore().addMapLayer(layer)
    layer.addExpressionField("replace(taped, ',', '.')", QgsField("distance", QVariant.Double))

    def result(source=layer):
        return computed(run("polar_point", context=context, POINTS=points(), INPUT=source))

    assert result() == clean
    layer.selectByIds([1])
    assert result(QgsProcessingFeatureSourceDefinition(layer.id(), True)) == {"Věž": clean["Věž"]}
    assert result(QgsProcessingFeatureSourceDefinition(layer.id(), False, 1)) == {"Věž": clean["Věž"]}
    layer.setSubsetString("target = '4001'")
    assert result() == {"4001": clean["4001"]}
    layer.setSubsetString("")
    layer.startEditing()
    layer.changeAttributeValue(1, 3, "73,3")
    layer.changeAttributeValue(1, 4, "944,811")
    layer.deleteFeature(2)
    added = QgsFeature(layer.fields())
    added.setAttributes(["160", "nový", "64", "63,30265", "1944,811", None])
    layer.addFeature(added)
    assert result() == {"Věž": clean["4001"], "nový": clean["Věž"]}
    layer.rollBack()


def test_a_point_layer_from_czech_text(tmp_path):
    path = written(tmp_path / "a.csv", "bod;e;n\nVěž;-422566,71;-1170421,55\n007;-421746,58;-1170974,32\n", "cp1250")
    uri = f"{path.as_uri()}?delimiter=;&decimalPoint=,&xField=e&yField=n&crs=EPSG:5514"
    layer = QgsVectorLayer(uri, "a", "delimitedtext")
    (line,) = run("bearing_distance", POINTS=layer).rows()
    assert (line["station"], line["target"], line["bearing"]) == ("Věž", "007", pytest.approx(337.75565, abs=1e-5))
    assert run("check_point_field", POINTS=layer).rows()[0]["bod"] == "Věž"


def test_a_shapefile_in_the_wrong_encoding_names_the_setting(tmp_path):
    path = tmp_path / "a.shp"
    saved(points({"Vxx": (600000, 1100000), "1": (600010, 1100000)}), path)
    path.with_suffix(".cpg").unlink()
    path.with_suffix(".dbf").write_bytes(path.with_suffix(".dbf").read_bytes().replace(b"Vxx", "Věž".encode("cp1250")))
    layer = QgsVectorLayer(str(path))
    layer.setProviderEncoding("UTF-8")
    assert "Data source encoding" in refusal("bearing_distance", POINTS=layer)


def test_empty_rows_of_a_database_table_are_none(clean, tmp_path):
    rows = [dict(zip(CELLS[0], map(str, row))) | {"who": None} for row in CELLS[1:]]
    check(clean, ROUTES[0], saved(table([rows[0], {"station": ""}, rows[1], {"station": None}]), tmp_path / "a.gpkg"))
    assert run("polar_point", POINTS=points(), INPUT=[*rows, {"who": "me"}])["FAILED"] == 1


LISTS = {
    "bare": KNOWN.partition("\n")[2],
    "spaced": "Seznam souřadnic\n160 481206.09 1232444.99 310.20 3 roh\n64 482501.12 1233329.15\n",
    "czech": "Číslo bodu;Souřadnice X [m];Souřadnice Y [m]\n160;1232444,99;481206,09\n64;1233329,15;482501,12\n",
    "negative": KNOWN.replace(";4", ";-4").replace(";1232", ";-1232").replace(";1233", ";-1233"),
}


@by_every_route
@pytest.mark.parametrize("name", LISTS)
def test_a_list_serves_as_points(clean, tmp_path, route, name):
    known, rows = written(tmp_path / "k.csv", LISTS[name], "cp1250"), written(tmp_path / "t.csv", CLEAN)
    result = run("polar_point", **given(route, POINTS=known), INPUT=str(rows))
    assert (computed(result), result.warnings) == (clean, [])


@pytest.mark.parametrize("route", ROUTES[:2])
@pytest.mark.parametrize(
    ("task", "names", "more"),
    [
        ("compare_points", ["POINTS", "OTHER"], {}),
        ("check_point_field", ["POINTS"], {}),
        ("point_cards", ["POINTS"], {}),
        ("transform_points", ["INPUT", "SOURCE", "TARGET"], {}),
        ("stake_out", ["POINTS", "TARGETS"], {"STATION": "160", "REF": "64"}),
        ("orthodrome", ["POINTS"], {}),
        ("export_coordinates", ["POINTS"], {}),
    ],
)
def test_a_list_serves_as_points_anywhere(tmp_path, route, task, names, more):
    path = written(tmp_path / "k.csv", LISTS["bare"] + "Věž;483916,63;1232896,28\n", "cp1250")
    result = run(task, **given(route, **dict.fromkeys(names, path)), **more, STRICT=True)
    assert result["SOLVED"] >= 2 and "Věž" in result.report


def test_a_workbooks_own_columns_keep_their_types(tmp_path):
    path = xlsx(
        tmp_path / "a.xlsx", table=[["Přesnost"], ["Bod", "m_xy [mm]", "rok"], ["Věž", 35.5, 2026], ["7", 9, None]]
    )
    first, second = run("accuracy_class", POINTS=str(path)).rows()
    assert [first[name] for name in ("Bod", "m_xy [mm]", "rok", "m_xy", "acc_class")] == [
        "Věž",
        35.5,
        2026,
        pytest.approx(0.0355),
        "2",
    ]
    assert second["rok"] is None


def test_other_tables_are_not_taken_for_lists(tmp_path):
    for text in ("id;lat;lon\n1;50,1;14,4\n2;50,2;14,5\n", CLEAN.replace("Věž", "7")):
        assert "not a list of plane" in refusal("bearing_distance", POINTS=str(written(tmp_path / "a.csv", text)))


def test_a_station_written_once(tmp_path):
    text = "Stanovisko;Cíl;Úloha;Směr;Vodorovná délka\n160;64;Orientace;0;\n;N12;podrobný;63,30265;1944,811\n"
    parameters = {"OBSERVATIONS": str(written(tmp_path / "a.csv", text)), "SCALE": 1, "LIMIT_SET": 2}
    (point,) = run("polar_survey", POINTS=str(EXAMPLES / "classical" / "points.csv"), **parameters).rows()
    assert point["y"] == pytest.approx(483000.91, abs=1e-3) and "taken from the row above" in point["note"]


@pytest.mark.parametrize("code", ["en", "cs", "sk"])
def test_the_label_of_each_column_is_a_heading_for_it(code):
    """QGIS exports a styled result with these labels as its headings."""
    tables = {each for task in algorithm_classes() for each in task.takes if isinstance(each, LayerWithColumns)}
    with language(code):
        unknown = {
            (column.name, field_label(column.field))
            for each in tables
            for column in each.all_columns
            if column.name not in ("status", "note")
            and column.name not in match([field_label(column.field)], [own.name for own in each.all_columns]).places
        }
    assert unknown == set()


def test_a_long_line_and_too_many_rows_are_refused(tmp_path, monkeypatch):
    for text, line in (("1" * 1_100_000, 1), (CLEAN + "1;" * 600_000 + "\n", 4)):
        path = str(written(tmp_path / "a.csv", text))
        assert f"Line {line} is longer than 1 MB" in refusal("polar_point", POINTS=points(), INPUT=path)
        assert f"Line {line} is longer" in refusal("import_coordinates", INPUT=path)
        assert f"Line {line} is longer" in refusal("import_field_book", INPUT=path)
    monkeypatch.setattr("smernik.core.files.free_memory", lambda: 100_000_000)
    assert "100 MB are free" in refusal(
        "import_coordinates", INPUT=str(written(tmp_path / "b.txt", "1 2 3\n" * 200_000))
    )

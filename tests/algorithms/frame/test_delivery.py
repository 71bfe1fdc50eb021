"""No run loses data: outputs are whole, or the files are as they were."""

import csv
import os

import pytest
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsProperty,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
)
from support.files import written
from support.qgis_tools import Log, points, refusal, rows_of, run, saved, table

MANY = [{"station": "12", "target": str(number), "bearing": 1.0, "distance": 5.0} for number in range(1000, 7000)]
ONE = MANY[:1]
SKIPPED = {"LINES": None, "RESULTS": None, "REPORT": None}


def polar(rows=ONE, **parameters):
    return {"POINTS": points(), "INPUT": rows, **SKIPPED, **parameters}


def in_package(path, name):
    return f"ogr:dbname='{path}' table=\"{name}\" (geom)"


def contents(folder):
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}


def appended_to(source):
    mapping, definition = QgsRemappingSinkDefinition(), QgsProcessingOutputLayerDefinition(source)
    mapping.addMappedField("id", QgsProperty.fromField("id"))
    definition.setRemappingDefinition(mapping)
    return definition


def outputs_in(folder):
    return {
        "OUTPUT": str(folder / "new.shp"),
        "LINES": in_package(folder / "job.gpkg", "lines"),
        "RESULTS": str(folder / "rows.csv"),
        "REPORT": str(folder / "protocol.html"),
    }


@pytest.mark.parametrize("share", [50, 75, 90, 99])
def test_cancel_leaves_every_file_as_it_was(tmp_path, share):
    run("polar_point", **polar(**outputs_in(tmp_path)))
    before, feedback = contents(tmp_path), Log()
    feedback.progressChanged.connect(lambda done: done > share and feedback.cancel())
    assert "cancelled" in refusal(
        "polar_point", feedback=feedback, **polar(MANY, **outputs_in(tmp_path), REPORT_ROWS=5)
    )
    assert contents(tmp_path) == before


def test_cancel_while_a_table_is_copied(tmp_path, monkeypatch):
    run("polar_point", **polar(**outputs_in(tmp_path)))
    before, feedback, replace = contents(tmp_path), Log(), os.replace
    monkeypatch.setattr(os, "replace", lambda *paths: (replace(*paths), feedback.cancel()))
    assert "cancelled" in refusal(
        "polar_point", feedback=feedback, **polar(MANY, **outputs_in(tmp_path), REPORT_ROWS=5)
    )
    assert contents(tmp_path) == before


def test_a_failure_of_the_last_output_leaves_the_first_as_it_was(tmp_path):
    run("polar_point", **polar(**outputs_in(tmp_path)))
    before = contents(tmp_path)
    outputs = outputs_in(tmp_path) | {"RESULTS": str(tmp_path / "rows.dxf")}
    refused = refusal("polar_point", **polar(MANY[:9], **outputs))
    assert "(RESULTS) cannot be written" in refused and "a DXF cannot hold this layer's columns" in refused
    assert contents(tmp_path) == before


def test_a_file_that_is_held_open_brings_the_others_back(tmp_path, monkeypatch):
    known = saved(points(), tmp_path / "known.gpkg")
    run("polar_point", **polar(**outputs_in(tmp_path)))
    before, replace = contents(tmp_path), os.replace

    def as_on_windows(source, target):
        if source == tmp_path / "rows.csv":
            raise PermissionError(13, "The file is in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    outputs = outputs_in(tmp_path) | {"OUTPUT": appended_to(known), "LINES": str(tmp_path / "new.shp")}
    assert "The file is in use" in refusal("polar_point", **polar(MANY[:9], **outputs))
    assert contents(tmp_path) | {"known.gpkg": 0} == before | {"known.gpkg": 0}
    assert QgsVectorLayer(known).featureCount() == 6


def test_a_rerun_replaces_its_tables_and_keeps_the_others(tmp_path):
    job = saved(points(), tmp_path / "job.gpkg")
    open_in_qgis = QgsVectorLayer(job)
    for rows in (MANY[:9], MANY[:2]):
        result = run("polar_point", **polar(rows, POINTS=open_in_qgis, **outputs_in(tmp_path)))
    assert result["LINES"] == f"{job}|layername=lines" and len(result.rows("LINES")) == len(result.rows()) == 2
    assert result.layer("LINES").crs().authid() == "EPSG:5514" and len(rows_of(open_in_qgis)) == 6
    assert not [name for name in contents(tmp_path) if name.startswith(".")]


def test_a_new_shapefile_does_not_inherit_the_old_ones_crs(tmp_path):
    run("polar_point", **polar(OUTPUT=str(tmp_path / "new.shp")))
    run("polar_point", **polar(POINTS=points({"12": (0, 0)}, ""), OUTPUT=str(tmp_path / "new.shp")))
    assert not (tmp_path / "new.prj").exists()


@pytest.mark.parametrize("given", ["{}", "{}|layerid=0", "{}|layername=KNOWN", "{}|layername=known|subset=id <> '64'"])
@pytest.mark.parametrize(
    "output",
    ["{0}/job.gpkg", "{0}/job", "{0}/./link.gpkg", "{0}/hard.gpkg", "{0}/job.gpkg|layername=known",
     "ogr:dbname='{0}/job.gpkg' table=\"Known\" (geom)", "ogr:dbname='{0}/link.gpkg' table=known"],
)  # fmt: skip
def test_no_output_replaces_an_input(tmp_path, given, output):
    job = tmp_path / "job.gpkg"
    os.rename(saved(points(), tmp_path / "known.gpkg"), job)
    (tmp_path / "link.gpkg").symlink_to(job)
    os.link(job, tmp_path / "hard.gpkg")
    assert "overwrite the input" in refusal(
        "polar_point", **polar(POINTS=given.format(job), OUTPUT=output.format(tmp_path))
    )
    assert QgsVectorLayer(str(job)).featureCount() == 6


def test_nor_a_part_of_one(tmp_path):
    known = saved(points(), tmp_path / "known.shp")
    rows = written(tmp_path / "rows.csv", "station,target,bearing,distance\n12,P,1,5\n")
    delimited = QgsVectorLayer(f"{rows.as_uri()}?geomType=none", "rows", "delimitedtext")
    before = contents(tmp_path)
    for output in (
        {"REPORT": str(tmp_path / "known.prj")},
        {"RESULTS": str(tmp_path / "known.dbf")},
        {"OUTPUT": str(rows)},
    ):
        assert "overwrite the input" in refusal("polar_point", **polar(delimited, POINTS=known, **output))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["known.gpkg", "known.shp"])
def test_appending_to_the_known_points(tmp_path, name):
    known = saved(points(crs="EPSG:5514"), tmp_path / name)
    run("polar_point", **polar(POINTS=known, OUTPUT=appended_to(known)))
    *old, new = rows_of(QgsVectorLayer(known))
    assert (len(old), new["id"], new["geometry"].asPoint().x()) == (6, "1000", pytest.approx(-483000.99, abs=0.01))


@pytest.mark.parametrize("suffix", ["fgb", "sqlite", "gpkg", "shp", "csv", "xlsx", "ods", "geojson", "gml", "tab"])
def test_a_table_reads_back_from_each_format_in_its_order(tmp_path, suffix):
    rows = [row | {"bearing": float(-place % 7)} for place, row in enumerate(MANY[:20])]
    outputs = {"RESULTS": str(tmp_path / f"a.{suffix}"), "OUTPUT": str(tmp_path / f"b.{suffix}")}
    try:
        result = run("polar_point", **polar(rows, **outputs))
    except QgsProcessingException as error:
        # Older releases of GDAL cannot write a FlatGeobuf row with no geometry.
        assert suffix == "fgb" and "did not keep all the rows" in str(error) and not contents(tmp_path)
        return
    expected = [row["target"] for row in rows]
    assert (
        [str(row["target"]) for row in result.rows("RESULTS")] == [str(row["id"]) for row in result.rows()] == expected
    )


def test_text_stays_text_in_a_csv(tmp_path):
    names = ["=1+1", "+a", "-A1", "@x", "'=2", "-5", 'a,"b"']
    rows = [ONE[0] | {"target": name, "distance": 5.0 + place} for place, name in enumerate(names)]
    path = run("polar_point", **polar(rows, OUTPUT=str(tmp_path / "a.csv")))["OUTPUT"]
    with open(path, encoding="utf-8") as file:
        assert [row["id"] for row in csv.DictReader(file)] == ["'=1+1", "'+a", "'-A1", "'@x", "''=2", "-5", 'a,"b"']
    for source in (path, QgsVectorLayer(path)):
        assert [row["id"] for row in run("accuracy_class", POINTS=source).rows()] == names
    assert list(run("import_coordinates", INPUT=path).by_id()) == names


def test_carried_text_and_headings_stay_text_too(tmp_path):
    layer = table([{"id": "1", "m_xy": 0.01, "=cmd": "=SUM(A1)"}])
    run("accuracy_class", POINTS=layer, OUTPUT=str(tmp_path / "a.csv"))
    header, row = csv.reader((tmp_path / "a.csv").read_text().splitlines())
    assert row[header.index("'=cmd")] == "'=SUM(A1)"


@pytest.mark.parametrize("in_file", [False, True])
def test_an_output_with_no_features_is_not_loaded(tmp_path, in_file):
    project, context = QgsProject(), QgsProcessingContext()
    sinks = {
        name: QgsProcessingOutputLayerDefinition(
            str(tmp_path / f"{name}.gpkg") if in_file else "TEMPORARY_OUTPUT", project
        )
        for name in ("OUTPUT", "UNMATCHED")
    }
    result = run("compare_points", context=context, POINTS=points(), OTHER=points(), **sinks)
    assert list(context.layersToLoadOnCompletion()) == [result["OUTPUT"]]
    assert result.rows("UNMATCHED") == [] and "is not loaded" in result.log

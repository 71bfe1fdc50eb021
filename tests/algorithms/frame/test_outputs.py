import pytest
from qgis.core import QgsVectorLayer
from support.qgis_tools import Log, points, refusal, rows_of, run, saved

ROWS = [{"station": "12", "target": "<b>&'ž\"", "bearing": 100.0, "distance": 10.0}]


def polar(**parameters):
    return {"POINTS": points(), "INPUT": ROWS, **parameters}


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson"])
def test_points_reach_a_file_whole(tmp_path, suffix):
    path = str(tmp_path / f"new.{suffix}")
    run("polar_point", **polar(OUTPUT=path))
    (point,) = rows_of(QgsVectorLayer(path))
    assert point["id"] == ROWS[0]["target"] and point["y"] == pytest.approx(483010.91, abs=1e-6)


def test_three_tables_in_one_geopackage(tmp_path):
    path = tmp_path / "job.gpkg"
    names = ("OUTPUT", "LINES", "RESULTS")
    run("polar_point", **polar(**{name: f"ogr:dbname='{path}' table=\"{name}\" (geom)" for name in names}))
    assert [QgsVectorLayer(f"{path}|layername={name}").featureCount() for name in names] == [1, 1, 1]


def test_skipped_outputs_are_not_made():
    assert set(run("polar_point", **polar(LINES=None, RESULTS=None, REPORT=None)).values) == {
        "OUTPUT",
        "SOLVED",
        "FAILED",
    }


def test_users_text_stays_text_in_the_protocol():
    report = run("polar_point", **polar()).report
    assert "&lt;b&gt;&amp;" in report and "<b>&" not in report


@pytest.mark.parametrize(("name", "file"), [("OUTPUT", "new.gpkg"), ("REPORT", "protocol.html")])
def test_an_output_that_cannot_be_written_stops_the_run_before_any_is(tmp_path, name, file):
    message = refusal("polar_point", **polar(LINES=str(tmp_path / "lines.gpkg"), **{name: str(tmp_path / "no" / file)}))
    assert name in message and "folder does not exist" in message
    assert not list(tmp_path.iterdir())


def test_an_output_that_the_driver_refuses():
    assert "(OUTPUT) cannot be written" in refusal("polar_point", **polar(OUTPUT="/vsizip/none/none.gpkg"))


def test_outputs_never_replace_an_input_or_each_other(tmp_path):
    known = saved(points(), tmp_path / "known.gpkg")
    assert "overwrite the input" in refusal("polar_point", **polar(POINTS=known, OUTPUT=known))
    assert "overwrite the input" in refusal("polar_point", **polar(POINTS=known, OUTPUT=known.removesuffix(".gpkg")))
    same = str(tmp_path / "new.gpkg")
    assert "overwrite each other" in refusal("polar_point", **polar(OUTPUT=same, LINES=same))
    run("polar_point", **polar(POINTS=known, OUTPUT=f"ogr:dbname='{known}' table=\"new\" (geom)"))
    assert QgsVectorLayer(f"{known}|layername=known").featureCount() == 6


def test_progress_rises_to_the_end_and_cancel_stops_the_run():
    many = [{"station": "12", "target": str(number), "bearing": 1.0, "distance": 5.0} for number in range(1000, 6000)]
    feedback, seen = Log(), []
    feedback.progressChanged.connect(seen.append)
    run("polar_point", feedback=feedback, POINTS=points(), INPUT=many, REPORT_ROWS=10)
    assert seen == sorted(seen) and len(seen) > 10 and seen[-1] == pytest.approx(100)

    feedback, seen = Log(), []
    feedback.progressChanged.connect(lambda done: (seen.append(done), done > 25 and feedback.cancel()))
    assert "cancelled" in refusal("polar_point", feedback=feedback, POINTS=points(), INPUT=many)
    assert sum(done > 25 for done in seen) == 1

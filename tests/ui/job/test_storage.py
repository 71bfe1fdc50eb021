"""The job's file: it opens again, and nothing that was saved is lost."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest
from package import ROOT
from qgis.core import QgsProject
from smernik.algorithms.job.engine.computation import Computation, compute
from smernik.algorithms.job.stored.contents import BOOK, Contents, JobFile
from smernik.algorithms.job.stored.storage import JobStore
from smernik.core.fieldwork.books.corrections import Correction
from smernik.core.problems import SurveyError
from smernik.ui.job.open_job import OpenJob
from support.job_panel import two_days
from support.qgis_tools import points, run, saved

SAVED = ROOT / "tests" / "cases" / "jobs" / "format_1.gpkg"
IN_MID_SAVE = """
import os, resource, signal, sys, checkout
from dataclasses import replace
from pathlib import Path
from smernik.core.problems import SurveyError
from smernik.layers.geopackage import Database
from smernik.algorithms.job.stored.contents import JobFile
from smernik.algorithms.job.stored.storage import JobStore

store = JobStore(Path(sys.argv[1]))
contents = store.load()
if sys.argv[2] == "full disk":
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (store.path.stat().st_size + 100_000,) * 2)
else:
    write = Database.write
    def write_and_die(database, table, *rest):
        write(database, table, *rest)
        if table == "files":
            os.kill(os.getpid(), signal.SIGKILL)
    Database.write = write_and_die
try:
    # More than SQLite keeps in memory, so that the file itself is half written.
    store.save(replace(contents, corrections=(), files=(JobFile("large", "book", os.urandom(8_000_000)),)))
except SurveyError as error:
    print(error.problem.code)
"""


@pytest.fixture
def stored(tmp_path):
    return shutil.copy(SAVED, tmp_path / "saved.gpkg")


def test_a_job_of_format_1_opens_whole(surveyor, stored):
    surveyor.drop(stored)
    contents = surveyor.job.contents
    assert [file.name for file in contents.files] == ["monday.zap", "known_points.txt", "tuesday.zap"]
    assert [(each.line, each.column, each.new) for each in contents.corrections] == [
        *((line, "target", "4004") for line in (12, 13)),
        *((line, "use", "no") for line in (198, 199)),
    ]
    assert (contents.instrument.name, contents.instrument.sigma_distance, contents.settings) == (
        "TS06",
        2,
        {"KNOWN_ERROR": 0.04},
    )
    assert contents.particulars["unit"] == "681423 Lhota" and contents.country == "cz"
    assert "New points: 310, with a warning: 0. Findings: 0." in surveyor.sees
    assert surveyor.points["302"]["method"] == "polar_point"


def test_a_job_of_format_2_opens_whole(surveyor, tmp_path):
    surveyor.drop(shutil.copy(SAVED.with_name("format_2.gpkg"), tmp_path))
    contents = surveyor.job.contents
    assert contents.book_settings == {"day_false_fix.rw5": {"addend": "200", "sigma_distance": "2"}}
    assert [(each.line, each.column, each.new) for each in contents.corrections] == [(64, "use", "no")]
    assert "New points: 17, with a warning: 0. Findings: 0." in surveyor.sees and "201" in surveyor.points


def test_a_saved_job_with_steps_opens_whole(surveyor, tmp_path):
    surveyor.drop(shutil.copy(SAVED.with_name("format_2_steps.gpkg"), tmp_path))
    taped, area, divided, switched_off = surveyor.job.computation.steps
    assert [each.state for each in (taped, area, divided, switched_off)] == ["ok", "ok", "ok", "off"]
    assert area.step.title == "zahrada" and divided.step.references["INPUT"].step == area.step.id
    assert (surveyor.points["5"]["y"], surveyor.points["5"]["x"]) == pytest.approx((748510, 1104200), abs=1e-3)
    assert divided.drawn.columns["area"].tolist() == [600, 600]


def test_a_job_in_the_temporary_folder_is_no_scratch_layer_but_says_so(surveyor):
    surveyor.load_village()
    assert [layer.isTemporary() for layer in QgsProject.instance().mapLayers().values()] == [False] * 6
    assert "The system clears that folder" in surveyor.sees


def test_it_comes_back_with_a_project_that_was_moved(surveyor, tmp_path):
    (tmp_path / "first").mkdir()
    surveyor.drop(*two_days(tmp_path / "first"))
    surveyor.untick(target="2")
    contents, project = surveyor.job.contents, QgsProject.instance()
    assert project.write(str(tmp_path / "first" / "village.qgz"))
    project.clear()
    assert surveyor.job is None
    (tmp_path / "first").rename(tmp_path / "second")
    for book in (tmp_path / "second").glob("*.zap"):
        book.unlink()
    assert project.read(str(tmp_path / "second" / "village.qgz"))
    surveyor.settle()
    assert surveyor.job.contents == contents and len(surveyor.points) == 315 and project.count() == 6
    assert not project.isDirty()


def test_a_copy_of_the_open_file_is_whole(surveyor, tmp_path):
    surveyor.load_village()
    surveyor.untick(target="2")
    assert JobStore(shutil.copy(surveyor.job.path, tmp_path / "copy.gpkg")).load() == surveyor.job.contents


def test_another_job_takes_the_place_of_the_first(surveyor, stored):
    surveyor.load_village()
    surveyor.drop(stored)
    assert [group.name() for group in QgsProject.instance().layerTreeRoot().children()] == ["saved"]
    surveyor.click(surveyor.panel.close_job)
    assert not QgsProject.instance().layerTreeRoot().children() and surveyor.job is None


@pytest.mark.parametrize(("mishap", "printed"), [("crash", ""), ("full disk", "job_not_saved")])
def test_a_mishap_in_mid_save_loses_nothing(qgis_app, stored, mishap, printed):
    before = JobStore(stored).load()
    command = [sys.executable, "-c", IN_MID_SAVE, stored, mishap]
    done = subprocess.run(command, cwd=ROOT / "scripts", capture_output=True, text=True, check=False)
    assert (done.stdout.strip(), done.returncode) == (printed, 0 if printed else -9), done.stderr
    assert stored.read_bytes() != SAVED.read_bytes(), "the mishap came before the file was touched"
    assert JobStore(stored).load() == before


def test_a_job_that_has_crashed_is_still_told_from_a_layer(surveyor, stored):
    subprocess.run([sys.executable, "-c", IN_MID_SAVE, stored, "crash"], cwd=ROOT / "scripts", check=False)
    surveyor.drop(stored)
    assert surveyor.job.path == stored and "New points: 310" in surveyor.sees


def test_an_edit_that_cannot_be_saved_does_not_happen(surveyor):
    surveyor.load_village()
    other = JobStore(surveyor.job.path)
    other.save(replace(other.load(), country="sk"))
    surveyor.untick(target="2")
    assert "changed in another window" in surveyor.sees and surveyor.job.contents.corrections == ()
    assert JobStore(surveyor.job.path).load().country == "sk"


def test_what_is_no_job_of_this_release_is_refused_and_left_alone(qgis_app, tmp_path, stored):
    with closing(sqlite3.connect(stored)) as database, database:
        database.execute("UPDATE smernik_job SET value = '99' WHERE key = 'format'")
    (tmp_path / "cut.gpkg").write_bytes(SAVED.read_bytes()[:5000])
    saved(points(), tmp_path / "layer.gpkg")
    for name, code in (("saved", "job_is_newer"), ("cut", "job_is_cut_short"), ("layer", "not_a_job")):
        path = tmp_path / f"{name}.gpkg"
        before = path.read_bytes()
        with pytest.raises(SurveyError, match=code):
            JobStore(path).load()
        with pytest.raises(SurveyError, match="job_exists"):
            JobStore(path).create(Contents(), {})
        assert path.read_bytes() == before


def test_any_bytes_and_any_text_come_back(qgis_app, tmp_path):
    odd = "'; DROP TABLE files; --\"ž\n<b>"
    contents = Contents((JobFile(odd, BOOK, bytes(range(256)), odd),), particulars={"job": odd})
    JobStore(tmp_path / "ž 'a'.gpkg").create(contents, Computation(contents).results)
    assert JobStore(tmp_path / "ž 'a'.gpkg").load() == contents


def test_a_model_gets_the_same_points_from_the_jobs_corrections(qgis_app, tmp_path, stored):
    monday, tuesday, known = map(str, two_days(tmp_path))
    contents = JobStore(stored).load()
    parameters = {"FIELD_BOOK": monday, "MORE_BOOKS": tuesday, "COORDINATES": known, **contents.parameters()}
    result = run("compute_survey", **parameters, CORRECTIONS=f"{stored}|layername=corrections")
    in_job = compute(contents).new_points().columns()
    # The stored job has the same sightings, but some corners of houses in another order.
    assert {row["id"]: row["y"] for row in result.rows()} == dict(zip(in_job["id"][:-1], in_job["y"]))
    assert not result.rows("FINDINGS")


@pytest.mark.parametrize("by_button", [True, False])
def test_a_job_that_another_window_has_changed_opens_again(surveyor, by_button):
    surveyor.load_village()
    other = OpenJob.loaded(surveyor.job.path)
    other.change(other.contents.corrected([Correction("village.zap", 19, "3", "use", "yes", "no")]))
    other.wait()
    surveyor.untick(target="2")
    assert "Open it again" in surveyor.sees and surveyor.panel.reopen.isVisible()
    surveyor.click(surveyor.panel.reopen) if by_button else surveyor.drop(other.path)
    assert "3" not in surveyor.points and not surveyor.panel.reopen.isVisible()
    surveyor.untick(target="2")
    surveyor.drop(other.path)
    assert "2" not in surveyor.points and surveyor.panel.undo.isEnabled()


@pytest.mark.parametrize("size", [0, 50, 5000, 100_000, -1])
def test_a_job_that_is_cut_short_says_so(surveyor, tmp_path, size):
    (tmp_path / "cut.gpkg").write_bytes(SAVED.read_bytes()[:size])
    surveyor.drop(tmp_path / "cut.gpkg")
    assert "cut.gpkg is cut short" in surveyor.sees and surveyor.job is None


def test_a_job_in_a_folder_with_a_percent_sign_never_shows_its_namesakes_points(surveyor, tmp_path):
    for folder, saved_job in (("a%20b", SAVED), ("a b", SAVED.with_name("format_2.gpkg"))):
        (tmp_path / folder).mkdir()
        shutil.copy(saved_job, tmp_path / folder / "job.gpkg")
    surveyor.drop(tmp_path / "a%20b" / "job.gpkg")
    assert "“%20”" in surveyor.sees and "New points: 310" in surveyor.sees and not QgsProject.instance().count()
    surveyor.menu.desk.create(tmp_path / "plain.gpkg", surveyor.job.contents)
    surveyor.settle()
    assert "302" in surveyor.points

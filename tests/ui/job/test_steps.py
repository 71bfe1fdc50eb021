"""Steps in the panel: typed, read from a file, edited, switched off and removed."""

import math
import shutil
import time

import pytest
from package import ROOT
from qgis.core import QgsProject, QgsWkbTypes
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QMessageBox
from smernik.algorithms.job.engine import survey
from smernik.algorithms.job.engine.kinds import step_kinds
from smernik.ui.job.map_group import job_layers
from support.jobs import step
from support.panel.steps_tab import Typist
from support.pdf import pages_of
from support.qgis_tools import rows_of


@pytest.fixture
def typist(surveyor):
    surveyor.load_village()
    surveyor.remove_drawing()
    return Typist(surveyor)


@pytest.fixture
def opened(monkeypatch):
    paths = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: paths.append(url.toLocalFile()))
    return paths


def between(surveyor, first, second):
    return math.dist(*((surveyor.points[name]["y"], surveyor.points[name]["x"]) for name in (first, second)))


def drawn(table):
    return rows_of(job_layers(QgsProject.instance())[f"step_{table}"])


def test_a_taped_line_is_typed_with_enter_alone_and_follows_a_correction(surveyor, typist):
    length = between(surveyor, "3", "4")
    typist.add("orthogonal_survey")
    # The number 302 is proposed, and an empty word accepts it.
    typist.type("A", "3", "0", "0", "", "", "2,5", "0", "gate", "4", f"{length:.2f}", "0", "")
    assert "New points: 302." in typist.sees and not surveyor.job.contents.steps
    typist.keep()
    assert typist.listed[1:] == [("1. Orthogonal survey", "ok")] and len(surveyor.job.contents.steps[0].rows) == 3
    assert between(surveyor, "3", "302") == pytest.approx(2.5, abs=0.005) and surveyor.points["302"]["code"] == "gate"
    before = surveyor.points["302"]["y"]
    surveyor.type_into("slope_dist", "35.736", target="3")
    assert surveyor.points["302"]["y"] != before and surveyor.points["302"]["status"] == "warning"
    assert typist.listed[1][1] == "warning" and any(text.startswith("1. Orthogonal") for text in surveyor.findings)


def test_steps_are_edited_moved_switched_off_and_removed_with_undo(surveyor, typist):
    for each in (step("polar_point", "3|10|100|||302"), step("check_distances", "3|302|10")):
        typist.give(each)
    typist.choose(1)
    surveyor.click(typist.tab.edit)
    typist.type("3", "", "100", "10.9")
    typist.keep()
    assert [state for _title, state in typist.listed[1:]] == ["warning", "warning"]
    assert drawn("checked_lengths")[0]["diff"] == pytest.approx(-0.9, abs=0.005)
    typist.choose(2)
    surveyor.click(typist.tab.up)
    assert typist.listed[1] == ("1. Check distances", "failed") and drawn("checked_lengths") == []
    surveyor.click(surveyor.panel.undo)
    box = typist.tab.list.visualItemRect(typist.tab.list.topLevelItem(1))
    surveyor.click(typist.tab.list.viewport(), QPoint(box.left() + 10, box.center().y()))
    assert typist.listed[1][1] == "switched off" and "302" not in surveyor.points
    typist.choose(2)
    surveyor.click(typist.tab.remove)
    assert "step_checked_lengths" not in job_layers(QgsProject.instance())
    for _each in range(3):
        surveyor.click(surveyor.panel.undo)
    assert between(surveyor, "3", "302") == pytest.approx(10) and drawn("checked_lengths")[0]["status"] == "ok"
    assert surveyor.job.store.load() == surveyor.job.contents


@pytest.mark.parametrize(
    "content",
    [
        "Oměrné míry\r\nOd;Do;Délka [cm]\r\n3;4;{cm:.0f}\r\n".encode("cp1250"),
        b"3 4 {m:.2f}\n",
        b"distance,target,station\n{m:.2f},4,3\n",
    ],
)
def test_rows_are_read_from_a_file(surveyor, typist, tmp_path, content):
    length = between(surveyor, "3", "4")
    (path := tmp_path / "lengths.csv").write_bytes(
        content.decode("cp1250").format(cm=100 * length, m=length).encode("cp1250")
    )
    typist.add("check_distances").add_file(path)
    typist.keep()
    path.unlink()
    (row,) = drawn("checked_lengths")
    assert (row["station"], row["target"], row["measured"], row["status"]) == ("3", "4", round(length, 2), "ok")


def test_rows_are_pasted_and_a_slip_is_shown_in_its_row(surveyor, typist):
    editor = typist.add("parcel_area")
    QApplication.clipboard().setText("125/1\t1 2 3 4\n125/2\t4 3 <b>9</b>\t\t\n")
    QTest.keyClick(editor.table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert editor.step().rows == ({"id": "125/1", "corners": "1 2 3 4"}, {"id": "125/2", "corners": "4 3 <b>9</b>"})
    assert "<b>9</b>" in typist.sees and editor.table.rows.index(1, 0).data(Qt.ItemDataRole.BackgroundRole)
    QApplication.clipboard().setText("1\t2\t3\t4\t5\n")
    QTest.keyClick(editor.table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert "more values than the table has columns" in typist.sees and len(editor.step().rows) == 2


def test_typed_rows_are_not_thrown_away_unasked(surveyor, typist):
    editor = typist.add("check_distances")
    typist.type("3", "4", "5")
    surveyor.in_dialog(editor.reject, lambda box: box.button(QMessageBox.StandardButton.Cancel).click())
    assert editor.isVisible() and typist.add("parcel_area") is editor
    surveyor.click(surveyor.panel.close_job)
    assert typist.tab.editor is None


def test_a_division_takes_its_parcel_from_an_earlier_step(surveyor, typist):
    typist.give(step("parcel_area", "7|5001 5002 5003"))
    editor = typist.add("divide_parcel")
    editor.sources[0].setCurrentIndex(1)
    for name, text in (("PARTS", "2"), ("PIVOT_ID", "5001")):
        QTest.keyClicks(editor.boxes[0].widgets[name], text)
    typist.keep()
    halves, (whole,) = [part["area_exact"] for part in drawn("parts")], drawn("areas")
    assert halves == pytest.approx([whole["geometry"].area() / 2] * 2, abs=1) and whole["id"] == "7"
    assert surveyor.job.contents.steps[1].parameters == {"PARTS": 2, "PIVOT_ID": "5001", "FIRST_ID": "302"}
    assert between(surveyor, "302", "5002") == pytest.approx(between(surveyor, "302", "5003"), abs=0.03)


@pytest.mark.parametrize("task", sorted(step_kinds()))
def test_an_editor_that_is_only_opened_and_kept_stores_no_setting_of_the_job(surveyor, tmp_path, task):
    (tmp_path / "given.txt").write_text("1 748500.00 1104200.00\n")
    surveyor.drop(tmp_path / "given.txt")
    typist = Typist(surveyor)
    typist.add(task)
    assert len(typist.sees) > 60
    typist.keep()
    assert surveyor.job.contents.steps[0].parameters.keys() <= {"FIRST_ID"}
    assert typist.listed[1][1] == ("ok" if task == "draw_from_codes" else "failed")


def test_a_sheet_is_there_after_a_restart_and_is_never_out_of_date(surveyor, typist, opened):
    def distance_on_sheet():
        return f"{drawn('stake_out')[0]['distance']:.3f}" in pages_of(opened[0])[0]

    typist.give(step("stake_out", STATION="4001", REF="4002", TARGET_IDS="3"))
    typist.choose(1)
    surveyor.click(typist.tab.sheet)
    path = surveyor.job.path
    assert opened[0].startswith(str(path.parent)) and distance_on_sheet()
    surveyor.click(surveyor.panel.close_job)
    surveyor.drop(path)
    before = drawn("stake_out")[0]["distance"]
    surveyor.type_into("slope_dist", "35.736", target="3")
    assert drawn("stake_out")[0]["distance"] != before and distance_on_sheet()
    surveyor.untick(target="3")
    assert not list(path.parent.rglob("*.pdf"))


def test_a_saved_sheet_shows_the_doubt_of_a_later_check(surveyor, typist, opened):
    typist.give(step("stake_out", STATION="4001", REF="4002", TARGET_IDS="3"))
    typist.choose(1)
    surveyor.click(typist.tab.sheet)
    assert "in doubt" not in pages_of(opened[0])[0]
    typist.give(step("check_distances", "3|4001|5"))
    assert "in doubt" in pages_of(opened[0])[0] and drawn("stake_out")[0]["status"] == "warning"


def test_only_the_tables_that_an_edit_touches_are_written(surveyor, typist):
    typist.give(step("polar_point", "3|10|100|||302"))
    rewritten = []
    surveyor.job.computed.connect(lambda: rewritten.append(surveyor.job.rewritten))
    typist.give(step("parcel_area", "7|3 302 4001"))
    typist.give(step("polar_point", "3|10|0|||303"))
    assert rewritten == [{"step_areas"}, {"points", "step_bearing_lines"}]
    assert len(surveyor.points) == 318 == surveyor.menu.desk.points_layer.featureCount()


def test_the_points_keep_their_heights_also_in_a_job_of_format_1(surveyor, tmp_path):
    surveyor.drop(shutil.copy(ROOT / "tests" / "cases" / "jobs" / "format_1.gpkg", tmp_path))
    layer, points = surveyor.menu.desk.points_layer, surveyor.points
    assert QgsWkbTypes.hasZ(layer.wkbType()) and points["1"]["geometry"].vertexAt(0).z() == points["1"]["z"] > 300
    assert points["302"]["z"] is None and math.isnan(points["302"]["geometry"].vertexAt(0).z())


def test_a_long_computation_shows_its_progress_and_can_be_cancelled(surveyor, typist, monkeypatch):
    def endless(*arguments, **_options):
        while True:
            arguments[4](0.5)
            time.sleep(0.01)

    row, job = surveyor.panel.progress, surveyor.job
    with monkeypatch.context() as patched:
        patched.setattr(survey.survey, "compute_survey", endless)
        surveyor.panel.sightings.view.rows.toggle([7])
        while not row.bar.isVisible() or not row.bar.value():
            QTest.qWait(50)
        assert 0 < row.bar.value() < 100 and row.button.text() == "Cancel"
        surveyor.click(row.button)
    assert "was cancelled" in surveyor.sees and {point["method"] for point in surveyor.points.values()} == {"given"}
    assert len(job.contents.corrections) == 1 and len(surveyor.table()) > 300
    surveyor.click(row.button)
    assert "New points: 30" in surveyor.sees and not row.isVisible()

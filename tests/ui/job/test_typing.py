"""A field sketch, typed with no mouse into the calculator and into a step's table."""

from dataclasses import replace

import pytest
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from smernik.algorithms.job.calculator.numbering import Numbering
from smernik.algorithms.job.stored.storage import JobStore
from smernik.core.points.index import IdIndex
from smernik.report import plain_text
from support.jobs import X0, Y0, step
from support.panel.steps_tab import Typist
from support.qgis_tools import points

ENTER, TAB = Qt.Key.Key_Return, Qt.Key.Key_Tab
PARCEL = {"0447": (0, 0, 400), "0448": (0, 40, 402), "0449": (30, 40, 401), "0450": (30, 0, 400)}
FULL = {f"78916000046{own}": (Y0 + y, X0 + x, z) for own, (y, x, z) in PARCEL.items()}


@pytest.fixture
def parcel(surveyor, tmp_path):
    """A job of four cadastral corners of code 3, and a point with the number 2."""
    rows = [f"{name};{y};{x};{z};3" for name, (y, x, z) in {**FULL, "2": (Y0 - 9, X0, 400)}.items()]
    (path := tmp_path / "map.csv").write_text("\n".join(["id;y;x;z;quality", *rows]))
    surveyor.drop(path)
    return surveyor


@pytest.fixture
def calculating(parcel, user):
    user.choose_layer(user.panel.known, parcel.menu.desk.points_layer)
    return user


def begin(user, task):
    user.task(task)
    user.panel.go_to(next(iter(user.dock.form.inputs.values())))


def type_in(user, *words, end=ENTER):
    """Returns the names of the fields that they went to."""
    visited = []
    for word in words:
        visited.append(focused(user))
        for key in (*word, end):
            user.press(key)
    return visited


def focused(user):
    names = {widget: name for name, widget in {**user.dock.form.inputs, "add": user.panel.add}.items()}
    return names.get(user.dock.focusWidget())


def place(surveyor, name):
    surveyor.settle()
    return pytest.approx((surveyor.points[name]["y"] - Y0, surveyor.points[name]["x"] - X0), abs=1e-6)


def test_polar_points_follow_each_other_with_no_wait_for_the_job(parcel, calculating):
    begin(calculating, "polar_point")
    first = type_in(calculating, "46-447", "46-448", "100", "10", "", "")
    assert first == ["station", "ref", "angle", "distance", "target", "add"]
    assert type_in(calculating, "300", "5,5", "", "") == first[2:]
    assert (place(parcel, "1"), place(parcel, "3")) == ((10, 0), (-5.5, 0))
    calculating.wait()
    assert calculating.dock.form.inputs["target"].text() == "4"
    calculating.click(calculating.panel.undo)
    parcel.settle()
    calculating.wait()
    assert calculating.dock.form.inputs["target"].text() == "3" and "3" not in parcel.points


def test_with_no_orientation_enter_goes_to_the_bearing_and_tab_goes_everywhere(calculating):
    begin(calculating, "polar_point")
    assert type_in(calculating, "46-447", "", "0", "7", "N09", "") == [
        "station",
        "ref",
        "bearing",
        "distance",
        "target",
        "add",
    ]
    assert type_in(calculating, "50", "") == ["bearing", "distance"]
    assert calculating.dock.focusWidget().selectedText() == "N10"
    begin(calculating, "polar_point")
    visited = type_in(calculating, "46-449", *[""] * 5, end=TAB)
    assert [*visited, focused(calculating)] == ["station", "ref", "angle", "bearing", "distance", "target", "add"]


def test_the_form_says_its_kind_of_length_and_the_step_keeps_what_it_showed(parcel, calculating):
    calculating.task("polar_point", station="46-447", bearing="100", distance="300")
    assert "no scale" in calculating.dock.form.lengths.currentText() and calculating.point[0] == Y0 + 300
    calculating.choose(calculating.dock.form.lengths, 1)
    assert calculating.point[0] - Y0 == pytest.approx(299.956, abs=0.001) and "Scale 0.99985" in calculating.sees
    for task, typed in (
        ("polar_point", {}),
        ("polar_point", {"station": "1"}),
        ("offset_point", {"point_a": "1", "point_b": "3", "chainage": "200"}),
    ):
        calculating.task(task, **typed)
        number, shown = calculating.dock.form.inputs["target"].text(), calculating.point
        assert "Scale 0.99985" in calculating.sees
        calculating.click(calculating.panel.add)
        assert place(parcel, number) == (shown[0] - Y0, shown[1] - X0)
        calculating.wait()
    assert {result.state for result in parcel.job.computation.steps} == {"ok"}


def test_the_jobs_own_scale_is_offered(parcel, calculating):
    parcel.menu.desk.change(replace(parcel.job.contents, settings={"SCALE": 0.999}))
    parcel.settle()
    calculating.task("polar_point", station="46-447", bearing="100", distance="300")
    calculating.choose(calculating.dock.form.lengths, 1)
    assert calculating.dock.form.settings["SCALE"].text() == "0.999"
    assert calculating.point[0] - Y0 == pytest.approx(299.7)
    calculating.click(calculating.panel.add)
    assert parcel.job.contents.steps[0].parameters == {"LENGTHS": 1}


def test_points_on_a_line_keep_the_line(parcel, calculating):
    begin(calculating, "offset_point")
    type_in(calculating, "46-447", "46-448", "12,5", "3", "101", "")
    assert type_in(calculating, "20", "-2", "", "") == ["chainage", "offset", "target", "add"]
    assert (place(parcel, "101"), place(parcel, "102")) == ((3, 12.5), (-2, 20))


def test_an_area_from_numbers_is_kept_with_its_corners_and_sides(parcel, calculating):
    begin(calculating, "parcel_area")
    type_in(calculating, "12/3", "46-447 46-448")
    assert not calculating.dock.answer.failure and not calculating.panel.add.isEnabled()
    calculating.fill(corners="46-447 46-448 46-449 46-450", recorded="1201")
    assert "Area 1200 m²" in calculating.sees and "Difference -1 m²" in calculating.sees
    assert calculating.dock.overlay.marks[-1].label == "1200 m²"
    calculating.click(calculating.panel.add)
    parcel.settle()
    (result,) = parcel.job.computation.steps
    lines = [line.split() for line in plain_text(result.protocol()).splitlines()]
    assert result.state == "ok"
    assert [line[-1] for line in lines if line and line[0] in FULL] == ["40.00", "30.00", "40.00", "30.00"]


def test_corners_are_completed_and_picked_one_after_another(calculating):
    calculating.task("parcel_area")
    calculating.panel.go_to(edit := calculating.dock.form.inputs["corners"])
    type_in(calculating, "46-447 46-45", end=Qt.Key.Key_Down)
    assert edit.text() == "46-447 46-450"
    calculating.press(ENTER)
    calculating.click(calculating.panel.zoom)
    calculating.canvas.zoomByFactor(4)
    calculating.click(calculating.dock.form.pick_buttons["corners"])
    for y, x in ((30, 40), (0, 0)):
        calculating.click_map(Y0 + y, X0 + x, off=0)
    assert edit.text() == "46-447 46-450 46-449" and "Area 600 m²" in calculating.sees
    assert calculating.canvas.mapTool() is calculating.iface.pan


def test_check_distances_gather_in_one_step(parcel, calculating):
    begin(calculating, "check_distances")
    type_in(calculating, "46-447", "46-449", "50,02", "")
    assert type_in(calculating, "46-447", "46-448", "40,60") == ["station", "target", "distance"]
    assert "Diff. 0.594 m" in calculating.sees and len(calculating.dock.answer.warnings) == 1
    calculating.press(ENTER)
    parcel.settle()
    (result,) = parcel.job.computation.steps
    assert result.row_notes.warned.tolist() == [False, True]


def test_on_a_layer_the_tasks_have_its_heights_and_quality_codes(user):
    user.choose_layer(user.panel.known, user.load(points(FULL, quality=["3", "8", "3", "3"])))
    user.task("bearing_distance", station="46-448", target="46-447")
    assert "Height difference -2.000 m" in user.sees and "Slope, % -5.00" in user.sees
    user.task("check_distances", station="46-447", target="46-448", distance="40,6")
    assert user.dock.answer.row.columns["quality"].tolist() == [8] and not user.dock.answer.warnings


def test_a_steps_table_keeps_the_station_and_proposes_free_numbers(parcel):
    typist = Typist(parcel)
    typist.add("polar_point")
    typist.type("46-447", "46-448", "100", "10", "", "300", "5", "", "200", "4", "4001", "0", "3", "")
    typist.keep()
    assert [row["target"] for row in parcel.job.contents.steps[0].rows] == ["1", "3", "4001", "4002"]
    assert (place(parcel, "3"), place(parcel, "4002")) == ((-5, 0), (0, 3))


def test_tab_goes_through_a_steps_table_while_numbers_are_offered(parcel):
    typist = Typist(parcel)
    editor = typist.add("offset_point")
    typist.type("46-447", "46-448", "10", "2", "", end=TAB)
    typist.type("46-4", end="4")
    assert QApplication.activePopupWidget().model().rowCount() == 3
    typist.type("9", "46-450", "1", "", "", end=TAB)
    assert [list(row.values()) for row in editor.table.rows.typed()] == [
        ["46-447", "46-448", "10", "2", "1"],
        ["46-449", "46-450", "1", "3"],
    ]


@pytest.mark.parametrize(
    ("task", "words"),
    [
        ("orthogonal_survey", ["", "46-447", "0", "0", "", "", "10", "2", "", "46-448", "40", "0", ""]),
        ("tape_construction", ["", "46-447", "", "", "40", "46-449", "30"]),
        ("intersection_bearings", ["46-447", "46-448", "50", "46-448", "46-447", "350", ""]),
        ("parcel_area", ["1", "46-447 46-448 46-449", "", ""]),
    ],
)
def test_short_numbers_are_understood_in_a_steps_table(parcel, task, words):
    typist = Typist(parcel)
    typist.add(task)
    typist.type(*words)
    typist.keep()
    (result,) = parcel.job.computation.steps
    assert (result.state, result.new_points.ids.tolist()) == ("ok", [] if task == "parcel_area" else ["1"])


@pytest.mark.parametrize(
    ("first", "free"), [("7", "8"), ("007", "008"), ("46-447", "46-451"), ("N99", "N99"), ("A", None)]
)
def test_a_proposed_number_keeps_its_form(first, free):
    assert next(Numbering(taken=[IdIndex(["7", *FULL])]).free_from(first), None) == free


def with_two_points(surveyor, tmp_path):
    (path := tmp_path / "known.txt").write_text("501 748500.00 1104200.00\n502 748500.00 1104300.00\n")
    surveyor.drop(path)
    return Typist(surveyor)


def test_typed_rows_outlive_the_reading_of_another_windows_change(surveyor, tmp_path):
    typist = with_two_points(surveyor, tmp_path)
    store = JobStore(surveyor.job.path)
    typist.add("check_distances")
    typist.type("501", "502", "100")
    store.save(store.load().with_step(step("polar_point", "501|5|50|||9")))
    surveyor.menu.desk.reopen()
    surveyor.settle()
    QTest.qWait(10)
    typist.keep()
    first, second = surveyor.job.contents.steps
    assert first.task == "polar_point" and second.rows == ({"station": "501", "target": "502", "distance": "100"},)


def test_an_earlier_step_is_not_offered_the_number_of_a_later_one(surveyor, tmp_path):
    typist, first = with_two_points(surveyor, tmp_path), step("polar_point", "501|5|50|||1")
    typist.give(first)
    typist.give(step("polar_point", "502|5|50|||2"))
    typist.tab.open_editor(first)
    assert typist.tab.editor.table.rows.proposed_number() == "3"
    typist.give(step("polar_point", "502|9|50|||3"))
    assert typist.tab.editor.table.rows.proposed_number() == "4"

"""Papers as print layouts, in a job and from the toolbox, and the touch-ups that outlive a recomputation."""

from dataclasses import replace

import pytest
from qgis.core import QgsApplication, QgsLayoutItemLabel, QgsProcessingContext, QgsProject
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtTest import QTest
from smernik.algorithms.frame.layouts.paper_layout import paper_layouts, paper_of, shown_with, touch_ups_of
from smernik.algorithms.job.engine.papers import step_paper
from smernik.algorithms.job.stored.contents import Contents
from smernik.algorithms.job.stored.storage import JobStore
from smernik.report.paper.signs import strokes_of
from support.maps.cadastre import planned
from support.panel.papers import drag, items, job_files, labels, place_of, plan_step, two_parcels
from support.panel.steps_tab import Typist
from support.pdf import pages_of

ACROSS = {"1": (10, 0), "2": (10, 20)}


class Draughtsman:
    """Has a plan's layout open."""

    def __init__(self, surveyor, **parameters):
        self.surveyor, self.desk, opened = surveyor, surveyor.menu.desk, []
        self.export, self.step = two_parcels().save(surveyor.folder), plan_step(**parameters)
        self.desk.create(surveyor.folder / "job.gpkg", Contents(job_files(self.export, ACROSS), steps=(self.step,)))
        surveyor.settle()
        surveyor.iface.openLayoutDesigner = opened.append
        Typist(surveyor).choose(1)
        surveyor.click(surveyor.panel.steps.papers[0])
        (self.layout,) = opened

    def pause(self):
        self.surveyor.menu.papers.take_touch_ups()
        self.surveyor.settle()

    def retype(self, key, text):
        item = items(self.layout)[key]
        item.beginCommand("Type")
        item.setText(text)
        item.endCommand()

    def change(self, **contents):
        self.desk.change(replace(self.desk.job.contents, **contents))
        self.surveyor.settle()

    def measure(self, measured):
        self.change(files=job_files(self.export, measured))

    @property
    def plan(self):
        """As it would be handed in."""
        computation = self.desk.job.computation
        return step_paper(computation, computation.steps[0], "GP")


@pytest.fixture
def draughtsman(surveyor):
    return Draughtsman(surveyor)


def test_only_a_step_with_papers_offers_them(draughtsman, surveyor):
    buttons = surveyor.panel.steps.papers
    assert [button.text() for button in buttons] == ["Open the plan", "Open the sketch", "Open the title block"]
    Typist(surveyor).choose(0)
    assert all(button.isHidden() for button in buttons)


def test_an_untouched_layout_has_every_label_in_its_place_and_no_touch_up(draughtsman):
    made = labels(draughtsman.plan)
    assert set(items(draughtsman.layout)) == set(made) and any(label.angle for label in made.values())
    for key, label in made.items():
        assert place_of(draughtsman.layout, key) == pytest.approx(label.at, abs=0.01)
    assert touch_ups_of(draughtsman.layout) == {}


def test_a_moved_number_is_saved_gets_its_arrow_and_can_be_undone(draughtsman):
    layout, job = draughtsman.layout, draughtsman.desk.job
    left, top = place_of(layout, "parcel 10/2")
    drag(layout, "parcel 10/2", -60, 10)
    QTest.qWait(700)
    draughtsman.surveyor.settle()
    moved = labels(draughtsman.plan)["parcel 10/2"]
    assert moved.at == pytest.approx((left - 60, top + 10), abs=0.01)
    _ring, shaft, _head = strokes_of(moved)
    assert shaft.path[-1] == pytest.approx((left, top), abs=1)
    assert JobStore(job.path).load() == job.contents and list(job.contents.touch_ups) == [f"{draughtsman.step.id}/GP"]
    draughtsman.desk.undo()
    draughtsman.surveyor.settle()
    assert place_of(layout, "parcel 10/2") == pytest.approx((left, top), abs=0.01) and not job.contents.touch_ups


def test_a_number_stays_on_the_ground_and_a_points_label_by_its_point(draughtsman):
    layout = draughtsman.layout
    for key in ("parcel 10/1", "point 1"):
        drag(layout, key, -4, 5)
    draughtsman.pause()
    before, view = labels(draughtsman.plan), draughtsman.plan.pages[-1].view
    draughtsman.change(files=job_files(two_parcels().save(draughtsman.surveyor.folder), {"1": (13, 0), "2": (13, 30)}))
    after, new_view = labels(draughtsman.plan), draughtsman.plan.pages[-1].view
    assert new_view != view
    assert new_view.ground(place_of(layout, "parcel 10/1")) == pytest.approx(
        view.ground(before["parcel 10/1"].at), abs=0.01
    )
    old, new = ([a - b for a, b in zip(each["point 1"].at, each["point 1"].anchor)] for each in (before, after))
    assert new == pytest.approx(old) and place_of(layout, "point 1") == pytest.approx(after["point 1"].at, abs=0.01)


def test_a_reworded_length_gives_way_to_a_new_one(draughtsman):
    draughtsman.retype("length 1 2", "20.01")
    draughtsman.retype("field district", "Písek")
    draughtsman.pause()
    assert labels(draughtsman.plan)["length 1 2"].text == "20.01"
    draughtsman.measure({"1": (10, 0), "2": (15, 20)})
    assert items(draughtsman.layout)["length 1 2"].text() == labels(draughtsman.plan)["length 1 2"].text == "(20.62)"
    assert labels(draughtsman.plan)["field district"].text == "Písek"


def test_labels_are_added_turned_and_deleted(draughtsman):
    layout = draughtsman.layout
    own = QgsLayoutItemLabel(layout)
    own.setText("plot")
    own.attemptSetSceneRect(QRectF(90, layout.pageCollection().page(1).pos().y() + 95, 20, 10))
    layout.addLayoutItem(own)
    items(layout)["parcel 11"].setItemRotation(30)
    layout.removeLayoutItem(items(layout)["point 7-1"])
    draughtsman.pause()
    draughtsman.measure({"1": (10.02, 0), "2": (10, 20)})
    found = labels(draughtsman.plan)
    (added,) = (label for label in draughtsman.plan.pages[1].labels if label.text == "plot")
    assert added.at == pytest.approx((100, 100), abs=0.1) and found["parcel 11"].angle == 30
    assert "point 7-1" not in found and set(items(layout)) == set(found)
    layout.removeLayoutItem(items(layout)[added.key])
    draughtsman.pause()
    assert set(shown_with(layout)) == {"parcel 11", "point 7-1"}


def test_a_failed_step_blanks_the_layout_and_keeps_the_touch_ups(draughtsman):
    drag(draughtsman.layout, "parcel 11", 9, 0)
    draughtsman.pause()
    moved = place_of(draughtsman.layout, "parcel 11")
    draughtsman.measure({"1": (10, 0)})
    assert not items(draughtsman.layout) and not draughtsman.surveyor.panel.steps.papers[0].isEnabled()
    draughtsman.measure(ACROSS)
    assert place_of(draughtsman.layout, "parcel 11") == pytest.approx(moved, abs=0.01)
    draughtsman.desk.change(draughtsman.desk.job.contents.without_step(draughtsman.step))
    assert not paper_layouts(QgsProject.instance()) and not draughtsman.desk.job.contents.touch_ups


def test_moving_a_step_keeps_its_touch_ups(draughtsman):
    drag(draughtsman.layout, "parcel 11", 9, 0)
    draughtsman.pause()
    assert draughtsman.desk.job.contents.with_step_moved(draughtsman.step, 1).touch_ups


def test_users_text_is_no_expression(surveyor):
    text = "[% 1 + 1 %] <b>$CURRENT_DATE</b> [%'"
    layout = Draughtsman(surveyor, MARKING=text).layout
    assert items(layout)["field marking"].currentText() == text and touch_ups_of(layout) == {}


def test_a_saved_project_goes_on_with_its_layout(draughtsman, tmp_path):
    project = QgsProject.instance()
    drag(draughtsman.layout, "parcel 11", 9, 0)
    draughtsman.pause()
    assert project.write(str(tmp_path / "a.qgz")) and project.read(str(tmp_path / "a.qgz"))
    draughtsman.surveyor.settle()
    (layout,) = paper_layouts(project)
    assert set(touch_ups_of(layout)) == {"parcel 11"}
    drag(layout, "point 2", 3, 0)
    draughtsman.pause()
    assert [set(each) for each in draughtsman.desk.job.contents.touch_ups.values()] == [{"parcel 11", "point 2"}]


def test_the_toolbox_adds_a_layout_and_a_second_run_takes_its_touch_ups(iface, tmp_path, monkeypatch):
    context, export, path = QgsProcessingContext(), two_parcels().save(tmp_path), str(tmp_path / "plan.pdf")
    context.setProject(QgsProject.instance())
    planned(export, "1 2", ACROSS, PLAN=path, context=context)
    assert not paper_layouts(context.project())
    monkeypatch.setattr(QgsApplication, "platform", lambda: "desktop")
    planned(export, "1 2", ACROSS, PLAN=path, context=context)
    (layout,) = paper_layouts(context.project())
    items(layout)["field district"].setText("Písek")
    drag(layout, "parcel 11", 9, 0)
    moved = place_of(layout, "parcel 11")
    planned(export, "1 2", {"1": (11, 0), "2": (11, 20)}, PLAN=path, context=context)
    assert paper_layouts(context.project()) == [layout] and "Písek" in pages_of(path)[0]
    assert labels(paper_of(layout))["length 1 7-1"].text == "(11.00)"
    assert place_of(layout, "parcel 11") == pytest.approx(moved, abs=0.01)

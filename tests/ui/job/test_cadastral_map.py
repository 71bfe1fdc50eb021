"""A job's export on the map, and a plan that is clicked on it."""

import math
import shutil
from dataclasses import replace

import pytest
from qgis.core import QgsExpression, QgsExpressionContext, QgsPointXY, QgsProject, QgsRectangle, QgsRenderContext
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QMessageBox
from smernik.layers.geopackage import opened
from smernik.ui.calculator.canvas.overlay import Overlay
from smernik.ui.job.map_group import job_layers
from support.examples import VILLAGE
from support.jobs import step
from support.maps.vfk import Map
from support.panel.steps_tab import Typist
from support.qgis_tools import rows_of

OF_THE_MAP = ["map_labels", "map_lines", "map_parcels"]
RIGHT = Qt.MouseButton.RightButton


@pytest.fixture
def typist(surveyor):
    surveyor.load_village()
    surveyor.remove_drawing()
    surveyor.drop(shutil.copy(VILLAGE / "map.vfk", surveyor.folder))
    surveyor.menu.desk.change(replace(surveyor.job.contents, particulars={"record": "215"}))
    surveyor.settle()
    QTest.qWait(50)
    surveyor.iface.canvas.setExtent(QgsRectangle(-748610, -1104300, -748540, -1104240))
    return Typist(surveyor)


def layers():
    return job_layers(QgsProject.instance())


def order():
    return [node.layer().customProperty("smernik/job") for node in QgsProject.instance().layerTreeRoot().findLayers()]


def parcels():
    return {row["id"]: row for row in rows_of(layers()["map_parcels"])}


def place_of(surveyor, name):
    points = surveyor.job.computation.points
    return points.yx[points.index.find([name])[0]].tolist()


def click(surveyor, *places, button=Qt.MouseButton.LeftButton):
    """Each is the number of a point, or (y, x)."""
    canvas = surveyor.iface.canvas
    for y, x in (place_of(surveyor, each) if isinstance(each, str) else each for each in places):
        pixel = canvas.getCoordinateTransform().transform(QgsPointXY(-y, -x))
        QTest.mouseClick(canvas.viewport(), button, pos=QPoint(round(pixel.x()), round(pixel.y())))


def overlays(surveyor):
    return [item for item in surveyor.iface.canvas.scene().items() if isinstance(item, Overlay)]


def test_the_map_lies_under_the_job_and_an_edit_leaves_it_alone(surveyor, typist):
    rewritten = set()
    surveyor.job.computed.connect(lambda: rewritten.update(surveyor.job.rewritten))
    typist.give(step("parcel_area", "A|1 2 15 14"))
    surveyor.type_into("slope_dist", "35.736", target="3")
    assert order() == ["points", "stations", "step_areas", "sights", *OF_THE_MAP]
    assert "points" in rewritten and rewritten.isdisjoint(OF_THE_MAP)
    assert len(parcels()) == 46 and parcels()["101/1"]["recorded"] == 1796
    texts = {row["text"] for row in rows_of(layers()["map_labels"])}
    assert {*parcels(), "Za humny"} <= texts
    outlines = sum(row["geometry"].length() for row in rows_of(layers()["map_lines"]) if row["code"] == "21900")
    around = next(iter(parcels().values()))["geometry"].unaryUnion([row["geometry"] for row in parcels().values()])
    assert 2 * outlines == pytest.approx(sum(row["geometry"].length() for row in parcels().values()) + around.length())


def test_every_number_is_drawn_and_labelled(surveyor, typist):
    layer, context = layers()["map_labels"], QgsRenderContext()
    context.setRendererScale(1000)
    renderer, shown = layer.renderer().clone(), set()
    renderer.startRender(context, layer.fields())
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        scope = QgsExpressionContext(context.expressionContext())
        rules = layer.labeling().rootRule().children() if renderer.willRenderFeature(feature, context) else ()
        shown |= {str(QgsExpression(rule.settings().fieldName).evaluate(scope)) for rule in rules}
    renderer.stopRender(context)
    assert {*parcels(), "Za humny", "Q"} <= shown


def test_the_map_follows_its_file(surveyor, typist):
    desk, path = surveyor.menu.desk, surveyor.job.path
    desk.change(surveyor.job.contents.without_file("map.vfk"))
    surveyor.settle()
    with opened(path) as database:
        assert order() == ["points", "stations", "sights"] and database.rows("map_parcels", {}) == []
    surveyor.click(surveyor.panel.undo)
    assert order()[3:] == OF_THE_MAP and parcels()["101/1"]["recorded"] == 1796
    export = surveyor.folder / "map.vfk"
    export.write_bytes(export.read_bytes().replace(b";1796;", b";1799;"))
    surveyor.answer(export, "Replace the earlier one")
    assert parcels()["101/1"]["recorded"] == 1799
    desk.close()
    assert desk.open(path)
    surveyor.settle()
    assert order()[3:] == OF_THE_MAP and parcels()["101/1"]["recorded"] == 1799


def test_an_arc_is_drawn_round(surveyor):
    made = Map()
    made.line([made.point(1, 30, 30)], made.parcel(3, 28), joint="15 3.00")
    surveyor.drop(made.save(surveyor.folder))
    (line,), parcel = rows_of(layers()["map_lines"]), parcels()["3"]
    assert line["geometry"].length() == pytest.approx(6 * math.pi, abs=0.001)
    assert parcel["geometry"].constGet().area() == pytest.approx(9 * math.pi)


def test_a_plan_is_clicked(surveyor, typist):
    editor, canvas = typist.add("geometric_plan"), surveyor.iface.canvas
    surveyor.click(editor.lines.pick)
    click(surveyor, "14", "15", "15")
    click(surveyor, "15", button=RIGHT)
    click(surveyor, "20", "21", (748590, 1104245), "25")
    QTest.keyClick(canvas, Qt.Key.Key_Backspace)
    click(surveyor, "22")
    editor.try_out()
    assert editor.lines.text == "14 15; 20 21 22" and "Rows solved" not in typist.sees
    drawn = [[[-point.x(), -point.y()] for point in stroke.points] for stroke in editor.clicking.overlay.strokes]
    assert drawn == [[place_of(surveyor, name) for name in line.split()] for line in ("14 15", "20 21 22")]
    click(surveyor, "5", "20")
    assert editor.lines.text == "14 15; 20 21 22 5 20;"

    surveyor.click(editor.clicking.place)
    click(surveyor, (748580, 1104272.5))
    typist.type("st. 19", "", "", "zast", "", "1", "rodinn")
    assert [mark.label for mark in editor.clicking.overlay.marks if mark.label] == ["st. 19"]
    assert editor.table.rows.index(0, 5).data() == "budova s číslem popisným"
    typist.keep()
    (kept,) = surveyor.job.contents.steps
    (row,) = kept.rows
    assert kept.parameters == {"TYPED_BOUNDARIES": "14 15; 20 21 22 5 20", "RECORD": 215}
    assert [row[name] for name in ("land_type", "build_type", "build_use")] == ["13", "1", "7"]
    assert (float(row["y"]), float(row["x"])) == pytest.approx((748580, 1104272.5), abs=0.2)
    assert typist.listed[1][1] == "ok" and sum(each["area"] for each in rows_of(layers()["step_plan"])) == 1796
    assert canvas.mapTool() is surveyor.iface.pan and not overlays(surveyor)


def test_a_click_takes_the_corner_of_the_map_and_not_its_new_measurement(surveyor, typist):
    editor = typist.add("geometric_plan")
    surveyor.click(editor.lines.pick)
    surveyor.iface.canvas.setExtent(QgsRectangle(-748590, -1104287, -748589.7, -1104286.7))
    click(surveyor, "1")
    assert editor.lines.text == "12-1"
    click(surveyor, "1", "1", button=RIGHT)
    assert surveyor.iface.canvas.mapTool() is surveyor.iface.pan and not editor.lines.pick.isChecked()
    surveyor.click(editor.lines.take_back)
    assert editor.lines.text == "12-1"


def test_typed_boundaries_are_drawn_as_far_as_their_points_exist(surveyor, typist):
    editor = typist.add("geometric_plan")
    editor.lines.edit.setText("12-1 20-22 999 14 (16) 15;; 5")
    assert [len(stroke.points) for stroke in editor.clicking.overlay.strokes] == [4, 3, 1]


def test_a_name_that_is_being_chosen_outlasts_a_trial(surveyor, typist):
    editor = typist.add("geometric_plan")
    editor.table.setCurrentIndex(cell := editor.table.rows.index(0, 3))
    editor.table.edit(cell)
    QTest.keyClicks(editor.table.indexWidget(cell), "ovoc")
    editor.try_out()
    editor.table.commit()
    assert editor.table.rows.typed() == ({"land_type": "6"},)


def test_clicked_boundaries_are_not_lost_and_leave_nothing_on_the_map(surveyor, typist, monkeypatch):
    asked, path = [], surveyor.job.path
    monkeypatch.setattr(QMessageBox, "question", lambda *_arguments: asked.append(True))
    editor = typist.add("geometric_plan")
    surveyor.click(editor.lines.pick)
    click(surveyor, "14", "15")
    editor.reject()
    assert asked and editor.isVisible()
    surveyor.menu.desk.close()
    assert surveyor.iface.canvas.mapTool() is surveyor.iface.pan and not overlays(surveyor)
    surveyor.menu.desk.open(path)
    surveyor.settle()
    QApplication.processEvents()
    assert typist.tab.editor.lines.text == "14 15"

"""Load, look, mend, compute again."""

import csv
import math
import shutil

import pytest
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from support.examples import VILLAGE
from support.job_panel import two_days
from support.qgis_tools import points, saved
from support.simulated import survey_job

with (VILLAGE / "truth.csv").open(encoding="utf-8") as file:
    TRUTH = {row["id"]: (float(row["y"]), float(row["x"])) for row in csv.DictReader(file)}


def worst(found):
    return max(math.dist((point["y"], point["x"]), TRUTH[name]) for name, point in found.items())


def tree():
    return [
        (group.name(), [node.name() for node in group.children()])
        for group in QgsProject.instance().layerTreeRoot().children()
    ]


def test_two_days_with_two_mistakes(surveyor, tmp_path):
    monday, tuesday, known = files = two_days(tmp_path)
    originals = [path.read_bytes() for path in files]
    assert surveyor.drop_on_map(monday, known) == []
    assert surveyor.job.path == tmp_path / "monday_job.gpkg" and "New points: 154" in surveyor.sees
    layers = set(QgsProject.instance().mapLayers())
    surveyor.drop(tuesday)
    assert "New points: 309, with a warning: 1. Findings: 2." in surveyor.sees
    assert "only good check" in surveyor.points["6001"]["note"]

    surveyor.choose_finding("monday.zap, line 12")
    assert [(row["target"], row["file_line"]) for row in surveyor.table()] == [("4005", "12"), ("4005", "13")]
    frame = surveyor.iface.canvas.extent()
    assert frame.contains(surveyor.points["4001"]["geometry"].asPoint()) and frame.width() < 1500
    assert surveyor.panel.accept.text() == "Change the number to 4004"
    surveyor.click(surveyor.panel.accept)
    assert [row["target"] for row in surveyor.table()] == ["4004", "4004"]
    surveyor.choose_finding("tuesday.zap, line 198")
    surveyor.click(surveyor.panel.switch_off)

    assert surveyor.findings == [] and len(surveyor.points) == 316 and worst(surveyor.points) < 0.015
    drawing = [f"{kind} of the drawing" for kind in ("Lines", "Symbols", "Areas")]
    assert tree() == [("monday_job", ["Known and computed points", "Stations", *drawing, "Sights"])]
    assert set(QgsProject.instance().mapLayers()) == layers and [path.read_bytes() for path in files] == originals


def test_undo_and_redo(surveyor):
    surveyor.load_village()
    surveyor.untick(target="2")
    assert "2" not in surveyor.points and "New points: 308, with a warning: 0. Findings: 1." in surveyor.sees
    surveyor.type_into("target", "999", target="3")
    assert math.dist(TRUTH["3"], (surveyor.points["999"]["y"], surveyor.points["999"]["x"])) < 0.02
    surveyor.click(surveyor.panel.undo)
    assert "3" in surveyor.points and "999" not in surveyor.points and "2" not in surveyor.points
    QTest.keyClick(surveyor.panel.sightings.view, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    surveyor.settle()
    assert "2" in surveyor.points and not surveyor.panel.undo.isEnabled()
    surveyor.click(surveyor.panel.redo)
    assert "2" not in surveyor.points
    surveyor.untick(target="2")
    assert surveyor.job.contents.corrections == () and not surveyor.panel.redo.isEnabled()


def test_a_number_is_corrected_in_both_faces_and_a_station_in_its_whole_setup(surveyor):
    surveyor.load_village()
    surveyor.renumber("Only this record", "target", "7001", station="5002", target="6001")
    assert [row["station"] for row in surveyor.table() if row["target"] == "7001"] == ["5002", "5002"]
    surveyor.type_into("station", "8000", station="5007")
    assert "8000" in surveyor.points and "5007" not in surveyor.points
    assert len(surveyor.listed(surveyor.panel.corrections)) == 2
    surveyor.choose_row(surveyor.panel.corrections, 1)
    surveyor.click(surveyor.panel.corrections.take_back)
    assert "5007" in surveyor.points and len(surveyor.job.contents.corrections) == 2


def test_a_value_takes_a_decimal_comma_and_refuses_a_word(surveyor):
    surveyor.load_village()
    height = surveyor.points["3"]["z"]
    surveyor.type_into("h_target", "1,5", target="3")
    assert surveyor.points["3"]["z"] == pytest.approx(height + 0.5, abs=1e-6)
    surveyor.type_into("direction", "<b>east", target="3")
    assert "Direction cannot be “<b>east”" in surveyor.sees and len(surveyor.job.contents.corrections) == 1


def test_edits_in_a_hurry_end_with_the_last(surveyor):
    surveyor.load_village()
    model = surveyor.panel.sightings.view.rows
    for row in range(7, 17):
        model.toggle([row])
    assert not surveyor.panel.accept.isEnabled()
    surveyor.settle()
    assert set(map(str, range(1, 14))) & set(surveyor.points) == {"1", "6", "12", "13"}


def spoiled(kind):
    rows, known = (
        survey_job.book(survey_job.TRAVERSE | {"S2": "S1 S3 N1 N2", "FS": "N1 N2 N3 S1 A"}),
        survey_job.given(),
    )
    if kind == "known point":
        known = survey_job.given(N1=(0.9, 0, 0))
    elif kind == "known height":
        known = survey_job.given(N1=(0, 0, 1.0))
    elif kind == "direction":
        survey_job.row(rows, "FS", "N3")["direction"] += 1
    elif kind == "distance":
        survey_job.row(rows, "FS", "N3")["slope_dist"] += 1
    elif kind == "target height":
        survey_job.row(rows, "FS", "N1")["h_target"] += 0.5
    elif kind == "swap":
        first, second = (survey_job.row(rows, "FS", name) for name in ("N2", "N3"))
        first["target"], second["target"] = "N3", "N2"
    for row in rows:
        if kind == "constant":
            row["slope_dist"] += 0.034
        elif kind == "instrument height" and row["station"] == "S2":
            row["h_station"] += 0.3
        elif kind == "station" and row["station"] == "A":
            row["station"] = "N3"
        elif kind == "suffix" and row["target"].startswith("F"):
            row["target"] += ".1"
    return rows, known


@pytest.mark.parametrize(
    "kind",
    [
        *("known point", "known height", "direction", "distance", "target height", "swap", "constant"),
        *("instrument height", "station", "suffix"),
    ],
)
def test_one_click_mends_each_kind_of_mistake(surveyor, tmp_path, kind):
    rows, known = spoiled(kind)
    listed = tmp_path / "known.txt"
    listed.write_text("".join(f"{name} {y:.3f} {x:.3f} {z:.3f}\n" for name, (y, x, z) in known.items()))
    surveyor.drop(survey_job.written(tmp_path, rows), listed)
    surveyor.in_dialog(
        surveyor.panel.settings, lambda dialog: (dialog.computation.widgets["SCALE"].setText("1"), dialog.accept())
    )
    surveyor.settle()
    assert surveyor.points["N1"]["status"] == ("warning" if kind.startswith("known") else "ok")
    surveyor.choose_finding(surveyor.findings[0])
    surveyor.click(surveyor.panel.accept)
    assert surveyor.job.computation.survey.findings == [] and "with a warning: 0." in surveyor.sees
    assert max(map(survey_job.error, surveyor.points.values())) < 0.025
    assert max(abs(point["z"] - survey_job.TRUTH[name][2]) for name, point in surveyor.points.items()) < 0.025


def test_a_known_point_that_is_switched_off_is_computed(surveyor):
    surveyor.load_village()
    surveyor.untick(surveyor.panel.known, id="4007")
    assert surveyor.points["4007"]["method"] == "polar" and worst(surveyor.points) < 0.015


def test_a_job_that_stops_computing_leaves_no_point_on_the_map(surveyor, tmp_path):
    monday, _tuesday, known = two_days(tmp_path)
    surveyor.drop(monday)
    assert "Add a coordinate list" in surveyor.sees and len(surveyor.table()) > 150 and not surveyor.points
    surveyor.drop(known)
    assert len(surveyor.points) == 161
    surveyor.choose_row(surveyor.panel.files, 0)
    surveyor.click(surveyor.panel.files.remove)
    assert {point["method"] for point in surveyor.points.values()} == {"given"}
    assert not surveyor.panel.hand_in.isEnabled()


def test_the_map_leaves_to_qgis_what_qgis_can_open_or_nobody_can(surveyor, tmp_path):
    (tmp_path / "list.csv").write_text("id,y,x\n1,748609.46,1104309.87\n")
    (tmp_path / "letter.txt").write_text("Dear surveyor,\nthe fence is 12.50 m long.\n")
    (tmp_path / "script.py").write_text("print(748609.46, 1104309.87)\n")
    saved(points(), tmp_path / "points.gpkg")
    others = [*(tmp_path / name for name in ("list.csv", "letter.txt", "script.py", "points.gpkg")), tmp_path]
    assert surveyor.drop_on_map(*others) == others and surveyor.job is None


def test_the_panel_takes_a_csv_and_a_layer_and_names_what_it_cannot(surveyor, tmp_path):
    (tmp_path / "excel.csv").write_bytes("Číslo bodu;Y;X\r\n7;748609,46;1104309,87\r\n".encode("cp1250"))
    (tmp_path / "<i>.txt").write_text("Dear surveyor\n")
    surveyor.drop(tmp_path / "excel.csv", saved(points(), tmp_path / "points.shp"), tmp_path / "<i>.txt")
    assert "<i>.txt is neither a field book nor a coordinate list" in surveyor.sees
    assert (surveyor.points["7"]["y"], surveyor.points["12"]["x"]) == (748609.46, 1231696.05)
    surveyor.drop(saved(points({"9": (500000, 5500000)}, "EPSG:32633"), tmp_path / "utm.gpkg"))
    assert "9" not in surveyor.points and "32633" in surveyor.sees


def test_an_instruments_file_of_coordinates_is_a_list(surveyor, tmp_path):
    line = "*110001+0000000000004001 81..10+0000000748609460 82..10+0000001104309870 83..10+0000000000412350 "
    (tmp_path / "points.gsi").write_text(line + "\n")
    surveyor.drop(tmp_path / "points.gsi")
    assert [(file.name, file.kind) for file in surveyor.job.contents.files] == [("points.gsi", "list")]
    assert [surveyor.points["4001"][name] for name in "yxz"] == [748609.46, 1104309.87, 412.35]


def test_a_local_system_gets_no_crs(surveyor, tmp_path):
    (tmp_path / "site.txt").write_text("A 1000.00 5000.00\nB 1100.00 5000.00\n")
    (tmp_path / "book.csv").write_text("station,target,direction,distance\nA,B,100,100\nA,1,0,10\n")
    surveyor.drop(tmp_path / "site.txt", tmp_path / "book.csv")
    point = surveyor.points["1"]["geometry"].asPoint()
    assert (point.x(), point.y()) == pytest.approx((1000, 5010)) and not surveyor.menu.desk.points_layer.crs().isValid()


@pytest.mark.parametrize(("answer", "books"), [("Replace the earlier one", 1), ("Keep both", 2)])
def test_a_file_that_has_grown_counts_once(surveyor, tmp_path, answer, books):
    monday, _tuesday, known = two_days(tmp_path)
    monday.write_bytes(monday.read_bytes().replace(b"4005 300.", b"4004 300."))
    surveyor.drop(monday, known)
    surveyor.drop(monday)
    assert "has these already: monday.zap" in surveyor.sees
    shutil.copy(VILLAGE / "village.zap", monday)
    surveyor.answer(monday, answer)
    assert len(surveyor.job.contents.files) == books + 1 and "New points: 309" in surveyor.sees
    counts = surveyor.job.computation.survey.computed[1].outputs
    assert next(iter(counts.values()))().columns["count"].tolist().count(2) == 12

"""The drawing of a job appears with the drop, and follows every edit."""

import ezdxf
from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QFileDialog
from smernik.algorithms.job.engine.drawing import drawing_file
from smernik.algorithms.job.handing.files import hand_in
from smernik.algorithms.job.handing.objections import objections
from smernik.algorithms.job.stored.step import Step
from smernik.ui.job.points.changes import with_code
from support.examples import VILLAGE
from support.panel.steps_tab import Typist
from support.qgis_tools import rows_of

KNOWN = "501 748500.00 1104200.00 300.00\n502 748500.00 1104300.00 300.00\n"


def dropped(surveyor, name, text):
    (path := surveyor.folder / name).write_text(text, encoding="utf-8")
    surveyor.drop(path)


def book(*shots, zero=0):
    """Each is a number, which gives the point its place, and a code."""
    rows = [f"{number} 20.000 1.500 {zero + 20 * number}.0000 100.0000 * {code}" for number, code in shots]
    return "\n".join(["1 501 1.500", f"502 100.010 1.500 {zero}.0000 100.0000", "-1", *rows, "/", "-2", ""])


def start(surveyor, *shots):
    dropped(surveyor, "known.txt", KNOWN)
    dropped(surveyor, "monday.zap", book(*shots))


def lines(layer="Lines of the drawing"):
    (found,) = QgsProject.instance().mapLayersByName(layer)
    return [
        (row["code"], row["from_point"], row["to_point"], len([*row["geometry"].vertices()])) for row in rows_of(found)
    ]


def test_lines_go_on_over_books_and_a_rover_and_through_points_that_are_measured_again(surveyor):
    start(surveyor, (1, "PLOT"), (2, "PLOT"), (3, "ZED"))
    assert lines() == [("PLOT", "1", "2", 2)] and "has only this point" in " ".join(surveyor.findings)
    dropped(surveyor, "rover.csv", "id,y,x,z,code,solution,hrms\n9,748530.1,1104210.2,300.1,PLOT,fixed,0.01\n")
    dropped(surveyor, "tuesday.zap", book((4, "ZED"), (1, "ZED"), (2, "PLOT"), (5, "PLOT"), zero=7))
    assert lines() == [("PLOT", "1", "5", 4), ("ZED", "3", "1", 3)] and surveyor.points["1"]["code"] == "PLOT + ZED"
    computation = surveyor.job.computation
    surveyor.menu.desk.change(with_code(computation, computation.points.index.find(["1"]), "PLOT + ZED C"))
    surveyor.settle()
    assert lines() == [("PLOT", "1", "5", 4), ("ZED", "3", "1", 4)]


def test_a_corrected_code_is_drawn_saved_and_handed_in(surveyor, monkeypatch):
    start(surveyor, (1, "BUDOVA"), (2, "BUDVA"), (3, "BUDOVA"), (4, "BUDOVA"))
    assert "Is it BUDOVA?" in " ".join(surveyor.findings)
    surveyor.type_into("code", "BUDOVA", target="2")
    assert lines("Areas of the drawing") == [("BUDOVA", "1", "4", 5)] and not surveyor.findings
    typist = Typist(surveyor)
    typist.choose(1)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_arguments: (str(surveyor.folder / "plan"), ""))
    surveyor.click(typist.tab.dxf)
    assert "Budovy" in ezdxf.readfile(surveyor.folder / "plan.dxf").layers
    paths = hand_in(surveyor.job.computation, surveyor.job.path, surveyor.folder)
    assert [path.read_bytes() for path in paths if path.suffix == ".dxf"] == [
        (surveyor.folder / "plan.dxf").read_bytes()
    ]


def test_free_remarks_bring_no_step_and_a_removed_drawing_stays_away(surveyor):
    start(surveyor, (1, "mezník"), (2, "mezník"), (3, "roh u plotu"))
    assert not surveyor.job.contents.steps and not objections(surveyor.job.computation, is_for_cadastre=False)
    dropped(surveyor, "tuesday.zap", book((4, "PLOT"), (5, "PLOT")))
    surveyor.remove_drawing()
    dropped(surveyor, "wednesday.zap", book((6, "PLOT"), (7, "PLOT")))
    assert not surveyor.job.contents.steps


def test_a_dropped_code_list_replaces_the_shipped_one_and_is_kept(surveyor):
    start(surveyor, (1, "101"), (2, "101"), (3, "PLOT"))
    dropped(surveyor, "codes.csv", "kód;název;druh\n101;plot;bod\n")
    dropped(surveyor, "codes.csv", "kód;název;druh\n101;plot;linie\n")
    path = surveyor.job.path
    surveyor.menu.desk.close()
    surveyor.drop(path)
    assert lines() == [("101", "1", "2", 2)] and len(surveyor.job.contents.files) == 3
    (finding,) = surveyor.findings
    assert "lacks these codes that your points have: PLOT." in finding


def test_the_villages_dxf_has_the_contours_of_its_terrain(surveyor):
    surveyor.load_village()
    surveyor.drop(VILLAGE / "site_rover.csv")
    Typist(surveyor).give(Step("terrain_model"))
    computation = surveyor.job.computation
    drawing, terrain = computation.steps
    assert drawing.state == "ok" and len(lines("Areas of the drawing")) == 20
    (path := surveyor.folder / "plan.dxf").write_bytes(drawing_file(computation, drawing))
    contours = [line for line in ezdxf.readfile(path).modelspace().query("POLYLINE") if "ontours" in line.dxf.layer]
    assert [line.dxf.elevation.z for line in contours] == terrain.layers[1].columns["z"].tolist() != []

"""Follows the guide in both its languages. It types what the text says, and finds each result in the text."""

import re
from pathlib import Path

import pytest
from package import ROOT
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QFileDialog
from smernik.i18n import catalog, set_default_language, tr
from smernik.ui.job.map_group import job_layers
from support.examples import VILLAGE
from support.job_panel import Surveyor
from support.panel.steps_tab import Typist
from support.qgis_tools import rows_of

PAGES = {"en": "guide.md", "cs": "guide.cs.md"}


@pytest.fixture
def speaking(iface, plugin, tmp_path, monkeypatch):
    def start(code):
        plugin.unload()
        set_default_language(code)
        plugin.initGui()
        return Surveyor(iface, plugin, tmp_path)

    monkeypatch.setattr(QgsApplication, "qgisSettingsDirPath", lambda: str(tmp_path))
    yield start
    set_default_language("en")


class Reader:
    def __init__(self, surveyor, monkeypatch):
        self.surveyor, self.panel, self.typist = surveyor, surveyor.panel, Typist(surveyor)
        self._monkeypatch = monkeypatch

    def read(self, chapter):
        self.text, self.typed = " ".join(chapter.split()), iter(re.findall("`(.*?)`", chapter))

    def add_file(self):
        name = next(self.typed)
        self._monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *given: ([f"{given[2]}/{name}"], ""))
        self.surveyor.click(self.panel.add_files)

    def set(self, parameter):
        (box,) = (box for box in self.panel.steps.editor.boxes if parameter in box.widgets)
        box.widgets[parameter].setText(next(self.typed))

    def hand_in(self, *particulars):
        def fill_in(dialog):
            for key in particulars:
                dialog.particulars[key].setText(next(self.typed))
            dialog.write.click()

        self.surveyor.in_dialog(self.panel.hand_in, fill_in)
        assert self.surveyor.job.path.with_name(next(self.typed)).exists()

    def rows(self, layer):
        return rows_of(job_layers(QgsProject.instance())[layer])

    def finds(self, *numbers):
        assert [number for number in numbers if f" {number}" not in self.text] == []

    def survey(self):
        self.surveyor.iface.choose(tr("Load the example"))
        self.surveyor.settle()
        assert next(self.typed) in self.surveyor.sees
        self.surveyor.choose_finding("5007 → 4005")
        self.surveyor.click(self.panel.switch_off)
        self.hand_in("unit", "record")
        assert self.surveyor.findings == []

    def gnss(self):
        self.add_file()
        (point,) = (row for row in self.rows("points") if row["id"] == "5008")
        self.finds(f"{point['y']:.3f}", f"{point['x']:.3f}")
        assert len(self.surveyor.table(self.panel.occupations)) == 6 and self.surveyor.findings == []

    def levelling(self):
        self.add_file()
        height = next(row[1] for row in self.surveyor.listed(self.panel.heights) if row[0] == "5003")
        self.finds(height)
        true = re.search(r"^5003,.*,([\d.]+),", (VILLAGE / "truth.csv").read_text(encoding="utf-8"), re.MULTILINE)[1]
        assert float(height) == pytest.approx(float(true), abs=0.002) and self.surveyor.findings == []

    def stake_out(self):
        self.add_file()
        self.surveyor.choose_row(self.panel.files, self.panel.files.list.topLevelItemCount() - 1)
        self.surveyor.click(self.panel.files.as_design)
        self.surveyor.click(self.panel.stake_out)
        for parameter in ("STATION", "REF", "TARGET_IDS"):
            self.set(parameter)
        self.typist.keep()
        corner = self.rows("step_stake_out")[0]
        self.finds(f"{corner['angle']:.4f}", f"{corner['distance']:.3f}")
        self.add_file()
        QTest.keyClicks(self.panel.pegs.tolerance, next(self.typed) + "\r")
        self.surveyor.settle()
        (finding,) = self.surveyor.findings
        self.finds(*re.search(r"(\d{4}): \D*([\d.]+)", finding).groups())

    def geometric_plan(self):
        self.add_file()
        editor = self.typist.add("geometric_plan")
        editor.lines.edit.setText(next(self.typed))
        self.set("MARKED")
        cells = re.search(r"\| (st\..*?) \| 5\.", self.text)[1].split("|")
        editor.table.setFocus()
        self.typist.type(*map(str.strip, cells))
        self.typist.keep()
        self.finds(*(f"{row['area']:.0f}" for row in self.rows("step_plan")))
        self.hand_in()

    def site_plan(self):
        self.add_file()
        self.typist.add("terrain_model")
        self.set("INTERVAL")
        self.typist.keep()
        self.typist.add("volume").table.setFocus()
        # Qt's test keys have no Czech letters.
        self.typist.type(next(self.typed).replace("ů", "u"), next(self.typed))
        self.set("LEVEL")
        self.typist.keep()
        self.finds(f"{self.rows('step_volumes')[0]['above']:.2f}")
        self._monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given: (given[2], ""))
        self.typist.choose([tr("Drawing from codes") in row[0] for row in self.typist.listed].index(True))
        self.surveyor.click(self.panel.steps.dxf)
        assert tr("Contours") in self.surveyor.job.path.with_suffix(".dxf").read_text(encoding="cp1250")


@pytest.mark.parametrize("code", PAGES)
def test_the_six_jobs_one_after_another(code, speaking, monkeypatch):
    reader = Reader(speaking(code), monkeypatch)
    chapters = (ROOT / "docs" / PAGES[code]).read_text(encoding="utf-8").split("\n## ")[1:]
    jobs = (reader.survey, reader.gnss, reader.levelling, reader.stake_out, reader.geometric_plan, reader.site_plan)
    for job, chapter in zip(jobs, chapters, strict=True):
        reader.read(chapter)
        job()
    assert [result.state for result in reader.surveyor.job.computation.steps] == ["ok"] * 5


@pytest.mark.parametrize("code", PAGES)
def test_every_label_in_italics_is_one_that_the_plugin_shows(code):
    text = (ROOT / "docs" / PAGES[code]).read_text(encoding="utf-8").split("\n", 3)[3].replace("**", "")
    labels = {*(catalog.catalog("cs").values() if code == "cs" else catalog.catalog("cs")), "Smernik", "GNSS"}
    named = [part for label in re.findall(r"\*([^*\[]+)\*", text) for part in " ".join(label.split()).split(" → ")]
    assert len(named) > 40 and [label for label in named if label not in labels] == []


@pytest.mark.parametrize(("code", "title"), [("en", "Guide"), ("cs", "Průvodce"), ("sk", "Průvodce")])
def test_help_opens_the_guide_in_the_users_language(code, title, speaking, monkeypatch):
    surveyor, opened = speaking(code), []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(Path(url.toLocalFile())))
    surveyor.click(surveyor.panel.help)
    surveyor.iface.choose(tr("Help"))
    assert opened[0] == opened[1] and f"<title>{title}" in opened[0].read_text(encoding="utf-8")

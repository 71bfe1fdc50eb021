"""Follows the tutorial in both its languages, and finds each label and number that it meets in the text."""

import re

import pytest
from package import ROOT
from qgis.core import QgsApplication, QgsProject
from smernik.i18n import catalog, set_default_language, tr
from smernik.ui.job.map_group import job_layers
from support.job_panel import Surveyor
from support.panel.steps_tab import Typist
from support.pdf import pages_of
from support.qgis_tools import rows_of, run

PAGES = {"en": "tutorial.md", "cs": "tutorial.cs.md"}


@pytest.mark.parametrize("code", PAGES)
def test_the_tutorial(code, iface, plugin, request, tmp_path, monkeypatch):
    text = " ".join((ROOT / "docs" / PAGES[code]).read_text(encoding="utf-8").split())
    monkeypatch.setattr(QgsApplication, "qgisSettingsDirPath", lambda: str(tmp_path))
    request.addfinalizer(lambda: set_default_language("en"))
    plugin.unload()
    set_default_language(code)
    plugin.initGui()
    surveyor = Surveyor(iface, plugin, tmp_path)
    iface.choose(tr("Load the example"))
    surveyor.settle()
    assert re.search("`(.*?)`", text)[1] in surveyor.sees
    surveyor.choose_finding(re.search(r"> (village.*? m\b)", text)[1])
    assert f"*{surveyor.panel.switch_off.text()}*" in text
    surveyor.click(surveyor.panel.switch_off)
    assert surveyor.findings == []

    user = request.getfixturevalue("user")
    typed = re.search(r"\| (61) \| (\d+) \| (\d+) \| (\d+) \| (\d+) \|", text).groups()
    user.task("intersection_lines", **dict(zip(("point_a", "point_b", "point_c", "point_d", "target"), typed)))
    assert "Y {:.3f}, X {:.3f}.".format(*user.point) in text
    surveyor.click(user.panel.add)

    surveyor.click(surveyor.panel.stake_out)
    typist = Typist(surveyor)
    typist.type("5002", "5003", "61, 62, 80")
    typist.keep()
    sheet = rows_of(job_layers(QgsProject.instance())["step_stake_out"])
    assert ["| {target} | {angle:.4f} | {distance:.3f} |".format(**row) in text for row in sheet] == [True] * 3

    def fill_in(dialog):
        dialog.particulars["unit"].setText("681423 Lhota")
        dialog.particulars["record"].setText("791")
        dialog.write.click()

    surveyor.in_dialog(surveyor.panel.hand_in, fill_in)
    protocol, book, listed = (surveyor.job.path.with_name(name) for name in re.findall(r"`(\w+\.(?:pdf|txt))`", text))
    first = next(line for page in pages_of(protocol) for line in page.splitlines() if "007910001" in line)
    assert book.exists() and f"```text {' '.join(first.split())} ```" in text
    assert len(run("import_coordinates", INPUT=str(listed)).rows()) == 310


@pytest.mark.parametrize("code", PAGES)
def test_every_label_in_italics_is_one_that_the_plugin_shows(code):
    text = (ROOT / "docs" / PAGES[code]).read_text(encoding="utf-8")
    labels = catalog.catalog("cs").values() if code == "cs" else catalog.catalog("cs")
    named = [" ".join(label.split()).split(" → ")[-1] for label in re.findall(r"\*([^*\[]+)\*", text.split("\n", 3)[3])]
    assert len(named) > 12 and [label for label in named if label not in labels] == []

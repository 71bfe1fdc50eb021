"""Loading, the menu, the example and unloading."""

import gc
import subprocess
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import smernik
from package import ROOT
from qgis.core import QgsApplication, QgsProject, QgsSettings
from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QDialog, QDockWidget
from smernik.i18n import current_language, set_default_language
from support.qgis_tools import run


def choose(iface, text):
    menu = iface.menu.actions()[0].menu()
    menu.popup(iface.window.pos())
    action = next(action for action in menu.actions() if action.text() == text)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())


def test_the_example_loads_once_and_fills_in_the_survey(iface, plugin, monkeypatch):
    create = Mock(side_effect=lambda *_arguments: QDialog(iface.window))
    monkeypatch.setitem(sys.modules, "processing", SimpleNamespace(createAlgorithmDialog=create))
    iface.canvas.setDestinationCrs(type(QgsProject.instance().crs())("EPSG:5514"))
    choose(iface, "Compute survey…")
    create.assert_called_with("smernik:compute_survey", {})
    for _ in range(2):
        choose(iface, "Load the example")
    (layer,) = QgsProject.instance().mapLayers().values()
    assert layer.providerType() == "memory" and layer.featureCount() == 7
    assert iface.canvas.extent().contains(layer.extent()) and iface.canvas.extent().width() < 3000
    name, parameters = create.call_args.args
    assert run(name, **parameters).layer().featureCount() > 300
    dialogs = plugin.menu.dialogs
    assert dialogs[-1].isVisible()
    plugin.unload()
    assert not any(dialog.isVisible() for dialog in dialogs)


def test_the_language_is_the_one_that_the_window_started_with(iface):
    """This is all that `qgis --lang sk` leaves in the settings."""
    QgsSettings().setValue("locale/userLocale", "sk")
    try:
        smernik.classFactory(iface)
        assert current_language() == "sk"
    finally:
        QgsSettings().remove("locale/userLocale")
        set_default_language("en")


def test_unloading_leaves_nothing(iface, plugin, request):
    items, tools = len(iface.canvas.scene().items()), iface.canvas.findChildren(QgsMapTool)
    user = request.getfixturevalue("user")
    user.resect()
    user.click(user.dock.form.pick_buttons["point_a"])
    plugin.unload()
    gc.collect()
    assert not iface.window.findChildren(QDockWidget) and not iface.menu.actions() and not iface.toolbar.actions()
    assert not [action for action in iface.window.findChildren(QAction) if "smernik" in action.objectName()]
    assert (len(iface.canvas.scene().items()), iface.canvas.findChildren(QgsMapTool)) == (items, tools)
    assert iface.canvas.mapTool() is iface.pan
    assert QgsApplication.processingRegistry().providerById("smernik") is None
    # A slot that was left connected would now raise on a deleted widget.
    user.look("EPSG:3857")
    user.known.startEditing()
    user.known.deleteFeature(1)
    QgsProject.instance().clear()
    user.wait()
    plugin.initGui()
    choose(iface, "Calculator")
    assert len(iface.window.findChildren(QDockWidget)) == 1


def test_without_a_window_no_widget_code_is_imported(tmp_path):
    (tmp_path / "smernik").symlink_to(ROOT)
    script = """
import os, sys, smernik
from qgis.core import QgsApplication
application = QgsApplication([], False)
plugin = smernik.classFactory(None)
plugin.initGui()
print(application.processingRegistry().algorithmById("smernik:resection").name(), "smernik.ui" in sys.modules)
plugin.unload()
sys.stdout.flush()
os._exit(0)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["resection", "False"]

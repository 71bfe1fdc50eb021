"""A window with a real canvas, toolbar and menu, and a user who works it with mouse and keys."""

import sys

import pytest
import smernik
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProject,
    QgsRectangle,
    QgsSettings,
)
from qgis.gui import QgsMapCanvas, QgsMapToolPan, QgsMessageBar
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QTextDocument
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QMainWindow
from smernik.i18n import tr
from support import qgis_tools
from support.job_panel import Surveyor


class Interface:
    """The part of QgisInterface that the plugin uses."""

    def __init__(self):
        self.window, self.canvas, self.active = QMainWindow(), QgsMapCanvas(), None
        self.window.setCentralWidget(self.canvas)
        self.toolbar, self.menu = self.window.addToolBar("Plugins"), self.window.menuBar().addMenu("Plugins")
        self.bar, self.pan = QgsMessageBar(), QgsMapToolPan(self.canvas)
        self.canvas.setMapTool(self.pan)
        self.removeDockWidget = self.window.removeDockWidget
        self.addToolBarWidget, self.removeToolBarIcon = self.toolbar.addWidget, self.toolbar.removeAction
        self.drop_handlers = []
        self.registerCustomDropHandler = self.drop_handlers.append
        self.unregisterCustomDropHandler = self.drop_handlers.remove
        self.window.resize(1200, 850)
        self.window.show()

    def addTabifiedDockWidget(self, area, dock, _beside, _raised):
        self.window.addDockWidget(area, dock)

    def choose(self, text):
        menu = self.menu.actions()[0].menu()
        menu.popup(self.window.pos())
        action = next(action for action in menu.actions() if action.text() == text)
        QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())

    def mainWindow(self):
        return self.window

    def mapCanvas(self):
        return self.canvas

    def pluginMenu(self):
        return self.menu

    def messageBar(self):
        return self.bar

    def activeLayer(self):
        return None if self.active is None or sip.isdeleted(self.active) else self.active

    def setActiveLayer(self, layer):
        self.active = layer


class User:
    def __init__(self, iface, plugin):
        self.iface, self.canvas, self.plugin = iface, iface.canvas, plugin
        self.known = self.load(qgis_tools.points())
        iface.active = self.known
        iface.choose(tr("Calculator"))
        self.dock = plugin.menu.calculator
        self.panel = self.dock.panel
        QApplication.setActiveWindow(iface.window)
        self.look("EPSG:5514")

    def load(self, layer):
        QgsProject.instance().addMapLayer(layer)
        return layer

    def wait(self):
        QTest.qWait(120)

    def look(self, crs):
        self.canvas.setDestinationCrs(QgsCoordinateReferenceSystem(crs))
        self.wait()
        self.canvas.setExtent(self._transform().transformBoundingBox(QgsRectangle(-485e3, -1235e3, -480e3, -1231e3)))

    def _transform(self):
        crs = self.canvas.mapSettings().destinationCrs()
        return QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:5514"), crs, QgsProject.instance())

    def on_map(self, y, x):
        return self._transform().transform(-y, -x)

    def click(self, button):
        QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(8, 8))

    def click_map(self, y, x, off=5, button=Qt.MouseButton.LeftButton):
        pixel = self.canvas.getCoordinateTransform().transform(self.on_map(y, x))
        QTest.mouseClick(self.canvas.viewport(), button, pos=QPoint(round(pixel.x()) + off, round(pixel.y()) - off))

    def choose(self, box, row):
        assert row >= 0
        while box.currentIndex() != row:
            QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < row else Qt.Key.Key_Up)

    def choose_layer(self, box, layer):
        self.choose(box, [box.layer(row) for row in range(box.count())].index(layer))
        self.wait()

    def task(self, key, **typed):
        self.choose(self.panel.task, self.panel.task.findData(key))
        self.fill(**typed)

    def fill(self, **typed):
        for name, text in typed.items():
            widget = {**self.dock.form.inputs, **self.dock.form.settings}[name]
            if isinstance(widget, QComboBox):
                self.choose(widget, widget.findData(text))
                continue
            widget.setFocus()
            widget.selectAll()
            QTest.keyClick(widget, Qt.Key.Key_Delete)
            QTest.keyClicks(widget, text)
            if popup := QApplication.activePopupWidget():
                QTest.keyClick(popup, Qt.Key.Key_Escape)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        # With no display, a list that opens becomes the active window, which on a screen it does not.
        QApplication.processEvents()
        QApplication.setActiveWindow(self.iface.window)
        QTest.keyClick(QApplication.activePopupWidget() or self.dock.focusWidget(), key, modifier)

    def resect(self, target="N1"):
        """The course text's resection, which gives point 12."""
        typed = {"point_a": "160", "point_b": "64", "point_c": "38", "angle_ab": "55,92687", "angle_bc": "60,39782"}
        self.task("resection", **typed, target=target)

    @property
    def sees(self):
        document = QTextDocument()
        document.setHtml(self.panel.result.text() + self.panel.message.text())
        return " ".join(document.toPlainText().split())

    @property
    def point(self):
        columns = self.dock.answer.result.columns
        return columns["y"][0], columns["x"][0]


@pytest.fixture
def iface(qgis_app, monkeypatch):
    # Qt hands an exception in a slot to the hook, not to the test.
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda _kind, error, _trace: raised.append(error))
    QgsProject.instance().clear()
    QgsSettings().remove("smernik")
    interface = Interface()
    yield interface
    QgsProject.instance().clear()
    QgsSettings().remove("smernik")
    sip.delete(interface.window)
    if raised:
        raise raised[0]


@pytest.fixture
def plugin(iface):
    registry = QgsApplication.processingRegistry()
    if registry.providerById("smernik"):
        registry.removeProvider("smernik")
    loaded = smernik.classFactory(iface)
    loaded.initGui()
    yield loaded
    loaded.unload()


@pytest.fixture
def user(iface, plugin):
    return User(iface, plugin)


@pytest.fixture
def surveyor(iface, plugin, tmp_path):
    return Surveyor(iface, plugin, tmp_path)

"""The plugin's menu and toolbar button, and the windows that they open."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingException, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QMenu, QToolButton

from ..algorithms.frame.about import plugin_icon
from ..algorithms.network.compute_survey import ComputeSurvey
from ..i18n import tr
from .calculator.dock import CalculatorDock
from .example import SURVEY, example_points
from .view import zoom_to

_TITLE = "Smernik"
_DOCK_WIDTH = 48
"""In digits."""


class Menu:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self.dock: CalculatorDock | None = None
        self.dialogs: list[Any] = []
        window, icon = iface.mainWindow(), QgsApplication.getThemeIcon
        self._menu = QMenu(_TITLE, window)
        self._menu.setIcon(plugin_icon())
        for name, picture, text, slot in (
            ("Calculator", plugin_icon(), tr("Calculator"), self._open_calculator),
            ("ComputeSurvey", icon("/processingAlgorithm.svg"), tr("Compute survey…"), self._compute_survey),
            ("LoadExample", icon("/mActionFileOpen.svg"), tr("Load the example"), self._load_example),
        ):
            action = QAction(picture, text, self._menu)
            action.setObjectName(f"smernik{name}")
            action.triggered.connect(slot)
            self._menu.addAction(action)
        iface.pluginMenu().addMenu(self._menu)

        # The button opens the calculator, and its arrow the whole menu.
        self.button = QToolButton()
        self.button.setDefaultAction(self._menu.actions()[0])
        self.button.defaultAction().setToolTip(tr("Smernik calculator"))
        self.button.setMenu(self._menu)
        self.button.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self._on_toolbar = iface.addToolBarWidget(self.button)

    def remove(self) -> None:
        for dialog in self.dialogs:
            if not sip.isdeleted(dialog):
                dialog.close()
        if self.dock is not None:
            self.dock.dispose()
            self._iface.removeDockWidget(self.dock)
        self._iface.removeToolBarIcon(self._on_toolbar)
        self._iface.pluginMenu().removeAction(self._menu.menuAction())
        # At once: a reloaded plugin must not meet its former self.
        for owned in (self.dock, self._on_toolbar, self.button, self._menu):
            if owned is not None and not sip.isdeleted(owned):
                sip.delete(owned)
        self.dock, self.dialogs = None, []

    def _open_calculator(self, _checked: bool = False) -> None:
        if self.dock is None:
            self.dock = CalculatorDock(self._iface)
            # As a tab: under the Processing toolbox or the results viewer, the form would have no room.
            self._iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock, [], True)
            width = _DOCK_WIDTH * self.dock.fontMetrics().horizontalAdvance("0")
            self._iface.mainWindow().resizeDocks([self.dock], [width], Qt.Orientation.Horizontal)
        self.dock.setUserVisible(True)
        self.dock.panel.task.setFocus()

    def _compute_survey(self, _checked: bool = False) -> None:
        self._open_survey({})

    def _load_example(self, _checked: bool = False) -> None:
        try:
            layer = example_points(QgsProject.instance())
        except QgsProcessingException as error:
            self._iface.messageBar().pushWarning(_TITLE, str(error))
            return
        canvas = self._iface.mapCanvas()
        zoom_to(canvas, canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
        self._iface.setActiveLayer(layer)
        if self.dock is not None and self.dock.panel.known.currentLayer() is None:
            self.dock.panel.known.setLayer(layer)
        self._open_survey(SURVEY)

    def _open_survey(self, parameters: dict[str, str]) -> None:
        try:
            from processing import createAlgorithmDialog
        except ImportError:
            self._iface.messageBar().pushWarning(_TITLE, tr("Turn on the plugin Processing in the plugin manager."))
            return
        dialog = createAlgorithmDialog(f"smernik:{ComputeSurvey.key}", dict(parameters))
        self.dialogs = [*(each for each in self.dialogs if not sip.isdeleted(each)), dialog]
        dialog.show()

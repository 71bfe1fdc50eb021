"""The plugin's menu and toolbar button, and the windows that they open."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QMenu, QToolButton

from ..algorithms.frame.about import plugin_icon
from ..algorithms.provider import algorithm_classes
from ..i18n import tr
from ..report.particulars import write_particulars
from .calculator.dock import CalculatorDock
from .job.commands import Commands
from .job.desk import Desk
from .job.drops import MapDrops
from .job.panel.dock import JobDock
from .job.papers import Papers

_TITLE = "Smernik"
_DOCK_WIDTH = 60
"""In digits."""
_EVERYDAY = (
    ("stake_out", "compare_points", "check_distances", "parcel_area", "divide_parcel", "transform_points"),
    ("import_gnss", "etrs_to_sjtsk", "sjtsk_to_etrs"),
    ("import_coordinates", "import_vfk", "export_coordinates", "merge_points", "compute_survey", "levelling"),
)
"""The algorithms that the menu offers, in groups."""
_KNOWN_POINTS_OF = ("stake_out", "compare_points", "check_distances", "export_coordinates", "merge_points")
"""Those whose dialog opens with the job's points."""


class Menu:
    def __init__(self, iface: Any) -> None:
        self._iface, self.desk = iface, Desk(iface)
        self._commands, self.drops = Commands(iface, self.desk), MapDrops(self.desk)
        self.papers = Papers(iface, self.desk)
        self.calculator: CalculatorDock | None = None
        self.job_dock: JobDock | None = None
        self.dialogs: list[Any] = []
        self._menu = QMenu(_TITLE, iface.mainWindow())
        self._menu.setIcon(plugin_icon())
        self._fill_menu()
        iface.pluginMenu().addMenu(self._menu)

        # The button opens the job panel, and its arrow the whole menu.
        self.button = QToolButton()
        self.button.setDefaultAction(self._menu.actions()[0])
        self.button.defaultAction().setToolTip(tr("Smernik job"))
        self.button.setMenu(self._menu)
        self.button.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self._on_toolbar = iface.addToolBarWidget(self.button)
        iface.registerCustomDropHandler(self.drops)
        self.desk.wanted.connect(self._open_job_panel)
        self.desk.open_from_project()

    def remove(self) -> None:
        for dialog in self.dialogs:
            if not sip.isdeleted(dialog):
                # Since QGIS 4.2 it is a widget in a window or a dock. `close` alone would leave that open, and empty.
                dialog.reject()
                dialog.close()
        self._iface.unregisterCustomDropHandler(self.drops)
        self.papers.dispose()
        self.desk.dispose()
        docks = [dock for dock in (self.calculator, self.job_dock) if dock is not None]
        for dock in docks:
            dock.dispose()
            self._iface.removeDockWidget(dock)
        self._iface.removeToolBarIcon(self._on_toolbar)
        self._iface.pluginMenu().removeAction(self._menu.menuAction())
        # At once: a reloaded plugin must not meet its former self.
        for owned in (*docks, self._on_toolbar, self.button, self._menu, self.drops, self.papers, self.desk):
            if not sip.isdeleted(owned):
                sip.delete(owned)
        self.calculator, self.job_dock, self.dialogs = None, None, []

    def _fill_menu(self) -> None:
        icon, add = QgsApplication.getThemeIcon, self._add_action
        add("Job", plugin_icon(), tr("Job panel"), self._open_job_panel)
        add("OpenJob", icon("/mActionFileOpen.svg"), tr("Open a job…"), self._commands.open)
        add("Calculator", icon("/mActionCalculateField.svg"), tr("Calculator"), self._open_calculator)
        titles = {kind.key: f"{tr(kind.title)}…" for kind in algorithm_classes()}
        for keys in _EVERYDAY:
            self._menu.addSeparator()
            for key in keys:
                add(key, icon("/processingAlgorithm.svg"), titles[key], partial(self._open_algorithm, key))
        self._menu.addSeparator()
        add("Settings", icon("/mActionOptions.svg"), f"{tr('Settings')}…", self._commands.settings)
        add("LoadExample", icon("/mActionFileOpen.svg"), tr("Load the example"), self._commands.load_example)
        add("Help", icon("/mActionHelpContents.svg"), tr("Help"), self._commands.open_guide)

    def _add_action(self, name: str, icon: Any, text: str, slot: Callable[..., None]) -> None:
        action = QAction(icon, text, self._menu)
        action.setObjectName(f"smernik{name}")
        action.triggered.connect(slot)
        self._menu.addAction(action)

    def _open_job_panel(self, _checked: bool = False) -> None:
        if self.job_dock is None:
            self.job_dock = JobDock(self._iface, self.desk)
            panel, commands = self.job_dock.panel, self._commands
            for button, slot in (
                (panel.new, commands.new),
                (panel.open, commands.open),
                (panel.save_as, commands.save_as),
                (panel.close_job, commands.close),
                (panel.add_files, commands.add_files),
                (panel.add_layer, commands.add_layer),
                (panel.settings, commands.settings),
                (panel.help, commands.open_guide),
                (panel.calculator, self._open_calculator),
                (panel.stake_out, partial(panel.steps.add_step, "stake_out")),
                (panel.hand_in, commands.hand_in),
            ):
                button.clicked.connect(slot)
            self._place(self.job_dock)
        self.job_dock.setUserVisible(True)

    def _open_calculator(self, _checked: bool = False) -> None:
        if self.calculator is None:
            self.calculator = CalculatorDock(self._iface, self.desk)
            self._place(self.calculator)
        self.calculator.setUserVisible(True)
        self.calculator.panel.task.setFocus()

    def _place(self, dock: Any) -> None:
        # As a tab: under the Processing toolbox or the results viewer, it would have no room.
        self._iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock, [], True)
        width = _DOCK_WIDTH * dock.fontMetrics().horizontalAdvance("0")
        self._iface.mainWindow().resizeDocks([dock], [width], Qt.Orientation.Horizontal)

    def _open_algorithm(self, key: str, _checked: bool = False) -> None:
        try:
            from processing import createAlgorithmDialog
        except ImportError:
            self._iface.messageBar().pushWarning(_TITLE, tr("Turn on the plugin Processing in the plugin manager."))
            return
        dialog = createAlgorithmDialog(f"smernik:{key}", self._from_the_job(key))
        self.dialogs = [*(each for each in self.dialogs if not sip.isdeleted(each)), dialog]
        # Since QGIS 4.2, `show` does not reach the window around it.
        getattr(dialog, "showWidget", dialog.show)()

    def _from_the_job(self, key: str) -> dict[str, Any]:
        """Its points, its header, and the settings that the algorithm shares with it, such as the scale."""
        job, points = self.desk.job, self.desk.points_layer
        if job is None or points is None or key not in _KNOWN_POINTS_OF:
            return {}
        shared = ("LIMIT_SET", "LIMITS", "SCALE", "MEAN_HEIGHT")
        return {
            "POINTS": points,
            "REPORT_HEADER": write_particulars(job.contents.header),
            **{name: value for name, value in job.contents.parameters().items() if name in shared},
        }

"""A surveyor who works the job panel with mouse and keys."""

import shutil

from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtCore import QMimeData, QPoint, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent, QTextDocument
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from support.examples import VILLAGE
from support.qgis_tools import rows_of

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def two_days(folder):
    """The village as Monday's and Tuesday's books. Monday books 4004 as 4005; Tuesday has the village's own blunder."""
    lines = (VILLAGE / "village.zap").read_text(encoding="utf-8").splitlines()
    monday = [line.replace("4004 300.", "4005 300.") for line in lines[:198]] + ["-2"]
    (folder / "monday.zap").write_bytes("\r\n".join(monday).encode("cp1250") + b"\r\n")
    (folder / "tuesday.zap").write_text("\n".join(lines[:8] + lines[198:]) + "\n", encoding="utf-8")
    shutil.copy(VILLAGE / "known_points.txt", folder)
    return folder / "monday.zap", folder / "tuesday.zap", folder / "known_points.txt"


class Surveyor:
    def __init__(self, iface, plugin, folder):
        self.iface, self.menu, self.folder = iface, plugin.menu, folder
        iface.canvas.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:5514"))
        self.click(self.menu.button)
        self.dock = self.menu.job_dock
        self.panel = self.dock.panel
        QApplication.setActiveWindow(iface.window)

    @property
    def job(self):
        return self.menu.desk.job

    def settle(self):
        QTest.qWait(1)
        if self.job:
            self.job.wait()
        QTest.qWait(1)

    def click(self, widget, at=None):
        QTest.mouseClick(widget, LEFT, pos=at or QPoint(8, 8))
        self.settle()

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        for kind in (QDragEnterEvent, QDropEvent):
            event = kind(QPoint(40, 200), Qt.DropAction.CopyAction | Qt.DropAction.MoveAction, data, LEFT, PLAIN)
            QApplication.sendEvent(self.dock, event)
        assert event.isAccepted() and event.dropAction() == Qt.DropAction.CopyAction
        self.settle()

    def drop_on_map(self, *paths):
        """Offers them as QGIS does. Gives those that are left to QGIS."""
        left = [path for path in paths if not any(each.handleFileDrop(str(path)) for each in self.iface.drop_handlers)]
        self.settle()
        return left

    def load_village(self):
        self.drop(*(shutil.copy(VILLAGE / name, self.folder) for name in ("village.zap", "known_points.txt")))

    def remove_drawing(self):
        self.menu.desk.change(self.job.contents.without_step(*self.job.contents.steps))
        self.settle()

    def in_dialog(self, button, act):
        """Clicks a button, and does `act` with the dialog that it opens."""

        def visit():
            dialog = QApplication.activeModalWidget()
            if dialog is None:
                return
            timer.stop()
            try:
                act(dialog)
            finally:
                if dialog.isVisible():
                    dialog.reject()

        timer = QTimer()
        timer.timeout.connect(visit)
        timer.start(5)
        button() if callable(button) else self.click(button)
        is_waiting = timer.isActive()
        timer.stop()
        assert not is_waiting, "no dialog opened"

    @property
    def findings(self):
        return [self.panel.findings.item(row).text() for row in range(self.panel.findings.count())]

    def choose_finding(self, words):
        (row,) = (row for row, text in enumerate(self.findings) if words in text)
        self.panel.findings.scrollToItem(self.panel.findings.item(row))
        self.click(
            self.panel.findings.viewport(), self.panel.findings.visualItemRect(self.panel.findings.item(row)).center()
        )

    @property
    def tabs(self):
        return [self.panel.tabs.tabText(place) for place in range(self.panel.tabs.count())]

    def choose_row(self, tab, row):
        """In a tab that has a plain list."""
        self.panel.tabs.bring_up(tab)
        self.click(tab.list.viewport(), tab.list.visualItemRect(tab.list.topLevelItem(row)).center())

    def listed(self, tab):
        items = map(tab.list.topLevelItem, range(tab.list.topLevelItemCount()))
        return [[item.text(column) for column in range(tab.list.columnCount())] for item in items]

    def answer(self, path, button):
        """Drops a changed file, and returns the question that it has answered."""
        asked = []

        def press(box):
            asked.append(box.text())
            next(each for each in box.buttons() if each.text() == button).click()

        self.in_dialog(lambda: self.drop(path), press)
        self.settle()
        return asked[0]

    def table(self, tab=None):
        model = (tab or self.panel.sightings).view.rows
        return [
            {field.name: model.index(row, column).data() for column, field in enumerate(model.fields)}
            for row in range(model.rowCount())
        ]

    def _cell(self, tab, column, where):
        self.panel.tabs.bring_up(tab)
        row = next(row for row, cells in enumerate(self.table(tab)) if where.items() <= cells.items())
        index = tab.view.rows.index(row, [field.name for field in tab.view.rows.fields].index(column))
        tab.view.scrollTo(index)
        return tab.view.visualRect(index)

    def untick(self, tab=None, **where):
        tab = tab or self.panel.sightings
        box = self._cell(tab, tab.view.rows.sheet.switch, where)
        self.click(tab.view.viewport(), QPoint(box.left() + 10, box.center().y()))

    def type_into(self, column, text, tab=None, **where):
        tab = tab or self.panel.sightings
        view, at = tab.view, self._cell(tab, column, where).center()
        QTest.mouseClick(view.viewport(), LEFT, pos=at)
        QTest.mouseDClick(view.viewport(), LEFT, pos=at)
        editor = view.focusWidget()
        editor.selectAll()
        QTest.keyClicks(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        self.settle()

    def renumber(self, answer, *cell, **where):
        """Types a number into a sighting whose point other records name too."""

        def press(box):
            next(each for each in box.buttons() if each.text() == answer).click()

        self.in_dialog(lambda: self.type_into(*cell, **where), press)
        self.settle()

    @property
    def sees(self):
        document = QTextDocument()
        document.setHtml(self.panel.message.text() + self.panel.state.text())
        return " ".join(document.toPlainText().split())

    @property
    def points(self):
        """As the map has them."""
        (layer,) = QgsProject.instance().mapLayersByName("Known and computed points")
        return {row["id"]: row for row in rows_of(layer)}

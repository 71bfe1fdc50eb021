"""The surveyor at the tab of steps."""

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QMenu


class Typist:
    def __init__(self, surveyor):
        self.surveyor, self.tab = surveyor, surveyor.panel.steps

    def _raise(self):
        tabs = self.surveyor.panel.tabs
        pages = (tabs.widget(number) for number in range(tabs.count()))
        tabs.setCurrentWidget(next(page for page in pages if page.isAncestorOf(self.tab.list)))

    def add(self, task):
        """Chooses it in the menu, and gives the editor."""
        self._raise()
        actions = (action for menu in self.tab.findChildren(QMenu) for action in menu.actions())
        next(action for action in actions if action.data() == task).trigger()
        QTest.qWait(1)
        return self.tab.editor

    def give(self, step):
        assert self.surveyor.menu.desk.change(self.surveyor.job.contents.with_step(step))
        self.surveyor.settle()

    def type(self, *words, end=Qt.Key.Key_Return):
        """Each is followed by the key `end`."""
        editor = self.tab.editor
        for word in words:
            for key in (*word, end):
                # With no display, a list that opens becomes the active window, which on a screen it does not.
                QApplication.setActiveWindow(editor)
                QTest.keyClick(QApplication.activePopupWidget() or editor.focusWidget(), key)
                QTest.qWait(1)
        editor.try_out()

    def keep(self):
        editor = self.tab.editor
        self.surveyor.click(editor.buttons.button(editor.buttons.StandardButton.Ok))
        assert not editor.isVisible(), self.sees
        QApplication.setActiveWindow(self.surveyor.iface.window)

    def choose(self, row):
        self._raise()
        self.tab.list.setCurrentItem(self.tab.list.topLevelItem(row))

    @property
    def sees(self):
        return " ".join(self.tab.editor.outcome.toPlainText().split())

    @property
    def listed(self):
        items = map(self.tab.list.topLevelItem, range(self.tab.list.topLevelItemCount()))
        return [(item.text(0), item.text(1)) for item in items]

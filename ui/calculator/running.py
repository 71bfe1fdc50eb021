"""The calculator's running protocol, and the window that shows it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QMimeData
from qgis.PyQt.QtGui import QFontDatabase
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from ...algorithms.frame.preferences import stored_preferences
from ...algorithms.frame.writing.protocol import save_protocol
from ...algorithms.job.handing.protocol import step_chapter
from ...algorithms.job.stored.contents import DRAWING_TASK, Contents
from ...core.problems import SurveyError
from ...i18n import describe, tr
from ...report import Protocol, plain_text, render
from ...report.particulars import header_of
from ...report.running import chapters_of
from ..job.desk import Desk
from ..widgets import FAILURE, SUCCESS, note_html, rich_label


def copy_protocol(protocol: Protocol) -> None:
    """As HTML for a word processor, and as plain text for an editor. Neither has blanks to fill in."""
    filled = [(label, value) for label, value in protocol.particulars if value]
    bare, data = replace(protocol, facts=[*filled, *protocol.facts], particulars=()), QMimeData()
    data.setHtml(render(bare))
    data.setText(plain_text(bare))
    QApplication.clipboard().setMimeData(data)


class RunningProtocol(QDialog):
    """The steps of the open job, followed by the tasks on other layers, which last until QGIS is closed."""

    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Running protocol"))
        self._desk = desk
        self.entries: list[Protocol] = []
        self.text, self.message = QPlainTextEdit(), rich_label()
        self.text.setReadOnly(True)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons, role = QDialogButtonBox(QDialogButtonBox.StandardButton.Close), QDialogButtonBox.ButtonRole.ActionRole
        self.save, self.copy = buttons.addButton(tr("Save…"), role), buttons.addButton(tr("Copy protocol"), role)
        self.drop = buttons.addButton(tr("Remove the last task"), role)
        layout = QVBoxLayout(self)
        for widget in (self.text, self.message, buttons):
            layout.addWidget(widget)
        self.resize(110 * self.text.fontMetrics().horizontalAdvance("0"), 36 * self.text.fontMetrics().height())
        buttons.rejected.connect(self.reject)
        self.save.clicked.connect(self._save)
        self.copy.clicked.connect(self._copy)
        self.drop.clicked.connect(self._drop_last)
        desk.changed.connect(self.refresh)

    @property
    def tasks(self) -> Sequence[Protocol]:
        steps = self._desk.job.computation.steps if self._desk.job else ()
        return [*(step_chapter(each) for each in steps if each.step.task != DRAWING_TASK), *self.entries]

    def protocol(self) -> Protocol:
        job, tasks = self._desk.job, self.tasks
        contents = job.contents if job else Contents.new("", stored_preferences())
        systems = dict.fromkeys(dict(task.particulars).get(tr("Coordinate system")) for task in tasks)
        header = header_of(contents.header, ", ".join(filter(None, systems)))
        return Protocol(tr("Running protocol"), [], chapters_of(tasks), particulars=header)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            job = self._desk.job
            self.text.setPlainText(plain_text(self.protocol()))
            self.text.verticalScrollBar().setValue(self.text.verticalScrollBar().maximum())
            self.message.setText("")
            self.drop.setEnabled(bool(self.entries or (job and job.contents.tasks)))
            for button in (self.save, self.copy):
                button.setEnabled(bool(self.tasks))

    def _drop_last(self, *_arguments: Any) -> None:
        if self.entries:
            self.entries.pop()
            self.refresh()
        elif job := self._desk.job:
            self._desk.change(job.contents.without_step(job.contents.tasks[-1]))

    def _copy(self, *_arguments: Any) -> None:
        copy_protocol(self.protocol())
        self.message.setText(note_html(tr("The protocol is on the clipboard."), SUCCESS))

    def _save(self, *_arguments: Any) -> None:
        name, chosen = QFileDialog.getSaveFileName(
            self, tr("Running protocol"), "", tr("PDF/A files (*.pdf);;HTML files (*.html)")
        )
        if not name:
            return
        path = Path(
            name
            if Path(name).suffix.lower() in (".pdf", ".html")
            else f"{name}.{'html' if '.html' in chosen else 'pdf'}"
        )
        try:
            save_protocol(self.protocol(), path)
        except SurveyError as error:
            self.message.setText(note_html(describe(error.problem), FAILURE))
        else:
            self.message.setText(note_html(tr("Saved as {path}.", path=path), SUCCESS))

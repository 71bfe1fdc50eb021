"""Asks what the handed-in files are named by, and where they go. It says first what an office would send back."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QScrollArea, QVBoxLayout, QWidget

from ....algorithms.job.handing.files import HandIn
from ....algorithms.job.handing.new_points import NewPoints
from ....algorithms.job.handing.objections import objections, obstacle
from ....algorithms.job.stored.contents import Contents
from ....i18n import describe, tr
from ...widgets import FAILURE, WARNING, note_html, rich_label, tip
from ..open_job import OpenJob
from .settings_dialog import particular_fields, with_particulars

_DETAILS = 2
"""The panel has the rest."""


class HandInDialog(QDialog):
    def __init__(self, parent: QWidget, job: OpenJob) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Hand in"))
        self._job, form = job, QFormLayout()
        self.particulars = particular_fields(job.contents, ("job", "unit", "record", "surveyor", "date"), form)
        self.off_map = QLineEdit(job.contents.off_map, self)
        self.off_map.setPlaceholderText(tr("numbers and ranges, such as 12, 20-35"))
        self.off_map.setToolTip(tip(tr("Like the auxiliary points, these get no map pair and no quality code.")))
        if (new := NewPoints(job.computation)).suits_cadastre and not new.plans:
            form.addRow(tr("Points not in the map"), self.off_map)
        else:
            self.off_map.hide()
        self.folder, self.message = QgsFileWidget(), rich_label()
        self.folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.folder.setFilePath(str(job.path.parent))
        form.addRow(tr("Folder"), self.folder)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.write = self.buttons.addButton(tr("Hand in"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(form)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        for field in (*self.particulars.values(), self.off_map):
            field.textChanged.connect(self._explain)
        self.folder.fileChanged.connect(self._explain)
        self._explain()

    @property
    def contents(self) -> Contents:
        return replace(with_particulars(self._job.contents, self.particulars), off_map=self.off_map.text().strip())

    @property
    def destination(self) -> Path:
        return Path(self.folder.filePath())

    def _lay_out(self, form: QFormLayout) -> None:
        scrolled, layout = QScrollArea(), QVBoxLayout(self)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        scrolled.setWidget(self.message)
        scrolled.setWidgetResizable(True)
        layout.addLayout(form)
        layout.addWidget(scrolled, 1)
        layout.addWidget(self.buttons)
        self.resize(84 * self.fontMetrics().horizontalAdvance("0"), 32 * self.fontMetrics().height())

    def _explain(self, *_arguments: Any) -> None:
        # Nothing that can be typed here changes a coordinate, so the job need not be computed again.
        computation = replace(self._job.computation, contents=self.contents)
        if refusal := obstacle(computation):
            self._say([note_html(describe(refusal), FAILURE)], can_write=False)
            return
        handing, found = HandIn(computation, self._job.path, self.destination), objections(computation)
        has_folder = self.destination.is_absolute() and self.destination.is_dir()
        parts = [note_html(tr("The files will be {names}.", names=", ".join(path.name for path in handing.paths)))]
        if has_folder:
            parts += [note_html(describe(each), WARNING) for each in (handing.clash(), *handing.remarks()) if each]
        else:
            parts.append(note_html(tr("Choose a folder that exists."), FAILURE))
        if found:
            parts.append(note_html(tr("An office would object to this:")))
            parts += [note_html(objection.told(_DETAILS), WARNING) for objection in found]
        self._say(parts, can_write=has_folder)

    def _say(self, parts: list[str], *, can_write: bool) -> None:
        self.message.setText("".join(parts))
        self.write.setEnabled(can_write)

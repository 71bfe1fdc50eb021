"""The tab of the job's files."""

from __future__ import annotations

from typing import Any

from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QPushButton

from .....algorithms.cadastre.parts.map_input import MAP
from .....algorithms.frame.preferences import stored_preferences
from .....algorithms.job.engine.computation import Computation
from .....algorithms.job.stored.contents import CODES, LIST, ROVER, JobFile
from .....formats.vfk.blocks import starts_as_vfk
from .....i18n import _, tr
from ....widgets import WARNING, note_html
from ...desk import Desk
from ...points.changes import with_design_list
from ..book_dialog import BookDialog
from ..highlight import Highlight
from .tab import Tab, TextList, column, row

_KINDS = {LIST: _("Coordinate list"), ROVER: _("File of the rover"), CODES: _("Code list")}
"""Any other is a field book."""


def _kind_of(file: JobFile) -> str:
    return MAP.label if starts_as_vfk(file.content) else _KINDS.get(file.kind, _("Field book"))


class FilesTab(Tab):
    title = _("Files")

    def __init__(self, desk: Desk, highlight: Highlight) -> None:
        super().__init__(desk, highlight)
        self.list = TextList([tr("File"), tr("Kind"), tr("Taken from")])
        self.book_settings, self.remove = QPushButton(tr("Instrument and numbers…")), QPushButton(tr("Remove the file"))
        self.as_design = QPushButton(tr("Mark as a design"))
        column(self, [], self.list, [row(self.book_settings, self.as_design, self.remove)])
        self.as_design.clicked.connect(self._mark_design)
        self.list.itemSelectionChanged.connect(self._enable)
        self.book_settings.clicked.connect(self._set_book_up)
        self.remove.clicked.connect(self._remove)

    def show_job(self, computation: Computation) -> None:
        super().show_job(computation)
        files = self.contents.files
        self.list.show_rows([(file.name, tr(_kind_of(file)), file.origin) for file in files])
        self._enable()

    @property
    def _file(self) -> JobFile | None:
        files, chosen = self.contents.files, self.list.chosen
        return files[chosen] if chosen is not None and chosen < len(files) else None

    def _enable(self) -> None:
        self.remove.setEnabled(self._file is not None)
        is_list = bool(self._file and self._file.kind == LIST)
        self.book_settings.setEnabled(bool(self._file and self._file.kind not in _KINDS))
        self.book_settings.setVisible(not is_list)
        self.as_design.setVisible(is_list)

    def _mark_design(self, *_arguments: Any) -> None:
        if (file := self._file) and (job := self.desk.job):
            job.wait()
            self.desk.change(with_design_list(job.computation, file))

    def _remove(self, *_arguments: Any) -> None:
        if file := self._file:
            count = sum(each.file == file.name for each in self.contents.corrections)
            if self.desk.change(self.contents.without_file(file.name)) and count:
                told = tr("Corrections that were removed with {name}: {count}.", name=file.name, count=count)
                self.desk.told.emit(note_html(told, WARNING))

    def _set_book_up(self, *_arguments: Any) -> None:
        if file := self._file:
            dialog = BookDialog(self, self.contents, file.name, stored_preferences().instruments)
            if dialog.exec():
                self.desk.change(dialog.contents)
            sip.delete(dialog)

"""What the menu and the panel's buttons do with a job, where the user has to be asked something first."""

from __future__ import annotations

import shutil
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog
from qgis.utils import OverrideCursor

from ...algorithms.frame.about import ROOT
from ...algorithms.frame.manual.pages import guide_url
from ...algorithms.frame.preferences import store_preferences, stored_preferences
from ...algorithms.job.handing.files import hand_in
from ...algorithms.job.stored.contents import BOOK, DRAWING_TASK, LIST, Contents, JobFile
from ...algorithms.job.stored.step import Step
from ...algorithms.job.stored.storage import SUFFIX
from ...core.problems import SurveyError
from ...i18n import describe, tr
from ..widgets import FAILURE, SUCCESS, note_html
from .desk import Desk, free_path
from .panel.hand_in_dialog import HandInDialog
from .panel.settings_dialog import SettingsDialog

_EXAMPLE = ROOT / "examples" / "village"
_FIRST_DAY = {"village.zap": BOOK, "known_points.txt": LIST}


class Commands:
    def __init__(self, iface: Any, desk: Desk) -> None:
        self._iface, self._desk, self._window = iface, desk, iface.mainWindow()

    def new(self, *_arguments: Any) -> None:
        if path := self._new_path(tr("New job")):
            self._desk.create(path)

    def save_as(self, *_arguments: Any) -> None:
        if (job := self._desk.job) and (path := self._new_path(tr("Save the job as"))):
            self._desk.create(path, job.contents)

    def open(self, *_arguments: Any) -> None:
        name, _filter = QFileDialog.getOpenFileName(self._window, tr("Open a job"), self._folder, tr("Jobs (*.gpkg)"))
        if name:
            self._desk.open(Path(name))

    def close(self, *_arguments: Any) -> None:
        self._desk.close()

    def add_files(self, *_arguments: Any) -> None:
        names, _filter = QFileDialog.getOpenFileNames(
            self._window, tr("Field books and coordinate lists"), self._folder
        )
        if names:
            self._desk.add_paths(list(map(Path, names)))

    def add_layer(self, *_arguments: Any) -> None:
        self._desk.add_layer(self._iface.activeLayer())

    def load_example(self, *_arguments: Any) -> None:
        """As a new job in the user's profile, so that no edit reaches the plugin's folder.

        The files of the guide's later jobs are copied beside it, where the dialog that adds files opens.
        """
        contents, folder = (
            Contents.new(tr("Example"), stored_preferences()),
            Path(QgsApplication.qgisSettingsDirPath(), "smernik"),
        )
        for name, kind in _FIRST_DAY.items():
            path = _EXAMPLE / name
            contents = contents.with_file(JobFile(name, kind, path.read_bytes(), str(path)))
        contents = replace(contents, has_had_drawing=True).with_step(Step(DRAWING_TASK))
        folder.mkdir(parents=True, exist_ok=True)
        for path in _EXAMPLE.iterdir():
            if path.name not in (*_FIRST_DAY, "README.md", "truth.csv") and not (folder / path.name).exists():
                shutil.copyfile(path, folder / path.name)
        self._desk.create(free_path(folder, "village"), replace(contents, instrument=Contents().instrument))

    def open_guide(self, *_arguments: Any) -> None:
        QDesktopServices.openUrl(QUrl(guide_url()))

    def settings(self, *_arguments: Any) -> None:
        job, preferences = self._desk.job, stored_preferences()
        contents = job.contents if job else Contents.new("", preferences)
        dialog = SettingsDialog(self._window, contents, preferences, has_job=job is not None)
        if dialog.exec():
            store_preferences(dialog.preferences)
            self._desk.change(dialog.contents)
        sip.delete(dialog)

    def hand_in(self, *_arguments: Any) -> None:
        if not (job := self._desk.job):
            return
        job.wait()
        dialog = HandInDialog(self._window, job)
        is_wanted, contents, folder = dialog.exec(), dialog.contents, dialog.destination
        sip.delete(dialog)
        if not (is_wanted and self._desk.change(contents)):
            return
        store_preferences(replace(stored_preferences(), surveyor=contents.particulars.get("surveyor", "")))
        job.wait()
        try:
            with OverrideCursor(Qt.CursorShape.WaitCursor):
                paths = hand_in(job.computation, job.path, folder)
        except SurveyError as error:
            self._desk.told.emit(note_html(describe(error.problem), FAILURE))
            return
        links = (f'<a href="{escape(_address(path))}">{escape(path.name)}</a>' for path in paths)
        self._desk.told.emit(note_html(tr("Handed in to {folder}:", folder=folder), SUCCESS) + "<br>".join(links))

    @property
    def _folder(self) -> str:
        return str(self._desk.job.path.parent if self._desk.job else QgsProject.instance().absolutePath())

    def _new_path(self, title: str) -> Path | None:
        """An existing file is never replaced, so the dialog does not offer to."""
        options = QFileDialog.Option.DontConfirmOverwrite
        name, _filter = QFileDialog.getSaveFileName(self._window, title, self._folder, tr("Jobs (*.gpkg)"), "", options)
        return Path(name if name.lower().endswith(SUFFIX) else name + SUFFIX) if name else None


def _address(path: Path) -> str:
    return bytes(QUrl.fromLocalFile(str(path)).toEncoded()).decode()

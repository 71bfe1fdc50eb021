"""The one job that is open in the window: how it gets there, and how the map follows it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QDir, QObject, QStandardPaths, pyqtSignal
from qgis.PyQt.QtWidgets import QMessageBox

from ...algorithms.fieldwork.reading.survey import CRS
from ...algorithms.frame.preferences import stored_preferences
from ...algorithms.job.engine.computation import POINTS, Computation
from ...algorithms.job.engine.survey import change_text
from ...algorithms.job.records.coding import with_code_list, with_drawing
from ...algorithms.job.records.following import corrected, with_new_version
from ...algorithms.job.records.resemblance import Likeness, likeliest_copy
from ...algorithms.job.stored.contents import BOOK, CODES, LIST, ROVER, Contents, JobFile
from ...algorithms.job.stored.storage import SUFFIX, JobStore, is_cut_short
from ...core.fieldwork.books.corrections import Correction, grouped
from ...core.problems import SurveyError, problem
from ...formats.vfk.blocks import is_vfk
from ...i18n import describe, tr
from ...layers.axes import require_same_system
from ...layers.geopackage import is_job
from ..widgets import FAILURE, SUCCESS, WARNING, note_html
from .files import is_layer_file, job_file, layer_file, vfk_file
from .map_group import job_in, job_layers, remove_job, show_job
from .open_job import OpenJob

_ESCAPE = re.compile("%[0-9A-Fa-f]{2}")
"""QGIS opens a GeoPackage by its address, in which “a%20b” is another folder, called “a b”."""


class Desk(QObject):
    changed = pyqtSignal()
    """Another job is open, or the open one has been edited or computed."""
    told = pyqtSignal(str)
    """A message for the panel, as rich text."""
    paper_wanted = pyqtSignal(object, str)
    """A step, and the part of its papers that should open as a print layout."""
    wanted = pyqtSignal()
    """The panel should come into view."""

    def __init__(self, iface: Any) -> None:
        super().__init__()
        self._iface, self._project = iface, QgsProject.instance()
        self.job: OpenJob | None = None
        self.is_new_on_map = False
        """False for a job that came with its project, which has its own view of the map."""
        self.is_outdated = False
        """Another window has changed the open job, so it takes no edit until it is opened again."""
        self._project.cleared.connect(self._let_go)
        self._project.readProject.connect(self.open_from_project)

    @property
    def canvas(self) -> QgsMapCanvas:
        return self._iface.mapCanvas()

    @property
    def points_layer(self) -> QgsVectorLayer | None:
        return job_layers(self._project).get(POINTS) if self.job else None

    def dispose(self) -> None:
        """The layers stay in the project."""
        self._project.cleared.disconnect(self._let_go)
        self._project.readProject.disconnect(self.open_from_project)
        self._let_go()

    def open_from_project(self, *_arguments: Any) -> None:
        if (path := job_in(self._project)) and not (self.job and self.job.path == path):
            self._attempt(lambda: self._take(OpenJob.loaded(path), is_new_on_map=False))

    def open(self, path: Path) -> bool:
        """The open job is read again only if another window has changed it. Otherwise it keeps its undo."""
        return self._attempt(lambda: self._open(path))

    def reopen(self, *_arguments: Any) -> None:
        if self.job:
            self.open(self.job.path)

    def create(self, path: Path, contents: Contents | None = None) -> bool:
        own = contents or Contents.new(path.stem, stored_preferences())
        if is_done := self._attempt(lambda: self._take(OpenJob.created(path, own))):
            self.told.emit(_saved_as(path))
        return is_done

    def close(self) -> None:
        self._let_go()
        remove_job(self._project)
        self.canvas.refresh()

    def change(self, contents: Contents | Computation) -> bool:
        job = self.job
        return job is not None and self._attempt(lambda: job.change(contents))

    def correct(self, corrections: Iterable[Correction]) -> None:
        if self.job:
            contents, made = corrected(self.job.contents, corrections)
            if self.change(contents) and made:
                self.told.emit(_made_in_file(made))

    def undo(self, *_arguments: Any) -> None:
        if self.job:
            self._attempt(self.job.undo)

    def redo(self, *_arguments: Any) -> None:
        if self.job:
            self._attempt(self.job.redo)

    def add_paths(self, paths: Sequence[Path]) -> None:
        """A job among them is opened. With none open, the others start one, beside the first book."""
        self.wanted.emit()
        jobs = [path for path in paths if is_job(path) or is_cut_short(path)]
        if jobs and not self.open(jobs[0]):
            return
        files, messages, layers = [], [], []
        for path in (path for path in paths if path not in jobs):
            try:
                if is_vfk(path):
                    file, warnings = vfk_file(path)
                    files.append(file)
                    messages += [note_html(warning, WARNING) for warning in warnings]
                elif is_layer_file(path):
                    layers.append(QgsVectorLayer(str(path), path.stem, "ogr"))
                else:
                    files.append(job_file(path, self._crs))
            except SurveyError as error:
                messages.append(note_html(describe(error.problem), FAILURE))
        if files:
            self.add_files(files)
        for layer in layers:
            self.add_layer(layer)
        if messages:
            self.told.emit("".join(messages))

    def add_files(self, files: Sequence[JobFile], settings: dict[str, Any] | None = None) -> bool:
        first = next((file for file in files if file.kind == BOOK), files[0])
        start = self.job.contents if self.job else Contents.new(Path(first.name).stem, stored_preferences())
        contents, repeated, said = replace(start, settings={**start.settings, **(settings or {})}), [], ""
        for file in files:
            if any(own.content == file.content for own in contents.files):
                repeated.append(file.name)
            elif file.kind == CODES:
                contents = with_code_list(contents, file)
            elif (likeness := likeliest_copy(contents, file)) and self._replaces(file, likeness):
                contents, made = with_new_version(contents, likeness.copy.name, file.content)
                said += _made_in_file(made)
            else:
                contents = contents.with_file(file)
        contents = with_drawing(contents, [file for file in files if file.name not in repeated])
        is_done = self.change(contents) if self.job else self._start_beside(first, contents)
        if repeated:
            said += note_html(tr("The job has these already: {names}.", names=", ".join(repeated)), WARNING)
        if is_done and said:
            self.told.emit(said)
        return is_done

    def add_layer(self, layer: Any) -> None:
        """Its points as they are now. The first known points give the job its CRS."""
        self.wanted.emit()
        if not isinstance(layer, QgsVectorLayer) or layer in job_layers(self._project).values():
            self.told.emit(note_html(tr("Click a layer of known points in the Layers panel first."), WARNING))
            return
        try:
            file, axes, warnings = layer_file(layer)
            if self.job and any(file.kind in (LIST, ROVER) for file in self.job.contents.files):
                self.job.wait()
                require_same_system(self.job.computation.axes, self.job.path.name, axes, layer.name())
                settings = {}
            else:
                settings = {CRS.name: axes.crs.authid() or axes.crs.toWkt()} if axes.crs.isValid() else {}
        except SurveyError as error:
            self.told.emit(note_html(describe(error.problem), FAILURE))
            return
        if self.add_files([file], settings) and warnings:
            self.told.emit("".join(note_html(text, WARNING) for text in warnings))

    @property
    def _crs(self) -> QgsCoordinateReferenceSystem:
        return QgsCoordinateReferenceSystem((self.job.contents.settings if self.job else {}).get(CRS.name, CRS.default))

    def _replaces(self, file: JobFile, likeness: Likeness) -> bool:
        """An instrument writes each day's file under the same name, so a changed file need not be a mended one."""
        box = QMessageBox(QMessageBox.Icon.Question, "Smernik", "", parent=self._iface.mainWindow())
        question = tr(
            "{name} differs from the job's copy {copy}. Values of that copy that it has too: {shared} of {total}.",
            name=file.name,
            copy=likeness.copy.name,
            shared=likeness.shared,
            total=likeness.total,
        )
        box.setText(note_html(question))
        replacing = box.addButton(tr("Replace the earlier one"), QMessageBox.ButtonRole.AcceptRole)
        keeping = box.addButton(tr("Keep both"), QMessageBox.ButtonRole.RejectRole)
        box.setEscapeButton(keeping)
        box.setDefaultButton(replacing if likeness.is_close else keeping)
        box.exec()
        return box.clickedButton() is replacing

    def _start_beside(self, file: JobFile, contents: Contents) -> bool:
        """Beside the project if it is saved, else beside the file, or else among the user's documents."""
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        beside_file = str(Path(file.origin).parent) if Path(file.origin).is_absolute() else ""
        folders = filter(None, (self._project.absolutePath(), beside_file, documents, str(Path.home())))
        stem = _ESCAPE.sub("_", Path(file.name).stem)
        return any(self.create(free_path(Path(folder), stem), contents) for folder in folders)

    def _open(self, path: Path) -> None:
        store, job = JobStore(path), self.job
        contents, is_again = store.load(), bool(job and job.path == path)
        if not (job and is_again and job.store.revision == store.revision):
            self._take(OpenJob(store, contents), is_new_on_map=not is_again)
            # The other window has written its results already, so computing them again rewrites no table.
            for layer in job_layers(self._project).values():
                layer.reload()
                layer.triggerRepaint()

    def _take(self, job: OpenJob, *, is_new_on_map: bool = True) -> None:
        self._let_go()
        if job_in(self._project) != job.path:
            remove_job(self._project)
        self.job, self.is_new_on_map = job, is_new_on_map
        job.edited.connect(self.changed)
        job.computed.connect(self._computed)
        self.wanted.emit()
        self.changed.emit()

    def _let_go(self) -> None:
        if job := self.job:
            self.job, self.is_outdated = None, False
            job.close()
            self.told.emit("")
            self.changed.emit()

    def _computed(self) -> None:
        if job := self.job:
            if job.unsaved and job.store.results_stamp == "":
                # The file's results are those of earlier contents, and nobody must stake them out.
                remove_job(self._project)
            elif escape := _ESCAPE.search(str(job.path)):
                remove_job(self._project)
                self.told.emit(note_html(describe(problem("job_off_map", sign=escape[0])), WARNING))
            else:
                show_job(self._project, job)
            self.changed.emit()

    def _attempt(self, action: Callable[[], object]) -> bool:
        try:
            action()
        except SurveyError as error:
            self.is_outdated |= error.problem.code == "job_changed_elsewhere"
            self.wanted.emit()
            self.changed.emit()
            self.told.emit(note_html(describe(error.problem), FAILURE))
            return False
        self.told.emit("")
        return True


def _saved_as(path: Path) -> str:
    told = note_html(tr("The job is saved as {path}, and so is every change.", path=path), SUCCESS)
    if path.is_relative_to(QDir.tempPath()):
        told += note_html(tr("The system clears that folder now and then. Use Save the job as… to keep it."), WARNING)
    return told


def _made_in_file(made: Sequence[Correction]) -> str:
    changes = "; ".join(change_text(group[0]) for group in grouped(made))
    told = tr("The file now has these corrections itself, so the job no longer needs them: {changes}.", changes=changes)
    return note_html(told, SUCCESS) if made else ""


def free_path(folder: Path, stem: str) -> Path:
    names = (f"{stem}_{tr('job')}{f'_{number}' if number > 1 else ''}{SUFFIX}" for number in count(1))
    return next(folder / name for name in names if not (folder / name).exists())

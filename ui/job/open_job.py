"""A job that is open: every edit is saved at once, can be undone, and is computed in the background."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingFeedback
from qgis.PyQt.QtCore import QEventLoop, QObject, QThread, pyqtSignal

from ...algorithms.frame.about import plugin_version
from ...core.problems import SurveyError
from ...i18n import current_language, describe, tr
from .computing import Computation, compute
from .contents import Contents
from .storage import JobStore

_STACK = 16 << 20
"""Bytes. Some systems give a thread too little for numpy's linear algebra."""


class _Worker(QThread):
    def __init__(self, store: JobStore, contents: Contents) -> None:
        super().__init__()
        self.setStackSize(_STACK)
        self.feedback, self._store, self._revision = QgsProcessingFeedback(), store, store.revision
        self.computation, self.unsaved = Computation(contents), ""
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.computation = compute(self.computation.contents, self.feedback)
        except Exception as error:  # The panel must not go on showing an earlier result as the current one.
            self.computation.failure = describe(error.problem) if isinstance(error, SurveyError) else _broken(error)
            self.error = None if isinstance(error, (SurveyError, OSError)) else error
        if not self.feedback.isCanceled():
            stamp = " ".join([self._revision, plugin_version(), current_language(), self.computation.failure])
            try:
                self._store.save_results(self.computation.results, self._revision, stamp)
            except SurveyError as error:
                self.unsaved = describe(error.problem)


def _broken(error: Exception) -> str:
    return tr("The computation broke off: {reason}", reason=error)


class OpenJob(QObject):
    edited = pyqtSignal()
    computed = pyqtSignal()

    def __init__(self, store: JobStore, contents: Contents) -> None:
        super().__init__()
        self.store, self.contents = store, contents
        self.computation = Computation(Contents())
        """The last one that has finished. It is of the present contents unless the job `is_busy`."""
        self.unsaved = ""
        """Why the file, and so the map, does not have that computation's results."""
        self._earlier: list[Contents] = []
        self._later: list[Contents] = []
        self._worker: _Worker | None = None
        self._start()

    @classmethod
    def created(cls, path: Path, contents: Contents) -> OpenJob:
        store = JobStore(path)
        store.create(contents, Computation(contents).results)
        return cls(store, contents)

    @classmethod
    def loaded(cls, path: Path) -> OpenJob:
        store = JobStore(path)
        return cls(store, store.load())

    @property
    def path(self) -> Path:
        return self.store.path

    @property
    def is_busy(self) -> bool:
        return self._worker is not None

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    @property
    def can_redo(self) -> bool:
        return bool(self._later)

    def change(self, contents: Contents) -> None:
        """Raises `SurveyError` if it cannot be saved, and then nothing has changed. So do `undo` and `redo`."""
        if contents != self.contents:
            self.store.save(contents)
            self._later.clear()
            self._take(contents, self._earlier)

    def undo(self) -> None:
        self.store.save(self._earlier[-1])
        self._take(self._earlier.pop(), self._later)

    def redo(self) -> None:
        self.store.save(self._later[-1])
        self._take(self._later.pop(), self._earlier)

    def wait(self) -> None:
        """Until the present contents are computed. The window goes on being drawn."""
        loop = QEventLoop()
        self.computed.connect(loop.quit)
        while self.is_busy:
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def close(self) -> None:
        if worker := self._worker:
            self._worker = None
            worker.feedback.cancel()
            worker.wait()

    def _take(self, contents: Contents, history: list[Contents]) -> None:
        history.append(self.contents)
        self.contents = contents
        if self._worker:
            self._worker.feedback.cancel()
        else:
            self._start()
        self.edited.emit()

    def _start(self) -> None:
        self._worker = _Worker(self.store, self.contents)
        self._worker.finished.connect(self._finished)
        self._worker.start()

    def _finished(self) -> None:
        worker, self._worker = self._worker, None
        if worker is None:
            return
        worker.wait()
        if worker.feedback.isCanceled():
            self._start()
            return
        self.computation, self.unsaved = worker.computation, worker.unsaved
        self.computed.emit()
        if worker.error:
            raise worker.error

"""Keeps the print layouts of papers in step: with the user's touch-ups, and those of a job with its computation."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsPrintLayout, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ...algorithms.frame.layouts.paper_layout import (
    STEP,
    added_layout,
    is_paper,
    is_showing,
    paper_layouts,
    paper_of,
    show_paper,
    shown_with,
    touch_ups_of,
)
from ...algorithms.job.engine.papers import fieldwork_of, paper_makers
from ...algorithms.job.stored.contents import paper_key
from ...algorithms.job.stored.step import Step
from ...core.problems import SurveyError
from ...i18n import describe, tr
from ...report.cadastre.fieldwork import Fieldwork
from ...report.paper.forms import pages_of, paragraph
from ...report.paper.model import Paper
from ...report.paper.touch_ups import TouchUps
from ..widgets import FAILURE, note_html
from .desk import Desk

_PAUSE = 400
"""Milliseconds after the user's last change, so that a typed word is one touch-up."""


class Papers(QObject):
    def __init__(self, iface: Any, desk: Desk) -> None:
        super().__init__()
        self._iface, self._desk, self._project = iface, desk, QgsProject.instance()
        self._made: dict[str, tuple[Callable[[Fieldwork], Paper], Fieldwork, Paper]] = {}
        """By its key, each paper with what it was made from."""
        self._edited: list[QgsPrintLayout] = []
        self._is_redrawing = False
        self._pause = QTimer(self)
        self._pause.setSingleShot(True)
        self._pause.setInterval(_PAUSE)
        self._pause.timeout.connect(self.take_touch_ups)
        self._project.layoutManager().layoutAdded.connect(self._watch)
        desk.changed.connect(self._follow)
        desk.paper_wanted.connect(self.open)
        for layout in self._project.layoutManager().printLayouts():
            self._watch(layout.name())

    def dispose(self) -> None:
        self.take_touch_ups()
        self._project.layoutManager().layoutAdded.disconnect(self._watch)

    def open(self, step: Step, part: str) -> None:
        key = paper_key(step, part)
        layout = next((each for each in paper_layouts(self._project) if each.customProperty(STEP) == key), None)
        if not (job := self._desk.job) or not (paper := self._paper(key)):
            return
        if layout is None:
            layout = added_layout(self._project, f"{job.path.stem}: {paper.title}")
            layout.setCustomProperty(STEP, key)
            if not self._show(layout, paper, job.contents.touch_ups.get(key, {})):
                self._project.layoutManager().removeLayout(layout)
                return
        self._iface.openLayoutDesigner(layout)

    def take_touch_ups(self) -> None:
        """A ring follows its number at once. A job keeps the touch-ups, as it does any other edit."""
        self._pause.stop()
        edited, self._edited = self._edited, []
        for layout in (each for each in edited if not sip.isdeleted(each)):
            if (touch_ups := touch_ups_of(layout)) != shown_with(layout):
                self._show(layout, paper_of(layout), touch_ups)
                if (job := self._desk.job) and (key := layout.customProperty(STEP)):
                    self._desk.change(job.contents.with_touch_ups(key, touch_ups))

    def _watch(self, name: str) -> None:
        """Any layout, since one that is just added has no paper yet."""
        if isinstance(layout := self._project.layoutManager().layoutByName(name), QgsPrintLayout):
            layout.undoStack().stack().indexChanged.connect(_Watcher(self, partial(self._note_edit, layout)).tell)

    def _note_edit(self, layout: QgsPrintLayout) -> None:
        if not (self._is_redrawing or sip.isdeleted(layout)) and is_paper(layout):
            self._edited += [] if layout in self._edited else [layout]
            self._pause.start()

    def _follow(self) -> None:
        """The job has all that its layouts show, so they go when it is closed, or when their step does."""
        self.take_touch_ups()
        job = self._desk.job
        steps = tuple(paper_key(step, "") for step in (job.contents.steps if job else ()))
        self._made = {key: made for key, made in self._made.items() if key.startswith(steps)}
        for layout in paper_layouts(self._project):
            if not (key := layout.customProperty(STEP)):
                continue
            if not (job and key.startswith(steps)):
                self._project.layoutManager().removeLayout(layout)
            elif not job.is_busy:
                paper, touch_ups = self._paper(key) or _nothing(), job.contents.touch_ups.get(key, {})
                if not is_showing(layout, paper, touch_ups):
                    self._show(layout, paper, touch_ups)

    def _paper(self, key: str) -> Paper | None:
        """Without its touch-ups. It is None if its step gives none now."""
        job = self._desk.job
        for result in job.computation.steps if job else ():
            for part, make in paper_makers(result).items():
                if job and paper_key(result.step, part) == key:
                    work = fieldwork_of(job.computation)
                    if self._made.get(key, ())[:2] != (make, work):
                        self._made[key] = make, work, make(work)
                    return self._made[key][2]
        return None

    def _show(self, layout: QgsPrintLayout, paper: Paper, touch_ups: TouchUps) -> bool:
        self._is_redrawing = True
        try:
            show_paper(layout, paper, touch_ups)
        except SurveyError as error:
            self._desk.told.emit(note_html(describe(error.problem), FAILURE))
            return False
        finally:
            self._is_redrawing = False
        return True


class _Watcher(QObject):
    """Its connection ends with its parent, which that of a plain function would outlive."""

    def __init__(self, parent: QObject, action: Callable[[], None]) -> None:
        super().__init__(parent)
        self._action = action

    def tell(self, *_arguments: Any) -> None:
        self._action()


def _nothing() -> Paper:
    """An outdated plan must not be printed."""
    return Paper("", pages_of(paragraph(tr("The step has no result now. Your touch-ups are kept."), 4.0)))

"""The button that saves a job's drawing for CAD."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtWidgets import QPushButton

from .....algorithms.frame.writing.delivery import save_files
from .....algorithms.job.engine.drawing import drawing_file, has_drawing
from .....algorithms.job.engine.steps import StepResult
from .....algorithms.job.stored.contents import DRAWING_TASK
from .....algorithms.job.stored.step import Step
from .....core.problems import SurveyError
from .....i18n import describe, tr
from ....widgets import FAILURE, SUCCESS, note_html, path_to_save
from ...desk import Desk


class DxfButton(QPushButton):
    def __init__(self, desk: Desk) -> None:
        super().__init__(tr("Save as DXF…"))
        self._desk = desk
        self._result: StepResult | None = None
        self.clicked.connect(self._save)

    def offer(self, step: Step | None, result: StepResult | None) -> None:
        self._result = result if result and has_drawing(result) else None
        self.setVisible(bool(step and step.task == DRAWING_TASK))
        self.setEnabled(self._result is not None)

    def _save(self, *_arguments: Any) -> None:
        if not ((job := self._desk.job) and (result := self._result)):
            return
        computation, proposed = job.computation, job.path.with_suffix(".dxf")
        if not (path := path_to_save(self, tr("Drawing for CAD"), proposed, tr("DXF files (*.dxf)"))):
            return
        try:
            save_files({path: drawing_file(computation, result)})
        except SurveyError as error:
            self._desk.told.emit(note_html(describe(error.problem), FAILURE))
        else:
            self._desk.told.emit(note_html(tr("The drawing is saved as {path}.", path=path), SUCCESS))

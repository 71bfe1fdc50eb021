"""The button that saves a job's drawing for CAD."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox, QPushButton

from .....algorithms.frame.writing.delivery import save_files
from .....algorithms.job.engine.drawing import drawing_file, has_drawing
from .....algorithms.job.engine.steps import StepResult
from .....algorithms.job.stored.contents import DRAWING_TASK
from .....algorithms.job.stored.step import Step
from .....core.problems import SurveyError
from .....i18n import describe, tr
from ....widgets import FAILURE, SUCCESS, note_html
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
        computation, usual, title = job.computation, job.path.with_suffix(".dxf"), tr("Drawing for CAD")
        name, _filter = QFileDialog.getSaveFileName(self, title, str(usual), tr("DXF files (*.dxf)"))
        path = Path(name if name.lower().endswith(".dxf") else f"{name}.dxf")
        # The file dialog has asked only about the name as it was typed.
        if name and path != Path(name) and path.exists():
            answer = QMessageBox.question(self, title, tr("{name} exists. Replace it?", name=path.name))
            name = name if answer == QMessageBox.StandardButton.Yes else ""
        if not name:
            return
        try:
            save_files({path: drawing_file(computation, result)})
        except SurveyError as error:
            self._desk.told.emit(note_html(describe(error.problem), FAILURE))
        else:
            self._desk.told.emit(note_html(tr("The drawing is saved as {path}.", path=path), SUCCESS))

"""The window in which a step is typed. It is built from what the algorithm declares, and knows no task by name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsProcessingFeedback, QgsProcessingParameterDefinition
from qgis.PyQt.QtCore import QSize, Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from .....algorithms.frame.common import ANGLE_UNIT
from .....algorithms.frame.reading.points import PointLayer
from .....algorithms.job.calculator.known import Known
from .....algorithms.job.calculator.numbering import numbering_of
from .....algorithms.job.engine.kinds import SHARED, editable_definitions, own_parameters, shared_parameters, step_kinds
from .....algorithms.job.engine.steps import StepResult, run_step
from .....algorithms.job.engine.typed_rows import TypedRows, rows_in_file, rows_in_text
from .....algorithms.job.stored.step import Step
from .....core.angles import AngleUnit
from .....core.problems import SurveyError
from .....i18n import describe, tr
from ....point_edit import ENTER_KEYS
from ....widgets import FAILURE, WARNING, BadSetting, SettingsBox, label_for, note_html
from ...desk import Desk
from ...open_job import OpenJob
from .clicking import Clicking, LinesBox
from .sources import SourceBox
from .typed_table import TypedModel, TypedTable
from .wording import help_html, outcome_html

_PAUSE = 250
"""Milliseconds after an edit, when the step is tried."""
_OF_THE_SCREEN = 0.9
"""The rest is for the window's frame."""
_ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced


class Draft(NamedTuple):
    """A step that was being typed when its job was closed."""

    typed: Step
    as_opened: Step


class StepEditor(QDialog):
    """It leaves the map free, and shows what the step gives while it is typed."""

    def __init__(self, parent: QWidget, desk: Desk, job: OpenJob, step: Step, as_opened: Step | None = None) -> None:
        super().__init__(parent)
        kind, self._form = step_kinds()[step.task]
        self._desk, self.job, self._step, self._algorithm = desk, job, step, kind().relabelled()
        self.setWindowTitle(self._algorithm.displayName())
        before = job.computation.input_of(step).points
        numbering = numbering_of(job.computation)
        self.title, self.outcome = QLineEdit(step.title), QTextBrowser()
        referring = filter(None, (*self._form.surfaces, self._form.referring))
        self.sources = [SourceBox(parameter, step, job.contents.steps) for parameter in referring]
        self.table = TypedTable(TypedModel(self._form, step.rows, numbering, before.points))
        self.read_file, self.insert_row = QPushButton(tr("Read from a file…")), QPushButton(tr("Insert a row"))
        self.remove_rows = QPushButton(tr("Remove the rows"))
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        clicked = self._form.clicked
        self.lines = LinesBox(tr(clicked.label), step.parameters.get(clicked.name, "")) if clicked else None
        self.clicking = Clicking(self, desk.canvas, self.table, self.lines)
        self.boxes = self._settings_boxes(numbering.next_number)
        self._of_reading, self._later = "", QTimer(self)
        self._later.setSingleShot(True)
        self._later.setInterval(_PAUSE)
        self._arrange()
        self._as_opened = as_opened or self.step()
        for signal, slot in (
            *((box.changed, self._later.start) for box in self.boxes),
            *([(self.lines.edit.textChanged, self._try_soon)] if self.lines else []),
            (self.table.rows.edited, self._later.start),
            (self._later.timeout, self.try_out),
            (job.computed, self._offer_points),
            (job.computed, self.try_out),
            *((box.currentIndexChanged, self.try_out) for box in self.sources),
            (self.table.pasted, self._paste),
            (self.read_file.clicked, self._read_file),
            (self.insert_row.clicked, self.table.insert_row),
            (self.remove_rows.clicked, self.table.remove_selected),
            (self.buttons.accepted, self.accept),
            (self.buttons.rejected, self.reject),
        ):
            signal.connect(slot)
        self._offer_points()
        self.try_out()

    def step(self) -> Step:
        """As it is typed now. Raises `BadSetting`."""
        values = {name: value for box in self.boxes for name, value in box.values().items()}
        parameters = own_parameters(
            self._algorithm, {**self._step.parameters, **values, **self._clicked}, self.job.contents
        )
        references = {box.parameter.name: reference for box in self.sources if (reference := box.reference)}
        rows, title = self.table.rows.typed(), self.title.text().strip()
        return replace(self._step, rows=rows, parameters=parameters, references=references, title=title)

    def draft(self) -> Draft | None:
        """None if closing the window loses nothing."""
        self.table.commit()
        try:
            step = self.step()
        except BadSetting:
            step = replace(self._as_opened, rows=self.table.rows.typed(), title=self.title.text().strip())
            step = replace(step, parameters={**step.parameters, **self._clicked})
        return Draft(step, self._as_opened) if self.isVisible() and step != self._as_opened else None

    def try_out(self, *_arguments: Any) -> None:
        self._later.stop()
        self.table.rows.numbering = numbering_of(self.job.computation)
        result: StepResult | None = None
        try:
            step = replace(self.step(), is_on=True)
        except BadSetting as error:
            html = note_html(str(error), FAILURE)
        else:
            is_begun = step.rows or step.references or step != self._as_opened or step.id in self._steps_of_job()
            result = run_step(self.job.computation.input_of(step), QgsProcessingFeedback()) if is_begun else None
            html = outcome_html(result, self._unit) if result else help_html(self._algorithm, self._form)
        self.outcome.setHtml(self._of_reading + html)
        self.table.rows.show_result(result.row_notes if result and not self._form.placed else None, self._unit)
        is_typed = not any(box.reference and box.parameter in self._form.tables for box in self.sources)
        for widget in (self.table, self.read_file, self.insert_row, self.remove_rows):
            widget.setVisible(is_typed and bool(self._form.tables))

    def accept(self) -> None:
        self.table.commit()
        try:
            step = self.step()
        except BadSetting as error:
            self.outcome.setHtml(note_html(str(error), FAILURE))
            return
        # It may have been switched off in the list meanwhile.
        step = replace(step, is_on=self._steps_of_job().get(step.id, step).is_on)
        if self._desk.change(self.job.contents.with_step(step)):
            super().accept()

    def reject(self) -> None:
        has_lines = any(text != self._as_opened.parameters.get(name, "") for name, text in self._clicked.items())
        if self.table.may_close(self._as_opened.rows, has_more=has_lines):
            super().reject()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        if self.clicking.known:
            self.clicking.begin()

    def hideEvent(self, event: Any) -> None:
        super().hideEvent(event)
        self.clicking.end()

    def keyPressEvent(self, event: Any) -> None:
        """Enter goes on to the next field, as in the table. With Ctrl it keeps the step."""
        if event.key() not in ENTER_KEYS:
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.accept()
        else:
            self.focusNextChild()

    @property
    def _clicked(self) -> dict[str, str]:
        return {self._form.clicked.name: self.lines.text.rstrip("; ")} if self._form.clicked and self.lines else {}

    def _try_soon(self, *_arguments: Any) -> None:
        self._later.start()

    def _offer_points(self) -> None:
        if self._form.clicked or self._form.placed:
            given = self.job.computation.input_of(self._step)
            self.clicking.known = Known(PointLayer.held(given.points.points, given.axes, ""), [], [])
            self.clicking.draw()

    def _steps_of_job(self) -> dict[str, Step]:
        return {step.id: step for step in self.job.contents.steps}

    @property
    def _unit(self) -> AngleUnit:
        boxes = [box.widgets[ANGLE_UNIT.name] for box in self.boxes if ANGLE_UNIT.name in box.widgets]
        return list(ANGLE_UNIT.options.values())[boxes[0].currentIndex() if boxes else 0]

    def _settings_boxes(self, number: int) -> list[SettingsBox]:
        shared = shared_parameters(self.job.contents)
        definitions = editable_definitions(self._algorithm, self._form)
        further = [
            each for each in definitions if each.flags() & _ADVANCED or each.name() in (*SHARED, ANGLE_UNIT.name)
        ]
        boxes = [
            SettingsBox(tr("Settings"), [each for each in definitions if each not in further], is_collapsed=False),
            SettingsBox(tr("Units, scale and precision"), further),
        ]
        proposed = self._proposed(number) if self._step.id not in self._steps_of_job() else {}
        for box in boxes:
            box.layout().setColumnStretch(1, 2)
            box.show_values({**shared, **proposed, **self._step.parameters})
        return boxes

    def _proposed(self, number: int) -> dict[str, str]:
        particulars, first_number = self.job.contents.particulars, self._form.first_number
        texts = {name: particulars.get(key, "").strip() for name, key in self._form.particulars.items()}
        proposed = {name: text for name, text in texts.items() if text.isdecimal()}
        return proposed | ({first_number.name: str(number)} if first_number else {})

    def _arrange(self) -> None:
        head, tools, inside, scroller = QFormLayout(), QHBoxLayout(), QWidget(), QScrollArea()
        head.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.title.setPlaceholderText(tr("optional; it heads the step's chapter"))
        head.addRow(tr("Name of the step"), self.title)
        for source in (box for box in self.sources if box.count() > 1 or not self.lines):
            head.addRow(tr(source.parameter.label), source)
        column = QVBoxLayout(inside)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(head)
        if self.lines:
            column.addWidget(self.lines)
            column.addWidget(self.boxes[0])
        if self._form.placed:
            heading, label = QHBoxLayout(), label_for(self.table, tr(self._form.tables[0].label))
            label.setWordWrap(True)
            heading.addWidget(label, 1)
            heading.addWidget(self.clicking.place)
            column.addLayout(heading)
        if self._form.tables:
            column.addWidget(self.table, 1)
            column.addLayout(tools)
            for button in (self.read_file, self.insert_row, self.remove_rows):
                tools.addWidget(button)
            tools.addStretch()
        for box in (box for box in self.boxes if box.widgets and column.indexOf(box) < 0):
            column.addWidget(box)
        column.addStretch(0)
        scroller.setWidget(inside)
        scroller.setWidgetResizable(True)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        layout = QVBoxLayout(self)
        for widget, stretch in (
            (scroller, 3 if self.lines else 2 * (column.count() > 2)),
            (self.clicking.hint, 0),
            (self.outcome, 1),
            (self.buttons, 0),
        ):
            layout.addWidget(widget, stretch)
        for button in self.findChildren(QPushButton):
            button.setAutoDefault(False)
        digit, line = self.fontMetrics().horizontalAdvance("0"), self.fontMetrics().height()
        wanted = QSize(max(80, 15 * len(self._form.typed_columns)) * digit, (50 if self.lines else 42) * line)
        self.resize(wanted.boundedTo(self.screen().availableSize() * _OF_THE_SCREEN))
        first = self.table if self._form.tables else next(iter(self.boxes[0].widgets.values()), self.title)
        (self.lines.edit if self.lines else first).setFocus()

    def _read_file(self, *_arguments: Any) -> None:
        name, _filter = QFileDialog.getOpenFileName(self, tr("Read from a file…"), str(self.job.path.parent))
        if name:
            self.add_file(Path(name))

    def add_file(self, path: Path) -> None:
        """Its rows follow those that are typed."""
        first = max(self.table.rows.filled, default=-1) + 1
        self._put(first, lambda: rows_in_file(path, self._form.typed_columns, self._unit))

    def _paste(self, text: str) -> None:
        cell, columns = self.table.currentIndex(), self._form.typed_columns
        if "\t" in text or "\n" in text.strip():
            self._put(cell.row(), lambda: rows_in_text(text, tr("the clipboard"), columns, self._unit, cell.column()))
        else:
            self.table.rows.setData(cell, text)

    def _put(self, first: int, read: Callable[[], TypedRows]) -> None:
        try:
            rows, warnings = read()
        except SurveyError as error:
            self._of_reading = note_html(describe(error.problem), FAILURE)
        else:
            self._of_reading = "".join(note_html(describe(warning, self._unit), WARNING) for warning in warnings[:5])
            self.table.rows.put(first, rows)
        self.try_out()

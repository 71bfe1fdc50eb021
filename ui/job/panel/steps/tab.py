"""The tab of a job's steps: the list with their states, and the buttons that change it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QMenu,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from .....algorithms.job.calculator.tasks import is_of_the_calculator
from .....algorithms.job.engine.computation import Computation
from .....algorithms.job.engine.kinds import step_kinds
from .....algorithms.job.engine.papers import paper_makers, paper_outputs
from .....algorithms.job.engine.steps import OFF, StepResult, title_of
from .....algorithms.job.stored.step import Step
from .....core.problems import FAILED, OK, WARNING
from .....i18n import tr
from ....widgets import rich_label, tip, tool_button
from ...desk import Desk
from ...sheets import Sheets
from .dxf_button import DxfButton
from .editor import Draft, StepEditor
from .wording import ICONS, result_html, state_name

_ID = Qt.ItemDataRole.UserRole
_ON, _OFF = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class StepsTab(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self.sheets = desk, Sheets(desk, self)
        self.editor: StepEditor | None = None
        self._drafts: dict[Path, Draft] = {}
        """By the job's file. Each comes back when its job is opened again."""
        self.list, self.note = QTreeWidget(), rich_label()
        self.list.setHeaderLabels([tr("Step"), tr("Status")])
        self.list.setRootIsDecorated(False)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.add, self.edit, self.sheet = QPushButton(tr("Add a step")), QPushButton(tr("Edit…")), QPushButton()
        self.add.setMenu(self._menu_of_tasks())
        self.up = tool_button("/mActionArrowUp.svg", tr("Move the step up"))
        self.down = tool_button("/mActionArrowDown.svg", tr("Move the step down"))
        self.remove = tool_button("/mActionDeleteSelected.svg", tr("Remove the step"))
        self.papers: list[QPushButton] = []
        self._paper_row, self.dxf = QHBoxLayout(), DxfButton(desk)
        self._paper_row.addWidget(self.dxf)
        layout, buttons = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        for button in (self.add, self.edit, self.sheet, self.up, self.down, self.remove):
            buttons.addWidget(button)
        layout.addLayout(buttons)
        layout.addWidget(self.list, 1)
        layout.addLayout(self._paper_row)
        layout.addWidget(self.note)
        for signal, slot in (
            (desk.changed, self._refresh),
            (self.list.currentItemChanged, self._show_chosen),
            (self.list.itemChanged, self._ticked),
            (self.list.itemActivated, self._edit),
            (self.edit.clicked, self._edit),
            (self.sheet.clicked, self._open_sheet),
            (self.up.clicked, partial(self._move, -1)),
            (self.down.clicked, partial(self._move, 1)),
            (self.remove.clicked, self._remove),
        ):
            signal.connect(slot)
        self._refresh()

    @property
    def chosen(self) -> Step | None:
        """None for the survey, which heads the list."""
        item, job = self.list.currentItem(), self._desk.job
        return (
            next((step for step in job.contents.steps if step.id == item.data(0, _ID)), None) if job and item else None
        )

    def select(self, step: Step) -> None:
        for item in map(self.list.topLevelItem, range(self.list.topLevelItemCount())):
            if item.data(0, _ID) == step.id:
                self.list.setCurrentItem(item)

    def open_editor(self, step: Step, as_opened: Step | None = None) -> None:
        """One at a time, so that nothing that is typed in an open one is lost."""
        if (job := self._desk.job) and not (self.editor and self.editor.isVisible()):
            job.wait()
            self._close_editor()
            self.editor = StepEditor(self, self._desk, job, step, as_opened)
            self.editor.accepted.connect(partial(self.select, step))
        if self.editor:
            self.editor.show()
            self.editor.raise_()
            self.editor.activateWindow()

    def _close_editor(self) -> None:
        if self.editor:
            self.editor.hide()
            sip.delete(self.editor)
            self.editor = None

    def _bring_back_draft(self) -> None:
        if (job := self._desk.job) and (draft := self._drafts.pop(job.path, None)):
            self.open_editor(*draft)

    def _menu_of_tasks(self) -> QMenu:
        menu, classical = QMenu(self), QMenu(tr("Tasks of the calculator"), self)
        for key, (kind, _form) in sorted(step_kinds().items(), key=lambda each: tr(each[1][0].title)):
            action = (classical if is_of_the_calculator(kind) else menu).addAction(f"{tr(kind.title)}…")
            action.setData(key)
            action.triggered.connect(partial(self.add_step, key))
        menu.addMenu(classical)
        return menu

    def _refresh(self) -> None:
        job, current = self._desk.job, self.list.currentItem()
        if self.editor and self.editor.job is not job:
            if draft := self.editor.draft():
                self._drafts[self.editor.job.path] = draft
            self._close_editor()
        if job and job.path in self._drafts:
            # Later, since the editor waits for the job, which is still being opened.
            QTimer.singleShot(0, self._bring_back_draft)
        chosen, place = current.data(0, _ID) if current else "", self.list.verticalScrollBar().value()
        self.list.blockSignals(True)
        self.list.clear()
        if job:
            states = {result.step.id: result.state for result in job.computation.steps}
            items = [_item(tr("Survey"), "", "" if job.is_busy else _survey_state(job.computation))]
            for number, step in enumerate(job.contents.steps, 1):
                state = OFF if not step.is_on else "" if job.is_busy else states.get(step.id, "")
                items.append(_item(f"{number}. {title_of(step)}", step.id, state))
                items[-1].setCheckState(0, _ON if step.is_on else _OFF)
            self.list.addTopLevelItems(items)
            self.list.setCurrentItem(next((item for item in items if item.data(0, _ID) == chosen), items[0]))
        self.list.blockSignals(False)
        self.list.verticalScrollBar().setValue(place)
        self._show_chosen()

    def _result_of(self, step: Step | None) -> StepResult | None:
        job = self._desk.job
        results = job.computation.steps if job and not job.is_busy else ()
        return next((result for result in results if result.step == step), None)

    def _show_chosen(self, *_arguments: Any) -> None:
        job, step = self._desk.job, self.chosen
        result, steps = self._result_of(step), job.contents.steps if job else ()
        self.note.setText(result_html(result, most=2) if result else "")
        self.note.setVisible(bool(self.note.text()))
        self.edit.setEnabled(bool(step and step.task in step_kinds()))
        self.sheet.setText(tr("Sheet") if step else tr("Protocol"))
        self.sheet.setEnabled(bool(result and result.computed) if step else bool(job and not job.is_busy))
        self.up.setEnabled(step in steps[1:])
        self.down.setEnabled(step in steps[:-1])
        self.remove.setEnabled(step is not None)
        self._offer_papers(step, result)
        self.dxf.offer(step, result)

    def _offer_papers(self, step: Step | None, result: StepResult | None) -> None:
        outputs = paper_outputs(step.task) if step else []
        for row in range(len(self.papers), len(outputs)):
            self.papers.append(QPushButton())
            self.papers[row].clicked.connect(partial(self._open_paper, row))
            self._paper_row.addWidget(self.papers[row])
        for button in self.papers[len(outputs) :]:
            button.hide()
        for button, output in zip(self.papers, outputs):
            button.setText(tr(output.opening))
            button.setEnabled(bool(result and output.part in paper_makers(result)))
            button.show()

    def _open_paper(self, row: int, *_arguments: Any) -> None:
        if step := self.chosen:
            self._desk.paper_wanted.emit(step, paper_outputs(step.task)[row].part)

    def add_step(self, task: str, *_arguments: Any) -> None:
        self.open_editor(Step(task))

    def _edit(self, *_arguments: Any) -> None:
        if (step := self.chosen) and step.task in step_kinds():
            self.open_editor(step)

    def _ticked(self, item: QTreeWidgetItem, _column: int) -> None:
        self.list.setCurrentItem(item)
        # Later, since the change makes the list anew, and Qt is still at work on the item.
        if step := self.chosen:
            QTimer.singleShot(0, partial(self._switch, replace(step, is_on=item.checkState(0) == _ON)))

    def _switch(self, step: Step) -> None:
        if (job := self._desk.job) and not self._desk.change(job.contents.with_step(step)):
            self._refresh()

    def _move(self, by: int, *_arguments: Any) -> None:
        if (job := self._desk.job) and (step := self.chosen):
            self._desk.change(job.contents.with_step_moved(step, by))

    def _remove(self, *_arguments: Any) -> None:
        if (job := self._desk.job) and (step := self.chosen):
            self._desk.change(job.contents.without_step(step))

    def _open_sheet(self, *_arguments: Any) -> None:
        if result := self._result_of(self.chosen):
            self.sheets.open(result)
        elif self.chosen is None:
            self.sheets.open_protocol()


def _item(title: str, step_id: str, state: str) -> QTreeWidgetItem:
    item = QTreeWidgetItem([title, state_name(state) if state else ""])
    item.setData(0, _ID, step_id)
    item.setToolTip(0, tip(title))
    if state in ICONS:
        item.setIcon(1, QgsApplication.getThemeIcon(ICONS[state]))
    return item


def _survey_state(computation: Computation) -> str:
    """Empty for a job that has no field book."""
    survey = computation.survey
    if survey.stopped_by:
        return "" if survey.stopped_by.code == "no_field_book" else FAILED
    return WARNING if survey.findings or survey.warnings or survey.points.points.notes.warned.any() else OK

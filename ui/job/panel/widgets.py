"""The job panel: its tools, its findings and its tabs."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSplitter, QStackedLayout, QVBoxLayout, QWidget

from ....algorithms.fieldwork.reading.survey import LOCAL_SYSTEM
from ....algorithms.frame.about import plugin_icon
from ....algorithms.job.engine.computation import Computation
from ....i18n import tr
from ...widgets import FAILURE, note_html, rich_label, tip, tool_button
from ..desk import Desk
from .entries import state_html
from .findings import FindingsBox
from .highlight import Highlight
from .points.tab import PointsTab
from .progress import ProgressRow
from .tabs.corrections import CorrectionsTab
from .tabs.files import FilesTab
from .tabs.heights import HeightsTab
from .tabs.pegs import PegsTab
from .tabs.records.known import KnownTab
from .tabs.records.levelling import LevellingTab
from .tabs.records.occupations import OccupationsTab
from .tabs.records.sightings import SightingsTab
from .tabs.records.taped import TapedTab
from .tabs.records.unread import UnreadTab
from .tabs.steps import StepsPage
from .tabs.tab import Tabs, column, row


class JobPanel(QWidget):
    def __init__(self, desk: Desk, highlight: Highlight) -> None:
        super().__init__()
        self._desk, self.progress, self.tabs = desk, ProgressRow(desk), Tabs(desk, highlight)
        self.points = self.tabs.add(PointsTab)
        self.pegs = self.tabs.add(PegsTab)
        self.sightings = self.tabs.add(SightingsTab)
        self.steps = self.tabs.add(StepsPage).steps
        self.taped = self.tabs.add(TapedTab)
        self.unread = self.tabs.add(UnreadTab)
        self.occupations = self.tabs.add(OccupationsTab)
        self.levelling = self.tabs.add(LevellingTab)
        self.heights = self.tabs.add(HeightsTab)
        self.known = self.tabs.add(KnownTab)
        self.corrections = self.tabs.add(CorrectionsTab)
        self.files = self.tabs.add(FilesTab)

        self._findings_box = box = FindingsBox(desk)
        self.findings, self.accept, self.switch_off = box.entries, box.accept, box.switch_off
        self.new = tool_button("/mActionFileNew.svg", tr("New job…"))
        self.open = tool_button("/mActionFileOpen.svg", tr("Open a job…"))
        self.save_as = tool_button("/mActionFileSaveAs.svg", tr("Save the job as…"))
        self.close_job = tool_button("/mActionRemove.svg", tr("Close the job"))
        self.add_files = tool_button("/mActionAdd.svg", tr("Add field books and coordinate lists…"))
        self.add_layer = tool_button("/mIconPointLayer.svg", tr("Add the active layer's points as known points"))
        self.undo, self.redo = tool_button("/mActionUndo.svg", tr("Undo")), tool_button("/mActionRedo.svg", tr("Redo"))
        self.settings = tool_button("/mActionOptions.svg", tr("Settings"))
        self.settings.setText(tr("Settings"))
        self.settings.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.help = tool_button("/mActionHelpContents.svg", tr("Help"))
        self.state, self.message = rich_label(), rich_label()
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.message.setOpenExternalLinks(True)

        self.reopen = QPushButton(tr("Open the job again"))
        self.local_system = QPushButton(tr("Start a local system on the first station"))

        self.calculator = QPushButton(plugin_icon(), tr("Calculator"))
        self.stake_out = QPushButton(QgsApplication.getThemeIcon("/processingAlgorithm.svg"), tr("Stake out…"))
        self.hand_in = QPushButton(QgsApplication.getThemeIcon("/mActionSaveAsPDF.svg"), tr("Hand in…"))
        self._arrange()
        desk.told.connect(self.tell)
        box.chosen.connect(self.tabs.show_entry)
        self.points.do.step_wanted.connect(self.steps.open_editor)
        self.undo.clicked.connect(desk.undo)
        self.redo.clicked.connect(desk.redo)
        self.reopen.clicked.connect(desk.reopen)
        self.local_system.clicked.connect(self._start_local_system)

    def show_job(self, computation: Computation) -> None:
        """`computation` is the last that has finished."""
        job, survey = self._desk.job, computation.survey
        self.pages.setCurrentIndex(job is not None)
        if job:
            state = note_html(job.unsaved, FAILURE) + state_html(computation)
            self.state.setText(note_html(tr("Computing…")) if job.is_busy else state)
            self.state.setToolTip(tip(str(job.path)))
        self._findings_box.show_job(computation)
        self.tabs.show_job(computation)
        for button in (self.save_as, self.close_job):
            button.setEnabled(job is not None)
        self.undo.setEnabled(bool(job and job.can_undo))
        self.redo.setEnabled(bool(job and job.can_redo))
        self.reopen.setVisible(self._desk.is_outdated)
        lacks_points = survey.stopped_by and survey.stopped_by.code == "no_known_points"
        self.local_system.setVisible(bool(lacks_points and survey.books and len(survey.books.observations)))
        self.stake_out.setEnabled(survey.known is not None)
        self.hand_in.setEnabled(computation.has_result)

    def tell(self, html: str) -> None:
        self.message.setText(html)
        self.message.setVisible(bool(html))

    def _start_local_system(self, *_arguments: Any) -> None:
        if job := self._desk.job:
            self._desk.change(replace(job.contents, settings={**job.contents.settings, LOCAL_SYSTEM.name: True}))

    def _arrange(self) -> None:
        self.splitter = QSplitter(Qt.Orientation.Vertical)
        self.splitter.addWidget(self._findings_box)
        self.splitter.addWidget(self.tabs)
        self.splitter.setChildrenCollapsible(False)
        self.splitter.setSizes([150, 380])
        invitation = QLabel(
            tr("Drop field books, coordinate lists and files of rovers here or on the map, and the job is computed.")
        )
        invitation.setWordWrap(True)
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pages = QStackedLayout()
        self.pages.addWidget(invitation)
        buttons = row(self.calculator, self.stake_out, self.hand_in)
        self.pages.addWidget(
            column(QWidget(), [self.state, self.progress, self.local_system], self.splitter, [buttons])
        )

        tools = QHBoxLayout()
        tools.setSpacing(0)
        for group in (
            (self.new, self.open, self.save_as, self.close_job),
            (self.add_files, self.add_layer),
            (self.undo, self.redo),
        ):
            for button in group:
                tools.addWidget(button)
            tools.addSpacing(10)
        tools.addStretch()
        tools.addWidget(self.settings)
        tools.addWidget(self.help)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 6)
        layout.addLayout(tools)
        layout.addWidget(self.message)
        layout.addWidget(self.reopen)
        layout.addLayout(self.pages, 1)
        self.tell("")

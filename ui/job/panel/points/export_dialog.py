"""Sends points out to an instrument, a rover or the client. It shows the file's first lines before it is written."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsSettings
from qgis.PyQt.QtGui import QFont
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from .....algorithms.fieldwork.files.export_coordinates import (
    DECIMAL_COMMA,
    FORMAT,
    NEGATIVE,
    SEPARATOR,
    SHORT_NUMBERS,
    SORT,
)
from .....algorithms.frame.parameters import Choice
from .....algorithms.frame.writing.delivery import save_files
from .....core.arrays import Mask
from .....core.points import PointSet
from .....core.points.numbers import some_ids
from .....core.problems import RowNotes, SurveyError, problem
from .....formats.coordinates.export import SUFFIXES, Export, ExportOptions, Format, chosen_columns, export
from .....formats.coordinates.instrument_files import ROVER_COLUMNS
from .....formats.coordinates.writer import LIST_COLUMNS
from .....formats.tables.cells import SPACES
from .....i18n import _, describe, tr
from .....layers.axes import Axes
from ....widgets import FAILURE, SUCCESS, WARNING, note_html, path_to_save, rich_label

_KEY = "smernik/export"
_PREVIEWED, _NAMED = 12, 4
_NOT_IN_FILE_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f]')


def export_points(parent: QWidget, points: PointSet, axes: Axes, folder: Path, name: str) -> str | None:
    """Asks for a format and a file, and writes it. Returns a message as rich text, or None if the user cancels."""
    dialog = ExportDialog(parent, points, axes, name)
    try:
        if not dialog.exec() or (exported := dialog.exported) is None:
            return None
        dialog.remember()
        path = _asked_path(parent, folder, name, dialog.format.currentText(), _suffix(exported.options))
    finally:
        dialog.deleteLater()
    if path is None:
        return None
    try:
        save_files({path: exported.content(path.stem)})
    except SurveyError as error:
        return note_html(describe(error.problem), FAILURE)
    done = tr("Points written to {path}: {count}.", path=str(path), count=len(exported.rows))
    return note_html(done, SUCCESS) + _remarks(points, exported)


class ExportDialog(QDialog):
    """Each format remembers its own choices, so the signs of a client's list never reach an instrument."""

    def __init__(self, parent: QWidget, points: PointSet, axes: Axes, name: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Export points"))
        self._points, self._is_sjtsk, self._name = points, axes.is_sjtsk, name
        self._remembered, self._is_filling = _remembered(), False
        self.exported: Export | None = None
        """By the present choices. None if they give no file."""
        self.format, self.separator, self.columns = _choices(FORMAT), _choices(SEPARATOR), QLineEdit()
        self.negative, self.decimal_comma, self.short_numbers, self.sort = (
            QCheckBox(tr(switch.label)) for switch in (NEGATIVE, DECIMAL_COMMA, SHORT_NUMBERS, SORT)
        )
        self._switches = {
            "negative": self.negative,
            "decimal_comma": self.decimal_comma,
            "short_numbers": self.short_numbers,
            "sort": self.sort,
        }
        self.preview, self.message = QPlainTextEdit(), rich_label()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.write = self.buttons.addButton(tr("Export…"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()
        self.format.setCurrentIndex(max(self.format.findData(self._remembered.get("format")), 0))
        self._show_format()
        self.format.currentIndexChanged.connect(self._show_format)
        self.separator.currentIndexChanged.connect(self._refresh)
        self.columns.textChanged.connect(self._refresh)
        for switch in self._switches.values():
            switch.toggled.connect(self._refresh)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def remember(self) -> None:
        choices = {name: switch.isChecked() for name, switch in self._switches.items()}
        choices |= {"columns": self.columns.text(), "separator": self.separator.currentData()}
        label = self.format.currentData()
        QgsSettings().setValue(_KEY, json.dumps({**self._remembered, "format": label, label: choices}))

    def _lay_out(self) -> None:
        form, layout = QFormLayout(), QVBoxLayout(self)
        form.addRow(tr(FORMAT.label), self.format)
        form.addRow(tr("Columns"), self.columns)
        form.addRow(tr(SEPARATOR.label), self.separator)
        for switch in (self.decimal_comma, self.negative, self.short_numbers, self.sort):
            form.addRow("", switch)
        self.preview.setReadOnly(True)
        self.preview.setTabChangesFocus(True)
        self.preview.setAccessibleName(tr("The file's first lines"))
        self.preview.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        font = QFont("Monospace")
        font.setStyleHint(QFont.StyleHint.TypeWriter)
        self.preview.setFont(font)
        layout.addLayout(form)
        layout.addWidget(self.preview, 1)
        layout.addWidget(self.message)
        layout.addWidget(self.buttons)
        self.resize(80 * self.fontMetrics().horizontalAdvance("0"), 30 * self.fontMetrics().height())

    @property
    def _format(self) -> Format:
        return FORMAT.options[self.format.currentData()] or Format.LIST

    def _show_format(self, *_arguments: Any) -> None:
        stored, is_list = self._remembered.get(self.format.currentData()), self._format is Format.LIST
        choices, has_columns = stored if isinstance(stored, dict) else {}, self._format not in SUFFIXES
        self._is_filling = True
        self.columns.setEnabled(has_columns)
        self.columns.setPlaceholderText(" ".join(LIST_COLUMNS if is_list else ROVER_COLUMNS) * has_columns)
        self.columns.setText(str(choices.get("columns", "")))
        self.separator.setEnabled(is_list)
        self.separator.setCurrentIndex(max(self.separator.findData(choices.get("separator")), 0) if is_list else -1)
        self.decimal_comma.setEnabled(is_list)
        self.negative.setEnabled(has_columns and self._is_sjtsk)
        for name, switch in self._switches.items():
            switch.setChecked(switch.isEnabled() and choices.get(name) is True)
        self._is_filling = False
        self._refresh()

    def _options(self) -> ExportOptions:
        return ExportOptions(
            self._format,
            chosen_columns(self.columns.text()),
            is_negative=self.negative.isChecked(),
            is_sorted=self.sort.isChecked(),
            has_short_numbers=self.short_numbers.isChecked(),
            separator=SEPARATOR.options.get(self.separator.currentData(), SPACES),
            decimal_mark="," if self.decimal_comma.isChecked() else ".",
        )

    def _refresh(self, *_arguments: Any) -> None:
        if self._is_filling:
            return
        try:
            exported = export(self._points, self._options())
        except SurveyError as error:
            self._show(None, note_html(describe(error.problem), FAILURE))
            return
        count = note_html(tr("Points to be written: {count}.", count=len(exported.rows)))
        self._show(exported if len(exported.rows) else None, count + _remarks(self._points, exported))

    def _show(self, exported: Export | None, message: str) -> None:
        self.exported = exported
        self.preview.setPlainText(
            replace(exported, rows=exported.rows[:_PREVIEWED]).text(self._name) if exported else ""
        )
        self.message.setText(message)
        self.write.setEnabled(exported is not None)


def _choices(parameter: Choice[Any]) -> QComboBox:
    """Without the option that goes by the file's name, which is not known yet."""
    box = QComboBox()
    for label, value in parameter.options.items():
        if value:
            box.addItem(tr(label), label)
    return box


def _remembered() -> dict[str, Any]:
    with suppress(ValueError, TypeError):
        return dict(json.loads(QgsSettings().value(_KEY, "", type=str)))
    return {}


def _remarks(points: PointSet, exported: Export) -> str:
    """Names the points that are left out, in doubt or changed."""
    notes, doubts = exported.notes, points.notes
    in_doubt = _("In doubt, though the file cannot say so ({count}): {ids}.")
    return (
        note_html(_named(_("Left out ({count}): {ids}."), points, notes.failed, notes), FAILURE)
        + note_html(_named(in_doubt, points, doubts.warned & ~notes.failed, doubts), WARNING)
        + note_html(_named(_("Written with a warning ({count}): {ids}."), points, notes.warned, notes), WARNING)
        + "".join(note_html(describe(caution), WARNING) for caution in exported.cautions)
    )


def _named(wording: str, points: PointSet, among: Mask, notes: RowNotes) -> str:
    """Returns `wording` with the numbers of some points, and then the note of the first."""
    if not among.any():
        return ""
    first = np.flatnonzero(among)[:1]
    noted = notes.select(first)
    cause = problem(
        "of_point", id=points.ids[first[0]], cause=noted.first_warnings().get(0) or noted.first_problems()[0]
    )
    listed = tr(wording, count=int(among.sum()), ids=some_ids(points.ids[among], _NAMED))
    return f"{listed.replace('….', '…')} {describe(cause)}"


def _suffix(options: ExportOptions) -> str:
    is_text = options.format is Format.LIST and options.separator in (SPACES, "\t")
    return SUFFIXES.get(options.format, ".txt" if is_text else ".csv")


def _asked_path(parent: QWidget, folder: Path, name: str, kind: str, suffix: str) -> Path | None:
    # The job's field book often has the job's own name.
    proposed = folder / f"{_NOT_IN_FILE_NAME.sub('_', name)}_export{suffix}"
    return path_to_save(parent, tr("Export points"), proposed, f"{kind} (*{suffix})")

"""Clicking a step on the map: lines through numbered points, and the places of its rows."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from qgis.core import QgsCsException, QgsPointXY
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QObject, QPoint, QRect
from qgis.PyQt.QtWidgets import QGridLayout, QLineEdit, QPushButton, QWidget

from .....algorithms.job.calculator.known import Known
from .....core.arrays import Points
from .....core.points import PointSet
from .....core.points.typed import own_range
from .....core.reading.parsing import parse_number
from .....i18n import tr
from ....calculator.canvas.overlay import CIRCLE, Mark, Overlay, Stroke, to_canvas
from ....calculator.canvas.picker import Picker
from ....widgets import WARNING, label_for, note_html, rich_label
from .typed_table import TypedTable

_LAST = re.compile(r"(\s*;|[\s,]*[^\s,;]+)[\s,]*$")
"""The last number, or the semicolon that has ended a line."""
_NARROWEST = 44
"""Digits that the editor needs beside the map."""


class LinesBox(QWidget):
    """Lines as the numbers of their points, with semicolons between the lines."""

    def __init__(self, title: str, text: str) -> None:
        super().__init__()
        self.edit, self.pick = QLineEdit(text), QPushButton(tr("Click on the map"))
        self.next_line, self.take_back = QPushButton(tr("Next boundary")), QPushButton(tr("Take back"))
        self.pick.setCheckable(True)
        self.next_line.clicked.connect(self.end_line)
        self.take_back.clicked.connect(self.remove_last)
        grid, label = QGridLayout(self), label_for(self.edit, title)
        label.setWordWrap(True)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(label, 0, 0, 1, 4)
        grid.addWidget(self.edit, 1, 0, 1, 4)
        for column, button in enumerate((self.pick, self.next_line, self.take_back)):
            grid.addWidget(button, 2, column)
        grid.setColumnStretch(3, 1)

    @property
    def text(self) -> str:
        return str(self.edit.text().strip())

    @property
    def is_within_a_line(self) -> bool:
        return bool(self.text.rpartition(";")[2])

    def append(self, number: str) -> None:
        """A return to the line's first point closes it, and begins the next."""
        line = self.text.rpartition(";")[2].replace(",", " ").split()
        if line[-1:] != [number]:
            self.edit.setText(f"{self.text} {number}".strip() + ";" * (len(line) > 2 and line[0] == number))

    def end_line(self, *_arguments: Any) -> None:
        if self.is_within_a_line:
            self.edit.setText(f"{self.text};")

    def remove_last(self, *_arguments: Any) -> None:
        self.edit.setText(_LAST.sub("", self.text))


class Clicking(QObject):
    """It has the map only while its editor is shown."""

    def __init__(self, editor: QWidget, canvas: QgsMapCanvas, table: TypedTable, lines: LinesBox | None) -> None:
        super().__init__(editor)
        self._editor, self._canvas, self._table, self.lines = editor, canvas, table, lines
        self.place, self.hint = QPushButton(tr("Click the place")), rich_label()
        self.place.setCheckable(True)
        self.hint.hide()
        self.known: Known | None = None
        self.overlay: Overlay | None = None
        self.place.clicked.connect(lambda is_on: self._switch(self.place, is_on=is_on))
        table.rows.edited.connect(self.draw)
        canvas.destinationCrsChanged.connect(self.draw)
        if lines:
            lines.pick.clicked.connect(lambda is_on: self._switch(lines.pick, is_on=is_on))
            lines.edit.textChanged.connect(self.draw)

    @cached_property
    def _picker(self) -> Picker:
        picker = Picker(self._canvas, lambda: self.known)
        picker.setParent(self)
        picker.prefers_cadastre = True
        picker.placed.connect(self._put_place)
        picker.missed.connect(lambda: self._tell(tr("No point is there. Click nearer to one."), WARNING))
        picker.deactivated.connect(self._stopped)
        if self.lines:
            picker.picked.connect(self._append)
            picker.taken_back.connect(self.lines.remove_last)
            picker.ends_a_line = self._end_line
        return picker

    def begin(self) -> None:
        self.overlay = self.overlay or Overlay(self._canvas)
        self._step_aside()
        self.draw()

    def end(self) -> None:
        if self.overlay:
            self._picker.stop()
            self._canvas.scene().removeItem(self.overlay)
            self.overlay = None

    def draw(self, *_arguments: Any) -> None:
        """All that can be found is drawn, however unfinished or wrong it is."""
        if not (self.overlay and self.known):
            return
        points, axes = self.known.layer.points, self.known.layer.axes
        transform = to_canvas(self._canvas, axes)

        def placed(yx: Points) -> list[QgsPointXY]:
            return [transform.transform(QgsPointXY(*pair)) for pair in axes.to_layer(yx).tolist()]

        self.overlay.clear()
        with suppress(QgsCsException):
            for rows in traced(self.lines.text, points) if self.lines else ():
                self.overlay.strokes.append(Stroke(line := placed(points.yx[rows]), CIRCLE, False, 2.5))
                self.overlay.marks += [Mark(at, "", CIRCLE) for at in line]
            for number, row in enumerate(self._table.rows.typed() if self._table.rows.form.placed else (), 1):
                yx = np.abs([[parse_number(row.get(axis, "")) for axis in "yx"]])
                if np.isfinite(yx).all():
                    name = row.get(self._table.rows.columns[0].name) or tr("row {number}", number=number)
                    self.overlay.marks.append(Mark(placed(yx)[0], name, CIRCLE))

    def _switch(self, button: QPushButton, *, is_on: bool) -> None:
        if not is_on:
            self._picker.stop()
            return
        self._picker.takes_any_place = button is self.place
        self._picker.start()
        self._check(button)
        self._tell(self._advice)
        self._step_aside()

    @property
    def _advice(self) -> str:
        if self.place.isChecked():
            return tr("Click a place for each row, and type its values. A right click on the map ends it.")
        return tr("Click the points in their order. Backspace takes one back, and a right click ends the boundary.")

    def _check(self, checked: QPushButton | None) -> None:
        for button in (self.place, *([self.lines.pick] if self.lines else [])):
            button.setChecked(button is checked)

    def _tell(self, text: str, style: str = "") -> None:
        self.hint.setText(note_html(text, style))
        self.hint.setVisible(bool(text))

    def _stopped(self) -> None:
        self._check(None)
        self._tell("")

    def _append(self, number: str) -> None:
        if self.lines:
            self.lines.append(number)
            self._tell(self._advice)

    def _end_line(self) -> bool:
        if not (self.lines and self.lines.pick.isChecked() and self.lines.is_within_a_line):
            return False
        self.lines.end_line()
        return True

    def _put_place(self, y: float, x: float) -> None:
        self._table.put_place(f"{y:.2f}", f"{x:.2f}")
        self._editor.activateWindow()

    def _step_aside(self) -> None:
        """Moves the editor off the map, to its wider side."""
        editor, canvas = self._editor, self._canvas
        seen, screen = QRect(canvas.mapToGlobal(QPoint()), canvas.size()), editor.screen().availableGeometry()
        if editor.geometry().intersects(seen):
            left, right = seen.left() - screen.left(), screen.right() - seen.right()
            least = max(_NARROWEST * editor.fontMetrics().horizontalAdvance("0"), editor.minimumSizeHint().width())
            width = min(max(left, right, least), editor.width())
            start = screen.left() if left > right else screen.right() + 1 - width
            editor.setGeometry(start, editor.geometry().top(), width, editor.height())


def traced(text: str, points: PointSet) -> list[list[int]]:
    """Returns the rows of each line's points. A number that finds none breaks its line."""
    lines: list[list[int]] = []
    for entry in text.split(";"):
        lines.append([])
        for word in re.findall(r"[^\s,()]+", entry):
            rows = points.index.find([word])
            if rows[0] < 0 and (numbers := own_range(word)):
                rows = points.index.find(numbers)
            if (rows >= 0).all() and np.isfinite(points.yx[rows]).all():
                lines[-1] += rows.tolist()
            else:
                lines.append([])
    return list(filter(None, lines))

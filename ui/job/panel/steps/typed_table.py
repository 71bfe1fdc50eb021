"""The small table in which a step's rows are typed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from qgis.PyQt.QtCore import QAbstractTableModel, QEvent, QModelIndex, QSize, QStringListModel, Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QCompleter,
    QHeaderView,
    QMessageBox,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from .....algorithms.frame.as_step import AsStep
from .....algorithms.job.calculator.numbering import Numbering
from .....algorithms.office.parts.cadastre import CORNERS_COLUMN
from .....core.angles import AngleUnit
from .....core.points import PointSet
from .....core.points.index import UNKNOWN
from .....core.problems import RowNotes
from .....core.reading.parsing import plain
from .....core.table import Kind, unit_of
from .....i18n import describe_all, field_label, tr
from ....point_edit import ENTER_KEYS, PointEdit, offered_numbers
from ....widgets import tint, tip

_Role, _Hint = Qt.ItemDataRole, QAbstractItemDelegate.EndEditHint
_TOP = QModelIndex()


class TypedModel(QAbstractTableModel):
    """It always ends in one empty row, where the next is typed."""

    edited = pyqtSignal()

    def __init__(
        self, form: AsStep, rows: Sequence[Mapping[str, str]], numbering: Numbering, known: PointSet | None = None
    ) -> None:
        """The numbers of the `known` points are offered where one is named."""
        super().__init__()
        self._known = PointSet.none() if known is None else known
        self.form, self.columns, self.numbering = form, form.typed_columns, numbering
        self._rows: list[dict[str, str]] = [*map(dict, rows), {}]
        self._unit, self._notes = AngleUnit.GON, dict[int, tuple[bool, bool, str]]()

    @property
    def filled(self) -> list[int]:
        """The rows that count. One at the end that holds only what was proposed does not."""
        rows = [row for row, cells in enumerate(self._rows) if any(cells.values())]
        proposed = {*self.form.numbered, *self.form.staying}
        while rows and {name for name, text in self._rows[rows[-1]].items() if text} <= proposed:
            rows.pop()
        return rows

    def typed(self) -> tuple[dict[str, str], ...]:
        return tuple({name: text for name, text in self._rows[row].items() if text} for row in self.filled)

    def proposed_number(self) -> str:
        typed = [cells[name] for cells in self._rows for name in self.form.numbered if cells.get(name)]
        new = [name for name, found in zip(typed, self._known.index.find(typed)) if found == UNKNOWN]
        return self.numbering.after(new, typed)

    @cached_property
    def numbers(self) -> QStringListModel:
        return QStringListModel(offered_numbers(self._known.ids), self)

    def after(self, cell: QModelIndex) -> QModelIndex:
        """Returns the cell that Enter goes to. A row that it begins gets the values that stay, such as the station."""
        row, names = cell.row(), [column.name for column in self.columns]
        if name := self.form.after(names[cell.column()], self._rows[row]):
            return self.index(row, names.index(name))
        if row + 1 == len(self._rows):
            return self.index(row, 0)
        above, below = self._rows[row : row + 2]
        if not any(below.values()) and row + 2 == len(self._rows):
            self.put(row + 1, [{name: above.get(name, "") for name in self.form.staying}])
        return self.index(row + 1, names.index(self.form.first_changing(below)))

    def put(self, first: int, rows: Sequence[Mapping[str, str]]) -> None:
        """Lays `rows` over those from `first` on, and adds as many as that takes."""
        if (added := first + len(rows) + 1 - len(self._rows)) > 0 and any(any(row.values()) for row in rows):
            self.beginInsertRows(_TOP, len(self._rows), len(self._rows) + added - 1)
            self._rows += [{} for _row in range(added)]
            self.endInsertRows()
        for cells, new in zip(self._rows[first:], rows):
            cells.update({name: self._code_of(name, text) for name, text in new.items()})
        self._repaint()
        self.edited.emit()

    def _code_of(self, column: str, text: str) -> str:
        names = self.form.coded.get(column, {})
        return next((code for code, name in names.items() if plain(name) == plain(text)), text)

    def first_without_place(self, start: int) -> int:
        """From the row `start` on, and then from the top. The empty row at the end comes last."""
        rows = [*range(start, len(self._rows) - 1), *range(start), len(self._rows) - 1]
        return next(row for row in rows if not (self._rows[row].get("y") and self._rows[row].get("x")))

    def insert_before(self, row: int) -> None:
        self.beginInsertRows(_TOP, row, row)
        self._rows.insert(row, {})
        self.endInsertRows()

    def remove(self, rows: Sequence[int]) -> None:
        gone = set(rows)
        self.beginResetModel()
        self._rows, self._notes = [*(cells for row, cells in enumerate(self._rows[:-1]) if row not in gone), {}], {}
        self.endResetModel()
        self.edited.emit()

    def show_result(self, notes: RowNotes | None, unit: AngleUnit) -> None:
        """`notes` are those of the `filled` rows."""
        filled, self._unit, self._notes = self.filled, unit, {}
        if notes is not None and len(notes) == len(filled):
            for row, problems in notes.problems().items():
                self._notes[filled[row]] = notes.failed[row], notes.warned[row], describe_all(problems, unit)
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        self._repaint()

    def _repaint(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, len(self.columns) - 1))

    def rowCount(self, parent: QModelIndex = _TOP) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: QModelIndex = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, _index: QModelIndex) -> Any:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Any, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return section + 1 if role == _Role.DisplayRole else None
        column = self.columns[section]
        if role == _Role.DisplayRole:
            unit = unit_of(column.field, self._unit)
            return field_label(column.field) + f"\n[{unit}]" * bool(unit)
        return tip(tr(column.meaning)) if role == _Role.ToolTipRole else None

    def data(self, index: QModelIndex, role: int = _Role.DisplayRole) -> Any:
        column = self.columns[index.column()]
        is_failed, is_warned, note = self._notes.get(index.row(), (False, False, ""))
        if role in (_Role.DisplayRole, _Role.EditRole):
            text = self._rows[index.row()].get(column.name, "")
            if column.name in self.form.coded and role == _Role.DisplayRole:
                return self.form.coded[column.name].get(text, text)
            return tr(text) if column.name in self.form.choices and text else text
        if role == _Role.TextAlignmentRole and column.field.kind is not Kind.TEXT:
            return int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return tip(note) if role == _Role.ToolTipRole else tint(role, is_failed=is_failed, is_warned=is_warned)

    def setData(self, index: QModelIndex, value: Any, _role: int = _Role.EditRole) -> bool:
        self.put(index.row(), [{self.columns[index.column()].name: str(value).strip()}])
        return True


class _CellEditor(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: Any, index: QModelIndex) -> QWidget:
        model = index.model()
        name = model.columns[index.column()].name
        if names := model.form.coded.get(name):
            return self._chooser(parent, names)
        if name not in model.form.known:
            return super().createEditor(parent, option, index)
        editor = PointEdit(model.numbers, parent, takes_several=name == CORNERS_COLUMN.name)
        editor.setFrame(False)
        return editor

    def _chooser(self, parent: QWidget, names: Mapping[str, str]) -> QComboBox:
        """A code can be typed, and so can the first letters of its name."""
        box = QComboBox(parent)
        box.addItems(["", *names.values()])
        box.setEditable(True)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setMaxVisibleItems(20)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
        box.activated.connect(lambda _row: self.commitData.emit(box))
        return box

    def eventFilter(self, editor: Any, event: Any) -> bool:
        # Some platforms give the focus to the list of numbers, which must not end the editing.
        if event.type() == QEvent.Type.FocusOut and isinstance(editor, PointEdit) and editor.is_offering:
            return False
        return bool(super().eventFilter(editor, event))

    def setEditorData(self, editor: Any, index: QModelIndex) -> None:
        model, text = index.model(), index.data()
        if isinstance(editor, QComboBox):
            # Each trial of the step asks again, and must not wipe what is being chosen.
            if not editor.property("is_filled"):
                editor.setProperty("is_filled", True)
                editor.setCurrentIndex(max(editor.findText(text), 0))
                editor.setEditText(text)
                editor.lineEdit().selectAll()
            return
        name = model.columns[index.column()].name
        if name in model.form.choices:
            editor.setCompleter(QCompleter(list(map(tr, model.form.choices[name].options)), editor))
            editor.completer().setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        if not editor.isModified():
            editor.setText(text or (model.proposed_number() if name in model.form.numbered else ""))
            editor.selectAll()


class TypedTable(QTableView):
    """Tab goes on to the next cell. Enter passes over those that a row has no use for, or that stay as above."""

    pasted = pyqtSignal(str)

    def __init__(self, model: TypedModel) -> None:
        super().__init__()
        self.rows = model
        self.setModel(model)
        self.setItemDelegate(_CellEditor(self))
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.AnyKeyPressed | triggers.DoubleClicked | triggers.EditKeyPressed)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        if model.form.placed:
            # It stands beside the map, where stretched columns would be too narrow to read.
            self.horizontalHeader().setMinimumSectionSize(12 * self.fontMetrics().horizontalAdvance("0"))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setCurrentIndex(model.index(0, 0))

    def sizeHint(self) -> QSize:
        """Small, since it takes whatever room the settings leave."""
        return QSize(0, 5 * self.verticalHeader().defaultSectionSize())

    def commit(self) -> None:
        """Takes what is being typed."""
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def may_close(self, kept: Sequence[Mapping[str, str]] = (), *, has_more: bool = False) -> bool:
        """Asks the user if closing would lose something that is typed, beyond the rows that are `kept`.

        The window `has_more` to lose if something is typed outside the table.
        """
        self.commit()
        buttons, question = QMessageBox.StandardButton, tr("Throw away what you have typed?")
        return (self.rows.typed() == tuple(kept) and not has_more) or bool(
            QMessageBox.question(self, "Smernik", question, buttons.Discard | buttons.Cancel) == buttons.Discard
        )

    def put_place(self, y: str, x: str) -> None:
        """Into a row that has none, whose first cell is then typed."""
        self.commit()
        row = self.rows.first_without_place(max(self.currentIndex().row(), 0))
        self.rows.put(row, [{"y": y, "x": x}])
        self.setCurrentIndex(self.rows.index(row, 0))
        self.setFocus()

    def remove_selected(self, *_arguments: Any) -> None:
        row = self.currentIndex().row()
        self.rows.remove([index.row() for index in self.selectedIndexes()])
        self.setCurrentIndex(self.rows.index(min(row, self.rows.rowCount() - 1), 0))

    def insert_row(self, *_arguments: Any) -> None:
        row = max(self.currentIndex().row(), 0)
        self.rows.insert_before(row)
        self.setCurrentIndex(self.rows.index(row, 0))
        self.setFocus()

    def closeEditor(self, editor: Any, hint: Any) -> None:
        is_by_enter = hint == _Hint.SubmitModelCache
        super().closeEditor(editor, _Hint.NoHint if is_by_enter else hint)
        if is_by_enter:
            self._go_on()

    def _go_on(self) -> None:
        if self.currentIndex().isValid():
            self.setCurrentIndex(self.rows.after(self.currentIndex()))
            self.edit(self.currentIndex())

    def keyPressEvent(self, event: Any) -> None:
        is_plain = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit(QApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.key() == Qt.Key.Key_Delete:
            for index in self.selectedIndexes():
                self.rows.setData(index, "")
        elif event.key() in ENTER_KEYS and is_plain:
            # An open editor has passed the key on, and closes by itself.
            if self.state() != QAbstractItemView.State.EditingState:
                self._go_on()
        elif event.key() in ENTER_KEYS:
            # It is the dialog's. Qt would swallow it while a cell is open.
            event.ignore()
        else:
            super().keyPressEvent(event)
            cell = self.currentIndex()
            is_for_a_number = cell.isValid() and self.rows.columns[cell.column()].name in self.rows.form.numbered
            if event.key() == Qt.Key.Key_Tab and is_for_a_number and not cell.data():
                # Its editor proposes the number.
                self.edit(cell)

    def _copy(self) -> None:
        lines: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes()):
            lines.setdefault(index.row(), []).append(index.data())
        QApplication.clipboard().setText("".join("\t".join(cells) + "\n" for cells in lines.values()))

"""The small widgets that the calculator and the job panel share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFileDialog,
    QGridLayout,
    QLabel,
    QLineEdit,
    QMessageBox,
    QToolButton,
    QWidget,
)

from ..core.reading.parsing import parse_number
from ..i18n import tr

# Each has its own background, so it reads in a dark theme too.
FAILURE = "color:#8a1c12; background-color:#fde7e4"
WARNING = "color:#6b4500; background-color:#fff3d1"
SUCCESS = "color:#17552b; background-color:#e2f4e6"


class BadSetting(ValueError):
    """Its text is a sentence for the user."""


def note_html(text: str, style: str = "") -> str:
    return f'<table width="100%" cellpadding="4"><tr><td style="{style}">{escape(text)}</td></tr></table>' * bool(text)


def table_html(rows: Iterable[Iterable[str]], sides: Sequence[str]) -> str:
    """The cells are HTML already. `sides` has the alignment of each column."""
    td = '<td align="{}" style="padding:0 3px">{}</td>'
    lines = ("".join(map(td.format, sides, row)) for row in rows)
    return f'<table width="100%" cellspacing="4">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def tint(role: int, *, is_failed: bool, is_warned: bool) -> QColor | None:
    """Returns the background or the text colour of a table's row. A dark theme's own text would be white on it."""
    if not (is_failed or is_warned):
        return None
    if role == Qt.ItemDataRole.BackgroundRole:
        return QColor("#f9d3d0" if is_failed else "#fdeec2")
    return QColor("black") if role == Qt.ItemDataRole.ForegroundRole else None


def tip(text: str) -> str:
    """Qt would take a tooltip that looks like markup for markup."""
    return f"<p>{escape(text)}</p>" * bool(text)


def rich_label() -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.RichText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setWordWrap(True)
    return label


def tool_button(icon: str, name: str) -> QToolButton:
    button = QToolButton()
    button.setIcon(QgsApplication.getThemeIcon(icon))
    button.setToolTip(name)
    button.setAccessibleName(name)
    button.setAutoRaise(True)
    return button


def label_for(widget: QWidget, text: str) -> QLabel:
    label = QLabel(text)
    label.setBuddy(widget)
    return label


class SettingsBox(QgsCollapsibleGroupBoxBasic):
    """A field for each of some Processing parameters. It opens with the values that their own dialog would."""

    changed = pyqtSignal()

    def __init__(self, title: str, definitions: Sequence[Any], *, is_collapsed: bool = True) -> None:
        super().__init__(title)
        self._definitions = definitions
        self.widgets: dict[str, Any] = {}
        grid = QGridLayout(self)
        grid.setColumnStretch(0, 3)
        grid.setColumnStretch(1, 1)
        for row, definition in enumerate(definitions):
            if definition.type() == "enum":
                widget = QComboBox()
                widget.addItems(definition.options())
                widget.currentIndexChanged.connect(self.changed)
            elif definition.type() == "boolean":
                widget = QCheckBox()
                widget.toggled.connect(self.changed)
            else:
                widget = QLineEdit()
                widget.textChanged.connect(self.changed)
            self.widgets[definition.name()] = widget
            label = label_for(widget, definition.description())
            label.setWordWrap(True)
            grid.addWidget(label, row, 0)
            grid.addWidget(widget, row, 1)
        self.show_values({definition.name(): definition.defaultValueForGui() for definition in definitions})
        self.setCollapsed(is_collapsed)

    def show_values(self, values: Mapping[str, Any]) -> None:
        for name in values.keys() & self.widgets.keys():
            widget, value = self.widgets[name], values[name]
            if isinstance(widget, QComboBox):
                widget.setCurrentIndex(value)
            elif isinstance(widget, QCheckBox):
                widget.setChecked(value)
            elif isinstance(value, (int, float)):
                widget.setText(f"{value:.10g}")
            else:
                widget.setText(value if isinstance(value, str) else "")

    def values(self) -> dict[str, Any]:
        return {definition.name(): self._value(definition) for definition in self._definitions}

    def _value(self, definition: Any) -> Any:
        widget = self.widgets[definition.name()]
        if not isinstance(widget, QLineEdit):
            return widget.currentIndex() if isinstance(widget, QComboBox) else widget.isChecked()
        text = widget.text().strip()
        if definition.type() != "number" or not (text or isinstance(definition.defaultValue(), (int, float))):
            return text
        number = parse_number(text)
        if number != number or not definition.checkValueIsAcceptable(number):
            raise BadSetting(tr("{setting} cannot be “{value}”.", setting=definition.description(), value=text))
        return number


def path_to_save(parent: QWidget, title: str, proposed: Path, file_filter: str) -> Path | None:
    """Asks for a name. It always has the proposed suffix, so that no slip replaces a file of another kind."""
    chosen, _filter = QFileDialog.getSaveFileName(parent, title, str(proposed), file_filter)
    if not chosen or chosen.lower().endswith(proposed.suffix):
        return Path(chosen) if chosen else None
    # The file dialog has asked about the name without its suffix.
    path = Path(chosen + proposed.suffix)
    if path.exists():
        answer = QMessageBox.question(parent, title, tr("{name} exists. Replace it?", name=path.name))
        return path if answer == QMessageBox.StandardButton.Yes else None
    return path

"""The attribute table: headers, words in the user's language, decimals and tinted rows. No stored value changes."""

from __future__ import annotations

import sys

from qgis.core import QgsConditionalStyle, QgsEditorWidgetSetup, QgsValueMapFieldFormatter
from qgis.PyQt.QtGui import QColor

from ...core.problems import FAILED, OK, WARNING
from ...core.table import Kind, unit_of
from ...i18n import field_label, status_name, value_name
from ...i18n.value_names import VALUE_NAMES
from .subject import Subject, has_status

_TINTS = {FAILED: "#f9d3d0", WARNING: "#fdeec2"}
_LETTER_PIXELS, _LETTERS_THAT_FIT, _NOTE_LETTERS = 8, 13, 80
_MOST_WORDS = 200
_MOSTLY_NUMBERS = ("acc_class", "suggest")
"""These get a list of names only where a row holds a word."""


def describe_columns(subject: Subject) -> None:
    layer = subject.layer
    table = layer.attributeTableConfig()
    places = {column.name.lower(): place for place, column in enumerate(table.columns())}
    for name, field in subject.own.items():
        unit = unit_of(field, subject.angle_unit)
        header = f"{field_label(field)} [{unit}]" if unit else field_label(field)
        layer.setFieldAlias(subject.index[name], header)
        words = (
            _name_values(subject, name) if name in VALUE_NAMES and name != "status" and field.kind is Kind.TEXT else []
        )
        letters = _NOTE_LETTERS if name == "note" else max(map(len, [header, *words]))
        if letters > _LETTERS_THAT_FIT:
            table.setColumnWidth(places[name], letters * _LETTER_PIXELS)
    layer.setAttributeTableConfig(table)
    if subject.has("status"):
        names = [{status_name(status): status} for status in (OK, WARNING, FAILED)]
        layer.setEditorWidgetSetup(subject.index["status"], QgsEditorWidgetSetup("ValueMap", {"map": names}))
        layer.conditionalStyles().setRowStyles([_tint(status) for status in _TINTS])


def _name_values(subject: Subject, name: str) -> list[str]:
    """Shows a field's English words by their names. Returns the names of those that the layer has."""
    layer, index = subject.layer, subject.index[name]
    # QGIS puts a value that the map lacks in brackets, so the map also holds whatever else the layer has.
    values = layer.uniqueValues(index, _MOST_WORDS + 1)
    stored = sorted(value for value in values if isinstance(value, str))
    words = dict.fromkeys(stored if name in _MOSTLY_NUMBERS else [*VALUE_NAMES[name], *stored])
    names = {word: value_name(name, word) for word in words}
    if len(values) > _MOST_WORDS or all(shown == word for word, shown in names.items()):
        return []
    entries = [*({shown: word} for word, shown in names.items()), {"": QgsValueMapFieldFormatter.NULL_VALUE}]
    layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": entries}))
    return [names[word] for word in stored]


def round_columns(subject: Subject) -> None:
    layer, largest = subject.layer, sys.float_info.max
    form = layer.editFormConfig()
    for name, field in subject.own.items():
        index = subject.index[name]
        if field.kind not in (Kind.TEXT, Kind.INTEGER) and layer.fields().at(index).isNumeric():
            options = {"Precision": field.decimals, "Min": -largest, "Max": largest, "AllowNull": True}
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("Range", {**options, "Style": "SpinBox"}))
            # A form would otherwise store the rounded number whenever any other field is edited.
            form.setReadOnly(index, True)
    layer.setEditFormConfig(form)


def _tint(status: str) -> QgsConditionalStyle:
    style = QgsConditionalStyle(has_status(status))
    style.setName(status_name(status))
    style.setBackgroundColor(QColor(_TINTS[status]))
    # A dark theme's own text would be white.
    style.setTextColor(QColor("black"))
    return style

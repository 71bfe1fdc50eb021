"""The attribute table: headers, decimals and tinted rows. No stored value changes."""

from __future__ import annotations

import sys

from qgis.core import QgsConditionalStyle, QgsEditorWidgetSetup
from qgis.PyQt.QtGui import QColor

from ...core.problems import FAILED, OK, WARNING
from ...core.table import Kind, unit_of
from ...i18n import field_label, status_name
from .subject import Subject, has_status

_TINTS = {FAILED: "#f9d3d0", WARNING: "#fdeec2"}
_LETTER_PIXELS, _LETTERS_THAT_FIT, _NOTE_LETTERS = 8, 13, 80


def describe_columns(subject: Subject) -> None:
    layer = subject.layer
    table = layer.attributeTableConfig()
    places = {column.name.lower(): place for place, column in enumerate(table.columns())}
    for name, field in subject.own.items():
        unit = unit_of(field, subject.angle_unit)
        header = f"{field_label(field)} [{unit}]" if unit else field_label(field)
        layer.setFieldAlias(subject.index[name], header)
        letters = _NOTE_LETTERS if name == "note" else len(header)
        if letters > _LETTERS_THAT_FIT:
            table.setColumnWidth(places[name], letters * _LETTER_PIXELS)
    layer.setAttributeTableConfig(table)
    if subject.has("status"):
        names = [{status_name(status): status} for status in (OK, WARNING, FAILED)]
        layer.setEditorWidgetSetup(subject.index["status"], QgsEditorWidgetSetup("ValueMap", {"map": names}))
        layer.conditionalStyles().setRowStyles([_tint(status) for status in _TINTS])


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

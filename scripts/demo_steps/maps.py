"""Draws the demo's results with QGIS's renderer: a sheet of small labelled maps, and the map of a survey."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    QgsBearingUtils,
    QgsCoordinateTransformContext,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QPoint, QRect, QSize, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter, QPolygon

_FONT = "DejaVu Sans"
_INK, _BLUE, _RED, _PAPER, _RULE = "#22303c", "#1f4e79", "#d1401a", "#f6f8fa", "#d5dbe1"
_COLUMNS, _WIDTH, _HEIGHT, _GAP = 3, 500, 470, 16
_TITLE, _CAPTION = 44, 56
_SURVEY_WIDTH, _SURVEY_HEIGHT, _PLAN_HEIGHT = 1800, 1000, 1130


@dataclass(frozen=True)
class Panel:
    title: str
    caption: Sequence[str]
    known: QgsVectorLayer
    lines: QgsVectorLayer
    new: QgsVectorLayer | None


def draw_sheet(panels: Sequence[Panel], title: str, note: str, path: Path) -> None:
    rows = len(panels) // _COLUMNS + 1
    sheet = QImage(_COLUMNS * (_WIDTH + _GAP) + _GAP, rows * (_HEIGHT + _GAP) + _GAP, QImage.Format.Format_RGB32)
    sheet.fill(QColor("white"))
    cells = [
        QRect(_GAP + column * (_WIDTH + _GAP), _GAP + row * (_HEIGHT + _GAP), _WIDTH, _HEIGHT)
        for row in range(rows)
        for column in range(_COLUMNS)
    ]
    painter = QPainter(sheet)
    for panel, cell in zip(panels, cells):
        _draw_panel(painter, panel, cell)
    _draw_legend(painter, title, note, cells[len(panels)])
    painter.end()
    _save(sheet, path)


def draw_survey(layers: Mapping[str, QgsVectorLayer], title: str, summary: Sequence[str], path: Path) -> None:
    """`layers` are `known`, and compute_survey's `points, lines, ellipses, control`."""
    scale = next(layers["ellipses"].getFeatures())["scale"]
    pale = {"color": "209,64,26,40", "outline_color": _RED, "outline_width": "0.25"}
    entries = (
        ("known point", "known", "", _known_symbol(), _labels("id", 11, _INK, bold=True)),
        ("adjusted point", "points", "method = 'adjustment'", _new_symbol(), _labels("id", 11, _RED, bold=True)),
        ("detail point", "points", "method != 'adjustment'", _dot_symbol(), _labels("id", 6.5, _INK, gap=0.8)),
        (f"error ellipse, {scale:g}×", "ellipses", "", QgsFillSymbol.createSimple(pale), None),
        ("blunder, left out", "control", "status = 'failed'", _stroke("#e69500", 0.9), None),
        ("control sight", "control", "", _stroke(_BLUE, 0.35), None),
        ("polar sight", "lines", "", _stroke(_RULE, 0.15), None),
    )
    sheet = QImage(_SURVEY_WIDTH, _SURVEY_HEIGHT, QImage.Format.Format_RGB32)
    sheet.fill(QColor("white"))
    painter, drawn = QPainter(sheet), []
    for place, (text, table, subset, symbol, labels) in enumerate(entries):
        key = sheet.rect().adjusted(24 + 250 * place, _SURVEY_HEIGHT - 40, 0, 0)
        painter.drawImage(key.topLeft(), symbol.asImage(QSize(36, 22)))
        _write(painter, key.adjusted(46, 1, 0, 0), text, 17, _INK)
        drawn.append(layers[table].materialize(QgsFeatureRequest().setFilterExpression(subset or "true")))
        _style(drawn[-1], symbol, labels)
    frame = sheet.rect().adjusted(0, 130, 0, -56)
    _draw_map(painter, _framed(drawn, layers["points"], 1.16, frame.size()), frame, sheet.rect().adjusted(0, 130, 0, 0))
    _write(painter, sheet.rect().adjusted(24, 16, 0, 0), title, 28, _BLUE, bold=True)
    _write(painter, sheet.rect().adjusted(24, 58, 0, 0), "\n".join(summary), 17, _INK)
    painter.end()
    _save(sheet, path)


def draw_site_plan(layers: Sequence[QgsVectorLayer], shown: QgsRectangle, title: str, note: str, path: Path) -> None:
    """The layers have their styles, and are listed from the top down."""
    sheet = QImage(_SURVEY_WIDTH, _PLAN_HEIGHT, QImage.Format.Format_RGB32)
    sheet.fill(QColor("white"))
    frame, painter = sheet.rect().adjusted(24, 24, -24, -110), QPainter(sheet)
    block = QRect(frame.left(), frame.bottom() + 16, frame.width(), 80)
    settings = _framed(layers, layers[0], 1, frame.size())
    settings.setExtent(shown)
    settings.setBackgroundColor(QColor("white"))
    settings.setOutputDpi(130)
    _draw_map(painter, settings, frame, block.translated(0, 14), metres=50)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(_INK))
    painter.drawRect(frame)
    _write(painter, block, title, 32, _INK, bold=True)
    _write(painter, block.adjusted(0, 46, 0, 0), note, 18, _INK)
    # In S-JTSK the grid is turned against the meridian.
    painter.translate(block.right() - 430, block.top() + 48)
    painter.rotate(QgsBearingUtils.bearingTrueNorth(layers[0].crs(), QgsCoordinateTransformContext(), shown.center()))
    painter.setBrush(QColor(_INK))
    painter.drawPolygon(QPolygon([QPoint(0, -28), QPoint(12, 24), QPoint(0, 14), QPoint(-12, 24)]))
    _write(painter, QRect(-8, -52, 30, 24), "N", 20, _INK, bold=True)
    painter.end()
    _save(sheet, path)


def _save(sheet: QImage, path: Path) -> None:
    if not sheet.save(str(path)):
        raise OSError(f"Cannot write {path}")


def _draw_panel(painter: QPainter, panel: Panel, cell: QRect) -> None:
    frame = cell.adjusted(0, _TITLE, 0, -_CAPTION)
    painter.fillRect(cell, QColor(_PAPER))
    layers = _styled_layers(panel)
    _draw_map(painter, _framed(layers, layers[-1], 1.22, frame.size()), frame, cell)
    painter.setPen(QColor(_RULE))
    painter.drawRect(cell)
    _write(painter, cell.adjusted(16, 12, 0, 0), panel.title, 19, _BLUE, bold=True)
    _write(painter, cell.adjusted(16, _HEIGHT - _CAPTION + 8, 0, 0), "\n".join(panel.caption), 15, _INK)


def _draw_map(painter: QPainter, settings: QgsMapSettings, frame: QRect, cell: QRect, metres: int = 0) -> None:
    """The scale bar goes in the top right corner of `cell`."""
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    painter.drawImage(frame.topLeft(), job.renderedImage())
    metres = metres or 100 * max(1, round(settings.mapUnitsPerPixel()))
    right, bottom = cell.right() - 16, cell.top() + 34
    left = right - round(metres / settings.mapUnitsPerPixel())
    painter.fillRect(left, bottom, right - left, 2, QColor(_INK))
    _write(painter, QRect(right - 40, bottom - 17, 60, 17), f"{metres} m", 12, _INK)


def _styled_layers(panel: Panel) -> list[QgsVectorLayer]:
    """From the top down, so the lines are last."""
    # A line sighted from both ends is drawn once.
    sights = {frozenset((line["station"], line["target"])): line.id() for line in panel.lines.getFeatures()}
    used = frozenset().union(*sights)
    lines = _copied(panel.lines, sights.values())
    known = _copied(panel.known, (point.id() for point in panel.known.getFeatures() if point["id"] in used))
    _style(known, _known_symbol(), _labels("id", 11, _INK, bold=True))
    text = "format_number(bearing, 4, 'en') || 'ᵍ   ' || replace(format_number(distance, 2, 'en'), ',', '') || ' m'"
    along = _labels(text, 8.5, _BLUE)
    along.placement, along.dist = QgsPalLayerSettings.Placement.Line, 1.5
    _style(lines, _line_symbol(), along)
    layers = [known, lines]
    if panel.new is not None:
        _style(panel.new, _new_symbol(), _labels("id", 11, _RED, bold=True))
        layers.insert(0, panel.new)
    return layers


def _copied(layer: QgsVectorLayer, features: Iterable[int]) -> QgsVectorLayer:
    """A copy, since a subset string makes QGIS 3.22 put the GeoPackage into WAL mode, and then find no extent."""
    return layer.materialize(QgsFeatureRequest().setFilterFids(list(features)))


def _framed(layers: Sequence[QgsVectorLayer], subject: QgsVectorLayer, room: float, size: QSize) -> QgsMapSettings:
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(subject.crs())
    settings.setBackgroundColor(QColor(_PAPER))
    settings.setOutputSize(size)
    settings.setOutputDpi(96)
    extent = subject.extent()
    extent.scale(room)
    settings.setExtent(extent)
    return settings


def _draw_legend(painter: QPainter, title: str, note: str, cell: QRect) -> None:
    _write(painter, cell.adjusted(40, 90, 0, 0), "Smernik", 40, _BLUE, bold=True)
    _write(painter, cell.adjusted(40, 145, 0, 0), title, 22, _INK)
    entries = {"known point": _known_symbol(), "computed point": _new_symbol(), "bearing, distance": _line_symbol()}
    for place, (text, symbol) in enumerate(entries.items()):
        row = cell.adjusted(40, 210 + 38 * place, 0, 0)
        painter.drawImage(row.topLeft(), symbol.asImage(QSize(40, 22)))
        _write(painter, row.adjusted(56, 1, 0, 0), text, 17, _INK)
    _write(painter, cell.adjusted(40, 340, 0, 0), note, 15, _INK)


def _known_symbol() -> QgsSymbol:
    return QgsMarkerSymbol.createSimple(
        {"name": "equilateral_triangle", "size": "5", "color": "white", "outline_color": _INK, "outline_width": "0.45"}
    )


def _new_symbol() -> QgsSymbol:
    return QgsMarkerSymbol.createSimple(
        {"size": "3.8", "color": _RED, "outline_color": "white", "outline_width": "0.5"}
    )


def _dot_symbol() -> QgsSymbol:
    return QgsMarkerSymbol.createSimple({"size": "1.4", "color": _INK, "outline_style": "no"})


def _stroke(colour: str, width: float) -> QgsSymbol:
    return QgsLineSymbol.createSimple({"color": colour, "width": str(width)})


def _line_symbol() -> QgsSymbol:
    """An arrow, because a bearing holds for one direction."""
    symbol = _stroke(_BLUE, 0.4)
    head = QgsMarkerLineSymbolLayer.create({"placement": "centralpoint", "rotate": "1"})
    style = {"name": "arrowhead", "size": "2.8", "outline_color": _BLUE, "outline_width": "0.45"}
    head.setSubSymbol(QgsMarkerSymbol.createSimple(style))
    symbol.appendSymbolLayer(head)
    return symbol


def _style(layer: QgsVectorLayer, symbol: QgsSymbol, labels: QgsPalLayerSettings | None) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels) if labels else None)
    layer.setLabelsEnabled(labels is not None)


def _labels(
    expression: str, points: float, colour: str, *, bold: bool = False, gap: float = 2.6
) -> QgsPalLayerSettings:
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setColor(QColor(_PAPER))
    halo.setSize(0.7)
    text = QgsTextFormat()
    text.setFont(_font(12, bold))
    text.setSize(points)
    text.setColor(QColor(colour))
    text.setBuffer(halo)
    labels = QgsPalLayerSettings()
    labels.fieldName, labels.isExpression, labels.dist = expression, True, gap
    labels.priority, labels.displayAll = 10 if bold else 3, bold
    labels.setFormat(text)
    return labels


def _font(pixels: int, bold: bool) -> QFont:
    font = QFont(_FONT)
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


def _write(painter: QPainter, box: QRect, text: str, pixels: int, colour: str, *, bold: bool = False) -> None:
    painter.setFont(_font(pixels, bold))
    painter.setPen(QColor(colour))
    painter.drawText(box, Qt.AlignmentFlag.AlignLeft, text)

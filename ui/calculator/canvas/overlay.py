"""The figure and the result, drawn over the map."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCircle, QgsCoordinateTransform, QgsCsException, QgsPoint, QgsPointXY, QgsProject, QgsRectangle
from qgis.gui import QgsMapCanvas, QgsMapCanvasItem
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from ....algorithms.job.calculator.answer import Answer, Question
from ....core.arrays import Points
from ....core.points.numbers import short_numbers
from ....i18n import tr
from ....layers.axes import Axes
from ..wording import map_labels

KNOWN, NEW, DOUBTFUL, OTHER, CIRCLE = "#1f4e79", "#17803d", "#c96a00", "#6f7780", "#c62828"
_CIRCLE_SEGMENTS = 1440
_TRIANGLE = ((0, -8), (7, 5), (-7, 5))


@dataclass(frozen=True)
class Stroke:
    points: list[QgsPointXY]
    colour: str
    dashed: bool
    width: float = 1.5


@dataclass(frozen=True)
class Mark:
    point: QgsPointXY
    label: str
    colour: str
    has_symbol: bool = True


def to_canvas(canvas: QgsMapCanvas, axes: Axes) -> QgsCoordinateTransform:
    return QgsCoordinateTransform(axes.crs, canvas.mapSettings().destinationCrs(), QgsProject.instance())


class Overlay(QgsMapCanvasItem):
    """Covers the whole canvas. `strokes` and `marks` are in the canvas's CRS."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._frame = QRectF()
        self.strokes: list[Stroke] = []
        self.marks: list[Mark] = []
        self.setZValue(90)

    def clear(self) -> None:
        self.strokes, self.marks = [], []
        self.updatePosition()

    def show_answer(self, question: Question | None, answer: Answer) -> None:
        self.clear()
        try:
            if question:
                self._place(question, answer)
        except QgsCsException:
            # The canvas's CRS does not reach there. The dock still shows the numbers.
            self.clear()

    def extent(self) -> QgsRectangle:
        xs, ys = zip(*((mark.point.x(), mark.point.y()) for mark in self.marks))
        return QgsRectangle(min(xs), min(ys), max(xs), max(ys))

    def _place(self, question: Question, answer: Answer) -> None:
        sketch, axes = answer.sketch, answer.axes
        if sketch is None or axes is None:
            return
        transform = to_canvas(self._canvas, axes)

        def placed(yx: Points) -> list[QgsPointXY]:
            return [transform.transform(QgsPointXY(*pair)) for pair in axes.to_layer(yx).tolist()]

        def mark_points(columns: Any, labels: list[str], colour: str) -> None:
            points = placed(np.column_stack([columns["y"], columns["x"]]))
            self.marks += [Mark(point, label, colour) for point, label in zip(points, labels)]

        for y, x, radius in () if sketch.circles is None else sketch.circles.tolist():
            if np.isfinite([y, x, radius]).all():
                ring = QgsCircle(QgsPoint(y, x), radius).points(_CIRCLE_SEGMENTS)
                self.strokes.append(Stroke(placed(np.array([(p.x(), p.y()) for p in (*ring, ring[0])])), CIRCLE, True))
        self.strokes += [Stroke(placed(path), OTHER, True) for path in sketch.paths]
        sights = np.zeros((0, 2, 2)) if sketch.sights is None else sketch.sights
        self.strokes += [Stroke(placed(sight), KNOWN, False) for sight in sights]
        if sketch.known:
            names = short_numbers(sketch.known.ids)
            self.marks += [Mark(point, name, KNOWN) for point, name in zip(placed(sketch.known.yx), names)]
        for label, other in answer.others.items():
            mark_points(other.columns, [tr("other solution ({choice})", choice=label)] * len(other), OTHER)
        if answer.result is not None:
            labels, colour = map_labels(question, answer.result), DOUBTFUL if answer.warnings else NEW
            if question.task.new:
                mark_points(answer.result.columns, labels, colour)
            else:
                middles = np.array([*sights.mean(axis=1), *(ring[1:].mean(axis=0) for ring in sketch.paths)])
                self.marks += [
                    Mark(at, label, colour, False) for at, label in zip(placed(middles.reshape(-1, 2)), labels)
                ]

    def updatePosition(self) -> None:
        self.prepareGeometryChange()
        self._frame = QRectF(0, 0, self._canvas.width(), self._canvas.height())
        self.update()

    def boundingRect(self) -> QRectF:
        return self._frame

    def paint(self, painter: QPainter, *_options: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for stroke in self.strokes:
            line = QPolygonF([self.toCanvasCoordinates(point) for point in stroke.points])
            style = Qt.PenStyle.DashLine if stroke.dashed else Qt.PenStyle.SolidLine
            # The pale line under each keeps it visible on an aerial photograph.
            for pen in (
                QPen(QColor(255, 255, 255, 170), stroke.width + 2),
                QPen(QColor(stroke.colour), stroke.width, style),
            ):
                painter.setPen(pen)
                painter.drawPolyline(line)
        font = QFont(self._canvas.font())
        font.setBold(True)
        painter.setFont(font)
        for mark in self.marks:
            self._paint_mark(painter, mark, QFontMetricsF(font))

    def _paint_mark(self, painter: QPainter, mark: Mark, metrics: QFontMetricsF) -> None:
        at, colour = self.toCanvasCoordinates(mark.point), QColor(mark.colour)
        if not self._frame.contains(at):
            return
        painter.setPen(QPen(colour if mark.colour == OTHER else QColor("white"), 1.5))
        painter.setBrush(QColor("white") if mark.colour == OTHER else colour)
        if mark.colour == KNOWN:
            painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in _TRIANGLE]))
        elif mark.has_symbol:
            painter.drawEllipse(at, 6, 6)
        if not mark.label:
            return
        box = QRectF(0, 0, metrics.horizontalAdvance(mark.label) + 10, metrics.height() + 2)
        box.moveBottomLeft(at + QPointF(4, -5))
        if box.right() > self._frame.right():
            box.moveRight(at.x() - 4)
        painter.setPen(QPen(colour, 1))
        painter.setBrush(QColor(255, 255, 255, 255))
        painter.drawRoundedRect(box, 3, 3)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, mark.label)

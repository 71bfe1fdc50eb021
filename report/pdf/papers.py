"""Paints a paper's pages: as PDF/A, or as the picture that lies under the labels of a print layout."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, partial

from qgis.PyQt.QtCore import QBuffer, QPointF, QRectF, QSize, QSizeF, Qt
from qgis.PyQt.QtGui import QBrush, QColor, QPageLayout, QPageSize, QPainter, QPainterPath, QPdfWriter, QPen, QPolygonF
from qgis.PyQt.QtSvg import QSvgGenerator

from ..markup import printable
from ..paper.lettering import text_width
from ..paper.model import Page, Paper, Spot, Stroke, Text
from ..paper.signs import painted, texts_of
from .lines import DOTS_PER_INCH, MM, POINT, Type
from .printing import needed_family, pdf_writer

_HALF_A_DIGIT = 0.36


def paper_pdf(paper: Paper) -> bytes:
    """PDF/A-1b. It may be called from any thread."""
    family, buffer, painter = needed_family(), QBuffer(), QPainter()
    writer = pdf_writer(buffer, paper.title)
    try:
        for number, page in enumerate(paper.pages):
            _set_size(writer, page.size)
            writer.newPage() if number else painter.begin(writer)
            _paint(painter, [*painted(page), *(text for label in page.labels for text in texts_of(label))], family)
    finally:
        painter.end()
    return bytes(buffer.data())


def page_svg(page: Page) -> bytes:
    """All of it but the texts of its labels."""
    family, buffer, picture = needed_family(), QBuffer(), QSvgGenerator()
    width, height = page.size[0] * MM, page.size[1] * MM
    picture.setOutputDevice(buffer)
    picture.setResolution(DOTS_PER_INCH)
    picture.setSize(QSize(round(width), round(height)))
    picture.setViewBox(QRectF(0, 0, width, height))
    painter = QPainter(picture)
    try:
        _paint(painter, painted(page), family)
    finally:
        painter.end()
    return bytes(buffer.data())


def _set_size(writer: QPdfWriter, size: Spot) -> None:
    writer.setPageSize(QPageSize(QSizeF(min(size), max(size)), QPageSize.Unit.Millimeter))
    is_wide = size[0] > size[1]
    writer.setPageOrientation(QPageLayout.Orientation.Landscape if is_wide else QPageLayout.Orientation.Portrait)


def _paint(painter: QPainter, items: Iterable[Stroke | Text], family: str) -> None:
    type_of = cache(partial(Type, family))
    for item in items:
        if isinstance(item, Text):
            _write(painter, item, type_of(item.size * MM / POINT, bold=item.is_bold))
        else:
            _draw(painter, item)


def _draw(painter: QPainter, stroke: Stroke) -> None:
    pen, path = QPen(QColor(stroke.colour), stroke.width * MM), QPainterPath()
    pen.setCapStyle(Qt.PenCapStyle.FlatCap if stroke.dashes else Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if stroke.dashes:
        pen.setDashPattern([length / stroke.width for length in stroke.dashes])
    path.addPolygon(QPolygonF([QPointF(x * MM, y * MM) for x, y in stroke.path]))
    painter.setPen(pen)
    painter.setBrush(QBrush(QColor(stroke.fill)) if stroke.fill else QBrush())
    painter.drawPath(path)


def _write(painter: QPainter, text: Text, style: Type) -> None:
    words = printable(text.text)
    if not (words.strip() and (width := style.width(words))):
        return
    painter.save()
    painter.translate(text.at[0] * MM, text.at[1] * MM)
    painter.rotate(text.angle)
    if (squeezed := text_width(words, text.size, is_bold=text.is_bold) * MM / width) < 0.97:
        painter.scale(squeezed, 1.0)
    painter.setPen(QColor(text.colour))
    painter.setFont(style.font)
    painter.drawText(QPointF(-text.align * width, _HALF_A_DIGIT * style.size), words)
    painter.restore()

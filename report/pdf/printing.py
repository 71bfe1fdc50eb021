"""Breaks lines into pages, and paints them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from qgis.PyQt.QtCore import QBuffer, QByteArray, QCoreApplication, QIODevice, QLineF, QMarginsF, QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QGuiApplication, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter, QPen
from qgis.PyQt.QtSvg import QSvgRenderer

from ...core.files import Progress, unwatched
from ...core.problems import SurveyError
from ..markup import printable
from ..model import Protocol
from .lines import DOTS_PER_INCH, MM, WIDTH, Line, Type, Words, text_family
from .tables import INK
from .typesetting import Typesetter

_LEFT, _TOP, _HEIGHT = 18 * MM, 12 * MM, 270 * MM
"""The wider left margin is for a binder."""
_RULE = 0.15 * MM
Page = list[tuple[float, Line]]
"""Each line with its distance from the top."""


def render_pdf(protocol: Protocol, progress: Progress = unwatched) -> bytes:
    """PDF/A-1b. It may be called from any thread."""
    typesetter, buffer = Typesetter(needed_family()), QBuffer()
    pages = _pages(_watched(typesetter.lines(protocol), progress))
    writer = pdf_writer(buffer, protocol.title)
    painter = QPainter(writer)
    name = " – ".join(filter(None, [protocol.title, *(value for _label, value in protocol.particulars[:1])]))
    try:
        painter.translate(_LEFT, _TOP)
        for number, page in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            for top, line in (*page, (_HEIGHT + 3 * MM, _footer(name, number, len(pages), typesetter.small))):
                _paint(painter, line, top)
            progress(number / len(pages))
    finally:
        painter.end()
    return bytes(buffer.data())


def _watched(lines: Iterable[Line], progress: Progress) -> Iterator[Line]:
    for count, line in enumerate(lines):
        if count % 500 == 0:
            progress(0.0)
        yield line


def needed_family() -> str:
    family = text_family() if isinstance(QCoreApplication.instance(), QGuiApplication) else ""
    if not family:
        raise SurveyError("no_font")
    return family


def pdf_writer(buffer: QBuffer, title: str) -> QPdfWriter:
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPdfVersion(QPagedPaintDevice.PdfVersion.PdfVersion_A1b)
    writer.setResolution(DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(0, 0, 0, 0))
    writer.setTitle(printable(title))
    writer.setCreator("Smernik")
    return writer


def _pages(lines: Iterable[Line]) -> list[Page]:
    pages: list[Page] = [[]]
    used = 0.0
    for group in _kept_together(lines):
        together = sum(line.space_above + line.height for line in group)
        for line in group:
            # What would leave over half a page empty is not kept together.
            needs = together if line is group[0] and together < _HEIGHT * 0.6 else line.space_above + line.height
            if used and used + needs > _HEIGHT:
                pages.append([])
                used = 0.0
                for repeated in line.header:
                    pages[-1].append((used, repeated))
                    used += repeated.height
            used += line.space_above if used else 0.0
            pages[-1].append((used, line))
            used += line.height
    return pages


def _kept_together(lines: Iterable[Line]) -> Iterator[list[Line]]:
    group: list[Line] = []
    for line in lines:
        group.append(line)
        if not line.keeps_next:
            yield group
            group = []
    if group:
        yield group


def _footer(name: str, number: int, count: int, style: Type) -> Line:
    page = f"{number} / {count}"
    words = Words(0.0, style.wrapped(name, WIDTH - 20 * MM)[0], style), Words(WIDTH - style.width(page), page, style)
    return Line(style.height, words)


def _paint(painter: QPainter, line: Line, top: float) -> None:
    bottom = top + line.height
    if line.tint:
        painter.fillRect(QRectF(0, top, line.width, line.height), QColor(line.tint))
    for below, part in line.parts:
        _paint(painter, part, top + below)
    for picture in line.pictures:
        painter.save()
        area = QRectF(picture.left, top, picture.width, line.height)
        painter.setClipRect(area)
        QSvgRenderer(QByteArray(picture.svg.encode())).render(painter, area)
        painter.restore()
    # Inside the line, where the tint of the next one cannot cover it.
    for colour, level in ((line.rule_above, top), (line.rule_below, bottom - _RULE / 2)):
        if colour:
            painter.setPen(QPen(QColor(colour), _RULE))
            painter.drawLine(QLineF(0, level, line.width, level))
    painter.setPen(QPen(QColor(INK), _RULE))
    for left in line.uprights:
        painter.drawLine(QLineF(left, top, left, bottom))
    for left, text, style in line.words:
        painter.setFont(style.font)
        painter.drawText(QPointF(left, top + line.height / 2 + 0.34 * style.size), text)

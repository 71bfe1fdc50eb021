"""A print layout that shows a paper: each label is an item, over a locked picture of all the rest.

The layout holds its paper and its touch-ups, so it can be read again after the project was closed.
"""

from __future__ import annotations

import base64
import json
from collections.abc import Iterable, Iterator
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsLayoutItemLabel,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
)
from qgis.PyQt.QtCore import QRectF, QThread

from ....report.paper.model import Label, Page, Paper, Stroke, Text, View
from ....report.paper.touch_ups import TouchUps, as_plain, from_plain, frozen, touched_up, with_changes
from .items import key_of, label_of, show_label

STEP = "smernik/step"
"""The property of a job's layout that names its paper among the job's touch-ups."""
_PAPER, _TOUCH_UPS, _PICTURE = "smernik/paper", "smernik/touch_ups", "smernik/picture"
_ITEMS: dict[str, Any] = {kind.__name__: kind for kind in (Stroke, Text, Label)}


def is_paper(layout: Any) -> bool:
    return isinstance(layout, QgsPrintLayout) and bool(layout.customProperty(_PAPER))


def paper_layouts(project: QgsProject) -> list[QgsPrintLayout]:
    return list(filter(is_paper, project.layoutManager().printLayouts()))


def added_layout(project: QgsProject, name: str) -> QgsPrintLayout:
    """Under a name that no other has."""
    layout, manager = QgsPrintLayout(project), project.layoutManager()
    while manager.layoutByName(name):
        name += " (Smernik)"
    layout.setName(name)
    manager.addLayout(layout)
    return layout


def show_paper(layout: QgsPrintLayout, paper: Paper, touch_ups: TouchUps) -> None:
    """Items that the layout has already stay, so the user's selection does too."""
    # Imported here, so that a Qt without its SVG module still computes.
    from ....report.pdf.papers import page_svg
    from ....report.pdf.printing import needed_family

    shown, family, written = touched_up(paper, touch_ups), needed_family(), _written(paper)
    layout.undoStack().blockCommands(True)
    try:
        # Undoing an earlier move would put a label where it stood on another drawing.
        is_another = layout.customProperty(_PAPER) != written
        layout.setCustomProperty(_PAPER, written)
        layout.setCustomProperty(_TOUCH_UPS, json.dumps(as_plain(touch_ups)))
        _set_pages(layout, shown)
        labels = {key_of(item): item for item in _labels(layout)}
        pictures = {str(item.customProperty(_PICTURE)): item for item in _pictures(layout)}
        for number, page in enumerate(shown.pages):
            origin = layout.pageCollection().page(number).pos()
            picture = pictures.pop(str(number), None) or _added(layout, QgsLayoutItemPicture)
            _show_picture(picture, number, page_svg(page), QRectF(origin.x(), origin.y(), *page.size))
            for label in page.labels:
                item = labels.pop(label.key, None) or _added(layout, QgsLayoutItemLabel)
                show_label(item, label, (origin.x(), origin.y()), family)
        for item in (*labels.values(), *pictures.values()):
            layout.removeLayoutItem(item)
        if is_another:
            layout.undoStack().stack().clear()
    finally:
        layout.undoStack().blockCommands(False)


def is_showing(layout: QgsPrintLayout, paper: Paper, touch_ups: TouchUps) -> bool:
    return bool(layout.customProperty(_PAPER) == _written(paper) and shown_with(layout) == touch_ups)


def shown_with(layout: QgsPrintLayout) -> TouchUps:
    return from_plain(json.loads(layout.customProperty(_TOUCH_UPS)))


def touch_ups_of(layout: QgsPrintLayout) -> TouchUps:
    """Returns those that it was shown with, and what the user has done since."""
    found = (label_of(item) for item in _labels(layout) if item.isVisible())
    return with_changes(paper_of(layout), shown_with(layout), found)


def paper_of(layout: QgsPrintLayout) -> Paper:
    """Without the touch-ups."""
    title, pages = frozen(json.loads(layout.customProperty(_PAPER)))
    return Paper(
        title,
        [
            Page(size, [_ITEMS[kind](*each) for kind, each in items], view and View(*view))
            for size, items, view in pages
        ],
    )


def _written(paper: Paper) -> str:
    pages = [(page.size, [(type(item).__name__, item) for item in page.items], page.view) for page in paper.pages]
    return json.dumps([paper.title, pages])


def _set_pages(layout: QgsPrintLayout, paper: Paper) -> None:
    pages = layout.pageCollection()
    while pages.pageCount() > len(paper.pages):
        pages.deletePage(pages.pageCount() - 1)
    while pages.pageCount() < len(paper.pages):
        pages.addPage(QgsLayoutItemPage(layout))
    for number, page in enumerate(paper.pages):
        pages.page(number).setPageSize(QgsLayoutSize(*page.size))
    pages.reflow()


def _labels(layout: QgsPrintLayout) -> list[QgsLayoutItemLabel]:
    return [item for item in layout.items() if isinstance(item, QgsLayoutItemLabel)]


def _pictures(layout: QgsPrintLayout) -> Iterator[QgsLayoutItemPicture]:
    return (item for item in layout.items() if isinstance(item, QgsLayoutItemPicture) and item.customProperty(_PICTURE))


def _added(layout: QgsPrintLayout, kind: Any) -> Any:
    item = kind(layout)
    layout.addLayoutItem(item)
    return item


def _show_picture(picture: QgsLayoutItemPicture, page: int, svg: bytes, area: QRectF) -> None:
    path = "base64:" + base64.b64encode(svg).decode()
    picture.setCustomProperty(_PICTURE, str(page))
    picture.setResizeMode(QgsLayoutItemPicture.ResizeMode.Stretch)
    picture.attemptSetSceneRect(area)
    if picture.picturePath() != path:
        picture.setPicturePath(path, QgsLayoutItemPicture.Format.FormatSVG)
    picture.setLocked(True)


def has_window(context: Any) -> bool:
    """A step of a model is prepared and finished in the model's own thread, where no layout may be touched."""
    is_main_thread = QThread.currentThread() == QgsApplication.instance().thread()
    return is_main_thread and context.project() is not None and QgsApplication.platform() == "desktop"


def _by_title(project: QgsProject) -> dict[str, QgsPrintLayout]:
    """Those that runs from the toolbox have added."""
    return {paper_of(layout).title: layout for layout in paper_layouts(project) if not layout.customProperty(STEP)}


def touch_ups_in(project: QgsProject) -> dict[str, TouchUps]:
    return {title: touch_ups_of(layout) for title, layout in _by_title(project).items()}


def show_in(project: QgsProject, papers: Iterable[Paper]) -> None:
    """A paper takes the place of an earlier one with its title, and keeps that one's touch-ups."""
    earlier = _by_title(project)
    for paper in papers:
        layout = earlier.get(paper.title)
        touch_ups = touch_ups_of(layout) if layout else {}
        show_paper(layout or added_layout(project, paper.title), paper, touch_ups)

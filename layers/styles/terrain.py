"""The look of a terrain: its triangles, its contours, its findings and its volumes."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsFillSymbol, QgsPalLayerSettings

from ...core.problems import OK, WARNING
from ...i18n import status_name, tr
from .labels import along_line, beside_point, inside_polygon, set_labels
from .maps import style_polygons
from .subject import Subject, has_status
from .symbols import AMBER, GREY, RED, Entry, area, line, marker, set_legend

_BROWN = "#a8662b"
_BETWEEN_HEIGHTS = 120
"""Millimetres along a contour."""
_ON_THE_LINE = 1
"""A flag of placement. Its class has another name in each series of QGIS."""


def terrain_style(subject: Subject) -> Callable[[Subject], None] | None:
    """None if the layer is none of these."""
    styles = {
        ("z", "major"): _contours,
        ("slope", "status"): _triangles,
        ("cause", "point", "y"): _findings,
        ("above", "below"): _volumes,
    }
    return next((style for names, style in styles.items() if subject.has(*names) and subject.layer.isSpatial()), None)


def _contours(subject: Subject) -> None:
    entries = [Entry(tr("basic"), line(_BROWN, 0.15)), Entry(tr("major"), line(_BROWN, 0.4), '"major" = 1')]
    set_legend(subject.layer, entries)
    set_labels(subject.layer, _height('"major" = 1', 4), _height('"major" = 0', 1))


def _height(condition: str, priority: int) -> QgsPalLayerSettings:
    """It stands in the line, as on a map. Where there is no room for all, the major contours have theirs."""
    label = along_line(f'if({condition}, to_string(round("z", 3)), NULL)', _BROWN, 15, priority, curved=True)
    settings = label.lineSettings()
    settings.setPlacementFlags(type(settings.placementFlags())(_ON_THE_LINE))
    label.dist, label.repeatDistance = 0, _BETWEEN_HEIGHTS
    return label


def _triangles(subject: Subject) -> None:
    mesh = QgsFillSymbol.createSimple({"style": "no", "outline_color": GREY, "outline_width": "0.1"})
    doubted = Entry(status_name(WARNING), area(AMBER, 0.3), has_status(WARNING))
    set_legend(subject.layer, [Entry(status_name(OK), mesh), doubted])


def _findings(subject: Subject) -> None:
    set_legend(subject.layer, [Entry(tr("finding"), marker("diamond", RED, 4.2))])
    set_labels(subject.layer, beside_point("point", 8))


def _volumes(subject: Subject) -> None:
    style_polygons(subject)
    volumes = f"'+' || {subject.amount('above')} || '  −' || {subject.amount('below')}"
    set_labels(subject.layer, inside_polygon(volumes, True, 0.0))

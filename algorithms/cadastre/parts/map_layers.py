"""A cadastral map as layers in EPSG:5514: its parcels, its lines, and its numbers and marks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCircularString, QgsPoint, QgsVectorLayer, QgsWkbTypes

from ....core.arrays import texts
from ....core.cadastre.map import PLOT_NUMBER, CadastralMap, Corner, LabelKind, MapLine
from ....core.files import unwatched
from ....core.table import Field
from ....formats.vfk.parcels import parcels_of_map
from ....i18n import _
from ....layers.axes import usual_sjtsk
from ....layers.cadastre.parcels import parcel_shapes
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....layers.styles.cadastral_map import style_labels, style_lines, style_parcels
from ....report.fields.common import CODE
from ....report.protocols.office.vfk import MAP_PARCEL

_TEXT = Field("text", _("Text"))
_TILE = 200.0
"""Metres. The lines of one kind in a tile are one feature, which is many times faster to write and to draw."""
_FOR_PAPER = (LabelKind.NUMBER_BESIDE, LabelKind.ARROW)
"""On the screen, zooming in makes room for any number."""


@dataclass(frozen=True)
class MapLayer:
    label: str
    fields: tuple[Field, ...]
    draw: Callable[[CadastralMap], Features]
    style: Callable[[QgsVectorLayer], None]


def _labels(cadastral_map: CadastralMap) -> Features:
    labels = [each for each in cadastral_map.labels if each.kind not in _FOR_PAPER]
    words = [f"st. {each.text}" if each.code == PLOT_NUMBER else each.text for each in labels]
    columns = {CODE.name: texts([each.code for each in labels]), _TEXT.name: texts(words)}
    return Features(columns, shapes.points(usual_sjtsk(), np.reshape([each.yx for each in labels], (-1, 2))))


def _lines(cadastral_map: CadastralMap) -> Features:
    axes, tiles = usual_sjtsk(), defaultdict(list)
    for line in cadastral_map.lines:
        corners = _corners(line)
        tiles[line.code, corners[0][0] // _TILE, corners[0][1] // _TILE].append(corners)
    geometries = []
    for lines in tiles.values():
        ordinates = axes.to_layer(np.array([corner for corners in lines for corner in corners]))
        ends = np.cumsum(list(map(len, lines))).tolist()
        geometries.append(shapes.multiline([ordinates[start:end] for start, end in zip([0, *ends], ends)]))
    drawn = shapes.listed(axes.crs, QgsWkbTypes.Type.MultiLineString, geometries)
    return Features({CODE.name: texts([code for code, *_tile in tiles])}, drawn)


def _corners(line: MapLine) -> list[Corner]:
    if not line.is_arc:
        return [point.yx for point in line.points]
    arc = QgsCircularString()
    arc.setPoints([QgsPoint(*point.yx) for point in line.points])
    chords = arc.curveToLine()
    return [(vertex.x(), vertex.y()) for vertex in chords.vertices()]


def _parcels(cadastral_map: CadastralMap) -> Features:
    """One that does not close has only its lines and its number on the map."""
    parcels = parcels_of_map(cadastral_map.parcels, cadastral_map.labels, cadastral_map.units)
    rows, outlines = parcel_shapes(parcels, usual_sjtsk(), unwatched, as_curves=True)
    values = (parcels.ids, parcels.recorded, parcels.quality, parcels.units)
    return Features({field.name: column[rows] for field, column in zip(MAP_PARCEL, values)}, outlines)


MAP_LAYERS = {
    "labels": MapLayer(_("Cadastral map: numbers and marks"), (CODE, _TEXT), _labels, style_labels),
    "lines": MapLayer(_("Cadastral map: lines"), (CODE,), _lines, style_lines),
    "parcels": MapLayer(_("Cadastral map: parcels"), MAP_PARCEL, _parcels, style_parcels),
}
"""From the top down."""

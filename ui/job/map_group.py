"""The job on the map: one group, whose layers are tables of the job's file."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsLayerTreeGroup, QgsProject, QgsRenderContext, QgsVectorLayer

from ...i18n import _, tr
from ...layers.sources.opening import file_of
from ...layers.styles import style_layer
from .computing import POINTS, SIGHTS, STATIONS, TABLES

_MARK = "smernik/job"
_STATION_SIZE = 7.0
"""Millimetres."""
_NAMES = {POINTS: _("Known and computed points"), STATIONS: _("Stations"), SIGHTS: _("Sights")}
"""From the top of the group down."""


def job_layers(project: QgsProject) -> dict[str, QgsVectorLayer]:
    """By table. Of a layer that the user has duplicated, the first."""
    layers = (node.layer() for node in reversed(project.layerTreeRoot().findLayers()))
    return {layer.customProperty(_MARK): layer for layer in layers if layer is not None and layer.customProperty(_MARK)}


def job_in(project: QgsProject) -> Path | None:
    """QGIS keeps the layers' paths relative to the project, so they find the job after a move too."""
    return next((Path(str(file_of(layer)["path"])) for layer in job_layers(project).values()), None)


def show_job(project: QgsProject, path: Path, crs: QgsCoordinateReferenceSystem) -> None:
    """Layers that are there already are only read again, so they keep the user's styles and their place in layouts."""
    layers = job_layers(project)
    is_alone = all(layer.customProperty(_MARK) for layer in project.mapLayers().values())
    if (group := _group(project)) is None and len(layers) < len(_NAMES):
        group = project.layerTreeRoot().insertGroup(0, path.stem)
        group.setCustomProperty(_MARK, True)
    for table, name in _NAMES.items():
        layer, source = layers.get(table), f"{path}|layername={table}"
        if layer is None and group is not None:
            layer = _new_layer(source, table, tr(name))
            project.addMapLayer(layer, False)
            group.addLayer(layer).setExpanded(table == POINTS)
        elif layer is not None and (layer.crs() != crs or not layer.isValid()):
            layer.setDataSource(source, layer.name(), "ogr")
        else:
            continue
        layer.setCrs(crs)
        if is_alone:
            project.setCrs(crs)
    for layer in project.mapLayers().values():
        if layer.customProperty(_MARK):
            layer.reload()
            layer.triggerRepaint()


def remove_job(project: QgsProject) -> None:
    """Layers of the user's that were moved into the group stay."""
    project.removeMapLayers([layer.id() for layer in project.mapLayers().values() if layer.customProperty(_MARK)])
    if (group := _group(project)) is not None:
        group.removeCustomProperty(_MARK)
        if all(not isinstance(node, QgsLayerTreeGroup) and node.layer() is None for node in group.children()):
            group.parent().removeChildNode(group)


def _group(project: QgsProject) -> QgsLayerTreeGroup | None:
    groups = project.layerTreeRoot().findGroups(True)
    return next((group for group in groups if group.customProperty(_MARK)), None)


def _new_layer(source: str, table: str, name: str) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(source, name, "ogr", options)
    layer.setCustomProperty(_MARK, table)
    # An edit here would be gone at the next run. The panel is the place for it.
    layer.setReadOnly(True)
    style_layer(layer, TABLES[table].fields)
    if table == STATIONS:
        # A station is among the points too, which name it and are drawn over it.
        layer.setLabelsEnabled(False)
        for symbol in layer.renderer().symbols(QgsRenderContext()):
            symbol.setSize(_STATION_SIZE)
    return layer

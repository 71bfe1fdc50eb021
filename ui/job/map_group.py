"""The job on the map: one group, whose layers are tables of the job's file."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from qgis.core import (
    QgsLayerTreeGroup,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...algorithms.cadastre.parts.map_layers import MapLayer
from ...algorithms.frame.writing.outputs import LayerOutput
from ...algorithms.job.engine.computation import POINTS, Computation
from ...algorithms.job.engine.job_map import MAP_TABLES
from ...algorithms.job.engine.survey import SIGHTS, STATIONS, TABLES
from ...algorithms.network.compute_survey import ALL_POINTS
from ...i18n import _, tr
from ...layers.axes import usual_sjtsk
from ...layers.sources.opening import file_of
from ...layers.styles import style_layer
from .open_job import OpenJob

_MARK = "smernik/job"
_STATION_SIZE = 7.0
"""Millimetres."""
_SIGHTS = replace(TABLES[SIGHTS], label=_("Sights"))


class _JobLayer(QgsVectorLayer):
    def isTemporary(self) -> bool:
        """QGIS takes any file in the system's temporary folder for a scratch layer that goes when it closes."""
        return False


def job_layers(project: QgsProject) -> dict[str, QgsVectorLayer]:
    """By table. Of a layer that the user has duplicated, the first."""
    layers = (node.layer() for node in reversed(project.layerTreeRoot().findLayers()))
    return {layer.customProperty(_MARK): layer for layer in layers if layer is not None and layer.customProperty(_MARK)}


def job_in(project: QgsProject) -> Path | None:
    """QGIS keeps the layers' paths relative to the project, so they find the job after a move too."""
    return next((Path(str(file_of(layer)["path"])) for layer in job_layers(project).values()), None)


def show_job(project: QgsProject, job: OpenJob) -> None:
    """Layers that are there already are only read again, so they keep the user's styles and their place in layouts."""
    layers, wanted = job_layers(project), _wanted(job.computation)
    is_alone = all(layer.customProperty(_MARK) for layer in project.mapLayers().values())
    project.removeMapLayers([layer.id() for table, layer in layers.items() if table not in wanted])
    if (group := _group(project)) is None and wanted.keys() - layers.keys():
        group = project.layerTreeRoot().insertGroup(0, job.path.stem)
        group.setCustomProperty(_MARK, True)
    for table, output in wanted.items():
        layer, source = layers.get(table), f"{job.path}|layername={table}"
        crs = (usual_sjtsk() if table in MAP_TABLES else job.computation.axes).crs
        if layer is None and group is not None:
            layer = _new_layer(source, table, output)
            project.addMapLayer(layer, False)
            node = group.insertLayer(_place_of(table, list(wanted), group), layer)
            node.setExpanded(table == POINTS)
            node.setItemVisibilityChecked(table not in job.computation.hidden_layers)
        elif layer is not None and (layer.crs() != crs or not layer.isValid() or _lacks_heights(layer)):
            layer.setDataSource(source, layer.name(), "ogr")
        else:
            continue
        layer.setCrs(crs)
        if is_alone:
            project.setCrs(job.computation.axes.crs)
    for layer in project.mapLayers().values():
        if layer.customProperty(_MARK) in job.rewritten:
            layer.reload()
            layer.triggerRepaint()


def _wanted(computation: Computation) -> dict[str, LayerOutput | MapLayer]:
    """From the top of the group down."""
    of_map = MAP_TABLES if computation.map.export else {}
    return {POINTS: ALL_POINTS, STATIONS: TABLES[STATIONS], **computation.step_layers, SIGHTS: _SIGHTS, **of_map}


def _place_of(table: str, order: list[str], group: QgsLayerTreeGroup) -> int:
    """Above the first layer that belongs under it."""
    lower = order[order.index(table) + 1 :]
    nodes = [
        node for node in group.findLayers() if node.layer() is not None and node.layer().customProperty(_MARK) in lower
    ]
    return next((place for place, node in enumerate(group.children()) if node in nodes), len(group.children()))


def _lacks_heights(layer: QgsVectorLayer) -> bool:
    """It was opened while the file still had the flat points of format 1."""
    return bool(layer.wkbType() == QgsWkbTypes.Type.Point)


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


def _new_layer(source: str, table: str, output: LayerOutput | MapLayer) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = _JobLayer(source, tr(output.label), "ogr", options)
    layer.setCustomProperty(_MARK, table)
    # An edit here would be gone at the next run. The panel is the place for it.
    layer.setReadOnly(True)
    style_layer(layer, output.fields)
    if isinstance(output, MapLayer):
        output.style(layer)
    if table == STATIONS:
        # A station is among the points too, which name it and are drawn over it.
        layer.setLabelsEnabled(False)
        for symbol in layer.renderer().symbols(QgsRenderContext()):
            symbol.setSize(_STATION_SIZE)
    return layer

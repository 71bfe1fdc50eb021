"""Styles and names an output layer when QGIS loads it into the project."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip

from ....core.table import Field
from ....i18n import tr
from ....layers.styles import style_layer
from ..run import Run
from .destinations import Destination

_alive: set[_Styler] = set()
"""QGIS owns a post-processor, but does not keep its Python half from being collected."""


class _Styler(QgsProcessingLayerPostProcessorInterface):
    """Made in the algorithm's thread and called in the main one. It holds nothing of the run's data."""

    def __init__(self, run: Run, name: str, label: str, fields: Sequence[Field], carried: int) -> None:
        super().__init__()
        self.layer_id = ""
        algorithm = run.algorithm
        self._output, self._label, self._task = (algorithm.id(), name), tr(label), algorithm.displayName()
        chosen = run.parameters.get("ID_FIELD")
        has_own_id = any(field.name == "id" for field in fields)
        self._style = partial(
            style_layer,
            fields=fields,
            angle_unit=run.angle_unit,
            carried=carried,
            id_column=chosen if chosen and isinstance(chosen, str) and not has_own_id else "id",
            # What was read from a file is shown as it stands there, and users mend it by hand.
            rounded=not algorithm.name().startswith("import_"),
        )

    def postProcessLayer(self, layer: Any, context: Any, _feedback: Any) -> None:
        if not isinstance(layer, QgsVectorLayer):
            return
        if layer.name() == self._label:
            # Many tasks give "Computed points". A name from the user or a model stays.
            layer.setName(f"{self._label} – {_file_name(layer) or self._task}")
        if not _has_users_style(*self._output):
            self._style(layer)
        self.layer_id = layer.id()
        _raise_points(context)


def _raise_points(context: Any) -> None:
    """Arrows would hide the points. QGIS stacks outputs by name, and `layerSortKey` flips when a layer is selected."""
    if context.project() is None:
        return
    stylers = [details.postProcessor() for details in context.layersToLoadOnCompletion().values()]
    loaded = {styler.layer_id for styler in stylers if isinstance(styler, _Styler)}
    nodes = [node for node in context.project().layerTreeRoot().findLayers() if node.layerId() in loaded]
    cover = None
    for node in nodes:
        if node.layer().geometryType() != QgsWkbTypes.GeometryType.PointGeometry:
            cover = node if cover is None and node.layer().isSpatial() else cover
        elif cover is not None and (group := node.parent()) is cover.parent():
            # The copy first: QGIS deletes a layer that has no node.
            group.insertChildNode(group.children().index(cover), node.clone())
            group.removeChildNode(node)


def _file_name(layer: QgsVectorLayer) -> str:
    """It tells the rows of a batch apart. Empty for a temporary layer."""
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    return Path(path).stem if path and not Path(path).is_relative_to(QgsProcessingUtils.tempFolder()) else ""


def _has_users_style(algorithm_id: str, output: str) -> bool:
    """Set with the toolbox's Edit Rendering Styles for Outputs."""
    module = sys.modules.get("processing.gui.RenderingStyles")
    return bool(module and module.RenderingStyles.getStyle(algorithm_id, output))


def load_on_completion(
    run: Run, destination: Destination, source: str, label: str, fields: Sequence[Field], carried: int
) -> None:
    """If the user asked for it. A layer that rows were appended to keeps its own style."""
    definition, name = destination.definition, destination.parameter
    if definition.destinationProject is None:
        return
    title, hint = definition.destinationName or tr(label), QgsProcessingUtils.LayerHint.Vector
    details = QgsProcessingContext.LayerDetails(title, definition.destinationProject, name, hint)
    run.context.addLayerToLoadOnCompletion(source, details)
    if not destination.appends:
        _alive.difference_update([styler for styler in _alive.copy() if sip.isdeleted(styler)])
        styler = _Styler(run, name, label, fields, carried)
        _alive.add(styler)
        run.context.layerToLoadOnCompletionDetails(source).setPostProcessor(styler)
